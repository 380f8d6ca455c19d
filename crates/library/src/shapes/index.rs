//! Every asset's likeness, in memory. It follows the store's log, as the text index does.

use crate::error::Result;
use crate::results::DESCRIPTORS;
use crate::{AssetId, Library};
use shapewright_describe::Likeness;
use shapewright_store::{StoreError, Transaction, View};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, PoisonError};

/// Each asset's likeness, by id, after the version of the analysis that made it.
const LIKENESSES: &str = "likenesses";

#[derive(Clone, Debug, Default)]
pub(crate) struct ShapeIndex {
    /// The last change that it has seen.
    seen: Option<u64>,
    pub(super) likenesses: BTreeMap<AssetId, Arc<Likeness>>,
    /// Those that an earlier release analysed, which have only a descriptor.
    pub(super) outdated: BTreeSet<AssetId>,
}

/// With `None`, takes it off the shelf.
pub(crate) fn store_likeness(transaction: &mut Transaction, id: &AssetId, likeness: Option<&Likeness>) -> Result<()> {
    let bytes =
        likeness.map(|likeness| postcard::to_extend(likeness, shapewright_analysis::VERSION.to_le_bytes().to_vec()));
    let bytes = bytes.transpose().map_err(|error| StoreError::Storage(error.to_string()))?;
    Ok(transaction.shelve(LIKENESSES, id.as_str().as_bytes(), bytes.as_deref())?)
}

impl ShapeIndex {
    fn catch_up(&mut self, view: View) -> Result<()> {
        for id in view.topics_since(self.seen.unwrap_or(0))?.into_iter().map(AssetId) {
            let bytes = view.shelved(LIKENESSES, id.as_str().as_bytes())?.unwrap_or_default();
            let likeness = bytes
                .strip_prefix(&shapewright_analysis::VERSION.to_le_bytes())
                .and_then(|bytes| postcard::from_bytes(bytes).ok());
            self.likenesses.remove(&id);
            self.outdated.remove(&id);
            match likeness {
                Some(likeness) => _ = self.likenesses.insert(id, Arc::new(likeness)),
                None => self.outdated.extend(view.shelved(DESCRIPTORS, id.as_str().as_bytes())?.map(|_| id)),
            }
        }
        self.seen = Some(view.last_change()?);
        Ok(())
    }

    pub(crate) fn get(&self, id: &AssetId) -> Option<&Likeness> {
        self.likenesses.get(id).map(Arc::as_ref)
    }

    /// The best so many of the assets that pass a test, by some score.
    pub(crate) fn best(
        &self,
        count: usize,
        is_wanted: impl Fn(&AssetId) -> bool,
        score: impl Fn(&Likeness) -> f32,
    ) -> Vec<(f32, &AssetId)> {
        let mut scored = Vec::from_iter(
            self.likenesses.iter().filter(|(id, _)| is_wanted(id)).map(|(id, likeness)| (score(likeness), id)),
        );
        let by_rank = |a: &(f32, &AssetId), b: &(f32, &AssetId)| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(b.1));
        if count < scored.len() {
            scored.select_nth_unstable_by(count, by_rank);
            scored.truncate(count);
        }
        scored.sort_by(by_rank);
        scored
    }
}

impl Library {
    /// The index as of this view, or later.
    pub(crate) fn shape_index(&self, view: View) -> Result<Arc<ShapeIndex>> {
        let mut index = self.caches.shapes.lock().unwrap_or_else(PoisonError::into_inner);
        if index.seen < Some(view.last_change()?) {
            Arc::make_mut(&mut index).catch_up(view)?;
        }
        Ok(index.clone())
    }
}
