//! Real maps, as layers of features in local metres, and the ground under them.

mod elevation;
mod layers;
mod maps;
mod placed;
mod reading;
mod sample;
mod sheet;

pub(crate) use layers::{LAYERS, ROADS, SURFACE, height_in, is_building, is_cover, road_width};
pub use maps::{MapLayer, Maps};
pub(crate) use placed::{Placed, bounds_of};
pub(crate) use reading::{REACH, Site, Survey};
