//! The ground, the river, the roads and their bridges in 3D.

use super::land::Use;
use super::river::{BANK, WATER};
use super::town::Town;
use crate::error::Result;
use crate::plane::{Convex, Segment, Spot, beside, clipped, ribbon};
use crate::scene::{Builder, Paint, Place, PlaceKind, raised};
use shapewright_mesh::interrupt::checkpoint;
use std::collections::BTreeSet;

/// In metres, the heights of the open land and of a pavement. Roads and plots are at zero.
pub(super) const LAND: f64 = -0.08;
pub(super) const KERB: f64 = 0.12;
/// Of a bridge: how thick its deck and how high its parapets are, and the length of each of their stones.
const DECK: f64 = 0.7;
const PARAPET: f64 = 1.1;
const STONE: f64 = 3.0;

/// Raised, between a kerb and a back that lies to its right.
fn pavement(builder: &mut Builder, kerb: &[Spot], back: &[Spot], paint: Paint) {
    for (kerb, back) in kerb.windows(2).zip(back.windows(2)) {
        builder.floor(&[kerb[0], kerb[1], back[1], back[0]], KERB, paint);
        builder.upright(Segment(kerb[0], kerb[1]), [0.0, KERB], paint);
        builder.upright(Segment(back[1], back[0]), [LAND, KERB], paint);
    }
}

