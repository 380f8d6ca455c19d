//! A library over HTTP: REST under `/api`, the SPARQL protocol at `/sparql` and the Graph Store protocol at `/store`.
//!
//! ```
//! use shapewright_server::{Server, ServerOptions};
//!
//! # let folder = tempfile::tempdir()?;
//! # let home = folder.path();
//! let library = shapewright_library::Library::open_or_create(home)?;
//! let mut options = ServerOptions::new(vec!["shapewright".into(), "--library".into(), home.into(), "sparql-worker".into()]);
//! options.address.set_port(0);
//! let server = Server::bind(library, options)?;
//! let url = server.url();
//! assert!(url.starts_with("http://127.0.0.1:"));
//! std::thread::spawn(move || server.run(|| println!("{url}"), |message| eprintln!("{message}")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod api;
mod app;
mod call;
mod connections;
mod guard;
mod jobs;
mod lanes;
mod limits;
mod log;
mod openapi;
mod problem;
mod reply;
mod revisions;
mod route;
mod server;
mod sparql;
mod tokens;
mod upload;

pub use app::AppFiles;
pub use server::{Server, ServerError, ServerOptions};
pub use sparql::answer_sparql;
pub use tokens::{Token, Tokens};
