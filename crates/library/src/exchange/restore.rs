//! Filling an empty library from a backup.
//!
//! The backup is first read to its end, so that a cut one changes nothing. Its files are then copied, and its facts and
//! history are stored in one transaction, with a mark that stays until all derived data is made.

use super::layout::{Checksum, DAMAGED, HEADING, LACKS, Layout, SEAL_PROMISE, Seal};
use crate::catalogue::{Entry, all_ids};
use crate::error::{Error, Result, at};
use crate::files::Hash;
use crate::knowledge::edit_numbers;
use crate::properties::{named, text_of};
use crate::relocate::forget_home;
use crate::version::Manifest;
use crate::vocabulary::{ASSETS, CATALOGUE, INFERRED, VERSIONS, sw};
use crate::{AddOptions, Edit, Library, Progress, RebuildReport};
use oxrdf::{NamedNode, Quad};
use shapewright_mesh::interrupt::checkpoint;
use shapewright_store::{Transaction, View, decode_text, parse_quad};
use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor};
use std::path::Path;

/// Holds the seal of the backup whose derived data is still being made.
const RESTORING: &str = "restoring";

/// How to fill a library from a backup.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RestoreOptions {
    /// Go on even if files of the backup have been lost or damaged since it was written.
    pub allow_missing_files: bool,
    /// How many assets are worked on at once.
    pub work: AddOptions,
}

/// Notes that no import is under way any more.
pub(crate) fn mark_restored(transaction: &mut Transaction) -> Result<()> {
    Ok(transaction.shelve(RESTORING, &[], None)?)
}

impl Library {
    /// [Restores](Self::restore) a backup, which must have all its files.
    pub fn import(&self, folder: &Path, options: &AddOptions, progress: impl FnMut(Progress)) -> Result<RebuildReport> {
        self.restore(folder, &RestoreOptions { work: options.clone(), ..RestoreOptions::default() }, progress)
    }

    /// Fills an empty library from a backup, and makes its thumbnails and indexes.
    ///
    /// It fails, and stores nothing, if the backup is cut short or the library is not empty. After an interruption the
    /// same call carries on. A backup that was changed since it was written is read, and a warning is logged.
    pub fn restore(
        &self,
        folder: &Path,
        options: &RestoreOptions,
        mut progress: impl FnMut(Progress),
    ) -> Result<RebuildReport> {
        let layout = Layout(folder);
        let contents = Contents::verify(&layout)?;
        let mark = contents.seal.line().into_bytes();
        if self.store.read(|view| view.shelved(RESTORING, &[]))?.as_ref() != Some(&mark) {
            self.store.read(|view| self.check_empty(view))?;
            let _adding = self.files.hold()?;
            self.copy_files_in(&layout, &contents, options, &mut progress)?;
            self.store.write(|transaction| {
                self.check_empty(transaction.view())?;
                store_facts(transaction, &layout, &contents)?;
                forget_home(transaction)?;
                Ok::<_, Error>(transaction.shelve(RESTORING, &[], Some(&mark))?)
            })?;
        }
        self.follow_move()?;
        self.rebuild(&options.work, progress)
    }

    fn check_empty(&self, view: View) -> Result<()> {
        if all_ids(view)?.is_empty() && edit_numbers(view)?.next().is_none() {
            return Ok(());
        }
        Err(Error::InvalidInput(format!(
            "the library at {} is not empty; import into a new one with --library DIR",
            self.root.display()
        )))
    }

    fn copy_files_in(
        &self,
        layout: &Layout,
        contents: &Contents,
        options: &RestoreOptions,
        progress: &mut impl FnMut(Progress),
    ) -> Result<()> {
        let saved = layout.files();
        for (hash, done) in contents.hashes.iter().zip(1..) {
            checkpoint();
            let path = saved.path(hash);
            if self.files.has(hash) {
                // An interrupted import brought it.
            } else if saved.has(hash) {
                self.files.copy_from(&path, hash)?;
            } else if options.allow_missing_files || contents.lacking.contains(hash) {
                tracing::warn!("{}: the backup has no sound copy of this file", path.display());
            } else {
                let state = if path.exists() { "cut short or damaged" } else { "missing" };
                let remedy = "--allow-missing-files imports the rest";
                return Err(refusal(&path, format!("this file of the backup is {state}; {remedy}")));
            }
            progress(Progress { stage: "Copying", done, total: contents.hashes.len(), file: &path });
        }
        Ok(())
    }
}

/// What reading a backup through tells of it.
struct Contents {
    /// As it would be if the backup were written now.
    seal: Seal,
    is_sealed: bool,
    /// Of all files that its facts name.
    hashes: BTreeSet<Hash>,
    /// Of those that it says it could not save.
    lacking: BTreeSet<Hash>,
}

