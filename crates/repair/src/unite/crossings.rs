use super::union::Failure;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use shapewright_mesh::interrupt::{Watch, light_checkpoint};
use shapewright_mesh::{Bounds, Bvh, FaceId, Mesh, Point, side_of_plane, triangles_intersect};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Where closed shells in general position cross.
pub(super) struct Crossings {
    /// The mesh's vertices, then the points where an edge pierces a triangle, then those where three triangles meet.
    pub(super) points: Vec<Point>,
    /// For each point on an edge, by its number: the edge's vertices, lesser first, and how far along it lies.
    pub(super) on_edge: FxHashMap<u32, ([u32; 2], f64)>,
    pub(super) segments: Vec<Segment>,
    /// Each triangle that is crossed, ascending, with its segments.
    pub(super) by_face: Vec<(FaceId, Vec<u32>)>,
}

/// The line along which two triangles cross.
pub(super) struct Segment {
    /// The lesser first.
    pub(super) faces: [FaceId; 2],
    /// Its points in order. Going along them, the part of the first triangle that is in front of the second is on the
    /// left. Going back, the same holds for the second.
    pub(super) points: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum End {
    Vertex(u32),
    Pierce([u32; 2], FaceId),
}

impl Crossings {
    /// Fails if there would be more than about `limit` new points.
    pub(super) fn find(tree: &Bvh, limit: usize) -> Result<Self, Failure> {
        let mesh = tree.mesh();
        let mut all = Self {
            points: mesh.positions().to_vec(),
            on_edge: FxHashMap::default(),
            segments: Vec::new(),
            by_face: Vec::new(),
        };
        let (mut numbers, mut uses) = (FxHashMap::default(), Vec::new());
        for faces in crossing_pairs(tree, limit)? {
            let number = |end: End| match end {
                End::Vertex(vertex) => vertex,
                End::Pierce(edge, face) => *numbers.entry(end).or_insert_with(|| {
                    let ends = edge.map(|vertex| mesh.positions()[vertex as usize]);
                    let [from, to] = ends.map(|end| side_of_plane(&mesh.corners(face), &end));
                    all.on_edge.insert(all.points.len() as u32, (edge, from / (from - to)));
                    all.points.push(ends[0].lerp(&ends[1], from / (from - to)));
                    all.points.len() as u32 - 1
                }),
            };
            let points = ends(mesh, faces).ok_or(Failure::Degenerate)?.map(number).into();
            uses.extend(faces.map(|face| (face, all.segments.len() as u32)));
            all.segments.push(Segment { faces, points });
        }
        uses.sort_unstable();
        all.by_face = uses
            .chunk_by(|a, b| a.0 == b.0)
            .map(|run| (run[0].0, run.iter().map(|(_, segment)| *segment).collect()))
            .collect();
        all.add_triple_points(mesh, limit)?;
        Ok(all)
    }

