//! Roads between places, cut and banked into the ground.

use super::landscape::Landscape;
use super::route::route;
use crate::error::Result;
use crate::plane::{Line, Spot, beside, rounded};
use crate::scene::{Builder, Paint, Place, PlaceKind, raised};
use shapewright_mesh::Point;
use shapewright_mesh::interrupt::checkpoint;

/// A route is looked for in steps of so much of the land.
const STRIDE: f64 = 1.0 / 130.0;
/// In metres: how far a road lies above the ground and a bridge above the water, how far earthworks reach, and a parapet.
const LIFT: f64 = 0.25;
const CLEARANCE: f64 = 1.2;
const EARTHWORKS: f64 = 24.0;
const PARAPET: f64 = 0.9;
/// In metres, of a cutting or a bank. A road that would need more is steeper than its grade.
const DEEPEST: f64 = 15.0;
/// The rise for a metre of a bank and of a cutting.
const SIDES: [f64; 2] = [0.6, 0.9];
const STONE: Paint = ("stone", [196, 188, 172], 1.0);

/// The lowest line that is nowhere under some heights and nowhere rises by more than so much from each to the next.
fn above(heights: impl IntoIterator<Item = f64>, rises: &[f64]) -> Vec<f64> {
    let mut all = Vec::from_iter(heights);
    (1..all.len()).for_each(|at| all[at] = all[at].max(all[at - 1] - rises[at - 1]));
    (1..all.len()).rev().for_each(|at| all[at - 1] = all[at - 1].max(all[at] - rises[at - 1]));
    all
}

fn below(heights: impl IntoIterator<Item = f64>, rises: &[f64]) -> Vec<f64> {
    above(heights.into_iter().map(|own| -own), rises).into_iter().map(|own| -own).collect()
}

impl Landscape {
    /// Gives the courses of the roads between places at these points.
    pub(super) fn lay_roads(&mut self, places: &[Spot]) -> Result<Vec<Vec<Point>>> {
        let (program, mut builder, mut courses) = (self.program.clone(), Builder::default(), Vec::new());
        let (step, mut levels) =
            (STRIDE * self.ground.relief.bounds().size().max(), vec![None; self.ground.water.len()]);
        for (span, stops, own) in &program.roads {
            let (width, grade) = (
                own.number("width", [1.0, 6.0, 50.0], &mut self.globals)?,
                own.number("grade", [1.0, 10.0, 100.0], &mut self.globals)? / 100.0,
            );
            let paint = ("road", own.colour("colour", &mut self.globals)?.unwrap_or([112, 108, 104]), 1.0);
            for ends in stops.windows(2) {
                self.globals.charge(2_000_000, span)?;
                let name = format!("{} to {}", program.places[ends[0]].0.text, program.places[ends[1]].0.text);
                // A road keeps off lakes and the sea, and likes to follow an earlier one.
                let toll = |at: Spot| {
                    (self.shore.height(at) > width + 0.3 * step)
                        .then(|| if levels[self.shore.nearest(at)].is_some() { 0.5 } else { 1.0 })
                };
                let Some(line) = route(&self.ground, [places[ends[0]], places[ends[1]]], step, grade, toll)
                    .filter(|line| line.len() > 1)
                else {
                    self.scene.notes.push(format!(
                        "There is no way over land from {name}, or they are one place ({})",
                        span.place()
                    ));
                    continue;
                };
                let (line, mut needed) = (Line::new(rounded(line, 3)), grade);
                let mut course = self.profile(&line, grade, &levels);
                while needed < 1.0 && self.is_too_deep(&course) {
                    checkpoint();
                    needed *= 1.1;
                    course = self.profile(&line, needed, &levels);
                }
                self.scene.notes.extend((needed > grade).then(|| {
                    format!(
                        "The road from {name} is as steep as {:.0}%, since its grade would take earthworks of more than {DEEPEST} m ({})",
                        100.0 * needed,
                        span.place()
                    )
                }));
                self.blend(&course, width, &mut levels);
                self.surface(&course, width, paint, &mut builder);
                self.scene.places.push(Place::along(PlaceKind::Path, &name, &course, width));
                courses.push(course);
            }
        }
        self.is_taken = levels.iter().map(Option::is_some).collect();
        self.scene.fixtures.push(builder.finish("roads", None));
        Ok(courses)
    }

    fn is_too_deep(&self, course: &[Point]) -> bool {
        let off = |point: &Point| point.y - f64::from(self.ground.top(self.ground.relief.nearest(point.xz().coords)));
        course.iter().any(|point| off(point).abs() > DEEPEST)
    }

