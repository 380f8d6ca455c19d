use crate::{AssetId, paths};
use std::path::{Path, PathBuf};

/// What adding did with one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// It is a new asset.
    Added,
    /// It changed, and its asset has a new version.
    Updated,
    /// It is an asset whose file was elsewhere.
    Moved,
    /// It is the same as an asset whose file is still there.
    Duplicate,
    /// The library has it already.
    Unchanged,
    /// It holds nothing to add.
    Skipped,
    /// It could not be read.
    Failed,
    /// It was added before, and is gone. Its asset stays.
    Missing,
}

impl Outcome {
    /// Every outcome, with its name in JSON.
    pub const ALL: &[(Self, &str)] = &[
        (Self::Added, "added"),
        (Self::Updated, "updated"),
        (Self::Moved, "moved"),
        (Self::Duplicate, "duplicate"),
        (Self::Unchanged, "unchanged"),
        (Self::Skipped, "skipped"),
        (Self::Failed, "failed"),
        (Self::Missing, "missing"),
    ];
}

/// One file's part of an [`AddReport`].
#[derive(Clone, Debug, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct FileReport {
    /// The file.
    #[serde(serialize_with = "paths::serialize")]
    pub path: PathBuf,
    /// What became of it.
    pub outcome: Outcome,
    /// Its asset.
    pub id: Option<AssetId>,
    /// Why it was skipped or failed.
    pub reason: Option<String>,
    /// What was amiss in it.
    pub warnings: Vec<String>,
}

impl FileReport {
    pub(crate) fn of(path: &Path, outcome: Outcome, id: &AssetId) -> Self {
        Self { path: path.to_owned(), outcome, id: Some(id.clone()), reason: None, warnings: Vec::new() }
    }

    pub(crate) fn left_out(path: &Path, outcome: Outcome, reason: impl ToString) -> Self {
        Self { path: path.to_owned(), outcome, id: None, reason: Some(reason.to_string()), warnings: Vec::new() }
    }
}

/// What adding did. As JSON it has a count for each outcome, and `files`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AddReport {
    /// Every model file, by path.
    pub files: Vec<FileReport>,
}

impl AddReport {
    /// How many files had an outcome.
    pub fn count(&self, outcome: Outcome) -> usize {
        self.files.iter().filter(|file| file.outcome == outcome).count()
    }
}

impl schemars::JsonSchema for AddReport {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "AddReport".into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        let mut properties = serde_json::json!({ "files": generator.subschema_for::<Vec<FileReport>>() });
        Outcome::ALL.iter().for_each(|(_, name)| properties[name] = serde_json::json!({ "type": "integer" }));
        schemars::json_schema!({ "type": "object", "properties": properties })
    }
}

impl serde::Serialize for AddReport {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        let mut map = serializer.serialize_map(None)?;
        Outcome::ALL.iter().try_for_each(|(outcome, name)| map.serialize_entry(name, &self.count(*outcome)))?;
        map.serialize_entry("files", &self.files)?;
        map.end()
    }
}
