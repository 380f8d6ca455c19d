use super::add::Jobs;
use crate::console::{Console, progress_bar};
use crate::failure::{Failure, Outcome};
use crate::place::this_program;
use crate::text::{counted, grouped, table};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use shapewright_bench::{BenchOptions, Section, Topic};
use std::path::PathBuf;

/// Measure adding, searching and generating on this machine, in a scratch library
#[derive(clap::Args)]
pub(crate) struct Bench {
    /// Model files and folders [default: the starter collection]
    paths: Vec<PathBuf>,
    /// Fill the library with variants of them to each of these sizes, and measure there. Each takes about 100 kB
    #[arg(long, value_name = "N,...", value_delimiter = ',', value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    assets: Vec<u32>,
    /// Measure only these
    #[arg(long, value_name = "TOPIC,...", value_delimiter = ',', ignore_case = true, value_parser = topic())]
    only: Vec<Topic>,
    /// How often to run each search. Commands and generators run a fifth as often
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = clap::value_parser!(u16).range(1..=10_000))]
    runs: u16,
    /// Keep the scratch library in this folder, and go on with one that is there
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    #[command(flatten)]
    jobs: Jobs,
}

fn topic() -> impl TypedValueParser<Value = Topic> {
    let named =
        |word: String| Topic::ALL.into_iter().find(|(_, name)| word.eq_ignore_ascii_case(name)).map(|(topic, _)| topic);
    PossibleValuesParser::new(Topic::ALL.map(|(_, name)| name)).try_map(move |word| named(word).ok_or("no such topic"))
}

impl Bench {
    pub(crate) fn run(self, console: &Console) -> Outcome {
        self.paths.iter().try_for_each(|path| path.metadata().map(drop).map_err(Failure::of(path)))?;
        let mut options = BenchOptions::new(this_program()?);
        (options.models, options.folder, options.work) = (self.paths, self.keep, self.jobs.options());
        (options.sizes, options.runs) = (self.assets.into_iter().map(|size| size as usize).collect(), self.runs.into());
        options.topics.retain(|topic| self.only.is_empty() || self.only.contains(topic));
        let (mut sections, mut printed, bar) = (Vec::new(), Ok(()), std::cell::RefCell::new(None));
        let report = |section: Section| {
            bar.take();
            if !console.json && printed.is_ok() {
                printed = console.print(&section, describe);
            }
            sections.push(section);
        };
        shapewright_bench::run(
            &options,
            |progress| bar.borrow_mut().get_or_insert_with(progress_bar)(progress),
            report,
        )?;
        printed.and_then(|()| console.print(&sections, |_| Vec::new()))
    }
}

fn describe(section: &Section) -> Vec<String> {
    let number = |value: f64| {
        if value < 100.0 && value.fract() != 0.0 { format!("{value:.1}") } else { grouped(value.round() as usize) }
    };
    let timings = section.timings.iter().map(|timing| {
        let times = [timing.median, timing.p95, timing.most].map(number);
        [timing.name.clone(), grouped(timing.runs)].into_iter().chain(times).collect()
    });
    let width = section.amounts.iter().map(|amount| amount.name.chars().count()).max().unwrap_or(0);
    let amounts = section
        .amounts
        .iter()
        .map(|amount| format!("{:width$}  {:>7} {}", amount.name, number(amount.value), amount.unit));
    let rows = table(&["WHAT", "RUNS", "MEDIAN MS", "95% MS", "MOST MS"], timings).into_iter().chain(amounts);
    let title = format!("{} ({})", section.title, counted(section.assets, "asset"));
    [title].into_iter().chain(rows.map(|row| format!("  {row}"))).chain([String::new()]).collect()
}
