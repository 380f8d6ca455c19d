//! The library's own copies of files, by content hash.

use crate::error::{Result, at};
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// A BLAKE3 hash, in hexadecimal.
pub(crate) type Hash = String;

pub(crate) fn hash_bytes(bytes: &[u8]) -> Hash {
    blake3::hash(bytes).to_string()
}

pub(crate) fn hash_file(path: &Path) -> io::Result<Hash> {
    Ok(blake3::Hasher::new().update_reader(File::open(path)?)?.finalize().to_string())
}

/// Where a file of this name lies, in one of 256 folders so that none grows large.
pub(crate) fn spread(folder: &Path, name: &str) -> PathBuf {
    folder.join(name.get(..2).unwrap_or("00")).join(name)
}

/// Writes a file so that it is either whole or absent. With `durable`, it also survives a loss of power.
pub(crate) fn write_whole(path: &Path, bytes: &[u8], durable: bool) -> Result<()> {
    let write = || {
        let folder = path.parent().unwrap_or(path);
        let is_new = !folder.exists();
        std::fs::create_dir_all(folder)?;
        let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        file.write_all(bytes)?;
        if durable {
            file.as_file().sync_all()?;
        }
        file.persist(path)?;
        let changed = folder.ancestors().take(if is_new { 3 } else { 1 }).filter(|_| durable && cfg!(unix));
        changed.filter_map(|folder| File::open(folder).ok()).try_for_each(|folder| folder.sync_all())
    };
    write().map_err(at(path))
}

pub(crate) fn delete_folder(folder: &Path) -> Result<()> {
    if folder.exists() { std::fs::remove_dir_all(folder).map_err(at(folder)) } else { Ok(()) }
}

/// Opens a file that stands for a lock. A lock ends when its file is dropped or its process dies.
pub(crate) fn lock_file(path: &Path) -> Result<File> {
    File::options().append(true).create(true).open(path).map_err(at(path))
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

    /// Held while files are being added. Until their facts are committed, they look unused.
    pub(crate) fn hold(&self) -> Result<File> {
        let lock = lock_file(&self.folder.with_extension("lock"))?;
        lock.lock_shared().map_err(at(&self.folder))?;
        Ok(lock)
    }

    /// The right to delete unused files, unless some are being added.
    pub(crate) fn try_take(&self) -> Result<Option<File>> {
        let lock = lock_file(&self.folder.with_extension("lock"))?;
        Ok(lock.try_lock().is_ok().then_some(lock))
    }
}
