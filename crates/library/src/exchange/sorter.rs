//! Sorting more lines than memory should hold: sorted runs go to scratch files, which are then merged.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::PathBuf;

/// The bytes of lines that are sorted in memory.
const RUN_BYTES: usize = 32 << 20;
/// So many runs are merged into one, since macOS lets a process open only 256 files.
const MAX_RUNS: usize = 128;

/// Takes lines in any order, and gives them back sorted.
pub(super) struct Sorter {
    /// Where the scratch files are made. They have no names, and go with the process.
    folder: PathBuf,
    run_bytes: usize,
    lines: Vec<String>,
    bytes: usize,
    runs: Vec<File>,
}

impl Sorter {
    pub(super) fn new(folder: PathBuf) -> Self {
        Self { folder, run_bytes: RUN_BYTES, lines: Vec::new(), bytes: 0, runs: Vec::new() }
    }

    /// `line` holds no line end.
    pub(super) fn push(&mut self, line: String) -> io::Result<()> {
        self.bytes += line.capacity() + size_of::<String>();
        self.lines.push(line);
        if self.bytes < self.run_bytes {
            return Ok(());
        }
        let runs = if self.runs.len() == MAX_RUNS { std::mem::take(&mut self.runs) } else { Vec::new() };
        let mut run = BufWriter::new(tempfile::tempfile_in(&self.folder)?);
        merge(std::mem::take(&mut self.lines), runs, |line| writeln!(run, "{line}"))?;
        self.runs.push(run.into_inner()?);
        self.bytes = 0;
        Ok(())
    }

    /// Gives every line to `take`, in order.
    pub(super) fn finish(self, take: impl FnMut(&str) -> io::Result<()>) -> io::Result<()> {
        merge(self.lines, self.runs, take)
    }
}

fn merge(mut lines: Vec<String>, runs: Vec<File>, mut take: impl FnMut(&str) -> io::Result<()>) -> io::Result<()> {
    lines.sort_unstable();
    let mut sources: Vec<Box<dyn Iterator<Item = io::Result<String>>>> = vec![Box::new(lines.into_iter().map(Ok))];
    for mut run in runs {
        run.rewind()?;
        sources.push(Box::new(BufReader::new(run).lines()));
    }
    let mut heads = BinaryHeap::new();
    for (index, source) in sources.iter_mut().enumerate() {
        heads.extend(source.next().transpose()?.map(|line| Reverse((line, index))));
    }
    while let Some(Reverse((line, index))) = heads.pop() {
        take(&line)?;
        heads.extend(sources[index].next().transpose()?.map(|line| Reverse((line, index))));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_come_back_sorted_from_any_number_of_runs() {
        let folder = tempfile::tempdir().unwrap();
        let mut random = fastrand::Rng::with_seed(2);
        for count in [0, 1, 10, 3_000] {
            let mut lines = Vec::from_iter((0..count).map(|_| format!("é{}", random.u16(..500))));
            let mut sorter = Sorter { run_bytes: 200, ..Sorter::new(folder.path().to_owned()) };
            lines.iter().for_each(|line| sorter.push(line.clone()).unwrap());
            assert!(sorter.runs.len() <= MAX_RUNS && sorter.lines.len() < 10);
            let mut sorted = Vec::new();
            let collect = |line: &str| {
                sorted.push(line.to_owned());
                Ok(())
            };
            sorter.finish(collect).unwrap();
            lines.sort();
            assert_eq!(sorted, lines);
        }
    }
}
