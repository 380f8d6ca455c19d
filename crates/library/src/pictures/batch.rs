use super::ledger::{Ledger, Line, stamp};
use super::shot::PictureOptions;
use crate::add::LeftOut;
use crate::crew::Reply;
use crate::error::{Error, Result, at};
use crate::files::write_whole;
use crate::{AddOptions, Progress, Task, paths, pipeline};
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

/// A picture's file, and its warnings.
pub(super) type Made = (Vec<u8>, Vec<String>);
/// With the files that it was drawn from.
type Attempt = std::result::Result<(Made, Vec<String>), LeftOut>;

/// One picture to draw, unless the folder has it.
pub(super) struct Order<T> {
    pub(super) subject: T,
    pub(super) source: PathBuf,
    /// What tells it from others in the ledger, and all but files that its picture depends on.
    pub(super) key: String,
    pub(super) how: String,
}

pub(super) struct Batch<'a, T> {
    orders: Vec<(Order<T>, Line)>,
    ledger: Ledger,
    folder: &'a Path,
    options: &'a ThumbnailOptions,
}

impl<'a, T: Sync> Batch<'a, T> {
    pub(super) fn new(orders: Vec<Order<T>>, folder: &'a Path, options: &'a ThumbnailOptions) -> Result<Self> {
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

    pub(super) fn len(&self) -> usize {
        self.orders.len()
    }

    pub(super) fn stale(&self) -> impl Iterator<Item = &Order<T>> {
        self.orders.iter().filter(|(order, line)| self.is_stale(order, line)).map(|(order, _)| order)
    }

    /// Where there is a crew, `draw` gets its reply to the `task`.
    pub(super) fn run(
        &mut self,
        task: impl Fn(&T) -> Result<Option<Task>>,
        draw: impl Fn(&T, Option<Reply<Made>>) -> Attempt + Sync,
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
        let work = &self.options.work;
        let stale = work.hand_out(stale, |&index| task(&orders[index].0.subject))?;
        let finished = |done, &(_, index): &(Option<Task>, usize)| {
            progress(Progress { stage: "Drawing", done, total: stale.len(), file: &orders[index].0.source })
        };
        pipeline::run(
            &stale,
            work.jobs,
            |(task, index)| work.reply(task.as_ref()).map(|reply| draw(&orders[*index].0.subject, reply)),
            finished,
            |batch| {
                let tasks = Vec::from_iter(batch.iter().filter_map(|((task, _), _)| task.as_ref()));
                for (&(_, index), attempt) in batch {
                    let ((order, line), file) = (&orders[index], &mut files[index]);
                    match attempt.unwrap_or_else(|bug| Ok(Err(LeftOut::Failed(bug))))? {
                        Ok(((bytes, warnings), read)) => {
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
                        Err(left_out) => {
                            let outcome = if matches!(left_out, LeftOut::Skipped(_)) { "skipped" } else { "failed" };
                            (file.picture, file.outcome, file.reason) = (None, outcome, Some(left_out.reason()));
                        }
                    }
                }
                ledger.write()?;
                work.release(&tasks)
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
