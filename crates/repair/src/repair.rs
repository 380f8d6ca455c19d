use crate::bridge::add_bridges;
use crate::draft::Draft;
use crate::edit::{refine, simplify};
use crate::enclose::enclose;
use crate::fidelity::Fidelity;
use crate::mapping::Mapping;
use crate::mend::{close_cracks, dissolve_walls, make_manifold};
use crate::report::Log;
use crate::solid::Ties;
use crate::unite::{MIN_NOISY_TRIANGLES, Touching, is_properly_nested, shells_touch, unite};
use crate::wrap::{Resolution, wrap};
use crate::{Condition, Deviation, Report, Solid, Step, Treatment};
use shapewright_mesh::interrupt::expect_memory;
use shapewright_mesh::{Bounds, Bvh, Mesh, Transform, Vector, inspect_indexed, intersecting_faces, weld};

/// A rebuilt solid has at most this many triangles, or as many as its source.
const MAX_TRIANGLES: usize = 60_000;
/// That does not hold for a source beyond this size, which a few seams would send through a long simplification.
const LARGE_SOURCE: usize = 200_000;
/// A model further than this many diagonals from the origin is repaired near the origin, where floats are finer.
const FAR: f64 = 16.0;
/// About the most memory that a repair takes for each triangle that it works on, by measurement.
pub(crate) const BYTES_PER_TRIANGLE: u64 = 600;
/// Walls between blocks are sought only in a mesh with so many shells, or edges at which shells meet.
const MANY_BLOCKS: usize = 200;

/// What a solid should be like, beyond being one. The default asks for nothing more.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RepairOptions {
    /// Join separate solids by the shortest thin bridges.
    pub single_shell: bool,
    /// Simplify to at most this many triangles. Shells and handles are kept, so very few may not be reached.
    pub triangles: Option<usize>,
    /// Split long edges, so that a low-poly model has vertices all over it. Segmenters need that.
    pub refine: bool,
}

impl RepairOptions {
    /// The options for a solid that is to be segmented or described.
    pub fn for_analysis() -> Self {
        Self { refine: true, ..Self::default() }
    }
}

/// A solid, and how it came about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repaired {
    /// The result.
    pub solid: Solid,
    /// What was found and done.
    pub report: Report,
}

/// Why a mesh gave no solid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RepairError {
    /// There is nothing to repair.
    #[error("none of its triangles has any area")]
    NoArea,
    /// The result failed its check, which is a bug.
    #[error("the repair did not give a closed manifold")]
    Unverified,
}

