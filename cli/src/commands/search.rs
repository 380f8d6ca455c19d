use super::list::hit_table;
use crate::console::{Console, tell};
use crate::failure::Outcome;
use crate::place::Place;
use crate::text::{fields, grouped, some_of};
use shapewright_library::{Found, SearchOptions};

pub(super) const SYNTAX: &str = "\
Words must all occur. There are also \"a phrase\", pref*, OR, NOT or -word, (brackets), and these filters:
  class:seat  has:handle  offers:sit  tag:wip  format:fbx  folder:props  name:large  is:missing
  triangles:<5000  parts:>3  joints:>0  height:0.5..1  width:<80cm  depth:>2
  in:character   for parts, the class of their asset";

/// Find assets or parts by words and filters
#[derive(clap::Args)]
#[command(after_help = SYNTAX)]
pub(crate) struct Search {
    /// What to find
    #[arg(required_unless_present = "facets")]
    text: Vec<String>,
    /// The most results to give
    #[arg(long, value_name = "N", default_value_t = 20)]
    limit: usize,
    /// Pass over so many of the best
    #[arg(long, value_name = "N", default_value_t = 0)]
    offset: usize,
    /// Find the parts that have a name or a class
    #[arg(long)]
    parts: bool,
    /// Also count the classes, tags, formats and so on of all that is found
    #[arg(long)]
    facets: bool,
    /// Do not take an unknown word for a typing error
    #[arg(long)]
    exact: bool,
}

/// The words of a command line as one search. The shell has taken the quotes from `class:"coffee table"`.
pub(super) fn joined(words: &[String]) -> String {
    let requoted = |word: &String| {
        let filter = word.split_once(':').filter(|(key, value)| {
            words.len() > 1 && !key.contains(' ') && value.contains(' ') && !value.contains(['"', ':'])
        });
        filter.map_or(word.clone(), |(key, value)| format!("{key}:\"{value}\""))
    };
    Vec::from_iter(words.iter().map(requoted)).join(" ")
}

impl Search {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let (text, mut options) = (joined(&self.text), SearchOptions::default());
        (options.offset, options.limit, options.parts) = (self.offset, self.limit, self.parts);
        (options.facets, options.allows_typos) = (self.facets, !self.exact);
        let found = place.open()?.find_all(&text, &options)?;
        found.notes.iter().for_each(|note| tell(format!("{note}.")));
        match self.facets {
            true => console.print(&found, with_facets)?,
            false => console.print(&found.hits, |hits| hit_table(hits, false))?,
        }
        if found.total == 0 {
            tell(format!("Nothing matches {text:.200?}."));
        } else if found.total <= self.offset {
            tell(format!("There are only {}.", grouped(found.total)));
        } else if found.total > self.offset + found.hits.len() && !console.json {
            tell(format!("There are {} in all; --limit N shows more.", grouped(found.total)));
        }
        Ok(())
    }
}

fn with_facets(found: &Found) -> Vec<String> {
    let counted = |values: &Vec<shapewright_library::FacetValue>| {
        some_of(&Vec::from_iter(values.iter().map(|found| format!("{} ({})", found.value, grouped(found.count)))))
    };
    let facets = Vec::from_iter(found.facets.iter().map(|(key, values)| (key.as_str(), counted(values))));
    [hit_table(&found.hits, false), fields(&facets)].join(&String::new())
}
