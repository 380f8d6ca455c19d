use super::list::hit_table;
use super::{files, search};
use crate::console::{Console, tell};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use shapewright_library::{Like, SimilarOptions};
use std::path::Path;

/// Find the assets or parts whose shape is most like that of an asset, a part or a file
#[derive(clap::Args)]
#[command(after_help = search::SYNTAX)]
pub(crate) struct Similar {
    /// An id, a name or a source path, or any model file
    #[arg(value_name = "ASSET|FILE")]
    query: String,
    /// Only among what these words and filters find
    filter: Vec<String>,
    /// The most results to give
    #[arg(long, value_name = "N", default_value_t = 10)]
    limit: usize,
    /// Find parts like this one of the asset: its number, name or class, or any selection
    #[arg(long, value_name = "SELECTION")]
    part: Option<String>,
    /// Find parts like the whole asset or file
    #[arg(long, conflicts_with = "part")]
    parts: bool,
    /// Compare only which parts there are and how they join
    #[arg(long, conflicts_with_all = ["part", "parts"])]
    structure: bool,
}

impl Similar {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let (library, file, mut options) = (place.open()?, Path::new(&self.query), SimilarOptions::default());
        (options.limit, options.filter, options.parts, options.by_structure) =
            (self.limit, search::joined(&self.filter), self.parts, self.structure);
        let hits = match library.at_path(file)? {
            None if file.is_file() && self.part.is_some() => {
                return Err(Failure::Usage("--part goes with an asset; for a whole file, give --parts".to_owned()));
            }
            None if file.is_file() => library.find_like(Like::Model(&files::read(file)?.model), &options)?,
            None if file.extension().is_some()
                && library.find(&self.query).is_err()
                && shapewright_formats::Format::of(file).is_some() =>
            {
                return Err(Failure::of(file)("there is no such file, and no asset has this source"));
            }
            found => {
                let id = found.map_or_else(|| library.find(&self.query), Ok)?;
                library
                    .find_like(self.part.as_ref().map_or(Like::Asset(&id), |part| Like::Part(&id, part)), &options)?
            }
        };
        if hits.is_empty() {
            tell(if self.filter.is_empty() {
                "There is no other asset to compare it with."
            } else {
                "Nothing else passes the filter."
            });
        }
        console.print(&hits, |hits| hit_table(hits, true))
    }
}
