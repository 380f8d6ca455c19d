use super::erosion::Erosion;
use super::landscape::Landscape;
use super::waters::{fill_hollows, smooth_shores};
use crate::land::{Drainage, Ground};
use crate::plane::{Relief, Spot};
use crate::testing::{STOCK, assert_mistake, assert_no_faults, middle, recipe, refusals_of_damage, run, settings};
use crate::{Generator, Origin, PlaceKind, Recipe, Scene, SceneFormat, Settings};

fn heights(text: &str, seed: u64) -> Relief {
    Landscape::shape(&recipe(text), &Settings::with_seed(seed)).unwrap().ground.relief
}

fn scene(text: &str) -> Scene {
    run(Generator::Terrain, text, &Settings::default()).unwrap()
}

fn steepest(relief: &Relief) -> f32 {
    let rises = |index: usize| {
        relief.around(index).map(move |(other, far)| (relief.heights[other] - relief.heights[index]) / far)
    };
    (0..relief.heights.len()).flat_map(rises).fold(0.0, f32::max) / relief.step as f32
}

#[test]
fn erosion_moves_material_and_neither_makes_nor_loses_any() {
    for seed in 0..12 {
        let text =
            format!("land 900 by 700: resolution {}|heights noise: base 40, relief 150", [64, 200, 400][seed % 3]);
        let (before, [hydraulic, thermal]) =
            (heights(&text, seed as u64), [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [8.0, 3.0]][seed % 4]);
        let after = Erosion { hydraulic, thermal, talus: 0.5, sea: (seed < 6).then_some(30.0), seed: 1 }.wear(&before);
        let after = smooth_shores(after, (seed < 6).then_some(30.0));
        let changes = before.heights.iter().zip(&after.heights).map(|(old, new)| f64::from(new - old));
        let (made, moved) = (changes.clone().sum::<f64>(), changes.map(f64::abs).sum::<f64>());
        assert!(moved > 0.02 * before.heights.len() as f64 && made.abs() < 1e-3 * moved, "{seed}: {made} of {moved}");
    }
}

#[test]
fn a_cliff_slides_to_its_talus() {
    let level = heights("land 64 by 64: resolution 64|heights noise: relief 0", 1);
    let cliff = level.mapped(|_, at| if at.x > 32.0 { 8.0 } else { 0.0 });
    let worn = Erosion { hydraulic: 0.0, thermal: 10.0, talus: 0.7, sea: None, seed: 1 }.wear(&cliff);
    assert!((0.69..0.73).contains(&steepest(&worn)), "{}", steepest(&worn));
}

#[test]
fn a_gap_in_a_map_takes_the_heights_around_it() {
    let level = heights("land 64 by 64: resolution 64|heights noise: relief 0", 1);
    let mut ramp = level.mapped(|_, at| if at.add_scalar(-30.0).amax() < 5.0 { f64::NAN } else { 500.0 + at.x });
    assert_eq!(ramp.fill_gaps(), 81);
    assert!(
        (0..ramp.heights.len()).all(|index| (f64::from(ramp.heights[index]) - 500.0 - ramp.spot(index).x).abs() < 5.0)
    );
}

#[test]
fn both_methods_keep_to_the_sketch() {
    for (method, seed) in [("noise", 1), ("noise", 2), ("midpoint", 1), ("midpoint", 2)] {
        let text = format!(
            "land 1000 by 1000: resolution 100|heights {method}: base 0, relief 6, scale 100
            region (0, 0) (400, 0) (400, 1000) (0, 1000): height 50, relief 0, width 40|ridge (800, 100) (800, 900): height 200, width 150"
        );
        let own = heights(&text, seed);
        let along = |x: f64| Vec::from_iter((20..80).map(|z| own.height(Spot::new(x, 10.0 * f64::from(z)))));
        assert!(
            along(200.0).iter().all(|y| (y - 50.0).abs() < 0.01)
                && along(800.0).iter().all(|y| (130.0..215.0).contains(y))
        );
        assert!(
            along(540.0).iter().all(|y| y.abs() < 12.0)
                && along(540.0).windows(2).any(|two| (two[0] - two[1]).abs() > 0.2)
        );
    }
}

