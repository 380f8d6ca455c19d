use super::samples::*;

#[test]
fn every_text_format_in_every_encoding_and_line_end() {
    for (name, text) in text_samples() {
        let wide =
            |order: fn(u16) -> [u8; 2]| format!("\u{FEFF}{text}").encode_utf16().flat_map(order).collect::<Vec<u8>>();
        for text in [
            text.clone(),
            text.replace('\n', "\r\n"),
            format!("\u{FEFF}{text}"),
            text.trim_end().to_owned(),
            format!("{text}\n\n\x1A"),
        ] {
            assert_is_the_box(name, &text);
        }
        assert_is_the_box(&name.to_uppercase(), text.replace('\n', "\r"));
        assert_is_the_box(name, wide(u16::to_le_bytes));
        assert_is_the_box(name, wide(u16::to_be_bytes));
    }
}

#[test]
fn plain_formats_in_capitals_with_tabs_and_decimal_commas() {
    for (name, text) in &text_samples()[..4] {
        for text in [
            text.to_uppercase(),
            text.to_lowercase(),
            text.replace(' ', " \t"),
            text.replace(".5", ",5"),
            text.replace(".5", ".5E+000"),
        ] {
            assert_is_the_box(name, text);
        }
    }
}

#[test]
fn obj_faces() {
    let points = vertices(|x, y, z| format!("v {x} {y} {z} # a corner\n"));
    let back = |index: u32| i64::from(index) - 8;
    assert_is_the_box(
        "negative.obj",
        points.clone() + &quads(|a, b, c, d| format!("f {} {} \\\n {} {}\n", back(a), back(b), back(c), back(d))),
    );
    assert_is_the_box(
        "forward.obj",
        quads(|a, b, c, d| format!("f {}/1/1 {}//9 {}/ {}/0\n", a + 1, b + 1, c + 1, d + 1)) + &points,
    );
    let notched = "v 0 0 0\nv 3 0 0\nv 3 2 0\nv 2 2 0\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nf 1 2 3 4 5 6 7 8";
    assert_eq!(load("concave.obj", notched).unwrap().model.mesh().area(), 5.0);
}

#[test]
fn obj_keeps_names_colours_and_the_order_of_vertices() {
    let model = assert_is_the_box(
        "a.obj",
        [b"o Gro\xDFe Kiste\nusemtl oak #2\n", obj().replace(".5\n", ".5 255 0 0\n").as_bytes()].concat(),
    );
    assert_eq!((&*model.nodes[0].name, &*model.materials[0].name), ("Große Kiste", "oak #2"));
    assert_eq!(model.surfaces[0].colors(), [[1.0, 0.0, 0.0, 1.0]; 8]);
    assert_eq!(model.mesh().positions(), the_box().positions());
}

#[test]
fn off_headers_and_colours() {
    for header in ["OFF8 6 0", "OFF 8 6", "# made by hand\n\nOFF\n# counts\n8 6 12\n", "8 6 0", "nOFF\n3\n8 6 0"] {
        assert_is_the_box("a.off", off().replace("OFF\n8 6 0", header));
    }
    let colored = format!(
        "OFF\n8 6 0\n{}{}",
        vertices(|x, y, z| format!("{x} {y} {z}\n")),
        quads(|a, b, c, d| format!("4 {a} {b} {c} {d} 0 255 0\n"))
    );
    assert!(
        assert_is_the_box("a.off", colored).surfaces[0].colors().iter().all(|color| *color == [0.0, 1.0, 0.0, 1.0])
    );
    let words = [8, 6, 0]
        .into_iter()
        .chain(coordinates().into_iter().map(f32::to_bits))
        .chain(QUADS.iter().flat_map(|&[a, b, c, d]| [4, a, b, c, d, 0]));
    assert_is_the_box("a.off", [b"OFF BINARY\n".to_vec(), words.flat_map(u32::to_be_bytes).collect()].concat());
}

#[test]
fn binary_ply_headers() {
    let header = ply_header("binary_little_endian");
    let mut starts_with_newline = ply_body(u32::to_le_bytes);
    starts_with_newline[0] = b'\n';
    for header in [
        header.clone(),
        header.replace('\n', "\r\n"),
        header.replace('\n', "\r"),
        header.replace("indices", "index").replace("float", "float32"),
    ] {
        assert_is_the_box("a.ply", [header.as_bytes(), &starts_with_newline].concat());
    }
    assert_is_the_box("a.ply", [ply_header("binary_big_endian").into_bytes(), ply_body(u32::to_be_bytes)].concat());
    assert_is_the_box("misnamed.stl", binary_ply());
}

#[test]
fn ply_strips_and_uvs_by_corner() {
    let start = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\n";
    let square = "end_header\n0 0\n1 0\n0 1\n1 1\n";
    let strips = load(
        "a.ply",
        format!("{start}element tristrips 1\nproperty list int int vertex_indices\n{square}5 0 1 2 3 -1"),
    )
    .unwrap();
    assert_eq!(strips.model.mesh().triangles(), [[0, 1, 2], [1, 3, 2]]);
    let faces = "element face 1\nproperty list uchar int vertex_indices\nproperty list uchar float texcoord\n";
    let mapped = load("a.ply", format!("{start}{faces}{square}3 0 1 2 6 0 0 0.5 0 0 0.25")).unwrap();
    assert_eq!(mapped.model.surfaces[0].uv_sets(), [[[0.0, 1.0], [0.5, 1.0], [0.0, 0.75]]]);
}

