//! Section 3 of the paper, and what is added to it.

use super::{after, all};
use crate::swarm::actor::{Actor, Triple, plan};
use crate::testing::{STOCK, assert_mistake, refusals_of_damage, run};
use crate::{Generator, Settings};

#[test]
fn every_energy_mode_gives_its_amount() {
    for (modes, successor, kept) in [
        ("successors constant 3, persist constant 1", 3.0, 9.0),
        ("successors inherit 0.5, persist each 2", 5.0, 6.0),
        ("successors share 1", 4.5, 10.0),
        ("successors share 1, persist share 1", 3.0, 3.0),
        ("successors limited 3, persist limited 3", 3.0, 4.0),
        ("successors limited 8, persist limited 8", 10.0 / 3.0, 10.0 / 3.0),
        ("move constant 0.5", 10.0, 9.5),
        ("move distance 0.5", 10.0, 9.0),
    ] {
        let text = format!(
            "agent a: speed 2|artifact b|energy a: {modes}|start a(velocity = (2, 0, 0))|rule a -> persist 2 b"
        );
        let swarm = after(1, &text);
        assert_eq!([all(&swarm, "b")[1].energy, all(&swarm, "a")[0].energy], [successor, kept], "{modes}");
    }
    let text = "agent a|artifact b|energy a: move constant 5|start a|spent a -> b(energy = 7)";
    assert_eq!((after(2, text).census(), all(&after(3, text), "b")[0].energy), (vec![("a", 1), ("b", 0)], 7.0));
}

#[test]
fn every_urge_pushes_its_own_way() {
    // The land rises to the east, and a neighbour there flies south.
    let world =
        "terrain 40 by 40: spacing 2|artifact hill: terrain 2|agent other: speed 1, noclip true|influence other on a 1
        start hill(x = -20, y = -10) hill(x = 20, y = 10) other(x = 2, y = 5, velocity = (0, 0, 1)) a(y = 5)";
    for (urge, way) in [
        ("alignment 1", [0, 0, 1]),
        ("cohesion 1", [1, 0, 0]),
        ("separation 1", [-1, 0, 0]),
        ("separation 1, distance 1", [0, 0, 0]),
        ("cohesion 1, view 1", [0, 0, 0]),
        ("centre 1", [0, -1, 0]),
        ("bias (1, 2, -3)", [1, 1, -1]),
        ("bias (1, 2, -3), constraint (1, 0, 1)", [1, 0, -1]),
        ("floor 1", [0, -1, 0]),
        ("gradient 1", [1, 0, 0]),
        ("slope 1", [-1, -1, 0]),
        ("normal 1", [-1, 1, 0]),
    ] {
        let usual = ["view 9", "distance 9"].into_iter().filter(|own| !urge.contains(&own[..4]));
        let others = String::from_iter(usual.map(|own| format!(", {own}")));
        let swarm = after(1, &format!("agent a: acceleration 1, speed 9, {urge}{others}|{world}"));
        let velocity = all(&swarm, "a")[0].velocity;
        let signs: [i32; 3] = velocity.map(|own| i32::from(own > 1e-4) - i32::from(own < -1e-4)).into();
        assert!(signs == way && velocity.norm() < 1.001, "{urge}: {velocity:?}");
    }
    let velocity =
        |own: &str| all(&after(1, &format!("agent a: {own}|start a(velocity = (4, 0, 0))")), "a")[0].velocity;
    assert_eq!(
        [velocity("speed 3"), velocity("speed 9, cruise 2, pace 0.25")],
        [3.0, 3.5].map(|own| Triple::x() * own)
    );
    let whims = after(1, "agent a: random 1, acceleration 9, speed 9, noclip true|start 2000 a");
    assert!(whims.agents.iter().all(|own| own.velocity.norm() <= 1.0 && own.velocity.norm() > 0.0));
    assert!(whims.agents.iter().map(|own| own.velocity).sum::<Triple>().norm() < 60.0);
}

#[test]
fn an_agent_heeds_what_it_sees_by_its_influence() {
    let pull = |angle: u32, influence: f32| {
        let text = format!(
            "agent a: cohesion 0.1, acceleration 9, speed 9, view 9, angle {angle}|artifact b|influence b on a {influence}
            start a(velocity = (0, 0, 1)) b(x = 5)"
        );
        all(&after(1, &text), "a")[0].velocity.x
    };
    assert_eq!([pull(100, 1.0), pull(100, -2.0), pull(100, 0.0), pull(80, 1.0)], [0.5, -1.0, 0.0, 0.0]);
    let height = |noclip| {
        all(&after(3, &format!("agent a: speed 1, noclip {noclip}|start a(velocity = (0, -1, 0))")), "a")[0].position.y
    };
    assert_eq!([height(false), height(true)], [0.0, -3.0]);
}

