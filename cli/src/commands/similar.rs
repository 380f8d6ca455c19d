use super::files;
use super::list::asset_table;
use crate::console::{Console, tell};
use crate::failure::Outcome;
use crate::place::Place;
use shapewright_library::{Error, Hit};
use std::path::Path;

/// Find the assets whose shape is most like that of an asset or a file
#[derive(clap::Args)]
pub(crate) struct Similar {
    /// An id, a name or a source path, or any model file
    #[arg(value_name = "ASSET|FILE")]
    query: String,
    /// The most results to give
    #[arg(long, value_name = "N", default_value_t = 10)]
    limit: usize,
}

impl Similar {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let (library, file) = (place.open()?, Path::new(&self.query));
        let hits = match library.at_path(file)? {
            None if file.is_file() => library.similar_to_model(&files::read(file)?.model, self.limit),
            found => found
                .map_or_else(|| library.find(&self.query), Ok::<_, Error>)
                .and_then(|id| library.similar(&id, self.limit)),
        };
        let hits = hits?;
        if hits.is_empty() {
            tell("There is no other asset to compare it with.");
        }
        console.print(&hits, |hits| scored(hits))
    }
}

pub(super) fn scored(hits: &[Hit]) -> Vec<String> {
    asset_table(hits.iter().map(|hit| (&hit.asset, Some(hit.score))))
}
