//! The REST routes.

use crate::client::Served;
use crate::studio::Studio;
use serde_json::{Value, json};

fn names(hits: &Value) -> Vec<&str> {
    hits.as_array().unwrap().iter().map(|hit| hit["name"].as_str().unwrap()).collect()
}

#[test]
fn routes_give_what_the_commands_give_and_in_pages() {
    let studio = Studio::with_boxes(&["crate.ply", "barrel.ply", "chair.ply"]);
    let server = Served::new(&studio, &[]);
    for (path, command) in [
        ("/api/assets/crate", "show|crate"),
        ("/api/assets/crate/similar", "similar|crate"),
        ("/api/assets?q=chairs&facets=true&utm=1", "search|chairs|--facets"),
        ("/api/ontologies", "ontology|list"),
        ("/api/definitions?word=couch", "ontology|show|couch"),
    ] {
        assert_eq!(server.get(path).json(), studio.json(&Vec::from_iter(command.split('|'))), "{path}");
    }
    let page = server.get("/api/assets?offset=1&limit=1").json();
    assert_eq!((&page["total"], names(&page["hits"])), (&json!(3), vec!["chair"]));
    assert_eq!(server.get("/api/suggestions?offset=2&limit=1").json()["items"][0], studio.json(&["suggestions"])[2]);
    server.get("/api/assets?limit=1001").is(400, "at most 1000");
    server.get("/api/assets?limit=many").is(400, "limit: invalid digit");
    server.get("/api/assets/crat").is(404, "did you mean crate?");
    server.get("/api/asets").is(404, "openapi.json");
    server.send("PUT /api/assets", &[], "").is(405, "takes no PUT");
    server.send("POST /api/annotations", &["Content-Length: 99999999"], "").is(413, "16 MiB");
    server
        .with_json("POST /api/annotations", json!({ "assets": ["crate"], "edits": { "tag": ["x"] } }))
        .is(400, "unknown field `tag`");
    assert_eq!(server.get("/api/openapi.json").json()["paths"]["/api/undo"]["post"]["operationId"], "undo");
}

#[test]
fn uploads_are_added_by_jobs_and_stay_within_the_library() {
    let studio = Studio::new();
    (1..=3).for_each(|height| studio.write_box(&format!("{height}.ply"), height));
    let (server, file) = (Served::new(&studio, &[]), |height: u32| studio.read(&format!("{height}.ply")));
    let job = server.finished(
        server.upload("/api/assets?folder=props", &[("old/Größe.ply", file(1)), ("bad.obj", "f 1 2 3".into())]),
    );
    let (report, id) = (&job["result"], &job["result"]["files"][1]["id"]);
    assert_eq!(
        [&report["added"], &report["failed"], &report["files"][0]["path"]],
        [&json!(1), &json!(1), &json!("bad.obj")]
    );
    // In a named folder a changed file is a new version, and elsewhere a new asset.
    let again = server.finished(server.upload("/api/assets?folder=props", &[("old/Größe.ply", file(2))]));
    assert_eq!((&again["result"]["updated"], &again["result"]["files"][1]["id"]), (&json!(1), id));
    assert_eq!(server.finished(server.upload("/api/assets", &[("old/Größe.ply", file(3))]))["result"]["added"], 1);
    let like = server.upload("/api/similar?limit=1", &[("query.ply", file(2))]).json();
    assert_eq!((&like[0]["id"], studio.names(&["list"]).len()), (id, 2));
    server.upload("/api/similar", &[("bad.obj", "f 1 2 3".into())]).is(400, "\"bad.obj: line 1");
    server.upload("/api/assets", &[("../../out.ply", file(1))]).is(400, "cannot be the name");
    server.upload("/api/assets?folder=..", &[("out.ply", file(1))]).is(400, "cannot be the name");
    server.upload("/api/assets", &[("a.ply", file(1)), ("a.ply", file(2))]).is(400, "twice");
    for name in ["pack.zip", "scene.blend"] {
        assert_eq!(server.finished(server.upload("/api/assets", &[(name, file(1))]))["state"], "failed");
    }
    assert_eq!(
        server.finished(server.with_json("POST /api/sources", json!({ "paths": [studio.path("1.ply")] })))["result"]["added"],
        1
    );
    assert_eq!(server.finished(server.send("POST /api/check", &[], ""))["result"]["problems"], json!([]));
}

