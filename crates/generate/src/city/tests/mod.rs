mod engine;
mod judge;

use crate::testing::{P, STOCK, assert_no_faults, dot, front, middle, minus, settings};
use crate::{City, PlaceKind, Recipe, Scene, SceneFormat, Settings};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

fn built_in(name: &str, settings: &Settings) -> City {
    STOCK.with(|stock| City::build(&Recipe::built_in("city", name).unwrap(), stock, settings).unwrap())
}

/// The properties and the points of its map's features of a kind.
fn features<'a>(scene: &'a Scene, kind: &'a str) -> impl Iterator<Item = (&'a Value, Vec<P>)> {
    let own = scene.map.iter().flat_map(|map| &map.features).filter(move |(_, properties)| properties["kind"] == kind);
    own.map(|(points, properties)| (properties, points.iter().map(|point| (*point).into()).collect()))
}

/// One can drive from the first lane to the end of every road, by turns that start and end where their lanes do.
fn road_faults(scene: &Scene) -> Vec<String> {
    let lanes =
        BTreeMap::from_iter(features(scene, "lane").map(|(own, points)| (own["id"].as_str().unwrap(), (own, points))));
    let (mut reached, mut waiting, mut all) = (BTreeSet::new(), vec!["1.1"], Vec::new());
    while let Some(lane) = waiting.pop() {
        waiting.extend(
            lanes[lane].0["next"]
                .as_array()
                .filter(|_| reached.insert(lane))
                .into_iter()
                .flatten()
                .filter_map(Value::as_str),
        );
    }
    let roads = BTreeSet::from_iter(reached.iter().map(|lane| lanes[lane].0["road"].as_u64()));
    all.extend(
        features(scene, "road")
            .filter(|(own, _)| !roads.contains(&own["id"].as_u64()))
            .map(|(own, _)| format!("no way to {own}")),
    );
    for (turn, points) in features(scene, "turn") {
        let [from, to] = ["from", "to"].map(|end| &lanes[turn[end].as_str().unwrap()].1);
        let apart = |a: P, b: P| dot(minus(a, b), minus(a, b)) > 1e-6;
        all.extend(
            (apart(points[0], from[from.len() - 1]) || apart(points[points.len() - 1], to[0]))
                .then(|| format!("a gap at {turn}")),
        );
    }
    let numbers = Vec::from_iter(
        features(scene, "road").flat_map(|(own, _)| own["pieces"].as_array().unwrap()).map(Value::to_string),
    );
    all.extend((BTreeSet::from_iter(&numbers).len() != numbers.len()).then(|| "two pieces have one number".to_owned()));
    let exits = features(scene, "junction").take(2).filter(|(own, _)| own["arms"] == 1).count();
    all.extend((exits == 0 && scene.recipe != "test").then(|| "the highway has no way out".to_owned()));
    for river in scene.places.iter().filter(|place| place.kind == PlaceKind::Water) {
        let steps = |ends: &[P]| {
            [0.1, 0.3, 0.5, 0.7, 0.9]
                .map(|share| [0, 1].map(|axis| ends[0][axis] + share * (ends[1][axis] - ends[0][axis])))
        };
        let is_ford = |(own, points): &(&Value, Vec<P>)| {
            own["bridge"] == false
                && points.windows(2).flat_map(steps).any(|at| crate::testing::is_in(at, &river.outline))
        };
        all.extend(features(scene, "road").filter(is_ford).map(|(own, _)| format!("{own} has no bridge")));
    }
    all
}

fn is_sound(name: &str, seeds: u64, fewest: usize) {
    assert_no_faults(seeds, |stock, seed| {
        let values = [
            ("country", ["england", "america"][seed as usize % 2]),
            ("elevation", ["50", "600", "2500"][seed as usize % 3]),
        ];
        let city = City::build(&Recipe::built_in("city", name)?, stock, &settings(seed, &values))?;
        let plots = city.scene().places.iter().filter(|place| place.kind == PlaceKind::Plot).count();
        let sparse = Vec::from_iter((plots < fewest).then(|| format!("only {plots} plots")));
        Ok([judge::faults(city.scene(), &city.facts("agenda")?), road_faults(city.scene()), sparse].concat())
    });
}

