//! The benchmark, and the indexes that only a larger library uses.

use crate::studio::Studio;
use serde_json::Value;
use shapewright_library::{Library, Review};

#[test]
fn the_benchmark_measures_every_topic_and_leaves_the_users_library_alone() {
    let studio = Studio::with_starters(&["Stool", "Mug"]);
    let (facts, sections) = (studio.quads(), studio.json(&["bench", "assets", "--assets", "8", "--runs", "2"]));
    let names = |topic: &str, kind: &str| {
        let section = sections.as_array().unwrap().iter().find(|section| section["topic"] == topic).unwrap();
        assert_eq!(section["assets"], if topic == "add" { 2 } else { 8 });
        Vec::from_iter(section[kind].as_array().unwrap().iter().map(|row| row["name"].as_str().unwrap()))
    };
    for (topic, kind, name) in [
        ("add", "amounts", "repair"),
        ("fill", "amounts", "store"),
        ("disk", "amounts", "facts"),
        ("server", "timings", "SPARQL join"),
        ("commands", "timings", "add one box"),
        ("generate", "timings", "kitchen"),
    ] {
        assert!(names(topic, kind).contains(&name), "{topic}: {name}");
    }
    assert!(studio.quads() == facts);
    studio.fails(&["bench", "nowhere"], 1, "nowhere");
}

#[test]
fn the_indexes_of_a_larger_library_agree_with_its_store() {
    let studio = Studio::with_boxes(&["crate.ply", "tall box.ply", "wall.ply"]);
    let library = Library::open(&studio.path("library")).unwrap();
    library.fill_with_variants(540, &Default::default(), |_| {}).unwrap();

    // Changes after the shapes were packed count as well.
    let nearest = studio.json(&["similar", "crate"])[0]["id"].clone();
    studio.ok(&["remove", nearest.as_str().unwrap()]);
    studio.write_starter("assets/Mug.glb", "Mug");
    studio.ok(&["add", "assets"]);
    let searches = || {
        [&["similar", "crate"][..], &["similar", "wall", "--parts"], &["similar", "assets/Mug.glb"]]
            .map(|words| studio.json(words))
    };
    let packed = searches();
    assert!(packed[0].as_array().unwrap().iter().all(|hit| hit["id"] != nearest));
    let (name, mut bytes) = studio.snapshot("library/derived/shapes-1").remove(0);
    let file = &format!("library/derived/shapes-1/{}", name.display());
    let middle = bytes.len() / 2;
    bytes[middle..middle + 2_000].fill(7);
    std::fs::remove_file(studio.path(file)).unwrap();
    studio.write(file, bytes);
    studio.fails(&["check"], 1, "the index of shapes is damaged");
    std::fs::remove_dir_all(studio.path("library/derived/shapes-1")).unwrap();
    assert_eq!(searches(), packed);
    assert_eq!(studio.json(&["check"])["assets"], 540);

    for (names, confidence) in
        [(vec![], [0.0, 1.0]), (vec!["Classes".to_owned()], [0.3, 0.95]), (vec!["features".to_owned()], [0.0, 1.0])]
    {
        let mut review = Review::default();
        (review.names, review.confidence) = (names, confidence);
        let all = library.suggestions(&review).unwrap();
        let pages = (0..all.len().div_ceil(97))
            .map(|page| library.suggestion_page(&review, 97 * page..97 * (page + 1)).unwrap());
        let paged = Vec::from_iter(pages.flat_map(|(total, page)| page.into_iter().map(move |found| (total, found))));
        assert!(!all.is_empty() && paged.len() == all.len() && paged.is_sorted_by_key(|(_, found)| found.confidence));
        assert!(
            all.iter().all(|found| paged.iter().any(|(total, other)| *total == all.len() && other.iri == found.iri))
        );
    }
    studio.fails(&["suggestions", "--all", "nonsense"], 1, "no suggestion is called");
    assert_eq!(studio.json(&["show", "TALL BOX"])["name"], Value::from("tall box"));
}
