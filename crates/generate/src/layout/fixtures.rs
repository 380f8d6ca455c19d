//! From a layout to a scene, with floors, walls and roads.

use super::grow::HALF_WALL;
use super::state::{Opening, Role, Space, State};
use crate::Generator;
use crate::plane::{Pose, Rect, Segment, Spot, edges, inset, ribbon, tidied};
use crate::scene::{Builder, Filling, Fixture, Item, Paint, Place, PlaceKind, Scene, TRIM, fit_out};

/// In metres: the thickness of a lone room's walls and of a floor, and the height of a wall that is cut away.
const WALL: f64 = 0.12;
const FLOOR: f64 = 0.1;
const STUMP: f64 = 0.1;
/// A path this wide is a road with two lanes.
const TWO_LANES: f64 = 5.0;
const ASPHALT: Paint = ("asphalt", [88, 91, 98], 1.0);

impl State {
    pub(super) fn scene(&self, recipe: &str, seed: u64) -> Scene {
        let (mut scene, place) = (Scene::new(Generator::Layout, recipe, seed), Place::new);
        scene.items = self.items(Pose::default(), 0);
        let door = self.openings.iter().find(|opening| opening.is_door).map(|door| door.segment);
        if let Some(from) = door.or_else(|| edges(&self.spaces.first()?.outline).last()) {
            let at = from.middle() + 0.3 * from.inward();
            scene.stand(at, Rect::around(&self.spaces[0].outline).middle() - at);
        }
        for (index, space) in self.spaces.iter().enumerate() {
            let kind = if space.ceiling.is_some() { PlaceKind::Room } else { PlaceKind::Ground };
            scene.places.push(place(kind, &space.name, &space.outline, [0.0, space.ceiling.unwrap_or(0.0)]));
            let openings = Vec::from_iter(self.openings.iter().filter(|opening| opening.space == index));
            scene.fixtures.extend(shell(space, &openings, if self.building.is_some() { HALF_WALL } else { WALL }));
        }
        for thing in &self.things {
            match &thing.role {
                Role::Item { .. } => {}
                Role::Area => scene.places.push(place(PlaceKind::Area, &thing.name, thing.plan().corners(), [0.0; 2])),
                Role::Path { line, width } => {
                    let outline = ribbon(line, [-width / 2.0, width / 2.0]);
                    scene.places.push(place(PlaceKind::Path, &thing.name, &outline, [0.0; 2]));
                    scene.fixtures.push(road(&thing.name, line, &outline, *width));
                }
            }
        }
        for Opening { name, is_door, segment, heights, .. } in &self.openings {
            scene.places.push(place(
                if *is_door { PlaceKind::Door } else { PlaceKind::Window },
                name,
                &[segment.0, segment.1],
                *heights,
            ));
        }
        scene
    }

    /// With the layout's origin at a pose, for a scene that has `before` items already.
    pub(super) fn items(&self, origin: Pose, before: usize) -> Vec<Item> {
        let (mut all, mut numbers) = (Vec::new(), Vec::new());
        for thing in &self.things {
            numbers.push(before + all.len());
            let Role::Item { kind, chosen, .. } = &thing.role else { continue };
            let pose = origin.then(thing.pose);
            all.push(Item {
                room: self.spaces[thing.space].name.clone(),
                on: thing.host.map(|host| numbers[host]),
                rules: thing.rules.clone(),
                clearances: thing.shape.clearances().map(|zone| tidied(zone.placed(pose).corners())).collect(),
                is_hung: thing.rules.iter().any(|rule| rule.to_lowercase().starts_with("hung ")),
                ..Item::new(&thing.name, kind, chosen.clone(), pose, thing.bottom)
            });
        }
        all
    }
}

/// The floor with the feet of the walls, and then the rest of each wall.
fn shell(space: &Space, openings: &[&Opening], thickness: f64) -> Vec<Fixture> {
    let (mut floor, mut all) = (Builder::default(), Vec::new());
    let (outer, plaster) =
        (inset(&space.outline, space.ceiling.map_or(0.0, |_| -thickness)), ("wall", space.colours[1], 1.0));
    floor.prism(&outer, [-FLOOR, 0.0], ("floor", space.colours[0], 1.0));
    for (ceiling, (number, (inner, outer))) in
        space.ceiling.into_iter().cycle().zip((1..).zip(edges(&space.outline).zip(edges(&outer))))
    {
        let is_in = |point: Spot| (inner.nearest(point) - point).norm() < 1e-3;
        let mut gaps = Vec::from_iter(
            openings.iter().filter(|gap| is_in(gap.segment.middle())).map(|gap| (inner.measure(gap.segment.0).x, *gap)),
        );
        gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut wall = Builder::default();
        let mut stretch = |wall: &mut Builder, from: f64, to: f64, [bottom, top]: [f64; 2]| {
            let (own, back) = (inner.between(from, to), inner.inward() * -thickness);
            // The ends of a wall are mitred.
            let plan = [
                if from == 0.0 { outer.0 } else { own.0 + back },
                if to == inner.length() { outer.1 } else { own.1 + back },
                own.1,
                own.0,
            ];
            floor.prism(&plan, [bottom, top.min(STUMP)], TRIM);
            wall.prism(&plan, [bottom.max(STUMP), top], plaster);
        };
        let mut from = 0.0;
        for (start, gap) in gaps {
            let end = start + gap.segment.length();
            stretch(&mut wall, from, start, [0.0, ceiling]);
            stretch(&mut wall, start, end, [0.0, gap.heights[0]]);
            stretch(&mut wall, start, end, [gap.heights[1], ceiling]);
            let filling = if gap.is_inner {
                Filling::Nothing
            } else if gap.is_door {
                Filling::Leaf
            } else {
                Filling::Glass
            };
            fit_out(&mut wall, &gap.segment, &gap.heights, filling, thickness);
            from = end;
        }
        stretch(&mut wall, from, inner.length(), [0.0, ceiling]);
        all.push(wall.finish(format!("{} wall {number}", space.name), Some(-inner.inward())));
    }
    all.insert(0, floor.finish(format!("{} floor", space.name), None));
    all
}

fn road(name: &str, line: &[Spot], outline: &[Spot], width: f64) -> Fixture {
    let (mut road, mut station) = (Builder::default(), 0.0);
    for (index, ends) in line.windows(2).enumerate() {
        let (segment, last) = (Segment(ends[0], ends[1]), outline.len() - 1 - index);
        road.prism(&[outline[index], outline[index + 1], outline[last - 1], outline[last]], [-0.01, 0.01], ASPHALT);
        // Dashes of 2 m, every 5 m.
        let dashes = ((station / 5.0) as u32..)
            .map(|dash| 5.0 * f64::from(dash) - station)
            .take_while(|start| width >= TWO_LANES && *start < segment.length());
        for (from, to) in
            dashes.map(|start| (start.max(0.0), (start + 2.0).min(segment.length()))).filter(|(from, to)| from < to)
        {
            road.slab(segment.between(from, to), [-0.08, 0.08], [0.01, 0.02], TRIM);
        }
        station += segment.length();
    }
    road.finish(name, None)
}
