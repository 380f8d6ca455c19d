use crate::studio::Studio;
use serde_json::json;

#[test]
fn queries_in_every_format() {
    let studio = Studio::with_boxes(&["a.ply", "b.ply"]);
    let query = "SELECT ?name (SUM(?n) AS ?triangles) { ?a sw:name ?name ; sw:hasPart/sw:triangleCount ?n } GROUP BY ?name ORDER BY ?name";
    assert_eq!(studio.rows(query), ["a,12", "b,12"]);
    assert_eq!(studio.ok(&["sparql", query]), "?name  ?triangles\na              12\nb              12\n");
    assert_eq!(studio.json(&["sparql", query])["results"]["bindings"][1]["name"]["value"], "b");
    assert!(studio.ok(&["sparql", query, "--format", "xml"]).contains("<literal>a</literal>"));
    assert_eq!(studio.ok(&["sparql", "ASK { sw:hasPart a owl:ObjectProperty }"]), "true\n");
    assert!(studio.ok(&["sparql", "CONSTRUCT WHERE { ?a a sw:Asset }"]).contains(" a sw:Asset ."));
    studio.fails(&["sparql", query, "--format", "turtle"], 2, "only CONSTRUCT");
    studio.write("query.rq", format!("\u{FEFF}{query}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(studio.ok(&["sparql", "--file", "query.rq"]), studio.ok(&["sparql", query]));
}

#[test]
fn updates_are_seen_everywhere_and_the_default_graph_is_a_union() {
    let studio = Studio::with_boxes(&["a.ply", "b.ply"]);
    let update = "INSERT { ?a sw:tag 'tall' ; a <urn:x:Crate> . GRAPH <urn:x:notes> { ?a sw:tag 'tall' } } WHERE { ?a sw:height ?h FILTER(?h > 1.5) }";
    assert_eq!(studio.json(&["sparql", update]), json!({ "inserted": 3, "deleted": 0 }));
    assert_eq!(studio.rows("SELECT ?t { ?a sw:tag ?t }"), ["tall"]);
    assert_eq!(
        studio.rows("SELECT ?g { GRAPH ?g { ?a sw:tag ?t } } ORDER BY ?g"),
        ["urn:shapewright:graph:people", "urn:x:notes"]
    );
    assert_eq!(studio.names(&["search", "tall"]), ["b"]);
    assert_eq!(studio.json(&["show", "b"])["classes"], json!(["urn:x:Crate"]));
    assert_eq!(studio.json(&["sparql", "DELETE WHERE { ?a sw:tag ?t }"])["deleted"], 2);
    assert_eq!(studio.names(&["search", "tall"]), [""; 0]);
}

#[test]
fn an_update_is_whole_or_nothing_and_cannot_break_the_library() {
    let studio = Studio::with_boxes(&["a.ply"]);
    studio.fails(&["sparql", "INSERT DATA { <urn:x:a> sw:tag 1 } ; DELETE WHERE { ?s ?p ?o }"], 1, "cannot change");
    assert_eq!(studio.rows("SELECT * { ?a sw:tag ?t }"), [""; 0]);
    studio.fails(&["sparql", "DROP GRAPH g:catalogue"], 1, "cannot change");
    studio.fails(&["sparql", "LOAD <file:///data.ttl>"], 1, "LOAD is not supported");
    studio.ok(&["sparql", "DROP ALL"]);
    assert_eq!(studio.json(&["check"])["assets"], 1);
}

#[test]
fn mistakes_are_pointed_at_and_limits_hold() {
    let studio = Studio::with_boxes(&["a.ply"]);
    studio.fails(
        &["sparql", "SELECT *\n{ ?a foaf:name ?n }"],
        1,
        "line 2, column 15: the prefix foaf: is not declared",
    );
    let nested = |depth: usize| format!("ASK {{ FILTER{}1{} }}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(studio.ok(&["sparql", &nested(60)]), "true\n");
    studio.fails(
        &["sparql", &format!("ASK {{ FILTER({}1{}) }}", "!(".repeat(30), ")".repeat(30))],
        1,
        "16 nested uses",
    );
    assert_eq!(studio.ok(&["sparql", &format!("ASK {{ {} }}", "?a sw:id ?id . ".repeat(2000))]), "true\n");
    studio.fails(&["sparql", &nested(5000)], 1, "64 nested brackets");
    studio.fails(&["sparql", &format!("ASK {{ FILTER(1{}) }}", "+1".repeat(20_000))], 1, "operators and patterns");
    assert_eq!(studio.ok(&["sparql", &format!("ASK {{ FILTER('{}') }} # (((", "(".repeat(500))]), "true\n");
}

#[test]
fn moving_the_default_graph_onto_itself_keeps_what_people_said() {
    let studio = Studio::with_boxes(&["a.ply"]);
    studio.ok(&["annotate", "a", "--tag", "hero"]);
    for update in ["COPY g:people TO DEFAULT", "MOVE g:people TO DEFAULT", "MOVE DEFAULT TO g:people", "DROP NAMED"] {
        assert_eq!(studio.json(&["sparql", update]), json!({ "inserted": 0, "deleted": 0 }), "{update}");
    }
    assert_eq!(studio.names(&["search", "hero"]), ["a"]);
}
