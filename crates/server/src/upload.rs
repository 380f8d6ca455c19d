//! Files that a client sends, in a folder that goes when they are dropped.

use crate::call::{declared_length, patiently};
use crate::limits;
use crate::problem::{Problem, Result};
use axum::extract::{FromRequest, Multipart, Request};
use shapewright_library::Library;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use tokio::io::AsyncWriteExt;

/// In the library, and in each upload's folder there.
const UPLOADS: &str = "uploads";
const MAX_DEPTH: usize = 64;

pub(crate) struct Upload {
    /// The files lie a level below it, since a model may refer to what is above its folder.
    holder: tempfile::TempDir,
    /// In the order in which they came.
    pub(crate) files: Vec<PathBuf>,
}

impl Upload {
    pub(crate) async fn receive(request: Request, library: &Library) -> Result<Self> {
        check_size(declared_length(request.headers()))?;
        let expected = |_| Problem::bad("send files as multipart/form-data, as `curl -F file=@Chair.glb` does");
        let mut form = Multipart::from_request(request, &()).await.map_err(expected)?;
        let within = library.path().join(UPLOADS);
        // A library that cannot be written can still be searched with a file.
        let holder = std::fs::create_dir_all(&within)
            .and_then(|()| tempfile::tempdir_in(within))
            .or_else(|_| tempfile::tempdir())?;
        let (mut upload, mut size) = (Self { holder, files: Vec::new() }, 0);
        while let Some(mut field) = patiently(form.next_field()).await?.map_err(Problem::bad)? {
            let mut file = field
                .file_name()
                .map(|name| upload.create(name, limits::FILES))
                .transpose()?
                .map(tokio::fs::File::from_std);
            while let Some(chunk) = patiently(field.chunk()).await?.map_err(Problem::bad)? {
                size += chunk.len() as u64;
                check_size(size)?;
                if let Some(file) = &mut file {
                    file.write_all(&chunk).await?;
                    file.flush().await?;
                }
            }
        }
        if upload.files.is_empty() { Err(Problem::bad("the form holds no file")) } else { Ok(upload) }
    }

    pub(crate) fn folder(&self) -> PathBuf {
        self.holder.path().join(UPLOADS)
    }

    fn create(&mut self, name: &str, limit: usize) -> Result<std::fs::File> {
        if self.files.len() == limit {
            return Err(Problem::too_large(format_args!("{limit} files")));
        }
        let path = self.folder().join(relative(name)?);
        let created =
            std::fs::create_dir_all(path.parent().unwrap_or(&path)).and_then(|()| std::fs::File::create_new(&path));
        self.files.push(path);
        created.map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists | ErrorKind::NotADirectory => {
                Problem::bad(format!("{name:.200}: the upload has this name twice"))
            }
            ErrorKind::InvalidFilename => Problem::bad(format!("{name:.200}: {error}")),
            _ => error.into(),
        })
    }

    /// Replaces each ZIP archive with its contents, in a folder of its name.
    pub(crate) fn unpack(&mut self) -> Result<()> {
        let (is_archive, mut room) = (|path: &mut PathBuf| has_extension(path, "zip"), limits::UPLOAD);
        for path in Vec::from_iter(self.files.extract_if(.., is_archive)) {
            let name = path.strip_prefix(self.folder()).unwrap_or(&path).to_owned();
            let refuse = |error: &dyn std::fmt::Display| Problem::bad(format!("{}: {error}", name.display()));
            let mut archive = zip::ZipArchive::new(std::fs::File::open(&path)?).map_err(|error| refuse(&error))?;
            check_size(archive.decompressed_size().map_or(0, |size| size.try_into().unwrap_or(u64::MAX)))?;
            for index in 0..archive.len() {
                let entry = archive.by_index(index).map_err(|error| refuse(&error))?;
                if entry.is_file() {
                    let inner = format!(
                        "{}/{}",
                        name.with_extension("").display(),
                        entry.name().map_err(|error| refuse(&error))?
                    );
                    let mut file = self.create(&inner, limits::ARCHIVED_FILES)?;
                    let size = std::io::copy(&mut entry.take(room + 1), &mut file).map_err(|error| refuse(&error))?;
                    room = room.checked_sub(size).ok_or_else(too_large)?;
                }
            }
            std::fs::remove_file(path)?;
        }
        Ok(())
    }

    /// The first of the files that is a model.
    pub(crate) fn model(&self) -> Result<&PathBuf> {
        let none =
            || Problem::bad("none of the files is a model in glTF, GLB, FBX, OBJ, PLY, STL, OFF, COLLADA or 3MF");
        self.files.iter().find(|file| shapewright_formats::Format::of(file).is_some()).ok_or_else(none)
    }

    /// Moves the files to where they stay, and gives that folder. In a named one they replace those of the same names.
    pub(crate) fn keep(self, library: &Library, name: Option<&Path>) -> Result<PathBuf> {
        let batch = self.holder.path().file_name().unwrap_or_default().to_string_lossy().replace(".tmp", "");
        let own = name.map_or_else(|| Path::new(&batch).join(UPLOADS), |name| Path::new("named").join(name));
        let (from, to) = (self.folder(), library.path().join(UPLOADS).join(own));
        for file in &self.files {
            let path = to.join(file.strip_prefix(&from).map_err(|_| Problem::bug())?);
            std::fs::create_dir_all(path.parent().unwrap_or(&to))?;
            std::fs::rename(file, path)?;
        }
        Ok(to)
    }

    pub(crate) fn explain(&self, problem: impl Into<Problem>) -> Problem {
        problem.into().within(&self.folder())
    }
}

pub(crate) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

fn too_large() -> Problem {
    Problem::too_large(format_args!("{} GiB", limits::UPLOAD >> 30))
}

fn check_size(bytes: u64) -> Result<()> {
    if bytes > limits::UPLOAD { Err(too_large()) } else { Ok(()) }
}

/// A client's name for a file, as a path that cannot leave its folder.
pub(crate) fn relative(name: &str) -> Result<PathBuf> {
    let steps = Vec::from_iter(name.split(['/', '\\']).filter(|step| !step.is_empty() && *step != "."));
    let is_plain = |step: &&str| *step != ".." && !step.contains(|c: char| c.is_control() || c == ':' && cfg!(windows));
    match (1..=MAX_DEPTH).contains(&steps.len()) && steps.iter().all(is_plain) {
        true => Ok(steps.into_iter().collect()),
        false => Err(Problem::bad(format!("{name:.200?} cannot be the name of a file or a folder"))),
    }
}
