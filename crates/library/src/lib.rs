//! A library of 3D assets that knows what their parts are.
//!
//! [`Library`] is the one door to it. Any number of threads and processes may use a library at once, and a change
//! that has returned is on disk.
//!
//! ```no_run
//! use shapewright_library::{AddOptions, Library};
//!
//! let library = Library::open_or_create(".shapewright".as_ref())?;
//! library.add(&["assets".into()], &AddOptions::default(), |_| {})?;
//! for hit in library.search("chairs", 10)? {
//!     println!("{} {}", hit.asset.name, hit.asset.thumbnail.display());
//! }
//! # Ok::<(), shapewright_library::Error>(())
//! ```

mod add;
mod asset;
mod catalogue;
mod check;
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
mod remove;
mod results;
mod segmentations;
mod shapes;
mod sparql;
mod suggest;
mod text;
mod version;
mod vocabulary;

pub use add::{AddOptions, AddReport, FileReport, Outcome};
pub use asset::{Asset, AssetId, Hit, PartHit};
pub use check::CheckReport;
pub use details::{Details, Part, SolidSummary, VersionSummary};
pub use error::Error;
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
pub use shapewright_store::{Answer, AnswerFormat, Changes, Dialect, StoreError, decode_text, is_update, read_sparql};
pub use suggest::{BodyFacts, NamedFeature, Placement, Review, SuggestOptions, Suggestion, Verdict, parse_length};
pub use text::{FacetValue, Found, SearchOptions};
