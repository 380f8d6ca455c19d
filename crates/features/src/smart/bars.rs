//! Bars that fingers could close around.
//!
//! Plumber's tubes must be longer than a cartoon's handle is, so each place is tested by itself: a ring of rays from
//! the middle of the matter must meet the surface all round, and then find room outside.

use crate::{best_by, square_to, unit};
use serde::{Deserialize, Serialize};
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Bvh, DisjointSets, Point, Vector, sample_surface};
use std::f64::consts::PI;

const SAMPLES: usize = 1_500;
/// Rays go both ways along so many lines.
const LINES: usize = 6;
/// A section that is wider than so many times its thickness is a blade or a board.
const MAX_FLATNESS: f64 = 4.5;
/// A bar is thinner than this share of the model's diagonal.
const MAX_THICKNESS: f64 = 0.27;
const MAX_BARS: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Bar {
    pub(super) middle: [f64; 3],
    pub(super) axis: [f64; 3],
    /// Square to the axis, towards the bulk of the model.
    pub(super) inwards: [f64; 3],
    pub(super) diameter: f64,
    pub(super) length: f64,
    /// Its width over its thickness.
    pub(super) flatness: f64,
    /// The room around it, up to the model's diagonal.
    pub(super) gap: f64,
}

#[derive(Clone, Copy)]
struct Section {
    center: Point,
    axis: Vector,
    /// The way in which it is widest.
    wide: Vector,
    diameter: f64,
    flatness: f64,
    gap: f64,
}

/// The longest for their thickness come first.
pub(super) fn bars(tree: &Bvh) -> Vec<Bar> {
    let (mesh, diagonal) = (tree.mesh(), tree.mesh().bounds().diagonal());
    let samples = sample_surface(mesh, SAMPLES, 1);
    let sections = Vec::from_iter(
        samples.iter().filter_map(|sample| section(tree, sample.position, mesh.normal(sample.face), diagonal)),
    );
    let (mut sets, spacing) = (DisjointSets::new(sections.len()), (mesh.area() / SAMPLES as f64).sqrt());
    for (a, first) in sections.iter().zip(0..) {
        let continues = |b: &Section| {
            (a.center - b.center).norm() < a.diameter + 2.0 * spacing
                && square_to(a.center - b.center, a.axis).norm() < 0.8 * a.diameter
                && a.axis.dot(&b.axis).abs() > 0.6
                && (a.diameter / b.diameter).ln().abs() < 0.25
        };
        sections
            .iter()
            .zip(0..first)
            .filter(|(b, _)| continues(b))
            .for_each(|(_, second)| _ = sets.join(first, second));
    }
    let (labels, count) = sets.into_labels();
    let mut groups = vec![Vec::new(); count];
    sections.iter().zip(labels).for_each(|(section, label)| groups[label as usize].push(*section));
    let bulk = mesh.barycenter();
    let mut bars = Vec::from_iter(groups.iter().filter(|group| group.len() > 3).filter_map(|group| bar(group, bulk)));
    bars.retain(|bar| bar.length > 0.6 * bar.diameter);
    bars.sort_by(|a, b| (b.length / b.diameter).total_cmp(&(a.length / a.diameter)));
    bars.truncate(MAX_BARS);
    bars
}