#[test]
fn a_part_is_made_named_and_undone_and_a_stale_edit_is_refused() {
    let studio = Studio::with_boxes(&["crate.ply", "barrel.ply"]);
    let server = Served::new(&studio, &[]);
    let revision = || server.get("/api/assets/crate").json()["revision"].as_str().unwrap().to_owned();
    let (first, lid) = (revision(), |revision: &str, triangles: &str| {
        let edits = json!({ "clear": true, "add": [format!("triangles:{triangles}")], "say": { "classes": ["lid"] } });
        server.with_json(&format!("PATCH /api/assets/crate/parts/the lid?revision={revision}"), edits)
    });
    let triangles = || server.get("/api/assets/crate/parts").json()[0]["triangles"].clone();
    assert_eq!(lid(&first, "0-1").json()[0]["classes"], json!(["lid"]));
    lid(&first, "4-5").is(409, "make part the lid");
    server.send(&format!("DELETE /api/assets/crate?revision={first}"), &[], "").is(409, "has changed");
    assert_eq!(triangles(), "0-1");
    lid(&revision(), "4-5").json();
    server.with_json("POST /api/annotations", json!({ "search": "barrel", "edits": { "tags": ["oak"] } })).json();
    assert_eq!(triangles(), "4-5");
    server.send("POST /api/undo?asset=crate", &[], "").json();
    assert_eq!((triangles(), studio.names(&["search", "oak"]).len()), (json!("0-1"), 1));
    server.send("POST /api/redo?asset=crate", &[], "").json();
    studio.write("lid.stl", server.get("/api/assets/crate/model?part=lid&format=STL").bytes);
    assert_eq!((triangles(), studio.mesh("lid.stl").triangles().len()), (json!("4-5"), 2));
    server.with_json("POST /api/accept", json!({})).is(400, "give assets");
    assert_eq!(
        server.with_json("POST /api/accept", json!({ "assets": ["crate"], "names": ["class"] })).json()[0]["summary"],
        "crate"
    );
    server.upload("/api/sheets", &[("rows.csv", "asset,class\nbarrel,nothing".into())]).is(400, "\"rows.csv: line 2");
}

#[test]
fn models_pictures_and_segmentations_are_served() {
    let studio = Studio::with_starters(&["Mug"]);
    let (server, count) = (Served::new(&studio, &[]), studio.mesh("assets/Mug.glb").triangles().len());
    let picture = server.get("/api/assets/Mug/thumbnail");
    let tag = picture.head.lines().find_map(|line| line.strip_prefix("etag: ")).unwrap();
    assert_eq!(server.send("GET /api/assets/Mug/thumbnail", &[&format!("If-None-Match: {tag}")], "").status, 304);
    assert_eq!(
        image::load_from_memory(&server.get("/api/assets/Mug/thumbnail?size=40&format=webp").bytes).unwrap().width(),
        40
    );
    server.get("/api/assets/Mug/thumbnail?size=9999").is(400, "2048");
    for (route, start) in [("solid", "glTF"), ("rig", "glTF"), ("export", "glTF"), ("export?format=ply", "PK")] {
        assert!(server.get(&format!("/api/assets/Mug/{route}")).text().starts_with(start), "{route}");
    }
    let saved = server
        .with_json(
            "PUT /api/assets/Mug/segmentations/flat",
            json!({ "settings": { "method": "primitives", "parts": 5 } }),
        )
        .json();
    assert_eq!((saved["labels"].as_array().unwrap().len(), saved["segments"].as_array().unwrap().len()), (count, 5));
    assert_eq!(server.get("/api/assets/Mug/segmentations/flat").json()["labels"], saved["labels"]);
    server
        .with_json("POST /api/assets/Mug/segment", json!({ "method": "reeb", "parts": 5 }))
        .is(400, "parts goes with method auto or primitives");
    for method in ["auto", "primitives", "reeb", "tailor", "plumber"] {
        let levels = server.get(&format!("/api/assets/Mug/levels?method={method}")).json();
        let (levels, plain) = (
            levels.as_array().unwrap(),
            server.with_json("POST /api/assets/Mug/segment", json!({ "method": method })).json(),
        );
        assert!(levels.is_sorted_by_key(|level| level["segments"].as_array().unwrap().len()), "{method}");
        assert!(
            levels.iter().any(|level| level["is_default"] == true && level["labels"] == plain["labels"]),
            "{method}"
        );
    }
}

