use crate::keys::Id;
use oxrdf::Term;
use rustc_hash::FxHashMap;

/// Past so many of either kind, it starts afresh.
const CAPACITY: usize = 1 << 14;

/// The terms that one transaction has looked up. The same few predicates, classes and graphs come up again and again.
///
/// It cannot outlive the transaction, since the id of a term that goes may be given to another.
#[derive(Default)]
pub(crate) struct Memo {
    pub(crate) terms: FxHashMap<Id, Term>,
    pub(crate) ids: FxHashMap<Box<[u8]>, Id>,
}

pub(crate) fn remember<K: std::hash::Hash + Eq, V>(map: &mut FxHashMap<K, V>, key: K, value: V) {
    if map.len() >= CAPACITY {
        map.clear();
    }
    map.insert(key, value);
}
