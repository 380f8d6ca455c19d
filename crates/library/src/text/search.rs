use super::compile::{compile, exact};
use super::documents::own_term;
use super::schema::{FILTERS, MARKS, ORDER, PART, brief_field};
use crate::brief::Brief;
use crate::error::{Error, Result};
use crate::{AssetId, Hit, Library};
use shapewright_store::View;
use std::collections::BTreeMap;
use tantivy::query::{EnableScoring, Query};
use tantivy::schema::Value;
use tantivy::{DocAddress, Searcher, TantivyDocument};

/// Of each facet, so many values are given.
const MAX_VALUES: usize = 40;

/// How to search.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SearchOptions {
    /// How many of the best to pass over.
    pub offset: usize,
    /// The most to give.
    pub limit: usize,
    /// Find the parts that have a name or a class, and not assets.
    pub parts: bool,
    /// Count the classes, tags and so on of all that is found.
    pub facets: bool,
    /// Take a word that nothing has for the nearest that something has.
    pub allows_typos: bool,
    /// The last word is still being typed, so it is a prefix too.
    pub is_unfinished: bool,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self { offset: 0, limit: 20, parts: false, facets: false, allows_typos: true, is_unfinished: false }
    }
}

/// One page of what a search found.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Found {
    /// How many there are in all.
    pub total: usize,
    /// Best first, and by name where they are equally good.
    pub hits: Vec<Hit>,
    /// For each filter, such as "class", its commonest values among all that was found.
    pub facets: BTreeMap<String, Vec<FacetValue>>,
    /// Remarks on how the text was understood, such as a typing error that was mended.
    pub notes: Vec<String>,
}

/// A value of a facet.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct FacetValue {
    /// What to put after the filter's colon, in quotes if it has a space.
    pub value: String,
    /// How many have it.
    pub count: usize,
}

/// A value of [`MARKS`], with the place of its asset in a list.
type Mark = (u64, usize);

/// A document that matches.
#[derive(Clone, Copy)]
pub(crate) struct Match {
    pub(crate) score: f32,
    /// The values of [`ORDER`], once [`best`] has read them.
    order: [u64; 5],
    address: DocAddress,
}

impl Match {
    pub(crate) fn asset(&self) -> AssetId {
        AssetId(format!("{:012x}", self.order[3]))
    }

    fn by_rank(&self, other: &Self) -> std::cmp::Ordering {
        other.score.total_cmp(&self.score).then(self.order.cmp(&other.order))
    }

    /// That of a part's triangles.
    pub(crate) fn part_hash(&self) -> u64 {
        self.order[4]
    }
}

impl Library {
    /// The assets that match `text`, best first. It is [`find_all`](Self::find_all) without tolerance of typing errors.
    pub fn search(&self, text: &str, limit: usize) -> Result<Vec<Hit>> {
        check_has_words(text)?;
        Ok(self.find_all(text, &SearchOptions { limit, allows_typos: false, ..SearchOptions::default() })?.hits)
    }

    /// The ids of all that [`search`](Self::search) finds, which is much faster where they are many.
    pub fn search_ids(&self, text: &str) -> Result<Vec<AssetId>> {
        check_has_words(text)?;
        Ok(self.matching(text, false)?.iter().map(Match::asset).collect())
    }

    /// Searches by words, phrases, prefixes, `AND`, `OR`, `NOT` and filters such as `class:seat triangles:<5000 -tag:wip`.
    /// An empty text finds everything.
    ///
    /// Names count most, then tags and classes, then folders, then the names of nodes, materials, animations and parts.
    /// Letter case, accents and English word endings do not matter, and `loungeSofa_Long2` is four words.
    pub fn find_all(&self, text: &str, options: &SearchOptions) -> Result<Found> {
        self.with_text_index(|searcher, view| {
            let (query, notes) = compile(text, options, searcher)?;
            let all = matches(searcher, &query)?;
            let facets = if options.facets { facets(searcher, &all)? } else { BTreeMap::new() };
            let (total, all) = (all.len(), best(searcher, all, options.offset.saturating_add(options.limit))?);
            let hit = |found: &Match| self.stored_hit(searcher, view, &found.asset(), found.address, found.score);
            Ok(Found { total, hits: all.iter().skip(options.offset).map(hit).collect::<Result<_>>()?, facets, notes })
        })
    }

    fn stored_hit(
        &self,
        searcher: &Searcher,
        view: View,
        id: &AssetId,
        address: DocAddress,
        score: f32,
    ) -> Result<Hit> {
        let document: TantivyDocument = searcher.doc(address)?;
        match document.get_first(brief_field()).and_then(|value| postcard::from_bytes::<Brief>(value.as_bytes()?).ok())
        {
            Some(brief) => Ok(Hit { asset: brief.into_asset(self, view, id)?, score, part: None }),
            None => self.hit(view, id, document.get_first(PART).and_then(|value| value.as_str()), score),
        }
    }

