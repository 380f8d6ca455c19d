//! Writing a backup: one snapshot of a verified store, streamed to drafts that replace the old backup once they are whole.

use super::layout::{Checksum, DAMAGED, HEADING, LACKS, Layout, SEAL_PROMISE, Seal};
use super::sorter::Sorter;
use crate::catalogue::{Entry, all_ids};
use crate::error::{Error, Result, at};
use crate::files::{Hash, has_hash, try_lock_alone};
use crate::knowledge::{edit_numbered, edit_numbers};
use crate::properties::{literal, named, text_of};
use crate::vocabulary::{CATALOGUE, INFERRED, ONTOLOGY_GRAPHS, SUGGESTION_GRAPHS, USER_ONTOLOGY_GRAPHS, VERSIONS, sw};
use crate::{AssetId, Library, Progress};
use oxrdf::{NamedNode, Quad};
use shapewright_mesh::interrupt::checkpoint;
use shapewright_store::{Pattern, StoreError, View, parse_quad};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Of the facts and edits that a damaged store cannot give, so many are named.
const MAX_NAMED: usize = 100;

/// What a backup holds.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct BackupReport {
    /// The number of assets.
    pub assets: usize,
    /// What could not be saved, or may be wrong. The backup is whole if there is nothing here.
    pub problems: Vec<String>,
}

impl Library {
    /// Writes a [backup](Self::back_up), and gives the number of assets.
    /// If it is not whole, this fails with [`Error::PartialBackup`] after saving all that it can.
    pub fn export(&self, folder: &Path) -> Result<usize> {
        let BackupReport { assets, problems } = self.back_up(folder, |_| {})?;
        if problems.is_empty() { Ok(assets) } else { Err(Error::PartialBackup { path: folder.to_owned(), problems }) }
    }

    /// Writes the whole library, as it is at one moment, to a new folder or over an earlier backup.
    ///
    /// A damaged or missing file is left out, and named in the report. From a damaged store, a new folder gets all that
    /// can be read. It fails if a damaged store would replace an earlier backup, and whenever it fails or is killed, the
    /// earlier backup stays as it was.
    pub fn back_up(&self, folder: &Path, mut progress: impl FnMut(Progress)) -> Result<BackupReport> {
        let refuse = |why: &str| Err(Error::InvalidInput(format!("{} {why}", folder.display())));
        let layout = Layout(folder);
        if layout.holds_others() {
            return refuse("holds other files; choose a new folder or an earlier export");
        }
        std::fs::create_dir_all(folder).map_err(at(folder))?;
        let Some(_alone) = try_lock_alone(&layout.lock())? else { return refuse("is being written by another export") };
        layout.clear_drafts()?;

        let damage = match self.store.verify() {
            Ok(_) => None,
            Err(error @ StoreError::Unwritable { .. }) => return Err(error.into()),
            Err(error) if layout.facts().exists() => {
                let remedy = "Export to a new folder to rescue what can be read";
                let message = format!("{error}, so the backup in {} is left as it is. {remedy}", folder.display());
                return Err(at(&self.store_file())(io::Error::other(message)));
            }
            Err(error) => Some(format!("{error}; what could be read is saved, and some of it may be wrong")),
        };
        // No file is deleted meanwhile. Where the lock cannot be made, nobody can delete one either.
        let _reading = self.files.hold().ok();
        let written = self.store.read(|view| {
            let is_rescue = damage.is_some();
            let snapshot = Snapshot { library: self, view, layout: &layout, is_rescue, losses: Vec::new(), unnamed: 0 };
            snapshot.write(damage, &mut progress)
        });
        match written {
            Ok(report) => layout.commit_drafts().map(|()| report),
            Err(error) => {
                // The first error says more than a second one would, and the next backup clears what is left.
                _ = layout.clear_drafts();
                Err(error)
            }
        }
    }
}

