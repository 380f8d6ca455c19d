//! Uploads last as long as their assets, and no longer.

use crate::client::{Served, eventually};
use crate::studio::Studio;
use std::io::Write;

/// The names of the uploaded files, sorted.
fn uploaded(studio: &Studio) -> Vec<String> {
    let files = walkdir::WalkDir::new(studio.path("library/uploads")).into_iter().flatten();
    let files = files.filter(|entry| entry.file_type().is_file());
    let mut names = Vec::from_iter(files.map(|file| file.file_name().to_string_lossy().into_owned()));
    names.sort();
    names
}

fn triangle(height: u32, materials: &str) -> Vec<u8> {
    format!("mtllib {materials}\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 {height} 0\nf 1 2 3\n").into()
}

#[test]
fn an_asset_takes_its_uploaded_files_along_but_not_those_that_others_use() {
    for route in ["/api/assets", "/api/assets?folder=props"] {
        let studio = Studio::new();
        let server = Served::new(&studio, &[]);
        let files = [
            ("a.obj", triangle(1, "shared.mtl")),
            ("b.obj", triangle(2, "shared.mtl")),
            ("c.obj", triangle(3, "own.mtl")),
            ("shared.mtl", "newmtl m\nKd 1 0 0".into()),
            ("own.mtl", "newmtl m\nKd 0 1 0".into()),
        ];
        assert_eq!(server.finished(server.upload(route, &files))["result"]["added"], 3);
        studio.ok(&["remove", "a", "c"]);
        assert_eq!(uploaded(&studio), ["b.obj", "shared.mtl"], "{route}");
        server.send("DELETE /api/assets/b", &[], "").json();
        assert_eq!(uploaded(&studio), [""; 0], "{route}");
    }
}

#[test]
fn a_repeated_upload_leaves_no_file_and_no_path() {
    let studio = Studio::new();
    (1..=2).for_each(|height| studio.write_box(&format!("{height}.ply"), height));
    let server = Served::new(&studio, &[]);
    let file = |name: &'static str| (name, studio.read(name));
    for files in [&[file("1.ply")][..], &[file("1.ply")], &[file("1.ply"), file("2.ply")], &[("bad.obj", "f 1".into())]]
    {
        assert_eq!(server.finished(server.upload("/api/assets", files))["state"], "done");
    }
    assert_eq!(uploaded(&studio), ["1.ply", "2.ply"]);
    assert_eq!(studio.rows("SELECT ?path { ?a sw:copy ?path }"), [""; 0]);
    studio.ok(&["compact"]);
    studio.rename("library", "moved");
    studio.ok(&["--library", "moved", "compact"]);
    assert_eq!(studio.json(&["--library", "moved", "check"])["missing_sources"], serde_json::json!([]));
}

#[test]
fn the_files_of_a_killed_request_go_when_the_server_next_starts_and_not_before() {
    let studio = Studio::new();
    let server = Served::new(&studio, &[]);
    let mut client = std::net::TcpStream::connect(&server.address).unwrap();
    let head = "POST /api/assets HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999\r\nContent-Type: multipart/form-data; boundary=b";
    write!(
        client,
        "{head}\r\n\r\n--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"half.obj\"\r\n\r\nv 0 0 0\n"
    )
    .unwrap();
    eventually("the upload begins", || !uploaded(&studio).is_empty());
    studio.ok(&["compact"]);
    drop(server);
    assert_eq!(uploaded(&studio), ["half.obj"]);
    let _server = Served::new(&studio, &[]);
    eventually("the upload is deleted", || uploaded(&studio).is_empty());
}
