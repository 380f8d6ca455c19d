use crate::catalogue::{Entry, all_ids};
use crate::error::{Error, Result};
use crate::properties::Properties;
use crate::suggest::is_unsettled;
use crate::version::{Manifest, VersionId};
use crate::vocabulary::{CATALOGUE, sw};
use crate::{Library, paths};
use shapewright_mesh::interrupt::checkpoint;
use shapewright_store::View;
use std::collections::HashMap;
use std::path::PathBuf;

/// How every whole PNG file ends.
const PNG_END: &[u8] = b"IEND\xAE\x42\x60\x82";

/// The state of a library.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct CheckReport {
    /// The number of assets.
    pub assets: usize,
    /// The number of stored facts.
    pub quads: u64,
    /// What is wrong, each with its remedy. The library is whole if there is nothing here.
    pub problems: Vec<String>,
    /// What people said that the ontologies rule out. It does the library no harm.
    pub conflicts: Vec<String>,
    /// The number of assets that an earlier release analysed. They work, but lack what is new until a rebuild.
    pub outdated: usize,
    /// The number of assets whose class and other suggestions are missing or stale, because the work on them was
    /// interrupted, failed or is still running. [`Library::rebuild_stale`] finishes it.
    pub unfinished: usize,
    /// Source files that are gone. They are no problem, as the library has its own copies.
    #[serde(serialize_with = "paths::serialize_all")]
    pub missing_sources: Vec<PathBuf>,
}

impl Library {
    /// Verifies the store, the hash of every file that the library keeps, and all derived data.
    pub fn check(&self) -> Result<CheckReport> {
        let mut report = CheckReport::default();
        match self.store.verify() {
            Ok(quads) => report.quads = quads,
            Err(error) => {
                return Ok(CheckReport {
                    problems: vec![format!("{error}; restore the library from a backup")],
                    ..report
                });
            }
        }
        report.conflicts = self.conflicts()?;
        // No file is deleted meanwhile. Where the lock cannot be made, nobody can delete one either.
        let _reading = self.files.hold().ok();
        self.store.read(|view| {
            let mut sound = HashMap::new();
            for id in all_ids(view)? {
                let entry = Entry::read(view, &id)?;
                checkpoint();
                let problems =
                    self.check_asset(view, &entry, &mut sound).unwrap_or_else(|error| vec![error.to_string()]);
                report.problems.extend(problems.iter().map(|problem| format!("{} ({id}): {problem}", entry.name)));
                report
                    .missing_sources
                    .extend(entry.sources.into_iter().filter(|path| !path.is_file()).chain(entry.missing));
                report.assets += 1;
                report.outdated += usize::from(crate::results::is_outdated(view, &id)?);
                report.unfinished += usize::from(is_unsettled(view, &id)?);
            }
            Ok::<_, Error>(())
        })?;
        let indexes = [self.check_text_index(), self.check_shape_tables()];
        report.problems.extend(indexes.into_iter().filter_map(Result::err).map(|error| error.to_string()));
        report.missing_sources.sort();
        Ok(report)
    }

    fn check_asset(&self, view: View, entry: &Entry, sound: &mut HashMap<String, bool>) -> Result<Vec<String>> {
        let mut problems = Vec::new();
        for version in Properties::within(view, &entry.id.node(), CATALOGUE)?.nodes(sw::HAS_VERSION) {
            for hash in Manifest::read(view, &VersionId::of(&version))?.hashes() {
                let path = self.files.path(hash);
                if !*sound.entry(hash.clone()).or_insert_with(|| self.files.has(hash)) {
                    let (state, remedy) =
                        if path.exists() { ("damaged", "delete it and add") } else { ("missing", "add") };
                    problems.push(format!(
                        "the library's copy {} is {state}; {remedy} the asset's file again",
                        path.display()
                    ));
                }
            }
        }
        let is_cut = || !std::fs::read(self.thumbnail_path(&entry.version)).is_ok_and(|png| png.ends_with(PNG_END));
        let lacking = self.lacking(view, &entry.id, &entry.version)?.or_else(|| is_cut().then_some("whole thumbnail"));
        problems.extend(lacking.map(|what| Error::Derived(format!("it has no {what}")).to_string()));
        Ok(problems)
    }
}