impl Contents {
    fn verify(layout: &Layout) -> Result<Self> {
        let path = layout.facts();
        let mut facts = Checksum::default();
        let mut written_seal = None;
        let mut is_sealed = false;
        let mut has_facts = false;
        let mut hashes = BTreeSet::new();
        let mut lacking = BTreeSet::new();
        for_each_line(&path, |number, line| {
            if number == 1 && line != HEADING {
                let hint = "it is cut short, or of a later format that needs a later Shapewright";
                return Err(Error::InvalidInput(format!("expected {HEADING:?}; {hint}")));
            }
            is_sealed |= number == 2 && line == SEAL_PROMISE;
            if let Some(seal) = Seal::parse(line) {
                written_seal = Some(seal);
                return Ok(());
            }
            facts.add(line);
            if let Some(hash) = line.strip_prefix(LACKS) {
                lacking.insert(hash.to_owned());
            } else if let Some(damage) = line.strip_prefix(DAMAGED) {
                tracing::warn!("{} was rescued from a damaged library: {damage}", path.display());
            } else if let Some(quad) = read_quad(line)? {
                has_facts = true;
                if quad.graph_name == CATALOGUE.into() && quad.predicate == sw::CONTENT_HASH {
                    hashes.extend(text_of(&quad.object).map(String::from));
                }
            }
            Ok(())
        })?;
        let mut history = Checksum::default();
        for_each_line(&layout.history(), |_, line| {
            history.add(line);
            read_edit(line).map(drop)
        })?;

        let seal = Seal::of(&facts, &history);
        let is_empty = path.metadata().is_ok_and(|file| file.len() == 0);
        let has_more_than_facts = !has_facts && (seal.edits > 0 || layout.files().folder.exists());
        match written_seal {
            None if is_sealed || is_empty || has_more_than_facts => {
                return Err(cut_short(&path, "its last line is not the seal"));
            }
            Some(written) if seal.edits < written.edits => {
                let how = format!("it has {} of {} edits", seal.edits, written.edits);
                return Err(cut_short(&layout.history(), &how));
            }
            Some(written) if written != seal => {
                let changed = if written.facts_hash == seal.facts_hash { layout.history() } else { path };
                tracing::warn!(
                    "{} was edited or damaged after it was written, and is read as it is",
                    changed.display()
                );
            }
            _ => {}
        }
        Ok(Self { seal, is_sealed, hashes, lacking })
    }
}

fn store_facts(transaction: &mut Transaction, layout: &Layout, contents: &Contents) -> Result<()> {
    for_each_line(&layout.facts(), |_, line| {
        if let Some(quad) = read_quad(line)? {
            transaction.put(&quad, true)?;
        }
        Ok(())
    })?;
    for_each_line(&layout.history(), |_, line| read_edit(line)?.shelve(transaction))?;
    for id in all_ids(transaction.view())? {
        // Versions sort last, so these are what a backup without a seal loses first.
        let manifest =
            Entry::read(transaction.view(), &id).and_then(|entry| Manifest::read(transaction.view(), &entry.version));
        if !contents.is_sealed && manifest.is_err() {
            return Err(cut_short(&layout.facts(), &format!("it does not say what the files of the asset {id} are")));
        }
        transaction.log(id.as_str())?;
    }
    Ok(())
}

fn refusal(path: &Path, cause: impl Display) -> Error {
    Error::InvalidInput(format!("{}: {cause}", path.display()))
}

fn cut_short(path: &Path, how: &str) -> Error {
    refusal(path, format!("the backup is cut short, so nothing was imported: {how}"))
}

/// Gives `take` each line that is not empty, with its number. A refusal of it is told with the file and that number.
fn for_each_line(path: &Path, mut take: impl FnMut(usize, &str) -> Result<()>) -> Result<()> {
    let mut file = BufReader::with_capacity(1 << 20, File::open(path).map_err(at(path))?);
    let is_utf16 = matches!(file.fill_buf().map_err(at(path))?, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    let text: Box<dyn BufRead> = if is_utf16 {
        let bytes = std::fs::read(path).map_err(at(path))?;
        Box::new(Cursor::new(decode_text(&bytes).map_err(|error| refusal(path, error))?))
    } else {
        Box::new(file)
    };
    for (line, number) in text.lines().zip(1..) {
        checkpoint();
        let at_line = |cause: &dyn Display| refusal(path, format!("line {number}: {cause}"));
        let line = line.map_err(|error| at_line(&error))?;
        let line = line.trim_matches(['\u{FEFF}', '\u{1A}']).trim();
        if !line.is_empty() {
            take(number, line).map_err(|error| match error {
                Error::InvalidInput(cause) => at_line(&cause),
                other => other,
            })?;
        }
    }
    Ok(())
}

fn unreadable(cause: impl Display) -> Error {
    Error::InvalidInput(format!("the backup is cut short or damaged here, so nothing was imported: {cause}"))
}

fn read_quad(line: &str) -> Result<Option<Quad>> {
    match parse_quad(line).map_err(unreadable)? {
        Some(quad) if !is_safe(&quad) => Err(Error::InvalidInput(format!("no library holds {quad}"))),
        quad => Ok(quad),
    }
}

fn read_edit(line: &str) -> Result<Edit> {
    serde_json::from_str(line).map_err(unreadable)
}

/// Whether a library could hold a quad. Hashes, ids and versions become the names of files, so they may hold nothing else.
pub(super) fn is_safe(quad: &Quad) -> bool {
    let is_plain =
        |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    let is_ours = |name: &NamedNode| {
        name.as_str().strip_prefix(VERSIONS).or(name.as_str().strip_prefix(ASSETS)).is_some_and(is_plain)
    };
    if quad.graph_name != CATALOGUE.into() {
        return quad.graph_name != INFERRED.into() && quad.graph_name.is_named_node();
    }
    match quad.predicate.as_ref() {
        sw::HAS_VERSION | sw::CURRENT_VERSION => {
            let ends = named([quad.subject.clone().into(), quad.object.clone()]);
            ends.len() == 2 && ends.iter().all(is_ours)
        }
        sw::CONTENT_HASH => text_of(&quad.object).is_some_and(is_plain),
        _ => true,
    }
}
