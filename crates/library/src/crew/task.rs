use super::Reply;
use crate::add::{Candidate, LeftOut, Sources};
use crate::files::{Files, Hash, hash_bytes};
use crate::pictures::Shot;
use crate::pipeline::{STACK_BYTES, guarded};
use crate::results::Results;
use crate::stopwatch::Laps;
use crate::version::Manifest;
use crate::{PictureOptions, paths};
use serde::{Deserialize, Serialize};
use shapewright_formats::{Folder, Loaded};
use std::path::{Path, PathBuf};

/// Rises whenever the form of a task or of a reply changes.
const PROTOCOL: u32 = 1;

/// The analysis or a picture of one model, which any process that sees its files can make.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Task {
    key: String,
    file: PathBuf,
    bytes: Vec<u8>,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Work {
    Analyse,
    Draw(Box<Shot>, PictureOptions),
}

#[derive(Serialize, Deserialize)]
enum Input {
    /// A file, and the folder within which it may refer to others.
    File { path: String, scope: String },
    /// A library's own copies.
    Kept { folder: String, manifest: Manifest },
}

/// Two processes give the same results if this is the same.
fn release() -> String {
    format!("{} (analysis {}, tasks {PROTOCOL})", env!("CARGO_PKG_VERSION"), shapewright_analysis::VERSION)
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).unwrap_or_default()
}

impl Task {
    /// A reader uses the file's name too: for the format, for nodes, and to find an OBJ's materials.
    pub(crate) fn on_file(file: &Candidate, hash: &Hash, work: &Work) -> Self {
        let input = Input::File { path: paths::to_text(&file.path), scope: paths::to_text(file.scope.root()) };
        let name = paths::to_text(file.path.file_name().unwrap_or_default().as_ref());
        Self::new(&file.path, &(hash, name), &input, work)
    }

    pub(crate) fn on_copies(source: &Path, files: &Files, manifest: &Manifest, work: &Work) -> Self {
        let input = Input::Kept { folder: paths::to_text(&files.folder), manifest: manifest.clone() };
        Self::new(source, manifest, &input, work)
    }

    fn new(file: &Path, contents: &impl Serialize, input: &Input, work: &Work) -> Self {
        let key = hash_bytes(&encode(&(release(), contents, work)));
        Self { key, file: file.to_owned(), bytes: encode(&(release(), input, work)) }
    }

    /// A hash of the model file's contents and name, of what is to be done, and of this release.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// The model's file, for people to know it by.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// What [`perform`](Self::perform) takes.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Does a task, and gives the bytes for [`Crew::collect`](crate::Crew::collect). It only reads files.
    ///
    /// A damaged model is a result like any other. An error says why this process could not do what another might.
    pub fn perform(bytes: &[u8]) -> Result<Vec<u8>, String> {
        let unreadable = |error: postcard::Error| format!("the task cannot be read ({error})");
        let (theirs, rest): (String, _) = postcard::take_from_bytes(bytes).map_err(unreadable)?;
        if theirs != release() {
            return Err(format!("it has Shapewright {}, and the task is for {theirs}", release()));
        }
        let (input, work) = postcard::from_bytes(rest).map_err(unreadable)?;
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(|| guarded(|| perform(input, work)));
        thread.map_err(|error| error.to_string())?.join().unwrap_or_else(|_| Err("it was cut short".to_owned()))?
    }
}

fn perform(input: Input, work: Work) -> Result<Vec<u8>, String> {
    let (loaded, read): (Result<Loaded, LeftOut>, _) = match input {
        Input::File { path, scope } => {
            let unseen = |why: String| format!("it cannot read the file at this path: {why}");
            let scope = Folder::new(&paths::from_text(&scope)).map_err(|error| unseen(error.to_string()))?.into();
            let file = Candidate { path: paths::from_text(&path), folder: String::new(), scope };
            let mut sources = Sources::read(&file).map_err(|left_out| unseen(left_out.reason()))?;
            (sources.load(), Some(sources.manifest))
        }
        Input::Kept { folder, manifest } => {
            let loaded = manifest.load(&Files { folder: paths::from_text(&folder) });
            (Ok(loaded.map_err(|error| format!("it cannot read the library's copy: {error}"))?), None)
        }
    };
    Ok(match work {
        Work::Analyse => {
            encode(&Reply { read, made: loaded.and_then(|loaded| Results::new(loaded, &mut Laps::start(None))) })
        }
        Work::Draw(shot, options) => {
            encode(&Reply { read, made: loaded.map(|loaded| shot.take_loaded(loaded, &options)) })
        }
    })
}