/// A backup while it is being written.
struct Snapshot<'a> {
    library: &'a Library,
    view: View<'a>,
    layout: &'a Layout<'a>,
    /// Whether the store is known to be damaged. What it cannot give is then noted, and is otherwise an error.
    is_rescue: bool,
    losses: Vec<String>,
    /// The number of further losses.
    unnamed: usize,
}

impl Snapshot<'_> {
    fn write(mut self, damage: Option<String>, progress: &mut impl FnMut(Progress)) -> Result<BackupReport> {
        let lacking = self.copy_files(progress)?;
        let assets = self.salvage("the list of assets", all_ids(self.view))?.unwrap_or_default().len();
        let path = self.layout.facts_draft();
        let mut facts = LineFile::create(&path).map_err(at(&path))?;
        let history = self.write_history()?;
        let sorted = self.sort_facts(progress)?;

        let mut problems = Vec::from_iter(damage);
        problems.append(&mut self.losses);
        if self.unnamed > 0 {
            problems.push(format!("{} more facts or edits are lost or doubtful", self.unnamed));
        }
        let mut comments = vec![HEADING.to_owned(), SEAL_PROMISE.to_owned()];
        comments.extend(problems.iter().map(|problem| format!("{DAMAGED}{}", problem.replace(char::is_control, " "))));
        comments.extend(lacking.iter().map(|hash| format!("{LACKS}{hash}")));
        let write = || {
            comments.iter().try_for_each(|comment| facts.write(comment))?;
            sorted.finish(|line| facts.write(line))?;
            facts.write(&Seal::of(&facts.checksum, &history).line())?;
            facts.finish()
        };
        write().map_err(at(&path))?;

        for hash in &lacking {
            let users =
                Vec::from_iter(self.users_of(hash).iter().map(|entry| format!("{} ({})", entry.name, entry.id)));
            let copy = self.library.files.path(hash);
            let state = if copy.exists() { "damaged" } else { "missing" };
            problems.push(format!("{}: the library's copy {} is {state}", users.join(", "), copy.display()));
        }
        Ok(BackupReport { assets, problems })
    }

    /// What was read, or in a rescue, nothing and a note of the loss.
    fn salvage<T, E: Into<Error>>(
        &mut self,
        what: impl std::fmt::Display,
        read: std::result::Result<T, E>,
    ) -> Result<Option<T>> {
        match read.map_err(Into::into) {
            Err(error) if self.is_rescue => {
                self.note_loss(format!("{what} cannot be read: {error}"));
                Ok(None)
            }
            read => read.map(Some),
        }
    }

    fn note_loss(&mut self, loss: String) {
        if self.losses.len() < MAX_NAMED {
            self.losses.push(loss);
        } else {
            self.unnamed += 1;
        }
    }

    /// Gives the hashes of the files of which no sound copy was found.
    fn copy_files(&mut self, progress: &mut impl FnMut(Progress)) -> Result<Vec<Hash>> {
        let hashes = self.view.objects(Pattern::within(CATALOGUE).with(sw::CONTENT_HASH));
        let hashes = self.salvage("the list of files", hashes)?.unwrap_or_default();
        let saved = self.layout.files();
        let mut lacking = Vec::new();
        for (hash, done) in hashes.iter().filter_map(text_of).zip(1..) {
            checkpoint();
            let copy = self.library.files.path(hash);
            if !saved.has(hash) {
                // The user's own file is as good as the library's copy.
                let source = || {
                    self.users_of(hash).into_iter().flat_map(|entry| entry.sources).find(|path| has_hash(path, hash))
                };
                match if has_hash(&copy, hash) { Some(copy.clone()) } else { source() } {
                    Some(sound) => saved.copy_from(&sound, hash)?,
                    None => lacking.push(hash.replace(char::is_control, " ")),
                }
            }
            progress(Progress { stage: "Copying", done, total: hashes.len(), file: &copy });
        }
        lacking.sort();
        Ok(lacking)
    }

    /// The assets that have a file with this hash in any version, as far as they can be read.
    fn users_of(&self, hash: &str) -> Vec<Entry> {
        let holders = self.view.subjects(Pattern::within(CATALOGUE).with(sw::CONTENT_HASH).to(literal(hash)));
        let asset_of =
            |node: &NamedNode| Some(node.as_str().strip_prefix(VERSIONS)?.get(..AssetId::LENGTH)?.to_owned());
        let ids = std::collections::BTreeSet::from_iter(named(holders.unwrap_or_default()).iter().filter_map(asset_of));
        ids.into_iter().filter_map(|id| Entry::read(self.view, &AssetId(id)).ok()).collect()
    }

    fn write_history(&mut self) -> Result<Checksum> {
        let path = self.layout.history_draft();
        let mut history = LineFile::create(&path).map_err(at(&path))?;
        let mut numbers = Vec::new();
        for number in self.salvage("the history", edit_numbers(self.view))?.into_iter().flatten() {
            numbers.extend(self.salvage("part of the history", number)?);
        }
        for number in numbers.into_iter().rev() {
            if let Some(edit) = self.salvage(format_args!("edit {number}"), edit_numbered(self.view, number))?.flatten()
            {
                history.write(&serde_json::json!(edit).to_string()).map_err(at(&path))?;
            }
        }
        history.finish().map_err(at(&path))
    }

    fn sort_facts(&mut self, progress: &mut impl FnMut(Progress)) -> Result<Sorter> {
        let folder = self.layout.0;
        let mut sorter = Sorter::new(folder.to_owned());
        let mut graphs = Vec::new();
        for graph in self.salvage("the list of graphs", self.view.graphs_one_by_one())?.into_iter().flatten() {
            graphs.extend(named(self.salvage("the name of a graph", graph)?));
        }
        graphs.retain(|graph| !is_made_anew(graph));
        for (graph, done) in graphs.iter().zip(1..) {
            checkpoint();
            for quad in self.salvage(graph, self.view.stream(Pattern::within(graph)))?.into_iter().flatten() {
                let Some(quad) = self.salvage(format_args!("a fact of {graph}"), quad)? else { continue };
                let line = format!("{quad} .");
                if !self.is_rescue || self.is_worth_rescuing(&quad, &line) {
                    sorter.push(line).map_err(at(folder))?;
                }
            }
            progress(Progress { stage: "Writing", done, total: graphs.len(), file: folder });
        }
        Ok(sorter)
    }

    /// Notes a fact of a damaged store that is no longer found under its own words, or is no longer valid.
    fn is_worth_rescuing(&mut self, quad: &Quad, line: &str) -> bool {
        if line.contains(['\n', '\r']) || parse_quad(line).is_err() || !super::restore::is_safe(quad) {
            self.note_loss(format!("this fact is left out: {line:.300}"));
            return false;
        }
        let triple = Pattern::about(&quad.subject).with(&quad.predicate).to(&quad.object);
        if !self.view.contains(triple).unwrap_or(false) {
            self.note_loss(format!("this fact may be wrong: {line:.300}"));
        }
        true
    }
}

/// Whether importing makes a graph again, so that a backup need not hold it.
fn is_made_anew(graph: &NamedNode) -> bool {
    let name = graph.as_str();
    let is_built_in = name.starts_with(ONTOLOGY_GRAPHS) && !name.starts_with(USER_ONTOLOGY_GRAPHS);
    *graph == INFERRED || name.starts_with(SUGGESTION_GRAPHS) || is_built_in
}

/// A file that is written line by line.
struct LineFile {
    file: BufWriter<File>,
    checksum: Checksum,
}

impl LineFile {
    fn create(path: &Path) -> io::Result<Self> {
        Ok(Self { file: BufWriter::with_capacity(1 << 20, File::create(path)?), checksum: Checksum::default() })
    }

    fn write(&mut self, line: &str) -> io::Result<()> {
        self.checksum.add(line);
        writeln!(self.file, "{line}")
    }

    /// Waits until it is on the disk.
    fn finish(self) -> io::Result<Checksum> {
        self.file.into_inner()?.sync_all()?;
        Ok(self.checksum)
    }
}
