use super::accessors::Data;
use super::materials::Materials;
use super::schema::{self, Attributes, Document, entry};
use super::{container, primitives};
use crate::error::{Fault, Parsed};
use crate::read::reading::Reading;
use nalgebra::{Quaternion, UnitQuaternion};
use rustc_hash::FxHashMap;
use shapewright_mesh::{Animation, Surface, Transform, Vector};
use std::rc::Rc;

pub(in crate::read) fn read(bytes: &[u8], reading: &mut Reading) -> Parsed<()> {
    let (mut document, binary) = container::open(bytes)?;
    if document.nodes.is_empty() {
        // A file may be a bare library of meshes.
        document.nodes =
            (0..document.meshes.len()).map(|mesh| schema::Node { mesh: Some(mesh), ..Default::default() }).collect();
    }
    let mut scene = Scene {
        data: Data::new(&document, binary),
        materials: Materials::default(),
        meshes: FxHashMap::default(),
        added: vec![None; document.nodes.len()],
    };
    let visits = scene.add_nodes(&roots(&document), reading)?;
    for (number, index) in visits {
        scene.place(&document.nodes[number], index, reading).map_err(|fault| fault.within(format!("node {number}")))?;
    }
    reading.model.animations = document.animations.iter().map(|clip| scene.animation(clip, reading)).collect();
    if !document.cameras.is_empty() {
        reading.leave_out("cameras");
    }
    Ok(())
}

/// The nodes of the default scene, or failing that, those that have no parent.
fn roots(document: &Document) -> Vec<usize> {
    let scene = document.scenes.get(document.scene.unwrap_or(0)).filter(|scene| !scene.nodes.is_empty());
    let Some(scene) = scene else { return orphans(document) };
    // Some exporters list children among the roots too, which would double them.
    let listed: rustc_hash::FxHashSet<usize> = scene.nodes.iter().copied().collect();
    let parents = parents(document);
    let is_nested =
        |&node: &usize| ancestors(&parents, node).any(|ancestor| ancestor != node && listed.contains(&ancestor));
    scene.nodes.iter().copied().filter(|node| !is_nested(node)).collect()
}

fn orphans(document: &Document) -> Vec<usize> {
    parents(document).iter().enumerate().filter(|(_, parent)| parent.is_none()).map(|(node, _)| node).collect()
}

fn parents(document: &Document) -> Vec<Option<usize>> {
    let mut parents = vec![None; document.nodes.len()];
    for (parent, node) in document.nodes.iter().enumerate() {
        node.children
            .iter()
            .filter(|&&child| child < document.nodes.len())
            .for_each(|&child| parents[child] = Some(parent));
    }
    parents
}

fn ancestors(parents: &[Option<usize>], node: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(parents.get(node).copied().flatten(), |&node| parents[node]).take(crate::limits::MAX_DEPTH)
}

struct Scene<'a> {
    data: Data<'a>,
    materials: Materials,
    meshes: FxHashMap<usize, Vec<Rc<Surface>>>,
    /// For each of the document's nodes, its index in the model.
    added: Vec<Option<usize>>,
}