#[test]
fn villages_are_sound() {
    is_sound("village", 100, 30);
}

#[test]
fn small_towns_are_sound() {
    is_sound("small-town", 100, 300);
}

#[test]
fn large_cities_are_sound() {
    is_sound("large-city", 12, 1_200);
}

#[test]
fn the_judge_finds_what_is_broken() {
    let city = built_in("village", &Settings::with_seed(1));
    let (mut scene, agenda) = (city.scene().clone(), city.facts("agenda").unwrap());
    let [x, z] = scene.places.iter().find(|place| place.kind == PlaceKind::Path).unwrap().outline[0];
    scene.items.iter_mut().find(|item| item.name == "house").unwrap().position = [x, 0.0, z];
    scene.items.retain(|item| item.name != "church");
    let faults = judge::faults(&scene, &agenda).join("; ");
    assert!(faults.contains("is on a road") && faults.contains("church 1 special apart is broken"), "{faults}");
}

#[test]
fn traffic_and_its_signs_keep_to_the_side_of_the_country() {
    for (country, side, sign, other) in
        [("england", -1.0, "give way sign", "stop sign"), ("america", 1.0, "stop sign", "give way sign")]
    {
        let scene = built_in("small-town", &settings(2, &[("country", country)])).into_scene();
        let roads = Vec::from_iter(features(&scene, "road").map(|(_, points)| points));
        let to_the_right = |at: P, heading: P| {
            let stretch = roads
                .iter()
                .flat_map(|road| road.windows(2))
                .min_by_key(|ends| (1e3 * crate::testing::to_border(at, ends)) as u64)
                .unwrap();
            let along = minus(stretch[1], stretch[0]);
            dot(minus(at, stretch[0]), [-along[1], along[0]]) * dot(along, heading)
        };
        for (name, facing) in [("car", 1.0), (sign, -1.0), ("traffic light", -1.0)] {
            let own = Vec::from_iter(scene.items.iter().filter(|item| item.name == name));
            assert!(
                own.len() > 3 && own.iter().all(|item| to_the_right(middle(item), front(item)) * facing * side > 0.0),
                "{country} {name}"
            );
        }
        assert!(features(&scene, "lane").all(|(_, points)| to_the_right(
            [0, 1].map(|axis| (points[0][axis] + points[1][axis]) / 2.0),
            minus(points[1], points[0])
        ) * side
            > 0.0));
        assert!(scene.items.iter().all(|item| item.name != other));
    }
}

#[test]
fn size_elevation_and_climate_decide_the_zones_and_the_trees() {
    let has = |name: &str, value: (&str, &str), word: &str| {
        let scene = built_in(name, &settings(1, &[value])).into_scene();
        scene.places.iter().any(|place| place.name.starts_with(word))
            || scene.items.iter().any(|item| item.name == word)
    };
    assert!(
        has("small-town", ("elevation", "100"), "industrial")
            && !has("small-town", ("elevation", "2400"), "industrial")
    );
    assert!(
        !has("village", ("climate", "cold"), "industrial")
            && !has("village", ("climate", "cold"), "tree")
            && has("village", ("climate", "hot"), "palm tree")
    );
}

#[test]
fn each_thing_tells_the_rules_that_put_it_there() {
    let city = built_in("village", &Settings::with_seed(1));
    let sign = city.scene().items.iter().find(|item| item.name == "give way sign").unwrap();
    let reason = city.why(middle(sign)).unwrap();
    assert_eq!((&reason.what, &reason.because[0].rule), (&sign.name, &Some(sign.rules[0].clone())));
    assert!(
        sign.rules[0].starts_with("give way, line ")
            && reason.to_string().contains("\n    country england  (given, line "),
        "{reason}"
    );
    assert!(city.why([-5.0, 0.0]).is_none());
}

