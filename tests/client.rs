//! A running server, and plain HTTP to it.

use crate::studio::Studio;
use serde_json::Value;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

/// Waits for something that is bound to happen, and fails if it never does.
#[track_caller]
pub(crate) fn eventually(what: &str, condition: impl Fn() -> bool) {
    for _ in 0..6_000 {
        if condition() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    panic!("this never happened: {what}");
}

/// Its log is `server.log` in the studio.
pub(crate) struct Served {
    pub(crate) process: Child,
    pub(crate) address: String,
    /// Sent with every request.
    pub(crate) token: Option<String>,
}

#[derive(Debug)]
pub(crate) struct Reply {
    pub(crate) status: u16,
    /// In lower case.
    pub(crate) head: String,
    pub(crate) bytes: Vec<u8>,
}

impl Reply {
    pub(crate) fn text(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into_owned()
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        assert!(self.status < 300, "{}: {}", self.status, self.text());
        serde_json::from_slice(&self.bytes).unwrap()
    }

    pub(crate) fn header(&self, name: &str) -> Option<&str> {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    #[track_caller]
    pub(crate) fn is(&self, status: u16, words: &str) {
        assert!(self.status == status && self.text().contains(words), "{}: {}", self.status, self.text());
    }
}

impl Served {
    pub(crate) fn new(studio: &Studio, options: &[&str]) -> Self {
        let arguments = [&["serve", "--json", "--port", "0"], options].concat();
        let log = std::fs::File::create(studio.path("server.log")).unwrap();
        let mut process = studio.command(&arguments).stdout(Stdio::piped()).stderr(log).spawn().unwrap();
        let line = BufReader::new(process.stdout.as_mut().unwrap()).lines().nth(1).unwrap().unwrap();
        Self { process, address: line.split('/').nth(2).unwrap().to_owned(), token: None }
    }

    /// `line` is a method and a path.
    pub(crate) fn send(&self, line: &str, headers: &[&str], body: impl AsRef<[u8]>) -> Reply {
        let mut all = Vec::from_iter(headers.iter().map(|header| header.to_string()));
        all.extend(self.token.iter().map(|token| format!("Authorization: Bearer {token}")));
        for usual in [format!("Host: {}", self.address), format!("Content-Length: {}", body.as_ref().len())] {
            all.extend(
                (!headers.iter().any(|header| header.split(':').next() == usual.split(':').next())).then_some(usual),
            );
        }
        let (mut stream, mut bytes) = (TcpStream::connect(&self.address).unwrap(), Vec::new());
        let (method, path) = line.split_once(' ').unwrap();
        let escape = |byte: u8| {
            if byte.is_ascii_alphanumeric() || b"/?&=%.".contains(&byte) {
                char::from(byte).to_string()
            } else {
                format!("%{byte:02X}")
            }
        };
        let head = format!(
            "{method} {} HTTP/1.0\r\n{}\r\n\r\n",
            String::from_iter(path.bytes().map(escape)),
            all.join("\r\n")
        );
        stream.write_all(&[head.as_bytes(), body.as_ref()].concat()).unwrap();
        // A server that refuses a body unread may reset the connection after its answer.
        stream.read_to_end(&mut bytes).ok();
        let end = bytes.windows(4).position(|found| found == b"\r\n\r\n").unwrap();
        let head = String::from_utf8_lossy(&bytes[..end]).to_lowercase();
        Reply { status: head[9..12].parse().unwrap(), head, bytes: bytes.split_off(end + 4) }
    }

    /// Sends a request, and leaves its answer unread.
    pub(crate) fn open(&self, line: &str, body: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        write!(stream, "{line} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        stream
    }

    pub(crate) fn get(&self, path: &str) -> Reply {
        self.send(&format!("GET {path}"), &[], "")
    }

    pub(crate) fn with_json(&self, line: &str, body: Value) -> Reply {
        self.send(line, &["Content-Type: application/json"], body.to_string())
    }

    pub(crate) fn upload(&self, path: &str, files: &[(&str, Vec<u8>)]) -> Reply {
        let field = |(name, bytes): &(&str, Vec<u8>)| {
            [
                format!("--edge-of-part\r\nContent-Disposition: form-data; name=\"file\"; filename=\"{name}\"\r\n\r\n")
                    .as_bytes(),
                bytes,
                b"\r\n",
            ]
            .concat()
        };
        let body = Vec::from_iter(files.iter().flat_map(field).chain(*b"--edge-of-part--\r\n"));
        self.send(&format!("POST {path}"), &["Content-Type: multipart/form-data; boundary=edge-of-part"], body)
    }

    /// The job that a reply started, once it has ended.
    #[track_caller]
    pub(crate) fn finished(&self, started: Reply) -> Value {
        let mut job = started.json();
        while job["state"] == "waiting" || job["state"] == "running" {
            job = self.get(&format!("/api/jobs/{}?wait=30", job["id"])).json();
        }
        job
    }

    pub(crate) fn sparql(&self, kind: &str, text: &str, accept: &str) -> Reply {
        self.send(
            "POST /sparql",
            &[&format!("Content-Type: application/sparql-{kind}"), &format!("Accept: {accept}")],
            text,
        )
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}
