use crate::interrupt::{Watch, light_checkpoint};
use crate::{Mesh, Point};
use rayon::prelude::*;
use std::ops::Range;

const VACANT: u32 = u32::MAX;
/// How many slots are fetched before any is used. Memory answers many requests in the time of one.
const BATCH: usize = 64;
/// The triangles that one thread welds on their own. Their table stays in its cache.
const BLOCK: usize = 1 << 14;

/// Gives equal positions one index, in the order in which they first come.
///
/// A slot of its table is four bytes: an index, and above that as many bits of the hash as there is room for.
#[derive(Debug)]
pub struct Welder {
    slots: Vec<u32>,
    positions: Vec<Point>,
}

impl Welder {
    /// A welder with room for about `count` distinct positions. It grows when it must.
    pub fn with_capacity(count: usize) -> Self {
        Self { slots: vec![VACANT; (count * 2).next_power_of_two().max(16)], positions: Vec::with_capacity(count) }
    }

    /// The index of this position.
    #[inline(always)]
    pub fn index_of(&mut self, point: Point) -> u32 {
        self.find_or_add(&point, hash(&point))
    }

    /// The index of each position. On many, it is much faster than asking for one after another.
    pub fn indices_of(&mut self, points: &[Point]) -> Vec<u32> {
        let (mut indices, mut hashes) = (Vec::with_capacity(points.len()), [0; BATCH]);
        for batch in points.chunks(BATCH) {
            light_checkpoint();
            hashes.iter_mut().zip(batch).for_each(|(slot, point)| *slot = hash(point));
            let mask = self.slots.len() - 1;
            std::hint::black_box(hashes.iter().fold(0, |seen, &hash| seen ^ self.slots[hash as usize & mask]));
            indices.extend(batch.iter().zip(hashes).map(|(point, hash)| self.find_or_add(point, hash)));
        }
        indices
    }

    /// The distinct positions, by index.
    pub fn into_positions(self) -> Vec<Point> {
        self.positions
    }

    #[inline(always)]
    fn find_or_add(&mut self, point: &Point, hash: u32) -> u32 {
        let mask = self.slots.len() as u32 - 1;
        let mut slot = hash & mask;
        while self.slots[slot as usize] != VACANT {
            let entry = self.slots[slot as usize];
            if (entry ^ hash) & !mask == 0 && self.positions[(entry & mask) as usize] == *point {
                return entry & mask;
            }
            slot = (slot + 1) & mask;
        }
        let index = self.positions.len() as u32;
        self.positions.push(*point);
        // NaN equals nothing, so it would only clog the table.
        if !(point.x + point.y + point.z).is_nan() {
            self.slots[slot as usize] = hash & !mask | index;
        }
        if self.positions.len() * 3 > self.slots.len() * 2 {
            self.grow();
        }
        index
    }

    #[cold]
    fn grow(&mut self) {
        let positions = std::mem::replace(self, Self::with_capacity(self.slots.len())).positions;
        self.indices_of(&positions);
    }
}

#[inline(always)]
fn hash(point: &Point) -> u32 {
    // Adding zero turns -0 into 0, which it equals.
    let mix = |hash: u64, coordinate: f64| {
        let product = u128::from(hash ^ (coordinate + 0.0).to_bits()) * 0x9E37_79B9_7F4A_7C15;
        (product >> 64) as u64 ^ product as u64
    };
    (mix(mix(mix(0x243F_6A88_85A3_08D3, point.x), point.y), point.z) >> 16) as u32
}

/// Merges vertices at exactly the same position, as files split them along UV seams and hard edges.
/// The triangles keep their order and number, even those that collapse.
pub fn weld(mesh: &Mesh) -> Mesh {
    welded(mesh).into_owned()
}

pub(crate) fn welded(mesh: &Mesh) -> std::borrow::Cow<'_, Mesh> {
    let mut welder = Welder::with_capacity(mesh.positions.len());
    let index = welder.indices_of(&mesh.positions);
    if welder.positions.len() == index.len() {
        return std::borrow::Cow::Borrowed(mesh);
    }
    let triangles = mesh.triangles.iter().map(|&corners| renumbered(corners, &index)).collect();
    std::borrow::Cow::Owned(Mesh { positions: welder.positions, triangles })
}

#[inline(always)]
fn renumbered([a, b, c]: [u32; 3], index: &[u32]) -> [u32; 3] {
    [index[a as usize], index[b as usize], index[c as usize]]
}

/// Turns `count` separate triangles into shared positions and indices, in parallel. `fetch` gives the corners of a
/// range of them, so that they need never all be in memory.
pub fn weld_triangles<I: Iterator<Item = [Point; 3]>, E: Send>(
    count: usize,
    fetch: impl Fn(Range<usize>) -> Result<I, E> + Sync,
) -> Result<(Vec<Point>, Vec<[u32; 3]>), E> {
    let mut triangles = vec![[0; 3]; count];
    let watch = Watch::current();
    let weld_block = |(block, triangles): (usize, &mut [[u32; 3]])| {
        watch.checkpoint();
        let mut welder = Welder::with_capacity(triangles.len());
        for ([a, b, c], triangle) in fetch(block * BLOCK..block * BLOCK + triangles.len())?.zip(triangles) {
            *triangle = [welder.index_of(a), welder.index_of(b), welder.index_of(c)];
        }
        // A copy has no spare room.
        Ok(welder.positions.as_slice().into())
    };
    let blocks: Vec<Box<[Point]>> =
        triangles.par_chunks_mut(BLOCK).enumerate().map(weld_block).collect::<Result<_, E>>()?;
    let mut welder = Welder::with_capacity(count / 2 + 2);
    let indices: Vec<Vec<u32>> = blocks.into_iter().map(|positions| welder.indices_of(&positions)).collect();
    triangles.par_chunks_mut(BLOCK).zip(indices).for_each(|(triangles, index)| {
        triangles.iter_mut().for_each(|triangle| *triangle = renumbered(*triangle, &index));
    });
    Ok((welder.positions, triangles))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn indices_survive_growth_and_ignore_the_sign_of_zero() {
        let mut welder = Welder::with_capacity(0);
        assert_eq!(welder.index_of(Point::new(f64::NAN, 0.0, 0.0)), 0);
        for round in [0.0, -0.0] {
            for i in 1..1000 {
                assert_eq!(welder.index_of(Point::new(f64::from(i), round, 1.0)), i);
            }
        }
    }

    #[test]
    fn triangles_are_welded_across_blocks() {
        let mesh = crate::shapes::torus(1.0, 0.3, 200, 100);
        let fetch = |range: Range<usize>| Ok::<_, ()>(range.map(|face| mesh.corners(crate::FaceId(face as u32))));
        let (positions, triangles) = weld_triangles(mesh.triangles().len(), fetch).unwrap();
        let again = Mesh::new(positions, triangles).unwrap();
        assert_eq!(again.positions().len(), mesh.positions().len());
        assert!(mesh.faces().all(|face| again.corners(face) == mesh.corners(face)));
    }
}
