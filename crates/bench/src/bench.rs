use crate::questions::Questions;
use crate::{Section, adding, commands, generators, server};
use shapewright_library::{AddOptions, Library, Progress, SearchOptions};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The scratch library's name in its folder, which no library of a user's has.
const LIBRARY: &str = "bench-library";

/// What can be measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic {
    /// Each stage of adding.
    Add,
    /// Each search, in the server.
    Server,
    /// Whole commands.
    Commands,
    /// Each generator.
    Generate,
}

impl Topic {
    /// Each with its name.
    pub const ALL: [(Self, &str); 4] =
        [(Self::Add, "add"), (Self::Server, "server"), (Self::Commands, "commands"), (Self::Generate, "generate")];
}

/// What to measure, and on what.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BenchOptions {
    /// The `shapewright` program.
    pub program: PathBuf,
    /// Model files and folders. Without any, the starter collection.
    pub models: Vec<PathBuf>,
    /// Fill the library with variants of those to each of these sizes, and measure there.
    pub sizes: Vec<usize>,
    /// What to measure.
    pub topics: Vec<Topic>,
    /// How often each search is run. Commands and generators are run a fifth as often.
    pub runs: usize,
    /// Work in this folder, and go on with what an earlier run left there. Without one, a temporary folder is used.
    pub folder: Option<PathBuf>,
    /// How to add.
    pub work: AddOptions,
}

impl BenchOptions {
    /// Everything, on the starter collection.
    pub fn new(program: PathBuf) -> Self {
        let topics = Topic::ALL.map(|(topic, _)| topic).into();
        Self {
            program,
            models: Vec::new(),
            sizes: Vec::new(),
            topics,
            runs: 200,
            folder: None,
            work: AddOptions::default(),
        }
    }
}

/// Why a benchmark stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages describe the variants")]
pub enum BenchError {
    #[error("{0}")]
    Failed(String),
    #[error(transparent)]
    Library(#[from] shapewright_library::Error),
    #[error(transparent)]
    Generate(#[from] shapewright_generate::Error),
    #[error(transparent)]
    Write(#[from] shapewright_formats::WriteError),
}

pub(crate) type Result<T> = std::result::Result<T, BenchError>;

/// Says what an error is about.
pub(crate) fn about<E: std::fmt::Display>(what: impl std::fmt::Display) -> impl Fn(E) -> BenchError {
    move |error| BenchError::Failed(format!("{what}: {error}"))
}

pub(crate) struct Bench<'a> {
    pub(crate) options: &'a BenchOptions,
    pub(crate) folder: &'a Path,
    pub(crate) library: Library,
}

impl Bench<'_> {
    pub(crate) fn assets(&self) -> Result<usize> {
        Ok(self.library.find_all("", &SearchOptions::default())?.total)
    }

    /// The runs of what is slow.
    pub(crate) fn few_runs(&self) -> usize {
        self.options.runs.div_ceil(5)
    }

    pub(crate) fn command(&self) -> Command {
        let mut command = Command::new(&self.options.program);
        command.arg("--library").arg(self.library.path()).arg("--json").stdin(Stdio::null());
        command
    }
}

/// How long the processors have had work, and for how much of that their host held them back. Only Linux tells.
fn processor_ticks() -> Option<[f64; 2]> {
    let text = std::fs::read_to_string("/proc/stat").ok()?;
    let ticks = Vec::from_iter(text.split_whitespace().skip(1).map_while(|word| word.parse::<f64>().ok()));
    let [user, nice, system, _idle, _waiting, hard, soft, stolen, ..] = ticks[..] else { return None };
    Some([user + nice + system + hard + soft + stolen, stolen])
}

/// Runs the benchmarks, and gives `report` each section as it is ready. It changes nothing outside its own folder.
pub fn run(options: &BenchOptions, mut progress: impl FnMut(Progress), mut report: impl FnMut(Section)) -> Result<()> {
    let scratch = tempfile::tempdir().map_err(about(std::env::temp_dir().display()))?;
    let folder = options.folder.as_deref().unwrap_or(scratch.path());
    let bench = Bench { options, folder, library: Library::open_or_create(&folder.join(LIBRARY))? };
    let wants = |topic: Topic| options.topics.contains(&topic);
    let mut before = processor_ticks();
    let mut report = |mut section: Section| {
        let ticks = std::mem::replace(&mut before, processor_ticks()).zip(before);
        let share = ticks.map(|(before, now)| 100.0 * (now[1] - before[1]) / (now[0] - before[0]));
        if let Some(share) = share.filter(|share| *share >= 1.0 && section.topic != "disk") {
            section.note("processor time lost to other virtual machines", share, "%");
        }
        report(section)
    };
    adding::add(&bench, &mut progress)?.filter(|_| wants(Topic::Add)).into_iter().for_each(&mut report);
    let present = bench.assets()?;
    let sizes = std::collections::BTreeSet::from_iter(options.sizes.iter().map(|&size| size.max(present)));
    for size in if sizes.is_empty() { [present].into() } else { sizes } {
        adding::fill(&bench, size, &mut progress)?.into_iter().for_each(&mut report);
        report(adding::disk(&bench)?);
        adding::warm_up(&bench);
        let questions = Questions::new(&bench)?;
        if wants(Topic::Server) {
            report(server::measure(&bench, &questions)?);
        }
        if wants(Topic::Commands) {
            report(commands::measure(&bench, &questions)?);
        }
        if wants(Topic::Generate) {
            report(generators::measure(&bench)?);
        }
    }
    Ok(())
}
