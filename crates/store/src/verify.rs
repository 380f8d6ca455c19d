use crate::error::{Result, StoreError};
use crate::{View, keys};
use rustc_hash::FxHashSet;
use std::hash::{BuildHasher, RandomState};

/// Checks that all indexes hold the same quads, and that the terms are exactly those of the quads.
pub(crate) fn verify(view: View) -> Result<u64> {
    let damaged = |what: &str| Err(StoreError::Damaged(what.to_owned()));
    let (hasher, mut sums, mut used) = (RandomState::new(), [0u64; 4], FxHashSet::default());
    for (index, sum) in sums.iter_mut().enumerate() {
        for key in view.0.keys(index, [0; _], [u8::MAX; _])? {
            let ids = keys::unpack(&key?, index);
            *sum = sum.wrapping_add(hasher.hash_one(ids));
            used.extend(ids.into_iter().filter(|_| index == 0));
        }
    }
    let (quads, terms) = view.0.lengths()?;
    if sums != [sums[0]; 4] || quads != [quads[0]; 4] {
        return damaged("its indexes hold different quads");
    }
    for &id in &used {
        if view.id(view.term(id)?.as_ref())? != Some(id) {
            return damaged("a term is not found under its own text");
        }
    }
    if terms == [used.len() as u64; 2] { Ok(quads[0]) } else { damaged("it holds terms that no quad uses") }
}