    /// As near to the ground as the grade allows, above any water, and level with earlier roads and with the ground at its ends.
    fn profile(&self, line: &Line, grade: f64, levels: &[Option<f32>]) -> Vec<Point> {
        let (relief, count) = (&self.ground.relief, (line.length() / self.ground.relief.step.max(3.0)).ceil());
        let spots = Vec::from_iter((0..=count as u32).map(|step| line.at(line.length() * f64::from(step) / count).0));
        let rises = &Vec::from_iter(spots.windows(2).map(|ends| grade * (ends[1] - ends[0]).norm()));
        let mean = |at: usize| {
            let near = &spots[at.saturating_sub(3)..spots.len().min(at + 4)];
            near.iter().map(|&at| relief.height(at)).sum::<f64>() / near.len() as f64
        };
        let water = |at: Spot| {
            relief
                .around(relief.nearest(at))
                .filter_map(|(index, _)| self.ground.water[index])
                .map(|level| f64::from(level) + CLEARANCE)
                .fold(f64::MIN, f64::max)
        };
        let fixed = |at: usize| {
            let end = || [0, spots.len() - 1].contains(&at).then(|| mean(at));
            levels[relief.nearest(spots[at])].map(f64::from).or_else(end)
        };
        let earlier = |none: f64| (0..spots.len()).map(move |at| fixed(at).unwrap_or(none));
        let [high, low] = [above((0..spots.len()).map(mean), rises), below((0..spots.len()).map(mean), rises)];
        let [floor, ceiling, bridges] = [
            above(earlier(f64::MIN), rises),
            below(earlier(f64::MAX), rises),
            above(spots.iter().map(|&at| water(at)), rises),
        ];
        (0..spots.len())
            .map(|at| raised(&spots[at], ((high[at] + low[at]) / 2.0).min(ceiling[at]).max(floor[at]).max(bridges[at])))
            .collect()
    }

    /// The ground is level across a road, and slopes away from it (Bruneton and Neyret 2008). Water is left as it is.
    fn blend(&mut self, course: &[Point], width: f64, levels: &mut [Option<f32>]) {
        checkpoint();
        let half = width / 2.0 + self.ground.relief.step;
        for (index, far, _, level) in self.ground.relief.beside(course, half + EARTHWORKS) {
            let out = (far - half).max(0.0);
            if self.ground.water[index].is_none() && levels[index].is_none() {
                // The sides steepen towards the end of their reach, so that they meet any ground.
                let (height, out) =
                    (&mut self.ground.relief.heights[index], out / (1.0 - (out / EARTHWORKS).powi(4)).max(1e-3));
                *height = f64::from(*height).clamp(level - SIDES[0] * out, level + SIDES[1] * out) as f32;
            }
            levels[index] = levels[index].or((out == 0.0).then_some(level as f32));
        }
        // At a hairpin, one cell may lie under two stretches. It gives way to the lower.
        let relief = &mut self.ground.relief;
        for point in course {
            let at = point.xz().coords;
            let excess = (relief.height(at) - point.y - LIFT / 2.0).max(0.0);
            relief.corners(at).into_iter().for_each(|corner| relief.heights[corner] -= excess as f32);
        }
    }

    fn surface(&self, course: &[Point], width: f64, paint: Paint, builder: &mut Builder) {
        let line = Vec::from_iter(course.iter().map(|point| point.xz().coords));
        let sides = [-0.5, 0.5].map(|side| beside(&line, side * width));
        for at in 0..line.len() - 1 {
            let corner = |side: usize, end: usize, lift: f64| raised(&sides[side][at + end], course[at + end].y + lift);
            builder.face(&[corner(0, 0, LIFT), corner(1, 0, LIFT), corner(1, 1, LIFT), corner(0, 1, LIFT)], paint);
            let is_bridge = line[at..at + 2].iter().any(|&at| self.ground.is_wet(at));
            for (side, [from, to]) in [(0, [0, 1]), (1, [1, 0])] {
                let [low, high] = if is_bridge { [-0.7, PARAPET] } else { [-0.5, LIFT] };
                let wall =
                    [corner(side, from, low), corner(side, from, high), corner(side, to, high), corner(side, to, low)];
                builder.face(&wall, if is_bridge { STONE } else { paint });
                if is_bridge {
                    builder.face(&[wall[3], wall[2], wall[1], wall[0]], STONE);
                }
            }
        }
    }
}
