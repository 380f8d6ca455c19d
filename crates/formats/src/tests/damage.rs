use super::samples::*;
use crate::ReadError;
use serde_json::json;

#[track_caller]
fn assert_refused(name: &str, bytes: impl AsRef<[u8]>, words: &str) {
    let error = load(name, bytes).unwrap_err();
    assert!(
        matches!(error, ReadError::Invalid { .. })
            && error.to_string().starts_with(name)
            && error.to_string().contains(words),
        "{error}"
    );
}

fn all_samples() -> Vec<(&'static str, Vec<u8>)> {
    let folder = tempfile::tempdir().unwrap();
    crate::write(&the_box().into(), &folder.path().join("a.glb")).unwrap();
    let binary = [
        ("a.ply", binary_ply()),
        ("a.stl", binary_stl("", 12, 0)),
        ("a.3mf", three_mf()),
        ("a.glb", std::fs::read(folder.path().join("a.glb")).unwrap()),
    ];
    text_samples().into_iter().map(|(name, text)| (name, text.into_bytes())).chain(binary).collect()
}

#[test]
fn wild_indices_are_named_with_their_place() {
    assert_refused("a.obj", obj() + "f 1 2 99\n", "line 15: a face uses vertex 99, but there are only 8");
    assert_refused("a.obj", obj() + "f 1 2 0\n", "line 15: a face uses vertex 0");
    assert_refused("a.off", off().replace("4 4 5 7 6", "4 4 5 7 99"), "line 16: a face uses vertex 99");
    assert_refused("a.ply", ply().replace("4 4 5 7 6", "4 4 5 7 -2"), "line 23: face 5 uses vertex -2");
    assert_refused("a.dae", plain_collada().replace("4 5 7 6", "4 5 7 99"), "line 6, <p>: a face uses vertex 99");
    assert_refused(
        "a.fbx",
        fbx("", "").replace("4,5,7,", "4,5,99,"),
        "geometry: a face uses a vertex that does not exist",
    );
    assert_refused(
        "a.3mf",
        zipped(&[("3D/3dmodel.model", three_mf_part("</resources>").replace("v1='4'", "v1='99'"))]),
        "uses vertex 99",
    );
    assert_refused(
        "a.gltf",
        gltf().to_string().replace("\"count\":8", "\"count\":7"),
        "mesh 0, primitive 0: triangle 2 uses vertex 7",
    );
}

#[test]
fn counts_larger_than_the_file_are_refused() {
    assert_refused("a.off", off().replace("8 6", "4000000000 6"), "line 2: 4000000000 vertices and 6 faces cannot fit");
    assert_refused(
        "a.ply",
        ply().replace("face 6", "face 99999999999"),
        "line 7: 99999999999 of element \"face\" cannot fit",
    );
    assert_refused(
        "a.stl",
        binary_stl("", u32::MAX, 0),
        "byte 80: the header promises 4294967295 triangles, but the file holds 12",
    );
    let mut document = gltf();
    document["accessors"][0]["count"] = json!(1u64 << 60);
    assert_refused("a.gltf", document.to_string(), "accessor 0: it has a count of");
    document["accessors"][0]["bufferView"] = json!(null);
    assert_refused("a.gltf", document.to_string(), "but no data");
}

#[test]
fn cycles_and_bombs_stop_at_a_limit() {
    let mut document = gltf();
    document["nodes"][0]["children"] = json!([0]);
    assert_refused("a.gltf", document.to_string(), "contain themselves");
    document["nodes"] = (1..40).map(|next| json!({ "children": [next, next] })).chain([json!({ "mesh": 0 })]).collect();
    assert_refused("a.gltf", document.to_string(), "more than the limit of 1000000 nodes");
    assert_refused("a.dae", collada("<node id='n'><instance_node url='#n'/></node>", ""), "contain themselves");
    assert_refused("a.dae", collada(&"<node>".repeat(100_000), ""), "nest deeper than the limit of 1000");
}

#[test]
fn too_many_faces_are_refused_by_the_header_alone() {
    let (count, words) = (crate::limits::MAX_TRIANGLES + 1, "more than the limit of 50000000 triangles");
    let ply = format!(
        "ply\nformat binary_little_endian 1.0\nelement face {count}\nproperty list uchar int vertex_indices\nend_header\n"
    );
    for (name, header) in [("a.ply", ply), ("a.off", format!("OFF\n3 {count} 0\n"))] {
        let mut bytes = vec![b'?'; 2 * count + 1_000];
        bytes[..header.len()].copy_from_slice(header.as_bytes());
        assert_refused(name, bytes, words);
    }
    let mut stl = tempfile::Builder::new().suffix(".stl").tempfile().unwrap();
    std::io::Write::write_all(&mut stl, &[&[0; 80][..], &(count as u32).to_le_bytes()].concat()).unwrap();
    stl.as_file().set_len(84 + 50 * count as u64).unwrap();
    assert!(crate::read_file(stl.path()).unwrap_err().to_string().contains(words));
}

#[test]
fn truncated_files_are_refused() {
    // An OBJ has no count and no end, so it can be cut between lines unseen.
    for (name, bytes) in all_samples().into_iter().filter(|(name, _)| *name != "a.obj") {
        assert_refused(name, &bytes[..bytes.len() * 3 / 4], "cut short");
    }
    assert_refused("a.obj", obj() + "f 1 2", "line 15: expected a vertex index, but the file ends");
    assert_refused("a.fbx", fbx("", "").replace("C: \"OO\",1,2\n}", ""), "cut short");
    assert_refused("a.glb", "", "empty");
    assert_refused("a.fbx", "version https://git-lfs.github.com/spec/v1\n", "git lfs pull");
}

#[test]
fn files_without_triangles_say_what_they_have() {
    let mut lines = gltf();
    lines["meshes"][0]["primitives"][0]["mode"] = json!(1);
    let cases = [
        ("a.obj", "v 0 0 0\n".to_owned(), "points"),
        ("a.obj", "v 0 0 0\nv 1 0 0\nl 1 2\n".to_owned(), "lines"),
        ("a.ply", ply().replace("face 6", "face 0"), "points"),
        ("a.gltf", lines.to_string(), "lines"),
        ("a.dae", collada("<node><instance_camera url='#c'/></node>", ""), "cameras"),
    ];
    for (name, text, what) in cases {
        let error = load(name, text).unwrap_err();
        assert!(
            matches!(&error, ReadError::NoSurface { reason, .. } if *reason == format!("it has only {what}, and no triangles")),
            "{error}"
        );
    }
}

#[test]
fn random_damage_gives_a_model_or_an_error_that_names_the_file() {
    let mut random = fastrand::Rng::with_seed(7);
    for (name, sound) in all_samples() {
        for _ in 0..1500 {
            let mut bytes = sound.clone();
            for _ in 0..random.usize(1..4) {
                let at = random.usize(..bytes.len());
                let pieces: [&[u8]; 7] =
                    [b"", b"-1", b"99999999999999999999", b"\n", b"\xFF\xFF\xFF\x7F", b"0", b"1e400"];
                match random.bool() {
                    true => bytes[at] = random.u8(..),
                    false => drop(bytes.splice(
                        at..(at + random.usize(..4)).min(bytes.len()),
                        random.choice(pieces).unwrap().iter().copied(),
                    )),
                }
            }
            match load(name, &bytes) {
                Ok(loaded) => assert!(loaded.model.mesh().area().is_finite()),
                Err(error) => assert!(error.to_string().starts_with(name)),
            }
        }
    }
}
