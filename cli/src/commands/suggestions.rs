use super::add::Jobs;
use super::rebuild;
use crate::console::{Console, progress_bar, tell};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::{counted, grouped, table};
use shapewright_library::{AssetId, Library, Review, SuggestOptions, Suggestion, Verdict};

pub(crate) const NAMES: &str = "\
A NAME is one that `suggestions` shows, such as class, front, \"left arm\" or \"support 1\", or a whole topic:
parts, landmarks, features, handles.";

/// So many rows are printed, unless more are asked for.
const SHOWN: usize = 40;

/// Which suggestions are meant.
#[derive(clap::Args)]
pub(crate) struct Choice {
    /// An asset, and then the names of some of its suggestions. With --all or --search, names alone
    #[arg(value_name = "ASSET [NAME]")]
    words: Vec<String>,
    /// Of every asset
    #[arg(long)]
    all: bool,
    /// Of every asset that this search finds
    #[arg(long, value_name = "TEXT", conflicts_with = "all")]
    search: Option<String>,
    /// Only those with at least this confidence
    #[arg(long, value_name = "0..1", value_parser = confidence)]
    above: Option<f64>,
    /// Only those with at most this confidence
    #[arg(long, value_name = "0..1", value_parser = confidence)]
    below: Option<f64>,
}

fn confidence(text: &str) -> Result<f64, &'static str> {
    let (number, scale) = text.trim().strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    number
        .trim()
        .parse::<f64>()
        .ok()
        .map(|number| number / scale)
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("expected a number from 0 to 1")
}

impl Choice {
    fn review(mut self, library: &Library) -> Outcome<Review> {
        let mut review = Review::default();
        review.assets = match &self.search {
            Some(text) => Some(library.search_ids(text)?),
            None if self.all || self.words.is_empty() => None,
            None => Some(vec![library.find(&self.words.remove(0))?]),
        };
        (review.names, review.confidence) = (self.words, [self.above.unwrap_or(0.0), self.below.unwrap_or(1.0)]);
        Ok(review)
    }

    pub(crate) fn judge(self, verdict: Verdict, place: &Place, console: &Console) -> Outcome {
        if self.words.is_empty() && !self.all && self.search.is_none() {
            return Err(Failure::Usage("give an asset, --search TEXT or --all".to_owned()));
        }
        let library = place.open()?;
        let judged = library.review(&self.review(&library)?, verdict)?;
        let verb = if verdict == Verdict::Accept { "Accepted" } else { "Rejected" };
        // The next best takes the place of a rejected class or direction.
        let mut successors = Vec::new();
        if let [only] = &judged[..] {
            successors = library.details(&only.asset)?.suggestions;
            successors.retain(|next| next.name == only.name && next.topic == next.name && verdict == Verdict::Reject);
        }
        console.print(&judged, |judged| {
            let first = match &judged[..] {
                [only] => format!("{verb} for {}: {} ({})", only.asset_name, only.name, only.summary),
                _ => format!("{verb} {}", counted(judged.len(), "suggestion")),
            };
            let listed =
                if judged.len() > 1 { suggestion_table(&judged[..judged.len().min(SHOWN)], true) } else { Vec::new() };
            let more = (judged.len() > SHOWN).then(|| format!("and {} more", judged.len() - SHOWN));
            listed
                .into_iter()
                .chain(more)
                .chain([first])
                .chain(
                    successors.iter().map(|next| format!("Now suggested: {} ({:.2})", next.summary, next.confidence)),
                )
                .collect()
        })
    }
}

/// List the suggestions that have no verdict yet, the least certain first
#[derive(clap::Args)]
#[command(after_help = NAMES)]
pub(crate) struct Suggestions {
    #[command(flatten)]
    choice: Choice,
    /// The most to give [default: all of one asset's, else 40]
    #[arg(long, value_name = "N")]
    limit: Option<usize>,
}

impl Suggestions {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let library = place.open()?;
        let review = self.choice.review(&library)?;
        let is_of_one = review.assets.as_ref().is_some_and(|assets| assets.len() == 1);
        let limit = self.limit.unwrap_or(if is_of_one || console.json { usize::MAX } else { SHOWN });
        let (total, found) = library.suggestion_page(&review, 0..limit)?;
        let rest = total.saturating_sub(found.len());
        console.print(&found, |found| suggestion_table(found, !is_of_one))?;
        match (found.len(), rest) {
            (0, 0) => tell("No such suggestion is waiting for a verdict."),
            (_, 1..) if !console.json => tell(format!("There are {} more; --limit N shows them.", grouped(rest))),
            _ => {}
        }
        Ok(())
    }
}

pub(super) fn suggestion_table(suggestions: &[Suggestion], with_assets: bool) -> Vec<String> {
    let row = |found: &Suggestion| {
        let [id, name] = [found.asset.to_string(), found.asset_name.clone()]
            .map(|text| if with_assets { text } else { String::new() });
        vec![
            id,
            name,
            found.name.clone(),
            found.summary.clone(),
            format!("{:.2}", found.confidence),
            found.method.clone(),
        ]
    };
    table(&["ID", "ASSET", "SUGGESTION", "VALUE", "CONFIDENCE", "FROM"], suggestions.iter().map(row))
}

/// Make suggestions again, learning from what people have said since
#[derive(clap::Args)]
pub(crate) struct Suggest {
    /// Ids, names or source paths [default: every asset]
    assets: Vec<String>,
    /// Name their parts after this asset's, and not after those of their class; may be repeated
    #[arg(long, value_name = "ASSET")]
    like: Vec<String>,
    #[command(flatten)]
    jobs: Jobs,
}

impl Suggest {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let (library, mut options) = (place.open()?, SuggestOptions::default());
        let find = |queries: &[String]| {
            let ids: Result<std::collections::BTreeSet<AssetId>, _> =
                queries.iter().map(|query| library.find(query)).collect();
            ids.map(Vec::from_iter)
        };
        (options.examples, options.work) = (find(&self.like)?, self.jobs.options());
        rebuild::report(
            &library.suggest(&find(&self.assets)?, &options, progress_bar())?,
            "Made suggestions for",
            console,
        )
    }
}
