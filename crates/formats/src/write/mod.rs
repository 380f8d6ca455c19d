mod collada;
mod flat;
mod glb;
mod obj;
mod off;
mod ply;
mod save;
mod stl;

pub use collada::instanced_collada;
pub use glb::{Instance, instanced_glb};
pub use save::{files_written, write};
