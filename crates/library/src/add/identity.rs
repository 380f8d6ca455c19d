//! Which asset a file is.

use super::Outcome;
use super::discover::Candidate;
use super::hashes::Hashes;
use crate::AssetId;
use crate::catalogue::{Entry, ids_with};
use crate::error::Result;
use crate::files::hash_bytes;
use crate::properties::{literal, named};
use crate::version::Manifest;
use crate::vocabulary::{CATALOGUE, sw};
use shapewright_store::{Pattern, Transaction, View};

/// The assets whose model file has this hash at present.
pub(crate) fn with_model_file(view: View, hash: &str) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for version in named(view.subjects(Pattern::within(CATALOGUE).with(sw::CONTENT_HASH).to(literal(hash)))?) {
        for id in ids_with(view, sw::CURRENT_VERSION, &version)? {
            entries.push(Entry::read(view, &id)?);
        }
    }
    Ok(entries)
}

/// The asset that has the very files that a candidate has, found without parsing it.
pub(super) fn recognize(view: View, hashes: &Hashes, file: &Candidate) -> Result<Option<Entry>> {
    let Some(hash) = hashes.of(view, &file.path)? else { return Ok(None) };
    let mut entries = with_model_file(view, &hash)?;
    entries.sort_by_key(|entry| !entry.sources.contains(&file.path));
    for entry in entries {
        if holds(view, hashes, &entry, file)? {
            return Ok(Some(entry));
        }
    }
    Ok(None)
}

/// Whether a file, with what it refers to, is the asset's current version.
fn holds(view: View, hashes: &Hashes, entry: &Entry, Candidate { path, scope, .. }: &Candidate) -> Result<bool> {
    let manifest = Manifest::read(view, &entry.version)?;
    // A texture that has gone is no reason to give up the library's copy of it.
    let may_lack_files = entry.sources.contains(path) || entry.present().next().is_none();
    for (reference, known) in &manifest.resources {
        let found = scope.locate(path, reference).ok().map(|file| hashes.of(view, &file)).transpose()?.flatten();
        if found != *known && !(found.is_none() && may_lack_files) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The asset of which a file with new contents is a new version: the one that follows that path, or else one with
/// the same model file whose own file has gone. A copy that changes becomes an asset of its own.
pub(super) fn predecessor(view: View, file: &Candidate, manifest: &Manifest) -> Result<Option<Entry>> {
    Ok(match Entry::at(view, &file.path)? {
        Some(entry) => Some(entry).filter(|entry| entry.present().next().is_none_or(|first| *first == file.path)),
        None => with_model_file(view, &manifest.model)?.into_iter().find(|entry| entry.present().next().is_none()),
    })
}

/// An id from the contents. It is taken only if an asset began with the same contents and has changed since.
pub(super) fn new_id(view: View, manifest: &Manifest) -> Result<AssetId> {
    let mut digest = manifest.digest();
    loop {
        let id = AssetId(digest[..AssetId::LENGTH].to_owned());
        if Entry::try_read(view, &id)?.is_none() {
            return Ok(id);
        }
        digest = hash_bytes(digest.as_bytes());
    }
}

/// Makes a file a source of an asset, and of no other.
pub(super) fn attach(
    transaction: &mut Transaction,
    hashes: &Hashes,
    mut entry: Entry,
    file: &Candidate,
) -> Result<Outcome> {
    if entry.sources.contains(&file.path) {
        return Ok(Outcome::Unchanged);
    }
    if let Some(mut former) = Entry::at(transaction.view(), &file.path)?.filter(|former| former.id != entry.id) {
        former.release(&file.path);
        if former.paths().next().is_none() {
            former.missing.insert(file.path.clone());
        }
        former.write(transaction)?;
    }
    let before = entry.paths().count();
    let has_returned = entry.missing.remove(&file.path);
    if !has_returned {
        // Where the contents have left a path, this file takes its place.
        let model = Some(Manifest::read(transaction.view(), &entry.version)?.model);
        for path in entry.sources.clone() {
            if hashes.of(transaction.view(), &path)? != model {
                entry.release(&path);
            }
        }
        entry.missing.clear();
    }
    let has_moved = entry.paths().count() < before;
    entry.sources.push(file.path.clone());
    if entry.sources.first() == Some(&file.path) {
        entry.folder = file.folder.clone();
    }
    entry.write(transaction)?;
    Ok(if has_returned {
        Outcome::Unchanged
    } else if has_moved {
        Outcome::Moved
    } else {
        Outcome::Duplicate
    })
}