impl Town<'_> {
    pub(super) fn lay_ground(&mut self) -> Result<()> {
        let (whole, mut builder) = (Convex::from(self.land.bounds), Builder::default());
        self.add_place(Place::new(PlaceKind::Ground, "town", whole.corners(), [0.0; 2]), None);
        // A zone that lies within another is drawn after it.
        let mut zones = Vec::from_iter(
            (0..self.zones.all.len()).map(|zone| (zone, self.zones.outline(zone))).filter(|own| !own.1.is_empty()),
        );
        zones.sort_by_key(|(_, outline)| -crate::plane::area(outline) as i64);
        for (zone, outline) in zones {
            checkpoint();
            let zone = &self.zones.all[zone];
            self.add_place(
                Place {
                    colour: self.colour(&zone.kind)?,
                    ..Place::new(PlaceKind::Zone, &zone.name, &outline, [0.0; 2])
                },
                Some(zone.said.fact),
            );
        }
        if self.site.is_some() {
            self.river.bed().into_iter().for_each(|bed| self.land.claim(Use::Water, bed));
            return Ok(());
        }
        let (grass, water, mut dry) =
            (self.paint("land", [142, 178, 110])?, self.paint("water", [96, 158, 200])?, whole.clone().cells(100.0));
        let beds = self.river.bed();
        for bed in &beds {
            bed.cut_from(&mut dry);
            self.land.claim(Use::Water, bed.clone());
        }
        dry.iter().for_each(|piece| builder.floor(piece.corners(), LAND, grass));
        for kind in BTreeSet::from_iter(self.zones.all.iter().map(|zone| zone.kind.as_str())) {
            let Some(colour) = self.colour(&format!("{kind} ground"))? else { continue };
            for mut patch in self.zones.patches(kind).into_iter().filter_map(|patch| Some(vec![patch.within(&whole)?]))
            {
                if !self.land.is_free(&patch[0], |how| how == Use::Water) {
                    beds.iter().for_each(|bed| bed.cut_from(&mut patch));
                }
                patch.iter().for_each(|piece| builder.floor(piece.corners(), LAND + 0.02, ("ground", colour, 1.0)));
            }
        }
        let (half, bank) = (self.river.half, ("bank", grass.1.map(|channel| channel - channel / 6), 1.0));
        for (sides, paint) in [([-half - BANK, -half], bank), ([-half, half], water), ([half, half + BANK], bank)] {
            for (piece, stretch) in self
                .river
                .strip(sides)
                .into_iter()
                .filter_map(|(piece, stretch)| Some((piece.within(&whole)?, stretch)))
            {
                let corner = |at: &Spot| {
                    raised(at, WATER + (LAND - WATER) * ((stretch.measure(*at).y.abs() - half) / BANK).clamp(0.0, 1.0))
                };
                builder.face(&Vec::from_iter(piece.corners().iter().rev().map(corner)), paint);
            }
        }
        if !self.river.line.is_empty() {
            let outline = clipped(ribbon(&self.river.line, [-half, half]), whole.corners());
            self.add_place(Place::new(PlaceKind::Water, "river", &outline, [WATER; 2]), None);
        }
        self.scene.fixtures.push(builder.finish("ground", None));
        Ok(())
    }

    pub(super) fn pave(&mut self) -> Result<()> {
        let (asphalt, flags) = (self.paint("road", [84, 87, 94])?, self.paint("pavement", [190, 188, 182])?);
        let (mut roads, mut bridges, mut places) = (Builder::default(), Builder::default(), Vec::new());
        for (index, way) in self.streets.stretches() {
            checkpoint();
            let ([kerb, half], line) = (self.streets.set(index).halves(), way.line.points());
            let [far_left, left, right, far_right] = [-half, -kerb, kerb, half].map(|distance| beside(line, distance));
            for at in 0..line.len() - 1 {
                roads.floor(&[left[at], left[at + 1], right[at + 1], right[at]], 0.0, asphalt);
                self.land.claim(
                    Use::Road,
                    Convex::hull(vec![far_left[at], far_left[at + 1], far_right[at], far_right[at + 1]]),
                );
            }
            for line in [line, self.streets.ways[index + 1].line.points()] {
                pavement(&mut roads, &beside(line, kerb), &beside(line, half), flags);
            }
            let place = Place::new(PlaceKind::Path, &self.streets.name(index), &ribbon(line, [-kerb, kerb]), [0.0; 2]);
            places.push((place, self.streets.network.pieces[way.pieces[0]].fact));
            for span in self.bridges(index) {
                self.build_bridge(index, span, &mut bridges);
            }
        }
        for (index, junction) in
            self.streets.junctions.iter().enumerate().filter(|(_, junction)| !junction.borders.is_empty())
        {
            roads.floor(&junction.outline(0), 0.0, asphalt);
            for [kerb, back] in &junction.borders {
                pavement(
                    &mut roads,
                    &Vec::from_iter(kerb.iter().rev().copied()),
                    &Vec::from_iter(back.iter().rev().copied()),
                    flags,
                );
            }
            self.land.claim(Use::Road, Convex::hull(junction.outline(1)));
            let place =
                Place::new(PlaceKind::Junction, &format!("junction {}", index + 1), &junction.outline(0), [0.0; 2]);
            places.push((place, self.streets.network.pieces[self.streets.ways[junction.arms[0]].pieces[0]].fact));
        }
        let highway = self.memory.with_predicate("highway").next();
        places.into_iter().for_each(|(place, fact)| self.add_place(place, fact.or(highway)));
        self.scene.fixtures.extend([roads.finish("roads", None), bridges.finish("bridges", None)]);
        Ok(())
    }

    /// From where to where a way is over the river or its banks.
    pub(super) fn bridges(&self, way: usize) -> Vec<[f64; 2]> {
        let (own, mut spans) = (&self.streets.ways[way], Vec::<[f64; 2]>::new());
        let has_any = own.pieces.iter().any(|&piece| self.streets.network.pieces[piece].is_bridge);
        for station in (0..if has_any { own.line.length() as u32 } else { 0 }).map(f64::from) {
            let (ray, half) = (own.line.at(station), self.streets.set(way).halves()[1]);
            if self.river.is_within(BANK + 1.0, Segment(ray.0 - ray.inward() * half, ray.0 + ray.inward() * half)) {
                match spans.last_mut().filter(|span| span[1] == station) {
                    Some(span) => span[1] += 1.0,
                    None => spans.push([station, station + 1.0]),
                }
            }
        }
        spans
    }

    fn build_bridge(&self, way: usize, [from, to]: [f64; 2], builder: &mut Builder) {
        let (line, half, stone) =
            (&self.streets.ways[way].line, self.streets.set(way).halves()[1], ("stone", [207, 200, 184], 1.0));
        let count = ((to - from) / STONE).ceil();
        for step in 0..count as u32 {
            let [start, end] = [step, step + 1].map(|step| line.at(from + (to - from) * f64::from(step) / count).0);
            let (own, is_pier) = (Segment(start, end), step % 4 == 2);
            builder.slab(own, [-half, half], [if is_pier { WATER } else { -DECK }, -0.1], stone);
            for side in [-1.0, 1.0] {
                builder.slab(
                    own,
                    [side * half, side * (half + 0.4)],
                    [if is_pier { WATER } else { -DECK }, PARAPET],
                    stone,
                );
            }
        }
    }
}
