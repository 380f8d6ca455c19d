//! Which triangles of a solid and its source stand for each other.
//!
//! Every search stays within one *piece*, a connected shell of the mended source. So nothing leaks between shells
//! that touch.

use crate::Deviation;
use crate::draft::{Draft, SLIVER};
use crate::solid::Ties;
use shapewright_mesh::interrupt::{checkpoint, light_checkpoint};
use shapewright_mesh::triangle::closest_point;
use shapewright_mesh::{Bvh, FaceId, HalfEdges};
use std::collections::VecDeque;

/// In a piece that is wholly hidden, at most this many triangles look for the solid. The rest follow them.
const MAX_SEEDS: usize = 500;

pub(crate) struct Mapping<'a> {
    source: &'a Bvh<'a>,
    /// The mended source.
    surface: &'a Draft,
    /// For each source triangle. One that was dropped has none.
    pieces: Vec<Option<u32>>,
    diagonal: f64,
}

impl<'a> Mapping<'a> {
    pub(crate) fn new(source: &'a Bvh<'a>, surface: &'a Draft, diagonal: f64) -> Self {
        let mut pieces = vec![None; source.mesh().triangles().len()];
        surface
            .origins
            .iter()
            .zip(surface.shells().of_face)
            .for_each(|(origin, piece)| pieces[origin.source.index()] = Some(piece));
        Self { source, surface, pieces, diagonal }
    }

    pub(crate) fn ties(&self, solid: &Bvh, draft: &Draft) -> Ties {
        let to_source = self.to_source(solid, draft);
        Ties {
            from_source: self.to_solid(solid, draft, &to_source),
            source_shells: to_source.iter().map(|source| self.pieces[source.index()].unwrap_or(0)).collect(),
            is_cap: draft.origins.iter().map(|origin| origin.is_cap).collect(),
            to_source,
        }
    }

    /// For each of the solid's triangles, the nearest source triangle of its piece.
    fn to_source(&self, solid: &Bvh, draft: &Draft) -> Vec<FaceId> {
        let nearest = |face: FaceId| {
            light_checkpoint();
            let (middle, origin) = (solid.mesh().centroid(face), draft.origins[face.index()].source);
            let distance = (closest_point(&self.source.mesh().corners(origin), &middle) - middle).norm();
            let same_piece = |other: FaceId| self.pieces[other.index()] == self.pieces[origin.index()];
            let nearer =
                (distance > SLIVER * self.diagonal).then(|| self.source.closest_where(&middle, distance, same_piece));
            nearer.flatten().map_or(origin, |hit| hit.face)
        };
        solid.mesh().faces().map(nearest).collect()
    }

    /// For each source triangle, the largest of the solid's that stand for it. Failing that, one of its piece that is
    /// close by. A hidden triangle takes the answer of the nearest one along its own shell.
    fn to_solid(&self, solid: &Bvh, draft: &Draft, to_source: &[FaceId]) -> Vec<FaceId> {
        let (source, mut answers) = (self.source.mesh(), vec![None; self.pieces.len()]);
        let rank = |face: FaceId| (!draft.origins[face.index()].is_cap, solid.mesh().area_vector(face).norm_squared());
        for (face, origin) in solid.mesh().faces().zip(to_source) {
            let answer: &mut Option<FaceId> = &mut answers[origin.index()];
            *answer = answer.filter(|&known| rank(known) >= rank(face)).or(Some(face));
        }
        if !answers.contains(&None) {
            return answers.into_iter().flatten().collect();
        }
        for face in source.faces() {
            light_checkpoint();
            let same_piece = |other: FaceId| self.pieces[to_source[other.index()].index()] == self.pieces[face.index()];
            let close_by =
                || solid.closest_where(&source.centroid(face), Deviation::TOLERANCE * self.diagonal, same_piece);
            answers[face.index()] = answers[face.index()]
                .or_else(|| self.pieces[face.index()].and_then(|_| close_by()).map(|hit| hit.face));
        }
        let surface = self.surface.mesh();
        let half_edges = HalfEdges::new(&surface);
        self.spread(&half_edges, &mut answers);

        let mut hidden: Vec<FaceId> = source
            .faces()
            .filter(|face| answers[face.index()].is_none() && self.pieces[face.index()].is_some())
            .collect();
        hidden.sort_by_key(|face| self.pieces[face.index()]);
        let anywhere = |face: FaceId| solid.closest(&source.centroid(face)).map(|hit| hit.face);
        for piece in hidden.chunk_by(|a, b| self.pieces[a.index()] == self.pieces[b.index()]) {
            checkpoint();
            piece
                .iter()
                .step_by(piece.len().div_ceil(MAX_SEEDS))
                .for_each(|&face| answers[face.index()] = anywhere(face));
        }
        self.spread(&half_edges, &mut answers);

        // What was dropped as degenerate or doubled goes with the triangle that it lies on.
        let twin = |face: FaceId| {
            light_checkpoint();
            self.source.closest_where(&source.centroid(face), f64::INFINITY, |other| answers[other.index()].is_some())
        };
        source
            .faces()
            .map(|face| answers[face.index()].or_else(|| answers[twin(face)?.face.index()]).unwrap_or(FaceId(0)))
            .collect()
    }

    /// Passes answers on from neighbour to neighbour, breadth first.
    fn spread(&self, half_edges: &HalfEdges, answers: &mut [Option<FaceId>]) {
        let source = |face: FaceId| self.surface.origins[face.index()].source.index();
        let mut is_reached: Vec<bool> =
            self.surface.origins.iter().map(|origin| answers[origin.source.index()].is_some()).collect();
        let mut waiting: VecDeque<FaceId> =
            (0..is_reached.len() as u32).map(FaceId).filter(|face| is_reached[face.index()]).collect();
        while let Some(face) = waiting.pop_front() {
            for neighbor in half_edges.neighbors(face) {
                if !std::mem::replace(&mut is_reached[neighbor.index()], true) {
                    answers[source(neighbor)] = answers[source(neighbor)].or(answers[source(face)]);
                    waiting.push_back(neighbor);
                }
            }
        }
    }
}
