//! SPARQL can say anything of an asset, so what is read from the store is input like any other.

use crate::annotating::annotated_knight;
use crate::studio::Studio;

#[test]
fn triangles_and_counts_that_an_update_makes_up_are_not_believed() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    let wild = "INSERT { ?p sw:triangles '0-4000000000' ; sw:partNumber 0 . ?a sw:triangleCount 1000000000000 }
        WHERE { ?a sw:hasPart ?p }";
    let triangles = || studio.ok(&["--json", "extract", "crate", "1", "-o", "part.ply"]);
    let before = triangles();
    studio.script(&[&format!("sparql|{wild}"), "annotate|crate|--part|1|--tag|lid", "export|crate|-o|crate.glb"]);
    studio.ok(&["segment", "crate", "--stored", "auto"]);
    assert_eq!(triangles(), before);
    assert_eq!(studio.json(&["show", "crate"])["triangles"], 12);
}

#[test]
fn a_kept_part_with_triangles_past_its_model_has_only_those_that_exist() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    studio.script(&["part|crate|lid|--add|triangles:2-3", "export|-o|backup"]);
    let facts = String::from_utf8(studio.read("backup/facts.nq")).unwrap();
    assert!(facts.contains("\"2-3\""));
    studio.write("backup/facts.nq", facts.replace("\"2-3\"", "\"10-4000000000\""));
    let other = Studio::new();
    other.ok(&["import", &studio.path("backup").to_string_lossy()]);
    other.script(&[
        "export|crate|-o|crate.glb",
        "thumbnail|crate|--parts|-o|pictures",
        "part|crate|top|--add|lid|--grow|1",
    ]);
    assert_eq!(other.json(&["extract", "crate", "lid", "-o", "lid.ply"])["triangles"], 2);
}

#[test]
fn no_value_of_any_property_breaks_a_command() {
    let studio = annotated_knight();
    studio.write_starter("assets/Table.glb", "DiningTable");
    studio.ok(&["add", "assets"]);
    studio.write("room.recipe", "room 6 by 6\nplace table: anywhere\n");
    for value in ["'0 0 0'", "'1e308 1e308 1e308'", "1e308", "-1", "0", "'NaN'", "18446744073709551615", "?thing", "[]"]
    {
        let update = format!(
            "INSERT {{ ?thing ?property {value} }} WHERE {{
                {{ SELECT DISTINCT ?thing {{ ?a a sw:Asset ; (sw:hasPart|smart:hasFeature|human:hasLandmark|sw:currentVersion|sw:hasSegmentation)? ?thing }} }}
                {{ SELECT DISTINCT ?property {{ GRAPH ?g {{ ?s ?property ?o }} FILTER(!CONTAINS(STR(?g), 'ontology') && STRSTARTS(STR(?property), 'urn:')) }} }}
            }}"
        );
        studio.ok(&["sparql", &update]);
        for line in [
            "list",
            "show|Knight",
            "show|Table",
            "search|knight|--facets",
            "similar|Knight|--part|1",
            "suggestions|--all",
            "features|Table|-o|marked.glb",
            "thumbnail|Table|--parts|--size|32|-o|pictures",
            "segment|Table|--stored|auto",
            "export|Knight|-o|knight.ply",
            "generate|layout|room.recipe|-o|room.glb",
            "check",
        ] {
            let (code, out, errors) = studio.run(&Vec::from_iter(line.split('|')));
            let is_refusal = code == 1 && line.starts_with("generate") && errors.contains("room.recipe");
            assert!((code == 0 || is_refusal) && !errors.contains("bug"), "{value}, {line}: {out:.300}{errors}");
        }
        studio.ok(&["undo"]);
    }
}