/// Of the layers against each other.
fn faults(scene: &Scene, water: &Landscape) -> Vec<String> {
    let (mut all, ground) = (Vec::new(), &water.ground);
    let level = |[x, z]: [f64; 2]| ground.water[ground.relief.nearest(Spot::new(x, z))].map(f64::from);
    let of = |kind| scene.places.iter().filter(move |place| place.kind == kind && !place.course.is_empty());
    for river in of(PlaceKind::Water) {
        let [x, _, z] = river.course[river.course.len() - 1];
        let joins = |other: &crate::Place| {
            other != river && other.course.iter().any(|own| (own[0] - x).hypot(own[2] - z) < 3.0 * ground.relief.step)
        };
        let has_mouth =
            water.shore.height(Spot::new(x, z)) < 0.1 || !ground.relief.bounds().widened(-1.0).has(Spot::new(x, z));
        let is_buried = |[x, y, z]: &[f64; 3]| scene.ground_at([*x, *z]) > y + 0.6 * ground.relief.step;
        all.extend(
            river
                .course
                .windows(2)
                .filter(|two| two[1][1] > two[0][1])
                .map(|two| format!("{} climbs at {:?}", river.name, two[0])),
        );
        all.extend(
            river.course.iter().filter(|own| is_buried(own)).map(|own| format!("{} is buried at {own:?}", river.name)),
        );
        all.extend((!has_mouth && !of(PlaceKind::Water).any(joins)).then(|| format!("{} ends nowhere", river.name)));
    }
    for (road, [[x, y, z], next]) in
        of(PlaceKind::Path).flat_map(|road| road.course.array_windows().map(move |two| (road, *two)))
    {
        let mut check =
            |holds: bool, what: &str| all.extend((!holds).then(|| format!("{} {what} at {x}, {z}", road.name)));
        check((next[1] - y).abs() < 0.135 * (next[0] - x).hypot(next[2] - z), "is too steep");
        check(water.shore.height(Spot::new(x, z)) > 0.0, "is in a lake");
        check(level([x, z]).is_none_or(|level| y > level), "has no bridge");
        check(scene.ground_at([x, z]) < y + 0.6, "is buried");
    }
    for item in &scene.items {
        let mut check = |holds: bool, what: &str| {
            all.extend((!holds).then(|| format!("{} at {:?} {what}", item.name, item.position)))
        };
        let [x, z] = middle(item);
        check(level([x, z]).is_none(), "stands in water");
        check(item.position[1] <= scene.ground_at([x, z]) + 0.05, "floats");
        check(
            !of(PlaceKind::Path).flat_map(|road| &road.course).any(|own| (own[0] - x).hypot(own[2] - z) < 3.0),
            "is on a road",
        );
    }
    let counts = [of(PlaceKind::Water).count(), of(PlaceKind::Path).count(), scene.items.len() / 500];
    all.extend(counts.contains(&0).then(|| format!("a layer is missing: {counts:?}")));
    all
}

#[test]
fn the_layers_of_the_built_in_terrains_agree() {
    assert_no_faults(12, |stock, seed| {
        let recipe = Recipe::built_in("terrain", ["island", "mountains"][seed as usize % 2])?;
        let own =
            settings(seed, &[("resolution", "256"), ("method", ["noise", "noise", "midpoint"][seed as usize % 3])]);
        Ok(faults(&Generator::Terrain.run(&recipe, stock, &own)?, &Landscape::shape(&recipe, &own)?))
    });
}

#[test]
fn the_judge_finds_what_is_broken() {
    let (recipe, own) = (Recipe::built_in("terrain", "island").unwrap(), settings(1, &[("resolution", "128")]));
    let mut scene = STOCK.with(|stock| Generator::Terrain.run(&recipe, stock, &own)).unwrap();
    scene.items[0].position = [5.0, -40.0, 5.0];
    scene.places.iter_mut().for_each(|place| place.course.reverse());
    let faults = faults(&scene, &Landscape::shape(&recipe, &own).unwrap()).join("; ");
    assert!(faults.contains("stands in water") && faults.contains("climbs"));
}

