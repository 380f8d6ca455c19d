//! The library's own copies of files, by content hash.

use crate::error::{Result, at};
use std::fs::{File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// A file is copied in pieces of this size.
const CHUNK_BYTES: usize = 256 << 10;

/// A BLAKE3 hash, in hexadecimal.
pub(crate) type Hash = String;

pub(crate) fn hash_bytes(bytes: &[u8]) -> Hash {
    blake3::hash(bytes).to_string()
}

pub(crate) fn hash_file(path: &Path) -> io::Result<Hash> {
    Ok(blake3::Hasher::new().update_reader(File::open(path)?)?.finalize().to_string())
}

/// Whether a file can be read, and has these contents.
pub(crate) fn has_hash(path: &Path, hash: &str) -> bool {
    hash_file(path).is_ok_and(|found| found == hash)
}

/// Where a file of this name lies, in one of 256 folders so that none grows large.
pub(crate) fn spread(folder: &Path, name: &str) -> PathBuf {
    folder.join(name.get(..2).unwrap_or("00")).join(name)
}

/// Writes a file so that it is either whole or absent. With `durable`, it also survives a loss of power.
pub(crate) fn write_whole(path: &Path, bytes: &[u8], durable: bool) -> Result<()> {
    fill_whole(path, durable, |file| file.write_all(bytes))
}

/// The same for contents that `fill` writes.
fn fill_whole(path: &Path, durable: bool, fill: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
    let write = || {
        let folder = path.parent().unwrap_or(path);
        // Up to two levels of folders may be new, and each is an entry of the one above.
        let changed_folders = if folder.exists() { 1 } else { 3 };
        std::fs::create_dir_all(folder)?;
        let (mut file, mut draft) =
            tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?.into_parts();
        fill(&mut file)?;
        if durable {
            file.sync_all()?;
        }
        drop(file);
        replace(&draft, path)?;
        draft.disable_cleanup(true);
        if durable {
            folder.ancestors().take(changed_folders).try_for_each(sync_folder)?;
        }
        Ok(())
    };
    write().map_err(at(path))
}

/// Renames a file over another. On Windows, a virus scanner or an indexer may have either open for a moment.
pub(crate) fn replace(from: &Path, to: &Path) -> io::Result<()> {
    const RETRIES: usize = 10;
    const PAUSE: Duration = Duration::from_millis(50);
    let mut outcome = std::fs::rename(from, to);
    for _ in 0..RETRIES {
        if outcome.is_ok() || !cfg!(windows) {
            break;
        }
        std::thread::sleep(PAUSE);
        outcome = std::fs::rename(from, to);
    }
    outcome
}

/// Makes the names in a folder survive a loss of power, where the system has a way.
///
/// Windows cannot open a folder as a file, and some network and removable disks refuse to sync one.
pub(crate) fn sync_folder(folder: &Path) -> io::Result<()> {
    let Ok(folder) = File::open(folder) else { return Ok(()) };
    match folder.sync_all() {
        Err(error) if matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported) => Ok(()),
        outcome => outcome,
    }
}

/// Deletes a folder of index files, as far as it can. Windows keeps a file that another process has mapped.
pub(crate) fn delete_index_folder(folder: &Path) {
    for file in folder.read_dir().into_iter().flatten().flatten() {
        if let Err(error) = std::fs::remove_file(file.path()) {
            tracing::debug!("{} stays: {error}", file.path().display());
        }
    }
    _ = std::fs::remove_dir(folder);
}

/// Opens a file that stands for a lock. A lock ends when its file is dropped or its process dies.
///
/// Windows locks only a file that is open for reading or writing, and appending is neither.
pub(crate) fn lock_file(path: &Path) -> Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path).map_err(at(path))
}

/// Takes a lock that any number may hold at once.
pub(crate) fn share_lock(path: &Path) -> Result<File> {
    let lock = lock_file(path)?;
    lock.lock_shared().map_err(at(path))?;
    Ok(lock)
}

/// Takes a lock alone, unless somebody holds it.
pub(crate) fn try_lock_alone(path: &Path) -> Result<Option<File>> {
    let lock = lock_file(path)?;
    match lock.try_lock() {
        Ok(()) => Ok(Some(lock)),
        Err(TryLockError::WouldBlock) => Ok(None),
        Err(TryLockError::Error(error)) => Err(at(path)(error)),
    }
}

#[derive(Debug)]
pub(crate) struct Files {
    pub(crate) folder: PathBuf,
}

impl Files {
    pub(crate) fn path(&self, hash: &str) -> PathBuf {
        spread(&self.folder, hash)
    }

    pub(crate) fn keep(&self, hash: &str, bytes: &[u8]) -> Result<()> {
        let path = self.path(hash);
        let is_kept = std::fs::read(&path).is_ok_and(|kept| kept == bytes);
        if is_kept { Ok(()) } else { write_whole(&path, bytes, true) }
    }

    pub(crate) fn read(&self, hash: &str) -> Result<Vec<u8>> {
        let path = self.path(hash);
        let bytes = std::fs::read(&path).map_err(at(&path))?;
        if hash_bytes(&bytes) == hash {
            Ok(bytes)
        } else {
            Err(at(&path)(io::Error::other("the library's copy is damaged")))
        }
    }

    /// Whether the copy with this hash is there and undamaged.
    pub(crate) fn has(&self, hash: &str) -> bool {
        has_hash(&self.path(hash), hash)
    }

    /// Keeps a copy of a file without holding it in memory. It fails unless the file has this hash.
    pub(crate) fn copy_from(&self, source: &Path, hash: &str) -> Result<()> {
        let mut reader = File::open(source).map_err(at(source))?;
        fill_whole(&self.path(hash), true, |file| {
            let mut hasher = blake3::Hasher::new();
            let mut chunk = vec![0; CHUNK_BYTES];
            while let length @ 1.. = reader.read(&mut chunk)? {
                hasher.update(&chunk[..length]);
                file.write_all(&chunk[..length])?;
            }
            match hasher.finalize().to_string() == hash {
                true => Ok(()),
                false => Err(io::Error::other(format!("{} changed while it was copied", source.display()))),
            }
        })
    }

    /// Held while files are being added. Until their facts are committed, they look unused.
    pub(crate) fn hold(&self) -> Result<File> {
        share_lock(&self.folder.with_extension("lock"))
    }

    /// The right to delete unused files, unless some are being added.
    pub(crate) fn try_take(&self) -> Result<Option<File>> {
        try_lock_alone(&self.folder.with_extension("lock"))
    }
}
