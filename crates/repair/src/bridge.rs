use crate::draft::{Draft, Origin};
use nalgebra::Rotation3;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Bvh, DisjointSets, FaceId, SurfacePoint, Vector, shapes};

/// A bridge's radius as a share of the diagonal.
const RADIUS: f64 = 0.002;
const SIDES: u32 = 6;
/// From how many of its triangles a group of shells looks for the nearest other.
const PROBES: usize = 200;
/// How often the ends of a bridge are moved in turn to the point nearest the other.
const SHORTENINGS: usize = 8;

/// Adds thin rods that overlap the shells and join them all by the shortest ways (Borůvka's spanning tree).
/// Gives their number. The result must be united.
pub(crate) fn add_bridges(solid: &mut Draft, diagonal: f64) -> usize {
    let (mesh, shells) = (solid.mesh(), solid.shells());
    let (tree, mut sets, mut count) = (Bvh::new(&mesh), DisjointSets::new(shells.all.len()), 0);
    loop {
        let (group_of_shell, groups) = sets.clone().into_labels();
        let (group_of_face, mut members) = (shells.spread(&group_of_shell), vec![Vec::new(); groups]);
        tree.boxes().faces().iter().for_each(|&face| members[group_of_face[face.index()] as usize].push(face));
        // The largest group is found by the others.
        members.sort_by_key(Vec::len);
        members.pop();
        let mut gaps: Vec<[SurfacePoint; 2]> =
            members.iter().filter_map(|faces| shortest_gap(&tree, faces, &group_of_face)).collect();
        if gaps.is_empty() {
            return count;
        }
        gaps.sort_by(|a, b| width(a).total_cmp(&width(b)));
        for gap in gaps {
            if sets.join(shells.of_face[gap[0].face.index()], shells.of_face[gap[1].face.index()]) {
                solid.append(rod(&gap, RADIUS * diagonal, solid.origins[gap[0].face.index()]));
                count += 1;
            }
        }
    }
}

fn width([from, to]: &[SurfacePoint; 2]) -> f64 {
    (to.position - from.position).norm()
}

fn shortest_gap(tree: &Bvh, faces: &[FaceId], groups: &[u32]) -> Option<[SurfacePoint; 2]> {
    checkpoint();
    let own = groups[faces.first()?.index()];
    let nearest = |from: &SurfacePoint, within: f64, is_own: bool| {
        tree.closest_where(&from.position, within, |face| (groups[face.index()] == own) == is_own)
    };
    let mut best: Option<[SurfacePoint; 2]> = None;
    for &face in faces.iter().step_by(faces.len().div_ceil(PROBES)) {
        for position in [tree.mesh().centroid(face)].into_iter().chain(tree.mesh().corners(face)) {
            // The margin keeps a gap between parallel faces in their middle.
            let from = SurfacePoint { position, face };
            best =
                nearest(&from, best.as_ref().map_or(f64::INFINITY, width) * 0.999, false).map(|to| [from, to]).or(best);
        }
    }
    (0..SHORTENINGS).try_fold(best?, |[_, to], _| {
        let from = nearest(&to, f64::INFINITY, true)?;
        Some([from, nearest(&from, f64::INFINITY, false)?])
    })
}

/// It reaches a little past both ends of the gap.
fn rod(gap @ [from, to]: &[SurfacePoint; 2], radius: f64, origin: Origin) -> Draft {
    let turn = Rotation3::rotation_between(&Vector::y(), &(to.position - from.position)).unwrap_or_default();
    let mut rod = Draft::new(shapes::cylinder(radius, width(gap) + radius, SIDES));
    rod.positions
        .iter_mut()
        .for_each(|position| *position = nalgebra::center(&from.position, &to.position) + turn * position.coords);
    rod.origins.fill(origin);
    rod
}
