//! Heights from fractal noise or midpoint displacement, held to a sketch.

use super::syntax::Program;
use crate::batches::map_in_batches;
use crate::error::Result;
use crate::lang::{FARTHEST, Globals, spot};
use crate::plane::{Relief, Segment, Spot, contains, eased, edges, mixed, noise, share};
use shapewright_mesh::interrupt::checkpoint;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A sketch is bent by so much of the size of the hills, so that none of its lines shows.
const WARP: f64 = 0.16;
/// It is worked out on a lattice of at most so many cells each way.
const SKETCH_CELLS: usize = 256;

/// A region, a ridge or a valley.
struct Stroke {
    sort: &'static str,
    points: Vec<Spot>,
    height: f64,
    relief: Option<f64>,
    width: f64,
    is_felt: AtomicBool,
}

impl Stroke {
    /// From 0 to 1, how far it has its way at a point.
    fn hold(&self, at: Spot) -> f64 {
        let is_region = self.sort == "region";
        let sides =
            edges(&self.points).take(if is_region { self.points.len() } else { (self.points.len() - 1).max(1) });
        let far = sides.map(|side: Segment| side.distance(at)).fold(f64::MAX, f64::min) / self.width;
        match self.sort {
            "region" => eased(if contains(&self.points, at) { far } else { -far }, [-0.5, 0.5]),
            "ridge" => (1.0 - far).max(0.0).powf(1.7),
            _ => eased(far, [1.0, 0.1]),
        }
    }
}

struct Fractal {
    seed: u64,
    /// In metres, the size of the largest hills.
    scale: f64,
    /// The height of each size of hill against that of twice its size.
    roughness: f64,
    /// From 0 to 1, how far round hills give way to sharp crests.
    ridged: f64,
}

impl Fractal {
    /// From about −1 to 1, with hills down to two steps. Each size is turned against the last.
    fn noise(&self, at: Spot, step: f64) -> f64 {
        let (mut sum, mut weight, mut at) = (0.0, 1.0, at / self.scale);
        for octave in 0..((self.scale / step).log2() as u64).max(1) {
            let own = noise(mixed(self.seed, octave), at);
            let own = own + self.ridged * (0.75 - 2.0 * own.abs() - own);
            // Low ground is smoother (Musgrave's multifractal).
            (sum, weight) = (sum + weight * own, weight * self.roughness * (1.0 + 0.25 * own));
            at = Spot::new(1.6 * at.x + 1.2 * at.y + 0.37, 1.6 * at.y - 1.2 * at.x + 0.71);
        }
        sum
    }

    /// The same by diamonds and squares (Fournier, Fussell and Carpenter 1982), on a lattice that covers another.
    fn midpoints(&self, lattice: &Relief) -> Relief {
        let side = (lattice.size[0].max(lattice.size[1]) - 1).next_power_of_two();
        let (mut values, mut span, mut weight) = (vec![0.0f32; (side + 1) * (side + 1)], side, 1.0);
        while span > 1 {
            checkpoint();
            let (half, is_felt) = (span / 2, span as f64 * lattice.step <= 1.5 * self.scale || span == 2);
            for (starts, ways) in [
                (&[[half, half]][..], [[1, 1], [1, -1], [-1, 1], [-1, -1]]),
                (&[[half, 0], [0, half]], [[1, 0], [0, 1], [-1, 0], [0, -1]]),
            ] {
                for [x, z] in starts.iter().flat_map(|&[x, z]| {
                    (z..=side).step_by(span).flat_map(move |z| (x..=side).step_by(span).map(move |x| [x, z]))
                }) {
                    let near = ways.iter().map(|[right, down]: &[isize; 2]| {
                        [x.wrapping_add_signed(right * half as isize), z.wrapping_add_signed(down * half as isize)]
                    });
                    let (sum, count) = near
                        .filter(|[x, z]| *x.max(z) <= side)
                        .fold((0.0, 0.0), |(sum, count), [x, z]| (sum + values[z * (side + 1) + x], count + 1.0));
                    let nudge =
                        weight * (2.0 * share(self.seed, [x, z].map(|place| (place * 4096 / side) as i64)) - 1.0);
                    values[z * (side + 1) + x] = sum / count + if is_felt { nudge as f32 } else { 0.0 };
                }
            }
            (span, weight) = (half, if is_felt { weight * self.roughness } else { weight });
        }
        Relief { size: [side + 1; 2], ..lattice.with(values) }
    }
}

