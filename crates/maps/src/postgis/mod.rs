//! Tables of PostGIS: features from one, and shapes into another.

mod features;
mod shapes;
mod table;

pub(crate) use features::read;
pub use shapes::{ShapeRow, ShapeTable};
pub(crate) use table::Table;
