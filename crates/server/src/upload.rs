//! Files that a client sends, in a folder that goes when they are dropped.

use crate::call::{declared_length, patiently};
use crate::lanes::Lane;
use crate::limits;
use crate::problem::{Problem, Result};
use crate::server::Shared;
use axum::extract::{FromRequest, Multipart, Request};
use shapewright_formats::portable_file_name;
use shapewright_library::Uploads;
use shapewright_mesh::interrupt::checkpoint;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use tokio::io::AsyncWriteExt;

/// The folder of the files, within an upload's own.
const UPLOADS: &str = "uploads";
const MAX_DEPTH: usize = 64;

pub(crate) struct Upload {
    /// The files lie a level below it, since a model may refer to what is above its folder.
    holder: tempfile::TempDir,
    /// The right to keep them in the library, or why there is none.
    uploads: Result<Uploads>,
    /// In the order in which they came.
    pub(crate) files: Vec<PathBuf>,
}

impl Upload {
    pub(crate) async fn receive(request: Request, shared: &Shared) -> Result<Self> {
        check_size(declared_length(request.headers()))?;
        let expected = |_| Problem::bad("send files as multipart/form-data, as `curl -F file=@Chair.glb` does");
        let mut form = Multipart::from_request(request, &()).await.map_err(expected)?;
        let library = shared.library.clone();
        let uploads = shared.lanes.run(Lane::Quick, move || Ok(library.uploads()?)).await;
        // A library that cannot be written can still be searched with a file.
        let within = uploads.as_ref().ok().and_then(|uploads| tempfile::tempdir_in(uploads.folder()).ok());
        let holder = within.map_or_else(tempfile::tempdir, Ok)?;
        let mut upload = Self { holder, uploads, files: Vec::new() };
        let mut size = 0;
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
                checkpoint();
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

    /// Moves the files to where they stay, and gives that folder to `add`.
    ///
    /// In a named folder they replace those of the same names. Without a name, only what `add` made assets of is kept.
    pub(crate) fn keep_for<T>(self, name: Option<&Path>, add: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
        let uploads = self.uploads.as_ref().map_err(Problem::clone)?;
        let random = self.holder.path().file_name().unwrap_or_default().to_string_lossy().replace(".tmp", "");
        let batch = uploads.folder().join(random);
        let folder = name.map_or_else(|| batch.join(UPLOADS), |name| uploads.named_folder(name));
        for file in &self.files {
            let path = folder.join(file.strip_prefix(self.folder()).map_err(|_| Problem::bug())?);
            std::fs::create_dir_all(path.parent().unwrap_or(&folder))?;
            std::fs::rename(file, path)?;
        }
        let added = add(&folder);
        if name.is_none()
            && let Err(error) = uploads.tidy_batch(&batch)
        {
            tracing::warn!("an upload's unused files stay until the library is compacted: {error}");
        }
        added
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
    // Windows would open a device, a stream or another file for a name that is not portable.
    let is_allowed_here = |step: &str| !cfg!(windows) || portable_file_name(step) == step;
    let is_plain = |step: &&str| *step != ".." && !step.contains(char::is_control) && is_allowed_here(step);
    match (1..=MAX_DEPTH).contains(&steps.len()) && steps.iter().all(is_plain) {
        true => Ok(steps.into_iter().collect()),
        false => Err(Problem::bad(format!("{name:.200?} cannot be the name of a file or a folder"))),
    }
}
