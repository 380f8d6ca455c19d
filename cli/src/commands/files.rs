//! What the commands on single files share.

use crate::console::warn;
use crate::failure::{Failure, Outcome};
use shapewright_formats::{Format, Loaded};
use shapewright_mesh::Model;
use shapewright_render::{RenderOptions, render};
use std::path::Path;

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

/// Refuses, before any work is done, an output that is the input, or is no model, picture or one of `others`.
pub(super) fn check_output(input: &Path, output: &Path, others: &[&str]) -> Outcome {
    let extensions: Vec<&str> =
        Format::WRITABLE.iter().map(|format| format.extension()).chain(["png"]).chain(others.iter().copied()).collect();
    if !extensions.iter().any(|extension| has_extension(output, extension)) {
        return Err(Failure::Usage(format!(
            "{}: the output must end in one of .{}",
            output.display(),
            extensions.join(", .")
        )));
    }
    if output.canonicalize().is_ok_and(|output| input.canonicalize().is_ok_and(|input| input == output)) {
        return Err(Failure::Usage(format!(
            "{}: the output would replace the input; give it another name",
            output.display()
        )));
    }
    Ok(())
}

/// Writes a model, or a picture of it.
pub(super) fn write(model: &Model, path: &Path) -> Outcome {
    if !has_extension(path, "png") {
        return Ok(shapewright_formats::write(model, path)?);
    }
    let mut options = RenderOptions::default();
    options.size = PICTURE_SIZE;
    let rendered = render(model, &options);
    warn(path, &rendered.warnings);
    std::fs::write(path, rendered.picture.to_png()).map_err(Failure::of(path))
}
