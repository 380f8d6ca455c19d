use super::{glb, obj, off, ply, stl};
use crate::{Format, WriteError};
use shapewright_mesh::Model;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

/// Writes a model in the format of the path's extension, keeping the order of its triangles.
///
/// An OBJ's materials and textures go beside it, in files that start with its name. Each file is written under a
/// temporary name first, so a failure leaves what was there.
pub fn write(model: &Model, path: &Path) -> Result<(), WriteError> {
    match Format::of(path) {
        Some(Format::Glb) => save(path, |out| glb::write(model, out)),
        Some(Format::Ply) => save(path, |out| ply::write(model, out)),
        Some(Format::Stl) => save(path, |out| stl::write(&model.mesh(), out)),
        Some(Format::Off) => save(path, |out| off::write(model, out)),
        Some(Format::Obj) => {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            for (name, bytes) in obj::companions(model, &stem) {
                save(&path.with_file_name(name), |out| out.write_all(&bytes))?;
            }
            save(path, |out| obj::write(model, &stem, out))
        }
        _ => Err(WriteError::UnknownFormat { path: path.to_owned() }),
    }
}

/// The files that [`write`] makes or replaces.
pub fn files_written(model: &Model, path: &Path) -> Vec<PathBuf> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let companions = if Format::of(path) == Some(Format::Obj) { obj::companions(model, &stem) } else { Vec::new() };
    companions.into_iter().map(|(name, _)| path.with_file_name(name)).chain([path.to_owned()]).collect()
}

pub(super) type Output = BufWriter<std::fs::File>;

fn save(path: &Path, fill: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<(), WriteError> {
    let temporary = TemporaryFile::beside(path);
    let saved = std::fs::File::create(&temporary.0).and_then(|file| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        fill(&mut out)?;
        out.flush()?;
        drop(out);
        std::fs::rename(&temporary.0, path)
    });
    saved.map_err(|source| WriteError::Io { path: path.to_owned(), source })
}

/// A path whose file is removed when this is dropped, so that neither a failure nor an interruption leaves it behind.
struct TemporaryFile(PathBuf);

impl TemporaryFile {
    /// Its name is not made from that of `path`, which may be as long as the system allows already.
    fn beside(path: &Path) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let number = COUNT.fetch_add(1, Ordering::Relaxed);
        Self(path.with_file_name(format!("shapewright-{}-{number}.part", std::process::id())))
    }
}

impl Drop for TemporaryFile {
    fn drop(&mut self) {
        _ = std::fs::remove_file(&self.0);
    }
}