    /// The first so many of some scored assets. One that has gone meanwhile is left out.
    pub(crate) fn hits(&self, scored: &[(f32, AssetId)], limit: usize) -> Result<Vec<Hit>> {
        self.with_text_index(|searcher, view| {
            let hit = |(score, id): &(f32, AssetId)| {
                let found = matches(searcher, &exact(FILTERS, &own_term(id)))?.pop();
                found.map(|found| self.stored_hit(searcher, view, id, found.address, *score)).transpose()
            };
            scored.iter().map(hit).filter_map(Result::transpose).take(limit).collect()
        })
    }

    /// All the assets or parts that match, best first and without tolerance of typing errors.
    pub(crate) fn matching(&self, text: &str, parts: bool) -> Result<Vec<Match>> {
        let options = SearchOptions { parts, allows_typos: false, ..SearchOptions::default() };
        self.with_text_index(|searcher, _| {
            best(searcher, matches(searcher, &compile(text, &options, searcher)?.0)?, usize::MAX)
        })
    }

    /// Every asset by name, and each of the marks that pass a test with the place of its asset.
    pub(crate) fn marked(&self, is_wanted: impl Fn(u64) -> bool) -> Result<(Vec<Match>, Vec<Mark>)> {
        self.with_text_index(|searcher, _| {
            let (assets, mut marks) = (
                best(searcher, matches(searcher, &compile("", &SearchOptions::default(), searcher)?.0)?, usize::MAX)?,
                Vec::new(),
            );
            let columns = searcher.segment_readers().iter().map(|segment| segment.fast_fields().u64(MARKS));
            let columns = columns.collect::<tantivy::Result<Vec<_>>>()?;
            for (place, Match { address, .. }) in assets.iter().enumerate() {
                let own = columns[address.segment_ord as usize].values_for_doc(address.doc_id);
                marks.extend(own.filter(|&mark| is_wanted(mark)).map(|mark| (mark, place)));
            }
            Ok((assets, marks))
        })
    }
}

fn check_has_words(text: &str) -> Result<()> {
    let none = || Error::InvalidInput("a search has from 1 to 64 words, and this one has 0".to_owned());
    if text.trim().is_empty() { Err(none()) } else { Ok(()) }
}

/// By segment.
pub(super) fn matches(searcher: &Searcher, query: &dyn Query) -> Result<Vec<Match>> {
    let (weight, mut all) = (query.weight(EnableScoring::enabled_from_searcher(searcher))?, Vec::new());
    for (segment, ordinal) in searcher.segment_readers().iter().zip(0..) {
        weight.for_each(segment, &mut |doc, score| {
            all.extend((!segment.is_deleted(doc)).then(|| Match {
                score,
                order: [0; _],
                address: DocAddress::new(ordinal, doc),
            }));
        })?;
    }
    Ok(all)
}

/// The best so many, in order. What breaks a tie is read only for those that are still in the running.
pub(super) fn best(searcher: &Searcher, mut all: Vec<Match>, count: usize) -> Result<Vec<Match>> {
    for (place, name) in ORDER.iter().enumerate() {
        if count < all.len() {
            let last = *all.select_nth_unstable_by(count, Match::by_rank).1;
            all.retain(|found| found.by_rank(&last).is_le());
        }
        let columns = searcher.segment_readers().iter().map(|segment| segment.fast_fields().u64(name));
        let columns = columns.collect::<tantivy::Result<Vec<_>>>()?;
        for Match { order, address, .. } in &mut all {
            order[place] = columns[address.segment_ord as usize].first(address.doc_id).unwrap_or(0);
        }
    }
    all.sort_unstable_by(Match::by_rank);
    all.truncate(count);
    Ok(all)
}

fn facets(searcher: &Searcher, all: &[Match]) -> Result<BTreeMap<String, Vec<FacetValue>>> {
    let (mut counts, mut facets) = (BTreeMap::<String, usize>::new(), BTreeMap::<String, Vec<FacetValue>>::new());
    for of_segment in all.chunk_by(|a, b| a.address.segment_ord == b.address.segment_ord) {
        let Some(column) = searcher.segment_reader(of_segment[0].address.segment_ord).fast_fields().str("facets")?
        else {
            continue;
        };
        let mut own = vec![0; column.num_terms()];
        of_segment
            .iter()
            .flat_map(|found| column.term_ords(found.address.doc_id))
            .for_each(|term| own[term as usize] += 1);
        let mut terms = column.dictionary().stream().map_err(tantivy::TantivyError::from)?;
        for count in own {
            let term = terms.advance().then(|| String::from_utf8_lossy(terms.key())).filter(|_| count > 0);
            term.into_iter().for_each(|term| *counts.entry(term.into_owned()).or_default() += count);
        }
    }
    for (term, count) in counts {
        let (key, value) = term.split_once(':').unwrap_or_default();
        facets.entry(key.to_owned()).or_default().push(FacetValue { value: value.to_owned(), count });
    }
    for values in facets.values_mut() {
        values.sort_by_key(|value| std::cmp::Reverse(value.count));
        values.truncate(MAX_VALUES);
    }
    Ok(facets)
}
