use super::Rect;
use rustc_hash::FxHashMap;

/// An occupancy grid. Each cell lists the things whose boxes reach into it.
#[derive(Clone)]
pub(crate) struct Grid {
    side: f64,
    cells: FxHashMap<[i32; 2], Vec<usize>>,
}

impl Grid {
    pub(crate) fn new(side: f64) -> Self {
        Self { side, cells: FxHashMap::default() }
    }

    fn keys(&self, bounds: &Rect) -> impl Iterator<Item = [i32; 2]> + use<> {
        let [first, last] =
            [bounds.min, bounds.max].map(|corner| corner.map(|place| (place / self.side).floor() as i32));
        (first.x..=last.x).flat_map(move |x| (first.y..=last.y).map(move |z| [x, z]))
    }

    pub(crate) fn insert(&mut self, thing: usize, bounds: &Rect) {
        self.keys(bounds).for_each(|key| self.cells.entry(key).or_default().push(thing));
    }

    /// Those that may reach into a box, some of them more than once.
    pub(crate) fn near(&self, bounds: &Rect) -> impl Iterator<Item = usize> + use<'_> {
        self.keys(bounds).filter_map(|key| self.cells.get(&key)).flatten().copied()
    }
}
