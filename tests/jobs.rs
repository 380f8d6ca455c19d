//! The server under slow work, waiting clients and clients that leave.

use crate::client::{Served, eventually};
use crate::studio::Studio;
use serde_json::json;
use std::io::Read;
use std::net::TcpStream;
use std::time::Duration;

fn log(studio: &Studio) -> String {
    String::from_utf8(studio.read("server.log")).unwrap()
}

/// Holds up every job that adds or rebuilds, until it is dropped.
fn hold_up_jobs(studio: &Studio) -> std::fs::File {
    let lock = std::fs::File::options().write(true).open(studio.path("library/files.lock")).unwrap();
    lock.lock().unwrap();
    lock
}

fn state_of(server: &Served, job: u32) -> serde_json::Value {
    server.get(&format!("/api/jobs/{job}")).json()["state"].take()
}

#[test]
fn a_job_is_cancelled_while_it_waits_or_runs_and_what_it_added_is_finished() {
    let studio = Studio::with_boxes(&["first.ply"]);
    (2..=400).for_each(|height| studio.write_box(&format!("more/crate {height}.ply"), height));
    let server = Served::new(&studio, &[]);
    let adding = server.with_json("POST /api/sources", json!({ "paths": [studio.path("more")] }));
    server.send("POST /api/rebuild", &[], "").json();
    assert_eq!(server.send("DELETE /api/jobs/2", &[], "").json()["state"], "cancelled");

    eventually("some are added", || studio.names(&["list"]).len() > 1);
    server.send("DELETE /api/jobs/1", &[], "").json();
    assert_eq!(server.finished(adding)["state"], "cancelled");
    let check = server.finished(server.send("POST /api/check", &[], ""))["result"].take();
    assert!(
        check["assets"].as_u64() < Some(400) && check["unfinished"] == 0 && check["problems"] == json!([]),
        "{check}"
    );
    assert_eq!(server.send("DELETE /api/jobs/3", &[], "").json()["state"], "done");
    assert!(log(&studio).contains("cancelled") && !log(&studio).contains("rebuild"), "{}", log(&studio));
}

#[test]
fn waiting_clients_hold_up_nobody_and_one_may_take_its_job_along() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    let held = hold_up_jobs(&studio);
    let server = Served::new(&studio, &[]);
    for _ in 0..3 {
        server.send("POST /api/rebuild", &[], "").json();
    }
    let wait = |line: &str| {
        let mut client = server.open(line, "");
        // The head of the answer shows that the server has taken the request.
        client.read_exact(&mut [0; 12]).unwrap();
        client
    };
    let waiting = Vec::from_iter((0..100).map(|_| wait("GET /api/jobs/2?wait=30")));
    assert_eq!(server.get("/api/assets").json()["total"], 1);

    drop(waiting);
    drop(wait("GET /api/jobs/3?wait=30&cancel_on_leave=true"));
    eventually("the job is cancelled", || state_of(&server, 3) == "cancelled");
    server.get("/api/jobs/2?wait=0&cancel_on_leave=true").json();
    assert_eq!(state_of(&server, 2), "waiting");
    drop(held);
    eventually("the other is done", || state_of(&server, 2) == "done");
}

#[test]
fn a_reader_cancels_only_their_own_job() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    let [reader, writer] =
        ["token|add|wiki", "token|add|art|--write"].map(|line| studio.script(&[line]).trim().to_owned());
    let _held = hold_up_jobs(&studio);
    let mut server = Served::new(&studio, &["--tokens"]);
    server.token = Some(writer);
    server.send("POST /api/rebuild", &[], "").json();
    server.token = Some(reader);
    server.send("POST /api/export", &[], "").json();
    server.send("DELETE /api/jobs/1", &[], "").is(403, "did not start");
    server.get("/api/jobs/1?cancel_on_leave=true").is(403, "did not start");
    server.send("DELETE /api/jobs/2", &[], "").is(200, "cancelled");
}

#[test]
fn generations_hold_up_no_search_and_end_when_their_clients_leave() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    let server = Served::new(&studio, &[]);
    let request = json!({ "recipe": "valley", "steps": 5_000 }).to_string();
    let clients = Vec::from_iter((0..60).map(|_| server.open("POST /api/generate/swarm", &request)));
    assert_eq!(server.get("/api/assets").json()["total"], 1);
    drop(clients);
    eventually("a generation is stopped", || log(&studio).contains("the client has left"));
    server.with_json("POST /api/generate/layout", json!({ "recipe": "kitchen" })).json();
}

#[test]
fn an_idle_connection_is_closed() {
    let studio = Studio::new();
    let server = Served::new(&studio, &["--idle-timeout", "1"]);
    for (mut client, answer) in
        [(TcpStream::connect(&server.address).unwrap(), ""), (server.open("GET /api", ""), "200 OK")]
    {
        client.set_read_timeout(Some(Duration::from_secs(50))).unwrap();
        let mut received = String::new();
        client.read_to_string(&mut received).unwrap();
        assert!(received.contains(answer));
    }
}

#[test]
fn a_failure_of_the_server_is_logged_with_its_request_and_its_cause() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    studio.write(&format!("library/files/{}", studio.snapshot("library/files")[0].0.display()), "rot");
    let server = Served::new(&studio, &[]);
    server.get("/api/assets/crate/model").is(500, "damaged");
    server.get("/api/assets/nobody").is(404, "no asset");
    let log = log(&studio);
    let line = log.lines().find(|line| line.contains("ERROR")).unwrap();
    assert!(
        line.contains("/api/assets/crate/model") && line.contains("copy is damaged") && !log.contains("nobody"),
        "{log}"
    );
}
