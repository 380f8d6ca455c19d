use super::buffer::Buffer;
use super::materials;
use super::scene::primitive;
use serde_json::{Value, json};
use shapewright_mesh::{Model, Vector};

/// One use of a mesh in a scene. It is scaled, then turned, then moved.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// Its node's name.
    pub name: String,
    /// The node of the model whose surfaces it shows.
    pub prototype: usize,
    /// Along each of its own axes.
    pub scale: [f64; 3],
    /// In radians about y.
    pub angle: f64,
    /// Where its origin goes.
    pub position: [f64; 3],
    /// Its node's `extras`.
    pub extras: Value,
}

impl Instance {
    /// One that stays where its prototype is.
    pub fn new(name: impl Into<String>, prototype: usize) -> Self {
        Self { name: name.into(), prototype, scale: [1.0; 3], angle: 0.0, position: [0.0; 3], extras: Value::Null }
    }
}

/// A GLB with one mesh for each node of `prototypes`, and one node for each instance.
pub fn instanced_glb(prototypes: &Model, instances: &[Instance]) -> std::io::Result<Vec<u8>> {
    let (mut buffer, mut meshes, mut places) = (Buffer::default(), Vec::new(), vec![None; prototypes.nodes.len()]);
    let mut document = json!({ "asset": { "version": "2.0", "generator": "Shapewright" }, "scene": 0 });
    materials::add(prototypes, &mut document, &mut buffer);
    let surfaces = Vec::from_iter(prototypes.surfaces.iter().filter(|surface| !surface.mesh().triangles().is_empty()));
    for run in surfaces.chunk_by(|a, b| a.node == b.node) {
        let Some(node) = run[0].node.filter(|&node| node < places.len()) else { continue };
        let primitives = Vec::from_iter(
            run.iter().map(|surface| primitive(prototypes, surface, Vector::zeros(), None, &mut buffer)),
        );
        places[node] = Some(meshes.len());
        meshes.push(json!({ "name": prototypes.nodes[node].name, "primitives": primitives }));
    }
    let node = |Instance { name, prototype, scale, angle, position, extras }: &Instance| {
        let rotation = [0.0, (angle / 2.0).sin(), 0.0, (angle / 2.0).cos()];
        json!({ "name": name, "mesh": places.get(*prototype), "scale": scale, "rotation": rotation, "translation": position, "extras": extras })
    };
    document["scenes"] = json!([{ "nodes": Vec::from_iter(0..instances.len()) }]);
    (document["nodes"], document["meshes"]) = (instances.iter().map(node).collect(), meshes.into());
    Ok(buffer.finish(document)?.concat())
}