#[test]
fn the_index_finds_the_neighbours_that_a_scan_does() {
    let text = "agent a|artifact b|start 900 a(x = between(-30, 30), y = between(0, 9), z = between(-30, 30))
        rule a with 3 a within 4 -> persist b";
    let (before, marked) = (after(0, text).agents, after(1, text));
    let crowded = before
        .iter()
        .filter(|own| before.iter().filter(|other| (other.position - own.position).norm() <= 4.0).count() > 3);
    assert!((100..880).contains(&marked.artifacts.len()));
    assert!(crowded.map(|own| own.position).eq(marked.artifacts.iter().map(|own| own.position)));
}

#[test]
fn a_flock_is_urged_by_the_means_that_a_scan_gives() {
    let text = "agent a: alignment 0.5, cohesion 0.2, separation 0.7, acceleration 99, speed 99, view 6, angle 120, distance 3, noclip true
        influence a on a 1
        start 700 a(x = between(-20, 20), y = between(-9, 9), z = between(-20, 20), velocity = (between(-1, 1), 0.3, between(-1, 1)))";
    let before = after(0, text).agents;
    let mean = |all: Vec<Triple>| all.iter().sum::<Triple>() / all.len().max(1) as f32;
    for (own, moved) in before.iter().zip(&after(1, text).agents) {
        let way = |other: &Actor| other.position - own.position;
        let seen = before.iter().filter(|other| {
            other.id != own.id && way(other).norm() <= 6.0 && way(other).angle(&own.velocity) <= 120f32.to_radians()
        });
        let close = seen.clone().map(way).filter(|way| way.norm() < 3.0);
        let push = mean(seen.clone().map(|other| other.velocity - own.velocity).collect()) * 0.5
            + mean(seen.map(way).collect()) * 0.2
            + mean(close.map(|way| way - way.normalize() * 3.0).collect()) * 0.7;
        assert!((moved.velocity - own.velocity - push).norm() < 1e-4, "agent {}", own.id);
    }
}

#[test]
fn rules_are_chosen_by_weight_among_those_whose_context_holds() {
    let counts = |rules: &str| {
        let swarm = after(1, &format!("agent a|artifact b|artifact c|artifact near|start 4000 a near(x = 3)|{rules}"));
        ["b", "c"].map(|name| all(&swarm, name).len())
    };
    assert!((2880..3120).contains(&counts("rule a weight 3 -> b|rule a -> c")[0]));
    assert_eq!(counts("rule a with near within 2 weight 99 -> b|rule a with near within 3 -> c"), [0, 4000]);
    assert_eq!(counts("rule a with 2 near within 9 -> b|rule a without near within 9 -> c"), [0, 0]);
    // The first to take a free place keeps the others from it.
    assert_eq!(counts("rule a without b within 1 -> b"), [1, 0]);
}

#[test]
fn an_agent_that_persists_keeps_its_id_and_refers_back_to_its_last_artifact() {
    let swarm = after(6, "agent a: speed 1|artifact b|start a(velocity = (0, 1, 0))|rule a -> ψ b");
    let trail = Vec::from_iter(swarm.artifacts.iter().map(|own| (own.id, own.parent, own.position.y)));
    assert_eq!(trail, [(2, None, 0.0), (3, Some(2), 2.0), (4, Some(3), 4.0)]);
    assert_eq!((swarm.agents[0].id, swarm.agents[0].parent), (1, Some(4)));
    let centre =
        |seed| after(1, &format!("agent a: seed {seed}|agent b|start a(x = 5)|rule a -> b")).agents[0].centre.x;
    assert_eq!([centre(true), centre(false)], [5.0, 0.0]);
}

#[test]
fn parameters_are_inherited_and_tested() {
    let swarm = after(
        20,
        "parameter depth = 0|agent a|artifact b|start a|rule a if depth < 3 -> 2 a(depth = depth + 1)|rule a if depth = 3 -> b",
    );
    assert!(swarm.census() == [("a", 0), ("b", 8)] && swarm.artifacts.iter().all(|own| own.values == [3.0]));
}

