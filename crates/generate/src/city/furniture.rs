//! What the rules put beside the roads, on them and about the zones.

use super::land::Use;
use super::paving::{KERB, LAND};
use super::said::Said;
use super::town::{Town, VARIETY};
use crate::error::Result;
use crate::lang::{FARTHEST, Words};
use crate::plane::{Convex, Pose, Rect, Spot, angle_of};
use crate::scene::Item;
use crate::stock::{Chosen, Kind, Sign, Wish};
use std::f64::consts::TAU;

const STANDS: [&str; 5] = ["kerb", "post", "back", "verge", "lane"];
/// Each with its corners, and whether one of those points down.
const PLATES: [(&str, u32, bool); 6] = [
    ("circle", 20, false),
    ("triangle", 3, false),
    ("wedge", 3, true),
    ("square", 4, false),
    ("diamond", 4, true),
    ("octagon", 8, false),
];
/// In metres: from a kerb to a post, from a pavement to what stands on the verge, and the room around a thing's foot.
const FROM_KERB: f64 = 0.45;
const FROM_PAVEMENT: f64 = 1.6;
const ELBOW: f64 = 0.5;
/// Where its place is taken, a thing tries so far back.
const SLIDES: [f64; 4] = [0.0, 2.5, 5.0, 7.5];
/// The share of a crown that must be clear of buildings, and by how much the heights of plants differ.
const CROWN: f64 = 0.42;
const SPREAD: f64 = 0.2;

