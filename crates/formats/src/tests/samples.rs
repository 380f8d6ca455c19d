//! One box, 1 wide, 2 high and 3 deep, in every format.

use crate::{Loaded, ReadError, Reference, read_bytes};
use base64::Engine;
use serde_json::{Value, json};
use shapewright_mesh::{Mesh, Model, inspect, shapes};
use std::io::{Cursor, Write};

pub(super) const QUADS: [[u32; 4]; 6] =
    [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];

pub(super) fn the_box() -> Mesh {
    shapes::cuboid([1.0, 2.0, 3.0])
}

pub(super) fn load(name: &str, bytes: impl AsRef<[u8]>) -> Result<Loaded, ReadError> {
    read_bytes(name.as_ref(), bytes.as_ref(), &mut |_: &Reference| Err("not found".to_owned()))
}

#[track_caller]
pub(super) fn assert_is_the_box(name: &str, bytes: impl AsRef<[u8]>) -> Model {
    let model = load(name, bytes).unwrap_or_else(|error| panic!("{error}")).model;
    let mesh = model.mesh();
    let measures = [mesh.area() - 22.0, mesh.volume() - 6.0, mesh.bounds().size().y - 2.0];
    assert!(
        measures.iter().all(|error| error.abs() < 1e-4) && inspect(&mesh).is_closed_manifold(),
        "{name}: off by {measures:?}"
    );
    model
}

pub(super) fn vertices(line: impl Fn(f64, f64, f64) -> String) -> String {
    the_box().positions().iter().map(|p| line(p.x, p.y, p.z)).collect()
}

pub(super) fn quads(line: impl Fn(u32, u32, u32, u32) -> String) -> String {
    QUADS.iter().map(|&[a, b, c, d]| line(a, b, c, d)).collect()
}

pub(super) fn obj() -> String {
    vertices(|x, y, z| format!("v {x} {y} {z}\n"))
        + &quads(|a, b, c, d| format!("f {} {} {} {}\n", a + 1, b + 1, c + 1, d + 1))
}

fn counted_body() -> String {
    vertices(|x, y, z| format!("{x} {y} {z}\n")) + &quads(|a, b, c, d| format!("4 {a} {b} {c} {d}\n"))
}

pub(super) fn off() -> String {
    format!("OFF\n8 6 0\n{}", counted_body())
}

pub(super) fn ply_header(format: &str) -> String {
    format!(
        "ply\nformat {format} 1.0\nelement vertex 8\nproperty float x\nproperty float y\nproperty float z\n\
         element face 6\nproperty list uchar int vertex_indices\nend_header\n"
    )
}

pub(super) fn ply() -> String {
    ply_header("ascii") + &counted_body()
}

pub(super) fn ply_body(order: fn(u32) -> [u8; 4]) -> Vec<u8> {
    let mut body: Vec<u8> =
        the_box().positions().iter().flat_map(|p| p.iter()).flat_map(|&c| order((c as f32).to_bits())).collect();
    QUADS.iter().for_each(|quad| body.extend([4].into_iter().chain(quad.iter().flat_map(|&index| order(index)))));
    body
}

pub(super) fn binary_ply() -> Vec<u8> {
    [ply_header("binary_little_endian").into_bytes(), ply_body(u32::to_le_bytes)].concat()
}

pub(super) fn stl() -> String {
    let mesh = the_box();
    let corners = |face| mesh.corners(face).map(|p| format!("vertex {} {} {}\n", p.x, p.y, p.z)).concat();
    let facets: String = mesh
        .faces()
        .map(|face| format!("facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n", corners(face)))
        .collect();
    format!("solid crate\n{facets}endsolid crate\n")
}

pub(super) fn binary_stl(header: &str, count: u32, attribute: u16) -> Vec<u8> {
    let (mesh, mut bytes) = (the_box(), [format!("{header:80}").as_bytes(), &count.to_le_bytes()].concat());
    for face in mesh.faces() {
        bytes.extend([0; 12]);
        bytes.extend(mesh.corners(face).iter().flat_map(|p| p.iter()).flat_map(|&c| (c as f32).to_le_bytes()));
        bytes.extend(attribute.to_le_bytes());
    }
    bytes
}

/// In centimetres with z up. `scene` holds the nodes, and `more` other libraries.
pub(super) fn collada(scene: &str, more: &str) -> String {
    format!(
        "<?xml version='1.0'?>\n<COLLADA><asset><unit meter='0.01'/><up_axis>Z_UP</up_axis></asset>\n\
         <library_geometries><geometry id='g'><mesh><source id='p'><float_array>{}</float_array>\n\
         <technique_common><accessor count='8' stride='3'/></technique_common></source>\n\
         <vertices id='v'><input semantic='POSITION' source='#p'/></vertices>\n\
         <polylist material='m'><input semantic='VERTEX' source='#v' offset='0'/><vcount>4 4 4 4 4 4</vcount><p>{}</p>\n\
         </polylist></mesh></geometry></library_geometries>{more}\n\
         <library_visual_scenes><visual_scene id='s'>{scene}</visual_scene></library_visual_scenes></COLLADA>\n",
        vertices(|x, y, z| format!("{} {} {} ", x * 100.0, z * -100.0, y * 100.0)),
        quads(|a, b, c, d| format!("{a} {b} {c} {d} ")),
    )
}

