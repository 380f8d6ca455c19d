//! Taking an edit back, and making it again.

use super::history::{Edit, assets_in, edits, signature, unsettle_all};
use super::kept::clear_part;
use super::revision::check_revision;
use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::properties::named;
use crate::vocabulary::{KEPT_PARTS, sw};
use crate::{AssetId, Library};
use oxrdf::Quad;
use shapewright_store::{Patch, Pattern, Transaction, View};

/// So many of the latest edits are looked through for one to redo.
const MAX_REDONE: usize = 1_000;

impl Library {
    /// Takes back the latest edit that still stands, and gives it. What it said of an asset since removed stays gone.
    pub fn undo(&self) -> Result<Edit> {
        self.reverse(|view| to_undo(view, None))
    }

    /// The same among the edits to one asset. An edit to several is refused if another of them has a later one.
    pub fn undo_of(&self, asset: &AssetId) -> Result<Edit> {
        self.reverse(|view| to_undo(view, Some(asset)))
    }

    /// Makes again the edit that was last undone, of all or of one asset, unless a new one has been made since.
    pub fn redo(&self, asset: Option<&AssetId>) -> Result<Edit> {
        self.reverse(|view| to_redo(view, asset))
    }

    /// Undoes the chosen edit if it stands, and else redoes it.
    fn reverse(&self, choose: impl FnOnce(View) -> Result<Edit>) -> Result<Edit> {
        let (edit, unsettled) = self.store.write(|transaction| {
            check_revision(transaction.view(), self)?;
            let mut edit = choose(transaction.view())?;
            let latest = check_unburied(transaction.view(), &edit)?;
            let mut quads = Patch { inserted: edit.inserted.clone(), removed: edit.removed.clone() }.quads()?;
            if edit.undone.take().is_some() {
                quads.reverse();
                edit.undone_after = None;
            } else {
                (edit.undone, edit.undone_after) = (Some(signature(self.author.as_deref())), Some(latest));
            }
            self.exchange(transaction, &edit, &quads)?;
            edit.shelve(transaction)?;
            Ok::<_, Error>((edit, unsettle_all(transaction, &quads.concat())?))
        })?;
        self.settle_after_edit(&unsettled);
        Ok(edit)
    }

    fn exchange(&self, transaction: &mut Transaction, edit: &Edit, [going, coming]: &[Vec<Quad>; 2]) -> Result<()> {
        let entries = edit.assets.iter().map(|id| Entry::try_read(transaction.view(), &AssetId(id.clone())));
        let entries: Vec<Entry> = entries.filter_map(Result::transpose).collect::<Result<_>>()?;
        // Parts that have since moved to a new version keep their present triangles.
        let is_part = |quad: &Quad| quad.graph_name == KEPT_PARTS.into();
        let mut have_moved = false;
        for quad in going.iter().filter(|quad| is_part(quad)) {
            let triple = Pattern::about(&quad.subject).with(&quad.predicate).to(&quad.object);
            have_moved |= !transaction.view().contains(triple.inside(KEPT_PARTS))?;
        }
        for (quad, holds) in going.iter().map(|quad| (quad, false)).chain(coming.iter().map(|quad| (quad, true))) {
            let is_orphan = holds && assets_in(quad).iter().any(|id| entries.iter().all(|entry| entry.id != *id));
            if !(is_orphan || have_moved && is_part(quad)) {
                transaction.put(quad, holds)?;
            }
        }
        let made = going.iter().filter(|quad| is_part(quad) && quad.object == sw::PART.into());
        named(made.map(|quad| quad.subject.clone().into()))
            .iter()
            .try_for_each(|part| clear_part(transaction, part))?;
        for entry in &entries {
            self.carry_parts(transaction, entry)?;
            transaction.log(entry.id.as_str())?;
        }
        Ok(())
    }
}

/// Newest first.
fn edits_to<'a>(view: View<'a>, asset: Option<&'a AssetId>) -> Result<impl Iterator<Item = Result<Edit>>> {
    let is_wanted = move |edit: &Edit| asset.is_none_or(|id| edit.assets.contains(id.as_str()));
    Ok(edits(view)?.filter(move |edit| edit.as_ref().map_or(true, is_wanted)))
}

fn to_undo(view: View, asset: Option<&AssetId>) -> Result<Edit> {
    let standing = edits_to(view, asset)?.find(|edit| edit.as_ref().map_or(true, |edit| edit.undone.is_none()));
    standing.unwrap_or_else(|| Err(Error::InvalidInput("there is nothing to undo".to_owned())))
}

/// The earliest of those that were undone after the latest was made.
fn to_redo(view: View, asset: Option<&AssetId>) -> Result<Edit> {
    let (mut latest, mut found) = (None, None);
    for edit in edits_to(view, asset)?.take(MAX_REDONE) {
        let edit = edit?;
        if edit.undone_after >= Some(*latest.get_or_insert(edit.number)) {
            found = Some(edit);
        }
    }
    found.ok_or_else(|| Error::InvalidInput("there is nothing to redo".to_owned()))
}

/// Refuses an edit on which a later one may rest. Gives the number of the latest of all.
fn check_unburied(view: View, edit: &Edit) -> Result<u64> {
    let mut latest = edit.number;
    for later in edits(view)?.take_while(|later| later.as_ref().map_or(true, |later| later.number > edit.number)) {
        let later = later?;
        if later.undone.is_none() && !later.assets.is_disjoint(&edit.assets) {
            return Err(Error::InvalidInput(format!(
                "edit {} ({}) is also of assets that edit {} by {} changed later; undo that first",
                edit.number, edit.action, later.number, later.author
            )));
        }
        latest = latest.max(later.number);
    }
    Ok(latest)
}
