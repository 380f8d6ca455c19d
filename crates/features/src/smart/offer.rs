//! Which of the surfaces, spaces and bars of a shape are features of the object that it is.

use super::bars::{Bar, bars};
use super::columns::Columns;
use super::levels::{HARD, Level, SOFT, levels};
use super::outline::Floor;
use super::pool::{Pool, pool};
use super::{FeatureKind, Grasp, SmartFeature};
use crate::Frame;
use serde::{Deserialize, Serialize};
use shapewright_mesh::{Bounds, Bvh, Point, Vector};
use shapewright_repair::Solid;

/// In metres: the narrowest surface and the lowest space that are of use, and the room that a person needs in front.
const MIN_WIDTH: f64 = 0.07;
const MIN_HEADROOM: f64 = 0.06;
const STANDING_ROOM: f64 = 0.6;
/// The share of each side of a closed cupboard that is taken to be inside.
const INSIDE: f64 = 0.86;
/// As shares of a hand's length: the thinnest, the best and the thickest bar to hold, the shortest, and a finger's room.
const DIAMETERS: [f64; 3] = [0.015, 0.16, 0.4];
const MIN_LENGTH: f64 = 0.09;
const FINGER: f64 = 0.045;
const MAX_HANDLES: usize = 4;
/// The confidence in a feature that things of its class have, and in one of a thing whose class is not known.
const EXPECTED: f64 = 0.92;
const UNEXPECTED: f64 = 0.55;

/// What an object is for, and how large it is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Purpose {
    /// The kinds of feature that things of its class have, if that is known.
    pub kinds: Option<Vec<FeatureKind>>,
    /// Metres for each of the model's units.
    pub scale: f64,
    /// Which way it faces. Its up is the survey's.
    pub front: Vector,
    /// Whether one passes through it, and so needs room on both sides.
    pub is_passage: bool,
}

impl Default for Purpose {
    fn default() -> Self {
        Self { kinds: None, scale: 1.0, front: Vector::z(), is_passage: false }
    }
}

/// All the level surfaces, hollows and bars of a solid that stands one way up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Survey {
    frame: Frame,
    /// This and all the rest are of the model turned upright.
    corners: [[f64; 3]; 2],
    hard: Vec<Level>,
    soft: Vec<Level>,
    pool: Option<Pool>,
    bars: Vec<Bar>,
}

impl Survey {
    /// Casts some 50,000 rays, so outlines are right to about a hundredth of the solid's width.
    pub fn of(solid: &Solid, frame: Frame) -> Self {
        let upright = solid.mesh().clone().transformed(&frame.to_upright()).unwrap_or_else(|_| solid.mesh().clone());
        let tree = Bvh::new(&upright);
        let grid = Columns::new(&tree);
        let corners = [grid.bounds.min.into(), grid.bounds.max.into()];
        Self {
            frame,
            corners,
            hard: levels(&grid, HARD),
            soft: levels(&grid, SOFT),
            pool: pool(&grid),
            bars: bars(&tree),
        }
    }

    /// Whether it holds for a frame: one that differs from its own by quarter turns about the up.
    pub fn suits(&self, frame: &Frame) -> bool {
        let turned = self.frame.axes().tr_mul(&frame.axes());
        turned.m22 > 1.0 - 1e-9 && turned.column(2).amax() > 1.0 - 1e-9
    }

    /// The features of an object with this purpose, by kind, and the best of each kind first.
    pub fn features(&self, purpose: &Purpose) -> Vec<SmartFeature> {
        let mut features = Vec::new();
        for kind in FeatureKind::ALL {
            let prior = match &purpose.kinds {
                Some(kinds) if kinds.contains(&kind) => EXPECTED,
                None if [FeatureKind::Support, FeatureKind::Storage, FeatureKind::Handle].contains(&kind) => UNEXPECTED,
                _ => continue,
            };
            let found = match kind {
                FeatureKind::Support => self.supports(purpose),
                FeatureKind::Seat => self.seats(purpose),
                FeatureKind::Storage => self.storage(purpose),
                FeatureKind::Clearance => self.clearances(purpose),
                FeatureKind::Handle => self.handles(purpose),
            };
            features.extend(
                found
                    .into_iter()
                    .map(|feature| self.in_model(SmartFeature { confidence: prior * feature.confidence, ..feature })),
            );
        }
        features
    }

    /// The middle and the reach of each bar that could be a handle, in the model's coordinates.
    pub fn bars(&self) -> impl Iterator<Item = (Point, f64)> {
        self.bars
            .iter()
            .map(|bar| (Point::from(self.frame.axes() * Vector::from(bar.middle)), bar.length / 2.0 + bar.diameter))
    }

    fn bounds(&self) -> Bounds {
        Bounds { min: self.corners[0].into(), max: self.corners[1].into() }
    }

