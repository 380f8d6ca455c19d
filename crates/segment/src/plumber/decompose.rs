use super::sweep::{Sweeper, Tube};
use super::volume::volumes;
use crate::ball::{Ball, Loop, radii};
use crate::dual::Dual;
use crate::regions::{absorb, connected};
use crate::stand_in::{StandIn, by_majority};
use crate::{Feature, Segmentation};
use shapewright_repair::Solid;
use std::f64::consts::PI;

const STAND_IN_TRIANGLES: usize = 9_000;
/// The automatic radii, as shares of the diameter.
const RADII: [f64; 7] = [0.02, 0.03, 0.045, 0.07, 0.1, 0.15, 0.22];
/// Seeds are sought this share of a radius apart.
const SEED_SPACING: f64 = 0.35;
/// A tube is at least this many sections long.
const MIN_LENGTH: f64 = 1.5;
/// A body below this share of the area is a scrap between tubes.
const MIN_BODY: f32 = 0.002;
/// A body that ends a tube is its cap, if it has less than this share of the tube's area.
const MAX_CAP: f64 = 0.2;
/// How far a tube's end may move to a crease or a neck, in roots of the area.
const REACH: f32 = 0.05;

/// How to run Plumber.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PlumberOptions {
    /// The radii at which tubes are sought, in the model's units. One finds tubes up to about that thick.
    /// Without any, they run from 2% to 22% of the model's diameter.
    pub radii: Vec<f64>,
    /// The least and greatest section that a tube may have. It ends where it leaves that range.
    pub section: Option<[f64; 2]>,
}

/// Finds tubes from fine to coarse. What is left between them are bodies.
///
/// Where Tailor finds a limb or a well, a sphere is swept along it both ways, until a cap, a branch or a jump in girth.
pub fn segment_by_plumber(solid: &Solid, options: &PlumberOptions) -> Segmentation {
    let (mesh, surface) = (solid.mesh(), StandIn::new(solid, STAND_IN_TRIANGLES));
    let (tubes, owners) = find_tubes(&surface, options, mesh.diameter());
    let nearest = surface.nearest_vertices(mesh);
    let (dual, of_face) = (Dual::plain(solid), by_majority(mesh, |vertex| owners[nearest[vertex as usize] as usize]));
    let (bodies, _) = connected(&dual, &of_face);
    let mut regions: Vec<u32> =
        of_face.iter().zip(bodies).map(|(tube, body)| tube.unwrap_or(tubes.len() as u32 + body)).collect();

    let mut cap_limits = vec![0.0f64; regions.iter().max().map_or(0, |&last| last as usize + 1)];
    for [a, b] in solid
        .half_edges()
        .pairs()
        .flat_map(|[a, b]| [[a, b], [b, a]])
        .map(|pair| pair.map(|half| regions[half.face().index()] as usize))
    {
        cap_limits[a] = tubes
            .get(b)
            .map_or(cap_limits[a], |tube| MAX_CAP * PI * tube.mean_section * tube.length / dual.unit.powi(2));
    }
    absorb(&dual, &mut regions, |region, area, neighbors| {
        region as usize >= tubes.len()
            && (area < MIN_BODY || neighbors == 1 && f64::from(area) < cap_limits[region as usize])
    });
    // A tube of a given section must not spread beyond it.
    dual.smooth(&mut regions, if options.section.is_some() { REACH / 4.0 } else { REACH });
    let volumes = volumes(solid, &regions);
    Segmentation::new("plumber", solid, &regions, |region, segment| {
        (segment.tube, segment.volume) =
            (tubes.get(region as usize).cloned(), volumes.get(&region).map(|volume| volume.abs()));
    })
}

/// The tubes, and the one of each vertex.
fn find_tubes(surface: &StandIn, options: &PlumberOptions, diameter: f64) -> (Vec<Tube>, Vec<Option<u32>>) {
    let (positions, girths) =
        (surface.mesh.positions(), options.section.unwrap_or([0.0, f64::INFINITY]).map(|section| PI * section));
    let mut sweeper = Sweeper { ball: Ball::new(surface), positions, owners: vec![None; positions.len()], girths };
    let mut tubes = Vec::new();
    let for_section = options.section.iter().flatten().map(|section| 1.3 * section).filter(|radius| *radius < diameter);
    for radius in radii(&options.radii, || {
        radii(&Vec::from_iter(RADII.map(|share| share * diameter).into_iter().chain(for_section)), Vec::new)
    }) {
        let mut is_tried = vec![false; positions.len()];
        for vertex in seeds(&mut sweeper, radius) {
            let Some(loops) =
                (!is_tried[vertex as usize]).then(|| limb_at(&mut sweeper, vertex, radius, &mut Vec::new())).flatten()
            else {
                continue;
            };
            let (tube, covered) = sweeper.sweep(vertex, loops);
            covered.iter().for_each(|&vertex| is_tried[vertex as usize] = true);
            if tube.length >= MIN_LENGTH * tube.mean_section {
                covered.iter().for_each(|&vertex| sweeper.owners[vertex as usize] = Some(tubes.len() as u32));
                tubes.push(tube);
            }
        }
    }
    (tubes, sweeper.owners)
}

/// Free vertices on limbs, those with the most even and round loops first.
fn seeds(sweeper: &mut Sweeper, radius: f64) -> Vec<u32> {
    let (mut is_near_seed, mut seeds, mut near) = (vec![false; sweeper.positions.len()], Vec::new(), Vec::new());
    for vertex in 0..is_near_seed.len() as u32 {
        if !is_near_seed[vertex as usize] && sweeper.owners[vertex as usize].is_none() {
            let unevenness =
                |[a, b]: [Loop; 2]| ((a.length / b.length).ln().abs() + (a.length + b.length) / (40.0 * radius)) * 1e3;
            seeds.extend(limb_at(sweeper, vertex, radius, &mut near).map(|loops| (unevenness(loops) as u32, vertex)));
            near.iter().for_each(|&vertex| is_near_seed[vertex as usize] = true);
        }
    }
    seeds.sort_unstable();
    seeds.into_iter().map(|(_, vertex)| vertex).collect()
}

/// The two loops around a vertex, if it is on a free limb or well. `near` gets the vertices that are much the same.
fn limb_at(sweeper: &mut Sweeper, vertex: u32, radius: f64, near: &mut Vec<u32>) -> Option<[Loop; 2]> {
    let (ball, center) = (&mut sweeper.ball, sweeper.positions[vertex as usize]);
    ball.place(center, vertex);
    ball.grow(SEED_SPACING * radius);
    ball.inside().clone_into(near);
    let loops = ball.grow(radius);
    let is_limb = matches!(Feature::of(&loops, &center, radius), Feature::Limb | Feature::Well);
    let fits = loops.iter().all(|found| {
        (sweeper.girths[0]..=sweeper.girths[1]).contains(&found.length) && found.is_full == loops[0].is_full
    });
    let is_free = ball.inside().iter().all(|&vertex| sweeper.owners[vertex as usize].is_none());
    let loops: [Loop; 2] = loops.try_into().ok()?;
    // The two sides of a plate also give two loops, but those lie face to face.
    (is_limb && fits && is_free && (loops[0].center - loops[1].center).norm() > radius).then_some(loops)
}
