//! Finds faults in a finished town, from its outlines and its agendas.

use crate::testing::{P, dot, front, gap, holds_all, is_in, middle, minus, overlap, sides, to_border};
use crate::{Item, Place, PlaceKind, Scene};

/// An outline, with the box around it.
struct Boxed<'a>(&'a Place, [P; 2]);

fn bounds(ring: &[P]) -> [P; 2] {
    [f64::min, f64::max].map(|pick| [0, 1].map(|axis| ring.iter().map(|corner| corner[axis]).reduce(pick).unwrap()))
}

fn near<'a>(all: &'a [Boxed], ring: &[P], distance: f64) -> impl Iterator<Item = &'a Place> + use<'a> {
    let [min, max] = bounds(ring);
    let meets = move |own: &&Boxed| {
        (0..2).all(|axis| own.1[0][axis] < max[axis] + distance && min[axis] - distance < own.1[1][axis])
    };
    all.iter().filter(meets).map(|own| own.0)
}

/// For outlines of any shape.
fn meet(first: &[P], second: &[P]) -> bool {
    let side = |[a, b]: [P; 2], point: P| dot(minus(point, a), [a[1] - b[1], b[0] - a[0]]);
    let parts = |one: [P; 2], other: [P; 2]| side(one, other[0]) * side(one, other[1]) < 0.0;
    is_in(first[0], second)
        || is_in(second[0], first)
        || sides(first).any(|one| sides(second).any(|other| parts(one, other) && parts(other, one)))
}

pub(super) fn faults(scene: &Scene, agenda: &[String]) -> Vec<String> {
    let of = |kinds: &[PlaceKind]| {
        Vec::from_iter(
            scene
                .places
                .iter()
                .filter(|place| kinds.contains(&place.kind))
                .map(|place| Boxed(place, bounds(&place.outline))),
        )
    };
    let (roads, plots, water) =
        (of(&[PlaceKind::Path, PlaceKind::Junction]), of(&[PlaceKind::Plot]), of(&[PlaceKind::Water]));
    let mut all = Vec::new();
    for Boxed(plot, _) in &plots {
        let others = near(&plots, &plot.outline, 0.0)
            .filter(|other| !std::ptr::eq(*other, *plot) && overlap(&other.outline, &plot.outline));
        let taken = near(&roads, &plot.outline, 0.0)
            .chain(near(&water, &plot.outline, 0.0))
            .filter(|other| meet(&other.outline, &plot.outline));
        all.extend(others.chain(taken).map(|other| format!("the plot at {:?} is on {}", plot.outline[0], other.name)));
    }
    for item in &scene.items {
        let mut check = |holds: bool, what: &str| {
            all.extend((!holds).then(|| format!("{} at {:?} {what}", item.name, item.position)))
        };
        let (plan, at) = (item.outline(), middle(item));
        if plots.iter().any(|plot| plot.0.name == item.name) {
            check(!near(&roads, &plan, 0.0).any(|road| meet(&road.outline, &plan)), "is on a road");
            check(
                near(&plots, &plan, 0.0).any(|plot| plot.name == item.name && holds_all(&plot.outline, &plan)),
                "is off its plot",
            );
            // A little askew, so that it does not run along the seam between a road and a junction.
            let ahead = [at, [0, 1].map(|axis| at[axis] + 0.01 + front(item)[axis] * (item.size[2] / 2.0 + 15.0))];
            check(near(&roads, &ahead, 0.0).any(|road| meet(&road.outline, &ahead)), "faces no road");
        } else if item.name != "street light" && item.name != "traffic light" {
            check(
                near(&roads, &[at], 0.0).any(|road| is_in(at, &road.outline)) == (item.name == "car"),
                "is on the wrong side of a kerb",
            );
            check(
                !item.is_plant || !near(&water, &[at], 0.0).any(|river| is_in(at, &river.outline)),
                "stands in water",
            );
        }
    }
    all.extend(agenda.iter().filter(|entry| !is_kept(scene, entry)).map(|entry| format!("{entry} is broken")));
    all
}

fn is_kept(scene: &Scene, entry: &str) -> bool {
    let words = Vec::from_iter(entry.split(' ').map(|word| word.trim_matches('"')));
    let count = words.iter().position(|word| ["special", "ordinary"].contains(word)).unwrap() - 1;
    let name = words[2..count].join(" ");
    let is_own = |item: &&Item| item.name == name && item.room.ends_with(&format!(" {}", words[1]));
    let own = Vec::from_iter(scene.items.iter().filter(is_own));
    let is_apart = |item: &&Item| own.iter().filter(|other| gap(&item.outline(), &other.outline()) < 19.0).count() == 1;
    let zone = scene
        .places
        .iter()
        .find(|place| place.kind == PlaceKind::Zone && place.name.ends_with(&format!(" {}", words[1])))
        .unwrap();
    words[count].parse().ok().is_none_or(|count: usize| own.len() == count)
        && (words[count + 2] != "apart" || own.iter().all(is_apart))
        && own.iter().all(|item| is_in(middle(item), &zone.outline) || to_border(middle(item), &zone.outline) < 40.0)
}
