mod language;

use crate::testing::{P, SLACK, assert_no_faults, holds_all, is_in, overlap, run, settings, to_border};
use crate::{Attachment, Error, Generator, Place, PlaceKind, Recipe, Scene, SceneFormat, Settings, World};

fn built_in(name: &str, settings: &Settings) -> Result<Scene, Error> {
    run(Generator::World, Recipe::built_in("world", name)?.text(), settings)
}

/// A row for each of some numbers, which decides its class and its participants.
fn sheet(numbers: impl IntoIterator<Item = u64>) -> Option<Attachment> {
    let row = |number: u64| {
        format!("A{number},{},{}\n", if number.is_multiple_of(4) { "service" } else { "auction" }, 4 + number * 7 % 33)
    };
    let text = "name,class,participants\n".to_owned() + &String::from_iter(numbers.into_iter().map(row));
    Some(Attachment { name: "sheet".to_owned(), text })
}

fn blocks(scene: &Scene) -> Vec<&Place> {
    scene.places.iter().filter(|place| [PlaceKind::Room, PlaceKind::Path].contains(&place.kind)).collect()
}

fn halfway(ends: &[P]) -> P {
    [0, 1].map(|axis| (ends[0][axis] + ends[1][axis]) / 2.0)
}

/// Judges a scene by its outlines alone. The built-in shapes are convex.
fn faults(scene: &Scene, activities: usize) -> Vec<String> {
    let (blocks, mut all) = (blocks(scene), Vec::new());
    for (index, block) in blocks.iter().enumerate() {
        let others = blocks[..index].iter().filter(|other| overlap(&block.outline, &other.outline));
        all.extend(others.map(|other| format!("{} overlaps {}", block.name, other.name)));
    }
    let beside =
        |point: P| Vec::from_iter((0..blocks.len()).filter(|&block| to_border(point, &blocks[block].outline) < SLACK));
    let openings = |kinds: &'static [PlaceKind]| scene.places.iter().filter(move |place| kinds.contains(&place.kind));
    let ways = Vec::from_iter(openings(&[PlaceKind::Door, PlaceKind::Passage]).map(|way| halfway(&way.outline)));
    // A way between two rooms is a hole in the wall of each.
    let is_through = |point: &&P| {
        let walls = beside(**point).iter().filter(|&&block| blocks[block].kind == PlaceKind::Room).count();
        ways.iter().filter(|other| to_border(**point, &[**other]) < SLACK).count() == walls
    };
    let mut links = Vec::from_iter(ways.iter().filter(is_through).map(|&point| beside(point)));
    let paths = blocks.iter().filter(|block| block.kind == PlaceKind::Path);
    links.extend(paths.map(|path| beside(halfway(&path.outline))));
    let mut reached = links.iter().find(|link| link[..] == [0]).cloned().unwrap_or_default();
    while let Some(next) = links
        .iter()
        .filter(|link| link.iter().any(|own| reached.contains(own)))
        .flatten()
        .find(|own| !reached.contains(own))
    {
        reached.push(*next);
    }
    all.extend(
        (0..blocks.len())
            .filter(|block| !reached.contains(block))
            .map(|block| format!("no way to {}", blocks[block].name)),
    );
    let is_blind = |window: &&Place| {
        beside(halfway(&window.outline)).iter().filter(|&&block| blocks[block].kind == PlaceKind::Room).count() != 1
    };
    all.extend(
        openings(&[PlaceKind::Window]).filter(is_blind).map(|window| format!("a blind window at {:?}", window.outline)),
    );
    for item in &scene.items {
        let is_placed = match item.room.as_str() {
            "grounds" => !blocks.iter().any(|block| overlap(&block.outline, &item.outline())),
            room => blocks.iter().any(|block| block.name == room && holds_all(&block.outline, &item.outline())),
        };
        let bars = item.position[1] < 1.0
            && ways.iter().any(|&way| {
                is_in(way, &item.outline()) || item.room != "grounds" && to_border(way, &item.outline()) < 0.4
            });
        all.extend((!is_placed || bars).then(|| format!("{} of {} is out of place", item.name, item.room)));
    }
    let rooms = blocks.iter().filter(|block| block.name.starts_with('A')).count();
    all.extend((rooms != activities).then(|| format!("{rooms} rooms for {activities} activities")));
    all
}

fn is_sound(name: &str) {
    assert_no_faults(100, |stock, seed| {
        let count = if seed % 10 == 0 { 30 } else { seed % 10 };
        let settings = Settings { activities: sheet(seed..seed + count), ..Settings::with_seed(seed) };
        Ok(faults(&World::plan(&Recipe::built_in("world", name)?, stock, &settings)?.scene()?, count as usize))
    });
}

#[test]
fn no_rooms_of_an_auction_house_overlap_and_all_are_reached() {
    is_sound("auction-house");
}

