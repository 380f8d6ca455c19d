mod flat;
mod glb;
mod obj;
mod off;
mod ply;
mod save;
mod stl;

pub use glb::{Instance, instanced_glb};
pub use save::{files_written, write};
