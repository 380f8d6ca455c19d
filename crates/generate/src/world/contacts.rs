//! Where blocks touch, and where one can pass between them.

use super::block::Block;
use super::shapes::Wall;
use crate::plane::{Segment, Spot};

/// In metres: how far apart two walls still touch, and the least stretch that has room for a door.
const TOUCH: f64 = 0.005;
pub(super) const PASSAGE: f64 = 1.3;

/// A stretch that the wall of one block shares with a wall of another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contact {
    pub(super) blocks: [usize; 2],
    pub(super) walls: [usize; 2],
    /// It runs as the first block's wall does.
    pub(super) stretch: Segment,
}

impl Contact {
    pub(super) fn flipped(self) -> Self {
        let ([a, b], [c, d]) = (self.blocks, self.walls);
        Self { blocks: [b, a], walls: [d, c], stretch: Segment(self.stretch.1, self.stretch.0) }
    }

    fn types(&self, blocks: &[Block]) -> [Wall; 2] {
        [0, 1].map(|side| blocks[self.blocks[side]].walls[self.walls[side]])
    }

    fn outdoors(&self, blocks: &[Block]) -> [bool; 2] {
        self.blocks.map(|block| blocks[block].is_outdoors)
    }

    /// Whether it shuts in a wall that is meant for the open air.
    pub(super) fn covers_outer(&self, blocks: &[Block]) -> bool {
        self.outdoors(blocks) == [false; 2]
            && self.types(blocks).iter().any(|wall| matches!(wall, Wall::Outer | Wall::OuterEntry))
    }

    pub(super) fn is_open(&self, blocks: &[Block]) -> bool {
        self.outdoors(blocks) == [true; 2]
            || self.outdoors(blocks) == [false; 2] && self.types(blocks) == [Wall::Open; 2]
    }
}

/// Those of one block with the others.
pub(super) fn contacts_of(blocks: &[Block], index: usize) -> Vec<Contact> {
    let (own, mut all) = (&blocks[index], Vec::new());
    let is_near =
        |(number, other): &(usize, &Block)| *number != index && own.bounds.widened(TOUCH).meets(&other.bounds);
    for (number, other) in blocks.iter().enumerate().filter(is_near) {
        for (wall, theirs) in
            (0..own.walls.len()).flat_map(|wall| (0..other.walls.len()).map(move |theirs| (wall, theirs)))
        {
            let (side, Segment(start, end)) = (own.side(wall), other.side(theirs));
            let [from, to]: [Spot; 2] = [side.measure(end), side.measure(start)];
            let (first, last) = (from.x.max(0.0), to.x.min(side.length()));
            if from.y.abs().max(to.y.abs()) < TOUCH && last - first > 10.0 * TOUCH {
                all.push(Contact {
                    blocks: [index, number],
                    walls: [wall, theirs],
                    stretch: side.between(first, last),
                });
            }
        }
    }
    all
}

/// The contacts of a whole design.
pub(super) struct Passages {
    /// For each block, with it as the first.
    pub(super) contacts: Vec<Vec<Contact>>,
    /// Those of them that have a door.
    pub(super) doors: Vec<Vec<Contact>>,
}

impl Passages {
    /// An entry's door is in its longest contact.
    pub(super) fn of(blocks: &[Block]) -> Self {
        let contacts = Vec::from_iter((0..blocks.len()).map(|index| contacts_of(blocks, index)));
        let mut doors = vec![Vec::<Contact>::new(); blocks.len()];
        for (index, block) in blocks.iter().enumerate().filter(|(_, block)| !block.is_outdoors) {
            for wall in
                (0..block.walls.len()).filter(|&wall| matches!(block.walls[wall], Wall::Entry | Wall::OuterEntry))
            {
                let wide = contacts[index].iter().filter(|own| own.walls[0] == wall && own.stretch.length() >= PASSAGE);
                let best = wide.max_by(|a, b| a.stretch.length().total_cmp(&b.stretch.length()));
                if let Some(&door) = best
                    .filter(|door| !doors[index].iter().any(|own| own.walls == door.walls && own.blocks == door.blocks))
                {
                    doors[index].push(door);
                    doors[door.blocks[1]].push(door.flipped());
                }
            }
        }
        Self { contacts, doors }
    }

    /// The walls of a block that have a door to the open land.
    pub(super) fn entrances<'a>(&'a self, blocks: &'a [Block], index: usize) -> impl Iterator<Item = usize> + 'a {
        let block = &blocks[index];
        (0..block.walls.len()).filter(move |&wall| {
            matches!(block.walls[wall], Wall::Entry | Wall::OuterEntry)
                && block.side(wall).length() >= PASSAGE
                && !self.contacts[index].iter().any(|contact| contact.walls[0] == wall)
        })
    }

    /// For each block, how many others one passes through from the entrance, which is the starting block's.
    pub(super) fn steps(&self, blocks: &[Block]) -> Vec<Option<usize>> {
        let (mut steps, mut waiting) = (vec![None; blocks.len()], std::collections::VecDeque::new());
        waiting.extend((blocks[0].is_outdoors || self.entrances(blocks, 0).next().is_some()).then_some((0, 0)));
        while let Some((index, count)) = waiting.pop_front() {
            if steps[index].is_none() {
                steps[index] = Some(count);
                let open =
                    self.contacts[index].iter().filter(|own| own.is_open(blocks) && own.stretch.length() >= PASSAGE);
                waiting.extend(open.chain(&self.doors[index]).map(|way| (way.blocks[1], count + 1)));
            }
        }
        steps
    }
}
