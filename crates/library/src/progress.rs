use std::path::Path;

/// How far a long job has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// What it is doing, such as "Analysing". Each stage counts from zero.
    pub stage: &'static str,
    /// The files that this stage has finished.
    pub done: usize,
    /// The files that it has in all.
    pub total: usize,
    /// The last one finished.
    pub file: &'a Path,
}