/// Makes any triangles a closed, oriented 2-manifold that follows their visible surface.
///
/// A clean solid is kept exactly. Otherwise the mesh is welded, oriented and cut into manifold shells. Each open
/// shell is capped or thickened, shells that cross or touch are united, and what is then inside goes. Vertices stay
/// where they are, so sharp edges and fine detail survive. The result is verified, and is the same on every run.
pub fn repair(source: &Mesh, options: &RepairOptions) -> Result<Repaired, RepairError> {
    let bounds = bounds_with_area(source)?;
    let diagonal = bounds.diagonal();
    expect_memory(BYTES_PER_TRIANGLE * source.triangles().len() as u64);
    // Subtracting a number from one that is within a factor of two of it is exact, so vertices come back as they were.
    let shift: Vector = bounds.center().coords.map(|middle| if middle.abs() > FAR * diagonal { middle } else { 0.0 });
    let welded = moved(weld(source), -shift)?;
    let (tree, mut log) = (Bvh::new(&welded), Log::default());
    let before = condition(&tree);
    log.note(Step::Weld, source.positions().len() - welded.positions().len());

    let mut surface = Draft::new(welded.clone());
    let is_sound =
        before.topology.is_closed_manifold() && before.self_intersections + before.topology.degenerate_triangles == 0;
    let is_clean = is_sound && is_properly_nested(&tree) && !shells_touch(&surface, diagonal);
    let has_many_blocks = before.topology.shells + before.topology.non_manifold_edges >= MANY_BLOCKS;
    let dissolved = if has_many_blocks && !is_clean { dissolve_walls(&mut surface, diagonal) } else { 0 };
    log.note(Step::DropHidden, dissolved);
    if dissolved > 0 || !before.topology.is_closed_manifold() {
        log.note(Step::CloseCracks, close_cracks(&mut surface, diagonal));
        make_manifold(&mut surface, &mut log);
    }
    let may_be_noisy = before.self_intersections >= MIN_NOISY_TRIANGLES;
    let mut draft = match is_clean {
        true => surface.clone(),
        false => enclose(&surface, &tree, may_be_noisy, diagonal, &mut log)
            .unwrap_or_else(|_| wrapped(&tree, diagonal, &mut log)),
    };
    let is_rebuilt = log.0.iter().any(|step| matches!(step, Step::Thicken(_) | Step::Unite(_) | Step::Wrap(_)));
    let treatment = if is_clean {
        Treatment::Kept
    } else if is_rebuilt {
        Treatment::Rebuilt
    } else {
        Treatment::Mended
    };

    let count = source.triangles().len();
    let bound = (is_rebuilt && count < LARGE_SOURCE).then_some(MAX_TRIANGLES.max(count));
    let steps_before = log.0.clone();
    draft = finish(draft, options, options.triangles.or(bound), diagonal, &mut log)?;
    if is_clean && log.0 == steps_before {
        let same: Vec<_> = welded.faces().collect();
        let ties = Ties {
            to_source: same.clone(),
            from_source: same,
            source_shells: surface.shells().of_face,
            is_cap: vec![false; count],
        };
        let solid = Solid::new(moved(welded, shift)?, ties);
        return Ok(Repaired {
            solid,
            report: Report { treatment, after: before.clone(), before, steps: log.0, deviation: Deviation::default() },
        });
    }

    draft.compact();
    let mesh = draft.mesh();
    let solid_tree = Bvh::new(&mesh);
    let (after, deviation) = (condition(&solid_tree), Fidelity::measure(&tree, &solid_tree, diagonal).deviation);
    if !(after.topology.is_closed_manifold() && mesh.volume() > 0.0) {
        return Err(RepairError::Unverified);
    }
    let ties = Mapping::new(&tree, &surface, diagonal).ties(&solid_tree, &draft);
    Ok(Repaired {
        solid: Solid::new(moved(mesh, shift)?, ties),
        report: Report { treatment, before, after, steps: log.0, deviation },
    })
}

/// The box around a mesh, unless there is nothing to repair.
pub(crate) fn bounds_with_area(source: &Mesh) -> Result<Bounds, RepairError> {
    let bounds = source.bounds();
    let diagonal = bounds.diagonal();
    if source.area() <= f64::EPSILON * diagonal * diagonal { Err(RepairError::NoArea) } else { Ok(bounds) }
}

pub(crate) fn moved(mesh: Mesh, by: Vector) -> Result<Mesh, RepairError> {
    if by == Vector::zeros() {
        Ok(mesh)
    } else {
        mesh.transformed(&Transform::new_translation(&by)).map_err(|_| RepairError::Unverified)
    }
}

pub(crate) fn condition(tree: &Bvh) -> Condition {
    Condition { topology: inspect_indexed(tree.mesh()), self_intersections: intersecting_faces(tree).len() }
}

fn wrapped(source: &Bvh, diagonal: f64, log: &mut Log) -> Draft {
    log.note(Step::Wrap, source.mesh().triangles().len());
    simplify(&wrap(source, diagonal, Resolution::FINE), MAX_TRIANGLES)
}

/// Applies the options to a solid.
fn finish(
    mut solid: Draft,
    options: &RepairOptions,
    most_triangles: Option<usize>,
    diagonal: f64,
    log: &mut Log,
) -> Result<Draft, RepairError> {
    if options.single_shell && solid.shells().all.len() > 1 {
        log.note(Step::Bridge, add_bridges(&mut solid, diagonal));
        solid =
            unite(&solid, Touching::UniteAgain, diagonal, &mut Log::default()).map_err(|_| RepairError::Unverified)?;
    }
    let count = solid.triangles.len();
    if let Some(target) = most_triangles.filter(|&target| count > target) {
        solid = simplify(&solid, target);
        log.note(Step::Simplify, count - solid.triangles.len());
    } else if options.refine {
        solid = refine(&solid, most_triangles.unwrap_or(usize::MAX));
        log.note(Step::Refine, solid.triangles.len() - count);
    }
    Ok(solid)
}
