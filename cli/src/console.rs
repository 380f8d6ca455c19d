//! Results go to stdout. Progress, warnings and errors go to stderr.

use crate::failure::Outcome;
use crate::text::printable;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use shapewright_library::Progress;
use std::io::{self, Write};
use std::path::Path;

pub(crate) struct Console {
    pub(crate) json: bool,
}

impl Console {
    /// Prints a result: `value` with `--json`, and else the lines of `text`.
    pub(crate) fn print<T: serde::Serialize>(&self, value: &T, text: impl FnOnce(&T) -> Vec<String>) -> Outcome {
        let mut out = io::BufWriter::new(io::stdout().lock());
        if self.json {
            serde_json::to_writer_pretty(&mut out, value).map_err(io::Error::from)?;
            writeln!(out)?;
        } else {
            text(value).iter().try_for_each(|line| writeln!(out, "{}", printable(line).trim_end()))?;
        }
        Ok(out.flush()?)
    }
}

/// Says something that is no result. Nothing can be done if that fails.
pub(crate) fn tell(message: impl AsRef<str>) {
    message.as_ref().lines().for_each(|line| _ = writeln!(io::stderr(), "{}", printable(line)));
}

pub(crate) fn warn(path: &Path, warnings: &[String]) {
    warnings.iter().for_each(|warning| tell(format!("warning: {}: {warning}", crate::text::short_path(path))));
}

/// A bar that shows a job's progress, if stderr is a terminal, until it is dropped.
pub(crate) fn progress_bar() -> impl FnMut(Progress) {
    let style = ProgressStyle::with_template("{prefix:>9} {bar:30} {pos}/{len}, {eta} left  {wide_msg}");
    let bar = ProgressBar::no_length()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear);
    move |progress| {
        if bar.prefix() != progress.stage {
            bar.reset();
            bar.set_length(progress.total as u64);
            bar.set_prefix(progress.stage);
        }
        bar.set_position(progress.done as u64);
        bar.set_message(printable(&progress.file.file_name().unwrap_or_default().to_string_lossy()));
    }
}
