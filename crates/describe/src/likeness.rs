use crate::profile::BASES;
use crate::{Descriptor, Fingerprint, PartGraph, Profile};
use shapewright_mesh::Mesh;
use shapewright_segment::{Mosaic, Segmentation};

/// All by which a model is compared with others.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Likeness {
    /// Its shape.
    pub profile: Profile,
    /// What tells it from any other model.
    pub fingerprint: Fingerprint,
    /// The number of its source triangles.
    pub triangles: usize,
    /// Its parts.
    pub graph: PartGraph,
}

impl Likeness {
    /// Given a source mesh, and the mosaic, the parts and the descriptor of its solid. It takes some 15 ms.
    pub fn of(source: &Mesh, mosaic: &Mosaic, parts: &Segmentation, rigid: &Descriptor) -> Self {
        let bases = mosaic.bases(BASES);
        Self {
            profile: Profile::new(mosaic, &bases, rigid),
            fingerprint: Fingerprint::of(source),
            triangles: source.triangles().len(),
            graph: PartGraph::new(mosaic, &bases, parts),
        }
    }
}
