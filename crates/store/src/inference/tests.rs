use crate::{Conflict, Inference, Pattern, Store, StoreError};
use oxrdf::{NamedNode, NamedNodeRef, Triple};
use std::collections::BTreeSet;

const SAID: NamedNodeRef = NamedNodeRef::new_unchecked("urn:said");
const CONCLUDED: NamedNodeRef = NamedNodeRef::new_unchecked("urn:concluded");
const PREFIXES: &str = "@prefix : <urn:x:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .";
const AXIOMS: &str = "
    :Arm rdfs:subClassOf :Limb . :Limb owl:equivalentClass :Member ; owl:disjointWith :Head .
    :holds rdfs:subPropertyOf :has . :has a owl:TransitiveProperty ; owl:inverseOf :in .
    :meets a owl:SymmetricProperty ; owl:equivalentProperty :touches .
    :side a owl:FunctionalProperty ; rdfs:domain :Sided ; rdfs:range :Side .
    :LeftArm owl:equivalentClass [ owl:intersectionOf ( :Arm [ owl:onProperty :side ; owl:hasValue :left ] ) ] .
    :limbSide :binding :side ; rdfs:domain :Member .
    :Limbed owl:equivalentClass [ owl:onProperty :has ; owl:someValuesFrom :Limb ] .";

fn store(documents: &[&str]) -> (Store, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::create(&folder.path().join("store")).unwrap().inferring(Inference {
        graph: CONCLUDED,
        binding: NamedNodeRef::new_unchecked("urn:x:binding"),
        topic_of: |_| None,
    });
    for document in documents {
        store.write(|transaction| transaction.insert_turtle(&format!("{PREFIXES} {document}"), SAID)).unwrap();
    }
    (store, folder)
}

fn concluded(store: &Store) -> BTreeSet<String> {
    let short = |triple: Triple| {
        triple
            .to_string()
            .replace("<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>", "a")
            .replace("<urn:x:", "")
            .replace('>', "")
    };
    store
        .read(|view| view.quads(Pattern::within(CONCLUDED)))
        .unwrap()
        .into_iter()
        .map(|quad| short(quad.into()))
        .collect()
}

#[test]
fn every_rule_fires_whether_axioms_come_first_or_last() {
    let facts = ":army :holds :knight . :knight :has :arm . :arm a :Arm ; :side :left ; :meets :chest .";
    let expected = "arm a Limb,arm a Member,arm a LeftArm,arm a Sided,arm limbSide left,left a Side,knight a Limbed,army a Limbed,army has knight,\
        army has arm,arm in knight,arm in army,knight in army,chest meets arm,chest touches arm,arm touches chest";
    for documents in [[AXIOMS, facts], [facts, AXIOMS]] {
        assert_eq!(concluded(&store(&documents).0), expected.split(',').map(String::from).collect());
    }
}

#[test]
fn after_random_edits_the_conclusions_are_those_of_a_fresh_store() {
    let (mut random, (edited, _folder), mut said) = (fastrand::Rng::with_seed(3), store(&[AXIOMS]), BTreeSet::new());
    for round in 0..120 {
        let mut pick = |words: &[&str]| format!("urn:x:{}", random.choice(words).unwrap());
        let (nodes, is_a) = (["a", "b", "c", "left"], oxrdf::vocab::rdf::TYPE.as_str().to_owned());
        let new = match round % 3 {
            0 => [pick(&nodes), is_a, pick(&["Arm", "Head", "Member"])],
            _ => [pick(&nodes), pick(&["holds", "has", "in", "meets", "side"]), pick(&nodes)],
        };
        let fact = random.choice(&said).filter(|_| said.len() > 5).cloned().unwrap_or(new);
        let ([subject, predicate, object], was_said) = (fact.clone().map(NamedNode::new_unchecked), said.remove(&fact));
        said.extend((!was_said).then_some(fact));
        let edit = |transaction: &mut crate::Transaction| match was_said {
            true => transaction.remove(Pattern::about(&subject).with(&predicate).to(&object).inside(SAID)).map(drop),
            false => transaction.insert(oxrdf::TripleRef::new(&subject, &predicate, &object), SAID).map(drop),
        };
        edited.write(edit).unwrap();
        if round % 6 == 5 {
            let facts: String = said.iter().map(|fact| format!("<{}> .", fact.join("> <"))).collect();
            assert_eq!(concluded(&edited), concluded(&store(&[&(facts + AXIOMS)]).0), "{said:?}");
        }
    }
    edited.write(|transaction| transaction.remove(Pattern::within(SAID))).unwrap();
    assert_eq!(edited.verify().unwrap(), 0);
}

#[test]
fn a_node_with_many_links_to_it_has_the_conclusions_of_one_with_few() {
    let crowd = (0..super::reason::MANY_LINKS).map(|number| format!(":n{number} :likes :hub . :m{number} :has :hub ."));
    let (store, _folder) = store(&[AXIOMS, &String::from_iter(crowd), ":last :side :hub .", ":hub a :Arm ."]);
    let all = concluded(&store);
    assert!(all.contains("hub a Side"));
    assert_eq!(all.iter().filter(|fact| fact.ends_with("a Limbed")).count(), super::reason::MANY_LINKS);
    store.write(|transaction| transaction.remove(Pattern::about(NamedNodeRef::new_unchecked("urn:x:last")))).unwrap();
    assert!(!concluded(&store).contains("hub a Side"));
}

#[test]
fn disjoint_classes_and_second_values_are_conflicts() {
    let (store, _folder) = store(&[AXIOMS, ":odd a :Arm, :Head ; :side :left, :right . :fine a :Arm ; :side :left ."]);
    let conflicts = |name: &str| {
        store
            .read(|view| Ok::<_, StoreError>(view.conflicts(NamedNodeRef::new_unchecked(name).into())))
            .unwrap()
            .unwrap()
    };
    assert!(
        matches!(&conflicts("urn:x:odd")[..], [Conflict::Disjoint(_), Conflict::Functional(_, values)] if values.len() == 2)
    );
    assert_eq!(conflicts("urn:x:fine"), []);
}

#[test]
fn literals_meet_restrictions_by_value_and_labels_and_unions_follow() {
    let axioms = "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
        :title rdfs:subPropertyOf rdfs:label .
        :Priced owl:equivalentClass [ owl:onProperty :price ; owl:someValuesFrom xsd:integer ] .
        :Cheap owl:equivalentClass [ owl:onProperty :price ; owl:someValuesFrom xsd:unsignedByte ] .
        :Quad owl:equivalentClass [ owl:onProperty :legs ; owl:hasValue '4'^^xsd:int ] .
        :Seat owl:equivalentClass [ owl:unionOf ( :Stool :Bench ) ] .";
    let facts =
        ":x :title 'Stool' ; :price 5 ; :legs 4 ; a :Stool . :y :price 300.0 ; :legs 3, '4' . :z :price 5.5, '5' .";
    let label = "x <http://www.w3.org/2000/01/rdf-schema#label \"Stool\"";
    let expected = [label, "x a Priced", "x a Cheap", "x a Quad", "x a Seat", "y a Priced"];
    for documents in [[axioms, facts], [facts, axioms]] {
        let (store, _folder) = store(&documents);
        assert_eq!(concluded(&store), expected.map(String::from).into());
        store
            .write(|transaction| {
                transaction.remove(Pattern::about(NamedNodeRef::new_unchecked("urn:x:x")).inside(SAID))
            })
            .unwrap();
        assert_eq!(concluded(&store), ["y a Priced".to_owned()].into());
    }
}
