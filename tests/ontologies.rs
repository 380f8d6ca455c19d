//! The built-in ontologies, and users' own.

use crate::studio::Studio;
use serde_json::json;

const CLASS: &str = "http://www.w3.org/2002/07/owl#Class";
const BELOW: &str = "http://www.w3.org/2000/01/rdf-schema#subClassOf";

#[test]
fn every_built_in_term_is_defined_and_no_word_has_two_meanings() {
    let studio = Studio::with_boxes(&["box.obj"]);
    for faults in [
        "SELECT ?t { ?t a ?k VALUES ?k { owl:Class owl:ObjectProperty owl:DatatypeProperty } FILTER(isIRI(?t)) FILTER NOT EXISTS { ?t rdfs:label ?l ; rdfs:comment ?c } }",
        "SELECT ?word { ?t a owl:Class ; rdfs:label|skos:altLabel ?word } GROUP BY ?word HAVING(COUNT(DISTINCT ?t) > 1)",
        "SELECT ?t { ?s ?p ?t FILTER(isIRI(?t) && REGEX(STR(?t), '^urn:shapewright:.*#')) FILTER NOT EXISTS { ?t rdfs:label ?l } }",
    ] {
        assert_eq!(studio.rows(faults), [""; 0], "{faults}");
    }
    assert!(studio.json(&["ontology", "tree", "object"]).as_array().unwrap().len() > 150);
    let sofa = &studio.json(&["ontology", "show", "Couches"])[0];
    assert!(sofa["label"] == "sofa" && sofa["facts"]["typical part"].to_string().contains("backrest"), "{sofa}");
    assert_eq!(
        studio.rows("SELECT ?n { ?a sw:hasSolid|sw:hasSegmentation [ sw:computedBy/rdfs:label ?n ] } ORDER BY ?n"),
        ["automatic segmentation", "repair"]
    );
}

#[test]
fn an_ontology_in_any_syntax_brings_its_imports_and_its_conclusions() {
    let (studio, import) = (Studio::with_boxes(&["box.obj"]), "http://www.w3.org/2002/07/owl#imports");
    studio.write("words/Base.ttl", format!("<urn:x:Loot> a <{CLASS}> . <urn:x:Head> a <{CLASS}> ."));
    let xml = format!(
        "<?xml version='1.0' encoding='UTF-16'?><!DOCTYPE r [<!ENTITY x \"urn:x:\">]>
        <r:RDF xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:o='http://www.w3.org/2002/07/owl#' xmlns:s='http://www.w3.org/2000/01/rdf-schema#'>
        <r:Description r:about='&x;Gem'><r:type r:resource='{CLASS}'/><s:subClassOf r:resource='&x;Loot'/><o:imports r:resource='urn:x:base'/></r:Description></r:RDF>"
    );
    let triples = format!(
        "<urn:x:Gem> <{}> <{CLASS}> .\n<urn:x:Gem> <{BELOW}> <urn:x:Loot> .\n<urn:x:Gem> <{import}> <urn:x:base> .\n",
        "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
    );
    let json_ld =
        json!({ "@id": "urn:x:Gem", "@type": CLASS, BELOW: { "@id": "urn:x:Loot" }, import: { "@id": "urn:x:base" } });
    let utf16 = format!("\u{FEFF}{xml}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (file, bytes) in [
        ("words/game.owl", utf16),
        ("words/game.nt", triples.into_bytes()),
        ("words/game.jsonld", json_ld.to_string().into_bytes()),
    ] {
        studio.write(file, bytes);
        assert_eq!(studio.json(&["ontology", "add", file])["added"], json!(["game", "base"]));
        studio.ok(&["annotate", "box", "--class", "gems"]);
        studio.ok(&["annotate", "box", "--class", "game:gem"]);
        assert!(studio.json(&["show", "box"])["classes"].to_string().contains("urn:x:Loot"));
        studio.ok(&["ontology", "remove", "game"]);
        let classes = studio.json(&["show", "box"])["classes"].to_string();
        assert!(classes.contains("urn:x:Gem") && !classes.contains("urn:x:Loot"));
        assert!(!studio.json(&["annotate", "box", "--unclass", "gem"])["classes"].to_string().contains("urn:x:"));
    }
    let meaning = |word: &str| studio.json(&["ontology", "show", word])[0]["iri"].clone();
    studio.write("roads.ttl", format!("<urn:x:Road> a <{CLASS}> ."));
    assert_eq!(meaning("road"), "urn:shapewright:world#Road");
    studio.ok(&["ontology", "add", "roads.ttl"]);
    assert_eq!(meaning("road"), "urn:x:Road", "a later built-in ontology yields to a user's");
    assert_eq!(["head", "base:head"].map(meaning), ["urn:shapewright:human#Head", "urn:x:Head"]);
}

#[test]
fn publications_come_from_bibtex_and_bad_files_name_their_fault() {
    let studio = Studio::new();
    studio.write("refs.bib", "@article{a/1, title={On {M}ugs}, author={Patan{\\`e}, G. and B. Falcidieno}, year=2004}");
    studio.ok(&["ontology", "add", "refs.bib"]);
    assert_eq!(
        studio.rows("SELECT ?who { ?p dcterms:title 'On Mugs' ; dcterms:creator ?who } ORDER BY ?who"),
        ["B. Falcidieno", "G. Patanè"]
    );
    let entities: String =
        (0..12).map(|i| format!("<!ENTITY e{} '{}'>", i + 1, format!("&e{i};").repeat(10))).collect();
    for (file, text, cause) in [
        ("a.ttl", "<urn:a> <urn:b> 1 .\n<urn:a> <urn:b> ; .".to_owned(), "line 2"),
        ("b.bib", "\n@article{a, title={".to_owned(), "b.bib: line 2"),
        (
            "c.owl",
            format!("<?xml version='1.0'?><!DOCTYPE r [<!ENTITY e0 'e'>{entities}]><r>&e12;</r>"),
            "could expand past",
        ),
        ("d.jsonld", "{\"urn:a\":".repeat(200), "nested deeper"),
        ("e.ttl", String::new(), "no statements"),
    ] {
        studio.write(file, text);
        studio.fails(&["ontology", "add", file], 1, cause);
    }
}
