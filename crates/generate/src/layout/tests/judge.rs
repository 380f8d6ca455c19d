//! Finds broken rules in a finished scene. It shares no geometry with the solver.

use crate::testing::{P, SLACK, dot, front, gap, holds_all, is_in, middle, minus, overlap, seen_from, to_border};
use crate::{Item, Place, PlaceKind, Scene};
use shapewright_mesh::{Mesh, triangles_intersect};

fn spans(item: &Item, [low, high]: P) -> bool {
    item.position[1] + SLACK < high && low + SLACK < item.position[1] + item.size[1]
}

fn is_solid(item: &Item) -> bool {
    !item.class.ends_with("#Rug")
}

fn meshes_cross(first: &Mesh, second: &Mesh) -> bool {
    first.faces().map(|face| first.corners(face)).any(|own| {
        let bounds = shapewright_mesh::Bounds::of_triangle(&own);
        second.faces().map(|face| second.corners(face)).any(|other| {
            let is_near = (0..3).all(|axis| {
                other.iter().any(|p| p[axis] > bounds.min[axis]) && other.iter().any(|p| p[axis] < bounds.max[axis])
            });
            is_near && triangles_intersect(&[own, other].concat(), [0, 1, 2], [3, 4, 5])
        })
    })
}

pub(super) struct Judge<'a> {
    pub(super) scene: &'a Scene,
    /// Whether an item is of the class with a label.
    pub(super) is_a: &'a dyn Fn(&Item, &str) -> bool,
}

