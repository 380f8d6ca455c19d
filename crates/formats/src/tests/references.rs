use super::samples::*;
use crate::{Loaded, read};
use image::ImageFormat;
use std::path::Path;

/// Reads `pack/models/a.obj`, whose material has this map, among these files.
fn with_map(map: impl Fn(&Path) -> String, files: &[(&str, Vec<u8>)]) -> Loaded {
    let folder = tempfile::tempdir().unwrap();
    let material = format!("newmtl oak\nKd 0 0 0\nmap_Kd {}\n", map(folder.path()));
    let own = [
        ("pack/models/a.obj", format!("mtllib My Materials.MTL\nusemtl oak\n{}", obj()).into()),
        ("pack/models/my materials.mtl", material.into()),
    ];
    for (name, bytes) in files.iter().chain(&own) {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink("../../private.png", folder.path().join("pack/models/link.png")).unwrap();
    read(&folder.path().join(own[0].0)).unwrap()
}

#[test]
fn textures_are_found_however_they_are_spelt() {
    let cases = [
        (r"..\Textures\Old Oak.PNG", "pack/textures/old oak.png"),
        (r"C:\Users\artist\Desktop\maps\oak.png", "pack/models/maps/oak.png"),
        ("/home/artist/oak.png", "pack/Textures/wood/oak.png"),
        ("file:///D:/work/old%20oak.png", "pack/models/old oak.png"),
        ("-s 2 2 1 -o 0.5 -bm 1 -clamp on \"old oak.png\" # grain", "pack/models/old oak.png"),
        ("maps%5Cold%20oak.png", "pack/models/maps/old oak.png"),
        ("oak.psd", "pack/models/oak.png"),
        ("che\u{302}ne.png", "pack/models/chêne.png"),
    ];
    for (map, file) in cases {
        let loaded = with_map(|_| map.to_owned(), &[(file, image(ImageFormat::Png, 1))]);
        assert_eq!((loaded.model.images.len(), loaded.warnings), (1, vec![]), "{map}");
        assert_eq!(loaded.model.materials[0].base_color, [1.0; 4]);
    }
}

#[test]
fn the_texture_as_written_wins_over_others_of_its_name() {
    let files =
        [("pack/models/oak.tga", image(ImageFormat::Tga, 1)), ("pack/textures/oak.tga", image(ImageFormat::Tga, 2))];
    let loaded = with_map(|_| "../textures/oak.tga".to_owned(), &files);
    assert_eq!(crate::decode_image(&loaded.model.images[0]).unwrap()[(0, 0)].0, [2, 0, 0, 255]);
}

#[test]
fn nothing_but_an_image_within_the_folder_is_pulled_in() {
    let png = || image(ImageFormat::Png, 1);
    let files =
        [("private.png", png()), ("pack/models/notes.txt", png()), ("pack/models/fake.png", b"a password".to_vec())];
    let absolute = |root: &Path| root.join("private.png").display().to_string();
    let relative = ["../../private.png", "link.png", "notes.txt", "fake.png", "absent.png"]
        .map(|map| with_map(|_| map.to_owned(), &files));
    for loaded in relative.into_iter().chain([with_map(absolute, &files)]) {
        assert_eq!(
            (loaded.model.images.len(), loaded.warnings.len(), loaded.model.triangle_count()),
            (0, 1, 12),
            "{:?}",
            loaded.warnings
        );
    }
}

#[test]
fn a_buffer_must_be_a_buffer() {
    let (folder, mut document) = (tempfile::tempdir().unwrap(), gltf());
    let positions: Vec<u8> = coordinates().into_iter().flat_map(f32::to_le_bytes).collect();
    for (name, is_read) in [("a b.bin", true), ("id_rsa", false)] {
        document["buffers"][0]["uri"] = name.replace(' ', "%20").into();
        std::fs::write(folder.path().join(name), &positions).unwrap();
        std::fs::write(folder.path().join("a.gltf"), document.to_string()).unwrap();
        assert_eq!(read(&folder.path().join("a.gltf")).is_ok(), is_read);
    }
}
