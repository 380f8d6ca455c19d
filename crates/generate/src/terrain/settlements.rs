//! Places, and the houses at them.

use super::landscape::{Landscape, on_land};
use crate::Stock;
use crate::error::Result;
use crate::plane::{Pose, Rect, Segment, Spot, angle_of, eased, tidy};
use crate::scene::{Item, Place, PlaceKind};
use crate::stock::Wish;
use shapewright_mesh::Point;
use shapewright_mesh::interrupt::checkpoint;

/// The steepest rise for a metre that a house is built on, and how many metres it stands back from the middle of its road.
const STEEPEST: f64 = 0.35;
const SETBACK: f64 = 9.0;

impl Landscape {
    /// Each place, at the gentlest dry ground that is near to where the recipe has it.
    pub(super) fn find_places(&mut self) -> Result<Vec<Spot>> {
        let (program, mut all) = (self.program.clone(), Vec::new());
        for (name, point, _) in &program.places {
            self.globals.charge(500_000, &name.span)?;
            let (wanted, relief) =
                (on_land(point, self.size, &mut self.globals).map(|at| self.in_scene(at))?, &self.ground.relief);
            let (extent, stride) = (relief.bounds().size().max(), (relief.heights.len() / 60_000) | 1);
            let cost = |index: &usize| {
                ((relief.spot(*index) - wanted).norm() + 0.06 * extent * relief.gradient(relief.spot(*index)).norm())
                    .to_bits()
            };
            let is_dry = |index: &usize| {
                f64::from(self.shore.heights[*index]) > 10.0 + 0.012 * extent
                    && !self.ground.is_wet(relief.spot(*index))
            };
            let at = (0..relief.heights.len())
                .step_by(stride)
                .filter(is_dry)
                .min_by_key(cost)
                .map_or(wanted, |index| relief.spot(index));
            self.scene.places.push(Place::new(
                PlaceKind::Area,
                &name.text,
                &Rect::around(&[at]).widened(0.04 * extent).corners(),
                [relief.height(at); 2],
            ));
            all.push(at);
        }
        Ok(all)
    }

    /// Along the roads, from each place outwards, each on level ground of its own.
    pub(super) fn build_houses(&mut self, places: &[Spot], roads: &[Vec<Point>], stock: &Stock) -> Result<()> {
        for ((name, _, own), &middle) in self.program.clone().places.iter().zip(places) {
            let Some(class) = own.text("class", &mut self.globals)? else {
                let Some((other, _)) = own.0.first() else { continue };
                return Err(other
                    .span
                    .mistake("this is for buildings, so give a class, as in `class \"house\"`")
                    .into());
            };
            let (count, width) = (
                own.number("count", [0.0, 1.0, 1e3], &mut self.globals)? as usize,
                own.number("width", [1.0, 10.0, 100.0], &mut self.globals)?,
            );
            let streets = roads
                .iter()
                .flat_map(|road| road.windows(2))
                .map(|ends| Segment(ends[0].xz().coords, ends[1].xz().coords));
            let mut sites = Vec::from_iter(streets.flat_map(|street| {
                [1.0, -1.0]
                    .map(|side| (street.0 + street.inward() * side * (SETBACK + 0.7 * width), -street.inward() * side))
            }));
            if sites.is_empty() {
                let spiral = |step: f64| middle + Pose::turned(2.4 * step).front() * 1.4 * width * step.sqrt();
                sites.extend((0..count + 8).map(|step| (spiral(step as f64), Spot::y())));
            }
            sites.sort_by_key(|(at, _)| (at - middle).norm().to_bits());
            let (kind, mut left) = (stock.class(&class, || None)?, count);
            for (at, front) in sites.into_iter().take(60 * count) {
                if left == 0 {
                    break;
                }
                let relief = &self.ground.relief;
                let plot = Vec::from_iter(
                    relief
                        .within(&Rect::around(&[at]).widened(0.7 * width))
                        .filter(|&index| (relief.spot(index) - at).norm() < 0.7 * width + relief.step / 2.0),
                );
                if relief.gradient(at).norm() > STEEPEST
                    || !relief.bounds().widened(-width).has(at)
                    || plot.iter().any(|&index| self.is_taken[index] || self.ground.water[index].is_some())
                {
                    continue;
                }
                let level = self.level_ground(at, 0.7 * width);
                plot.into_iter().for_each(|index| self.is_taken[index] = true);
                let chosen = stock
                    .choose(&Wish { is_strict: true, ..Wish::any(&kind) }, true, &mut self.globals.random)?
                    .fitted([width; 2]);
                self.scene.items.push(Item {
                    room: name.text.clone(),
                    ..Item::new(&kind.label, &kind, chosen, Pose { at, angle: angle_of(front) }, level - 0.1)
                });
                left -= 1;
            }
            self.scene
                .notes
                .extend((left > 0).then(|| format!("{} has no room for {left} of its {count} buildings", name.text)));
        }
        // A neighbour's plot may have lowered the ground since, and a coarse lattice cannot be level for each.
        for item in &mut self.scene.items {
            let under = item.outline().into_iter().map(Spot::from).chain([item.pose().at]);
            item.position[1] = tidy(under.map(|at| self.ground.relief.height(at)).fold(item.position[1], f64::min));
        }
        Ok(())
    }

    fn level_ground(&mut self, at: Spot, radius: f64) -> f64 {
        checkpoint();
        let (relief, reach) = (&mut self.ground.relief, 2.0 * radius);
        let level = relief.height(at);
        for index in relief
            .within(&Rect::around(&[at]).widened(reach))
            .filter(|&index| !self.is_taken[index] && self.ground.water[index].is_none())
        {
            let own = f64::from(relief.heights[index]);
            relief.heights[index] =
                (level + (own - level) * eased((relief.spot(index) - at).norm(), [radius, reach])) as f32;
        }
        level
    }
}
