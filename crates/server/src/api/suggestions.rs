use super::annotations::Seen;
use super::page::{Page, Paging};
use super::search::chosen;
use crate::call::{Call, Json, Query};
use crate::jobs::Started;
use crate::problem::{Problem, Result};
use crate::route::Route;
use schemars::JsonSchema;
use serde::Deserialize;
use shapewright_library::{RebuildReport, Review, SuggestOptions, Suggestion, Verdict};

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new(
            "GET /api/suggestions",
            suggestions,
            "The suggestions that have no verdict yet, the least certain first",
        ),
        Route::new("POST /api/accept", accept, "Accept suggestions, all or none"),
        Route::new("POST /api/reject", reject, "Reject suggestions, so that they are not made again"),
        Route::new("POST /api/suggest", suggest, "Make suggestions again, learning from what people have said since"),
    ]
}

#[derive(Deserialize, JsonSchema)]
struct Filter {
    /// Only those about this asset.
    asset: Option<String>,
    /// Or about the assets that this search finds.
    search: Option<String>,
    /// Only those with this name or topic.
    name: Option<String>,
    /// Only those with at least this confidence.
    above: Option<f64>,
    /// Only those with at most this confidence.
    below: Option<f64>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct Choice {
    /// Ids, names or source paths.
    assets: Option<Vec<String>>,
    /// Or every asset that this search finds; `*` finds all.
    search: Option<String>,
    /// Only the suggestions with these names, IRIs or topics.
    names: Vec<String>,
    /// Only those with at least this confidence.
    above: Option<f64>,
    /// Only those with at most this confidence.
    below: Option<f64>,
}

impl Choice {
    fn review(self, call: &Call) -> Result<Review> {
        let mut review = Review::default();
        review.assets = chosen(&call.library, self.assets.as_deref(), self.search.as_deref())?;
        (review.names, review.confidence) = (self.names, [self.above.unwrap_or(0.0), self.below.unwrap_or(1.0)]);
        match review.confidence.iter().all(|share| (0.0..=1.0).contains(share)) {
            true => Ok(review),
            false => Err(Problem::bad("a confidence is a number from 0 to 1")),
        }
    }
}

fn suggestions(
    call: &Call,
    (Query(filter), Query(paging)): (Query<Filter>, Query<Paging>),
) -> Result<Json<Page<Suggestion>>> {
    let Filter { asset, search, name, above, below } = filter;
    let choice = Choice { assets: asset.map(|asset| vec![asset]), search, names: Vec::from_iter(name), above, below };
    let (total, items) = call.library.suggestion_page(&choice.review(call)?, paging.range()?)?;
    Ok(Json(Page { total, items }))
}

type Judged = (Query<Seen>, Json<Choice>);

fn judge(call: &Call, (Query(seen), Json(choice)): Judged, verdict: Verdict) -> Result<Json<Vec<Suggestion>>> {
    let review = choice.review(call)?;
    let assets =
        review.assets.as_ref().ok_or_else(|| Problem::bad("give assets or a search; the search * finds all"))?;
    Ok(Json(seen.library(call, assets)?.review(&review, verdict)?))
}

fn accept(call: &Call, judged: Judged) -> Result<Json<Vec<Suggestion>>> {
    judge(call, judged, Verdict::Accept)
}

fn reject(call: &Call, judged: Judged) -> Result<Json<Vec<Suggestion>>> {
    judge(call, judged, Verdict::Reject)
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct Lesson {
    /// Ids, names or source paths. Without any, it is every asset.
    assets: Vec<String>,
    /// Name their parts after those of these assets, and not after those of their class.
    like: Vec<String>,
}

fn suggest(call: &Call, Json(lesson): Json<Lesson>) -> Result<Started<RebuildReport>> {
    let find = |names: &[String]| {
        let ids = chosen(&call.library, Some(names), None)?.into_iter().flatten();
        Ok::<_, Problem>(Vec::from_iter(std::collections::BTreeSet::from_iter(ids)))
    };
    let (ids, mut options) = (find(&lesson.assets)?, SuggestOptions::default());
    options.examples = find(&lesson.like)?;
    call.start("suggest", move |library, reporter| Ok(library.suggest(&ids, &options, reporter.progress())?))
}