/// On a lattice. It notes the strokes that change no height.
pub(super) fn raise(
    program: &Program,
    lattice: &Relief,
    globals: &mut Globals,
    notes: &mut Vec<String>,
) -> Result<Relief> {
    let (bounds, none) = (lattice.bounds(), Default::default());
    let (own, extent) = (program.heights.as_ref().map_or(&none, |own| &own.1), bounds.size().max());
    let (base, relief) = (
        own.number("base", [-FARTHEST, 0.0, FARTHEST], globals)?,
        own.number("relief", [0.0, extent / 30.0, FARTHEST], globals)?,
    );
    let fractal = Fractal {
        seed: globals.random.u64(..),
        scale: own.number("scale", [1.0, extent / 3.0, 1e5], globals)?,
        roughness: own.number("roughness", [0.0, 0.48, 0.8], globals)?,
        ridged: own.number("ridged", [0.0, 0.0, 1.0], globals)?,
    };
    let mut strokes = Vec::new();
    for (sort, points, own) in &program.sketch {
        globals.charge(points.len() * SKETCH_CELLS * SKETCH_CELLS / 2, &points[0][0].span)?;
        strokes.push(Stroke {
            sort,
            points: points.iter().map(|point| spot(point, globals)).collect::<Result<_>>()?,
            height: own.number("height", [-FARTHEST, base, FARTHEST], globals)?,
            relief: own.get("relief").map(|own| own.number_within(0.0..=FARTHEST, globals)).transpose()?,
            width: own.number("width", [1.0, extent / 5.0, 1e5], globals)?,
            is_felt: false.into(),
        });
    }
    let sketched = |at: Spot| {
        let bend = |axis: u64| {
            noise(fractal.seed ^ axis, at * 1.5 / fractal.scale)
                + 0.45 * noise(fractal.seed ^ (axis + 2), at * 4.0 / fractal.scale)
        };
        let at = at + Spot::new(bend(1), bend(2)) * WARP * fractal.scale;
        strokes.iter().fold([base, relief], |[height, relief], stroke| {
            let is_idle =
                stroke.sort == "ridge" && stroke.height < height || stroke.sort == "valley" && stroke.height > height;
            let hold = stroke.hold(at);
            if hold > 0.0 && !is_idle && !stroke.is_felt.load(Relaxed) {
                stroke.is_felt.store(true, Relaxed);
            }
            [
                height + (stroke.height - height) * hold * f64::from(!is_idle),
                relief + (stroke.relief.unwrap_or(relief) - relief) * hold,
            ]
        })
    };
    let step = lattice.step.max(extent / SKETCH_CELLS as f64);
    let coarse = Relief::sampled(&bounds, step, |_| 0.0);
    let both = map_in_batches(coarse.heights.len(), |index| sketched(coarse.spot(index)));
    let [bases, reliefs] = [0, 1].map(|which| coarse.mapped(|index, _| both[index][which]));
    for (_, (sort, points, _)) in strokes.iter().zip(&program.sketch).filter(|own| !own.0.is_felt.load(Relaxed)) {
        let cause = match *sort {
            "ridge" => ", or the ground is above its `height` already",
            "valley" => ", or the ground is below its `height` already, which is that of its floor",
            _ => "",
        };
        notes.push(format!("A {sort} changes no height: it is off the land{cause} ({})", points[0][0].span.place()));
    }
    let midpoints = match program.heights.as_ref().map(|own| own.0.name(globals)).transpose()? {
        Some(method) if method.text == "midpoint" => Some(fractal.midpoints(lattice)),
        Some(method) if method.text != "noise" => {
            return Err(method.span.unknown("method", &method.text, ["noise", "midpoint"]).into());
        }
        _ => None,
    };
    Ok(lattice.mapped(|_, at| {
        bases.height(at)
            + reliefs.height(at)
                * midpoints.as_ref().map_or_else(|| fractal.noise(at, lattice.step), |own| own.height(at))
    }))
}
