//! A child process that answers SPARQL. A query cannot be interrupted from within, but a process can be killed.
//!
//! It reads a [`Task`] as a line of JSON, and writes a [`Head`] likewise, followed by the answer's bytes.

use super::negotiate::written;
use crate::limits;
use crate::problem::{Problem, Result};
use crate::revisions::Precondition;
use serde::{Deserialize, Serialize};
use shapewright_library::Library;
use std::io::{self, Write};
use std::sync::mpsc;
use std::time::Duration;

/// The exit code when a request took too much memory.
pub(super) const OUT_OF_MEMORY: i32 = 3;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Task {
    pub(super) text: String,
    pub(super) is_update: bool,
    pub(super) dataset: [Vec<String>; 2],
    pub(super) author: Option<String>,
    pub(super) precondition: Precondition,
    pub(super) accept: String,
    /// Whether CSV is for people to open.
    pub(super) is_for_spreadsheet: bool,
}

/// The answer's media type and length.
pub(super) type Head = Result<(String, usize)>;

/// Answers the SPARQL of the server that started this process, over standard input and output.
///
/// It ends the process when the server closes that input, even in the middle of a request.
pub fn answer_sparql(library: &Library) -> io::Result<()> {
    let (sender, tasks) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        io::stdin().lines().map_while(io::Result::ok).for_each(|line| _ = sender.send(line));
        std::process::exit(0)
    })?;
    std::thread::Builder::new().spawn(watch_memory)?;
    let mut out = io::stdout().lock();
    for line in tasks {
        let (head, bytes): (Head, _) = match answer(library, serde_json::from_str(&line)?) {
            Ok((media_type, bytes)) => (Ok((media_type, bytes.len())), bytes),
            // An asset that a function does not find is a mistake in the request, and no missing page.
            Err(problem @ Problem { status: 404, .. }) => (Err(Problem::bad(problem.error)), Vec::new()),
            Err(problem) => (Err(problem), Vec::new()),
        };
        writeln!(out, "{}", serde_json::json!(head))?;
        out.write_all(&bytes)?;
        out.flush()?;
    }
    Ok(())
}

fn answer(library: &Library, task: Task) -> std::result::Result<(String, Vec<u8>), Problem> {
    if !task.is_update {
        let answer = library.query_within(&task.text, &task.dataset)?;
        return written(&answer, &task.accept, task.is_for_spreadsheet, &library.dialect());
    }
    let library = task.author.map_or_else(|| library.clone(), |name| library.as_author(&name));
    let library = task.precondition.guarding(&library.noting_edits())?;
    let changes = library.update_within(&task.text, &task.dataset)?;
    let result =
        serde_json::json!({ "inserted": changes.inserted, "deleted": changes.deleted, "edit": library.last_edit() });
    Ok(("application/json".to_owned(), result.to_string().into_bytes()))
}

/// Only Linux tells a process's memory so.
fn watch_memory() {
    let taken = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        status.split_once("RssAnon:")?.1.split_whitespace().next()?.parse::<u64>().ok()
    };
    while let Some(kibibytes) = taken() {
        if kibibytes << 10 > limits::SPARQL_MEMORY {
            std::process::exit(OUT_OF_MEMORY);
        }
        std::thread::sleep(Duration::from_millis(200));
    }
}
