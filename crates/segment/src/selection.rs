//! Editing sets of source triangles by hand.

use shapewright_mesh::{Bvh, DisjointSets, Edges, FaceId, Mesh, weld};
use std::collections::{BTreeMap, BTreeSet};

/// A set of a mesh's triangles.
pub type Selection = BTreeSet<FaceId>;

/// Grows, shrinks, floods and splits selections of one mesh. It sees across UV seams and hard edges.
pub struct Selector {
    mesh: Mesh,
    neighbors: Vec<Vec<FaceId>>,
}

impl Selector {
    /// For a source mesh.
    pub fn new(source: &Mesh) -> Self {
        let (mesh, mut neighbors) = (weld(source), vec![Vec::new(); source.triangles().len()]);
        Edges::new(mesh.triangles(), mesh.positions().len()).for_each(|_, along| {
            for [a, b] in along.windows(2).flat_map(|pair| [[pair[0], pair[1]], [pair[1], pair[0]]]) {
                neighbors[a.face().index()].push(b.face());
            }
        });
        Self { mesh, neighbors }
    }

    /// Adds the triangles that share a vertex with the selection, so many times over.
    pub fn grow(&self, mut selection: Selection, rings: usize) -> Selection {
        let (corners, mut is_reached) =
            (|face: FaceId| self.mesh.triangles()[face.index()], vec![false; self.mesh.positions().len()]);
        for _ in 0..rings {
            selection.iter().flat_map(|&face| corners(face)).for_each(|vertex| is_reached[vertex as usize] = true);
            let before = selection.len();
            selection.extend(
                self.mesh.faces().filter(|&face| corners(face).iter().any(|&vertex| is_reached[vertex as usize])),
            );
            if selection.len() == before {
                break;
            }
        }
        selection
    }

    /// Takes away the triangles that share a vertex with the rest of the mesh, so many times over.
    pub fn shrink(&self, selection: Selection, rings: usize) -> Selection {
        &selection - &self.grow(&Selection::from_iter(self.mesh.faces()) - &selection, rings)
    }

    /// Spreads over every edge that bends by no more than `angle`, in radians.
    pub fn flood(&self, mut selection: Selection, angle: f64) -> Selection {
        let mut waiting = Vec::from_iter(selection.iter().copied());
        while let Some(face) = waiting.pop() {
            let is_smooth = |next: &&FaceId| self.mesh.normal(face).angle(&self.mesh.normal(**next)) <= angle + 1e-6;
            waiting
                .extend(self.neighbors[face.index()].iter().filter(is_smooth).filter(|&&next| selection.insert(next)));
        }
        selection
    }

    /// The pieces of a selection that share no edge, in the order of their first triangles.
    pub fn pieces(&self, selection: &Selection) -> Vec<Selection> {
        let (mut sets, mut pieces) = (DisjointSets::new(self.neighbors.len()), BTreeMap::<u32, Selection>::new());
        for face in selection {
            self.neighbors[face.index()]
                .iter()
                .filter(|next| selection.contains(next))
                .for_each(|next| _ = sets.join(face.0, next.0));
        }
        selection.iter().for_each(|&face| _ = pieces.entry(sets.find(face.0)).or_default().insert(face));
        Vec::from_iter(BTreeSet::from_iter(pieces.into_values()))
    }
}

/// For each triangle of a model's new version, the nearest of the old.
///
/// The two are compared where they lie, and also with their boxes laid on each other. The closer match is taken, so
/// both a local edit and a change of scale or origin are followed.
pub fn correspondence(old: &Mesh, new: &Mesh) -> Vec<Option<FaceId>> {
    let (tree, [from, to]) = (Bvh::new(old), [new, old].map(Mesh::bounds));
    let matched = |is_fitted: bool| {
        let mut total = 0.0;
        let mut nearest = |face: FaceId| {
            let fitted = to.center() + (new.centroid(face) - from.center()) * (to.diagonal() / from.diagonal());
            let point = if is_fitted { fitted } else { new.centroid(face) };
            tree.closest(&point).inspect(|found| total += (found.position - point).norm()).map(|found| found.face)
        };
        (new.faces().map(&mut nearest).collect(), total)
    };
    let ((in_place, distance), (fitted, fitted_distance)) = (matched(false), matched(true));
    if fitted_distance < distance { fitted } else { in_place }
}