#[test]
fn stl_kinds() {
    assert_is_the_box("a.stl", binary_stl("solid part", 12, 0));
    assert_is_the_box("a.stl", binary_stl("", 0, 0));
    assert_is_the_box("a.stl", [binary_stl("solid", 12, 0), b"\r\n".to_vec()].concat());
    assert_is_the_box("a.stl", stl().replace('\n', " "));
    assert_is_the_box("a.stl", stl().replace("endsolid crate\n", ""));
    assert_eq!(
        assert_is_the_box("a.stl", stl().replacen("endfacet\n", "endfacet\nendsolid\nsolid lid\n", 1)).nodes[1].name,
        "lid"
    );
    assert_eq!(assert_is_the_box("a.stl", binary_stl("COLOR=", 12, 31)).surfaces[0].colors()[0], [1.0, 0.0, 0.0, 1.0]);
    assert_eq!(
        assert_is_the_box("a.stl", binary_stl("", 12, 0x8000 | 31)).surfaces[0].colors()[0],
        [0.0, 0.0, 1.0, 1.0]
    );
}

#[test]
fn triangles_at_nan_are_left_out_with_a_warning() {
    let loaded = load("a.obj", obj() + "v 1.#QNAN 0 0\nf 1 2 9\n").unwrap();
    assert_eq!((loaded.model.triangle_count(), loaded.warnings.len()), (12, 1));
}

#[test]
fn records_need_not_keep_to_their_lines() {
    let one_line = |text: &str| text.replace('\n', " ");
    assert_is_the_box("a.off", one_line(&off()));
    assert_is_the_box("a.off", off().replace("8 6 0", "8\n6\n12"));
    assert_is_the_box("a.ply", ply_header("ascii") + &one_line(&ply()[ply_header("ascii").len()..]));
    assert_is_the_box(
        "a.ply",
        [(ply_header("binary_little_endian") + "\n").into_bytes(), ply_body(u32::to_le_bytes)].concat(),
    );
}

#[test]
fn more_data_than_the_header_counts_gets_a_warning() {
    for (name, text) in [("a.off", off().replace("8 6 0", "8 5 0")), ("a.ply", ply().replace("face 6", "face 5"))] {
        assert_eq!(load(name, text).unwrap().warnings.len(), 1);
    }
}

#[test]
fn a_repeated_last_corner_is_no_triangle() {
    let points = vertices(|x, y, z| format!("v {x} {y} {z}\n"));
    assert_is_the_box(
        "a.obj",
        points.clone() + &quads(|a, b, c, d| format!("f {0} {1} {2} {3} {0}\n", a + 1, b + 1, c + 1, d + 1)),
    );
    assert_eq!(load("a.obj", points + "f 1 2 3 3\n").unwrap().model.triangle_count(), 1);
}

#[test]
fn collada_numbers_and_counts() {
    let plain = plain_collada();
    assert_is_the_box("a.dae", plain.replace("<p>0 4", "<p><!-- front --><![CDATA[0]]>&#10;4"));
    let (indices, padded) =
        (quads(|a, b, c, d| format!("{a} {b} {c} {d} ")), quads(|a, b, c, d| format!("{a} 0 {b} 0 {c} 0 {d} 0 ")));
    assert_is_the_box("a.dae", plain.replace(&indices, &padded));
    let (short, long) = (
        vertices(|x, y, z| format!("{} {} {} ", x * 100.0, z * -100.0, y * 100.0)),
        vertices(|x, y, z| format!("7 {} {} {} ", x * 100.0, z * -100.0, y * 100.0)),
    );
    let parameters = "stride='4'><param/><param name='X'/><param name='Y'/><param name='Z'/></accessor>";
    assert_is_the_box("a.dae", plain.replace(&short, &long).replace("stride='3'/>", parameters));
    assert!(
        load("a.dae", plain.replace("4 4 4 4 4 4", "4 4 4 4 4"))
            .unwrap_err()
            .to_string()
            .contains("declares 20 corners")
    );
    let skewed = load("a.dae", plain.replace("<instance_g", "<skew>45 0 0 1 1 0 0</skew><instance_g")).unwrap().model;
    assert!((skewed.bounds().size().x - 3.0).abs() < 1e-9);
}

#[test]
fn gltf_with_nulls_nans_and_fractional_counts() {
    let text = gltf()
        .to_string()
        .replace("\"count\":8", "\"count\":8.0,\"max\":[NaN]")
        .replace("\"mesh\":0", "\"mesh\":0,\"skin\":-1,\"children\":null");
    assert_is_the_box("a.gltf", text);
}

#[test]
fn dds_textures_are_decoded() {
    let header = [124, 0x1007, 4, 4, 8, 0, 0].into_iter().chain([0; 11]).chain([
        32,
        4,
        u32::from_le_bytes(*b"DXT1"),
        0,
        0,
        0,
        0,
        0,
        0x1000,
        0,
        0,
        0,
        0,
    ]);
    let bytes: Vec<u8> = b"DDS ".iter().copied().chain(header.chain([0xF800, 0]).flat_map(u32::to_le_bytes)).collect();
    let image = shapewright_mesh::Image { name: String::new(), bytes: bytes.into() };
    assert_eq!(crate::decode_image(&image).unwrap()[(1, 1)].0, [255, 0, 0, 255]);
}