impl Judge<'_> {
    pub(super) fn faults(&self) -> Vec<String> {
        let mut all = Vec::new();
        for (index, item) in self.scene.items.iter().enumerate() {
            let mut check =
                |holds: bool, what: &str| all.extend((!holds).then(|| format!("{} {index}: {what}", item.name)));
            let (room, plan) = (self.places(&item.room).next().unwrap(), item.outline());
            check(
                holds_all(&room.outline, &plan) && item.clearances.iter().all(|zone| holds_all(&room.outline, zone)),
                "in a wall",
            );
            check(
                room.kind == PlaceKind::Ground || item.position[1] + item.size[1] <= room.heights[1] + SLACK,
                "in the ceiling",
            );
            check(
                item.on.is_some() || item.position[1] == 0.0 || item.rules.iter().any(|rule| rule.starts_with("hung")),
                "floats",
            );
            item.rules.iter().for_each(|rule| check(self.keeps(index, rule), rule));
            let hosts = Vec::from_iter(std::iter::successors(item.on, |&host| self.scene.items[host].on));
            for (number, other) in self.scene.items.iter().enumerate().filter(|(number, other)| {
                *number != index && !hosts.contains(number) && is_solid(other) && is_solid(item)
            }) {
                let meet = number < index
                    && overlap(&plan, &other.outline())
                    && spans(item, [other.position[1], other.position[1] + other.size[1]]);
                let tucks = |low: &Item, table: &Item| low.on.is_none() && (self.is_a)(table, "table");
                let is_tucked = || {
                    (tucks(item, other)
                        || other.on.is_some_and(|_| tucks(item, &self.scene.items[other.on.unwrap()]))
                        || item.on.is_some())
                        && !meshes_cross(&item.model().unwrap().mesh(), &other.model().unwrap().mesh())
                };
                check(!meet || is_tucked(), &format!("in {} {number}", other.name));
                check(
                    !spans(item, [0.0, 1.8]) || !other.clearances.iter().any(|zone| overlap(zone, &plan)),
                    &format!("in the clearance of {} {number}", other.name),
                );
            }
            for opening in self.scene.places.iter().filter(|place| {
                place.outline.len() == 2 && to_border(place.outline[0], &room.outline) < SLACK && is_solid(item)
            }) {
                let (depth, heights) = if opening.kind == PlaceKind::Door {
                    (0.8, opening.heights)
                } else {
                    (0.45, [opening.heights[0] + 0.1, opening.heights[1]])
                };
                check(
                    !spans(item, heights) || !overlap(&before(opening, room, depth), &plan),
                    &format!("before the {}", opening.name),
                );
            }
        }
        all.extend(
            self.scene
                .places
                .iter()
                .filter(|place| place.kind == PlaceKind::Room)
                .flat_map(|room| self.out_of_reach(room)),
        );
        all
    }

    fn places(&self, name: &str) -> impl Iterator<Item = &Place> {
        self.scene.places.iter().filter(move |place| place.name == name)
    }

    /// A rule that it does not know counts as broken. Weights cannot be broken.
    fn keeps(&self, index: usize, rule: &str) -> bool {
        let (item, words) = (&self.scene.items[index], Vec::from_iter(rule.split(' ')));
        let (plan, room) = (item.outline(), &self.places(&item.room).next().unwrap().outline);
        let numbers = Vec::from_iter(words.iter().filter_map(|word| word.parse::<f64>().ok()));
        let is_filler =
            |word: &&&str| ["in", "front", "of", "to", "from"].contains(word) || word.parse::<f64>().is_ok();
        let name = Vec::from_iter(
            words[1..].iter().skip_while(is_filler).take_while(|word| !["by", "every"].contains(word)).copied(),
        )
        .join(" ");
        // What a `for` calls a thing is not in the scene.
        let is_meant = |other: &&Item| {
            other.room == item.room
                && (other.name == name || (self.is_a)(other, &name) || ["stand", "load"].contains(&name.as_str()))
        };
        let mut things = self.scene.items[..index].iter().filter(is_meant);
        let outlines = Vec::from_iter(
            things
                .clone()
                .map(|other| other.outline().to_vec())
                .chain(self.places(&name).map(|place| place.outline.clone())),
        );
        let distance = outlines.iter().map(|outline| gap(&plan, outline)).fold(f64::MAX, f64::min);
        let is_between = |value: f64, usual: P| {
            let [low, high] = if words.contains(&"by") { [numbers[0], numbers[1]] } else { usual };
            (low - SLACK..=high + SLACK).contains(&value)
        };
        let behind = |corner: &&P| seen_from(item, **corner)[1] < 0.0;
        let backs_on_wall = plan.iter().filter(behind).all(|&corner| to_border(corner, room) < 0.02);
        let looks_at = |point: P| seen_from(item, point)[1] > 1.7 * seen_from(item, point)[0].abs();
        let is_on_path = self.places(&name).any(|place| place.kind == PlaceKind::Path);
        match words[..] {
            ["near" | "away" | "closest" | "centred" | "anywhere", ..] => true,
            ["on", _] if is_on_path => is_in(middle(item), &outlines[0]),
            ["in", "front", ..] => things.any(|other| {
                let [aside, out] = seen_from(other, middle(item));
                aside.abs() < 0.02
                    && dot(front(item), front(other)) < -0.999
                    && is_between(out - (item.size[2] + other.size[2]) / 2.0, [0.3, 1.0])
            }),
            ["in", "corner"] => backs_on_wall && room.iter().any(|&corner| to_border(corner, &plan) < 0.13),
            ["in", "rows", ..] => self.scene.items[..index]
                .iter()
                .filter(|other| other.rules == item.rules && other.on == item.on && other.class == item.class)
                .all(|other| gap(&plan, &other.outline()) > numbers[0] - SLACK),
            ["on" | "in", ..] => item.on.map(|host| &self.scene.items[host]).is_some_and(|host| {
                let is_one_of =
                    item.rules.iter().filter(|own| own.starts_with("on ") || own.starts_with("in ")).count() > 1;
                let height = item.position[1] - host.position[1];
                (is_one_of || is_meant(&host))
                    && is_in(middle(item), &host.outline())
                    && height > 0.0
                    && (height < host.size[1] + SLACK || item.name == "plate")
            }),
            ["at", "back"] => item.on.is_some_and(|host| seen_from(&self.scene.items[host], middle(item))[1] < 0.08),
            ["hung", _] => backs_on_wall && (item.position[1] - numbers[0]).abs() < SLACK,
            ["against", side] => {
                backs_on_wall
                    && [("north", [0.0, 1.0]), ("south", [0.0, -1.0]), ("west", [1.0, 0.0])]
                        .iter()
                        .all(|(own, way)| *own != side || dot(front(item), *way) > 0.999)
            }
            ["along" | "left" | "right", ..] if is_on_path => {
                is_between(distance + 0.05, [0.3, 0.5]) || is_between(distance, [0.3, 0.5])
            }
            ["next" | "left", ..] => things.any(|other| {
                let aside = seen_from(other, middle(item))[0];
                dot(front(item), front(other)) > 0.999
                    && gap(&plan, &other.outline()) < 0.02
                    && (aside > 0.0 || words[0] == "next")
                    && aside.abs() > other.size[0] / 2.0
            }),
            ["around", ..] => things.any(|table| {
                (overlap(&plan, &table.outline()) || gap(&plan, &table.outline()) < 0.04)
                    && seen_from(item, middle(table))[1] > 0.0
            }),
            ["above" | "under", ..] => things.any(|other| overlap(&plan, &other.outline())),
            ["inside", ..] => outlines.iter().any(|area| holds_all(area, &plan)),
            ["outside", ..] => !outlines.iter().any(|area| overlap(area, &plan)),
            ["within", ..] => distance <= numbers[0] + SLACK,
            ["beyond", ..] => distance >= numbers[0] - if is_on_path { 0.05 } else { SLACK },
            ["facing", ..] => things.any(|other| looks_at(middle(other))),
            ["turned", "between(0,", "360)"] => true,
            ["turned", _] => (item.angle - numbers[0]).abs() < 0.01,
            _ => false,
        }
    }

    /// The doors, and the things with clearances, that somebody 0.4 m wide does not get to.
    fn out_of_reach(&self, room: &Place) -> Vec<String> {
        const STEP: f64 = 0.1;
        let here =
            Vec::from_iter(self.scene.items.iter().filter(|item| {
                item.room == room.name && item.on.is_none() && item.position[1] < 1.0 && is_solid(item)
            }));
        let obstacles = Vec::from_iter(
            here.iter().map(|item| (middle(item), item.size[0].hypot(item.size[2]) / 2.0 + 0.2, item.outline())),
        );
        let doors = self
            .scene
            .places
            .iter()
            .filter(|place| place.kind == PlaceKind::Door && to_border(place.outline[0], &room.outline) < SLACK);
        let thresholds = Vec::from_iter(doors.map(|door| before(door, room, 0.6)));
        let Some(first) = thresholds.first() else { return Vec::new() };
        let at = |[x, z]: [i32; 2]| {
            [
                (first[0][0] + first[2][0]) / 2.0 + f64::from(x) * STEP,
                (first[0][1] + first[2][1]) / 2.0 + f64::from(z) * STEP,
            ]
        };
        let hits = |p: P, (centre, reach, plan): &(P, f64, [P; 4])| {
            dot(minus(p, *centre), minus(p, *centre)) < reach * reach && (is_in(p, plan) || to_border(p, plan) < 0.2)
        };
        let (mut seen, mut waiting, mut reached) = (vec![false; 1 << 20], vec![[0, 0]], Vec::new());
        while let Some([x, z]) = waiting.pop() {
            let point = at([x, z]);
            if !std::mem::replace(&mut seen[((x + 512) << 10 | (z + 512)) as usize], true)
                && to_border(point, &room.outline) >= 0.2
                && !obstacles.iter().any(|own| hits(point, own))
            {
                reached.push(point);
                waiting.extend([[x + 1, z], [x - 1, z], [x, z + 1], [x, z - 1]]);
            }
        }
        let is_reached = |zone: &Vec<P>| {
            reached.iter().any(|&point| {
                (point[0] - zone[0][0]).abs() < 5.0 && (is_in(point, zone) || to_border(point, zone) < 0.33)
            })
        };
        let used = here
            .iter()
            .filter(|item| !item.clearances.is_empty() && !item.clearances.iter().any(is_reached))
            .map(|item| item.name.as_str());
        used.chain(thresholds.iter().filter(|zone| !is_reached(zone)).map(|_| "door"))
            .map(|name| format!("no way to the {name} in {}", room.name))
            .collect()
    }
}

/// The floor before a door or a window.
fn before(opening: &Place, room: &Place, depth: f64) -> Vec<P> {
    let [a, b] = [opening.outline[0], opening.outline[1]];
    let moved = |p: P, by: f64| {
        let share = by / dot(minus(a, b), minus(a, b)).sqrt();
        [p[0] + (a[1] - b[1]) * share, p[1] + (b[0] - a[0]) * share]
    };
    let depth = if is_in(moved(a, 0.05), &room.outline) { depth } else { -depth };
    vec![a, b, moved(b, depth), moved(a, depth)]
}
