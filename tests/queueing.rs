//! Work on other machines. The ignored tests need a PostgreSQL server and `psql`.

use crate::database::{Database, Link};
use crate::studio::Studio;
use shapewright_library::{AddOptions, Crew, Library, Task};
use shapewright_mesh::interrupt::{Cancellation, Interrupted};
use shapewright_mesh::shapes;
use shapewright_workers::{Queue, QueueOptions};
use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::process::{Child, ChildStderr, Command, Stdio};
use std::sync::{Arc, Mutex};

const TRIANGLE: &str = "mtllib paint.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

/// With a body, a copy, a damaged file, one without triangles, and one model with two different materials.
fn collection() -> Studio {
    let studio = Studio::new();
    ["Mug", "Stool", "Villager"].iter().for_each(|name| studio.write_starter(&format!("assets/{name}.glb"), name));
    studio.write("assets/more/Mug.glb", studio.read("assets/Mug.glb"));
    studio.write("assets/damaged.obj", "v 0 0 0\nf 1 2 99\n");
    studio.write("assets/points.obj", "v 0 0 0\n");
    for (folder, colour) in [("red", "1 0 0"), ("blue", "0 0 1")] {
        studio.write(&format!("assets/{folder}/flag.obj"), TRIANGLE);
        studio.write(&format!("assets/{folder}/paint.mtl"), format!("newmtl a\nKd {colour}\n"));
    }
    studio
}

/// Adds and draws the collection in this process, and moves all that aside. Gives the report and the facts.
fn add_locally(studio: &Studio) -> (String, Vec<String>) {
    let added = (studio.run(&["add", "assets", "--json"]).1, studio.quads());
    studio.rename("library", "local");
    added
}

#[track_caller]
fn assert_same_library(studio: &Studio, facts: &[String]) {
    assert!(studio.quads() == facts, "the facts differ");
    for folder in ["files", "derived/thumbnails"] {
        assert!(
            studio.snapshot(&format!("library/{folder}")) == studio.snapshot(&format!("local/{folder}")),
            "{folder}"
        );
    }
    let similar = |library: &str| studio.ok(&["--library", library, "similar", "Stool", "--parts"]);
    assert_eq!(similar("library"), similar("local"));
    studio.ok(&["check"]);
}

/// Does each task once for its key, through the bytes that would cross the network.
#[derive(Debug, Default)]
struct Neighbour(Mutex<BTreeMap<String, Result<Vec<u8>, String>>>);

impl Crew for Neighbour {
    fn submit(&self, tasks: &[&Task]) -> Result<(), String> {
        for task in tasks {
            self.0.lock().unwrap().entry(task.key().to_owned()).or_insert_with(|| Task::perform(task.as_bytes()));
        }
        Ok(())
    }

    fn collect(&self, task: &Task) -> Result<Result<Vec<u8>, String>, String> {
        Ok(self.0.lock().unwrap()[task.key()].clone())
    }

    fn release(&self, _: &[&Task]) -> Result<(), String> {
        Ok(())
    }
}

#[test]
fn a_crew_gives_what_a_local_add_gives_with_one_task_for_each_content() {
    let (studio, crew, mut options) = (collection(), Arc::new(Neighbour::default()), AddOptions::default());
    let (report, facts) = add_locally(&studio);
    let stopwatch = Arc::new(shapewright_library::Stopwatch::default());
    options.crew = Some(crew.clone());
    options.stopwatch = Some(stopwatch.clone());
    let added =
        Library::open_or_create(&studio.path("library")).unwrap().add(&[studio.path("assets")], &options, |_| {});
    assert_eq!(serde_json::to_string_pretty(&added.unwrap()).unwrap(), report.trim());
    assert_same_library(&studio, &facts);
    assert_eq!(crew.0.lock().unwrap().len(), 6);
    // The second flag has other materials than its task read, so that one was analysed here.
    assert!(stopwatch.stages().iter().any(|(stage, _)| *stage == "repair"));
}

