use crate::{Mesh, Point};

const VACANT: u32 = u32::MAX;

/// Gives equal positions one index, in the order in which they first come.
///
/// The table holds indices alone, so it is a seventh of the size of a hash map of points and stays in cache.
#[derive(Debug)]
pub struct Welder {
    slots: Vec<u32>,
    positions: Vec<Point>,
}

impl Welder {
    /// A welder with room for about `count` distinct positions. It grows when it must.
    pub fn with_capacity(count: usize) -> Self {
        let slots = vec![VACANT; (count * 2).next_power_of_two().max(16)];
        Self { slots, positions: Vec::with_capacity(count) }
    }

    /// The index of this position.
    #[inline]
    pub fn index_of(&mut self, point: Point) -> u32 {
        let slot = self.slot_of(&point);
        if self.slots[slot] != VACANT {
            return self.slots[slot];
        }
        let index = self.positions.len() as u32;
        self.slots[slot] = index;
        self.positions.push(point);
        if self.positions.len() * 3 > self.slots.len() * 2 {
            self.grow();
        }
        index
    }

    /// The distinct positions, by index.
    pub fn into_positions(self) -> Vec<Point> {
        self.positions
    }

    #[inline]
    fn slot_of(&self, point: &Point) -> usize {
        let key = bits(point);
        let mix = |hash: u64, word: u64| {
            let product = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
            (product >> 64) as u64 ^ product as u64
        };
        let mask = self.slots.len() - 1;
        let mut slot = (key.into_iter().fold(0x243F_6A88_85A3_08D3, mix) >> 16) as usize & mask;
        while self.slots[slot] != VACANT && bits(&self.positions[self.slots[slot] as usize]) != key {
            slot = (slot + 1) & mask;
        }
        slot
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![VACANT; self.slots.len() * 2];
        for index in 0..self.positions.len() {
            let slot = self.slot_of(&self.positions[index]);
            self.slots[slot] = index as u32;
        }
    }
}

/// Adding zero turns -0 into 0, which it equals.
#[inline]
fn bits(point: &Point) -> [u64; 3] {
    [(point.x + 0.0).to_bits(), (point.y + 0.0).to_bits(), (point.z + 0.0).to_bits()]
}

/// Merges vertices at exactly the same position, as files split them along UV seams and hard edges.
/// The triangles keep their order and number, even those that collapse.
pub fn weld(mesh: &Mesh) -> Mesh {
    let (positions, index) = distinct_positions(mesh);
    Mesh { positions, triangles: mesh.triangles.iter().map(|t| t.map(|v| index[v as usize])).collect() }
}

/// The distinct positions of a mesh, and each vertex's index among them.
pub(crate) fn distinct_positions(mesh: &Mesh) -> (Vec<Point>, Vec<u32>) {
    let mut welder = Welder::with_capacity(mesh.positions.len());
    let index = mesh.positions.iter().map(|&p| welder.index_of(p)).collect();
    (welder.into_positions(), index)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn indices_survive_growth_and_ignore_the_sign_of_zero() {
        let mut welder = Welder::with_capacity(0);
        for round in [0.0, -0.0] {
            for i in 0..1000 {
                assert_eq!(welder.index_of(Point::new(f64::from(i), round, 1.0)), i);
            }
        }
    }
}
