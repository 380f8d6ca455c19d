use super::Mosaic;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{DisjointSets, Graph};

/// Of a tile's rays, every so many is a path. More make the distances no better.
const RAY_STEP: usize = 2;
/// Two shells are linked wherever they are at most this much further apart than where they are nearest.
const GAP_MARGIN: f32 = 0.02;

impl Mosaic<'_> {
    /// The ways between tiles: over the surface, straight through the inside, and across the gaps between shells.
    ///
    /// Its distances are close to the inner distance (Ling and Jacobs 2007), which hardly changes with pose and
    /// takes no notice of wrinkles. Every tile can be reached from every other.
    pub fn paths(&self) -> &Graph<f32> {
        self.paths.get_or_init(|| {
            let mut pairs = Vec::new();
            for (tile, index) in self.tiles.iter().zip(0..) {
                let ends =
                    self.neighbors(index).map(|(next, _)| next).chain(tile.sees.iter().copied().step_by(RAY_STEP));
                pairs.extend(ends.filter(|&end| end != index).map(|end| [end.min(index), end.max(index)]));
            }
            pairs.sort_unstable();
            pairs.dedup();
            pairs.extend(self.gaps(&pairs));
            Graph::new(self.tiles.len(), &Vec::from_iter(pairs.into_iter().map(|pair| (pair, self.apart(pair)))))
        })
    }

    fn apart(&self, [a, b]: [u32; 2]) -> f32 {
        (self.tiles[a as usize].center - self.tiles[b as usize].center).norm()
    }

    /// Links that join all pieces, each to its nearest (Borůvka's algorithm).
    fn gaps(&self, pairs: &[[u32; 2]]) -> Vec<[u32; 2]> {
        let (count, mut gaps) = (self.tiles.len() as u32, Vec::new());
        let mut pieces = DisjointSets::new(self.tiles.len());
        pairs.iter().for_each(|&[a, b]| _ = pieces.join(a, b));
        // A model of countless crumbs has a tile for each, and those look for their nearest among a sample.
        let step = self.tiles.len().div_ceil(4_000);
        loop {
            checkpoint();
            let (piece_of, piece_count) = pieces.clone().into_labels();
            let nearest = |tile: u32| {
                let others =
                    (0..count).step_by(step).filter(|&other| piece_of[other as usize] != piece_of[tile as usize]);
                others.map(|other| (self.apart([tile, other]), [tile, other])).min_by(|a, b| a.0.total_cmp(&b.0))
            };
            if piece_count < 2 {
                return gaps;
            }
            let (links, mut least) = (Vec::from_iter((0..count).filter_map(nearest)), vec![f32::INFINITY; piece_count]);
            let piece = |[tile, _]: [u32; 2]| piece_of[tile as usize] as usize;
            links.iter().for_each(|&(gap, pair)| least[piece(pair)] = least[piece(pair)].min(gap));
            for (_, pair) in links.into_iter().filter(|&(gap, pair)| gap <= least[piece(pair)] + GAP_MARGIN) {
                pieces.join(pair[0], pair[1]);
                gaps.push(pair);
            }
        }
    }
}
