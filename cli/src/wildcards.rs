//! Expanding `*` and `?` in paths, which the shells of Windows leave to the program.
//!
//! Only arguments that are paths are expanded, since `*` also means something in searches and in SPARQL.

use glob::MatchOptions;
use std::path::{Path, PathBuf};

/// Each path, or the files that it matches. One that exists, or matches nothing, stays as it is.
pub(crate) fn expand(paths: Vec<PathBuf>) -> Vec<PathBuf> {
    paths.into_iter().flat_map(|path| matches(&path).unwrap_or_else(|| vec![path])).collect()
}

fn matches(path: &Path) -> Option<Vec<PathBuf>> {
    let text = path.to_str().filter(|text| text.contains(['*', '?']) && !path.exists())?;
    // Artists' folders have brackets in their names, and Windows has no classes of characters.
    let pattern = text.replace('[', "[[]");
    let options = MatchOptions { case_sensitive: false, require_literal_leading_dot: true, ..MatchOptions::new() };
    let found = glob::glob_with(&pattern, options).ok()?;
    // A folder that cannot be read is handed on, so that the command names it.
    let found = Vec::from_iter(found.map(|entry| entry.unwrap_or_else(|error| error.path().to_owned())));
    (!found.is_empty()).then_some(found)
}
