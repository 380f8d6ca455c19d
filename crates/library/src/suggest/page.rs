//! One page of the suggestions of a large library, without reading the others.
//!
//! The text index has a *mark* for each suggestion and each word that it is called by, and one for no word. A mark is a
//! confidence above a hash of the word.

use super::review::{Review, Suggestion, spellings, suggestions_of};
use crate::error::Result;
use crate::{AssetId, Library};
use std::collections::HashSet;
use std::ops::Range;

const WORD_BITS: u32 = 40;
/// A confidence is stored with seven digits at most.
const STEPS: f64 = 1e7;
/// The suggestions of so many assets are quickly read.
const FEW_ASSETS: usize = 16;

fn steps(confidence: f64) -> u64 {
    (confidence * STEPS).round() as u64
}

fn hash(word: &str) -> u64 {
    crate::shapes::part_hash(word) >> (u64::BITS - WORD_BITS)
}

pub(crate) fn marks(suggestion: &Suggestion) -> Vec<u64> {
    let words = suggestion.words().into_iter().chain([String::new()]);
    words.map(|word| steps(suggestion.confidence) << WORD_BITS | hash(&word)).collect()
}

impl Library {
    /// How many [`suggestions`](Self::suggestions) there are, and those in a range of them. It is fast in a library of any
    /// size, unless they are chosen by several names.
    pub fn suggestion_page(&self, review: &Review, range: Range<usize>) -> Result<(usize, Vec<Suggestion>)> {
        let cut = |all: Vec<Suggestion>| Vec::from_iter(all.into_iter().take(range.end).skip(range.start));
        let is_of_few = review.assets.as_ref().is_some_and(|assets| assets.len() <= FEW_ASSETS);
        let words = match &review.names[..] {
            [] if !is_of_few => vec![hash("")],
            [name] if !is_of_few && !name.contains(':') && !name.trim().is_empty() => {
                spellings(name).iter().map(|word| hash(word)).collect()
            }
            _ => return self.suggestions(review).map(|all| (all.len(), cut(all))),
        };
        let (assets, mut marks) = self.marked(|mark| words.contains(&(mark & ((1 << WORD_BITS) - 1))))?;
        if let Some(chosen) = review.assets.as_ref().map(HashSet::<&AssetId>::from_iter) {
            let is_chosen = Vec::from_iter(assets.iter().map(|found| chosen.contains(&found.asset())));
            marks.retain(|&(_, place)| is_chosen[place]);
        }
        if marks.is_empty() {
            // A few assets are enough to tell that the name is unknown, and which are known.
            let some = review.assets.clone().unwrap_or_else(|| assets.iter().map(|found| found.asset()).collect());
            let assets = Some(some.into_iter().take(FEW_ASSETS).collect());
            self.suggestions(&Review { assets, ..review.clone() })?;
        }
        let [least, most] = review.confidence.map(steps);
        marks.iter_mut().for_each(|(mark, _)| *mark >>= WORD_BITS);
        marks.retain(|(confidence, _)| (least..=most).contains(confidence));
        let total = marks.len();
        if range.end < total {
            marks.select_nth_unstable(range.end);
            marks.truncate(range.end);
        }
        marks.sort_unstable();
        // The page may start among an asset's suggestions of one confidence.
        let Some(first) = marks.get(range.start).copied() else { return Ok((total, Vec::new())) };
        let before = marks.partition_point(|mark| *mark < first);
        marks.drain(..before);
        marks.dedup();
        let mut found = Vec::new();
        self.store.read(|view| {
            marks.iter().try_for_each(|&(confidence, place)| {
                let own = suggestions_of(view, &assets[place].asset())?
                    .into_iter()
                    .filter(|found| steps(found.confidence) == confidence);
                found.extend(own.filter(|found| review.names.iter().all(|name| found.is_called(name))));
                Ok::<_, crate::Error>(())
            })
        })?;
        Ok((total, found.into_iter().skip(range.start - before).take(range.len()).collect()))
    }
}
