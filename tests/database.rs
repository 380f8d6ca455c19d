//! A database of a test's own, on the server in `$SHAPEWRIGHT_TEST_POSTGRES`, such as `postgres://postgres@127.0.0.1:5432`.

use std::net::{Shutdown, TcpListener, TcpStream};
use std::process::Command;
use std::sync::{Arc, Mutex};

pub(crate) struct Database(pub(crate) String);

impl Database {
    pub(crate) fn new(name: &str) -> Self {
        let server = std::env::var("SHAPEWRIGHT_TEST_POSTGRES").expect("$SHAPEWRIGHT_TEST_POSTGRES names a server");
        let (first, name) = (Self(format!("{server}/postgres")), format!("shapewright_test_{name}"));
        first.ask(&format!("DROP DATABASE IF EXISTS {name} WITH (FORCE)"));
        first.ask(&format!("CREATE DATABASE {name}"));
        Self(format!("{server}/{name}"))
    }

    pub(crate) fn ask(&self, sql: &str) -> String {
        let output = Command::new("psql").args([&self.0, "-XAtc", sql]).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }
}

/// A way to a database that a test can cut, while the other tests go on using the server.
pub(crate) struct Link {
    pub(crate) database: Database,
    /// Both ends of every connection. There is no list while the link is cut.
    streams: Arc<Mutex<Option<Vec<TcpStream>>>>,
}

impl Link {
    pub(crate) fn to(database: &Database) -> Self {
        let server = database.0.rsplit('@').next().unwrap().split('/').next().unwrap().to_owned();
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = database.0.replace(&server, &listener.local_addr().unwrap().to_string());
        let link = Self { database: Database(url), streams: Arc::new(Mutex::new(Some(Vec::new()))) };
        let streams = link.streams.clone();
        std::thread::spawn(move || {
            for client in listener.incoming().flatten() {
                if let Some(streams) = &mut *streams.lock().unwrap() {
                    let server = TcpStream::connect(&server).unwrap();
                    relay(&client, &server);
                    relay(&server, &client);
                    streams.extend([client, server]);
                }
            }
        });
        link
    }

    pub(crate) fn cut(&self) {
        for stream in self.streams.lock().unwrap().take().unwrap() {
            _ = stream.shutdown(Shutdown::Both);
        }
    }

    pub(crate) fn mend(&self) {
        *self.streams.lock().unwrap() = Some(Vec::new());
    }
}

fn relay(from: &TcpStream, to: &TcpStream) {
    let mut from = from.try_clone().unwrap();
    let mut to = to.try_clone().unwrap();
    std::thread::spawn(move || std::io::copy(&mut from, &mut to));
}
