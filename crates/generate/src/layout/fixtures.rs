//! From a layout to a scene, with floors, walls and roads.

use super::grow::HALF_WALL;
use super::state::{Opening, Role, Space, State, Thing};
use crate::plane::{Segment, Spot, edges, inset, tidied, tidy};
use crate::scene::{Builder, Fixture, Item, Paint, Place, PlaceKind, Scene};

/// In metres: the thickness of a lone room's walls and of a floor, the height of a wall that is cut away, and a frame's width.
const WALL: f64 = 0.12;
const FLOOR: f64 = 0.1;
const STUMP: f64 = 0.1;
const FRAME: f64 = 0.06;
/// A path this wide is a road with two lanes.
const TWO_LANES: f64 = 5.0;
const TRIM: Paint = ("trim", [250, 249, 245], 1.0);
const LEAF: Paint = ("door", [150, 108, 74], 1.0);
const GLASS: Paint = ("glass", [170, 214, 240], 0.55);
const ASPHALT: Paint = ("asphalt", [88, 91, 98], 1.0);

impl State {
    pub(super) fn scene(&self, recipe: &str, seed: u64) -> Scene {
        let mut scene = Scene {
            generator: "layout",
            recipe: recipe.to_owned(),
            seed,
            view: [0.0; 2],
            places: Vec::new(),
            items: Vec::new(),
            notes: Vec::new(),
            fixtures: Vec::new(),
        };
        let place = |kind, name: &str, outline: &[Spot], heights: [f64; 2]| Place {
            kind,
            name: name.to_owned(),
            outline: tidied(outline),
            heights: heights.map(tidy),
        };
        for (index, space) in self.spaces.iter().enumerate() {
            let kind = if space.ceiling.is_some() { PlaceKind::Room } else { PlaceKind::Ground };
            scene.places.push(place(kind, &space.name, &space.outline, [0.0, space.ceiling.unwrap_or(0.0)]));
            let openings = Vec::from_iter(self.openings.iter().filter(|opening| opening.space == index));
            scene.fixtures.extend(shell(space, &openings, if self.building.is_some() { HALF_WALL } else { WALL }));
        }
        let mut numbers = Vec::new();
        for thing in &self.things {
            numbers.push(scene.items.len());
            match &thing.role {
                Role::Item { .. } => scene.items.extend(self.item(thing, &numbers)),
                Role::Area => scene.places.push(place(PlaceKind::Area, &thing.name, thing.plan().corners(), [0.0; 2])),
                Role::Path { line, width } => {
                    let outline = road_outline(line, *width);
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

    /// `numbers` has the index among the items of each thing before it.
    fn item(&self, thing: &Thing, numbers: &[usize]) -> Option<Item> {
        let Role::Item { kind, chosen, .. } = &thing.role else { return None };
        Some(Item {
            name: thing.name.clone(),
            class: kind.iri().to_owned(),
            asset: chosen.piece.id.clone(),
            asset_name: chosen.piece.name.clone(),
            origin: chosen.piece.origin,
            position: [thing.pose.at.x, thing.bottom, thing.pose.at.y].map(tidy),
            angle: tidy(tidy(thing.pose.angle.to_degrees()).rem_euclid(360.0)),
            size: chosen.size.map(tidy),
            room: self.spaces[thing.space].name.clone(),
            on: thing.host.map(|host| numbers[host]),
            rules: thing.rules.clone(),
            clearances: thing.shape.clearances().map(|zone| tidied(zone.placed(thing.pose).corners())).collect(),
            chosen: chosen.clone(),
            is_hung: thing.rules.iter().any(|rule| rule.to_lowercase().starts_with("hung ")),
        })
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
            fit_out(&mut wall, gap, thickness);
            from = end;
        }
        stretch(&mut wall, from, inner.length(), [0.0, ceiling]);
        all.push(wall.finish(format!("{} wall {number}", space.name), Some(-inner.inward())));
    }
    all.insert(0, floor.finish(format!("{} floor", space.name), None));
    all
}

/// A frame, with glass or a leaf. A doorway between two rooms stays open.
fn fit_out(
    wall: &mut Builder,
    Opening { segment, heights: [bottom, top], is_door, is_inner, .. }: &Opening,
    thickness: f64,
) {
    let (width, through, sheet) = (
        segment.length(),
        [-thickness - if *is_inner { 0.0 } else { 0.004 }, 0.004],
        [-0.6, -0.4].map(|share| share * thickness),
    );
    let foot = if *is_door { *bottom } else { bottom + FRAME };
    [0.0, width - FRAME]
        .into_iter()
        .for_each(|from| wall.slab(segment.between(from, from + FRAME), through, [foot, top - FRAME], TRIM));
    [[*bottom, foot], [top - FRAME, *top]].into_iter().for_each(|heights| wall.slab(*segment, through, heights, TRIM));
    if !is_inner {
        wall.slab(
            segment.between(FRAME, width - FRAME),
            sheet,
            [foot, top - FRAME],
            if *is_door { LEAF } else { GLASS },
        );
    }
    match (is_door, is_inner) {
        (true, false) => wall.slab(segment.between(0.13, 0.25), [sheet[1], 0.003], [1.0, 1.03], TRIM),
        (false, _) if width > 1.0 => {
            wall.slab(segment.between(width / 2.0 - 0.02, width / 2.0 + 0.02), through, [foot, top - FRAME], TRIM)
        }
        _ => {}
    }
}

fn road_outline(line: &[Spot], width: f64) -> Vec<Spot> {
    let across = |index: usize| {
        Segment(line[index.saturating_sub(1)], line[(index + 1).min(line.len() - 1)]).inward() * width / 2.0
    };
    (0..line.len())
        .map(|index| line[index] - across(index))
        .chain((0..line.len()).rev().map(|index| line[index] + across(index)))
        .collect()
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
