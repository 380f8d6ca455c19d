//! Paint on the roads.

use super::said::Said;
use super::town::Town;
use crate::error::Result;
use crate::lang::FARTHEST;
use crate::plane::{Convex, Spot, beside, ribbon};
use crate::scene::{Builder, Place, PlaceKind};

/// In metres: how high paint lies, half a line's width, and a dash's length and that with its gap.
const PAINT: f64 = 0.02;
const STROKE: f64 = 0.07;
const DASH: [f64; 2] = [3.0, 7.0];
/// Lines stop so far before a junction, to leave room for a crossing.
const MOUTH: f64 = 5.0;
/// The outline of an arrow, as distances along and across.
const ARROW: [[f64; 2]; 7] = [[-2.0, -0.1], [0.6, -0.1], [0.6, -0.4], [2.0, 0.0], [0.6, 0.4], [0.6, 0.1], [-2.0, 0.1]];

impl Town<'_> {
    pub(super) fn mark_roads(&mut self) -> Result<()> {
        let (mut builder, mut centred) = (Builder::default(), vec![false; self.streets.ways.len() / 2]);
        for said in self.memory.said("line") {
            let (sort, way) =
                (said.word(1, &["centre", "center", "lanes", "kerb"])?, said.index(2, self.streets.ways.len())?);
            let set = self.streets.set(way);
            let (kerb, lanes) = (set.halves()[0], set.lanes);
            let offsets = match sort {
                "lanes" => Vec::from_iter((1..lanes).map(|lane| kerb * lane as f64 / lanes as f64)),
                "kerb" => vec![kerb - 0.4],
                // The two ways of a road have one middle.
                _ => Vec::from_iter((!std::mem::replace(&mut centred[way / 2], true)).then_some(0.0)),
            };
            offsets.into_iter().try_for_each(|offset| self.line(&said, way, self.side * offset, &mut builder))?;
        }
        self.memory.said("mark").iter().try_for_each(|said| self.mark(said, &mut builder))?;
        self.scene.fixtures.push(builder.finish("markings", None));
        Ok(())
    }

    fn line(&mut self, said: &Said, way: usize, offset: f64, builder: &mut Builder) -> Result<()> {
        let (style, paint, own) =
            (said.word(3, &["dashed", "solid", "double"])?, ("marking", said.colour(4)?, 1.0), &self.streets.ways[way]);
        let [from, short] =
            own.junctions.map(|junction| if self.streets.junctions[junction].arms.len() > 2 { MOUTH } else { 0.0 });
        let (line, to) = (&own.line, own.line.length() - short);
        self.globals.charge(10 * to.max(1.0) as usize, &said.span)?;
        if to - from < DASH[0] {
            return Ok(());
        }
        let count = ((to - from + DASH[1] - DASH[0]) / DASH[1]).floor();
        let dashes = (0..count as u32)
            .map(|dash| from + (to - from) * (f64::from(dash) + 0.5) / count)
            .map(|middle| [-0.5, 0.5].map(|side| middle + side * DASH[0]));
        for [start, end] in if style == "dashed" { dashes.collect() } else { vec![[from, to]] } {
            for shift in if style == "double" { &[-1.8 * STROKE, 1.8 * STROKE][..] } else { &[0.0] } {
                let [left, right] =
                    [-STROKE, STROKE].map(|side| beside(&line.between(start, end), offset + shift + side));
                (1..left.len())
                    .for_each(|at| builder.floor(&[left[at - 1], left[at], right[at], right[at - 1]], PAINT, paint));
            }
        }
        let outline = ribbon(&line.between(from, to), [-2.0, 2.0].map(|side| offset + side * STROKE));
        let place = Place::new(PlaceKind::Marking, &format!("{} line", said.text(1)?), &outline, [PAINT; 2]);
        self.add_place(Place { colour: Some(paint.1), ..place }, Some(said.fact));
        Ok(())
    }

    fn mark(&mut self, said: &Said, builder: &mut Builder) -> Result<()> {
        let (sort, way) =
            (said.word(1, &["stop", "yield", "crossing", "arrow"])?, said.index(2, self.streets.ways.len())?);
        let (at, paint) = (said.number(3, -FARTHEST, FARTHEST)?, ("marking", said.colour(4)?, 1.0));
        let (line, set) = (&self.streets.ways[way].line, self.streets.set(way));
        self.globals.charge(500, &said.span)?;
        if !(0.0..=line.length()).contains(&at) {
            return Ok(());
        }
        let (ray, kerb) = (line.at(at), set.halves()[0]);
        let point = |[along, across]: [f64; 2]| ray.0 + ray.along() * along + ray.inward() * across * self.side;
        let bar = |[from, to]: [f64; 2], [near, far]: [f64; 2]| {
            Vec::from([[from, near], [to, near], [to, far], [from, far]].map(point))
        };
        // Bars that fill about half of a width.
        let broken = |[near, far]: [f64; 2], pitch: f64| {
            let count = ((far - near) / pitch).round();
            (0..count as u32)
                .map(move |bar| [0.22, 0.78].map(|share| near + (far - near) * (f64::from(bar) + share) / count))
        };
        let lane = |lane: usize| kerb * (lane as f64 + 0.5) / set.lanes as f64;
        let shapes: Vec<Vec<Spot>> = match sort {
            "stop" => vec![bar([-0.4, 0.0], [0.1, kerb - 0.1])],
            "yield" => broken([0.0, kerb], 0.9)
                .flat_map(|across| [bar([-0.2, 0.0], across), bar([-0.7, -0.5], across)])
                .collect(),
            "crossing" => broken([-kerb, kerb], 1.0).map(|across| bar([-1.4, 1.4], across)).collect(),
            _ => (0..set.lanes)
                .map(|own| ARROW.iter().map(|[along, across]| point([*along, lane(own) + across])).collect())
                .collect(),
        };
        shapes.iter().for_each(|shape| builder.floor(shape, PAINT + 0.005, paint));
        let place = Place::new(
            PlaceKind::Marking,
            &format!("{sort} mark"),
            Convex::hull(shapes.concat()).corners(),
            [PAINT; 2],
        );
        self.add_place(Place { colour: Some(paint.1), ..place }, Some(said.fact));
        Ok(())
    }
}
