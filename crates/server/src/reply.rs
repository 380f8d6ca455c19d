//! The typed outputs of handlers.

use crate::call::{Call, Json};
use crate::guard::text;
use crate::openapi::Operation;
use crate::problem::{Problem, Result};
use axum::body::Body;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use schemars::JsonSchema;
use serde::Serialize;
use std::io::{Seek, Write};
use std::path::Path;
use tokio::io::AsyncReadExt;

/// What a handler gives.
pub(crate) trait Output {
    fn respond(self, call: &Call) -> Result<Response>;
    fn describe(operation: &mut Operation);
}

impl<T: Serialize + JsonSchema> Output for Json<T> {
    fn respond(self, _: &Call) -> Result<Response> {
        let body = serde_json::to_vec(&self.0).map_err(|_| Problem::bug())?;
        Ok(([(header::CONTENT_TYPE, "application/json")], body).into_response())
    }

    fn describe(operation: &mut Operation) {
        operation.json_reply::<T>(200, "The result");
    }
}

/// A file to show or to save.
pub(crate) struct Download {
    name: String,
    content: Content,
}

enum Content {
    Bytes(Vec<u8>),
    /// It may be larger than memory.
    Open(std::fs::File),
}

impl Download {
    pub(crate) fn new(name: String, bytes: Vec<u8>) -> Self {
        Self { name, content: Content::Bytes(bytes) }
    }

    pub(crate) fn of(path: &Path) -> Result<Self> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, content: Content::Open(std::fs::File::open(path)?) })
    }

    /// What `write` makes of a path: that one file, or an archive if it puts others beside it.
    pub(crate) fn written(stem: &str, extension: &str, write: impl FnOnce(&Path) -> Result<()>) -> Result<Self> {
        let stem = String::from_iter(
            stem.chars().take(50).map(|c| if c.is_alphanumeric() || " -_".contains(c) { c } else { '_' }),
        );
        let folder = tempfile::tempdir()?;
        let name = shapewright_formats::portable_file_name(&format!("{stem}.{extension}"));
        write(&folder.path().join(&name))?;
        if folder.path().read_dir()?.count() == 1 {
            return Ok(Self::new(name.clone(), std::fs::read(folder.path().join(name))?));
        }
        let mut archive = std::io::Cursor::new(Vec::new());
        zip_folder(folder.path(), &mut archive)?;
        Ok(Self::new(format!("{stem}.zip"), archive.into_inner()))
    }
}

pub(crate) fn zip_folder(folder: &Path, out: impl Write + Seek) -> std::io::Result<()> {
    let mut archive = zip::ZipWriter::new(out);
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        shapewright_mesh::interrupt::checkpoint();
        let entry = entry?;
        if entry.file_type().is_file() && !entry.file_name().to_string_lossy().starts_with('.') {
            let options = zip::write::SimpleFileOptions::default()
                .compression_level(Some(1))
                .large_file(entry.metadata()?.len() >> 31 > 0);
            archive.start_file_from_path(entry.path().strip_prefix(folder).unwrap_or(entry.path()), options)?;
            std::io::copy(&mut std::fs::File::open(entry.path())?, &mut archive)?;
        }
    }
    Ok(archive.finish().map(drop)?)
}

pub(crate) fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next().unwrap_or_default() {
        "html" => "text/html; charset=utf-8",
        "js" => "text/javascript",
        "css" => "text/css",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "webp" => "image/webp",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "dae" => "model/vnd.collada+xml",
        "glb" => "model/gltf-binary",
        "zip" => "application/zip",
        "json" => "application/json",
        "geojson" => "application/geo+json",
        "ttl" => "text/turtle",
        _ => "application/octet-stream",
    }
}

impl Output for Download {
    fn respond(self, call: &Call) -> Result<Response> {
        let kind = media_type(&self.name);
        let manner = if kind.starts_with("image/") { "inline" } else { "attachment" };
        let encoded =
            utf8_percent_encode(&self.name, &const { NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_') })
                .to_string();
        let disposition = format!("{manner}; filename=\"{encoded}\"; filename*=UTF-8''{encoded}");
        let headers = [(header::CONTENT_TYPE, kind.to_owned()), (header::CONTENT_DISPOSITION, disposition)];
        Ok(match self.content {
            Content::Bytes(bytes) => match format!("\"{:.24}\"", blake3::hash(&bytes).to_hex()) {
                tag if text(&call.headers, "if-none-match") == Some(&tag) => {
                    (StatusCode::NOT_MODIFIED, [(header::ETAG, tag)]).into_response()
                }
                tag => (headers, [(header::ETAG, tag)], bytes).into_response(),
            },
            Content::Open(file) => {
                let length = [(header::CONTENT_LENGTH, file.metadata()?.len())];
                let chunks = futures_util::stream::try_unfold(tokio::fs::File::from_std(file), async |mut file| {
                    let mut chunk = Vec::with_capacity(1 << 20);
                    Ok::<_, std::io::Error>((file.read_buf(&mut chunk).await? > 0).then_some((chunk, file)))
                });
                (headers, length, Body::from_stream(chunks)).into_response()
            }
        })
    }

    fn describe(operation: &mut Operation) {
        operation.file_reply();
    }
}