#[test]
fn a_road_goes_round_a_hill_and_a_lake() {
    let land = "land 600 by 600: resolution 120|heights noise: relief 0, scale 1|place a (50, 300)|place b (550, 300)|road a to b";
    let detour = |obstacle: &str| {
        let scene = scene(&format!("{land}|{obstacle}"));
        let road = scene.places.iter().find(|place| place.kind == PlaceKind::Path).unwrap();
        road.course.iter().map(|own| (own[0] - 300.0).hypot(own[2] - 300.0)).fold(f64::MAX, f64::min)
    };
    assert!(
        detour("") < 10.0
            && detour("ridge (300, 300): height 120, width 140") > 90.0
            && detour("lake (300, 300): radius 90") > 65.0
    );
    assert!(
        scene(&format!("{land}|valley (300, 0) (300, 600): height -20, width 60|sea -5")).notes[0]
            .contains("no way over land from a to b")
    );
}

#[test]
fn a_road_is_steeper_than_its_grade_rather_than_wreck_the_land() {
    let land = "land 600 by 200: resolution 120|heights noise: base 150, relief 0, scale 1
        valley (300, 0) (300, 200): height 0, width 120|place a (50, 100)|place b (550, 100)";
    let (before, after) = (scene(land), scene(&format!("{land}|road a to b")));
    let course = &after.places.iter().find(|place| place.kind == PlaceKind::Path).unwrap().course;
    let depths = Vec::from_iter(course.iter().map(|&[x, y, z]| (y - before.ground_at([x, z])).abs()));
    assert!(after.notes[0].contains("from a to b is as steep as"), "{:?}", after.notes);
    assert!(depths.iter().all(|depth| *depth < 20.0) && depths[0] + depths[depths.len() - 1] < 0.1, "{depths:?}");
}

#[test]
fn lakes_and_the_sea_are_places_with_their_levels() {
    let scene = scene(
        "land 600 by 600: resolution 120|sea 0|heights noise: base -9, relief 0, scale 1
        region (100, 100) (500, 100) (500, 500) (100, 500): height 20, width 20|lake (300, 300): radius 50, depth 6",
    );
    let named = |name: &str| scene.places.iter().find(|place| place.name == name).unwrap();
    let (sea, lake) = (named("sea"), named("lake 1"));
    assert_eq!((sea.heights, sea.outline.len(), sea.holes.len()), ([-9.0, 0.0], 4, 1));
    assert!((lake.heights[0] - 14.0).abs() < 0.1 && (lake.heights[1] - 20.0).abs() < 0.1, "{lake:?}");
    assert!((5e3..12e3).contains(&crate::plane::area(&lake.corners()).abs()), "{lake:?}");
}

#[test]
fn smoothing_takes_the_streaks_of_silt_out_of_lakes() {
    let specks = |relief: &Relief| {
        let mut ground = Ground::new(relief.clone(), None);
        fill_hollows(&mut ground, &Drainage::of(relief, None, 1));
        let wet = |index: usize| relief.around(index).filter(|own| ground.water[own.0].is_some()).count();
        (0..relief.heights.len()).filter(|&index| ground.water[index].is_none() && wet(index) > 5).count()
    };
    for seed in 1..4 {
        let raw = heights("land 2000 by 2000: resolution 400|heights noise: relief 90", seed);
        let worn = Erosion { hydraulic: 1.0, thermal: 1.0, talus: 0.8, sea: None, seed }.wear(&raw);
        let (before, after) = (specks(&worn), specks(&smooth_shores(worn, None)));
        assert!(5 * after < before, "{seed}: {after} of {before}");
    }
}

#[test]
fn what_comes_to_nothing_is_noted() {
    let notes = |more: &str| scene(&format!("land 99 by 99: resolution 16|heights noise: relief 0|{more}")).notes;
    assert!(notes("valley (50, 50): height -6|ridge (9, 9): height 5").is_empty());
    for (more, words) in [
        ("valley (50, 50): height 6", "A valley changes no height"),
        ("ridge (900, 50): height 6", "A ridge changes no height"),
        ("plant bush: slope (70, 80)", "No bush grows"),
    ] {
        assert!(notes(more)[0].starts_with(words) && notes(more)[0].ends_with("line 3)"), "{more}");
    }
}

#[test]
fn seeds_fall_as_far_as_their_spread() {
    let crowded = |spread: u32| {
        let items =
            scene(&format!("land 900 by 900: resolution 16|plant bush: count 99, crown 2, spread {spread}")).items;
        let near = |a: [f64; 2]| items.iter().map(middle).filter(|b| (a[0] - b[0]).hypot(a[1] - b[1]) < 10.0).count();
        items.iter().filter(|own| near(middle(own)) > 1).count()
    };
    assert!(crowded(3) > 50 && crowded(300) < 20, "{} {}", crowded(3), crowded(300));
}