#[test]
fn the_map_lies_at_its_origin_in_degrees() {
    let text = Recipe::built_in("city", "small-town").unwrap().text().to_owned() + "origin (10, 60)";
    let scene = crate::testing::run(crate::Generator::City, &text, &Settings::default()).unwrap();
    let map: Value = serde_json::from_slice(&scene.to_bytes(SceneFormat::GeoJson).unwrap()).unwrap();
    let ([x, z], written) =
        (features(&scene, "junction").nth(3).unwrap().1[0], &map["features"][3]["geometry"]["coordinates"]);
    // At 60° north, a degree is 55,800 m to the east and 111,412 m to the north.
    assert!(
        ((written[0].as_f64().unwrap() - 10.0) * 55_800.0 - x).abs() < 0.05
            && ((60.0 - written[1].as_f64().unwrap()) * 111_412.0 - z).abs() < 0.05
    );
}

#[test]
fn grids_and_rings_are_sound_and_have_their_pattern() {
    assert_no_faults(20, |stock, seed| {
        let is_grid = seed % 2 == 0;
        let values = [("streets", if is_grid { "grid" } else { "radial" })];
        let city = City::build(&Recipe::built_in("city", "small-town")?, stock, &settings(seed, &values))?;
        let ways = Vec::from_iter(features(city.scene(), "road").map(|(_, points)| minus(points[1], points[0])));
        let square = ways.iter().filter(|way| way[0].abs().min(way[1].abs()) < 0.01).count() as f64 / ways.len() as f64;
        let mut all = [judge::faults(city.scene(), &[]), road_faults(city.scene())].concat();
        all.retain(|fault| !fault.contains("highway"));
        all.extend(
            (ways.len() < 40 || is_grid != (square > 0.9)).then(|| format!("{square} of {} are square", ways.len())),
        );
        Ok(all)
    });
}

#[test]
fn a_town_on_a_terrain_stands_on_its_dry_ground() {
    let text = "land 900 by 900: resolution 180|sea 0|heights noise: base -20, relief 3
        region (330, 100) (850, 100) (850, 800) (330, 800): height 14, relief 9, width 160|plant tree: count 300";
    assert_no_faults(9, |stock, seed| {
        let mut own = settings(seed, &[("streets", ["grown", "grid", "radial"][seed as usize % 3])]);
        own.terrain = Some(crate::Attachment { name: "coast".to_owned(), text: text.replace('|', "\n") });
        let mut scene = City::build(&Recipe::built_in("city", "village")?, stock, &own)?.into_scene();
        // The judge knows no islands. The ground's height tells what is in the sea.
        scene.places.retain(|place| place.name != "sea");
        let mut all = judge::faults(&scene, &[]);
        for item in &scene.items {
            let (ground, sunk) = (scene.ground_at(middle(item)), 0.5 + 0.2 * item.size[0].max(item.size[2]));
            let stands = ground > 0.0 && (-sunk..0.6).contains(&(item.position[1] - ground));
            all.extend((!stands).then(|| format!("{} at {:?}, on ground at {ground}", item.name, item.position)));
        }
        all.extend(
            (scene.items.iter().filter(|item| item.name == "house").count() < 8).then(|| "few houses".to_owned()),
        );
        all.extend(scene.items.iter().all(|item| item.name != "church").then(|| "no church".to_owned()));
        Ok(all)
    });
}

#[test]
fn a_town_says_when_its_terrain_has_no_room() {
    let mut own = settings(1, &[]);
    own.terrain =
        Some(crate::Attachment { name: "sea".to_owned(), text: "land 500 by 500: resolution 50\nsea 99".to_owned() });
    let village = Recipe::built_in("city", "village").unwrap();
    let notes = crate::testing::STOCK.with(|stock| City::build(&village, stock, &own)).unwrap().into_scene().notes;
    assert!(notes.iter().any(|note| note.starts_with("100% of the town's land is left open")), "{notes:?}");
}
