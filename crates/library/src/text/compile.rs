//! From what was typed to a query of the index.

use super::SearchOptions;
use super::documents::{ending_term, filter_term, phrase};
use super::schema::{CONTENTS, FILTERS, FOLDERS, ID, NAME, PHRASES, SPELLINGS, TAGS, number_field};
use super::syntax::{Clause, KEYS, NUMBERS, parse};
use super::words::{Words, split};
use crate::error::{Error, Result};
use rayon::prelude::*;
use std::ops::Bound;
use tantivy::collector::Count;
use tantivy::query::{
    AllQuery, BooleanQuery, BoostQuery, ConstScoreQuery, DisjunctionMaxQuery, Occur, PhraseQuery, Query, RangeQuery,
    TermQuery,
};
use tantivy::schema::{Field, IndexRecordOption};
use tantivy::{Searcher, Term};

const MAX_WORDS: usize = 64;
/// A word of this length is also found within others, as `chair` is in `armchair`, and may have a typing error.
const LONG_WORDS: std::ops::RangeInclusive<usize> = 4..=24;
/// What a word is worth in each field.
const WORTH: [(Field, f32); 4] = [(NAME, 10.0), (TAGS, 8.0), (FOLDERS, 3.0), (CONTENTS, 1.0)];

type Boxed = Box<dyn Query>;

pub(super) fn exact(field: Field, term: &str) -> Boxed {
    Box::new(TermQuery::new(Term::from_field_text(field, term), IndexRecordOption::Basic))
}

fn worth(query: Boxed, score: f32) -> Boxed {
    Box::new(ConstScoreQuery::new(query, score))
}

fn any(queries: Vec<Boxed>) -> Boxed {
    Box::new(DisjunctionMaxQuery::new(queries))
}

fn all(mut queries: Vec<Boxed>) -> Boxed {
    queries.extend(queries.is_empty().then(|| worth(Box::new(AllQuery), 0.0)));
    Box::new(BooleanQuery::intersection(queries))
}

/// The query, and remarks on how the text was understood.
pub(super) fn compile(text: &str, options: &SearchOptions, searcher: &Searcher) -> Result<(Boxed, Vec<String>)> {
    let (mut clause, mut compiler) =
        (parse(text)?, Compiler { words: Words::new(), searcher, options, notes: Vec::new() });
    let count = compiler.words.of(text).len();
    if count > MAX_WORDS {
        return Err(Error::InvalidInput(format!("a search has from 1 to {MAX_WORDS} words, and this one has {count}")));
    }
    let mut is_plain = !text.trim().is_empty();
    clause.leaves(false, &mut |leaf, is_negated| {
        is_plain &= !is_negated;
        if let Clause::Word(word) = leaf.clone()
            && options.is_unfinished
            && !is_negated
            && text.ends_with(&word)
        {
            *leaf = Clause::Or(vec![Clause::Word(word.clone()), Clause::Prefix(word)]);
        }
    });
    // The whole text may be a tag or a name, whatever marks it has.
    let whole = phrase(text, &mut compiler.words);
    let is_literal = is_plain && !compiler.is_empty(&exact(PHRASES, &whole))?;
    if options.allows_typos && !is_literal {
        compiler.correct(&mut clause)?;
    }
    let mut ways = vec![compiler.query(&clause)?];
    if is_plain {
        ways.extend([worth(exact(PHRASES, &whole), 6.0), worth(exact(ID, text.trim()), 100.0)]);
    }
    let sort = filter_term("is", if options.parts { "part" } else { "asset" }, &mut compiler.words);
    Ok((all(vec![Box::new(BooleanQuery::union(ways)), worth(exact(FILTERS, &sort), 0.0)]), compiler.notes))
}

pub(super) fn count_assets(searcher: &Searcher) -> Result<usize> {
    Ok(searcher.search(&exact(FILTERS, &filter_term("is", "asset", &mut Words::new())), &Count)?)
}

struct Compiler<'a> {
    words: Words,
    searcher: &'a Searcher,
    options: &'a SearchOptions,
    notes: Vec<String>,
}

