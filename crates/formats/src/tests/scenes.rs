//! The scene graphs, materials and skins of COLLADA, FBX and 3MF.

use super::samples::*;
use shapewright_mesh::Point;

#[test]
fn collada_instances_transforms_and_materials() {
    let libraries = "<library_nodes><node id='n' name='Tom &amp; Jerry & Co'><instance_geometry url='#g'>\
        <bind_material><technique_common><instance_material symbol='m' target='#oak'/></technique_common></bind_material>\
        </instance_geometry></node></library_nodes>\
        <library_materials><material id='oak'><instance_effect url='#e'/></material></library_materials>\
        <library_effects><effect id='e'><profile_COMMON><phong><diffuse><color>1 0 0 1</color></diffuse></phong></profile_COMMON></effect></library_effects>";
    let scene = "<node><translate>0 0 500</translate><rotate>0 0 1 90</rotate><scale>-1 1 1</scale><instance_node url='#n'/></node>";
    let model = assert_is_the_box("a.dae", collada(scene, libraries));
    assert!((model.bounds().max - Point::new(1.5, 6.0, 0.5)).norm() < 1e-9);
    assert_eq!((&*model.materials[0].name, model.materials[0].base_color), ("oak", [1.0, 0.0, 0.0, 1.0]));
    assert!(model.nodes[1].name.starts_with("Tom &"));
}

#[test]
fn collada_skins_and_clips() {
    let source = |id: &str, array: &str, stride: usize, values: &str| {
        format!(
            "<source id='{id}'><{array}>{values}</{array}><technique_common><accessor stride='{stride}'/></technique_common></source>"
        )
    };
    let libraries = format!(
        "<library_controllers><controller id='c'><skin source='#g'>{}{}{}\
         <joints><input semantic='JOINT' source='#j'/><input semantic='INV_BIND_MATRIX' source='#b'/></joints>\
         <vertex_weights><input semantic='JOINT' source='#j' offset='0'/><input semantic='WEIGHT' source='#w' offset='1'/>\
         <vcount>{}</vcount><v>{}</v></vertex_weights></skin></controller></library_controllers>\
         <library_animation_clips><animation_clip name='Walk' start='1' end='3'/></library_animation_clips>",
        source("j", "Name_array", 1, "hips"),
        source("b", "float_array", 16, "1 0 0 0 0 1 0 0 0 0 1 -100 0 0 0 1"),
        source("w", "float_array", 1, "1"),
        "1 ".repeat(8),
        "0 0 ".repeat(8),
    );
    let scene = "<node><instance_controller url='#c'/></node><node sid='hips' name='Hips'><translate>0 0 400</translate></node>";
    let model = assert_is_the_box("a.dae", collada(scene, &libraries));
    assert!((model.bounds().center().y - 3.0).abs() < 1e-9);
    assert_eq!(model.nodes[model.surfaces[0].influences()[0].joints[0] as usize].name, "Hips");
    assert_eq!((&*model.animations[0].name, model.animations[0].seconds), ("Walk", 2.0));
}

#[test]
fn an_fbx_saved_mid_animation_is_read_in_its_bind_pose() {
    let identity = "*16 {\na: 1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1\n}";
    let objects = format!(
        "Model: 3, \"Model::Hips\", \"LimbNode\" {{\nProperties70: {{\nP: \"Lcl Rotation\", \"Lcl Rotation\", \"\", \"A\",40,0,0\n}}\n}}\n\
         Deformer: 4, \"Deformer::\", \"Skin\" {{\n}}\nDeformer: 5, \"SubDeformer::\", \"Cluster\" {{\n\
         Indexes: *8 {{\na: 0,1,2,3,4,5,6,7\n}}\nWeights: *8 {{\na: 1,1,1,1,1,1,1,1\n}}\nTransform: {identity}\nTransformLink: {identity}\n}}\n\
         Material: 6, \"Material::oak\", \"\" {{\nProperties70: {{\nP: \"DiffuseColor\", \"Color\", \"\", \"A\",1,0,0\n}}\n}}\n"
    );
    let links = ["3,0", "4,1", "5,4", "3,5", "6,2"].map(|link| format!("C: \"OO\",{link}\n")).concat();
    let model = assert_is_the_box("a.fbx", fbx(&objects, &links));
    assert_eq!(model.nodes[model.surfaces[0].influences()[0].joints[0] as usize].name, "Hips");
    assert_eq!((&*model.materials[0].name, model.materials[0].base_color), ("oak", [1.0, 0.0, 0.0, 1.0]));
}

#[test]
fn three_mf_units_materials_and_components_in_other_parts() {
    assert_eq!(assert_is_the_box("a.3mf", three_mf()).materials[0].base_color, [1.0, 0.0, 0.0, 1.0]);
    let root = "<model><resources><object id='5'><components><component p:path='/3D/Objects/A.model' objectid='1' \
        transform='-1 0 0 0 1 0 0 0 1 0 0 7000'/></components></object></resources><build><item objectid='5'/></build></model>";
    let relationships = "<Relationships><Relationship Target='/3D/main.model' Type='x/3dmodel'/></Relationships>";
    let parts = [
        ("_rels/.rels", relationships.to_owned()),
        ("3D/main.model", root.to_owned()),
        ("3D/objects/a.model", three_mf_part("</resources>")),
    ];
    assert!((assert_is_the_box("a.3mf", zipped(&parts)).bounds().center().y - 7.0).abs() < 1e-9);
}
