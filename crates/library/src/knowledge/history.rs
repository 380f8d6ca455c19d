//! Who changed what and when, and taking it back.

use super::kept::clear_part;
use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::properties::named;
use crate::suggest::{bears_on_suggestions, unsettle};
use crate::vocabulary::{KEPT_PARTS, sw, topic_of};
use crate::{AssetId, Library};
use oxrdf::Quad;
use shapewright_store::{Patch, Pattern, StoreError, Transaction, View};
use std::collections::BTreeSet;

/// Each edit as JSON, by its number with all bits turned, so that the newest comes first.
const HISTORY: &str = "history";

/// One step of the history.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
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
fn edits(view: View<'_>) -> Result<impl Iterator<Item = Result<Edit>>> {
    Ok(view.shelf_from(HISTORY, &[])?.map(|entry| serde_json::from_slice(&entry?.1).map_err(damaged)))
}

fn signature() -> [String; 2] {
    let author = ["SHAPEWRIGHT_USER", "USER", "USERNAME"]
        .iter()
        .find_map(|name| std::env::var(name).ok().filter(|name| !name.is_empty()));
    [author.unwrap_or_else(|| "unknown".to_owned()), format!("{:.19}Z", oxsdatatypes::DateTime::now().to_string())]
}

fn assets_in(quad: &Quad) -> Vec<AssetId> {
    let ends = named([quad.subject.clone().into(), quad.object.clone()]);
    ends.iter().filter_map(|end| topic_of(end.as_str())).map(|id| AssetId(id.to_owned())).collect()
}

/// Makes a transaction's changes a step of the history, if there are any. Gives the assets whose suggestions they unsettle.
pub(crate) fn record(transaction: &mut Transaction, action: String) -> Result<Vec<AssetId>> {
    let patch = transaction.patch()?;
    if patch == Patch::default() {
        return Ok(Vec::new());
    }
    let quads = patch.quads()?.concat();
    let assets: BTreeSet<String> = quads.iter().flat_map(assets_in).map(|id| id.0).collect();
    assets.iter().try_for_each(|id| transaction.log(id))?;
    let (number, [author, time]) =
        (edits(transaction.view())?.next().transpose()?.map_or(1, |last| last.number + 1), signature());
    Edit { number, time, author, action, assets, undone: None, inserted: patch.inserted, removed: patch.removed }
        .shelve(transaction)?;
    unsettle_all(transaction, &quads)
}

/// Marks the assets on whose suggestions some quads bear.
fn unsettle_all(transaction: &mut Transaction, quads: &[Quad]) -> Result<Vec<AssetId>> {
    let assets = BTreeSet::from_iter(quads.iter().filter(|quad| bears_on_suggestions(quad)).flat_map(assets_in));
    assets.into_iter().map(|id| unsettle(transaction, &id).map(|()| id)).collect()
}

impl Library {
    /// Writes, as one step of the history. `work` gives that step's description too.
    pub(crate) fn edit<T>(&self, work: impl FnOnce(&mut Transaction) -> Result<(String, T)>) -> Result<T> {
        let (result, unsettled) = self.store.write(|transaction| {
            work(transaction).and_then(|(action, result)| Ok((result, record(transaction, action)?)))
        })?;
        self.settle_after_edit(&unsettled);
        Ok(result)
    }

    /// The latest edits, newest first, of the library or of one asset.
    pub fn history(&self, asset: Option<&AssetId>, limit: usize) -> Result<Vec<Edit>> {
        let is_wanted = |edit: &Result<Edit>| {
            edit.as_ref().map_or(true, |edit| asset.is_none_or(|id| edit.assets.contains(id.as_str())))
        };
        self.store.read(|view| edits(view)?.filter(is_wanted).take(limit).collect())
    }

    /// Takes back the latest edit that still stands, and gives it. What it said of an asset since removed stays gone.
    pub fn undo(&self) -> Result<Edit> {
        let (edit, unsettled) = self.store.write(|transaction| {
            let standing =
                edits(transaction.view())?.find(|edit| edit.as_ref().map_or(true, |edit| edit.undone.is_none()));
            let mut edit =
                standing.transpose()?.ok_or_else(|| Error::InvalidInput("there is nothing to undo".to_owned()))?;
            let [inserted, removed] =
                Patch { inserted: edit.inserted.clone(), removed: edit.removed.clone() }.quads()?;
            let entries = edit.assets.iter().map(|id| Entry::try_read(transaction.view(), &AssetId(id.clone())));
            let entries: Vec<Entry> = entries.filter_map(Result::transpose).collect::<Result<_>>()?;
            // Parts that have since moved to a new version keep their present triangles.
            let is_part = |quad: &Quad| quad.graph_name == KEPT_PARTS.into();
            let mut have_moved = false;
            for quad in inserted.iter().filter(|quad| is_part(quad)) {
                let triple = Pattern::about(&quad.subject).with(&quad.predicate).to(&quad.object);
                have_moved |= !transaction.view().contains(triple.inside(KEPT_PARTS))?;
            }
            for (quad, holds) in
                inserted.iter().map(|quad| (quad, false)).chain(removed.iter().map(|quad| (quad, true)))
            {
                let is_orphan = holds && assets_in(quad).iter().any(|id| entries.iter().all(|entry| entry.id != *id));
                if !(is_orphan || have_moved && is_part(quad)) {
                    transaction.put(quad, holds)?;
                }
            }
            let made = inserted.iter().filter(|quad| is_part(quad) && quad.object == sw::PART.into());
            named(made.map(|quad| quad.subject.clone().into()))
                .iter()
                .try_for_each(|part| clear_part(transaction, part))?;
            for entry in &entries {
                self.carry_parts(transaction, entry)?;
                transaction.log(entry.id.as_str())?;
            }
            edit.undone = Some(signature());
            edit.shelve(transaction)?;
            Ok::<_, Error>((edit, unsettle_all(transaction, &[inserted, removed].concat())?))
        })?;
        self.settle_after_edit(&unsettled);
        Ok(edit)
    }
}
