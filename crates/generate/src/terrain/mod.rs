//! Landscapes in layers, with one method for each layer of the survey by Smelik and others (2009).
//!
//! Each layer reads those before it, and changes the ground to suit itself: heights, erosion, lakes and rivers, roads and
//! houses, and last plants. A city takes the place of the roads and houses.

mod ecosystem;
mod erosion;
mod heights;
mod l_system;
mod landscape;
mod roads;
mod route;
mod settlements;
mod syntax;
#[cfg(test)]
mod tests;
mod waters;

pub(crate) use landscape::Landscape;
pub(crate) use route::route;
pub(crate) use waters::River as Stream;