#[test]
fn plants_keep_to_their_niches_and_crowd_each_other_out() {
    let scene = scene(
        "land 400 by 400: resolution 64|heights noise: relief 0, scale 1|ridge (0, 0) (0, 400): height 60, width 400
        tree fern: axiom \"A\", steps 2 { A -> \"F[+AL][-AL]\" }
        plant fern: count 9000, height 4, crown 8, shade 0, elevation (0.5, 1)|plant bush: count 200, elevation (0, 0.2)",
    );
    let of = |name| Vec::from_iter(scene.items.iter().filter(|item| item.name == name));
    let (ferns, bushes, top) = (of("fern"), of("bush"), scene.height_map.unwrap().range[1]);
    assert!(
        (300..2_000).contains(&ferns.len()) && (150..=200).contains(&bushes.len()),
        "{} {}",
        ferns.len(),
        bushes.len()
    );
    assert!(ferns.iter().all(|own| own.origin == Origin::Built && scene.ground_at(middle(own)) > 0.5 * top));
    assert!(bushes.iter().all(|own| scene.ground_at(middle(own)) < 0.2 * top));
    let near =
        |a: [f64; 2]| ferns.iter().map(|own| middle(own)).filter(|b| (a[0] - b[0]).hypot(a[1] - b[1]) < 4.7).count();
    assert!(ferns.iter().all(|own| near(middle(own)) == 1));
}

#[test]
fn a_height_map_gives_the_ground_back() {
    let scene = scene("land 300 by 150: resolution 32|heights noise: relief 40");
    let (map, raw) = (scene.height_map.unwrap(), scene.to_bytes(SceneFormat::HeightRaw).unwrap());
    let png = image::load_from_memory(&scene.to_bytes(SceneFormat::HeightPng).unwrap()).unwrap();
    let png = png.as_luma16().unwrap();
    assert!(map.size == [33, 17] && png.iter().flat_map(|own| own.to_le_bytes()).eq(raw));
    for (column, row, value) in png.enumerate_pixels() {
        let height = map.range[0] + f64::from(value.0[0]) / 65_535.0 * (map.range[1] - map.range[0]);
        assert!((height - scene.ground_at([column, row].map(|own| f64::from(own) * map.spacing))).abs() < 0.002);
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let text = "land 500 by 500: resolution 200|sea -4|erode|rivers|plant bush";
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| scene(text).to_bytes(SceneFormat::Glb).unwrap())
    };
    assert!(on(1) == on(3));
}

#[test]
fn mistakes_are_told_at_their_line() {
    for (text, line, words) in [
        ("sea 0", 1, "no `land WIDTH by DEPTH`"),
        ("land 99 by 99: resolution 9999", 1, "2048"),
        ("land 99 by 99|heights nosie", 2, "did you mean noise?"),
        ("land 99 by 99|place inn (1, 1)|road inn to in", 3, "did you mean inn?"),
        ("land 99 by 99: resolution 16|plant bush: slope (9, 1)", 2, "the least and the most"),
        ("land 99 by 99: resolution 16|plant bush: elevation (10, 200)", 2, "from 0 to 1"),
        ("land 99 by 99: resolution 16|place inn (500, 1)", 2, "from 0 to 99"),
        ("land 99 by 99: resolution 16|lake (5, -1)", 2, "from 0 to 99"),
        ("land 99 by 99: resolution 16|place inn (50, 50): count 5", 2, "give a class"),
        ("land 99 by 99|sea 0|sea 1", 3, "already"),
        ("land 99 by 99: resolution 16|tree oak { A -> \"F[A\" }|plant oak", 2, "no `]`"),
        ("land 99 by 99: resolution 16|tree oak: steps 30 { A -> \"FAA\" }|plant oak", 2, "fewer steps"),
    ] {
        assert_mistake(run(Generator::Terrain, text, &Settings::default()), line, words);
    }
}

#[test]
fn a_damaged_recipe_is_refused_or_run() {
    assert!(refusals_of_damage(Generator::Terrain, &["island", "mountains"], 24) > 6);
}
