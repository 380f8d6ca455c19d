use super::ledger::{Ledger, Line, stamp};
use super::shot::{PictureOptions, Shot};
use crate::add::{Candidate, discover};
use crate::catalogue::Entry;
use crate::error::{Error, Result, at};
use crate::files::write_whole;
use crate::pipeline::{self, Memory};
use crate::{AddOptions, AssetId, Library, Outcome, Progress, paths};
use shapewright_formats::{Reference, read_bytes, read_file};
use shapewright_render::{Picture, captioned_sheet, encode};
use std::path::{Path, PathBuf};

/// A contact sheet has at most so many pictures, each at most so wide. More go on further sheets.
const PER_SHEET: usize = 400;
const MAX_CELL: u32 = 256;
const SHEET: &str = "contact-sheet";

/// How to draw many pictures.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ThumbnailOptions {
    /// What each is like.
    pub picture: PictureOptions,
    /// Also lay them all out on a contact sheet, with their names.
    pub sheet: bool,
    /// How many are drawn at once.
    pub work: AddOptions,
}

/// What became of one model.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Drawn {
    /// The model's file.
    #[serde(serialize_with = "paths::serialize")]
    pub source: PathBuf,
    /// The name of its picture in the folder, unless it has none.
    pub picture: Option<String>,
    /// "drawn", "unchanged", "skipped" or "failed".
    pub outcome: &'static str,
    /// Why it was skipped or failed.
    pub reason: Option<String>,
    /// What was amiss in it.
    pub warnings: Vec<String>,
}

/// What drawing did.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct ThumbnailReport {
    /// Every model, in the order of the sheets.
    pub files: Vec<Drawn>,
    /// The names of the contact sheets in the folder.
    pub sheets: Vec<String>,
}

/// A picture with the files that it was drawn from and its warnings, or else an outcome and its reason.
type Attempt = std::result::Result<(Vec<u8>, Vec<String>, Vec<String>), (&'static str, String)>;

/// One picture to draw, unless the folder has it.
struct Order<T> {
    subject: T,
    source: PathBuf,
    /// What tells it from others in the ledger, and all but files that its picture depends on.
    key: String,
    how: String,
}

/// Draws model files, and all those under folders, into a folder. It needs no library.
///
/// A picture is named after its model, with a number where that name is taken. One whose files and options are as they
/// were is not drawn again. Unless a view is given, each model is analysed as `add` would, to stand it up and find its best.
pub fn draw_files(
    paths: &[PathBuf],
    folder: &Path,
    options: &ThumbnailOptions,
    mut progress: impl FnMut(Progress),
) -> Result<ThumbnailReport> {
    let (mut left_out, picture, memory) = (Vec::new(), &options.picture, Memory::default());
    let order = |file: Candidate| Order {
        source: file.path.clone(),
        key: paths::to_text(&file.path),
        how: format!("{picture:?}"),
        subject: file,
    };
    let mut batch =
        Batch::new(discover(paths, folder, &mut left_out).into_iter().map(order).collect(), folder, options)?;
    let stale = Vec::from_iter(batch.stale().map(|(order, _)| order.source.clone()));
    let scratch = (picture.needs_analysis() && !stale.is_empty())
        .then(tempfile::tempdir)
        .transpose()
        .map_err(at(&std::env::temp_dir()))?;
    let library = scratch.as_ref().map(|scratch| Library::open_or_create(scratch.path())).transpose()?;
    // With the folders, whose names and other files tell what a model is, unless only a few are new.
    library.iter().try_for_each(|library| {
        library
            .add(if 2 * stale.len() > batch.orders.len() { paths } else { &stale }, &options.work, &mut progress)
            .map(drop)
    })?;
    let draw = |file: &Candidate| -> Attempt {
        let (failed, mut files) = (|reason: String| ("failed", reason), vec![paths::to_text(&file.path)]);
        let mut open = |reference: &Reference| {
            let path = file.scope.locate(&file.path, reference).inspect(|path| files.push(paths::to_text(path)))?;
            read_file(&path).map(Into::into).map_err(|error| error.to_string())
        };
        let _reading = memory.file_bytes.take(file.path.metadata().map_or(0, |file| file.len() as usize));
        let loaded =
            read_bytes(&file.path, &read_file(&file.path).map_err(|error| failed(error.to_string()))?, &mut open);
        let loaded = loaded.map_err(|error| {
            (
                if matches!(error, shapewright_formats::ReadError::NoSurface { .. }) { "skipped" } else { "failed" },
                error.reason(),
            )
        })?;
        let known = |library: &Library| {
            library.at_path(&file.path)?.map(|id| library.store.read(|view| Shot::read(view, &id, picture))).transpose()
        };
        let shot = library
            .as_ref()
            .map(known)
            .transpose()
            .map_err(|error| failed(error.to_string()))?
            .flatten()
            .unwrap_or_default();
        let (bytes, warnings) = shot.take(loaded.model, picture);
        Ok((bytes, files, [loaded.warnings, warnings].concat()))
    };
    let mut report = batch.run(draw, &mut progress)?;
    report.files.extend(left_out.into_iter().map(|file| {
        let outcome = if file.outcome == Outcome::Skipped { "skipped" } else { "failed" };
        Drawn { source: file.path, picture: None, outcome, reason: file.reason, warnings: Vec::new() }
    }));
    Ok(report)
}

impl Library {
    /// Draws assets into a folder, as [`draw_files`] draws files, but with all that people said of them.
    pub fn draw_assets(
        &self,
        ids: &[AssetId],
        folder: &Path,
        options: &ThumbnailOptions,
        mut progress: impl FnMut(Progress),
    ) -> Result<ThumbnailReport> {
        let orders = self.store.read(|view| {
            let order = |id: &AssetId| {
                let (entry, shot) = (Entry::read(view, id)?, Shot::read(view, id, &options.picture)?);
                let (source, how) = (
                    entry.paths().next().cloned().unwrap_or_default(),
                    format!("{:?} {shot:?} {}", options.picture, entry.version.0),
                );
                Ok(Order { subject: (entry, shot), source, key: id.to_string(), how })
            };
            ids.iter().map(order).collect::<Result<Vec<_>>>()
        })?;
        let draw = |(entry, shot): &(Entry, Shot)| -> Attempt {
            let loaded = self
                .store
                .read(|view| self.load(view, &entry.version))
                .map_err(|error| ("failed", error.to_string()))?;
            let (bytes, warnings) = shot.take(loaded.model, &options.picture);
            Ok((bytes, Vec::new(), warnings))
        };
        Batch::new(orders, folder, options)?.run(draw, &mut progress)
    }
}

struct Batch<'a, T> {
    orders: Vec<(Order<T>, Line)>,
    ledger: Ledger,
    folder: &'a Path,
    options: &'a ThumbnailOptions,
}

