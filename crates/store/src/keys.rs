//! Quads as keys: the ids of their four terms, in the order of one of four indexes.

/// A term's number. It is stored in five bytes, which allows a million million terms.
pub(crate) type Id = u64;
/// The ids of a subject, predicate, object and graph.
pub(crate) type Ids = [Id; 4];
pub(crate) type Key = [u8; 4 * ID_BYTES];

const ID_BYTES: usize = 5;

/// The place of each term in each index. The graph comes last in three of them, so that one triple's copies in
/// several graphs lie side by side, and the union of all graphs is a plain scan.
pub(crate) const ORDERS: [[usize; 4]; 4] = [[0, 1, 2, 3], [1, 2, 0, 3], [2, 0, 1, 3], [3, 0, 1, 2]];

pub(crate) fn pack(ids: Ids, index: usize) -> Key {
    let mut key = Key::default();
    for (bytes, place) in key.chunks_mut(ID_BYTES).zip(ORDERS[index]) {
        bytes.copy_from_slice(&ids[place].to_be_bytes()[8 - ID_BYTES..]);
    }
    key
}

pub(crate) fn unpack(key: &Key, index: usize) -> Ids {
    let mut ids = Ids::default();
    for (bytes, place) in key.chunks(ID_BYTES).zip(ORDERS[index]) {
        ids[place] = bytes.iter().fold(0, |id, &byte| id << 8 | Id::from(byte));
    }
    ids
}

pub(crate) fn fits(ids: &Ids, pattern: [Option<Id>; 4]) -> bool {
    ids.iter().zip(pattern).all(|(id, wanted)| wanted.is_none_or(|wanted| wanted == *id))
}

/// The index that narrows a pattern most, and the first and last key to scan in it.
pub(crate) fn range(pattern: [Option<Id>; 4]) -> (usize, Key, Key) {
    let bound = |index: usize| ORDERS[index].iter().take_while(|&&place| pattern[place].is_some()).count();
    let index = (0..ORDERS.len()).rev().max_by_key(|&index| bound(index)).unwrap_or(0);
    let mut ends = [pack(pattern.map(Option::unwrap_or_default), index); 2];
    ends[0][bound(index) * ID_BYTES..].fill(0);
    ends[1][bound(index) * ID_BYTES..].fill(u8::MAX);
    (index, ends[0], ends[1])
}
