//! The web app, as files to serve. Its source is in `app/`, and building this crate takes Node.js.

/// Each file by its path, such as `index.html`.
pub static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));
