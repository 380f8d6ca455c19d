//! Lakes in the hollows, and rivers from the catchments.

use crate::land::{Drainage, Ground};
use crate::plane::{Rect, Relief, Spot, eased, noise};
use crate::scene::raised;
use shapewright_mesh::Point;
use shapewright_mesh::interrupt::checkpoint;

/// A hollow is a lake if it covers so much of the land and is so many metres deep. Any other is filled in.
const LEAST_LAKE: f64 = 3e-4;
const SHALLOWEST: f32 = 1.5;
/// In metres, the most that the smoothing of a shore moves the ground.
const STREAK: f32 = 4.0;
/// The rise for a metre of a river's banks, and how many times its half-width they reach.
const BANK: f64 = 0.5;
const BANKS: f64 = 3.0;

pub(crate) struct River {
    /// Its surface, from its source or its lake to where it ends.
    pub(crate) course: Vec<Point>,
    /// For each of those points.
    pub(crate) widths: Vec<f64>,
}

/// A bowl, whose brim is the lowest ground around it.
pub(super) fn dig_lake(relief: &mut Relief, middle: Spot, radius: f64, depth: f64) {
    let points = relief.within(&Rect::around(&[middle]).widened(2.4 * radius));
    let far = Vec::from_iter(
        points
            .map(|index| (index, relief.spot(index)))
            .map(|(index, at)| (index, (at - middle).norm() / radius * (1.0 + 0.35 * noise(5, at / radius)))),
    );
    let brim = far.iter().filter(|own| (0.9..1.5).contains(&own.1)).map(|own| relief.heights[own.0]).reduce(f32::min);
    for (index, far, brim) in far.into_iter().filter_map(|(index, far)| Some((index, far, f64::from(brim?)))) {
        let (bowl, own) = (brim - depth * (1.0 - far * far).max(0.0), f64::from(relief.heights[index]));
        relief.heights[index] = own.min(bowl + (own - bowl) * eased(far, [0.8, 1.9])) as f32;
    }
}

/// Streams drop their load in streaks, which would stand out of a shallow lake. In and around each lake, this evens them out.
pub(super) fn smooth_shores(relief: Relief, sea: Option<f32>) -> Relief {
    let (mut ground, reach) = (Ground::new(relief.clone(), sea), relief.bounds().size().max() / 170.0);
    fill_hollows(&mut ground, &Drainage::of(&relief, sea, 0));
    let lakes = relief.mapped(|index, _| f64::from(ground.water[index].is_some_and(|level| Some(level) != sea)));
    let (near, even) = (lakes.blurred(2.0 * reach), relief.blurred(reach).blurred(reach));
    let share = |index: usize| eased(near.heights[index].into(), [0.0, 0.2]);
    let change = |index: usize| f64::from((even.heights[index] - relief.heights[index]).clamp(-STREAK, STREAK));
    // As all erosion, it makes no material and loses none.
    let points = 0..relief.heights.len();
    let drift = points.clone().map(|index| share(index) * change(index)).sum::<f64>()
        / points.map(share).sum::<f64>().max(1e-9);
    relief.mapped(|index, _| f64::from(relief.heights[index]) + share(index) * (change(index) - drift))
}

/// Fills each hollow, with water or with earth.
pub(super) fn fill_hollows(ground: &mut Ground, drainage: &Drainage) {
    for hollow in drainage.hollows(&ground.relief) {
        checkpoint();
        let (level, heights) = (drainage.levels[hollow[0]], &mut ground.relief.heights);
        let is_lake = hollow.len() as f64 >= LEAST_LAKE * heights.len() as f64
            && hollow.iter().any(|&index| level - heights[index] > SHALLOWEST);
        hollow
            .into_iter()
            .for_each(|index| if is_lake { ground.water[index] = Some(level) } else { heights[index] = level });
    }
}

