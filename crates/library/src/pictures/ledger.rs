//! What a folder of pictures was drawn from, so that names stay put and nothing is drawn twice.

use crate::error::Result;
use crate::files::{hash_bytes, write_whole};
use serde::{Deserialize, Serialize};
use shapewright_formats::portable_file_name;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const FILE: &str = ".thumbnails.json";
/// In bytes, which leaves room for a suffix on any file system.
const MAX_STEM: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Line {
    /// The picture's file in the folder.
    pub(super) name: String,
    /// The files that it was drawn from.
    pub(super) files: Vec<String>,
    /// A hash of their sizes and times, and of how it was drawn.
    pub(super) stamp: String,
}

pub(super) struct Ledger {
    folder: PathBuf,
    /// By the picture's extension and its source.
    lines: BTreeMap<String, Line>,
    /// The names in use, in lower case, as some file systems compare them.
    taken: BTreeSet<String>,
}

/// Of the present state of some files, and of any text.
pub(super) fn stamp(files: &[String], how: &str) -> String {
    let state =
        |file: &String| crate::paths::from_text(file).metadata().map(|found| (found.len(), found.modified().ok())).ok();
    hash_bytes(
        format!("{} {how} {:?}", shapewright_analysis::VERSION, Vec::from_iter(files.iter().map(state))).as_bytes(),
    )
}

impl Ledger {
    /// One that is lost or damaged is empty.
    pub(super) fn read(folder: &Path) -> Self {
        let mut lines: BTreeMap<String, Line> = std::fs::read(folder.join(FILE))
            .ok()
            .and_then(|bytes| serde_json::from_slice(&bytes).ok())
            .unwrap_or_default();
        lines.retain(|_, line| Path::new(&line.name).file_name().is_some_and(|name| name == line.name.as_str()));
        let there = folder
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .map(|file| file.file_name().to_string_lossy().to_lowercase());
        Self {
            taken: there.chain(lines.values().map(|line| line.name.to_lowercase())).collect(),
            folder: folder.to_owned(),
            lines,
        }
    }

    /// The line of a source. A new one gets the source's own stem if that is free, and never another file's name.
    pub(super) fn claim(&mut self, source: &str, stem: &str, extension: &str) -> Line {
        let stem = stem[..stem.floor_char_boundary(MAX_STEM)].trim_start_matches('.');
        let name = |number: usize| {
            let suffix = if number == 1 && !stem.is_empty() { String::new() } else { format!("-{number}") };
            portable_file_name(&format!("{stem}{suffix}.{extension}"))
        };
        let new = || Line {
            name: (1..).map(name).find(|name| self.taken.insert(name.to_lowercase())).unwrap_or_default(),
            ..Line::default()
        };
        self.lines.entry(format!("{extension} {source}")).or_insert_with(new).clone()
    }

    pub(super) fn note(&mut self, source: &str, extension: &str, line: Line) {
        self.lines.insert(format!("{extension} {source}"), line);
    }

    pub(super) fn write(&self) -> Result<()> {
        write_whole(&self.folder.join(FILE), serde_json::json!(self.lines).to_string().as_bytes(), false)
    }
}
