use super::index::{CONTENTS, FOLDERS, ID, NAME, PHRASES, TAGS, phrase};
use super::words::Words;
use crate::error::{Error, Result};
use crate::{AssetId, Hit, Library};
use tantivy::collector::TopDocs;
use tantivy::query::{BooleanQuery, BoostQuery, ConstScoreQuery, DisjunctionMaxQuery, Query, RegexQuery, TermQuery};
use tantivy::schema::{Field, IndexRecordOption, Value};
use tantivy::{TantivyDocument, Term};

const MAX_WORDS: usize = 64;
/// A word of this length is also found within others, as `chair` is in `armchair`.
const COMPOUND_LENGTHS: std::ops::RangeInclusive<usize> = 4..=24;

impl Library {
    /// The assets that have every word of `text`, best first.
    ///
    /// Names count most, then tags, then folders, then the names of nodes, materials and animations. Letter case,
    /// accents and English word endings do not matter, and `loungeSofa_Long2` is four words.
    pub fn search(&self, text: &str, limit: usize) -> Result<Vec<Hit>> {
        let query = query(text)?;
        let mut hits = self.with_text_index(|searcher, view| {
            let collector = TopDocs::with_limit(limit.min(searcher.num_docs() as usize).max(1)).order_by_score();
            let hit = |(score, address)| {
                let document: TantivyDocument = searcher.doc(address)?;
                let id = AssetId(document.get_first(ID).and_then(|id| id.as_str()).unwrap_or_default().to_owned());
                Ok(Hit { asset: self.asset_in(view, &id)?, score })
            };
            searcher.search(&query, &collector)?.into_iter().take(limit).map(hit).collect::<Result<Vec<Hit>>>()
        })?;
        hits.sort_by(|a, b| {
            b.score
                .total_cmp(&a.score)
                .then_with(|| (&a.asset.name, &a.asset.source).cmp(&(&b.asset.name, &b.asset.source)))
        });
        Ok(hits)
    }
}

fn query(text: &str) -> Result<BooleanQuery> {
    let mut words = Words::new();
    let terms = words.of(text);
    if text.trim().is_empty() || terms.len() > MAX_WORDS {
        return Err(Error::InvalidInput(format!(
            "a search has from 1 to {MAX_WORDS} words, and this one has {}",
            terms.len()
        )));
    }
    let exact = |field: Field, term: &str| {
        Box::new(TermQuery::new(Term::from_field_text(field, term), IndexRecordOption::Basic))
    };
    let worth = |query: Box<dyn Query>, score: f32| -> Box<dyn Query> { Box::new(ConstScoreQuery::new(query, score)) };
    let anywhere = |term: &String| -> Result<Box<dyn Query>> {
        // The field decides the rank. Among names, the one with fewer other words comes first.
        let in_name = BooleanQuery::union(vec![
            worth(exact(NAME, term), 10.0),
            Box::new(BoostQuery::new(exact(NAME, term), 0.2)),
        ]);
        let mut places: Vec<Box<dyn Query>> = vec![Box::new(in_name)];
        places.extend(
            [(TAGS, 8.0), (FOLDERS, 3.0), (CONTENTS, 1.0)].map(|(field, score)| worth(exact(field, term), score)),
        );
        if COMPOUND_LENGTHS.contains(&term.len()) && term.bytes().all(|byte| byte.is_ascii_lowercase()) {
            places.push(worth(Box::new(RegexQuery::from_pattern(&format!(".+{term}"), NAME)?), 5.0));
            places.push(worth(Box::new(RegexQuery::from_pattern(&format!("{term}.+"), NAME)?), 2.0));
        }
        Ok(Box::new(DisjunctionMaxQuery::new(places)))
    };
    let every_word = BooleanQuery::intersection(terms.iter().map(anywhere).collect::<Result<_>>()?);
    Ok(BooleanQuery::union(vec![
        Box::new(every_word),
        worth(exact(PHRASES, &phrase(text, &mut words)), 6.0),
        worth(exact(ID, text.trim()), 100.0),
    ]))
}
