use crate::error::Result;
use crate::files::{Hash, hash_file};
use crate::paths;
use shapewright_formats::limits::MAX_BYTES;
use shapewright_store::{Transaction, View};
use std::collections::HashMap;
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// For the path of each file ever looked at: its stamp, a space and its hash.
const SHELF: &str = "stamps";
/// A file this young may change again within one tick of its file system's clock, so its stamp proves nothing.
const TOO_YOUNG: Duration = Duration::from_secs(2);

/// Hashes of files on disk. A file whose size and times are as they were is not read again.
#[derive(Default)]
pub(super) struct Hashes {
    known: Mutex<HashMap<PathBuf, Hash>>,
    unsaved: Mutex<Vec<(PathBuf, String)>>,
}

impl Hashes {
    /// `None` if the file cannot be read.
    pub(super) fn of(&self, view: View, path: &Path) -> Result<Option<Hash>> {
        if let Some(hash) = lock(&self.known).get(path) {
            return Ok(Some(hash.clone()));
        }
        let Some(metadata) = path.metadata().ok().filter(|file| file.is_file() && file.len() <= MAX_BYTES) else {
            return Ok(None);
        };
        let (stamp, saved) =
            (stamp(&metadata), view.shelved(SHELF, paths::to_text(path).as_bytes())?.unwrap_or_default());
        let hash = match String::from_utf8_lossy(&saved).split_once(' ') {
            Some((old, hash)) if Some(old) == stamp.as_deref() => hash.to_owned(),
            _ => {
                let Ok(hash) = hash_file(path) else { return Ok(None) };
                lock(&self.unsaved).push((path.to_owned(), format!("{} {hash}", stamp.unwrap_or_default())));
                hash
            }
        };
        lock(&self.known).insert(path.to_owned(), hash.clone());
        Ok(Some(hash))
    }

    pub(super) fn save(&self, transaction: &mut Transaction) -> Result<()> {
        for (path, value) in std::mem::take(&mut *lock(&self.unsaved)) {
            transaction.shelve(SHELF, paths::to_text(&path).as_bytes(), Some(value.as_bytes()))?;
        }
        Ok(())
    }
}

/// The files in or under `root` that were looked at once and are gone.
pub(super) fn vanished(view: View, root: &Path) -> Result<Vec<PathBuf>> {
    let (prefix, mut gone) = (paths::to_text(root).into_bytes(), Vec::new());
    for entry in view.shelf_from(SHELF, &prefix)? {
        let (key, _) = entry?;
        if !key.starts_with(&prefix) {
            break;
        }
        gone.extend(
            Some(paths::from_text(&String::from_utf8_lossy(&key)))
                .filter(|path| path.starts_with(root) && !path.is_file()),
        );
    }
    Ok(gone)
}

pub(crate) fn forget_stamp(transaction: &mut Transaction, path: &Path) -> Result<()> {
    Ok(transaction.shelve(SHELF, paths::to_text(path).as_bytes(), None)?)
}

/// Has a file be looked for at another path. It is read again there, since its stamp proves nothing of a copy.
pub(crate) fn move_stamp(transaction: &mut Transaction, from: &Path, to: &Path) -> Result<()> {
    forget_stamp(transaction, from)?;
    Ok(transaction.shelve(SHELF, paths::to_text(to).as_bytes(), Some(b""))?)
}

fn stamp(file: &Metadata) -> Option<String> {
    let modified = file.modified().ok().filter(|time| time.elapsed().is_ok_and(|age| age > TOO_YOUNG))?;
    let modified = modified.duration_since(std::time::UNIX_EPOCH).ok()?.as_nanos();
    // Copying and renaming keep the time of modification, but not these.
    #[cfg(unix)]
    let identity = {
        use std::os::unix::fs::MetadataExt;
        format!("{}.{}.{}", file.ino(), file.ctime(), file.ctime_nsec())
    };
    #[cfg(not(unix))]
    let identity = file
        .created()
        .ok()
        .and_then(|time| time.duration_since(std::time::UNIX_EPOCH).ok())
        .unwrap_or_default()
        .as_nanos();
    Some(format!("{}:{modified}:{identity}", file.len()))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
