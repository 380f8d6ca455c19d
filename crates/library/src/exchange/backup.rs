use crate::catalogue::all_ids;
use crate::error::{Error, Result, at};
use crate::files::{Files, write_whole};
use crate::properties::{named, text_of};
use crate::vocabulary::{
    ASSETS, CATALOGUE, INFERRED, ONTOLOGY_GRAPHS, SUGGESTION_GRAPHS, USER_ONTOLOGY_GRAPHS, VERSIONS, sw,
};
use crate::{AddOptions, Edit, Library, Progress, RebuildReport};
use oxrdf::{NamedNode, Quad};
use shapewright_store::{Patch, Pattern, decode_text};
use std::path::Path;

/// It is written last, so an export that has it is whole.
const FACTS: &str = "facts.nq";
const HISTORY: &str = "history.jsonl";
const FILES: &str = "files";
const HEADING: &str = "# Shapewright export, format 1";

impl Library {
    /// Writes the whole library as sorted text and the models' files, to a new folder or over an earlier export.
    /// Gives the number of assets.
    pub fn export(&self, folder: &Path) -> Result<usize> {
        let is_ours = |name: &str| [FACTS, HISTORY, FILES].contains(&name) || name.starts_with('.');
        if folder
            .read_dir()
            .is_ok_and(|entries| entries.flatten().any(|entry| !is_ours(&entry.file_name().to_string_lossy())))
        {
            return Err(Error::InvalidInput(format!(
                "{} holds other files; choose a new folder or an earlier export",
                folder.display()
            )));
        }
        let (_reading, copies) = (self.files.hold().ok(), Files { folder: folder.join(FILES) });
        let history: String =
            self.history(None, usize::MAX)?.iter().rev().map(|edit| format!("{}\n", serde_json::json!(edit))).collect();
        self.store.read(|view| {
            for hash in view.objects(Pattern::within(CATALOGUE).with(sw::CONTENT_HASH))?.iter().filter_map(text_of) {
                copies.keep(hash, &self.files.read(hash)?)?;
            }
            let is_made_anew = |graph: &str| {
                graph.starts_with(SUGGESTION_GRAPHS)
                    || graph.starts_with(ONTOLOGY_GRAPHS) && !graph.starts_with(USER_ONTOLOGY_GRAPHS)
            };
            let mut lines = Vec::new();
            for graph in
                named(view.graph_names()?).iter().filter(|graph| **graph != INFERRED && !is_made_anew(graph.as_str()))
            {
                lines.extend(view.quads(Pattern::within(graph))?.iter().map(|quad| format!("{quad} .\n")));
            }
            lines.sort_unstable();
            write_whole(&folder.join(HISTORY), history.as_bytes(), true)?;
            write_whole(&folder.join(FACTS), format!("{HEADING}\n{}", lines.concat()).as_bytes(), true)?;
            Ok(all_ids(view)?.len())
        })
    }

    /// Fills an empty library from an export, and makes its thumbnails and indexes.
    pub fn import(&self, folder: &Path, options: &AddOptions, progress: impl FnMut(Progress)) -> Result<RebuildReport> {
        let refuse = |name: &str, cause: &dyn std::fmt::Display| {
            Error::InvalidInput(format!("{}: {cause}", folder.join(name).display()))
        };
        let read = |name: &str| {
            decode_text(&std::fs::read(folder.join(name)).map_err(at(&folder.join(name)))?)
                .map_err(|error| refuse(name, &error))
        };
        let facts = read(FACTS)?;
        if facts.lines().next().map(str::trim) != Some(HEADING) {
            return Err(refuse(
                FACTS,
                &format!("line 1: expected {HEADING:?}; a later format needs a later Shapewright"),
            ));
        }
        let [quads, _] =
            Patch { inserted: facts, removed: String::new() }.quads().map_err(|error| refuse(FACTS, &error))?;
        if let Some(quad) = quads.iter().find(|quad| !is_safe(quad)) {
            return Err(refuse(FACTS, &format!("no library holds {quad}")));
        }
        let (history, adding, copies) = (read(HISTORY)?, self.files.hold()?, Files { folder: folder.join(FILES) });
        self.store.write(|transaction| {
            if !all_ids(transaction.view())?.is_empty() || !self.history(None, 1)?.is_empty() {
                return Err(Error::InvalidInput(format!(
                    "the library at {} is not empty; import into a new one with --library DIR",
                    self.root.display()
                )));
            }
            quads.iter().try_for_each(|quad| transaction.put(quad, true).map(drop))?;
            for hash in transaction
                .view()
                .objects(Pattern::within(CATALOGUE).with(sw::CONTENT_HASH))?
                .iter()
                .filter_map(text_of)
            {
                self.files.keep(hash, &copies.read(hash)?)?;
            }
            for (line, number) in history.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
                serde_json::from_str::<Edit>(line)
                    .map_err(|error| refuse(HISTORY, &format!("line {number}: {error}")))?
                    .shelve(transaction)?;
            }
            Ok(all_ids(transaction.view())?.iter().try_for_each(|id| transaction.log(id.as_str()))?)
        })?;
        drop(adding);
        self.rebuild(options, progress)
    }
}

/// Hashes, ids and versions become the names of files, so they may hold nothing else.
fn is_safe(quad: &Quad) -> bool {
    let is_plain =
        |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    let is_ours = |name: &NamedNode| {
        name.as_str().strip_prefix(VERSIONS).or(name.as_str().strip_prefix(ASSETS)).is_some_and(is_plain)
    };
    let names_file = [sw::HAS_VERSION, sw::CURRENT_VERSION].contains(&quad.predicate.as_ref());
    quad.graph_name != INFERRED.into()
        && (quad.graph_name != CATALOGUE.into()
            || (!names_file
                || named([quad.subject.clone().into(), quad.object.clone()])
                    .iter()
                    .filter(|name| is_ours(name))
                    .count()
                    == 2)
                && (quad.predicate != sw::CONTENT_HASH || text_of(&quad.object).is_some_and(is_plain)))
}