#[test]
fn a_queue_that_cannot_be_used_is_named_without_its_password_and_makes_no_library() {
    let studio = Studio::new();
    studio.write_box("box.ply", 1);
    // A server of our own, which hangs up on everybody.
    let server = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let place = format!("{}/assets", server.local_addr().unwrap());
    std::thread::spawn(move || server.incoming().for_each(drop));
    for (url, code, words) in [
        (format!("postgres://ada:secret@{place}"), 1, format!("the queue at postgres://ada@{place} cannot be used")),
        (format!("mysql://ada:secret@{place}"), 2, "expected a URL such as".to_owned()),
    ] {
        for command in [&["add", "box.ply"][..], &["worker"], &["thumbnail", "box.ply", "-o", "out"]] {
            let (found, _, said) = studio.run(&[command, &["--queue", &url]].concat());
            assert!(found == code && said.contains(&words) && !said.contains("secret"), "{said}");
        }
    }
    assert!(!studio.path("library").exists());
}

impl Database {
    fn start(&self, studio: &Studio, arguments: &[&str]) -> Running {
        Running::start(studio.command(&[arguments, &["--queue", &self.0]].concat()))
    }
}

struct Running {
    process: Child,
    said: BufReader<ChildStderr>,
}

impl Running {
    fn start(mut command: Command) -> Self {
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        Self { said: BufReader::new(process.stderr.take().unwrap()), process }
    }

