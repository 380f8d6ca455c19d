use crate::console::tell;
use std::io;
use std::path::Path;
use std::process::ExitCode;

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

/// Why a command did not succeed.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("{0}")]
    Usage(String),
    #[error("{0}")]
    Other(String),
    /// The command's own output says what went wrong.
    #[error("")]
    Reported,
    #[error("this is a bug in Shapewright; run again with RUST_BACKTRACE=1 for the details to report")]
    Bug,
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    #[error(transparent)]
    Library(#[from] shapewright_library::Error),
    #[error(transparent)]
    Generate(#[from] shapewright_generate::Error),
    #[error(transparent)]
    Server(#[from] shapewright_server::ServerError),
    #[error(transparent)]
    Queue(#[from] shapewright_workers::QueueError),
    #[error(transparent)]
    Bench(#[from] shapewright_bench::BenchError),
    #[error(transparent)]
    Read(#[from] shapewright_formats::ReadError),
    #[error(transparent)]
    Write(#[from] shapewright_formats::WriteError),
}

impl Failure {
    /// Names the file in an error.
    pub(crate) fn of<E: std::fmt::Display>(path: &Path) -> impl Fn(E) -> Self {
        move |error| Self::Other(format!("{}: {error}", path.display()))
    }

    pub(crate) fn report(self) -> ExitCode {
        match &self {
            // Whoever reads the output has seen enough.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
            Self::Reported => {}
            _ => tell(format!("error: {self}")),
        }
        ExitCode::from(if matches!(self, Self::Usage(_)) { 2 } else { 1 })
    }
}
