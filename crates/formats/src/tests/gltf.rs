use super::samples::*;
use serde_json::{Value, json};
use shapewright_mesh::{Animation, Model, Point};

fn edited(edit: impl FnOnce(&mut Value)) -> String {
    let mut document = gltf();
    edit(&mut document);
    document.to_string()
}

fn model(edit: impl FnOnce(&mut Value)) -> Model {
    load("a.gltf", edited(edit)).unwrap().model
}

#[test]
fn mirrored_nodes_stay_outside_out() {
    assert_is_the_box("a.gltf", edited(|d| d["nodes"][0]["scale"] = json!([-1, 1, 1])));
    assert_is_the_box(
        "a.gltf",
        edited(|d| d["nodes"] = json!([{ "scale": [1, -1, 1], "children": [1] }, { "scale": [-1, 1, 1], "mesh": 0 }])),
    );
}

#[test]
fn only_the_default_scene_is_read_and_a_file_may_have_none() {
    assert_is_the_box(
        "a.gltf",
        edited(|d| {
            push(&mut d["nodes"], json!({ "mesh": 0, "scale": [9, 9, 9] }));
            (d["scenes"], d["scene"]) = (json!([{ "nodes": [1] }, { "nodes": [0] }]), json!(1));
        }),
    );
    assert_is_the_box("a.gltf", edited(|d| d["scenes"] = json!([])));
}

#[test]
fn quantised_and_strided_positions() {
    assert_is_the_box(
        "a.gltf",
        edited(|d| {
            let rows = coordinates()
                .as_chunks()
                .0
                .iter()
                .flat_map(|&[x, y, z]| [x, y, z, 0.0])
                .map(|c| (c * 100.0) as i16)
                .collect::<Vec<_>>();
            let view = add_view(d, &rows.iter().flat_map(|c| c.to_le_bytes()).collect::<Vec<_>>());
            d["bufferViews"][view]["byteStride"] = json!(8);
            d["accessors"][0] =
                json!({ "bufferView": view, "componentType": 5122, "normalized": true, "count": 8, "type": "VEC3" });
            d["nodes"][0]["scale"] = json!([327.67, 327.67, 327.67]);
        }),
    );
}

#[test]
fn a_sparse_accessor_over_zeros() {
    assert_is_the_box(
        "a.gltf",
        edited(|d| {
            let indices = json!({ "bufferView": add_view(d, &[0, 1, 2, 3, 4, 5, 6, 7]), "componentType": 5121 });
            d["accessors"][0]["bufferView"] = Value::Null;
            d["accessors"][0]["sparse"] = json!({ "count": 8, "indices": indices, "values": { "bufferView": 0 } });
        }),
    );
}

#[test]
fn strips_and_fans() {
    for (mode, corners) in [(5, [0, 1, 4, 5]), (6, [0, 1, 5, 4])] {
        let model = model(|d| {
            d["accessors"][1] =
                json!({ "bufferView": add_view(d, &corners), "componentType": 5121, "count": 4, "type": "SCALAR" });
            d["meshes"][0]["primitives"][0]["mode"] = json!(mode);
        });
        let mesh = model.mesh();
        assert_eq!(mesh.faces().map(|face| mesh.area_vector(face).y).collect::<Vec<_>>(), [-1.5, -1.5]);
    }
}

#[test]
fn meshopt_views() {
    assert_is_the_box(
        "a.gltf",
        edited(|d| {
            let vertices = meshopt::encode_vertex_buffer(coordinates().as_chunks::<3>().0).unwrap();
            let indices = meshopt::encode_index_buffer(the_box().triangles().as_flattened(), 8).unwrap();
            for (view, (bytes, mode, count, stride)) in
                [(vertices, "ATTRIBUTES", 8, 12), (indices, "TRIANGLES", 36, 4)].into_iter().enumerate()
            {
                let packed = json!({ "buffer": add_view(d, &bytes), "byteLength": bytes.len(), "mode": mode, "count": count, "byteStride": stride });
                d["bufferViews"][view] = json!({ "buffer": 99, "extensions": { "EXT_meshopt_compression": packed } });
            }
            d["accessors"][1]["componentType"] = json!(5125);
        }),
    );
}

#[test]
fn draco_primitives() {
    use draco_core::{DataType, EncoderBuffer, EncoderOptions, GeometryAttributeType, MeshEncoder, PointAttribute};
    let (mut mesh, mut positions) = (draco_core::Mesh::new(), PointAttribute::new());
    positions.init(GeometryAttributeType::Position, 3, DataType::Float32, false, 8);
    positions.buffer_mut().write(0, &coordinates().into_iter().flat_map(f32::to_le_bytes).collect::<Vec<_>>());
    mesh.add_attribute(positions);
    the_box().triangles().iter().for_each(|triangle| mesh.add_face(triangle.map(Into::into)));
    let (mut encoder, mut packed) = (MeshEncoder::new(), EncoderBuffer::new());
    encoder.set_mesh(mesh);
    encoder.encode(&EncoderOptions::new(), &mut packed).unwrap();
    assert_is_the_box(
        "a.gltf",
        edited(|d| {
            let extension = json!({ "bufferView": add_view(d, packed.data()), "attributes": { "POSITION": 0 } });
            d["meshes"][0]["primitives"][0]["extensions"]["KHR_draco_mesh_compression"] = extension;
            (d["accessors"][0]["bufferView"], d["accessors"][1]["bufferView"]) = (Value::Null, Value::Null);
        }),
    );
}

#[test]
fn instances_and_morph_weights_are_applied() {
    let model = model(|d| {
        let places = add_floats(d, "VEC3", 2, &[0.0, 0.0, 0.0, 10.0, 0.0, 0.0]);
        d["nodes"][0]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]["TRANSLATION"] = json!(places);
        d["meshes"][0]["primitives"][0]["targets"] = json!([{ "POSITION": 0 }]);
        d["meshes"][0]["weights"] = json!([1]);
    });
    assert_eq!((model.triangle_count(), model.bounds().max), (24, Point::new(11.0, 2.0, 3.0)));
}

#[test]
fn a_skin_follows_its_joints_and_not_its_node() {
    let model = model(|d| {
        d["meshes"][0]["primitives"][0]["attributes"]["JOINTS_0"] = json!(add_floats(d, "VEC4", 8, &[0.0; 32]));
        d["meshes"][0]["primitives"][0]["attributes"]["WEIGHTS_0"] =
            json!(add_floats(d, "VEC4", 8, &[2.0, 0.0, 0.0, 0.0].repeat(8)));
        d["nodes"] =
            json!([{ "mesh": 0, "skin": 0, "translation": [100, 0, 0] }, { "name": "Hips", "translation": [0, 5, 0] }]);
        d["skins"] = json!([{ "joints": [1] }]);
        d["animations"] =
            json!([{ "name": "Walk", "samplers": [{ "input": add_floats(d, "SCALAR", 2, &[0.0, 1.5]) }] }]);
    });
    let influences = model.surfaces[0].influences()[0];
    assert_eq!(model.bounds().center(), Point::new(0.0, 5.0, 0.0));
    assert_eq!((&*model.nodes[influences.joints[0] as usize].name, influences.weights[0]), ("Hips", 1.0));
    assert_eq!(model.animations, [Animation { name: "Walk".to_owned(), seconds: 1.5 }]);
}
