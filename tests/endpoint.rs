//! The SPARQL protocol and the Graph Store protocol.

use crate::client::Served;
use crate::studio::Studio;

const NAMES: &str = "SELECT ?n { ?a a sw:Asset ; sw:name ?n } ORDER BY ?n";

#[test]
fn a_query_comes_in_three_ways_and_goes_in_the_format_asked_for() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    let server = Served::new(&studio, &[]);
    let form = ["Content-Type: application/x-www-form-urlencoded; charset=UTF-8"];
    for reply in [
        server.get(&format!("/sparql?query={NAMES}&output=json&default-graph-uri=")),
        server.send("POST /sparql", &form, format!("query={}", NAMES.replace(' ', "+"))),
        server.sparql("query", &format!("\u{FEFF}{NAMES}"), ""),
    ] {
        assert_eq!(reply.json()["results"]["bindings"][0]["n"]["value"], "crate");
    }
    studio.write_box("barrel.ply", 7);
    studio.ok(&["add", "barrel.ply"]);
    assert_eq!(server.sparql("query", NAMES, "text/csv").text(), "n\r\nbarrel\r\ncrate\r\n");
    for kind in ["text/turtle", "application/n-triples", "application/rdf+xml", "application/ld+json"] {
        let reply = server.sparql("query", "CONSTRUCT WHERE { ?a a sw:Asset }", kind);
        assert!(reply.head.contains(&format!("content-type: {kind}")) && reply.text().contains("Asset"), "{kind}");
    }
    server.sparql("query", NAMES, "text/turtle").is(406, "text/csv");
    server.sparql("query", "SELEKT", "").is(400, "line 1");
    server.send("POST /sparql", &["Content-Type: text/html"], NAMES).is(415, "application/sparql-query");
    server.get("/sparql?update=CLEAR ALL").is(405, "by POST");
    server.get("/sparql?query=CLEAR ALL").is(400, "is an update");
    server.sparql("update", "LOAD <urn:example:elsewhere>", "").is(400, "LOAD");
    server.sparql("query", "SELECT * { SERVICE <urn:example:elsewhere> { ?s ?p ?o } }", "").is(400, "SERVICE");
}

#[test]
fn a_query_past_its_time_is_stopped_and_the_next_is_answered() {
    let studio = Studio::new();
    let server = Served::new(&studio, &["--timeout", "3"]);
    let digits = String::from_iter((0..14).map(|place| format!("VALUES ?v{place} {{ 0 1 2 3 4 5 6 7 8 9 }} ")));
    server.sparql("query", &format!("SELECT (COUNT(*) AS ?n) {{ {digits} }}"), "").is(503, "stopped at the limit");
    assert_eq!(server.sparql("query", "ASK {}", "").json()["boolean"], true);
}

#[test]
fn graphs_are_put_added_to_read_and_deleted() {
    let studio = Studio::new();
    let server = Served::new(&studio, &[]);
    let send = |method: &str, document: &str| {
        server.send(&format!("{method} /store?graph=urn:notes"), &["Accept: application/n-triples"], document)
    };
    let steps = [
        ("GET", ""),
        ("PUT", "<urn:a> <urn:p> 'old' ."),
        ("PUT", "<urn:a> <urn:p> 'one' ."),
        ("POST", r#"{"@id": "urn:b", "urn:p": "two"}"#),
        ("POST", "<urn:a> <"),
    ];
    assert_eq!(steps.map(|(method, document)| send(method, document).status), [404, 201, 204, 204, 400]);
    assert_eq!(send("GET", "").text(), "<urn:a> <urn:p> \"one\" .\n<urn:b> <urn:p> \"two\" .\n");
    let count = server.send(
        "GET /sparql?default-graph-uri=urn:notes&query=SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
        &["Accept: text/csv"],
        "",
    );
    assert_eq!(count.text(), "n\r\n2\r\n");
    assert_eq!(["DELETE", "DELETE"].map(|method| send(method, "").status), [204, 404]);
    server.send("DELETE /store?graph=urn:shapewright:graph:catalogue", &[], "").is(403, "library's own");
    studio.ok(&["undo"]);
    assert_eq!(send("HEAD", "").status, 200);
}

#[test]
fn a_graph_is_read_by_its_media_type_and_its_blank_nodes_are_new_each_time() {
    let studio = Studio::new();
    let server = Served::new(&studio, &[]);
    let post = |media_type: &str, document: &str| {
        server.send("POST /store?graph=urn:notes", &[&format!("Content-Type: {media_type}")], document)
    };
    post("application/ld+json; charset=utf-8", "[]").is(201, "");
    post("application/ld+json", "nonsense").is(400, "as JSON-LD");
    post("Application/RDF+XML", "<broken").is(400, "as RDF/XML");
    server
        .upload("/store?graph=urn:notes", &[("one.ttl", "<urn:s> <urn:p> 1 .".into())])
        .is(415, "multipart/form-data");
    for media_type in ["text/turtle", "text/plain", "application/x-www-form-urlencoded"] {
        assert!(post(media_type, "[] <urn:p> 'note' .").status < 300);
    }
    assert_eq!(studio.rows("SELECT * FROM <urn:notes> { ?s ?p ?o }").len(), 3);
    let update = ["Content-Type: application/sparql-update"];
    let with = "WITH <urn:notes> DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }";
    server.send("POST /sparql?using-graph-uri=urn:notes", &update, with).is(400, "WITH or USING");
}

#[test]
fn only_csv_for_people_guards_its_cells_and_a_sheet_reads_them_back() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    let server = Served::new(&studio, &[]);
    let query = "SELECT ?asset ?tag { VALUES (?asset ?tag) { ('crate' '=1+1') } }";
    let csv = |parameters: &str| {
        server.send(&format!("GET /sparql?query={query}{parameters}"), &["Accept: text/csv"], "").text()
    };
    assert_eq!(csv(""), "asset,tag\r\ncrate,=1+1\r\n");
    assert_eq!(csv("&spreadsheet=true"), "asset,tag\r\ncrate,'=1+1\r\n");
    assert_eq!(studio.ok(&["sparql", query, "--format", "raw-csv"]), csv(""));
    studio.write("tags.csv", studio.ok(&["sparql", query, "--format", "csv"]));
    assert_eq!(studio.read("tags.csv"), csv("&spreadsheet=true").as_bytes());
    assert_eq!(studio.json(&["annotate", "--sheet", "tags.csv"])[0]["tags"][0], "=1+1");
}
