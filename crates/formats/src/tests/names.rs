//! Awkward names in the files that we write.

use super::samples::image;
use crate::{Instance, files_written, instanced_collada, portable_file_name, read, write};
use image::ImageFormat;
use shapewright_mesh::{Image, Material, Model, Node, Texture, Transform, shapes};
use std::collections::BTreeSet;
use std::path::Path;

/// A box with two textured materials, in which everything has this name.
fn textured_box(name: &str) -> Model {
    let mut model = Model::from(shapes::cuboid([1.0; 3]));
    model.nodes.push(Node::new(name, None, Transform::identity()));
    model.surfaces[0].node = Some(0);
    model.surfaces[0].material = Some(0);
    for index in 0..2 {
        let mut material = Material::new(name);
        material.base_color_texture = Some(Texture::new(index));
        model.materials.push(material);
        model.images.push(Image { name: name.to_owned(), bytes: image(ImageFormat::Png, 1).into() });
    }
    model
}

#[test]
fn the_files_beside_a_model_have_portable_and_distinct_names() {
    let model = textured_box("oak");
    for stem in ["CON", "nul.x", "what?", "a<b>", &"x".repeat(251)] {
        let obj = files_written(&model, Path::new(&format!("{stem}.obj")));
        let mut names = Vec::from_iter(obj[..3].iter().map(|path| path.to_string_lossy().into_owned()));
        let collada = instanced_collada(&model, &[], Some(stem)).unwrap();
        names.extend(collada.into_iter().skip(1).map(|(name, _)| name));
        assert!(names.iter().all(|name| portable_file_name(name) == *name), "{names:?}");
        assert_eq!(BTreeSet::from_iter(names.iter().map(|name| name.to_lowercase())).len(), 5);
    }
}

#[test]
fn a_model_with_the_longest_name_is_written_with_its_texture() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("{}.obj", "x".repeat(251)));
    write(&textured_box("oak"), &path).unwrap();
    assert_eq!(read(&path).unwrap().model.images.len(), 1);
    assert_eq!(folder.path().read_dir().unwrap().count(), 4);
}

#[test]
fn collada_has_no_character_that_xml_forbids() {
    let name = String::from_iter(('\0'..=' ').chain(['<', '&', '"', '\u{FFFE}', '\u{FFFF}']));
    let extras = serde_json::json!({ "name": name });
    let instance = Instance {
        name: name.clone(),
        prototype: 0,
        scale: [1.0; 3],
        angle: 0.0,
        position: [0.0; 3],
        extras: extras.clone(),
    };
    let files = instanced_collada(&textured_box(&name), &[instance], Some(&name)).unwrap();
    let document = std::str::from_utf8(&files[0].1).unwrap();
    let is_allowed = |c: char| matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..);
    assert!(document.chars().all(is_allowed));
    let written = document.split_once("<extras>").unwrap().1.split_once("</extras>").unwrap().0;
    let json = quick_xml::escape::unescape(written).unwrap();
    assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap(), extras);
}
