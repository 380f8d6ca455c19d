//! Paths as text, without loss. A byte that is not UTF-8 becomes a character of the last private-use plane.

use std::path::{Path, PathBuf};

const ESCAPES: u32 = 0x10_FE00;

pub(crate) fn to_text(path: &Path) -> String {
    let escape = |&byte: &u8| char::from_u32(ESCAPES + u32::from(byte));
    let chunks = path.as_os_str().as_encoded_bytes().utf8_chunks();
    chunks.flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().filter_map(escape))).collect()
}

#[cfg(unix)]
pub(crate) fn from_text(text: &str) -> PathBuf {
    let bytes = |c: char| match u32::from(c).checked_sub(ESCAPES).and_then(|byte| u8::try_from(byte).ok()) {
        Some(byte) => vec![byte],
        None => c.to_string().into_bytes(),
    };
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(text.chars().flat_map(bytes).collect()).into()
}

#[cfg(not(unix))]
pub(crate) fn from_text(text: &str) -> PathBuf {
    text.into()
}

/// JSON cannot hold a path that is not UTF-8.
pub(crate) fn serialize<S: serde::Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}

pub(crate) fn serialize_all<S: serde::Serializer>(paths: &[PathBuf], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(paths.iter().map(|path| path.to_string_lossy()))
}

/// The real path of a file, or for one that is gone, that of its nearest folder with the rest appended.
pub(crate) fn resolve(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let through = |folder: &Path| {
        Some(
            dunce::canonicalize(folder)
                .ok()?
                .components()
                .chain(path.strip_prefix(folder).ok()?.components())
                .collect(),
        )
    };
    path.ancestors().find_map(through).unwrap_or(path.clone())
}
