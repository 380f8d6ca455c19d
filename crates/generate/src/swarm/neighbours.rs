use super::actor::{Actor, Triple};
use rustc_hash::FxHashMap;
use wide::f32x8;

/// Where an empty lane is. Nothing sees so far, and its square is still a number.
const NOWHERE: f32 = 1e15;

/// Eight actors, by axes, so that all are measured at once.
pub(super) struct Eight {
    positions: [[f32; 8]; 3],
    velocities: [[f32; 8]; 3],
}

/// One vector for each of them.
pub(super) type Lanes = [f32x8; 3];

#[inline]
fn less(own: &[[f32; 8]; 3], other: &Triple) -> Lanes {
    [f32x8::from_array(own[0]) - other.x, f32x8::from_array(own[1]) - other.y, f32x8::from_array(own[2]) - other.z]
}

#[inline]
pub(super) fn dot(a: &Lanes, b: &Lanes) -> f32x8 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

impl Eight {
    #[inline]
    pub(super) fn ways_from(&self, at: &Triple) -> Lanes {
        less(&self.positions, at)
    }

    #[inline]
    pub(super) fn velocities_against(&self, own: &Triple) -> Lanes {
        less(&self.velocities, own)
    }

    pub(super) fn count_within(&self, at: &Triple, reach: f32) -> usize {
        let ways = self.ways_from(at);
        dot(&ways, &ways).simd_le(f32x8::splat(reach * reach)).to_bitmask().count_ones() as usize
    }
}

/// The actors of one type, in cubes as large as the farthest that any agent looks for them. Within a cube, they stay in
/// the order in which they came.
pub(super) struct Cubes {
    /// It is 0 if none looks.
    side: f32,
    /// Each with the number of its actors.
    cubes: FxHashMap<[i32; 3], (usize, Vec<Eight>)>,
}

impl Cubes {
    pub(super) fn new(side: f32) -> Self {
        Self { side, cubes: FxHashMap::default() }
    }

    fn key(&self, position: Triple) -> [i32; 3] {
        position.map(|place| (place / self.side).floor() as i32).into()
    }

    pub(super) fn clear(&mut self) {
        self.cubes.retain(|_, (count, own)| (std::mem::take(count) > 0, own.clear()).0);
    }

    pub(super) fn add(&mut self, &Actor { position, velocity, .. }: &Actor) {
        if self.side > 0.0 {
            let (count, own) = self.cubes.entry(self.key(position)).or_default();
            own.resize_with(*count / 8 + 1, || Eight { positions: [[NOWHERE; 8]; 3], velocities: [[0.0; 8]; 3] });
            for axis in 0..3 {
                own[*count / 8].positions[axis][*count % 8] = position[axis];
                own[*count / 8].velocities[axis][*count % 8] = velocity[axis];
            }
            *count += 1;
        }
    }

    /// Visits all that may be within reach of a point, until it is told to stop. Gives the work that this took.
    #[inline]
    pub(super) fn visit(&self, at: Triple, reach: f32, mut goes_on: impl FnMut(&Eight) -> bool) -> usize {
        let (first, last, mut work) = (self.key(at.add_scalar(-reach)), self.key(at.add_scalar(reach)), 0);
        // The square of the way to a slice of cubes. It errs short, so that rounding hides none.
        let gap = |axis: usize, key: i32| {
            let (side, middle) = (f64::from(self.side), f64::from(key) + 0.5);
            ((f64::from(at[axis]) - middle * side).abs() - side * (0.5 + 1e-6 * middle.abs())).max(0.0).powi(2)
        };
        for x in first[0]..last[0] + 1 {
            for y in first[1]..last[1] + 1 {
                let left = f64::from(reach).powi(2) - gap(0, x) - gap(1, y);
                for z in (first[2]..last[2] + 1).filter(|&z| gap(2, z) <= left) {
                    for eight in self.cubes.get(&[x, y, z]).map_or(&[][..], |own| &own.1) {
                        work += 8;
                        if !goes_on(eight) {
                            return work;
                        }
                    }
                }
            }
        }
        work
    }
}
