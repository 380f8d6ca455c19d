use super::buffer::{Buffer, INDICES, U16, U32, VERTICES};
use super::materials;
use crate::write::flat::needs_doubles;
use crate::write::save::Output;
use nalgebra::{Isometry3, Matrix3, UnitQuaternion};
use serde_json::{Value, json};
use shapewright_mesh::{Bounds, Model, Node, Surface, Transform, Vector};
use std::io::{self, Write};

/// Surfaces are in the model's frame already, so each run of them becomes a mesh on a root node of its own,
/// named after theirs. Joints keep their tree, with any scale taken out.
pub(in crate::write) fn write(model: &Model, out: &mut Output) -> io::Result<()> {
    let mut buffer = Buffer::default();
    let mut document = json!({ "asset": { "version": "2.0", "generator": "Shapewright" }, "scene": 0 });
    materials::add(model, &mut document, &mut buffer);
    // Positions are 32-bit, so a distant model is stored around its middle and moved back by its nodes.
    let origin = if needs_doubles(&model.mesh()) { model.bounds().center().coords } else { Vector::zeros() };
    let skeleton = Skeleton::new(model);
    let (mut nodes, mut roots, mut meshes) = (skeleton.nodes(model), Vec::new(), Vec::new());
    let is_skinned = |surface: &Surface| !surface.influences().is_empty() && !skeleton.joints.is_empty();
    if !skeleton.joints.is_empty() {
        let inverse_bind = |&joint: &usize| {
            let matrix = (rigid(&model.nodes[joint]).inverse().to_homogeneous() * Transform::new_translation(&origin))
                .cast::<f32>();
            std::array::from_fn::<f32, 16, _>(|i| matrix[i])
        };
        let matrices = buffer.floats(&skeleton.joints.iter().map(inverse_bind).collect::<Vec<_>>(), None);
        document["skins"] =
            json!([{ "joints": (0..skeleton.joints.len()).collect::<Vec<_>>(), "inverseBindMatrices": matrices }]);
        roots.push(nodes.len() - 1);
    }
    let surfaces: Vec<&Surface> =
        model.surfaces.iter().filter(|surface| !surface.mesh().triangles().is_empty()).collect();
    for run in surfaces.chunk_by(|a, b| a.node == b.node && is_skinned(a) == is_skinned(b)) {
        let (name, skinned) =
            (run[0].node.and_then(|node| model.nodes.get(node)).map(|node| &node.name), is_skinned(run[0]));
        let primitives: Vec<Value> =
            run.iter().map(|s| primitive(model, s, origin, skinned.then_some(&skeleton), &mut buffer)).collect();
        let translation = (!skinned && origin != Vector::zeros()).then_some(origin.as_slice());
        roots.push(nodes.len());
        nodes.push(
            json!({ "name": name, "mesh": meshes.len(), "skin": skinned.then_some(0), "translation": translation }),
        );
        meshes.push(json!({ "name": name, "primitives": primitives }));
    }
    (document["scenes"], document["nodes"], document["meshes"]) =
        (json!([{ "nodes": roots }]), nodes.into(), meshes.into());
    buffer.finish(document)?.iter().try_for_each(|part| out.write_all(part))
}