impl Town<'_> {
    /// Single things come first, so that rows make way for them.
    pub(super) fn furnish(&mut self) -> Result<()> {
        for said in self.memory.said("put") {
            let (at, (kind, chosen)) = (said.number(3, -FARTHEST, FARTHEST)?, self.pick(&said)?);
            self.stand(&kind.label, &kind, chosen, said.word(4, &STANDS)?, at, &said)?;
        }
        self.put_up_signs()?;
        for said in self.memory.said("row") {
            let (every, stand) = (said.number(3, 1.0, FARTHEST)?, said.word(4, &STANDS)?);
            let length = self.streets.ways[said.index(2, self.streets.ways.len())?].line.length();
            // The two sides of a road are staggered.
            let count = (length / every).round();
            for step in 0..count as u32 {
                let (kind, chosen) = self.pick(&said)?;
                self.stand(&kind.label, &kind, chosen, stand, (f64::from(step) + 0.25) * length / count, &said)?;
            }
        }
        self.memory.said("scatter").iter().try_for_each(|said| self.scatter(said))
    }

    /// For `put` and `row`. Cars and plants vary, and a town has one model of all else.
    fn pick(&mut self, said: &Said) -> Result<(std::rc::Rc<Kind>, Chosen)> {
        let height = said.has(5).then(|| said.number(5, 0.01, 200.0)).transpose()?;
        self.choose(&said.words(1)?, height, said.word(4, &STANDS)? == "lane")
    }

    fn choose(&mut self, class: &Words, height: Option<f64>, is_varied: bool) -> Result<(std::rc::Rc<Kind>, Chosen)> {
        self.globals.charge(200, &class.span)?;
        let is_plant = self.stock.class(class, || None)?.is_plant();
        let all = self.assortment(class, [None; 3], if is_plant || is_varied { VARIETY } else { 1 }, false)?;
        let (chosen, spread) =
            (&all.1[self.globals.random.usize(..all.1.len())], SPREAD * (2.0 * self.globals.random.f64() - 1.0));
        Ok((
            all.0.clone(),
            chosen.scaled(
                height.map_or(1.0, |height| height / chosen.size[1]) * if is_plant { 1.0 + spread } else { 1.0 },
            ),
        ))
    }

    /// On the side of a way that its traffic keeps to. A place beyond its ends is none.
    fn stand(&mut self, name: &str, kind: &Kind, chosen: Chosen, stand: &str, at: f64, said: &Said) -> Result<()> {
        let way = said.index(2, self.streets.ways.len())?;
        let (line, set, scale) = (&self.streets.ways[way].line, self.streets.set(way), chosen.scale());
        let ([kerb, half], foot) =
            (set.halves(), chosen.piece.foot.middle().component_mul(&Spot::new(scale[0], scale[2])));
        let is_on_pole = chosen.piece.foot.size().max() < 0.25 * chosen.piece.size[1];
        let (foot, reach) = if is_on_pole {
            (foot, Spot::repeat(0.1))
        } else {
            (Spot::zeros(), Spot::new(chosen.size[0], chosen.size[2]) / 2.0)
        };
        let (out, bottom) = match stand {
            "lane" => (kerb - kerb / set.lanes as f64 / 2.0, 0.0),
            "back" => (half - reach.y - 0.1, KERB),
            "verge" => (half + FROM_PAVEMENT + reach.y, LAND),
            _ => (kerb + (FROM_KERB + reach.y).min(set.pavement / 2.0), KERB),
        };
        let margin = if stand == "lane" { reach.y } else { 0.0 };
        for station in SLIDES
            .map(|back| at - back)
            .into_iter()
            .filter(|own| at <= line.length() && (margin..=line.length() - margin).contains(own))
        {
            let ray = line.at(station);
            let (outward, turn) = (ray.inward() * self.side, self.globals.random.f64() * TAU);
            let angle = match stand {
                _ if kind.is_plant() => turn,
                "lane" => angle_of(ray.along()),
                "post" => angle_of(-ray.along()),
                // A lamp's arm reaches over the road, whichever way its front is.
                _ if foot.norm() > 0.15 => angle_of(-outward) - angle_of(-foot),
                _ => angle_of(-outward),
            };
            let pose = Pose { at: ray.0 + outward * out, angle };
            let plan = Rect::centred(reach).widened(ELBOW).placed(pose);
            let is_free = self.land.is_free(&plan, |how| how == Use::Taken || how == Use::Water && kind.is_plant());
            if is_free && (stand != "verge" || self.is_open_ground(&plan, pose.at, &chosen)) {
                self.land.claim(Use::Taken, plan);
                let item = Item::new(name, kind, chosen, pose.then(Pose { at: -foot, angle: 0.0 }), bottom);
                return self.add_item(item, self.zones.at(pose.at), said);
            }
        }
        Ok(())
    }

    fn is_open_ground(&self, foot: &Convex, at: Spot, chosen: &Chosen) -> bool {
        let crown =
            Rect::centred(Spot::repeat(CROWN * chosen.size[0].max(chosen.size[2]))).placed(Pose { at, angle: 0.0 });
        self.land.is_free(foot, |how| !matches!(how, Use::Plot(_)))
            && self.land.is_free(&crown, |how| how == Use::Building)
    }

    /// A signpost of the library's that has the sign's name and text is used. If there is none, the sign is built.
    fn put_up_signs(&mut self) -> Result<()> {
        let (stock, designs, mut known) = (self.stock, &self.program.signs, std::collections::BTreeMap::new());
        for said in self.memory.said("sign") {
            let (name, own) = &designs[said.choice(1, designs.iter().map(|(name, _)| name.text.as_str()))?];
            let (kind, text) = (stock.kind("signpost")?, said.has(4).then(|| said.text(4)).transpose()?);
            let key = (name.text.as_str(), text.clone());
            if !known.contains_key(&key) {
                let globals = &mut self.globals;
                globals.charge(200_000, &said.span)?;
                let words = format!("{} {}", name.text, text.as_deref().unwrap_or_default())
                    .replace(|c: char| !c.is_alphanumeric(), " ");
                let filters = [stock.found_by(&format!("class:signpost \"{words}\""))?];
                let mut chosen = stock.choose(
                    &Wish { filters: &filters, is_strict: true, ..Wish::any(&kind) },
                    false,
                    &mut globals.random,
                )?;
                if chosen.pack.is_none() {
                    let shape = own.text("shape", globals)?.map_or(Ok(PLATES[0]), |Words { text, span }| {
                        PLATES
                            .into_iter()
                            .find(|plate| plate.0 == text)
                            .ok_or_else(|| span.unknown("shape", &text, PLATES.map(|plate| plate.0)))
                    })?;
                    let mut colour = |name, usual| own.colour(name, globals).map(|found| found.unwrap_or(usual));
                    let colours =
                        [colour("border", [200, 40, 40])?, colour("face", [250; 3])?, colour("ink", [25; 3])?];
                    let text = text.or(own.text("text", globals)?.map(|words| words.text)).unwrap_or_default();
                    chosen = stock.sign(&name.text, &Sign { corners: shape.1, is_on_tip: shape.2, colours, text })?;
                }
                known.insert(key.clone(), chosen);
            }
            self.stand(
                &format!("{} sign", name.text),
                &kind,
                known[&key].clone(),
                "post",
                said.number(3, -FARTHEST, FARTHEST)?,
                &said,
            )?;
        }
        Ok(())
    }

    fn scatter(&mut self, said: &Said) -> Result<()> {
        let (class, zone, density) =
            (said.words(1)?, said.index(2, self.zones.all.len())?, said.number(3, 0.0, 1_000.0)? / 1e4);
        let (height, is_planned) = (said.number(4, 0.01, 200.0)?, said.word(5, &["natural", "planned"])? == "planned");
        let (cells, cell, random) = (&self.zones.all[zone].cells, self.zones.cell, &mut self.globals.random);
        let count = (density * self.zones.area(zone)).round() as usize;
        let places = if is_planned && count > 0 {
            let (bounds, pitch, nucleus) = (Rect::around(cells), density.sqrt().recip(), self.zones.all[zone].nucleus);
            let steps = |axis: usize| {
                ((bounds.min - nucleus)[axis] / pitch).floor() as i32
                    ..=((bounds.max - nucleus)[axis] / pitch).ceil() as i32
            };
            let lattice =
                steps(0).flat_map(|x| steps(1).map(move |z| nucleus + Spot::new(f64::from(x), f64::from(z)) * pitch));
            Vec::from_iter(lattice.filter(|&at| self.zones.at(at) == zone))
        } else {
            Vec::from_iter(
                (0..count).map(|_| cells[random.usize(..cells.len())] + cell.map(|side| side * (random.f64() - 0.5))),
            )
        };
        for at in places {
            let ((kind, chosen), angle) = (self.choose(&class, Some(height), true)?, self.globals.random.f64() * TAU);
            let share = if kind.is_plant() { 0.2 } else { 0.5 };
            let foot = Rect::centred(Spot::new(chosen.size[0], chosen.size[2]) * share)
                .widened(ELBOW)
                .placed(Pose { at, angle });
            if self.is_open_ground(&foot, at, &chosen) {
                self.land.claim(Use::Taken, foot);
                self.add_item(Item::new(&kind.label, &kind, chosen, Pose { at, angle }, LAND), zone, said)?;
            }
        }
        Ok(())
    }
}
