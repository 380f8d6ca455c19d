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
mod decode;
mod encode;
mod occlusion;
mod picture;
mod raster;
mod render;
mod scene;
mod shade;
mod sheet;
mod texture;
mod viewpoints;

pub use camera::View;
pub use encode::{PictureFormat, encode};
pub use picture::Picture;
pub use render::{RenderOptions, Rendered, render, render_turntable};
pub use sheet::{captioned_sheet, contact_sheet, lettering, placard};
pub use viewpoints::Viewpoints;
