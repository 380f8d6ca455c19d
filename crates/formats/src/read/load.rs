use super::reading::Reading;
use super::{collada, fbx, gltf, obj, off, ply, stl, three_mf};
use crate::error::{Fault, Parsed};
use crate::limits::MAX_BYTES;
use crate::{Folder, Format, ReadError, Reference, Resources};
use rayon::prelude::*;
use shapewright_mesh::Model;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

/// A large file is read in pieces of this size on all cores. Copying it takes as long as parsing it.
const CHUNK_BYTES: usize = 8 << 20;

/// A model, with what was amiss in its file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The model. It has at least one triangle.
    pub model: Model,
    /// The format that the file turned out to have.
    pub format: Format,
    /// What was left out or mended, such as a missing texture.
    pub warnings: Vec<String>,
    /// The real paths of the files that [`read`] opened, the model first.
    pub files: Vec<PathBuf>,
}

/// Reads a model file, with the materials, buffers and images that it names within its parent's parent.
pub fn read(path: &Path) -> Result<Loaded, ReadError> {
    let failed = |source| ReadError::Io { path: path.to_owned(), source };
    let folder = Folder::around(path).map_err(failed)?;
    let format = format_of(path)?;
    let mut files = vec![dunce::canonicalize(path).map_err(failed)?];
    if let Some(mesh) = (format == Format::Stl).then(|| stl::stream(path)).flatten() {
        return Ok(Loaded { model: mesh.into(), format, warnings: Vec::new(), files });
    }
    let mut open = |reference: &Reference| {
        let file = files.push_mut(folder.locate(path, reference)?);
        read_file(file).map(Into::into).map_err(|error| error.to_string())
    };
    let loaded = read_bytes(path, &read_file(path).map_err(failed)?, &mut open)?;
    Ok(Loaded { files, ..loaded })
}

/// Reads a model from memory. `path` gives the format and names the file in errors, and is not opened.
pub fn read_bytes(path: &Path, bytes: &[u8], resources: &mut dyn Resources) -> Result<Loaded, ReadError> {
    let named = format_of(path)?;
    let format = Format::by_signature(bytes).unwrap_or(named);
    let mut reading = Reading::new(resources);
    let invalid = |Fault { place, cause }| ReadError::Invalid { path: path.to_owned(), place, cause };
    parse(format, path, bytes, &mut reading).map_err(invalid)?;
    let nothing_because = reading.why_no_surface();
    let (model, warnings) = reading.finish().map_err(invalid)?;
    if model.surfaces.is_empty() {
        return Err(ReadError::NoSurface { path: path.to_owned(), reason: nothing_because });
    }
    Ok(Loaded { model, format, warnings, files: Vec::new() })
}

/// The bytes of an ordinary file within the size limit. Pipes and devices are refused, as they may never end.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("not a file"));
    }
    if metadata.len() > MAX_BYTES {
        return Err(io::Error::other(format!("larger than the limit of {} GiB", MAX_BYTES >> 30)));
    }
    if metadata.len() < 2 * CHUNK_BYTES as u64 {
        return std::fs::read(path);
    }
    if Format::of(path) == Some(Format::Stl) {
        stl::check_header(path, metadata.len())?;
    }
    let mut bytes = vec![0; metadata.len() as usize];
    bytes.par_chunks_mut(CHUNK_BYTES).enumerate().try_for_each(|(index, chunk)| {
        let mut file = std::fs::File::open(path)?;
        file.seek(io::SeekFrom::Start((index * CHUNK_BYTES) as u64))?;
        file.read_exact(chunk)
    })?;
    Ok(bytes)
}

fn format_of(path: &Path) -> Result<Format, ReadError> {
    Format::of(path).ok_or_else(|| ReadError::UnknownFormat { path: path.to_owned() })
}

fn parse(format: Format, path: &Path, bytes: &[u8], reading: &mut Reading) -> Parsed<()> {
    if bytes.is_empty() {
        return Err(Fault::because("the file is empty"));
    }
    if bytes.starts_with(b"version https://git-lfs") {
        return Err(Fault::because("this is a Git LFS pointer, not the model; run `git lfs pull`"));
    }
    match format {
        Format::Gltf | Format::Glb => gltf::read(bytes, reading),
        Format::Fbx => fbx::read(bytes, reading),
        Format::Obj => obj::read(bytes, &path.file_stem().unwrap_or_default().to_string_lossy(), reading),
        Format::Ply => ply::read(bytes, reading),
        Format::Stl => stl::read(bytes, reading),
        Format::Off => off::read(bytes, reading),
        Format::Collada => collada::read(bytes, reading),
        Format::ThreeMf => three_mf::read(bytes, reading),
    }
}