    fn in_model(&self, mut feature: SmartFeature) -> SmartFeature {
        let directions = feature.grasp.iter_mut().flat_map(|grasp| [&mut grasp.axis, &mut grasp.direction]);
        let places =
            feature.outline.iter_mut().chain(feature.holes.iter_mut().flatten()).chain([&mut feature.position]);
        places.chain(directions).for_each(|place| *place = (self.frame.axes() * Vector::from(*place)).into());
        feature
    }

    fn on_floor(&self, kind: FeatureKind, floor: &Floor, headroom: Option<f64>, confidence: f64) -> SmartFeature {
        let (outline, holes) = floor
            .rings
            .split_first()
            .map_or_else(Default::default, |(outline, holes)| (outline.clone(), holes.to_vec()));
        SmartFeature {
            outline,
            holes,
            headroom,
            area: Some(floor.area),
            confidence,
            ..SmartFeature::new(kind, floor.middle, floor.middle[1] - self.corners[0][1])
        }
    }

    /// The levels that are wide, high and large enough, from the top down.
    fn usable<'a>(&self, levels: &'a [Level], scale: f64, least_share: f64) -> Vec<&'a Level> {
        let is_roomy = |level: &&Level| {
            level.floor.width * scale > MIN_WIDTH && level.headroom.is_none_or(|room| room * scale > MIN_HEADROOM)
        };
        let largest = levels.iter().filter(is_roomy).map(|level| level.floor.area).fold(0.0, f64::max);
        let mut usable =
            Vec::from_iter(levels.iter().filter(is_roomy).filter(|level| level.floor.area >= least_share * largest));
        usable.sort_by(|a, b| b.floor.middle[1].total_cmp(&a.floor.middle[1]));
        usable
    }

    fn supports(&self, purpose: &Purpose) -> Vec<SmartFeature> {
        let footprint = self.bounds().size().xz().product();
        let support = |level: &Level| {
            self.on_floor(
                FeatureKind::Support,
                &level.floor,
                level.headroom,
                (0.6 + level.floor.area / footprint).min(1.0),
            )
        };
        self.usable(&self.hard, purpose.scale, 0.2).into_iter().map(support).collect()
    }

    fn seats(&self, purpose: &Purpose) -> Vec<SmartFeature> {
        let is_seat = |level: &&Level| {
            level.headroom.is_none_or(|room| room * purpose.scale > 0.45) && level.floor.width * purpose.scale > 0.15
        };
        let seats = Vec::from_iter(self.soft.iter().filter(is_seat).cloned());
        let widest = seats.iter().map(|level| level.floor.width).fold(0.0, f64::max);
        // Arms and the top of a back are narrower.
        let wide =
            self.usable(&seats, purpose.scale, 0.35).into_iter().filter(|level| level.floor.width > 0.65 * widest);
        wide.map(|level| self.on_floor(FeatureKind::Seat, &level.floor, level.headroom, 1.0)).collect()
    }

    fn storage(&self, purpose: &Purpose) -> Vec<SmartFeature> {
        let space = |floor: &Floor, height: f64, volume: f64, confidence: f64| SmartFeature {
            volume: Some(volume),
            ..self.on_floor(FeatureKind::Storage, floor, Some(height), confidence)
        };
        let walls = if purpose.kinds.is_some() { 0 } else { 3 };
        let shelves = self
            .usable(&self.hard, purpose.scale, 0.2)
            .into_iter()
            .filter(|level| level.walls >= walls && level.floor.area > 0.08 * self.bounds().size().xz().product());
        let mut found =
            Vec::from_iter(shelves.filter_map(|level| {
                level.headroom.map(|room| space(&level.floor, room, level.floor.area * room, 1.0))
            }));
        if found.is_empty() {
            // A flowerpot on a cupboard is not what the cupboard holds.
            let is_main = |pool: &&Pool| {
                pool.floor.area > 0.2 * self.bounds().size().xz().product()
                    && !purpose.kinds.as_ref().is_some_and(|kinds| {
                        kinds.contains(&FeatureKind::Clearance) && pool.volume < 0.2 * self.bounds().size().product()
                    })
            };
            found.extend(self.pool.iter().filter(is_main).map(|pool| space(&pool.floor, pool.depth, pool.volume, 1.0)));
        }
        if found.is_empty() && purpose.kinds.is_some() {
            // It is shut, so its inside is a guess: what lies under its main top.
            let (mut body, top) = (
                self.bounds(),
                self.soft.first().filter(|top| top.floor.area > 0.4 * self.bounds().size().xz().product()),
            );
            body.max.y = top.map_or(body.max.y, |top| top.floor.middle[1]);
            let half = body.size() * INSIDE / 2.0;
            let floor = rectangle(body.center() - half, body.center() + half);
            found.extend((half.y * purpose.scale > MIN_HEADROOM).then(|| SmartFeature {
                is_shut: true,
                ..space(&floor, 2.0 * half.y, floor.area * 2.0 * half.y, 0.6)
            }));
        }
        found
    }

    fn clearances(&self, purpose: &Purpose) -> Vec<SmartFeature> {
        let (bounds, front) = (self.bounds(), self.frame.axes().tr_mul(&purpose.front));
        let (axis, kinds) =
            (if front.x.abs() > front.z.abs() { 0 } else { 2 }, purpose.kinds.as_deref().unwrap_or_default());
        let width = bounds.size()[2 - axis] * purpose.scale;
        // A wide front has two doors, and whoever opens one stands beside it.
        let swing = if purpose.is_passage {
            width.min(1.0)
        } else if kinds.contains(&FeatureKind::Storage) {
            (if width > 0.7 { width / 2.0 } else { width }).min(0.6) + 0.3
        } else {
            0.0
        };
        let depth = swing.max(STANDING_ROOM) / purpose.scale;
        let clearance = |sign: f64| {
            let (mut min, mut max) = (bounds.min, bounds.max);
            [min[axis], max[axis]] =
                if sign > 0.0 { [max[axis], max[axis] + depth] } else { [min[axis] - depth, min[axis]] };
            self.on_floor(FeatureKind::Clearance, &rectangle(min, max), Some(bounds.size().y), 0.9)
        };
        [front[axis], -front[axis]].into_iter().take(1 + usize::from(purpose.is_passage)).map(clearance).collect()
    }

    fn handles(&self, purpose: &Purpose) -> Vec<SmartFeature> {
        let (hand, size) = (Grasp::ADULT_HAND / purpose.scale, self.bounds().size());
        let is_long = size.max() > 1.8 * (size.sum() - size.max() - size.min());
        let handle = |bar: &Bar| {
            let hands = [
                bar.diameter / DIAMETERS[2],
                (bar.diameter / DIAMETERS[0]).min(bar.length / MIN_LENGTH).min(bar.gap / FINGER),
            ];
            // A long thing is held along its length, and not by its guard.
            let along = if is_long { 0.3 + 0.7 * bar.axis[size.imax()].powi(2) } else { 1.0 };
            let comfort = (-(bar.diameter / hand / DIAMETERS[1]).ln().powi(2) / 4.0).exp()
                * (bar.length / hand / 0.35).min(1.0).sqrt();
            let grasp =
                Grasp { axis: bar.axis, direction: bar.inwards, diameter: bar.diameter, length: bar.length, hands };
            SmartFeature {
                confidence: along * comfort * (1.3 / bar.flatness).min(1.0) * if grasp.fits(hand) { 1.0 } else { 0.4 },
                grasp: Some(grasp),
                ..SmartFeature::new(FeatureKind::Handle, bar.middle, bar.middle[1] - self.corners[0][1])
            }
        };
        // Hands from a child's to a giant's.
        let is_of_use = |grasp: Grasp| grasp.hands[0].max(hand / 2.0) <= grasp.hands[1].min(2.0 * hand);
        // What has room kept in front is handled from there, and not by a pipe on its back.
        let is_reached =
            purpose.is_passage || !purpose.kinds.as_ref().is_some_and(|kinds| kinds.contains(&FeatureKind::Clearance));
        let front = self.frame.axes().tr_mul(&purpose.front);
        let within_reach = self.bars.iter().filter(|bar| {
            is_reached
                || (Point::from(bar.middle) - self.bounds().center()).dot(&front) > 0.3 * size.dot(&front).abs()
                    && bar.middle[1] > self.corners[0][1] + 0.25 * size.y
        });
        let mut found = Vec::from_iter(within_reach.map(handle).filter(|handle| handle.grasp.is_some_and(is_of_use)));
        found.sort_by(|a, b| b.confidence.total_cmp(&a.confidence));
        let best = found.first().map_or(0.0, |best| best.confidence);
        let mut kept: Vec<SmartFeature> = Vec::new();
        for handle in found.into_iter().filter(|handle| handle.confidence > 0.75 * best) {
            let is_apart = |other: &SmartFeature| {
                (Vector::from(other.position) - Vector::from(handle.position)).norm() > 0.35 * hand
            };
            if kept.len() < MAX_HANDLES && kept.iter().all(is_apart) {
                kept.push(SmartFeature { confidence: handle.confidence.powf(0.3), ..handle });
            }
        }
        kept
    }
}

/// The floor of a box.
fn rectangle(min: Point, max: Point) -> Floor {
    let (ring, size) =
        ([[min.x, min.z], [min.x, max.z], [max.x, max.z], [max.x, min.z]].map(|[x, z]| [x, min.y, z]), max - min);
    Floor {
        rings: vec![ring.into()],
        middle: [min.x + size.x / 2.0, min.y, min.z + size.z / 2.0],
        width: size.x.min(size.z),
        area: size.x * size.z,
    }
}