impl Scene<'_> {
    /// Adds whole trees. Gives each node's number in the document and its index in the model, depth first.
    fn add_nodes(&mut self, roots: &[usize], reading: &mut Reading) -> Parsed<Vec<(usize, usize)>> {
        let document = self.data.document;
        let (mut visits, mut waiting) = (Vec::new(), vec![(roots.iter(), None)]);
        while let Some((siblings, parent)) = waiting.last_mut() {
            let Some(&number) = siblings.next() else {
                waiting.pop();
                continue;
            };
            let node = entry(&document.nodes, number, "node")?;
            let mesh_name = || document.meshes.get(node.mesh?)?.name.as_deref();
            let local = node.matrix.map(|matrix| Transform::from_column_slice(&matrix)).unwrap_or_else(|| {
                compose(
                    node.translation.unwrap_or_default(),
                    node.rotation.unwrap_or([0., 0., 0., 1.]),
                    node.scale.unwrap_or([1.0; 3]),
                )
            });
            let added = reading.add_node(node.name.as_deref().or_else(mesh_name).unwrap_or_default(), *parent, &local);
            let index = added.map_err(|fault| fault.within(format!("node {number}")))?;
            self.added[number].get_or_insert(index);
            visits.push((number, index));
            waiting.push((node.children.iter(), Some(index)));
        }
        Ok(visits)
    }

    fn place(&mut self, node: &schema::Node, index: usize, reading: &mut Reading) -> Parsed<()> {
        let Some(number) = node.mesh else { return Ok(()) };
        let mesh = entry(&self.data.document.meshes, number, "mesh")?;
        let surfaces = match self.meshes.get(&number).filter(|_| node.weights.is_none()) {
            Some(surfaces) => surfaces.clone(),
            None => {
                let weights = node.weights.as_ref().unwrap_or(&mesh.weights);
                let mut surface = |(place, primitive)| {
                    let surface = primitives::surface(primitive, weights, &mut self.data, reading);
                    surface.map(Rc::new).map_err(|fault| fault.within(format!("mesh {number}, primitive {place}")))
                };
                mesh.primitives.iter().enumerate().map(&mut surface).collect::<Parsed<Vec<_>>>()?
            }
        };
        if node.weights.is_none() {
            self.meshes.insert(number, surfaces.clone());
        }
        let skin = node.skin.map(|skin| self.skin(skin, reading)).transpose()?.unwrap_or_default();
        let instances = match &node.extensions.instancing {
            Some(instancing) => self.instances(&instancing.attributes, reading)?,
            None => vec![Transform::identity()],
        };
        let to_world = reading.transform_of(Some(index));
        for (primitive, surface) in
            mesh.primitives.iter().zip(surfaces).filter(|(_, s)| !s.mesh().triangles().is_empty())
        {
            let material = self.materials.index_of(primitive.material, &mut self.data, reading);
            if skin.is_empty() || surface.influences().is_empty() {
                let surface = if surface.influences().is_empty() {
                    surface
                } else {
                    Rc::new(Surface::clone(&surface).with_influences(Vec::new())?)
                };
                instances
                    .iter()
                    .try_for_each(|at| reading.place_at(surface.clone(), Some(index), material, to_world * at))?;
                continue;
            }
            if let Some(joint) =
                surface.influences().iter().flat_map(|i| i.joints).find(|&joint| joint as usize >= skin.len())
            {
                return Err(Fault::because(format!(
                    "a vertex uses joint {joint}, but its skin has only {}",
                    skin.len()
                )));
            }
            let mut posed = Surface::clone(&surface).skinned(|joint| skin[joint as usize].1, &to_world)?;
            posed.rename_joints(|joint| skin[joint as usize].0 as u32);
            reading.place_at(posed, Some(index), material, Transform::identity())?;
        }
        Ok(())
    }

    /// Each joint's node in the model, and how it moves the vertices bound to it.
    fn skin(&mut self, number: usize, reading: &mut Reading) -> Parsed<Vec<(usize, Transform)>> {
        let document = self.data.document;
        let skin = entry(&document.skins, number, "skin")?;
        let inverse_binds =
            skin.inverse_bind_matrices.map(|accessor| self.data.floats(accessor, reading)).transpose()?;
        let identity: [f32; 16] = std::array::from_fn(|i| if i % 5 == 0 { 1.0 } else { 0.0 });
        let mut joints = Vec::new();
        for (place, &joint) in skin.joints.iter().enumerate() {
            if entry(&self.added, joint, "node")?.is_none() {
                // The skeleton was left out of the scene.
                let root = ancestors(&parents(document), joint).last().unwrap_or(joint);
                self.add_nodes(&[root], reading)?;
            }
            let index =
                self.added[joint].ok_or_else(|| Fault::because(format!("joint {joint} is in no tree of nodes")))?;
            reading.model.nodes[index].is_joint = true;
            let inverse_bind =
                inverse_binds.as_ref().map_or(identity, |table| table.row(place, identity)).map(f64::from);
            joints.push((index, reading.transform_of(Some(index)) * Transform::from_column_slice(&inverse_bind)));
        }
        Ok(joints)
    }

    fn instances(&mut self, attributes: &Attributes, reading: &mut Reading) -> Parsed<Vec<Transform>> {
        let mut table =
            |name: &str| attributes.get(name).map(|&accessor| self.data.floats(accessor, reading)).transpose();
        let tables = [table("TRANSLATION")?, table("ROTATION")?, table("SCALE")?];
        let count = tables.iter().flatten().map(|table| table.len()).max().unwrap_or(1);
        let row = |which: usize, i: usize, default| {
            tables[which].as_ref().map_or(default, |table| table.row::<4>(i, default)).map(f64::from)
        };
        let xyz = |[x, y, z, _]: [f64; 4]| [x, y, z];
        // One past the limit is enough to be refused.
        let instances = 0..count.min(crate::limits::MAX_NODES + 1);
        Ok(instances
            .map(|i| compose(xyz(row(0, i, [0.0; 4])), row(1, i, [0., 0., 0., 1.]), xyz(row(2, i, [1.0; 4]))))
            .collect())
    }

    /// A clip plays from time zero to its last key.
    fn animation(&mut self, clip: &schema::Animation, reading: &mut Reading) -> Animation {
        let mut end = |sampler: &schema::AnimationSampler| {
            let stated = self.data.document.accessors.get(sampler.input)?.max.first().copied().flatten();
            stated.or_else(|| self.data.floats(sampler.input, reading).ok()?.values.last().map(|&time| time.into()))
        };
        let seconds = clip.samplers.iter().filter_map(&mut end).fold(0.0, f64::max);
        Animation { name: clip.name.clone().unwrap_or_default(), seconds }
    }
}

fn compose(translation: [f64; 3], rotation: [f64; 4], scale: [f64; 3]) -> Transform {
    let rotation = UnitQuaternion::try_new(Quaternion::from(rotation), 0.0).unwrap_or_default();
    rotation
        .to_homogeneous()
        .prepend_nonuniform_scaling(&Vector::from(scale))
        .append_translation(&Vector::from(translation))
}
