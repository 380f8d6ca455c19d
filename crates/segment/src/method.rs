use crate::{
    AutoOptions, AutoSegmenter, PlumberOptions, PrimitiveHierarchy, PrimitivesOptions, ReebOptions, Segmentation,
    TailorOptions,
};
use crate::{segment_by_plumber, segment_by_reeb, segment_by_tailor};
use shapewright_mesh::Model;
use shapewright_repair::Solid;

/// A way to find parts, with its options.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// As people would.
    Auto(AutoOptions),
    /// Planes, spheres and cylinders.
    Primitives(PrimitivesOptions),
    /// The arcs of a Reeb graph.
    Reeb(ReebOptions),
    /// Regions of like local shape.
    Tailor(TailorOptions),
    /// Tubes and bodies.
    Plumber(PlumberOptions),
}

impl Default for Method {
    fn default() -> Self {
        Self::Auto(AutoOptions::default())
    }
}

/// Segments a model, given the solid that was repaired from its mesh.
pub fn segment(model: &Model, solid: &Solid, method: &Method) -> Segmentation {
    match method {
        Method::Auto(options) => AutoSegmenter::new(model, solid).segment(options),
        Method::Primitives(options) => PrimitiveHierarchy::new(solid).segment(options),
        Method::Reeb(options) => segment_by_reeb(solid, options),
        Method::Tailor(options) => segment_by_tailor(solid, options),
        Method::Plumber(options) => segment_by_plumber(solid, options),
    }
}