#[test]
fn no_buildings_of_a_campus_overlap_and_all_are_reached() {
    is_sound("auction-campus");
}

#[test]
fn the_judge_finds_what_is_broken() {
    let scene = built_in("auction-house", &Settings { activities: sheet(1..4), ..Settings::with_seed(1) }).unwrap();
    let (mut moved, mut walled) = (scene.clone(), scene.clone());
    moved.places[2].outline = moved.places[1].outline.clone();
    walled.places.remove(scene.places.iter().rposition(|place| place.name == "door").unwrap());
    assert_eq!(faults(&scene, 3), [""; 0]);
    assert!(
        faults(&moved, 3).contains(&"hallway overlaps lobby".to_owned())
            && faults(&walled, 3)[0].starts_with("no way to A")
    );
}

#[test]
fn a_room_has_a_seat_for_each_participant() {
    for (name, seed) in
        ["auction-house", "auction-campus"].into_iter().flat_map(|name| (1..6).map(move |seed| (name, seed)))
    {
        let scene = built_in(name, &Settings::with_seed(seed)).unwrap();
        let seats = |room: &str| scene.items.iter().filter(|item| item.room == room && item.name == "chair").count();
        assert_eq!([seats("Paintings"), seats("Books")], [30, 12], "{name} {seed}");
    }
}

#[test]
fn a_hall_seats_five_hundred() {
    let activities = Some(Attachment { name: "sheet".to_owned(), text: "name,participants\nA,500".to_owned() });
    let scene = built_in("auction-house", &Settings { activities, ..Settings::default() }).unwrap();
    assert_eq!(scene.items.iter().filter(|item| item.name == "chair").count(), 500);
}

#[test]
fn other_rooms_stay_when_activities_come_and_go() {
    for (name, seed) in
        ["auction-house", "auction-campus"].into_iter().flat_map(|name| (1..8).map(move |seed| (name, seed)))
    {
        let before = built_in(name, &Settings { activities: sheet(1..9), ..Settings::with_seed(seed) }).unwrap();
        let text = String::from_utf8(before.to_bytes(SceneFormat::Json).unwrap()).unwrap();
        let (keep, activities) = (
            Some(Attachment { name: "before".to_owned(), text }),
            sheet((1..11).rev().filter(|number| *number != seed)),
        );
        let after = built_in(name, &Settings { activities, keep, ..Settings::with_seed(seed + 50) }).unwrap();
        assert_eq!(faults(&after, 9), [""; 0], "{name} {seed}");
        assert!(
            after.notes.contains(&format!("Rooms kept: 7. Taken away: A{seed}. Added: A10, A9.")),
            "{:?}",
            after.notes
        );
        let furniture = |scene: &Scene| {
            Vec::from_iter(
                scene.items.iter().filter(|item| item.room == "A8" && item.name == "monitor").map(|item| item.position),
            )
        };
        assert!(name == "auction-house" || furniture(&before) == furniture(&after) && !furniture(&after).is_empty());
        for room in blocks(&before).into_iter().filter(|room| room.name.starts_with('A')) {
            assert_eq!(after.places.contains(room), room.name != format!("A{seed}"), "{name} {seed} {}", room.name);
        }
    }
}

#[test]
fn themes_and_roofs_change_the_looks_and_not_the_plan() {
    let scenes = [("theme", "classic"), ("theme", "Modern"), ("roofs", "true")]
        .map(|value| built_in("auction-house", &settings(3, &[value])).unwrap());
    let plans = scenes.each_ref().map(|scene| Vec::from_iter(blocks(scene).iter().map(|block| &block.outline)));
    let files = scenes.each_ref().map(|scene| scene.to_bytes(SceneFormat::Glb).unwrap());
    assert!(plans[0] == plans[1] && plans[0] == plans[2] && files[0] != files[1]);
    assert_eq!(files.map(|file| file.windows(7).any(|own| own == b"\"roofs\"")), [false, false, true]);
}

#[test]
fn a_doorway_is_a_real_hole() {
    let scene = built_in("auction-house", &Settings::with_seed(1)).unwrap();
    let is_walled = |[x, z]: P, y: f64| {
        let surfaces = scene.fixtures.iter().flat_map(|fixture| &fixture.model.surfaces).map(|surface| surface.mesh());
        let mut faces = surfaces.flat_map(|mesh| mesh.faces().map(|face| mesh.corners(face)));
        faces.any(|own| {
            own.iter().any(|p| p.y < y)
                && own.iter().any(|p| p.y > y)
                && to_border([x, z], &own.map(|p| [p.x, p.z])) < 0.3
        })
    };
    for door in scene.places.iter().filter(|place| place.kind == PlaceKind::Door) {
        assert!(!is_walled(halfway(&door.outline), 1.2) && is_walled(halfway(&door.outline), 2.6), "{door:?}");
    }
}