impl Compiler<'_> {
    fn is_empty(&self, query: &Boxed) -> Result<bool> {
        Ok(self.searcher.search(query, &Count)? == 0)
    }

    fn query(&mut self, clause: &Clause) -> Result<Boxed> {
        Ok(match clause {
            Clause::And(clauses) => all(clauses.iter().map(|clause| self.query(clause)).collect::<Result<_>>()?),
            Clause::Or(clauses) => any(clauses.iter().map(|clause| self.query(clause)).collect::<Result<_>>()?),
            Clause::Not(inner) => {
                Box::new(BooleanQuery::new(vec![(Occur::Must, all(Vec::new())), (Occur::MustNot, self.query(inner)?)]))
            }
            Clause::Word(text) | Clause::Phrase(text) if split(text).is_empty() => {
                worth(exact(PHRASES, &phrase(text, &mut self.words)), 6.0)
            }
            Clause::Word(text) => {
                let every_word = all(self.words.of(text).iter().map(|stem| anywhere(stem)).collect());
                any(vec![every_word, worth(exact(PHRASES, &phrase(text, &mut self.words)), 6.0)])
            }
            Clause::Phrase(text) => any(WORTH.map(|(field, score)| worth(self.in_order(field, text), score)).into()),
            Clause::Prefix(text) => {
                let mut words = split(text);
                let last = words.pop().map(|last| starting(&last));
                all(self.words.of(&words.join(" ")).iter().map(|stem| anywhere(stem)).chain(last).collect())
            }
            Clause::Key(key, value) => {
                let own = exact(FILTERS, &filter_term(key, value, &mut self.words));
                let query = match *key {
                    "name" => self.in_order(NAME, value),
                    "folder" => any(vec![own, self.in_order(FOLDERS, value)]),
                    _ => own,
                };
                if *key == "in" && !self.options.parts {
                    self.notes.push(
                        "in: narrows parts by the class of their asset, so it goes with a search for parts".to_owned(),
                    );
                } else if self.is_empty(&query)? {
                    let hint = self
                        .nearest_value(key, value)?
                        .map_or(String::new(), |near| format!("; did you mean {key}:{near}"));
                    let nothing = if self.options.parts { "No named part" } else { "Nothing" };
                    self.notes.push(format!("{nothing} has {key}:{value:.60}{hint}"));
                }
                worth(query, 0.0)
            }
            Clause::Number(index, low, high) => {
                let term = |value: f64| Term::from_field_f64(number_field(*index), value);
                worth(Box::new(RangeQuery::new(low.map(term), high.map(term))), 0.0)
            }
        })
    }

    fn in_order(&mut self, field: Field, text: &str) -> Boxed {
        match &self.words.of(text)[..] {
            [] => exact(field, ""),
            [only] => exact(field, only),
            stems => Box::new(PhraseQuery::new(stems.iter().map(|stem| Term::from_field_text(field, stem)).collect())),
        }
    }

    /// Puts the nearest word that the library has in place of each that it has not.
    fn correct(&mut self, clause: &mut Clause) -> Result<()> {
        match clause {
            // A word that is still being typed is no error while it starts any other.
            Clause::Or(ways)
                if matches!(ways[..], [Clause::Word(_), Clause::Prefix(_)]) && {
                    let query = self.query(&ways[1])?;
                    !self.is_empty(&query)?
                } => {}
            Clause::And(clauses) | Clause::Or(clauses) => {
                clauses.iter_mut().try_for_each(|clause| self.correct(clause))?
            }
            Clause::Word(text) => {
                let (typed, query) = (text.clone(), self.query(&Clause::Word(text.clone()))?);
                if !self.is_empty(&query)? {
                    return Ok(());
                }
                if ["or", "and", "not"].contains(&typed.to_lowercase().as_str()) {
                    self.notes.push(format!("{typed:?} was taken as a word; the operator is {}", typed.to_uppercase()));
                }
                if let Some((key, _)) =
                    typed.split_once(':').filter(|(key, _)| key.chars().all(char::is_alphabetic) && key.len() > 1)
                {
                    self.notes.push(format!(
                        "There is no filter {key:.30}:, so it was taken as words. There are {}",
                        [&KEYS[..], &NUMBERS].concat().join(", ")
                    ));
                    return Ok(());
                }
                let mut words = split(&typed);
                for word in words
                    .iter_mut()
                    .filter(|word| LONG_WORDS.contains(&word.len()) && word.chars().all(char::is_alphabetic))
                {
                    let query = self.query(&Clause::Word(word.clone()))?;
                    if let Some(nearest) = self.is_empty(&query)?.then(|| self.nearest(word)).transpose()?.flatten() {
                        self.notes.push(format!("Nothing has {word:?}, so this is for {nearest:?}"));
                        *word = nearest;
                    }
                }
                *text = if words == split(&typed) { typed } else { words.join(" ") };
            }
            _ => {}
        }
        Ok(())
    }

    /// A value of a facet that is a slip or two from a mistyped one.
    fn nearest_value(&self, key: &str, value: &str) -> Result<Option<String>> {
        let (start, value, mut near) =
            (format!("{key}:"), String::from_iter(value.to_lowercase().chars().take(60)), Vec::new());
        for segment in self.searcher.segment_readers() {
            let Some(column) = segment.fast_fields().str("facets")? else { continue };
            let mut terms =
                column.dictionary().prefix_range(&start).into_stream().map_err(tantivy::TantivyError::from)?;
            while terms.advance() {
                let other = String::from_utf8_lossy(&terms.key()[start.len()..]).into_owned();
                near.push((strsim::osa_distance(&value, &other.to_lowercase()), other));
            }
        }
        let best = near.into_iter().filter(|(slips, _)| (1..=1 + value.len() / 6).contains(slips)).min();
        Ok(best.map(|(_, other)| if other.contains(' ') { format!("\"{other}\"") } else { other }))
    }

    /// The commonest of the words that are one slip away, or two from a long one.
    fn nearest(&self, word: &str) -> Result<Option<String>> {
        let slips = 1 + usize::from(word.len() >= 8);
        let letters =
            |word: &[u8]| word.iter().filter(|byte| byte.is_ascii()).fold(0u32, |bits, byte| bits | 1 << (byte % 32));
        let own = letters(word.as_bytes());
        let near_in = |segment: &tantivy::SegmentReader| {
            let (index, mut near) = (segment.inverted_index(SPELLINGS)?, Vec::new());
            let mut terms = index.terms().stream().map_err(tantivy::TantivyError::from)?;
            while let Some((term, info)) = terms.next() {
                // A slip changes which letters there are by two at most, and the plural's by one more.
                if term.len().abs_diff(word.len()) > slips + 1
                    || (letters(term) ^ own).count_ones() as usize > 2 * slips + 1
                {
                    continue;
                }
                let other = str::from_utf8(term).ok();
                // The plural of what was meant is a slip further off.
                let apart = |other: &str| {
                    strsim::osa_distance(word, other).min(strsim::osa_distance(word.trim_end_matches('s'), other))
                };
                near.extend(
                    other
                        .map(|other| (apart(other), other))
                        .filter(|(apart, _)| *apart <= slips)
                        .map(|(apart, other)| (apart, !info.doc_freq, other.to_owned())),
                );
            }
            Ok(near)
        };
        let mut near = self.searcher.segment_readers().par_iter().map(near_in).collect::<Result<Vec<_>>>()?.concat();
        near.sort();
        // A term outlives the last document that had it.
        near.into_iter()
            .map(|(.., other)| Ok((!self.is_empty(&exact(SPELLINGS, &other))?).then_some(other)))
            .find_map(Result::transpose)
            .transpose()
    }
}

