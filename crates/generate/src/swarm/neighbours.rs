use super::actor::{Actor, Triple};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub(super) struct Neighbour {
    pub(super) position: Triple,
    pub(super) velocity: Triple,
    pub(super) id: u64,
}

/// The actors of one type, in cubes as large as the farthest that any agent looks for them. Within a cube, they stay in
/// the order in which they came.
pub(super) struct Cubes {
    /// It is 0 if none looks.
    side: f32,
    cubes: FxHashMap<[i32; 3], Vec<Neighbour>>,
}

impl Cubes {
    pub(super) fn new(side: f32) -> Self {
        Self { side, cubes: FxHashMap::default() }
    }

    fn key(&self, position: Triple) -> [i32; 3] {
        position.map(|place| (place / self.side).floor() as i32).into()
    }

    pub(super) fn clear(&mut self) {
        self.cubes.retain(|_, own| (!own.is_empty(), own.clear()).0);
    }

    pub(super) fn add(&mut self, &Actor { position, velocity, id, .. }: &Actor) {
        if self.side > 0.0 {
            self.cubes.entry(self.key(position)).or_default().push(Neighbour { position, velocity, id });
        }
    }

    /// The cubes that may have some within reach of a point.
    pub(super) fn near(&self, at: Triple, reach: f32) -> impl Iterator<Item = &[Neighbour]> {
        let [first, last] =
            [-reach, reach].map(|step| if self.side > 0.0 { self.key(at.add_scalar(step)) } else { [0; 3] });
        let keys = (first[0]..=last[0])
            .flat_map(move |x| (first[1]..=last[1]).flat_map(move |y| (first[2]..=last[2]).map(move |z| [x, y, z])));
        keys.filter_map(|key| self.cubes.get(&key)).map(Vec::as_slice)
    }
}