pub(super) fn plain_collada() -> String {
    collada("<node name='Crate'><instance_geometry url='#g'/></node>", "")
}

/// In centimetres with z up. `objects` and `links` add to the mesh 1 and its node 2.
pub(super) fn fbx(objects: &str, links: &str) -> String {
    let setting = |(name, value): (&str, i32)| format!("P: \"{name}\", \"int\", \"Integer\", \"\",{value}\n");
    let settings = [
        ("UpAxis", 2),
        ("UpAxisSign", 1),
        ("FrontAxis", 1),
        ("FrontAxisSign", -1),
        ("CoordAxis", 0),
        ("CoordAxisSign", 1),
    ];
    format!(
        "; FBX 7.4.0 project file\nFBXHeaderExtension: {{\nFBXVersion: 7400\n}}\n\
         GlobalSettings: {{\nProperties70: {{\n{}P: \"UnitScaleFactor\", \"double\", \"Number\", \"\",1\n}}\n}}\n\
         Objects: {{\nGeometry: 1, \"Geometry::\", \"Mesh\" {{\nVertices: *24 {{\na: {}\n}}\nPolygonVertexIndex: *24 {{\na: {}\n}}\n}}\n\
         Model: 2, \"Model::Crate\", \"Mesh\" {{\n}}\n{objects}}}\nConnections: {{\nC: \"OO\",2,0\nC: \"OO\",1,2\n{links}}}\n",
        settings.map(setting).concat(),
        vertices(|x, y, z| format!("{},{},{},", x * 100.0, z * -100.0, y * 100.0)).trim_end_matches(','),
        quads(|a, b, c, d| format!("{a},{b},{c},{},", !(d as i32))).trim_end_matches(','),
    )
}

/// Object 1, in millimetres with z up. `rest` ends the resources and holds the build.
pub(super) fn three_mf_part(rest: &str) -> String {
    format!(
        "<model><resources><basematerials id='9'><base name='red' displaycolor='#FF0000'/></basematerials>\
         <object id='1' name='Crate' pid='9' pindex='0'><mesh><vertices>{}</vertices><triangles>{}</triangles></mesh></object>{rest}</model>",
        vertices(|x, y, z| format!("<vertex x='{}' y='{}' z='{}'/>", x * 1e3, z * -1e3, y * 1e3)),
        the_box()
            .triangles()
            .iter()
            .map(|[a, b, c]| format!("<triangle v1='{a}' v2='{b}' v3='{c}'/>"))
            .collect::<String>(),
    )
}

pub(super) fn zipped(parts: &[(&str, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(super) fn three_mf() -> Vec<u8> {
    zipped(&[("3D/3dmodel.model", three_mf_part("</resources><build><item objectid='1'/></build>"))])
}

/// Adds a buffer and a view of it, and gives the view's number.
pub(super) fn add_view(document: &mut Value, bytes: &[u8]) -> usize {
    let uri =
        format!("data:application/octet-stream;base64,{}", base64::engine::general_purpose::STANDARD.encode(bytes));
    let buffer = push(&mut document["buffers"], json!({ "uri": uri, "byteLength": bytes.len() }));
    push(&mut document["bufferViews"], json!({ "buffer": buffer, "byteLength": bytes.len() }))
}

/// Adds an accessor of floats, and gives its number.
pub(super) fn add_floats(document: &mut Value, kind: &str, count: usize, values: &[f32]) -> usize {
    let view = add_view(document, &values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>());
    push(&mut document["accessors"], json!({ "bufferView": view, "componentType": 5126, "count": count, "type": kind }))
}

pub(super) fn push(array: &mut Value, item: Value) -> usize {
    let mut items = array.as_array().cloned().unwrap_or_default();
    items.push(item);
    *array = items.into();
    array.as_array().unwrap().len() - 1
}

pub(super) fn coordinates() -> Vec<f32> {
    the_box().positions().iter().flat_map(|p| p.iter()).map(|&c| c as f32).collect()
}

/// Accessor and view 0 are the positions, and 1 the indices.
pub(super) fn gltf() -> Value {
    let primitive = json!({ "attributes": { "POSITION": 0 }, "indices": 1 });
    let mut document = json!({ "asset": { "version": "2.0" }, "scenes": [{ "nodes": [0] }], "nodes": [{ "mesh": 0 }], "meshes": [{ "primitives": [primitive] }] });
    add_floats(&mut document, "VEC3", 8, &coordinates());
    let view = add_view(
        &mut document,
        &the_box().triangles().as_flattened().iter().map(|&index| index as u8).collect::<Vec<_>>(),
    );
    push(
        &mut document["accessors"],
        json!({ "bufferView": view, "componentType": 5121, "count": 36, "type": "SCALAR" }),
    );
    document
}

pub(super) fn text_samples() -> Vec<(&'static str, String)> {
    let json = serde_json::to_string_pretty(&gltf()).unwrap();
    vec![
        ("a.obj", obj()),
        ("a.off", off()),
        ("a.ply", ply()),
        ("a.stl", stl()),
        ("a.dae", plain_collada()),
        ("a.gltf", json),
        ("a.fbx", fbx("", "")),
    ]
}

/// A picture of one pixel.
pub(super) fn image(format: image::ImageFormat, red: u8) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image::RgbImage::from_pixel(1, 1, [red, 0, 0].into()).write_to(&mut file, format).unwrap();
    file.into_inner()
}
