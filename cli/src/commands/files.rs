//! What the commands on single files share.

use crate::console::warn;
use crate::failure::{Failure, Outcome};
use shapewright_features::Frame;
use shapewright_formats::{Format, Loaded, files_written};
use shapewright_library::Library;
use shapewright_mesh::Model;
use shapewright_render::{RenderOptions, render};
use std::path::{Path, PathBuf};

const PICTURE_SIZE: u32 = 768;

/// Reads a model, and tells its warnings.
pub(super) fn read(path: &Path) -> Outcome<Loaded> {
    let loaded = shapewright_formats::read(path)?;
    warn(path, &loaded.warnings);
    Ok(loaded)
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// Refuses, before any work is done, an output that is no model, picture or one of `others`.
pub(super) fn check_output(output: &Path, others: &[&str]) -> Outcome {
    let extensions: Vec<&str> =
        Format::WRITABLE.iter().map(|format| format.extension()).chain(["png"]).chain(others.iter().copied()).collect();
    if !extensions.iter().any(|extension| has_extension(output, extension)) {
        return Err(Failure::Usage(format!(
            "{}: the output must end in one of .{}",
            output.display(),
            extensions.join(", .")
        )));
    }
    Ok(())
}

/// Writes a model, or a picture of it, unless that would replace a file that `input` was read from.
pub(super) fn write(model: &Model, path: &Path, input: &Loaded) -> Outcome {
    write_upright(model, &Frame::default(), path, input)
}

/// The same, for a model that a picture should show in another frame than its file's.
pub(super) fn write_upright(model: &Model, frame: &Frame, path: &Path, input: &Loaded) -> Outcome {
    let is_input = |file: &PathBuf| dunce::canonicalize(file).is_ok_and(|file| input.files.contains(&file));
    if let Some(file) = files_written(model, path).into_iter().find(is_input) {
        return Err(Failure::Usage(format!(
            "{}: the output would replace the input; give it another name",
            file.display()
        )));
    }
    if !has_extension(path, "png") {
        return Ok(shapewright_formats::write(model, path)?);
    }
    let mut options = RenderOptions::default();
    (options.size, options.upright) = (PICTURE_SIZE, frame.to_upright());
    let rendered = render(model, &options);
    warn(path, &rendered.warnings);
    std::fs::write(path, rendered.picture.to_png()).map_err(Failure::of(path))
}

/// Refuses an output that would replace the source of any asset.
pub(super) fn check_no_source(library: &Library, output: &Path) -> Outcome {
    let Some(id) = library.at_path(output)?.filter(|_| output.exists()) else { return Ok(()) };
    Err(Failure::Usage(format!(
        "{}: the output would replace the source of {}",
        output.display(),
        library.asset(&id)?.name
    )))
}
