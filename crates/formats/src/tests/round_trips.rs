use super::samples::*;
use crate::{Format, read, write};
use shapewright_mesh::{Image, Influences, Material, Model, Node, Surface, Texture, Transform, Vector, shapes};

fn round_trip(model: &Model, extension: &str) -> Model {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a model").with_extension(extension);
    write(model, &path).unwrap();
    let loaded = read(&path).unwrap();
    assert_eq!(loaded.warnings, [""; 0]);
    loaded.model
}

/// A textured, skinned box and a coloured ring.
fn dressed() -> Model {
    let uvs = the_box().positions().iter().map(|p| [p.x as f32 + 0.5, p.y as f32 / 4.0 + 0.25]).collect();
    let skinned = Surface::new(the_box()).with_uv_set(uvs).unwrap().with_influences(vec![
        Influences::strongest([
            (2, 3.0),
            (1, 1.0)
        ]);
        8
    ]);
    let ring = Surface::new(shapes::torus(3.0, 0.5, 6, 4)).with_colors(vec![[0.0, 1.0, 0.0, 1.0]; 24]);
    let mut model = Model::default();
    model.surfaces = vec![skinned.unwrap(), ring.unwrap()];
    (model.surfaces[0].node, model.surfaces[0].material) = (Some(0), Some(0));
    let joint = |name: &str, parent: usize, y: f64| {
        let mut node = Node::new(
            name,
            Some(parent),
            Transform::from_euler_angles(0.3, y, 0.0).append_translation(&(Vector::y() * y)),
        );
        node.is_joint = true;
        node
    };
    model.nodes = vec![Node::new("Crate", None, Transform::identity()), joint("Hips", 0, 1.0), joint("Spine", 1, 2.0)];
    model.materials = vec![Material::new("oak")];
    model.materials[0].base_color_texture = Some(Texture::new(0));
    model.images = vec![Image { name: "oak.tga".to_owned(), bytes: image(image::ImageFormat::Tga, 200).into() }];
    model
}

#[test]
fn triangles_keep_their_order_and_place_even_far_from_the_origin() {
    for format in Format::WRITABLE {
        // STL has only 32-bit floats.
        for distance in [0.0, 6e6].into_iter().filter(|&distance| distance == 0.0 || *format != Format::Stl) {
            let mut model = dressed();
            let shift = Transform::new_translation(&Vector::repeat(distance));
            model.surfaces = model.surfaces.into_iter().map(|surface| surface.transformed(&shift).unwrap()).collect();
            model.nodes.iter_mut().for_each(|node| node.transform = shift * node.transform);
            let (before, after) =
                (model.mesh().into_owned(), round_trip(&model, format.extension()).mesh().into_owned());
            let moved =
                |face| (0..3).map(|i| (before.corners(face)[i] - after.corners(face)[i]).norm()).fold(0.0, f64::max);
            assert!(
                before.triangles().len() == after.triangles().len() && before.faces().all(|face| moved(face) < 1e-5),
                "{format:?} {distance}"
            );
        }
    }
}

#[test]
fn colours_uvs_textures_and_names_survive_where_the_format_has_them() {
    let model = dressed();
    for extension in ["glb", "obj", "ply", "off"] {
        let again = round_trip(&model, extension);
        assert_eq!(again.surfaces.last().unwrap().colors().last(), Some(&[0.0, 1.0, 0.0, 1.0]), "{extension}");
        if ["glb", "obj"].contains(&extension) {
            let surface = &again.surfaces[0];
            let first_uvs =
                |surface: &Surface| surface.mesh().triangles()[0].map(|vertex| surface.uv_sets()[0][vertex as usize]);
            assert_eq!(first_uvs(surface), first_uvs(&model.surfaces[0]));
            assert_eq!(
                (&*again.nodes[surface.node.unwrap()].name, &*again.material_of(surface).unwrap().name),
                ("Crate", "oak")
            );
            assert_eq!(crate::decode_image(&again.images[0]).unwrap()[(0, 0)].0, [200, 0, 0, 255]);
        }
    }
}

#[test]
fn glb_keeps_the_skin() {
    let again = round_trip(&dressed(), "glb");
    let Influences { joints, weights } = again.surfaces[0].influences()[0];
    let spine = &again.nodes[joints[0] as usize];
    assert_eq!(
        (&*spine.name, &*again.nodes[spine.parent.unwrap()].name, weights),
        ("Spine", "Hips", [0.75, 0.25, 0.0, 0.0])
    );
    assert!((spine.transform - dressed().nodes[2].transform).norm() < 1e-6);
}

#[test]
fn a_large_stl_reads_the_same_from_disk_as_from_memory() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ring.stl");
    crate::write(&shapewright_mesh::shapes::torus(1.0, 0.3, 200, 100).into(), &path).unwrap();
    let plain = std::fs::read(&path).unwrap();
    // A colour, and a corner that is no number, in the last triangle.
    for (back, patch) in [(0, &[][..]), (2, &[31, 128]), (6, &f32::NAN.to_le_bytes())] {
        let mut bytes = plain.clone();
        bytes[plain.len() - back..][..patch.len()].copy_from_slice(patch);
        std::fs::write(&path, &bytes).unwrap();
        let no_files = &mut |_: &crate::Reference| Err(String::new());
        let (from_disk, from_memory) =
            (crate::read(&path).unwrap(), crate::read_bytes(&path, &bytes, no_files).unwrap());
        assert!(from_disk.model == from_memory.model && from_disk.warnings == from_memory.warnings, "{patch:?}");
    }
}
