//! Searches over HTTP, each with the server's usual page of 50.

use crate::Section;
use crate::bench::{Bench, BenchError, Result, about};
use crate::questions::{Question, Questions};
use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

type Asking = fn(&Question) -> Option<String>;

const REQUESTS: [(&str, Asking); 13] = [
    ("words", |of| Some(path("/api/assets", "q", &of.word))),
    ("words with a typing error", |of| Some(path("/api/assets", "q", &of.typo()))),
    ("words as typed, with facets", |of| {
        Some(path("/api/assets", "q", &format!("{:.3}", of.word)) + "&unfinished=true&facets=true")
    }),
    ("filters", |of| of.filters().map(|filters| path("/api/assets", "q", &filters))),
    ("everything, with facets", |_| Some("/api/assets?facets=true".to_owned())),
    ("shape", |of| Some(format!("/api/assets/{}/similar", of.asset.id))),
    ("shape, within words", |of| Some(path(&format!("/api/assets/{}/similar", of.asset.id), "q", &of.word))),
    ("structure", |of| Some(format!("/api/assets/{}/similar?structure=true", of.asset.id))),
    ("shape of a part", |of| Some(format!("/api/assets/{}/similar?part=1", of.asset.id))),
    ("SPARQL join", |of| of.join().map(|query| path("/sparql", "query", &query))),
    ("SPARQL grouping", |of| of.grouping().map(|query| path("/sparql", "query", &query))),
    ("one asset", |of| Some(format!("/api/assets/{}", of.asset.id))),
    ("suggestions", |_| Some("/api/suggestions".to_owned())),
];

fn path(route: &str, key: &str, value: &str) -> String {
    format!("{route}?{key}={}", String::from_iter(form_urlencoded::byte_serialize(value.as_bytes())))
}

pub(crate) fn measure(bench: &Bench, Questions(questions): &Questions) -> Result<Section> {
    let (server, mut section) =
        (Server::start(bench)?, Section::new("server", "Requests to the server", bench.assets()?));
    for (name, asking) in REQUESTS {
        let paths = Vec::from_iter(questions.iter().filter_map(asking));
        // The first of a kind opens an index, or starts a process.
        paths.iter().take(1).try_for_each(|path| server.get(path))?;
        section.time(name, &paths, |path| server.get(path))?;
    }
    if let Some(megabytes) = peak_memory(server.process.id()) {
        section.note("most memory, with its SPARQL process", megabytes, "MB");
    }
    Ok(section)
}

struct Server {
    process: Child,
    address: String,
}

impl Server {
    fn start(bench: &Bench) -> Result<Self> {
        let process =
            bench.command().args(["serve", "--port", "0"]).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut server =
            Self { process: process.map_err(about(bench.options.program.display()))?, address: String::new() };
        let said =
            server.process.stdout.as_mut().and_then(|out| {
                serde_json::Deserializer::from_reader(out).into_iter::<serde_json::Value>().next()?.ok()
            });
        let url = said.as_ref().and_then(|said| said["url"].as_str()?.strip_prefix("http://"));
        server.address = url
            .ok_or_else(|| BenchError::Failed("the server did not start".to_owned()))?
            .trim_end_matches('/')
            .to_owned();
        Ok(server)
    }

    fn get(&self, path: &str) -> Result<()> {
        let (mut stream, mut reply) = (TcpStream::connect(&self.address).map_err(about(path))?, Vec::new());
        let request = format!("GET {path} HTTP/1.1\r\nHost: {}\r\nConnection: close\r\n\r\n", self.address);
        stream.write_all(request.as_bytes()).and_then(|()| stream.read_to_end(&mut reply)).map_err(about(path))?;
        if reply.starts_with(b"HTTP/1.1 200") {
            Ok(())
        } else {
            Err(about(path)(format!("{:.1000}", String::from_utf8_lossy(&reply))))
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

/// In megabytes, of a process and its children, with the files that they map. Only Linux tells.
fn peak_memory(process: u32) -> Option<f64> {
    let kilobytes = |folder: std::fs::DirEntry| {
        let status = std::fs::read_to_string(folder.path().join("status")).ok()?;
        let field = |name: &str| {
            status.lines().find_map(|line| line.strip_prefix(name)?.split_whitespace().next()?.parse::<u32>().ok())
        };
        field("VmHWM:").filter(|_| [field("Pid:"), field("PPid:")].contains(&Some(process)))
    };
    Some(std::fs::read_dir("/proc").ok()?.flatten().filter_map(kilobytes).map(f64::from).sum::<f64>() * 1024.0 / 1e6)
}
