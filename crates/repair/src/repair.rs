use crate::clean::drop_redundant;
use crate::draft::Draft;
use crate::fill_holes::fill_holes;
use crate::make_manifold::{make_manifold, orient_outwards};
use crate::{Report, Solid, Step};
use shapewright_mesh::{Mesh, inspect_indexed, weld};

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

/// Makes any triangles a closed, oriented 2-manifold, without moving a vertex.
///
/// It welds, drops degenerate and doubled triangles, orients, cuts at non-manifold edges and vertices, and fills
/// holes. Shells that overlap stay apart.
pub fn repair(source: &Mesh) -> Result<Repaired, RepairError> {
    if source.area() == 0.0 {
        return Err(RepairError::NoArea);
    }
    let welded = weld(source);
    let before = inspect_indexed(&welded);
    let mut draft = Draft::new(welded);
    draft.note(Step::Weld, source.positions().len() - draft.positions.len());
    if !before.is_closed_manifold() {
        drop_redundant(&mut draft);
        make_manifold(&mut draft);
        fill_holes(&mut draft);
    }
    orient_outwards(&mut draft);
    let mesh = Mesh::new(draft.positions, draft.triangles).map_err(|_| RepairError::Unverified)?;
    let after = inspect_indexed(&mesh);
    if !after.is_closed_manifold() {
        return Err(RepairError::Unverified);
    }
    Ok(Repaired {
        solid: Solid::new(mesh, &draft.origins, source),
        report: Report { before, after, steps: draft.steps },
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use shapewright_mesh::{Point, shapes};

    #[test]
    fn a_clean_solid_is_kept() {
        for mesh in shapes::examples() {
            let Repaired { solid, report } = repair(&mesh).unwrap();
            assert_eq!((solid.mesh(), report.steps), (&mesh, vec![]));
        }
    }

    #[test]
    fn random_soups_become_closed_manifolds() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..500 {
            let count = random.u32(4..14);
            let positions = (0..count).map(|_| Point::new(random.f64(), random.f64(), random.f64())).collect();
            let triangles = (0..random.usize(..40)).map(|_| [(); 3].map(|()| random.u32(..count))).chain([[0, 1, 2]]);
            let source = Mesh::new(positions, triangles.collect()).unwrap();
            assert_eq!(repair(&source).unwrap().solid.from_source().len(), source.triangles().len());
        }
    }
}