    /// Each is found once, in the least of its three triangles, so that all three agree on it.
    fn add_triple_points(&mut self, mesh: &Mesh, limit: usize) -> Result<(), Failure> {
        let mut cuts: Vec<(u32, u32)> = Vec::new();
        for (face, segments) in &self.by_face {
            let axis = mesh.area_vector(*face).iamax();
            let flat =
                |point: u32| nalgebra::Vector2::from([1, 2].map(|i| self.points[point as usize][(axis + i) % 3]));
            let own = segments
                .iter()
                .map(|&number| (number, &self.segments[number as usize]))
                .filter(|(_, s)| s.faces[0] == *face);
            let mut own: Vec<_> = own
                .map(|(number, segment)| (number, segment, flat(segment.points[0]), flat(segment.points[1])))
                .collect();
            own.sort_by(|a, b| a.2.x.min(a.3.x).total_cmp(&b.2.x.min(b.3.x)));
            for (place, &(first, one, a, b)) in own.iter().enumerate() {
                light_checkpoint();
                for &(second, other, c, d) in
                    own[place + 1..].iter().take_while(|next| next.2.x.min(next.3.x) <= a.x.max(b.x))
                {
                    let (from, to) = ((d - c).perp(&(a - c)), (d - c).perp(&(b - c)));
                    let cross = from * to < 0.0 && (b - a).perp(&(c - a)) * (b - a).perp(&(d - a)) < 0.0;
                    if !cross || one.points.iter().any(|point| other.points.contains(point)) {
                        continue;
                    }
                    let faces = [one.faces[1].min(other.faces[1]), one.faces[1].max(other.faces[1])];
                    let third = self
                        .segments
                        .binary_search_by_key(&faces, |segment| segment.faces)
                        .map_err(|_| Failure::Degenerate)?;
                    cuts.extend([first, second, third as u32].map(|segment| (segment, self.points.len() as u32)));
                    self.points.push(
                        self.points[one.points[0] as usize]
                            .lerp(&self.points[one.points[1] as usize], from / (from - to)),
                    );
                }
                if cuts.len() > 3 * limit {
                    return Err(Failure::Tangled);
                }
            }
        }
        cuts.sort_unstable();
        for run in cuts.chunk_by(|a, b| a.0 == b.0) {
            let points = &mut self.segments[run[0].0 as usize].points;
            let (start, end) = (self.points[points[0] as usize], self.points[points[1] as usize]);
            let mut inner: Vec<(f64, u32)> = run
                .iter()
                .map(|&(_, point)| ((self.points[point as usize] - start).dot(&(end - start)), point))
                .collect();
            inner.sort_by(|a, b| a.0.total_cmp(&b.0));
            points.splice(1..1, inner.into_iter().map(|(_, point)| point));
        }
        Ok(())
    }
}

/// The pairs of triangles that meet, sorted.
fn crossing_pairs(tree: &Bvh, limit: usize) -> Result<Vec<[FaceId; 2]>, Failure> {
    let (mesh, count) = (tree.mesh(), AtomicUsize::new(0));
    let watch = Watch::current();
    let partners = |&face: &FaceId| {
        watch.light_checkpoint();
        let (triangle, bounds, mut pairs) =
            (mesh.triangles()[face.index()], Bounds::of_triangle(&mesh.corners(face)), Vec::new());
        if count.load(Ordering::Relaxed) <= limit {
            tree.boxes().for_each_near(&bounds, |other| {
                let is_near = other > face && Bounds::of_triangle(&mesh.corners(other)).touches(&bounds);
                pairs.extend(
                    (is_near && triangles_intersect(mesh.positions(), triangle, mesh.triangles()[other.index()]))
                        .then_some([face, other]),
                );
            });
        }
        if !pairs.is_empty() {
            count.fetch_add(pairs.len(), Ordering::Relaxed);
        }
        pairs
    };
    let mut pairs: Vec<[FaceId; 2]> = tree
        .boxes()
        .faces()
        .par_iter()
        .with_min_len(super::union::MIN_FACES_A_THREAD)
        .flat_map_iter(partners)
        .collect();
    pairs.sort_unstable();
    if pairs.len() > limit { Err(Failure::Tangled) } else { Ok(pairs) }
}

/// Where the segment of two crossing triangles starts and ends, unless they are not in general position.
fn ends(mesh: &Mesh, faces: [FaceId; 2]) -> Option<[End; 2]> {
    let triangles = faces.map(|face| mesh.triangles()[face.index()]);
    let shared = triangles[0].into_iter().find(|vertex| triangles[1].contains(vertex));
    let mut ends = [None; 2];
    for (which, [a, b, c]) in triangles.into_iter().enumerate() {
        let (pierced, corners) = (faces[1 - which], mesh.corners(faces[1 - which]));
        for edge in
            [[a, b], [b, c], [c, a]].into_iter().filter(|edge| shared.is_none_or(|shared| !edge.contains(&shared)))
        {
            let [from, to] = edge.map(|vertex| mesh.positions()[vertex as usize]);
            let is_in_front =
                |point: &Point| Some(side_of_plane(&corners, point)).filter(|side| *side != 0.0).map(|side| side > 0.0);
            let descends = is_in_front(&from)?;
            let passes = |i: usize| side_of_plane(&[from, corners[i], corners[(i + 1) % 3]], &to) > 0.0;
            if descends != is_in_front(&to)? && passes(0) == passes(1) && passes(1) == passes(2) {
                // The segment starts where the first triangle's rim goes behind the second, or the second's comes
                // out in front of the first.
                let end = &mut ends[usize::from(descends == (which == 1))];
                if end.replace(End::Pierce([edge[0].min(edge[1]), edge[0].max(edge[1])], pierced)).is_some() {
                    return None;
                }
            }
        }
    }
    match (ends, shared.map(End::Vertex)) {
        ([Some(start), Some(end)], None) | ([Some(start), None], Some(end)) | ([None, Some(end)], Some(start)) => {
            Some([start, end])
        }
        _ => None,
    }
}