/// A stem in any field. The field decides the rank, and among names the one with fewer other words comes first.
fn anywhere(stem: &str) -> Boxed {
    let in_name = BooleanQuery::union(vec![
        worth(exact(NAME, stem), WORTH[0].1),
        Box::new(BoostQuery::new(exact(NAME, stem), 0.2)),
    ]);
    let mut places = Vec::from_iter(WORTH[1..].iter().map(|&(field, score)| worth(exact(field, stem), score)));
    places.push(Box::new(in_name));
    if LONG_WORDS.contains(&stem.len()) && stem.bytes().all(|byte| byte.is_ascii_lowercase()) {
        places.push(worth(beginning(FILTERS, &ending_term(stem), Bound::Excluded), 5.0));
        places.push(worth(beginning(NAME, stem, Bound::Excluded), 2.0));
    }
    any(places)
}

/// Any word that starts so.
fn starting(start: &str) -> Boxed {
    let (start, fields) =
        (String::from_iter(start.chars().take(*LONG_WORDS.end())), WORTH.into_iter().chain([(SPELLINGS, 1.0)]));
    any(fields.map(|(field, score)| worth(beginning(field, &start, Bound::Included), 0.7 * score)).collect())
}

/// The terms that begin so. `bound` tells whether that includes the beginning alone.
pub(super) fn beginning(field: Field, start: &str, bound: fn(Term) -> Bound<Term>) -> Boxed {
    let [first, last] = [start, &format!("{start}{}", char::MAX)].map(|end| Term::from_field_text(field, end));
    Box::new(RangeQuery::new(bound(first), Bound::Included(last)))
}