/// Each point as the mean of those near it, with the ends kept. What never rose before never rises after.
fn smoothed(mut course: Vec<Point>, times: usize) -> Vec<Point> {
    for _ in 0..times {
        let inner = course.windows(3).map(|three| three[1].lerp(&three[0].lerp(&three[2], 0.5), 0.5));
        course = course.first().copied().into_iter().chain(inner).chain(course.last().copied()).collect();
    }
    course
}

/// Wherever at least a share of the land drains through, the widest first. `width` is that of the smallest.
pub(super) fn trace_rivers(ground: &Ground, drainage: &Drainage, catchment: f64, width: f64) -> Vec<River> {
    let (relief, Drainage { order, receivers, levels, catchments }) = (&ground.relief, drainage);
    let least = (catchment * order.len() as f64) as f32;
    let is_river = |index: usize| catchments[index] >= least && ground.water[index].is_none();
    // For each point, the largest stream that runs into it.
    let mut mains = vec![None::<usize>; order.len()];
    for index in (0..order.len()).filter(|&index| catchments[index] >= least && receivers[index] as usize != index) {
        let main = &mut mains[receivers[index] as usize];
        *main = main.filter(|&other| catchments[other] >= catchments[index]).or(Some(index));
    }
    let trace = |source: usize| {
        let mut points = Vec::from_iter(mains[source].into_iter().chain([source]));
        while let Some(&last) = points.last().filter(|&&last| is_river(last) && receivers[last] as usize != last) {
            if mains[*points.push_mut(receivers[last] as usize)] != Some(last) {
                break;
            }
        }
        let course = (points.len() > 1)
            .then(|| points.iter().map(|&index| raised(&relief.spot(index), levels[index].into())).collect())?;
        let most = catchments[points[points.len() - 2]];
        let widths = points
            .iter()
            .map(|&index| (width * f64::from(catchments[index].min(most) / least).powf(0.4)).max(1.7 * relief.step));
        Some(River { course: smoothed(course, 4), widths: widths.collect() })
    };
    let mut rivers = Vec::from_iter(
        (0..order.len())
            .filter(|&index| is_river(index) && mains[index].is_none_or(|above| !is_river(above)))
            .filter_map(trace),
    );
    rivers.sort_by(|a, b| b.widths[b.widths.len() - 1].total_cmp(&a.widths[a.widths.len() - 1]));
    rivers
}

/// Cuts a river's bed and its banks, and fills it. Water that is there already stays as it is.
pub(super) fn carve(ground: &mut Ground, River { course, widths }: &River) {
    checkpoint();
    for (index, far, segment, level) in ground.relief.beside(course, BANKS * widths[widths.len() - 1] / 2.0) {
        let half = widths[segment] / 2.0;
        let height = &mut ground.relief.heights[index];
        if ground.water[index].is_none() && far < half {
            (*height, ground.water[index]) =
                (height.min((level - (0.2 + 0.25 * half) * (1.05 - (far / half).powi(2))) as f32), Some(level as f32));
        } else if ground.water[index].is_none() {
            let bank = level + BANK * (far - half);
            *height = height.min((bank + (f64::from(*height) - bank) * eased(far, [half, BANKS * half])) as f32);
        }
    }
}

/// Ground is moist near fresh water, and where much drains over a gentle slope (Beven and Kirkby 1979).
pub(super) fn moisten(ground: &mut Ground, drainage: &Drainage) {
    let (relief, extent) = (&ground.relief, ground.relief.bounds().size().max());
    let fresh = relief.distances(|index| ground.water[index].is_some() && ground.water[index] != ground.sea);
    let wetness = |index: usize, at: Spot| {
        (f64::from(drainage.catchments[index]) * relief.step / extent / (relief.gradient(at).norm() + 0.05)).ln()
    };
    let seeping = relief.mapped(wetness).blurred(extent / 200.0);
    ground.moisture = relief
        .mapped(|index, _| {
            eased(seeping.heights[index].into(), [-6.0, 0.0])
                .max((-f64::from(fresh.heights[index]) * 25.0 / extent).exp())
        })
        .heights;
}