#[test]
fn a_library_and_an_asset_travel_from_one_server_to_another() {
    let (old, new) = (Studio::with_boxes(&["crate.ply", "barrel.ply"]), Studio::new());
    old.ok(&["annotate", "crate", "--tag", "oak"]);
    let (from, to) = (Served::new(&old, &[]), Served::new(&new, &[]));
    let job = from.finished(from.send("POST /api/export", &[], ""));
    let archive = from.get(job["download"].as_str().unwrap()).bytes;
    assert_eq!(to.finished(to.upload("/api/import", &[("backup.zip", archive)]))["result"]["rebuilt"], 2);
    assert_eq!(new.names(&["search", "oak"]), ["crate"]);
    assert_eq!(names(&to.send("DELETE /api/assets/crate", &[], "").json()), ["crate"]);
    let asset =
        to.upload("/api/import/asset", &[("crate.zip", from.get("/api/assets/crate/export?format=ply").bytes)]).json();
    assert_eq!(asset["tags"], json!(["oak"]));
}

#[test]
fn tokens_limit_what_is_done_and_name_who_did_it() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    studio.fails(&["serve", "--bind", "0.0.0.0"], 1, "needs tokens");
    let [reader, writer] =
        ["token|add|wiki", "token|add|art team|--write"].map(|line| studio.script(&[line]).trim().to_owned());
    assert!(!String::from_utf8(studio.read("library/tokens.json")).unwrap().contains(&writer));
    let mut server = Served::new(&studio, &["--tokens"]);
    let writes = |server: &Served| {
        let tag =
            server.with_json("POST /api/annotations", json!({ "assets": ["crate"], "edits": { "tags": ["oak"] } }));
        let update = server.sparql("update", "INSERT DATA { <urn:a> <urn:b> 1 }", "*/*");
        [tag.status, update.status, server.send("PUT /store?graph=urn:g", &[], "<urn:a> <urn:b> 2 .").status]
    };
    let reads =
        |server: &Served| ["/api/assets", "/sparql?query=ASK{}", "/store?default"].map(|path| server.get(path).status);
    assert_eq!((reads(&server), writes(&server)), ([401; 3], [401; 3]));
    let cookie = server.with_json("POST /api/session", json!({ "token": reader })).head;
    let cookie = cookie.lines().find_map(|line| line.strip_prefix("set-")).unwrap();
    assert_eq!(server.send("GET /api", &[cookie], "").json()["user"], "wiki");
    server.token = Some(reader);
    assert_eq!((reads(&server), writes(&server)), ([200; 3], [403; 3]));
    server.token = Some(writer);
    assert_eq!(writes(&server), [200, 200, 201]);
    assert_eq!(studio.ok(&["history"]).matches("art team").count(), 3);
    server.with_json("POST /api/sources", json!({ "paths": ["assets"] })).is(403, "opens no paths");
    studio.ok(&["token", "remove", "art team"]);
    assert_eq!(reads(&server), [401; 3]);
}

#[test]
fn other_sites_are_refused_unless_allowed() {
    let studio = Studio::new();
    let server = Served::new(&studio, &["--allow-origin", "https://wiki.example"]);
    server.send("GET /api/assets", &["Host: shop.example"], "").is(403, "--allow-host");
    server.send("POST /api/undo", &["Origin: https://shop.example"], "").is(403, "--allow-origin");
    for line in ["OPTIONS /sparql", "GET /api/assets"] {
        let reply = server.send(line, &["Origin: https://wiki.example"], "");
        assert!(
            reply.status < 300 && reply.head.contains("access-control-allow-origin: https://wiki.example"),
            "{reply:?}"
        );
    }
}

#[cfg(unix)]
#[test]
fn told_to_end_it_finishes_its_job_first() {
    let studio = Studio::new();
    studio.write_starter("Knight.glb", "Knight");
    let mut server = Served::new(&studio, &[]);
    server.upload("/api/assets", &[("Knight.glb", studio.read("Knight.glb"))]).json();
    std::process::Command::new("sh").args(["-c", &format!("kill {}", server.process.id())]).status().unwrap();
    assert!(server.process.wait().unwrap().success());
    assert_eq!(studio.names(&["list"]), ["Knight"]);
}
