use super::Skeleton;
use super::tubes::tube_skeleton;
use super::weights::weights;
use crate::{Body, BodyOptions, Frame, find_body};
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{Bvh, FaceId, Influences, MeshError, Model, Node, Transform, weld};
use shapewright_repair::{RepairError, RepairOptions, Solid, repair};
use shapewright_segment::Mosaic;

/// Weights are smooth, and gain nothing from a finer solid.
const MAX_TRIANGLES: usize = 60_000;

/// Which skeleton to give a model. The default is a body's if it seems one, and else that of its tubes.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RigOptions {
    /// How to look for a body.
    pub body: BodyOptions,
    /// Follow the tubes even of a body.
    pub tubes: bool,
}

/// A model with a new skin.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rigged {
    /// The same surfaces and materials, with the skeleton's joints as its first nodes, in place of any that it had.
    pub model: Model,
    /// The joints. At rest, their axes are the model's.
    pub skeleton: Skeleton,
    /// The body that the skeleton is of, unless it is that of tubes.
    pub body: Option<Body>,
}

/// Why a model got no skeleton.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages describe the variants")]
pub enum RigError {
    #[error("it has no head and four limbs that stand apart")]
    NoBody,
    #[error("it is no body, and has no tubes for a skeleton to follow")]
    NoTubes,
    #[error(transparent)]
    Repair(#[from] RepairError),
    #[error(transparent)]
    Mesh(#[from] MeshError),
}

impl Rigged {
    /// Which way it stands and faces, as far as its skeleton tells.
    pub fn frame(&self) -> Frame {
        self.body.as_ref().map_or_else(Frame::default, |body| body.frame)
    }
}

/// Gives a model a skeleton and smooth skin weights, in the pose that it has.
pub fn rig(model: &Model, options: &RigOptions) -> Result<Rigged, RigError> {
    let mut repairing = RepairOptions::for_analysis();
    repairing.triangles = Some(MAX_TRIANGLES);
    let solid = repair(&model.mesh(), &repairing)?.solid;
    let least = if options.body.plan.is_some() { options.body.min_confidence } else { 0.5 };
    let looking = BodyOptions { min_confidence: least, ..options.body.clone() };
    let body = (!options.tubes).then(|| find_body(model, &Mosaic::new(model, &solid), &looking).ok()).flatten();
    let (skeleton, pieces) = match &body {
        Some(body) => {
            (body.skeleton.clone(), body.solid_labels.iter().map(|label| label.map(|label| label.piece())).collect())
        }
        None if options.body.plan.is_some() && !options.tubes => return Err(RigError::NoBody),
        None => tube_skeleton(&solid).ok_or(RigError::NoTubes)?,
    };
    let of_source: Vec<Option<u32>> = match &body {
        Some(body) => body.labels.iter().map(|label| label.map(|label| label.piece())).collect(),
        None => solid.from_source().iter().map(|face| pieces[face.index()]).collect(),
    };
    let influences = on_source(model, &solid, &weights(&solid, &skeleton, &pieces), [&of_source, &pieces]);
    Ok(Rigged { model: skinned(model, &skeleton, &influences)?, skeleton, body })
}

/// For each vertex of the source mesh, the weights at the nearest point of its own piece of the solid.
/// Vertices at one place get the same, so no seam opens.
fn on_source(
    model: &Model,
    solid: &Solid,
    weights: &[Influences],
    [of_source, of_solid]: [&[Option<u32>]; 2],
) -> Vec<Influences> {
    let (source, tree) = (model.mesh(), Bvh::new(solid.mesh()));
    let (welded, mut influences) = (weld(&source), vec![Influences::default(); source.positions().len()]);
    let (mut known, hair) = (vec![None; welded.positions().len()], 1e-5 * source.bounds().diagonal());
    let corners = source.triangles().as_flattened().iter().zip(welded.triangles().as_flattened());
    for (corner, (&vertex, &shared)) in corners.enumerate() {
        light_checkpoint();
        let (point, piece) = (source.positions()[vertex as usize], of_source[corner / 3]);
        let blend = || {
            let is_own = |face: FaceId| of_solid[face.index()] == piece;
            // A vertex of a coarse triangle may lie on the solid well within the next piece.
            let on_surface = tree.closest_where(&point, hair, |_| true);
            let hit = on_surface
                .or_else(|| tree.closest_where(&point, f64::INFINITY, is_own))
                .or_else(|| tree.closest(&point))?;
            let ([a, b, c], mut pulls) =
                (solid.mesh().corners(hit.face).map(|corner| corner - hit.position), std::collections::BTreeMap::new());
            for (vertex, share) in
                solid.mesh().triangles()[hit.face.index()].into_iter().zip([b.cross(&c), c.cross(&a), a.cross(&b)])
            {
                let (own, whole) = (weights[vertex as usize], 2.0 * solid.mesh().area_vector(hit.face).norm());
                let share = (share.norm() / whole.max(f64::MIN_POSITIVE)) as f32 + 1e-6;
                own.joints
                    .into_iter()
                    .zip(own.weights)
                    .for_each(|(joint, weight)| *pulls.entry(joint).or_insert(0.0) += weight * share);
            }
            Some(Influences::strongest(pulls))
        };
        influences[vertex as usize] = *known[shared as usize].get_or_insert_with(|| blend().unwrap_or_default());
    }
    influences
}

fn skinned(model: &Model, skeleton: &Skeleton, mut influences: &[Influences]) -> Result<Model, MeshError> {
    let mut skinned = model.clone();
    let joints = skeleton.joints.iter().map(|joint| {
        let mut node = Node::new(&joint.name, joint.parent, Transform::new_translation(&joint.position.into()));
        node.is_joint = true;
        node
    });
    skinned.nodes = joints.chain(model.nodes.iter().map(|node| Node::new(&node.name, None, node.transform))).collect();
    skinned.animations.clear();
    for surface in &mut skinned.surfaces {
        let own = influences.split_off(..surface.mesh().positions().len()).unwrap_or_default();
        *surface = std::mem::take(surface).with_influences(own.to_vec())?;
        surface.node = surface.node.map(|node| node + skeleton.joints.len());
    }
    Ok(skinned)
}
