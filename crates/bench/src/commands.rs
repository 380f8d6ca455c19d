//! Whole commands, from their start to their exit.

use crate::Section;
use crate::bench::{Bench, Result, about};
use crate::questions::{Question, Questions};
use std::path::PathBuf;

type Asking = fn(&Question) -> Option<Vec<String>>;

const COMMANDS: [(&str, Asking); 7] = [
    ("show", |of| words(&["show", of.asset.id.as_str()])),
    ("show, by the start of its id", |of| words(&["show", &of.asset.id.as_str()[..10]])),
    ("search", |of| words(&["search", &of.word])),
    ("similar", |of| words(&["similar", of.asset.id.as_str()])),
    ("sparql", |of| words(&["sparql", &of.join()?])),
    ("annotate with a tag", |of| words(&["annotate", of.asset.id.as_str(), "--tag", "measured"])),
    ("annotate with a class", |of| words(&["annotate", of.asset.id.as_str(), "--class", &of.class.as_ref()?.1])),
];

fn words(words: &[&str]) -> Option<Vec<String>> {
    Some(words.iter().map(|&word| word.to_owned()).collect())
}

/// It takes back all that it changes.
pub(crate) fn measure(bench: &Bench, Questions(questions): &Questions) -> Result<Section> {
    let mut section = Section::new("commands", "Whole commands", bench.assets()?);
    let run = |words: &[String]| {
        let output = bench.command().args(words).output().map_err(about(bench.options.program.display()))?;
        let said = [output.stderr, output.stdout].map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).concat();
        if output.status.success() { Ok(()) } else { Err(about(words.join(" "))(said.trim())) }
    };
    let standing = || {
        Ok::<_, crate::BenchError>(
            bench.library.history(None, usize::MAX)?.iter().filter(|edit| edit.undone.is_none()).count(),
        )
    };
    let before = standing()?;
    for (name, asking) in COMMANDS {
        section.time(name, Vec::from_iter(questions.iter().filter_map(asking).take(bench.few_runs())), |words| {
            run(&words)
        })?;
    }
    // The search has the edit to index first.
    let pair = |_| run(&["undo".to_owned()]).and_then(|()| run(&["search".to_owned(), "measured".to_owned()]));
    section.time("undo, and then search", before..standing()?, pair)?;
    let files = Vec::from_iter(new_models(bench)?.iter().map(|file| file.to_string_lossy().into_owned()));
    section.time("add one box", &files, |file| run(&["add".to_owned(), file.clone()]))?;
    section.time("remove", &files, |file| run(&["remove".to_owned(), file.clone()]))?;
    Ok(section)
}

/// Their names say nothing, so each one's class is sought among the shapes of the whole library.
fn new_models(bench: &Bench) -> Result<Vec<PathBuf>> {
    let folder = bench.folder.join("bench-new");
    std::fs::create_dir_all(&folder).map_err(about(folder.display()))?;
    let write = |number: usize| {
        let (file, height) = (folder.join(format!("n{number}.glb")), 1.0 + number as f64 / 1e3);
        Ok(shapewright_formats::write(&shapewright_mesh::shapes::cuboid([1.0, height, 2.0]).into(), &file)
            .map(|()| file)?)
    };
    (0..bench.few_runs()).map(write).collect()
}
