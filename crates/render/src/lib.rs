//! Draws models on the CPU, with no window and no graphics driver.
//!
//! ```
//! use shapewright_render::{RenderOptions, render};
//!
//! let model = shapewright_mesh::shapes::torus(1.0, 0.3, 32, 16).into();
//! let picture = render(&model, &RenderOptions::default()).picture;
//! assert_eq!(picture.size(), [256, 256]);
//! assert!(picture.to_png().starts_with(b"\x89PNG"));
//! ```

mod camera;
mod picture;
mod raster;
mod render;
mod shade;
mod texture;

pub use camera::View;
pub use picture::{Picture, contact_sheet};
pub use render::{RenderOptions, Rendered, render};
