//! A library over HTTP: REST under `/api`, the SPARQL protocol at `/sparql` and the Graph Store protocol at `/store`.
//!
//! ```no_run
//! use shapewright_server::{Server, ServerOptions};
//!
//! let library = shapewright_library::Library::open(".shapewright".as_ref())?;
//! let worker = ["shapewright", "--library", ".shapewright", "sparql-worker"];
//! let server = Server::bind(library, ServerOptions::new(worker.map(Into::into).into()))?;
//! let url = server.url();
//! server.run(|| println!("{url}"), |message| eprintln!("{message}"))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod api;
mod app;
mod call;
mod guard;
mod jobs;
mod limits;
mod openapi;
mod problem;
mod reply;
mod route;
mod server;
mod sparql;
mod tokens;
mod upload;

pub use app::AppFiles;
pub use server::{Server, ServerError, ServerOptions};
pub use sparql::answer_sparql;
pub use tokens::{Token, Tokens};
