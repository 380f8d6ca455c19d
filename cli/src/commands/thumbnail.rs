use super::worker::Crew;
use crate::console::{Console, progress_bar, tell, warn};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::{grouped, short_path};
use shapewright_library::{ThumbnailOptions, ThumbnailReport, draw_files, parse_background};
use shapewright_render::{PictureFormat, View};
use std::path::{Path, PathBuf};

/// Draw model files or assets from their best view, into a folder
#[derive(clap::Args)]
pub(crate) struct Thumbnail {
    /// Model files and folders, or assets of the library
    #[arg(value_name = "PATH|ASSET", required_unless_present = "search")]
    paths: Vec<PathBuf>,
    /// Every asset that this search finds, instead; '*' finds all
    #[arg(long, value_name = "TEXT", conflicts_with = "paths", allow_hyphen_values = true)]
    search: Option<String>,
    /// The folder for the pictures. Those that are up to date are not drawn again
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// The side of each picture
    #[arg(long, value_name = "PIXELS", default_value_t = 256, value_parser = clap::value_parser!(u32).range(16..=2048))]
    size: u32,
    /// png, webp, jpeg or gif [default: png, or gif for a turntable]
    #[arg(long)]
    format: Option<PictureFormat>,
    /// Such as '#f4f2ee', white or black [default: transparent]
    #[arg(long, value_name = "COLOUR", value_parser = |text: &str| parse_background(text).map(Background))]
    background: Option<Background>,
    /// Degrees around and above, such as 35,20, or front, back, left, right, top or bottom [default: the best]
    #[arg(long, value_name = "ANGLES", allow_hyphen_values = true)]
    view: Option<View>,
    /// Show the parts in colour
    #[arg(long)]
    parts: bool,
    /// Show only this part in colour: its number, name or class
    #[arg(long, conflicts_with = "parts")]
    part: Option<String>,
    /// Show how good every viewpoint is, as a sphere of dots
    #[arg(long)]
    scores: bool,
    /// Turn it once round in so many frames: an animated GIF, or rows of frames in another format
    #[arg(long, value_name = "FRAMES", num_args = 0..=1, default_missing_value = "24", require_equals = true)]
    turntable: Option<usize>,
    /// Also lay them all out on a contact sheet
    #[arg(long)]
    sheet: bool,
    #[command(flatten)]
    crew: Crew,
}

#[derive(Clone)]
struct Background(Option<[u8; 3]>);

impl Thumbnail {
    pub(crate) fn run(mut self, place: &Place, console: &Console) -> Outcome {
        self.paths = crate::wildcards::expand(self.paths);
        let mut options = ThumbnailOptions::default();
        let picture = &mut options.picture;
        (picture.size, picture.view, picture.parts, picture.scores) = (self.size, self.view, self.parts, self.scores);
        (picture.background, picture.frames) =
            (self.background.and_then(|background| background.0), self.turntable.unwrap_or(1));
        picture.format =
            self.format.unwrap_or(if picture.frames > 1 { PictureFormat::Gif } else { PictureFormat::Png });
        picture.part = self.part;
        (options.sheet, options.work) = (self.sheet, self.crew.options()?);
        if self.output.is_file()
            || ["png", "webp", "jpg", "jpeg", "gif"]
                .iter()
                .any(|extension| super::files::has_extension(&self.output, extension) && !self.output.is_dir())
        {
            return Err(Failure::Usage(format!(
                "{}: the output is a folder, in which each picture is named after its model",
                self.output.display()
            )));
        }
        let are_files = self.search.is_none() && (self.paths.iter().any(|path| path.exists()) || place.open().is_err());
        let report = if are_files {
            draw_files(&self.paths, &self.output, &options, progress_bar())?
        } else {
            let library = place.open()?;
            let ids = match &self.search {
                Some(text) => library.search_ids(text)?,
                None => self
                    .paths
                    .iter()
                    .map(|name| library.find(&name.to_string_lossy()))
                    .collect::<Result<Vec<_>, _>>()?,
            };
            if ids.is_empty() {
                tell("The search finds nothing. `shapewright search` shows how it is understood.");
            }
            library.draw_assets(&ids, &self.output, &options, progress_bar())?
        };
        report.files.iter().for_each(|file| warn(&file.source, &file.warnings));
        console.print(&report, |report| summary(report, &self.output))?;
        if report.files.iter().any(|file| file.outcome == "failed") { Err(Failure::Reported) } else { Ok(()) }
    }
}

fn summary(report: &ThumbnailReport, folder: &Path) -> Vec<String> {
    let reasons = report.files.iter().filter_map(|file| {
        Some(format!("{:<8} {}: {}", file.outcome, short_path(&file.source), file.reason.as_ref()?))
    });
    let count = |outcome: &str| {
        format!("{} {outcome}", grouped(report.files.iter().filter(|file| file.outcome == outcome).count()))
    };
    let total =
        format!("{} in {}", ["drawn", "unchanged", "skipped", "failed"].map(count).join(", "), folder.display());
    reasons
        .chain([total])
        .chain(report.sheets.iter().map(|name| format!("Contact sheet: {}", folder.join(name).display())))
        .collect()
}
