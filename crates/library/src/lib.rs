//! A library of 3D assets that knows what their parts are.
//!
//! [`Library`] is the one door to it. Any number of threads and processes may use a library at once, and a change
//! that has returned is on disk.
//!
//! ```
//! use shapewright_library::{AddOptions, Library};
//!
//! # let folder = tempfile::tempdir()?;
//! # let (home, assets) = (folder.path().join("library"), folder.path().to_owned());
//! # shapewright_formats::write(&shapewright_mesh::shapes::cuboid([1.0; 3]).into(), &assets.join("Crate.glb"))?;
//! let library = Library::open_or_create(&home)?;
//! library.add(&[assets], &AddOptions::default(), |_| {})?;
//! let hits = library.search("crates", 10)?;
//! assert_eq!(hits[0].asset.name, "Crate");
//! assert!(hits[0].asset.thumbnail.is_file());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod add;
mod asset;
mod brief;
mod catalogue;
mod check;
mod compact;
mod crew;
mod details;
mod error;
mod exchange;
mod facts;
mod files;
mod find;
mod functions;
mod graphs;
mod knowledge;
mod library;
mod parts;
mod paths;
mod pictures;
mod pipeline;
mod progress;
mod properties;
mod rebuild;
mod relocate;
mod remove;
mod results;
mod segmentations;
mod shapes;
mod sparql;
mod stopwatch;
mod suggest;
mod text;
mod uploads;
mod variants;
mod version;
mod vocabulary;

pub use add::{AddOptions, AddReport, FileReport, Outcome};
pub use asset::{Asset, AssetId, Hit, PartHit};
pub use check::CheckReport;
pub use compact::CompactReport;
pub use crew::{Crew, Task};
pub use details::{Details, Part, SolidSummary, VersionSummary};
pub use error::Error;
pub use exchange::{BackupReport, RestoreOptions};
pub use knowledge::{
    Annotation, Concept, Definition, Edit, Edits, NamedPart, Notes, OntologyReport, OntologySummary, PartEdits,
    PartMeasures,
};
pub use library::Library;
pub use oxrdf::Term;
pub use pictures::{Drawn, PictureOptions, ThumbnailOptions, ThumbnailReport, draw_files, parse_background};
pub use progress::Progress;
pub use rebuild::RebuildReport;
pub use segmentations::SegmentationSummary;
pub use shapes::{DuplicateOptions, Like, SimilarOptions};
pub use shapewright_store::{
    Answer, AnswerFormat, Changes, Dialect, RdfSyntax, StoreError, decode_text, is_update, read_sparql,
};
pub use stopwatch::Stopwatch;
pub use suggest::{BodyFacts, NamedFeature, Placement, Review, SuggestOptions, Suggestion, Verdict, parse_length};
pub use text::{FacetValue, Found, SearchOptions};
pub use uploads::Uploads;
