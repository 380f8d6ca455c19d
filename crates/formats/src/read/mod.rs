mod collada;
mod fbx;
mod gltf;
mod load;
mod obj;
mod off;
mod ply;
mod polygons;
mod reading;
mod scanner;
mod stl;
mod text;
mod three_mf;
mod xml;

pub use load::{Loaded, read, read_bytes, read_file};
pub use text::decode_text;
