use crate::commands::{
    add, annotate, bench, check, compact, convert, demo, duplicates, exchange, features, generate, history, info,
    label, list, ontology, part, rebuild, remove, repair, rig, search, segment, serve, show, similar, sparql,
    suggestions, thumbnail, token, worker,
};
use crate::console::Console;
use crate::examples::with_examples;
use crate::failure::Outcome;
use crate::place::Place;
use clap::{CommandFactory, FromArgMatches};
use shapewright_library::Verdict;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  shapewright demo                    Try it on the starter collection
  shapewright add ~/assets            Read, repair, segment, describe, draw and store
  shapewright search chairs
  shapewright similar Knight
  shapewright suggestions Knight
  shapewright annotate Knight --part 3 --class arm
  shapewright generate layout living-room -o room.png
  shapewright sparql 'SELECT ?a (COUNT(?p) AS ?parts) { ?a sw:hasPart ?p } GROUP BY ?a'

An ASSET is an id, a name or a source path.";

/// A library for 3D assets that knows what their parts are.
#[derive(clap::Parser)]
#[command(name = "shapewright", version, after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The library's folder [default: $SHAPEWRIGHT_LIBRARY, else the nearest .shapewright upwards]
    #[arg(long, global = true, value_name = "DIR", help_heading = "Global options")]
    library: Option<PathBuf>,
    /// Print results as JSON
    #[arg(long, global = true, help_heading = "Global options")]
    json: bool,
    /// Refuse to edit if this asset no longer has this revision, which `show --json` gives
    #[arg(long, global = true, value_name = "ASSET=REVISION", value_parser = revision, help_heading = "Global options")]
    if_revision: Option<(String, String)>,
    #[command(subcommand)]
    command: Command,
}

fn revision(text: &str) -> Result<(String, String), &'static str> {
    let (asset, revision) = text.rsplit_once('=').ok_or("expected ASSET=REVISION")?;
    Ok((asset.to_owned(), revision.to_owned()))
}

#[derive(clap::Subcommand)]
enum Command {
    Demo(demo::Demo),
    Add(add::Add),
    /// List the library's assets
    List,
    Show(show::Show),
    Search(search::Search),
    Similar(similar::Similar),
    Duplicates(duplicates::Duplicates),
    Sparql(sparql::Sparql),
    Thumbnail(thumbnail::Thumbnail),
    Generate(Box<generate::Generate>),
    Serve(serve::Serve),
    #[command(subcommand)]
    Token(token::Token),
    /// Answer the SPARQL of a server, which starts it
    #[command(hide = true)]
    SparqlWorker,
    Worker(worker::Worker),
    /// Do one task of a worker, which starts it
    #[command(hide = true)]
    Task,
    Features(features::Features),
    Suggestions(suggestions::Suggestions),
    /// Accept suggestions, singly or in bulk
    #[command(after_help = suggestions::NAMES)]
    Accept(suggestions::Choice),
    /// Reject suggestions, so that they are not made again
    #[command(after_help = suggestions::NAMES)]
    Reject(suggestions::Choice),
    Suggest(suggestions::Suggest),
    Annotate(annotate::Annotate),
    Part(part::Part),
    Extract(part::Extract),
    #[command(subcommand)]
    Ontology(ontology::Ontology),
    History(history::History),
    Undo(history::Undo),
    Redo(history::Redo),
    Export(exchange::Export),
    Import(exchange::Import),
    Remove(remove::Remove),
    /// Verify the library, and exit with 0 if it is whole
    Check,
    Rebuild(rebuild::Rebuild),
    /// Give back the disk that the library no longer needs
    Compact,
    Bench(bench::Bench),
    Info(info::Info),
    Convert(convert::Convert),
    Repair(repair::Repair),
    Segment(segment::Segment),
    Label(label::Label),
    Rig(rig::Rig),
    /// Print a script that completes commands and options in a shell
    Completions {
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

impl Arguments {
    pub(crate) fn described() -> clap::Command {
        Self::command().mut_subcommands(with_examples)
    }

    /// In a search, `-tag:wip` is no option. It gets a minus sign, which searches read as they do a hyphen.
    pub(crate) fn read() -> Self {
        let mut is_search = false;
        let matches = Self::described().get_matches_from(std::env::args_os().map(|word| {
            is_search |= word == "search" || word == "similar";
            let negated = word.to_str().and_then(|word| word.strip_prefix('-')).filter(|rest| {
                is_search && rest.len() > 1 && rest.starts_with(|c: char| c.is_alphabetic() || "(\"".contains(c))
            });
            negated.map_or(word.clone(), |rest| format!("−{rest}").into())
        }));
        Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    }

    /// Whether the command runs until it is stopped.
    pub(crate) fn is_service(&self) -> bool {
        match &self.command {
            Command::Demo(demo) => demo.serve,
            command => matches!(command, Command::Serve(_) | Command::SparqlWorker | Command::Worker(_)),
        }
    }

    pub(crate) fn run(self) -> Outcome {
        let place = &Place::new(self.library, self.if_revision);
        let console = &Console { json: self.json };
        match self.command {
            Command::Demo(command) => command.run(place, console),
            Command::Add(command) => command.run(place, console),
            Command::List => list::run(place, console),
            Command::Show(command) => command.run(place, console),
            Command::Search(command) => command.run(place, console),
            Command::Similar(command) => command.run(place, console),
            Command::Duplicates(command) => command.run(place, console),
            Command::Thumbnail(command) => command.run(place, console),
            Command::Generate(command) => command.run(place, console),
            Command::Serve(command) => command.run(place, console),
            Command::Token(command) => command.run(place, console),
            Command::SparqlWorker => serve::work(place),
            Command::Worker(command) => command.run(),
            Command::Task => Ok(shapewright_workers::perform_from_stdin()?),
            Command::Bench(command) => command.run(console),
            Command::Sparql(command) => command.run(place, console),
            Command::Features(command) => command.run(place, console),
            Command::Suggestions(command) => command.run(place, console),
            Command::Accept(choice) => choice.judge(Verdict::Accept, place, console),
            Command::Reject(choice) => choice.judge(Verdict::Reject, place, console),
            Command::Suggest(command) => command.run(place, console),
            Command::Label(command) => command.run(place, console),
            Command::Rig(command) => command.run(place, console),
            Command::Annotate(command) => command.run(place, console),
            Command::Part(command) => command.run(place, console),
            Command::Extract(command) => command.run(place, console),
            Command::Ontology(command) => command.run(place, console),
            Command::History(command) => command.run(place, console),
            Command::Export(command) => command.run(place, console),
            Command::Import(command) => command.run(place, console),
            Command::Undo(command) => command.run(place, console),
            Command::Redo(command) => command.run(place, console),
            Command::Remove(command) => command.run(place, console),
            Command::Check => check::run(place, console),
            Command::Compact => compact::run(place, console),
            Command::Rebuild(command) => command.run(place, console),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "shapewright", &mut script);
                Ok(std::io::Write::write_all(&mut std::io::stdout(), &script)?)
            }
            Command::Info(command) => command.run(console),
            Command::Convert(command) => command.run(console),
            Command::Repair(command) => command.run(console),
            Command::Segment(command) => command.run(place, console),
        }
    }
}
