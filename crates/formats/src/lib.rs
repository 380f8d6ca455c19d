//! Reads and writes 3D model files, as exporters really write them.
//!
//! [`read`] gives a file's default scene as a [`Model`](shapewright_mesh::Model), in metres with y up wherever
//! the file declares its units and axes. [`write`] saves one in the format of the file's extension.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # let [given, wanted] = ["tile.obj", "tile.glb"].map(|name| folder.path().join(name));
//! std::fs::write(&given, "v 0 0 0\nv 1 0 0\nv 1 0 1\nv 0 0 1\nf 1 2 3 4\n")?;
//! let loaded = shapewright_formats::read(&given)?;
//! shapewright_formats::write(&loaded.model, &wanted)?;
//! assert_eq!(shapewright_formats::read(&wanted)?.model.triangle_count(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod decoding_memory;
mod error;
mod file_name;
mod folder;
mod format;
mod images;
pub mod limits;
mod read;
mod resources;
#[cfg(test)]
mod tests;
mod write;

pub use error::{ReadError, WriteError};
pub use file_name::portable_file_name;
pub use folder::Folder;
pub use format::Format;
pub use images::{decode_image, image_size, with_decoded_image};
pub use read::{Loaded, decode_text, read, read_bytes, read_file};
pub use resources::{Reference, ResourceKind, Resources};
pub use write::{Instance, files_written, instanced_collada, instanced_glb, write};