/// The section of the bar under a point of the surface, if there is one.
fn section(tree: &Bvh, point: Point, normal: Vector, diagonal: f64) -> Option<Section> {
    checkpoint();
    let reach =
        |from: Point, way: Vector, within: f64| tree.cast_ray(&from, &way, within).map(|(_, distance)| distance);
    let chord = |from: Point, way: Vector, within: f64| Some([reach(from, way, within)?, reach(from, -way, within)?]);
    let fan = |a: Vector, b: Vector| {
        (0..LINES).map(move |line| (PI * line as f64 / LINES as f64).sin_cos()).map(move |(sin, cos)| a * cos + b * sin)
    };
    let thickness = reach(point - normal * 1e-6 * diagonal, -normal, MAX_THICKNESS * diagonal)?;
    let (middle, within) = (point - normal * thickness / 2.0, MAX_FLATNESS * thickness);
    // The shortest way across is square to the bar, and so is the surface that it meets.
    let tangent = unit(normal.cross(&Vector::ith(normal.iamin(), 1.0)));
    let ways = fan(tangent, normal.cross(&tangent)).filter_map(|way| Some((way, chord(middle, way, within)?)));
    let (way, [ahead, behind]) = best_by(ways, |(_, [ahead, behind])| -ahead - behind)?;
    let flank = square_to(tree.mesh().normal(tree.cast_ray(&middle, &way, within)?.0), normal)
        .try_normalize(0.2)
        .filter(|flank| flank.dot(&way) > 0.9)
        .unwrap_or(way);
    let (mut center, axis) = (middle + way * (ahead - behind) / 2.0, normal.cross(&flank));
    let [out, back] = chord(center, normal, within)?;
    center += normal * (out - back) / 2.0;
    let ring: Vec<(Vector, [f64; 2])> =
        fan(normal, flank).map(|way| Some((way, chord(center, way, within)?))).collect::<Option<_>>()?;
    let width = |(_, [ahead, behind]): &&(Vector, [f64; 2])| ahead + behind;
    let (widest, thinnest) = (best_by(&ring, width)?, best_by(&ring, |line| -width(line))?);
    let diameter = (width(&widest) + width(&thinnest)) / 2.0;
    let flatness = width(&widest) / width(&thinnest);
    let goes_on = || {
        [axis, -axis].map(|way| reach(center, way, diameter).unwrap_or(diameter)).iter().sum::<f64>() > 1.55 * diameter
    };
    let spokes = Vec::from_iter(
        [(0, 1.0), (1, -1.0)]
            .into_iter()
            .flat_map(|(half, sign)| ring.iter().map(move |(way, radii)| (way * sign, radii[half]))),
    );
    // A blade's edge, or the bottom of a pan, may pass between two spokes.
    let finger =
        |index: usize| spokes[index % spokes.len()].0 * (spokes[index % spokes.len()].1 + 0.2 * width(&widest));
    let is_encircled = || {
        (0..spokes.len()).all(|index| reach(center + finger(index), finger(index + 1) - finger(index), 1.0).is_none())
    };
    let gaps = spokes
        .iter()
        .map(|&(way, radius)| reach(center + way * (radius + 1e-6 * diagonal), way, diagonal).unwrap_or(diagonal));
    (flatness < MAX_FLATNESS && goes_on() && is_encircled()).then(|| Section {
        gap: gaps.fold(diagonal, f64::min),
        center,
        axis,
        wide: widest.0,
        diameter,
        flatness,
    })
}

fn bar(sections: &[Section], bulk: Point) -> Option<Bar> {
    let farthest =
        |from: Point| best_by(sections.iter().map(|section| section.center), |center| (center - from).norm());
    let one_end = farthest(sections[0].center)?;
    let other_end = farthest(one_end)?;
    let length = (other_end - one_end).norm();
    // Halfway along, which on a loop is also where there is most room.
    let middle = best_by(sections, |section| {
        section.gap.min(length / 2.0)
            - ((section.center - one_end).norm() - (section.center - other_end).norm()).abs() / 2.0
    })?;
    let alike = sections
        .iter()
        .filter(|section| (section.center - middle.center).norm() < length / 4.0 + middle.diameter / 2.0);
    let axis = unit(alike.map(|section| section.axis * section.axis.dot(&middle.axis).signum()).sum());
    let to_bulk = bulk - middle.center;
    let inwards =
        square_to(to_bulk, axis).try_normalize(middle.diameter / 4.0).unwrap_or(unit(square_to(middle.wide, axis)));
    // The thumb is towards the blade of what is held by its end, and else on top.
    let thumb = if to_bulk.dot(&axis).abs() > 0.8 * to_bulk.norm() { to_bulk } else { Vector::y() };
    let median = |measure: fn(&Section) -> f64| {
        *Vec::from_iter(sections.iter().map(measure)).select_nth_unstable_by(sections.len() / 2, f64::total_cmp).1
    };
    Some(Bar {
        middle: middle.center.into(),
        axis: (axis * axis.dot(&thumb).signum()).into(),
        inwards: inwards.into(),
        diameter: median(|section| section.diameter),
        flatness: median(|section| section.flatness),
        gap: middle.gap,
        length,
    })
}
