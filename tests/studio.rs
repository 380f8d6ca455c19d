//! A temporary folder to run the binary in.

use serde_json::Value;
use shapewright_mesh::{Mesh, Model, shapes};
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub(crate) fn starter(name: &str) -> Model {
    shapewright_shapes::collection().into_iter().find(|found| found.name == name).unwrap().model
}

pub(crate) struct Studio(tempfile::TempDir);

impl Studio {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a library of different boxes under these names, in `assets`.
    pub(crate) fn with_boxes(names: &[&str]) -> Self {
        let studio = Self::new();
        names.iter().zip(1..).for_each(|(name, height)| studio.write_box(&format!("assets/{name}"), height));
        studio.ok(&["add", "assets"]);
        studio
    }

    /// With a library of these starter shapes, in `assets`.
    pub(crate) fn with_starters(names: &[&str]) -> Self {
        let studio = Self::new();
        names.iter().for_each(|name| studio.write_starter(&format!("assets/{name}.glb"), name));
        studio.ok(&["add", "assets"]);
        studio
    }

    /// Runs command lines, with a bar between their arguments, and gives the output of the last.
    #[track_caller]
    pub(crate) fn script(&self, lines: &[&str]) -> String {
        lines.iter().fold(String::new(), |_, line| self.ok(&Vec::from_iter(line.split('|'))))
    }

    /// Every quad of the library, sorted.
    pub(crate) fn quads(&self) -> Vec<String> {
        self.rows("SELECT ?g ?s ?p ?o { GRAPH ?g { ?s ?p ?o } } ORDER BY ?g ?s ?p ?o")
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        dunce::canonicalize(self.0.path()).unwrap().join(name)
    }

    fn make_room(&self, name: &str) -> PathBuf {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        self.path(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.make_room(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn rename(&self, from: &str, to: &str) {
        std::fs::rename(self.path(from), self.make_room(to)).unwrap();
    }

    pub(crate) fn write_model(&self, name: &str, model: impl Into<Model>) {
        shapewright_formats::write(&model.into(), &self.make_room(name)).unwrap();
    }

    pub(crate) fn write_box(&self, name: &str, height: u32) {
        self.write_model(name, shapes::cuboid([1.0, height.into(), 3.0]));
    }

    pub(crate) fn write_starter(&self, name: &str, shape: &str) {
        self.write_model(name, starter(shape));
    }

    pub(crate) fn mesh(&self, name: &str) -> Mesh {
        shapewright_formats::read(&self.path(name)).unwrap().model.mesh().into_owned()
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shapewright"));
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env("SHAPEWRIGHT_LIBRARY", self.path("library"))
            .stdin(Stdio::null());
        command
    }

    /// The exit code, stdout and stderr.
    pub(crate) fn run(&self, arguments: &[&str]) -> (i32, String, String) {
        let output = self.command(arguments).output().unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8(output.stdout).unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }

    #[track_caller]
    pub(crate) fn ok(&self, arguments: &[&str]) -> String {
        let (code, out, err) = self.run(arguments);
        assert_eq!(code, 0, "{arguments:?}: {out}{err}");
        out
    }

    #[track_caller]
    pub(crate) fn json(&self, arguments: &[&str]) -> Value {
        serde_json::from_str(&self.ok(&[&["--json"], arguments].concat())).unwrap()
    }

    /// The names in an array of assets.
    #[track_caller]
    pub(crate) fn names(&self, arguments: &[&str]) -> Vec<String> {
        self.json(arguments)
            .as_array()
            .unwrap()
            .iter()
            .map(|asset| asset["name"].as_str().unwrap().to_owned())
            .collect()
    }

    /// The rows of a query as lines of CSV.
    #[track_caller]
    pub(crate) fn rows(&self, query: &str) -> Vec<String> {
        self.ok(&["sparql", query, "--format", "raw-csv"]).lines().skip(1).map(String::from).collect()
    }

    /// Expects an exit code, and some words in the output.
    #[track_caller]
    pub(crate) fn fails(&self, arguments: &[&str], code: i32, words: &str) {
        let (found, out, err) = self.run(arguments);
        assert!(found == code && (out.contains(words) || err.contains(words)), "exit {found}: {out}{err}");
    }

    /// Copies a folder with all that is in it.
    pub(crate) fn copy(&self, from: &str, to: &str) {
        for (path, bytes) in self.snapshot(from) {
            self.write(&format!("{to}/{}", path.display()), bytes);
        }
    }

    /// Replaces some bytes wherever they are in the store's file, as a failing disk might.
    pub(crate) fn corrupt_store(&self, sound: &[u8], damaged: &[u8]) {
        let mut store = self.read("library/facts.redb");
        let places = Vec::from_iter((0..store.len()).filter(|&at| store[at..].starts_with(sound)));
        assert!(!places.is_empty(), "the store does not hold these bytes");
        places.into_iter().for_each(|at| store[at..][..damaged.len()].copy_from_slice(damaged));
        self.write("library/facts.redb", store);
    }

    /// Starts a command, and kills it as soon as a condition holds. It tells whether the command was still running then.
    pub(crate) fn kill_when(&self, arguments: &[&str], condition: impl Fn() -> bool) -> bool {
        let mut process = self.command(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        while process.try_wait().unwrap().is_none() && !condition() {
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        process.kill().unwrap();
        !process.wait().unwrap().success()
    }

    /// Whether there is any file under a folder, which need not exist.
    pub(crate) fn has_files(&self, folder: &str) -> bool {
        walkdir::WalkDir::new(self.path(folder)).into_iter().flatten().any(|entry| entry.file_type().is_file())
    }

    /// Every file under a folder, with its contents. There must be one, or two snapshots would always agree.
    #[track_caller]
    pub(crate) fn snapshot(&self, folder: &str) -> Vec<(PathBuf, Vec<u8>)> {
        assert!(self.has_files(folder), "there is no file under {folder}");
        let files = walkdir::WalkDir::new(self.path(folder))
            .sort_by_file_name()
            .into_iter()
            .flatten()
            .filter(|entry| entry.file_type().is_file());
        files
            .map(|file| {
                (file.path().strip_prefix(self.path(folder)).unwrap().to_owned(), std::fs::read(file.path()).unwrap())
            })
            .collect()
    }
}
