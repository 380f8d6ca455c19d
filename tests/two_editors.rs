//! One person's edit or undo never takes another's away unseen.

use crate::client::Served;
use crate::studio::Studio;
use serde_json::json;

fn run_as(studio: &Studio, user: &str, line: &str) -> (bool, String) {
    let output = studio.command(&Vec::from_iter(line.split('|'))).env("SHAPEWRIGHT_USER", user).output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn an_undo_that_names_its_edit_takes_back_that_or_nothing() {
    let studio = Studio::with_boxes(&["crate.ply", "barrel.ply"]);
    let tags = || studio.rows("SELECT ?t { ?a sw:tag ?t } ORDER BY ?t").join(" ");
    for (user, line) in
        [("a", "annotate|crate|--tag|1"), ("a", "annotate|barrel|--tag|2"), ("b", "annotate|crate|--tag|3")]
    {
        assert!(run_as(&studio, user, line).0);
    }
    studio.fails(&["undo", "--edit", "1"], 1, "edit 3 by b changed later");
    studio.fails(&["undo", "--edit", "9"], 1, "there is no edit 9");
    assert!(run_as(&studio, "a", "undo|--mine").0);
    assert_eq!(tags(), "1 3");
    studio.fails(&["undo", "--edit", "2"], 1, "already undone by a");
    assert!(run_as(&studio, "a", "undo|--mine").1.contains("edit 3 by b changed later"));
    assert!(run_as(&studio, "c", "undo|--mine").1.contains("c has nothing to undo"));
    studio.fails(&["redo", "--edit", "3"], 1, "is not undone");
    studio.script(&["undo|--edit|3", "undo|--edit|1", "redo|--edit|2"]);
    studio.fails(&["redo", "--edit", "3"], 1, "redo that first");
    assert_eq!(tags(), "2");

    // An edit of no asset can be built on too.
    studio.write("mine.ttl", "<urn:x:Hero> a <http://www.w3.org/2002/07/owl#Class> .");
    studio.script(&["ontology|add|mine.ttl", "annotate|crate|--class|hero"]);
    studio.fails(&["undo", "--edit", "4"], 1, "edit 5");
}

#[test]
fn the_server_tells_each_edit_its_number() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    let server = Served::new(&studio, &[]);
    let tag = |tag: &str| {
        server.with_json("POST /api/annotations", json!({ "assets": ["crate"], "edits": { "tags": [tag] } }))
    };
    let replies = [
        tag("oak"),
        tag("oak"),
        server.sparql("update", "INSERT DATA { <urn:a> <urn:p> 1 }", "*/*"),
        server.send("PUT /store?graph=urn:g", &[], "<urn:b> <urn:p> 2 ."),
        tag("elm"),
    ];
    assert_eq!(
        replies.each_ref().map(|reply| reply.header("shapewright-edit")),
        [Some("1"), None, Some("2"), Some("3"), Some("4")]
    );
    server.send("POST /api/undo?edit=1", &[], "").is(409, "edit 4");
    assert_eq!(server.send("POST /api/undo?edit=2", &[], "").json()["number"], 2);
    server.send("POST /api/undo?edit=2", &[], "").is(409, "already undone");
    assert_eq!(server.send("POST /api/redo?edit=2", &[], "").json()["undone"], json!(null));
    assert_eq!(server.send("POST /api/undo?mine=true", &[], "").json()["number"], 4);
}

#[test]
fn every_kind_of_edit_is_refused_with_a_stale_revision() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    let server = Served::new(&studio, &[]);
    let revision = || studio.json(&["show", "crate"])["revision"].as_str().unwrap().to_owned();
    let save = |revision: &str, labels: [u8; 12]| {
        server.with_json(
            &format!("PUT /api/assets/crate/segmentations/mine?revision={revision}"),
            json!({ "labels": labels }),
        )
    };
    let stale = revision();
    save(&stale, [0; 12]).json();
    let facts = studio.quads();

    let guard = format!("asset=crate&revision={stale}");
    let update = ["Content-Type: application/sparql-update"];
    let insert = "INSERT DATA { <urn:a> <urn:p> 1 }";
    for reply in [
        save(&stale, [0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1]),
        server.send(&format!("DELETE /api/assets/crate/segmentations/mine?revision={stale}"), &[], ""),
        server.send(&format!("POST /sparql?{guard}"), &update, insert),
        server.send(&format!("PUT /store?default&{guard}"), &[], "<urn:a> <urn:p> 1 ."),
        server.upload(&format!("/api/sheets?{guard}"), &[("rows.csv", "asset,tag\ncrate,oak".into())]),
    ] {
        reply.is(409, "has changed");
    }
    server.send(&format!("POST /sparql?revision={stale}"), &update, insert).is(400, "goes with one asset");
    let flag = format!("--if-revision=crate={stale}");
    studio.fails(&["sparql", insert, &flag], 1, "has changed");
    studio.fails(&["segment", "crate", "--save", "mine", &flag], 1, "has changed");
    assert!(studio.quads() == facts);
    server.send(&format!("POST /sparql?asset=crate&revision={}", revision()), &update, insert).is(200, "inserted");
}