impl<'a, T: Sync> Batch<'a, T> {
    fn new(orders: Vec<Order<T>>, folder: &'a Path, options: &'a ThumbnailOptions) -> Result<Self> {
        options.picture.check()?;
        std::fs::create_dir_all(folder).map_err(at(folder))?;
        let (mut ledger, extension) = (Ledger::read(folder), options.picture.format.extension());
        let claim = |order: Order<T>| {
            (
                ledger.claim(&order.key, &order.source.file_stem().unwrap_or_default().to_string_lossy(), extension),
                order,
            )
        };
        let orders = orders.into_iter().map(claim).map(|(line, order)| (order, line)).collect();
        Ok(Self { orders, ledger, folder, options })
    }

    fn is_stale(&self, order: &Order<T>, line: &Line) -> bool {
        line.stamp != stamp(&line.files, &order.how) || !self.folder.join(&line.name).is_file()
    }

    fn stale(&self) -> impl Iterator<Item = &(Order<T>, Line)> {
        self.orders.iter().filter(|(order, line)| self.is_stale(order, line))
    }

    fn run(
        &mut self,
        draw: impl Fn(&T) -> Attempt + Sync,
        progress: &mut impl FnMut(Progress),
    ) -> Result<ThumbnailReport> {
        let unchanged = |(order, line): &(Order<T>, Line)| Drawn {
            source: order.source.clone(),
            picture: Some(line.name.clone()),
            outcome: "unchanged",
            reason: None,
            warnings: Vec::new(),
        };
        let (mut files, extension) =
            (Vec::from_iter(self.orders.iter().map(unchanged)), self.options.picture.format.extension());
        let stale = Vec::from_iter(
            (0..self.orders.len()).filter(|&index| self.is_stale(&self.orders[index].0, &self.orders[index].1)),
        );
        let (orders, ledger, folder) = (&self.orders, &mut self.ledger, self.folder);
        // The names are claimed before any picture is there, so one that an interruption leaves is known for ours.
        ledger.write()?;
        let finished = |done, &index: &usize| {
            progress(Progress { stage: "Drawing", done, total: stale.len(), file: &orders[index].0.source })
        };
        pipeline::run(
            &stale,
            self.options.work.jobs,
            |&index| draw(&orders[index].0.subject),
            finished,
            |batch| {
                for (&index, attempt) in batch {
                    let ((order, line), file) = (&orders[index], &mut files[index]);
                    match attempt.unwrap_or_else(|bug| Err(("failed", bug))) {
                        Ok((bytes, read, warnings)) => {
                            write_whole(
                                &std::path::absolute(folder.join(&line.name)).map_err(at(folder))?,
                                &bytes,
                                false,
                            )?;
                            ledger.note(
                                &order.key,
                                extension,
                                Line { name: line.name.clone(), stamp: stamp(&read, &order.how), files: read },
                            );
                            (file.outcome, file.warnings) = ("drawn", warnings);
                        }
                        Err((outcome, reason)) => {
                            (file.picture, file.outcome, file.reason) = (None, outcome, Some(reason))
                        }
                    }
                }
                ledger.write()
            },
        )?;
        let sheets = if self.options.sheet { self.write_sheets(&files)? } else { Vec::new() };
        Ok(ThumbnailReport { files, sheets })
    }

    fn write_sheets(&mut self, files: &[Drawn]) -> Result<Vec<String>> {
        let (names, picture) =
            (Vec::from_iter(files.iter().filter_map(|file| file.picture.as_deref())), &self.options.picture);
        let format =
            if picture.format == shapewright_render::PictureFormat::Gif { Default::default() } else { picture.format };
        let write = |(page, names): (usize, &[&str])| {
            let name = self.ledger.claim(&format!("{SHEET} {page}"), SHEET, format.extension()).name;
            let read = |name: &&str| Picture::decode(&std::fs::read(self.folder.join(name)).ok()?);
            let pictures = names.iter().filter_map(|name| Some((name.rsplit_once('.')?.0, read(name)?)));
            let columns = ((1.5 * names.len() as f64).sqrt().ceil() as usize).min(20);
            let sheet = captioned_sheet(pictures, names.len(), columns, picture.size.clamp(64, MAX_CELL));
            self.ledger.write()?;
            write_whole(
                &std::path::absolute(self.folder.join(&name)).map_err(at(self.folder))?,
                &encode(&[sheet], format),
                false,
            )?;
            Ok::<_, Error>(name)
        };
        names.chunks(PER_SHEET).enumerate().map(write).collect()
    }
}
