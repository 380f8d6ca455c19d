//! Who changed what and when.

use super::revision::check_revision;
use crate::error::{Error, Result};
use crate::properties::named;
use crate::suggest::{bears_on_suggestions, unsettle};
use crate::vocabulary::topic_of;
use crate::{AssetId, Library};
use oxrdf::Quad;
use shapewright_store::{Patch, StoreError, Transaction, View};
use std::collections::BTreeSet;
use std::sync::atomic::Ordering;

/// Each edit as JSON, by its number with all bits turned, so that the newest comes first.
const HISTORY: &str = "history";

/// One step of the history.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Edit {
    /// Its place in the history, from 1.
    pub number: u64,
    /// When it was made, in UTC, as `2030-12-31T09:00:00Z`.
    pub time: String,
    /// Who made it.
    pub author: String,
    /// What it was, in words.
    pub action: String,
    /// The ids of the assets that it touched.
    pub assets: BTreeSet<String>,
    /// Who undid it and when, if anybody did.
    pub undone: Option<[String; 2]>,
    /// The number of the latest edit at the time when it was undone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub undone_after: Option<u64>,
    /// The quads that it added, as N-Quads.
    pub inserted: String,
    /// The quads that it removed.
    pub removed: String,
}

impl Edit {
    pub(crate) fn shelve(&self, transaction: &mut Transaction) -> Result<()> {
        Ok(transaction.shelve(
            HISTORY,
            &(!self.number).to_be_bytes(),
            Some(&serde_json::to_vec(self).map_err(damaged)?),
        )?)
    }
}

fn damaged(error: serde_json::Error) -> Error {
    StoreError::Damaged(format!("an edit cannot be read ({error})")).into()
}

/// Newest first.
pub(super) fn edits(view: View<'_>) -> Result<impl Iterator<Item = Result<Edit>>> {
    Ok(view.shelf_from(HISTORY, &[])?.map(|entry| serde_json::from_slice(&entry?.1).map_err(damaged)))
}

pub(super) fn signature(author: Option<&str>) -> [String; 2] {
    let user = ["SHAPEWRIGHT_USER", "USER", "USERNAME"]
        .iter()
        .find_map(|name| std::env::var(name).ok().filter(|name| !name.is_empty()));
    [
        author.map(String::from).or(user).unwrap_or_else(|| "unknown".to_owned()),
        format!("{:.19}Z", oxsdatatypes::DateTime::now().to_string()),
    ]
}

pub(super) fn assets_in(quad: &Quad) -> Vec<AssetId> {
    let ends = named([quad.subject.clone().into(), quad.object.clone()]);
    ends.iter().filter_map(|end| topic_of(end.as_str())).map(|id| AssetId(id.to_owned())).collect()
}

/// One edit, by its number.
pub(crate) fn edit_numbered(view: View, number: u64) -> Result<Option<Edit>> {
    let stored = view.shelved(HISTORY, &(!number).to_be_bytes())?;
    stored.map(|bytes| serde_json::from_slice(&bytes).map_err(damaged)).transpose()
}

/// The numbers of all edits, newest first.
pub(crate) fn edit_numbers(view: View<'_>) -> Result<impl Iterator<Item = Result<u64>>> {
    Ok(view.shelf_from(HISTORY, &[])?.map(|entry| {
        let key = entry?.0.try_into().map_err(|_| StoreError::Damaged("an edit has no number".to_owned()))?;
        Ok(!u64::from_be_bytes(key))
    }))
}

/// A step that a transaction has added to the history.
pub(crate) struct Recorded {
    number: u64,
    /// The assets whose suggestions it unsettles.
    unsettled: Vec<AssetId>,
}

/// Makes a transaction's changes a step of the history, if there are any.
pub(crate) fn record(transaction: &mut Transaction, author: Option<&str>, action: String) -> Result<Option<Recorded>> {
    let patch = transaction.patch()?;
    if patch == Patch::default() {
        return Ok(None);
    }
    let quads = patch.quads()?.concat();
    let assets: BTreeSet<String> = quads.iter().flat_map(assets_in).map(|id| id.0).collect();
    assets.iter().try_for_each(|id| transaction.log(id))?;
    let number = edit_numbers(transaction.view())?.next().transpose()?.map_or(1, |last| last.saturating_add(1));
    let [author, time] = signature(author);
    let edit = Edit {
        number,
        time,
        author,
        action,
        assets,
        undone: None,
        undone_after: None,
        inserted: patch.inserted,
        removed: patch.removed,
    };
    edit.shelve(transaction)?;
    Ok(Some(Recorded { number, unsettled: unsettle_all(transaction, &quads)? }))
}

/// Marks the assets on whose suggestions some quads bear.
pub(super) fn unsettle_all(transaction: &mut Transaction, quads: &[Quad]) -> Result<Vec<AssetId>> {
    let assets = BTreeSet::from_iter(quads.iter().filter(|quad| bears_on_suggestions(quad)).flat_map(assets_in));
    assets.into_iter().map(|id| unsettle(transaction, &id).map(|()| id)).collect()
}

impl Library {
    /// Writes, as one step of the history. `work` gives that step's description too.
    pub(crate) fn edit<T>(&self, work: impl FnOnce(&mut Transaction) -> Result<(String, T)>) -> Result<T> {
        let (result, recorded) = self.store.write(|transaction| {
            check_revision(transaction.view(), self)?;
            work(transaction)
                .and_then(|(action, result)| Ok((result, record(transaction, self.author.as_deref(), action)?)))
        })?;
        self.finish_edit(recorded);
        Ok(result)
    }

    /// Does what follows the commit of an edit.
    pub(crate) fn finish_edit(&self, recorded: Option<Recorded>) {
        if let Some(Recorded { number, unsettled }) = recorded {
            self.last_edit.store(number, Ordering::Relaxed);
            self.settle_after_edit(&unsettled);
        }
    }

    /// Another handle, whose [`last_edit`](Self::last_edit) tells only of its own edits and those of its clones.
    pub fn noting_edits(&self) -> Self {
        Self { last_edit: Default::default(), ..self.clone() }
    }

    /// The number of the last edit that was made through this handle or a clone, for [`undo_edit`](Self::undo_edit).
    /// A call that changes nothing makes no edit.
    pub fn last_edit(&self) -> Option<u64> {
        Some(self.last_edit.load(Ordering::Relaxed)).filter(|number| *number > 0)
    }

    /// The latest edits, newest first, of the library or of one asset.
    pub fn history(&self, asset: Option<&AssetId>, limit: usize) -> Result<Vec<Edit>> {
        let is_wanted = |edit: &Result<Edit>| {
            edit.as_ref().map_or(true, |edit| asset.is_none_or(|id| edit.assets.contains(id.as_str())))
        };
        self.store.read(|view| edits(view)?.filter(is_wanted).take(limit).collect())
    }
}