#[test]
fn the_terrain_is_the_weighted_mean_and_what_is_relative_rises_with_it() {
    let swarm = after(
        0,
        "terrain 20 by 20: spacing 1|artifact a: terrain 2|artifact b: terrain 1|start a(x = 1, y = 6) b(z = 3, y = 2)",
    );
    assert_eq!(swarm.height([0.0, 0.0].into()), (6.0 / 4.0 + 2.0 / 4.0) / (1.0 / 4.0 + 1.0 / 4.0));
    let swarm = after(
        9,
        "terrain 20 by 20|agent mole: terrain 2, speed 1|artifact post: relative true|artifact stone
        start mole(velocity = (0, 1, 0)) post(x = 5, height = 2) stone(x = 5, height = 2)",
    );
    let above = |name| all(&swarm, name)[0].position.y - swarm.height(plan(&all(&swarm, name)[0].position));
    assert_eq!([above("post"), above("stone")], [2.0, -7.0]);
}

#[test]
fn artifacts_become_tapered_tubes_and_assets() {
    let text = "agent a: speed 1|artifact wood: as branch, radius 0.1|artifact seat: class \"chair\", height 2
        start a(velocity = (0, 1, 0)) seat(x = 9)|rule a if step != 4 -> persist wood
        rule a if step = 4 -> persist wood 3 a(velocity = (cos(120 * index), 1, sin(120 * index)))";
    let scene = STOCK.with(|stock| after(12, text).scene(stock)).unwrap();
    assert_eq!((scene.items[0].position, scene.items[0].size[1]), ([9.0, 0.0, 0.0], 2.0));
    let mesh = scene.fixtures[0].model.mesh();
    let radius = |y: f64| {
        let ring = mesh.positions().iter().filter(|own| (own.y - y).abs() < 0.01);
        ring.map(|own| own.xz().coords.norm()).filter(|far| *far < 1.0).fold(0.0, f64::max)
    };
    assert!(radius(2.0) > 1.5 * radius(8.0) && radius(8.0) > 0.09, "{} {}", radius(2.0), radius(8.0));
}

#[test]
fn what_comes_to_nothing_is_noted() {
    for (kind, words) in [
        ("agent a: random 1, speed 1", "needs an `acceleration`"),
        ("agent a: cohesion 1, speed 1, acceleration 1, view 5", "flocks with none"),
        ("artifact a: as water", "none lies in a hollow"),
        ("artifact a: class \"tree\"", "off the land"),
    ] {
        let text = format!("steps 1|terrain 20 by 20: spacing 5|{kind}|start a(x = 50)");
        let notes = run(Generator::Swarm, &text, &Settings::default()).unwrap().notes;
        assert!(notes.len() == 2 && notes[0].contains(words), "{notes:?}");
    }
}

#[test]
fn the_eye_is_not_behind_a_trunk() {
    let text = "steps 0|terrain 100 by 100|artifact a: class \"tree\"|start 9 a(z = 50 - 3 * index)";
    assert!(run(Generator::Swarm, text, &Settings::default()).unwrap().eye[0].abs() > 10.0);
}

#[test]
fn mistakes_are_told_at_their_line() {
    for (text, line, words) in [
        ("agent bee|start be", 2, "did you mean bee?"),
        ("agent a: cohesoin 1", 1, "did you mean cohesion?"),
        ("artifact a|rule a -> a", 2, "only an agent"),
        ("agent a|rule a -> persist persist", 2, "only once"),
        ("agent a|energy a: move inherit 1", 2, "distance"),
        ("agent a", 1, "no `start`"),
        ("artifact a: tuft 2", 1, "`tuft` needs an `as`"),
        ("artifact a: as branch, class \"tree\"", 1, "no `class`"),
        ("artifact a: as ball, colour #ff8800", 1, "put a colour in quotes"),
        ("agent a: bias 3", 1, "three numbers"),
        ("artifact a: terrain 2, relative true", 1, "cannot be relative"),
        ("agent a|start a|rule a if sise > 1 -> a", 3, "sise"),
        ("agent a|start a|rule a -> 2000 a", 3, "1000000 actors"),
        ("|terrain 9000 by 9000: spacing 1", 2, "wider spacing"),
    ] {
        assert_mistake(run(Generator::Swarm, text, &Settings::default()), line, words);
    }
}

#[test]
fn a_damaged_recipe_is_refused_or_run() {
    assert!(refusals_of_damage(Generator::Swarm, &["swarm-terrain", "swarm-tree"], 60) > 15);
}
