use super::{FileReport, Outcome};
use shapewright_formats::{Folder, Format, ReadError};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A model file to add.
pub(crate) struct Candidate {
    pub(crate) path: PathBuf,
    /// The folders from the one that was added down to it.
    pub(crate) folder: String,
    /// Where its references may lead.
    pub(crate) scope: Arc<Folder>,
}

impl Candidate {
    pub(crate) fn bytes(&self) -> usize {
        self.path.metadata().map_or(0, |file| file.len() as usize)
    }
}

/// The model files in and under `paths`, sorted and each once. What cannot be looked at goes to `reports`.
pub(crate) fn discover(paths: &[PathBuf], library: &Path, reports: &mut Vec<FileReport>) -> Vec<Candidate> {
    let mut found = BTreeMap::new();
    for given in paths {
        let scoped = dunce::canonicalize(given)
            .and_then(|root| Ok((if root.is_dir() { Folder::new(&root)? } else { Folder::around(&root)? }, root)));
        let (scope, root) = match scoped {
            Ok((scope, root)) => (Arc::new(scope), root),
            Err(error) => {
                reports.push(FileReport::left_out(given, Outcome::Failed, error));
                continue;
            }
        };
        if !root.is_dir() && Format::of(&root).is_none() {
            reports.push(FileReport::left_out(
                &root,
                Outcome::Skipped,
                ReadError::UnknownFormat { path: root.clone() }.reason(),
            ));
        }
        let above = root.ancestors().nth(if root.is_dir() { 1 } else { 2 }).unwrap_or(Path::new(""));
        let is_wanted = |entry: &walkdir::DirEntry| {
            let name = entry.file_name().as_encoded_bytes();
            entry.path() != library && (entry.depth() == 0 || !(name.starts_with(b".") || name == b"__MACOSX"))
        };
        for entry in walkdir::WalkDir::new(&root).into_iter().filter_entry(is_wanted) {
            match entry.map_err(|error| failure(&error, &root)).and_then(|entry| model_file(entry, &root)) {
                Ok(Some(path)) => {
                    let folder =
                        path.parent().and_then(|folder| folder.strip_prefix(above).ok()).unwrap_or(Path::new(""));
                    let folder = folder.to_string_lossy().replace('\\', "/");
                    found.entry(path.clone()).or_insert(Candidate { path, folder, scope: scope.clone() });
                }
                Ok(None) => {}
                Err(report) => reports.push(report),
            }
        }
    }
    found.into_values().collect()
}

fn failure(error: &walkdir::Error, root: &Path) -> FileReport {
    let reason = error.io_error().map_or_else(|| error.to_string(), ToString::to_string);
    FileReport::left_out(error.path().unwrap_or(root), Outcome::Failed, reason)
}

/// Links are not followed. What one leads to within the folder is found by its own path.
fn model_file(entry: walkdir::DirEntry, root: &Path) -> Result<Option<PathBuf>, FileReport> {
    let (path, kind) = (entry.path(), entry.file_type());
    let is_model = Format::of(path).is_some();
    if !kind.is_symlink() {
        return Ok((is_model && kind.is_file()).then(|| entry.into_path()));
    }
    match dunce::canonicalize(path) {
        Ok(target) if !target.starts_with(root) && (is_model || target.is_dir()) => Err(FileReport::left_out(
            path,
            Outcome::Skipped,
            format!("it is a link out of the folder; add {} itself", target.display()),
        )),
        Err(_) if is_model => Err(FileReport::left_out(path, Outcome::Skipped, "it is a link to nothing")),
        _ => Ok(None),
    }
}
