use crate::draft::Draft;
use crate::edit::resample;
use shapewright_mesh::{FaceId, HalfEdges, Mesh};
use std::collections::BTreeMap;

/// A closed, oriented 2-manifold, tied to the source mesh that it was made from. Only repair makes one.
#[derive(Clone, Debug)]
pub struct Solid {
    mesh: Mesh,
    half_edges: HalfEdges,
    ties: Ties,
}

/// What ties a solid to its source.
#[derive(Clone, Debug)]
pub(crate) struct Ties {
    pub(crate) to_source: Vec<FaceId>,
    pub(crate) from_source: Vec<FaceId>,
    pub(crate) source_shells: Vec<u32>,
    /// Caps have no say in the labels of the triangles beside them.
    pub(crate) is_cap: Vec<bool>,
}

impl Solid {
    pub(crate) fn new(mesh: Mesh, ties: Ties) -> Self {
        Self { half_edges: HalfEdges::new(&mesh), mesh, ties }
    }

    /// A stand-in with about this many triangles, all of like size, for work that would take too long on the solid.
    /// It is a closed manifold with the same shells and handles, but may cross itself.
    pub fn resampled(&self, triangles: usize) -> Mesh {
        let editor = resample(&self.mesh, triangles);
        let faces = editor.faces().map(|face| editor.triangle(face)).collect();
        let mut draft = Draft { positions: editor.positions, triangles: faces, origins: Vec::new() };
        draft.compact();
        draft.mesh()
    }

    /// For each of its triangles, the number of the source's shell that it comes from.
    pub fn source_shells(&self) -> &[u32] {
        &self.ties.source_shells
    }

    /// The triangles.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// Their adjacency. Every half-edge has an opposite.
    pub fn half_edges(&self) -> &HalfEdges {
        &self.half_edges
    }

    /// For each of the solid's triangles, the source triangle that it stands for.
    pub fn to_source(&self) -> &[FaceId] {
        &self.ties.to_source
    }

    /// For each source triangle, the solid's triangle that stands for it. A hidden one has the answer of the nearest
    /// visible triangle along its own shell, so nothing leaks from a shell that touches it.
    pub fn from_source(&self) -> &[FaceId] {
        &self.ties.from_source
    }

    /// Carries a label for each of the solid's triangles over to the source triangles. One that was cut into several
    /// takes the label that covers most of it.
    ///
    /// # Panics
    /// If there are fewer labels than the solid has triangles.
    pub fn labels_on_source(&self, labels: &[u32]) -> Vec<u32> {
        let mut answers: Vec<u32> = self.ties.from_source.iter().map(|face| labels[face.index()]).collect();
        let mut is_disputed = vec![false; answers.len()];
        self.ties
            .to_source
            .iter()
            .zip(labels)
            .for_each(|(source, &label)| is_disputed[source.index()] |= answers[source.index()] != label);
        let mut votes: BTreeMap<(FaceId, u32), f64> = BTreeMap::new();
        for (face, &source) in
            self.mesh.faces().zip(&self.ties.to_source).filter(|(_, source)| is_disputed[source.index()])
        {
            if !self.ties.is_cap[face.index()] {
                *votes.entry((source, labels[face.index()])).or_default() += self.mesh.area_vector(face).norm();
            }
        }
        let mut votes = Vec::from_iter(votes);
        votes.sort_by(|a, b| a.1.total_cmp(&b.1));
        votes.into_iter().for_each(|((source, label), _)| answers[source.index()] = label);
        answers
    }
}