    #[cfg(unix)]
    fn signal(&self, name: &str) {
        let script = format!("kill -{name} {}", self.process.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }

    #[track_caller]
    fn wait_for(&mut self, words: &str) {
        assert!((&mut self.said).lines().any(|line| line.unwrap().contains(words)), "it never said {words:?}");
    }

    fn output(mut self) -> String {
        std::io::read_to_string(self.process.stdout.take().unwrap()).unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn two_workers_of_which_one_is_killed_give_what_a_local_add_gives() {
    let (studio, database) = (collection(), Database::new("killing"));
    studio.write_model("assets/A slow ball.ply", shapes::sphere(1.0, 200, 100));
    let (report, facts) = add_locally(&studio);

    // The first coordinator dies too, and leaves its tasks behind.
    database.start(&studio, &["add", "assets"]).wait_for("Waiting for a worker");
    assert_eq!(database.ask("SELECT count(*) FROM shapewright.jobs"), "7");
    let (adding, mut doomed) =
        (database.start(&studio, &["add", "assets", "--json"]), database.start(&studio, &["worker", "-j1"]));
    doomed.wait_for("A slow ball");
    let mut survivor = database.start(&studio, &["worker", "-j1"]);
    drop(doomed);
    survivor.wait_for("A slow ball");
    assert_eq!(adding.output(), report);
    assert_same_library(&studio, &facts);

    for (folder, subjects) in
        [("files", &["assets/Stool.glb", "assets/red", "assets/blue"][..]), ("kept", &["Stool", "Villager", "--parts"])]
    {
        studio.ok(&[&["thumbnail", "-o", &format!("here/{folder}")], subjects].concat());
        studio.ok(&[&["thumbnail", "-o", &format!("there/{folder}"), "--queue", &database.0], subjects].concat());
    }
    assert!(studio.snapshot("here") == studio.snapshot("there") && studio.snapshot("there").len() == 7);
    survivor.wait_for("Villager");
    assert_eq!(database.ask("SELECT count(*) FROM shapewright.tasks"), "0");
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_file_that_crashes_workers_is_set_aside_and_reported_until_it_is_retried() {
    let (studio, database) = (Studio::new(), Database::new("crashing"));
    studio.write_model("assets/poison.ply", shapes::sphere(1.0, 200, 100));
    let adding = database.start(&studio, &["add", "assets"]);
    for _ in 0..3 {
        database.start(&studio, &["worker"]).wait_for("poison.ply");
    }
    let _worker = database.start(&studio, &["worker"]);
    assert!(adding.output().contains("poison.ply: it is set aside, as it crashed workers 3 times"));

    studio.write_box("assets/box.ply", 1);
    let (code, out, _) = studio.run(&["add", "assets", "--queue", &database.0]);
    assert!(code == 1 && out.contains("set aside") && out.contains("1 added"), "{out}");
    assert_eq!(studio.json(&["add", "assets", "--queue", &database.0, "--retry"])["added"], 1);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_worker_and_a_coordinator_outlive_an_outage() {
    let studio = Studio::new();
    studio.write_box("assets/box.ply", 1);
    let link = Link::to(&Database::new("outage"));
    let through_outage = |running: &mut Running| {
        link.cut();
        running.wait_for("Waiting for the database");
        link.mend();
        running.wait_for("The database is back");
    };
    let mut adding = link.database.start(&studio, &["add", "assets"]);
    adding.wait_for("Waiting for a worker");
    through_outage(&mut adding);
    let mut worker = link.database.start(&studio, &["worker"]);
    assert!(adding.output().contains("1 added"));

    through_outage(&mut worker);
    studio.write_box("assets/tower.ply", 5);
    assert_eq!(studio.json(&["add", "assets", "--queue", &link.database.0])["added"], 1);
}

#[cfg(unix)]
#[test]
#[ignore = "needs PostgreSQL"]
fn a_worker_under_nohup_outlives_a_hangup_and_stops_when_asked_even_in_an_outage() {
    let studio = Studio::new();
    studio.write_box("box.ply", 1);
    let link = Link::to(&Database::new("hangup"));
    let mut nohup = Command::new("nohup");
    nohup.arg(studio.command(&[]).get_program()).args(["worker", "--queue", &link.database.0]);
    let mut worker = Running::start(nohup);
    worker.wait_for("Working on");
    worker.signal("HUP");
    let _adding = link.database.start(&studio, &["add", "box.ply"]);
    worker.wait_for("done");

    link.cut();
    worker.wait_for("Waiting for the database");
    worker.signal("TERM");
    assert!(worker.process.wait().unwrap().success());
}

/// A queue that waits under a cancellation, on whichever thread the library asks it.
#[derive(Debug)]
struct Cancellable(Queue, Cancellation);

impl Crew for Cancellable {
    fn submit(&self, tasks: &[&Task]) -> Result<(), String> {
        self.0.submit(tasks)
    }

    fn collect(&self, task: &Task) -> Result<Result<Vec<u8>, String>, String> {
        self.1.run(|| self.0.collect(task)).unwrap_or_else(|Interrupted| Err("interrupted".to_owned()))
    }

    fn release(&self, tasks: &[&Task]) -> Result<(), String> {
        self.0.release(tasks)
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_wait_for_a_worker_can_be_cancelled() {
    let studio = Studio::new();
    studio.write_box("box.ply", 1);
    let cancellation = Cancellation::default();
    let when_waiting = cancellation.clone();
    let address = Database::new("cancelling").0.parse().unwrap();
    let queue = Queue::connect(&address, QueueOptions::default(), move |_| when_waiting.cancel()).unwrap();
    let mut options = AddOptions::default();
    options.crew = Some(Arc::new(Cancellable(queue, cancellation)));
    let added =
        Library::open_or_create(&studio.path("library")).unwrap().add(&[studio.path("box.ply")], &options, |_| {});
    assert!(added.is_err_and(|error| error.to_string().contains("interrupted")));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn each_sslmode_checks_the_certificate_for_the_queue_and_for_postgis() {
    let studio = Studio::with_boxes(&["box.ply"]);
    let database = Database::new("tls");
    let folder = std::env::var("SHAPEWRIGHT_TEST_CERTIFICATES").expect("`.ci/with-postgres` makes certificates");
    // The certificate is for `localhost`.
    for (host, mode, root, refusal) in [
        ("localhost", "verify-full", "authority", ""),
        ("127.0.0.1", "verify-full", "authority", "not valid for"),
        ("127.0.0.1", "verify-ca", "authority", ""),
        ("localhost", "verify-ca", "stranger", "UnknownIssuer"),
        ("localhost", "require", "stranger", "UnknownIssuer"),
        ("localhost", "verify-full", "", "UnknownIssuer"),
        ("localhost", "verify-ca", "", "needs the authority's certificate"),
        ("localhost", "verify-ca", "missing", "missing.pem"),
        ("localhost", "verify", "", "sslmode is one of"),
        ("localhost", "require", "authority", ""),
        ("127.0.0.1", "require", "authority", "not valid for"),
        ("localhost", "require", "", "UnknownIssuer"),
        ("localhost", "prefer", "", "UnknownIssuer"),
        ("127.0.0.1", "disable", "missing", ""),
    ] {
        let root = if root.is_empty() { String::new() } else { format!("{folder}/{root}.pem") };
        let url = format!("{}?sslmode={mode}&sslrootcert={root}", database.0.replace("127.0.0.1", host));
        let (_, _, of_postgis) = studio.run(&["generate", "grammar", "map", "--map", &format!("{url}#none")]);
        assert!(of_postgis.contains(if refusal.is_empty() { "no such table" } else { refusal }), "{url}: {of_postgis}");
        Database(url).start(&studio, &["worker"]).wait_for(if refusal.is_empty() { "Working on" } else { refusal });
    }
}
