//! Taking an edit back, and making it again.

use super::history::{Edit, assets_in, edit_numbered, edit_numbers, edits, signature, unsettle_all};
use super::kept::clear_part;
use super::revision::check_revision;
use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::properties::named;
use crate::vocabulary::{KEPT_PARTS, sw};
use crate::{AssetId, Library};
use oxrdf::{Quad, Term};
use shapewright_store::{Patch, Pattern, Transaction, View};
use std::collections::HashSet;

/// So many of the latest edits are looked through for one to redo.
const MAX_REDONE: usize = 1_000;

impl Library {
    /// Takes back the latest edit that still stands, whoever made it, and gives it. What it said of an asset since removed stays gone.
    pub fn undo(&self) -> Result<Edit> {
        self.reverse(|view| to_undo(view, None))
    }

    /// The same among the edits to one asset. An edit to several is refused if another of them has a later one.
    pub fn undo_of(&self, asset: &AssetId) -> Result<Edit> {
        self.reverse(|view| refuse_if_built_on(view, to_undo(view, Some(asset))?, Error::InvalidInput))
    }

    /// Makes again the edit that was last undone, of all or of one asset, unless a new one has been made since.
    pub fn redo(&self, asset: Option<&AssetId>) -> Result<Edit> {
        self.reverse(|view| refuse_if_built_on(view, to_redo(view, asset)?, Error::InvalidInput))
    }

    /// Takes back the edit with this number, and no other.
    ///
    /// It fails with [`Error::Irreversible`] if that edit is undone already, or if a later one that stands is about one of
    /// the same assets or other things.
    pub fn undo_edit(&self, number: u64) -> Result<Edit> {
        self.reverse(|view| {
            let edit = numbered(view, number)?;
            if let Some([author, _]) = &edit.undone {
                return Err(Error::Irreversible(format!("{} was already undone by {author}", title(&edit))));
            }
            refuse_if_built_on(view, edit, Error::Irreversible)
        })
    }

    /// Takes back the latest edit by this handle's author that still stands, of all or of one asset.
    /// It fails as [`undo_edit`](Self::undo_edit) does.
    pub fn undo_own(&self, asset: Option<&AssetId>) -> Result<Edit> {
        let [author, _] = signature(self.author.as_deref());
        self.reverse(|view| {
            for edit in edits_to(view, asset)? {
                let edit = edit?;
                if edit.undone.is_none() && edit.author == author {
                    return refuse_if_built_on(view, edit, Error::Irreversible);
                }
            }
            Err(Error::InvalidInput(format!("{author} has nothing to undo")))
        })
    }

    /// Makes again the undone edit with this number, and no other.
    ///
    /// It fails with [`Error::Irreversible`] if that edit stands, if a later one that stands is about the same things, or
    /// if an earlier one that it was built on is undone.
    pub fn redo_edit(&self, number: u64) -> Result<Edit> {
        self.reverse(|view| {
            let edit = numbered(view, number)?;
            if edit.undone.is_none() {
                return Err(Error::Irreversible(format!("{} is not undone", title(&edit))));
            }
            for earlier in edits(view)? {
                let earlier = earlier?;
                let stood_then = earlier.number < number && earlier.undone_after >= Some(number);
                if stood_then && builds_on(&edit, &earlier)? {
                    let [own, other] = [&edit, &earlier].map(title);
                    return Err(Error::Irreversible(format!(
                        "{own} builds on {other}, which is undone; redo that first"
                    )));
                }
            }
            refuse_if_built_on(view, edit, Error::Irreversible)
        })
    }

    /// Undoes the chosen edit if it stands, and else redoes it.
    fn reverse(&self, choose: impl FnOnce(View) -> Result<Edit>) -> Result<Edit> {
        let (edit, unsettled) = self.store.write(|transaction| {
            check_revision(transaction.view(), self)?;
            let mut edit = choose(transaction.view())?;
            let latest = edit_numbers(transaction.view())?.next().transpose()?.unwrap_or(edit.number);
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

fn numbered(view: View, number: u64) -> Result<Edit> {
    edit_numbered(view, number)?.ok_or_else(|| Error::InvalidInput(format!("there is no edit {number}")))
}

fn title(edit: &Edit) -> String {
    format!("edit {} ({})", edit.number, edit.action)
}

/// Gives the edit, unless a later one that stands builds on it.
fn refuse_if_built_on(view: View, edit: Edit, refusal: fn(String) -> Error) -> Result<Edit> {
    for later in edits(view)? {
        let later = later?;
        if later.number <= edit.number {
            break;
        }
        if later.undone.is_none() && builds_on(&later, &edit)? {
            let things = if later.assets.is_disjoint(&edit.assets) { "things" } else { "assets" };
            return Err(refusal(format!(
                "{} is also of {things} that edit {} by {} changed later; undo that first",
                title(&edit),
                later.number,
                later.author
            )));
        }
    }
    Ok(edit)
}

/// Whether a later edit is of one of the same assets, or speaks of anything that an earlier one described.
fn builds_on(later: &Edit, earlier: &Edit) -> Result<bool> {
    if !later.assets.is_disjoint(&earlier.assets) {
        return Ok(true);
    }
    let quads = |edit: &Edit| Patch { inserted: edit.inserted.clone(), removed: edit.removed.clone() }.quads();
    let described: HashSet<Term> = quads(earlier)?.into_iter().flatten().map(|quad| quad.subject.into()).collect();
    let mut mentioned =
        quads(later)?.into_iter().flatten().flat_map(|quad| [quad.subject.into(), quad.predicate.into(), quad.object]);
    Ok(mentioned.any(|term| described.contains(&term)))
}