pub(super) fn primitive(
    model: &Model,
    surface: &Surface,
    origin: Vector,
    skeleton: Option<&Skeleton>,
    buffer: &mut Buffer,
) -> Value {
    let mesh = surface.mesh();
    let positions: Vec<[f32; 3]> = mesh.positions().iter().map(|p| (p - origin).cast::<f32>().into()).collect();
    let bounds: Bounds = positions.iter().map(|p| p.map(f64::from).into()).collect();
    let accessor = buffer.floats(&positions, VERTICES);
    buffer.accessors[accessor]["min"] = bounds.min.coords.as_slice().into();
    buffer.accessors[accessor]["max"] = bounds.max.coords.as_slice().into();
    let mut attributes = json!({ "POSITION": accessor });

    let unit = |normal: &[f32; 3]| {
        nalgebra::Vector3::from(*normal).try_normalize(1e-12).filter(|n| n.sum().is_finite()).map(Into::into)
    };
    let normals: Option<Vec<[f32; 3]>> = surface.normals().iter().map(unit).collect();
    attributes["NORMAL"] = normals.filter(|all| !all.is_empty()).map(|all| buffer.floats(&all, VERTICES)).into();
    // Every set that a texture names must be there.
    let material = model.material_of(surface);
    let needed =
        material.into_iter().flat_map(materials::textures).map(|texture| texture.uv_set + 1).max().unwrap_or(0);
    for set in 0..surface.uv_sets().len().max(needed.min(8)) {
        let uvs = surface.uv_sets().get(set).or(surface.uv_sets().first()).cloned();
        attributes[format!("TEXCOORD_{set}")] =
            buffer.floats(&uvs.unwrap_or(vec![[0.0; 2]; positions.len()]), VERTICES).into();
    }
    if !surface.colors().is_empty() {
        let colors: Vec<[f32; 4]> = surface.colors().iter().map(|color| color.map(|c| c.clamp(0.0, 1.0))).collect();
        attributes["COLOR_0"] = buffer.floats(&colors, VERTICES).into();
    }
    if let Some(skeleton) = skeleton {
        let (joints, weights): (Vec<[u16; 4]>, Vec<[f32; 4]>) =
            surface.influences().iter().map(|i| skeleton.pulls(i)).unzip();
        let view = buffer.view(joints.as_flattened().iter().flat_map(|joint| joint.to_le_bytes()).collect(), VERTICES);
        attributes["JOINTS_0"] = buffer.accessor(view, U16, joints.len(), 4).into();
        attributes["WEIGHTS_0"] = buffer.floats(&weights, VERTICES).into();
    }
    let corners = mesh.triangles().as_flattened();
    let (component, bytes) = match positions.len() < usize::from(u16::MAX) {
        true => (U16, Vec::from_iter(corners.iter().map(|&corner| (corner as u16).to_le_bytes())).into_flattened()),
        false => (U32, Vec::from_iter(corners.iter().map(|corner| corner.to_le_bytes())).into_flattened()),
    };
    let view = buffer.view(bytes, INDICES);
    json!({ "attributes": attributes, "indices": buffer.accessor(view, component, corners.len(), 1), "material": material.and(surface.material) })
}

/// The model's joints, which become the first nodes of the document.
pub(super) struct Skeleton {
    joints: Vec<usize>,
}

impl Skeleton {
    fn new(model: &Model) -> Self {
        let is_skinned = model.surfaces.iter().any(|surface| !surface.influences().is_empty());
        let joints = (0..model.nodes.len()).filter(|&node| is_skinned && model.nodes[node].is_joint);
        Self { joints: joints.take(u16::MAX.into()).collect() }
    }

    /// The joints, then a root over them all, which a skin needs.
    fn nodes(&self, model: &Model) -> Vec<Value> {
        let mut children = vec![Vec::new(); self.joints.len() + 1];
        let mut nodes = Vec::new();
        for (place, &joint) in self.joints.iter().enumerate() {
            let above = |&node: &usize| model.nodes[node].parent.filter(|&parent| parent < node);
            let parent =
                std::iter::successors(above(&joint), above).find_map(|node| self.joints.binary_search(&node).ok());
            children[parent.unwrap_or(self.joints.len())].push(place);
            let node = &model.nodes[joint];
            let local =
                parent.map_or(rigid(node), |parent| rigid(&model.nodes[self.joints[parent]]).inv_mul(&rigid(node)));
            nodes.push(json!({ "name": node.name, "translation": local.translation.vector.as_slice(), "rotation": local.rotation.coords.map(|c| c.clamp(-1.0, 1.0)).as_slice() }));
        }
        nodes.extend((!nodes.is_empty()).then(|| json!({ "name": "Skeleton" })));
        nodes.iter_mut().zip(children).for_each(|(node, children)| node["children"] = children.into());
        nodes
    }

    /// glTF wants weights that add up to one, and no joint twice.
    fn pulls(&self, influences: &shapewright_mesh::Influences) -> ([u16; 4], [f32; 4]) {
        let (mut joints, mut weights, mut used) = ([0; 4], [0.0; 4], 0);
        for (node, weight) in influences.joints.into_iter().zip(influences.weights).filter(|(_, weight)| *weight > 0.0)
        {
            let joint = self.joints.binary_search(&(node as usize)).unwrap_or(0) as u16;
            let place = joints[..used].iter().position(|&known| known == joint).unwrap_or(used);
            (joints[place], used) = (joint, used.max(place + 1));
            weights[place] += weight;
        }
        weights[0] = 1.0 - weights[1..].iter().sum::<f32>();
        (joints, weights)
    }
}

/// A node's place and turn, without its scale.
fn rigid(node: &Node) -> Isometry3<f64> {
    let column = |i: usize| node.transform.column(i).xyz().map(|c| if c.is_finite() { c } else { 0.0 });
    let frame = column(1).try_normalize(0.0).and_then(|y| {
        let z = column(0).cross(&y).try_normalize(0.0)?;
        Some(UnitQuaternion::from_rotation_matrix(&nalgebra::Rotation3::from_matrix_unchecked(Matrix3::from_columns(
            &[y.cross(&z), y, z],
        ))))
    });
    Isometry3::from_parts(column(3).into(), frame.unwrap_or_default())
}
