//! Results that the specifications fix.

use crate::{Answer, AnswerFormat, Dialect, RdfSyntax, Store, StoreError, parse_rdf, parse_rdf_as};

struct Fixture {
    store: Store,
    dialect: Dialect,
    _folder: tempfile::TempDir,
}

impl Fixture {
    fn with(data: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut dialect = Dialect::new("urn:x:people");
        dialect.prefixes.push((String::new(), "urn:x:".to_owned()));
        dialect.prefixes.push(("xsd".to_owned(), "http://www.w3.org/2001/XMLSchema#".to_owned()));
        let fixture = Self { store: Store::create(&folder.path().join("store")).unwrap(), dialect, _folder: folder };
        fixture.update(&format!("INSERT DATA {{ {data} }}")).unwrap();
        fixture
    }

    fn update(&self, text: &str) -> Result<(), StoreError> {
        self.store.update(text, &self.dialect, |_, _| Ok(())).map(drop)
    }

    fn written(&self, query: &str, format: AnswerFormat) -> String {
        let mut bytes = Vec::new();
        self.store.query(query, &self.dialect).unwrap().write(format, &self.dialect, &mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    }

    /// Sorted, with a space between the rows.
    fn rows(&self, query: &str) -> String {
        let csv = self.written(query, AnswerFormat::Csv).replace("urn:x:", "");
        let mut rows = Vec::from_iter(csv.lines().skip(1));
        rows.sort_unstable();
        rows.join(" ")
    }

    fn objects_by_graph(&self) -> String {
        self.rows("SELECT ?g ?o { GRAPH ?g { ?s ?p ?o } }")
    }

    fn holds(&self, pattern: &str) -> bool {
        self.store.query(&format!("ASK {{ {pattern} }}"), &self.dialect).unwrap() == Answer::Boolean(true)
    }
}

const TWO_GRAPHS: &str = "GRAPH :a { :s :p 1, 2 } GRAPH :b { :s :p 1 }";

#[test]
fn default_is_one_graph_to_copy_move_add_and_drop() {
    for (update, expected) in [
        ("COPY :people TO DEFAULT", "a,2 people,1"),
        ("copy silent default to graph :people", "a,2 people,1"),
        ("MOVE :people TO DEFAULT", "a,2 people,1"),
        ("PREFIX y: <urn:x:> # why not\n MOVE DEFAULT TO y:people", "a,2 people,1"),
        ("ADD DEFAULT TO :people", "a,2 people,1"),
        ("DROP NAMED", "people,1"),
        ("CLEAR NAMED", "people,1"),
        ("DROP ALL", ""),
        ("COPY DEFAULT TO :b", "a,2 b,1 people,1"),
        ("MOVE DEFAULT TO :b ; MOVE :b TO DEFAULT", "a,2 people,1"),
        ("MOVE :a TO DEFAULT", "people,2"),
        ("ADD :a TO DEFAULT ; INSERT DATA { :copy :default 'DEFAULT' }", "a,2 people,1 people,2 people,DEFAULT"),
        ("MOVE SILENT :typo TO DEFAULT ; DROP GRAPH :a", "people,1"),
    ] {
        let fixture = Fixture::with(":s :p 1 GRAPH :a { :s :p 2 }");
        fixture.update(update).unwrap();
        assert_eq!(fixture.objects_by_graph(), expected, "{update}");
    }
}

#[test]
fn a_graph_that_is_not_there_replaces_nothing() {
    let fixture = Fixture::with(":s :p 1");
    for update in ["COPY :typo TO DEFAULT", "MOVE :typo TO :people"] {
        assert!(fixture.update(update).unwrap_err().to_string().contains("there is no graph <urn:x:typo>"));
    }
    assert_eq!(fixture.objects_by_graph(), "people,1");
}

#[test]
fn dates_times_and_years_compare() {
    let fixture = Fixture::with("");
    for (later, earlier, datatype) in
        [("2026-03-01", "2020-12-31", "date"), ("10:00:00", "09:30:00", "time"), ("2026", "0999", "gYear")]
    {
        assert!(fixture.holds(&format!("FILTER('{later}'^^xsd:{datatype} > '{earlier}'^^xsd:{datatype})")));
        assert!(!fixture.holds(&format!("FILTER('{later}'^^xsd:{datatype} < '{earlier}'^^xsd:{datatype})")));
    }
}

#[test]
fn the_least_and_the_greatest_join_with_where_they_came_from() {
    let fixture = Fixture::with(":a :price 9.50 . :b :price 3.25 . :c :price '02'^^xsd:int . :a :name 'x'@en, :n");
    let with = |aggregate: &str| {
        fixture.rows(&format!("SELECT ?x ?m {{ {{ SELECT ({aggregate} AS ?m) {{ ?s :price ?p }} }} ?x :price ?m }}"))
    };
    assert_eq!(with("MAX(?p)"), "a,9.50");
    assert_eq!(with("MIN(?p)"), "c,02");
    assert!(!with("SAMPLE(?p)").is_empty());
    assert_eq!(
        fixture.rows("SELECT ?s (MAX(?p) + 1 AS ?m) { ?s :price ?p } GROUP BY ?s HAVING(MIN(?p) > 3)"),
        "a,10.5 b,4.25"
    );
    assert_eq!(fixture.rows("SELECT (MIN(?n) AS ?a) (LANG(MAX(?n)) AS ?b) (MAX(?z) AS ?c) { ?s :name ?n }"), "n,en,");
}

#[test]
fn several_default_graphs_are_merged() {
    let fixture = Fixture::with(&format!("{TWO_GRAPHS} :s :p 3"));
    assert_eq!(fixture.rows("SELECT ?o FROM :a FROM :b FROM :none FROM :a { :s :p ?o }"), "1 2");
    fixture.update("INSERT { :s :count ?n } USING :b USING :a WHERE { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } }").unwrap();
    assert_eq!(fixture.rows("SELECT ?n { :s :count ?n }"), "2");
}

#[test]
fn an_update_takes_its_graphs_from_itself_or_from_its_request() {
    let mut fixture = Fixture::with(TWO_GRAPHS);
    fixture.dialect.dataset[0].push("urn:x:b".to_owned());
    for own in ["WITH :a INSERT { ?s :q ?o }", "INSERT { ?s :q ?o } USING :a"] {
        assert!(matches!(fixture.update(&format!("{own} WHERE {{ ?s :p ?o }}")), Err(StoreError::Refused(_))));
    }
    fixture.update("INSERT { GRAPH :b { ?s :q ?o } } WHERE { ?s :p ?o }").unwrap();
    assert_eq!(fixture.rows("SELECT ?o { ?s :q ?o }"), "1");
}

#[test]
fn a_subquery_runs_in_each_graph() {
    let fixture = Fixture::with(TWO_GRAPHS);
    for (subquery, expected) in [
        ("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", "a,2 b,1"),
        ("SELECT (COUNT(*) AS ?n) { ?s ?p 2 }", "a,1 b,0"),
        ("SELECT ?n { ?s ?p ?n } ORDER BY DESC(?n) LIMIT 1", "a,2 b,1"),
        ("SELECT DISTINCT ?n { ?g ?n ?o }", "a,p b,p"),
        (":s :p ?n { SELECT (MAX(?o) AS ?n) { ?s ?p ?o } }", "a,2 b,1"),
    ] {
        assert_eq!(fixture.rows(&format!("SELECT * {{ GRAPH ?g {{ {subquery} }} }}")), expected, "{subquery}");
    }
    assert_eq!(fixture.rows("SELECT ?n { VALUES ?g { :b } GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?s ?p ?o } } }"), "1");
}

#[test]
fn a_path_of_length_zero_leads_from_any_term_to_itself() {
    let fixture = Fixture::with(":arm :sub :limb GRAPH :a { :s :p 1 }");
    for (pattern, expected) in [
        (":new :sub* ?c", "new"),
        ("?c :sub? :new", "new"),
        (":new :sub+ ?c", ""),
        (":arm :sub* ?c", "arm limb"),
        ("GRAPH :a { :arm :sub* ?c }", "arm"),
        ("GRAPH :people { :arm :sub* ?c }", "arm limb"),
        ("BIND(:yes AS ?c) FILTER EXISTS { :new :sub* :new }", "yes"),
    ] {
        assert_eq!(fixture.rows(&format!("SELECT ?c {{ {pattern} }}")), expected, "{pattern}");
    }
}

#[test]
fn text_stays_text_in_xml_and_in_spreadsheets() {
    let fixture = Fixture::with(r"GRAPH :a { :s :p 'a\u001Bb\u0000' } GRAPH :b { :s :p '=1+1', '@x', -1.5, '-a' }");
    let select = "SELECT ?o FROM :a { ?s ?p ?o }";
    assert!(fixture.written(select, AnswerFormat::Xml).contains("a␛b␀"));
    assert!(fixture.written("CONSTRUCT FROM :a WHERE { ?s ?p ?o }", AnswerFormat::RdfXml).contains("a␛b␀"));
    assert!(fixture.written(select, AnswerFormat::Json).contains(r"a\u001"));
    let cells = "SELECT ?o FROM :b { ?s ?p ?o } ORDER BY STR(?o)";
    assert_eq!(fixture.written(cells, AnswerFormat::SpreadsheetCsv), "o\r\n-1.5\r\n'-a\r\n'=1+1\r\n'@x\r\n");
    assert_eq!(fixture.written(cells, AnswerFormat::Csv), "o\r\n-1.5\r\n-a\r\n=1+1\r\n@x\r\n");
}

#[test]
fn a_document_is_read_as_it_is_declared_or_as_it_looks() {
    let xml = r#"<!--notes--><r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="urn:e#"><e:T r:about="urn:s"/></r:RDF>"#;
    for (document, count) in [(xml, 1), ("[ ]\n", 0), ("[] <urn:p> 1 .", 1)] {
        assert_eq!(parse_rdf(document.as_bytes(), "urn:base").unwrap().len(), count, "{document}");
        for declared in [RdfSyntax::Turtle, RdfSyntax::JsonLd] {
            assert_eq!(parse_rdf_as(document.as_bytes(), "urn:base", Some(declared)).unwrap().len(), count);
        }
    }
    let error = parse_rdf_as(b"nonsense", "urn:base", Some(RdfSyntax::JsonLd)).unwrap_err();
    assert!(error.to_string().starts_with("as JSON-LD"), "{error}");
}
