//! Assets by the names of their files, however a user spells those.

use super::compile::{beginning, exact};
use super::schema::FILTERS;
use super::search::{Match, best, matches};
use crate::error::Result;
use crate::{AssetId, Library};
use std::collections::BTreeSet;
use std::ops::Bound;
use tantivy::query::{BooleanQuery, Query};
use unicode_normalization::UnicodeNormalization;

const FILE: &str = "file:";
/// The Jaro-Winkler similarity from which a name is offered for a mistyped one.
const MIN_LIKENESS: f64 = 0.82;

/// A path or a name as any file system would compare it.
pub(crate) fn fold(text: &str) -> String {
    text.to_lowercase().replace('\\', "/").nfc().collect()
}

pub(super) fn file_term(name: &str) -> String {
    format!("{FILE}{}", fold(name).rsplit('/').next().unwrap_or_default())
}

impl Library {
    /// Every asset that has a file of this name, with or without its extensions.
    pub(crate) fn with_file_name(&self, name: &str) -> Result<Vec<AssetId>> {
        let term = file_term(name);
        self.assets_of(&BooleanQuery::union(vec![
            exact(FILTERS, &term),
            beginning(FILTERS, &(term + "."), Bound::Included),
        ]))
    }

    pub(crate) fn with_id_start(&self, start: &str) -> Result<Vec<AssetId>> {
        self.assets_of(&beginning(FILTERS, &format!("id:{start}"), Bound::Included))
    }

    fn assets_of(&self, query: &dyn Query) -> Result<Vec<AssetId>> {
        self.with_text_index(|searcher, _| {
            Ok(best(searcher, matches(searcher, query)?, usize::MAX)?.iter().map(Match::asset).collect())
        })
    }

    /// The folded stems of files that are most like a folded name, best first.
    pub(crate) fn stems_like(&self, name: &str, count: usize) -> Result<Vec<String>> {
        let (short, mut stems) = (String::from_iter(name.chars().take(200)), BTreeSet::new());
        self.with_text_index(|searcher, _| {
            for segment in searcher.segment_readers() {
                let index = segment.inverted_index(FILTERS)?;
                let mut terms = index.terms().range().ge(FILE).into_stream().map_err(tantivy::TantivyError::from)?;
                while let Some(name) = terms.next().and_then(|(term, _)| str::from_utf8(term).ok()?.strip_prefix(FILE))
                {
                    stems.insert(name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_owned());
                }
            }
            Ok(())
        })?;
        let scored = stems.into_iter().map(|stem| (strsim::jaro_winkler(&stem, &short), stem));
        let mut near = Vec::from_iter(scored.filter(|(likeness, _)| *likeness >= MIN_LIKENESS));
        near.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(near.into_iter().take(count).map(|(_, stem)| stem).collect())
    }
}
