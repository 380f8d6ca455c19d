//! What a backup's folder holds.
//!
//! `files/` has the models by hash. They only ever come, so they go in first. The facts and the history are written under
//! draft names, and renaming the facts is the one step that replaces the old backup. The history follows at once, and if a
//! kill comes between, its draft is the history.
//!
//! All that tells a whole backup from a cut one is in comments of `facts.nq`, which any reader of N-Quads passes over.

use crate::error::{Result, at};
use crate::files::{Files, replace, sync_folder};
use std::path::{Path, PathBuf};

const FACTS: &str = "facts.nq";
const HISTORY: &str = "history.jsonl";
const FILES: &str = "files";

/// The first line of the facts.
pub(super) const HEADING: &str = "# Shapewright export, format 1";
/// The second line, but for a backup of the first releases, which has no seal.
pub(super) const SEAL_PROMISE: &str = "# It is cut short unless its last line is the seal.";
/// Starts a line with the hash of a file that could not be saved.
pub(super) const LACKS: &str = "# Lacks: ";
/// Starts a line that says why the facts may be incomplete or wrong.
pub(super) const DAMAGED: &str = "# Damaged: ";
const SEAL: &str = "# Seal: ";

pub(super) struct Layout<'a>(pub(super) &'a Path);

impl Layout<'_> {
    pub(super) fn facts(&self) -> PathBuf {
        self.0.join(FACTS)
    }

    /// The history that goes with the facts.
    pub(super) fn history(&self) -> PathBuf {
        if self.is_half_replaced() { self.history_draft() } else { self.0.join(HISTORY) }
    }

    pub(super) fn files(&self) -> Files {
        Files { folder: self.0.join(FILES) }
    }

    /// It is made before the draft of the history, and deleted after it.
    pub(super) fn facts_draft(&self) -> PathBuf {
        self.0.join(".facts.nq.new")
    }

    pub(super) fn history_draft(&self) -> PathBuf {
        self.0.join(".history.jsonl.new")
    }

    pub(super) fn lock(&self) -> PathBuf {
        self.0.join(".lock")
    }

    /// Whether the folder holds anything but a backup and hidden files, such as those of version control.
    pub(super) fn holds_others(&self) -> bool {
        let is_ours = |name: &str| [FACTS, HISTORY, FILES].contains(&name) || name.starts_with('.');
        let mut entries = self.0.read_dir().into_iter().flatten().flatten();
        entries.any(|entry| !is_ours(&entry.file_name().to_string_lossy()))
    }

    fn is_half_replaced(&self) -> bool {
        self.history_draft().exists() && !self.facts_draft().exists()
    }

    /// Puts the drafts in the place of the old backup.
    pub(super) fn commit_drafts(&self) -> Result<()> {
        sync_folder(self.0).map_err(at(self.0))?;
        replace(&self.facts_draft(), &self.facts()).map_err(at(&self.facts()))?;
        sync_folder(self.0).map_err(at(self.0))?;
        self.clear_drafts()
    }

    /// Finishes a replacement that has begun, and deletes the drafts of one that has not.
    pub(super) fn clear_drafts(&self) -> Result<()> {
        if self.is_half_replaced() {
            let history = self.0.join(HISTORY);
            replace(&self.history_draft(), &history).map_err(at(&history))?;
        }
        for draft in [self.history_draft(), self.facts_draft()] {
            if draft.exists() {
                std::fs::remove_file(&draft).map_err(at(&draft))?;
            }
        }
        sync_folder(self.0).map_err(at(self.0))
    }
}

/// The number and the hash of some lines. Their line ends do not count, since version control may change those.
#[derive(Default)]
pub(super) struct Checksum {
    lines: u64,
    hasher: blake3::Hasher,
}

impl Checksum {
    pub(super) fn add(&mut self, line: &str) {
        self.lines += 1;
        self.hasher.update(line.as_bytes()).update(b"\n");
    }

    fn hash(&self) -> String {
        format!("{:.32}", self.hasher.finalize().to_hex())
    }
}

/// The last line of the facts.
#[derive(PartialEq)]
pub(super) struct Seal {
    pub(super) facts_hash: String,
    pub(super) edits: u64,
    pub(super) history_hash: String,
}

impl Seal {
    pub(super) fn of(facts: &Checksum, history: &Checksum) -> Self {
        Self { facts_hash: facts.hash(), edits: history.lines, history_hash: history.hash() }
    }

    pub(super) fn line(&self) -> String {
        format!("{SEAL}facts {}, edits {}, history {}.", self.facts_hash, self.edits, self.history_hash)
    }

    pub(super) fn parse(line: &str) -> Option<Self> {
        let rest = line.strip_prefix(SEAL)?.strip_prefix("facts ")?.strip_suffix('.')?;
        let (facts_hash, rest) = rest.split_once(", edits ")?;
        let (edits, history_hash) = rest.split_once(", history ")?;
        Some(Self {
            facts_hash: facts_hash.to_owned(),
            edits: edits.parse().ok()?,
            history_hash: history_hash.to_owned(),
        })
    }
}
