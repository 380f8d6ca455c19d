//! What to ask, made from assets that are drawn at random, so that common things are asked for often.

use crate::bench::{Bench, Result};
use shapewright_library::Asset;

pub(crate) struct Question {
    pub(crate) asset: Asset,
    /// The first word of its name.
    pub(crate) word: String,
    /// The label and the IRI of its class, if it has one.
    pub(crate) class: Option<(String, String)>,
}

pub(crate) struct Questions(pub(crate) Vec<Question>);

impl Questions {
    pub(crate) fn new(bench: &Bench) -> Result<Self> {
        let (ids, mut random) = (bench.library.search_ids("is:asset")?, fastrand::Rng::with_seed(1));
        let question = |id| {
            let asset = bench.library.asset(id)?;
            let word = asset.name.split(|c: char| !c.is_alphabetic()).find(|word| word.len() > 2).unwrap_or("chair");
            let meanings = asset.kind.iter().flat_map(|kind| bench.library.define(kind).unwrap_or_default());
            let iri = meanings.map(|meaning| meaning.iri).find(|iri| asset.classes.contains(iri));
            Ok(Question {
                word: word.chars().take(40).collect::<String>().to_lowercase(),
                class: asset.kind.clone().zip(iri),
                asset,
            })
        };
        (0..bench.options.runs).filter_map(|_| random.choice(&ids)).map(question).collect::<Result<_>>().map(Self)
    }
}

impl Question {
    /// Its word, with two letters changed over.
    pub(crate) fn typo(&self) -> String {
        let mut letters = Vec::from_iter(self.word.chars());
        let middle = letters.len() / 2;
        letters.swap(middle, middle.saturating_sub(1));
        letters.into_iter().collect()
    }

    pub(crate) fn filters(&self) -> Option<String> {
        self.class.as_ref().map(|(label, _)| format!("class:{label:?} triangles:<5000 -tag:wip"))
    }

    /// Every asset of its class is joined with three properties, filtered and sorted.
    pub(crate) fn join(&self) -> Option<String> {
        self.class.as_ref().map(|(_, class)| {
            format!(
                "SELECT ?name ?height {{ ?a a <{class}> ; sw:name ?name ; sw:triangleCount ?triangles ; sw:realHeight ?height
                FILTER(?triangles < 5000) }} ORDER BY DESC(?height) LIMIT 50"
            )
        })
    }

    /// Every part of every asset of its class is counted.
    pub(crate) fn grouping(&self) -> Option<String> {
        self.class.as_ref().map(|(_, class)| {
            format!("SELECT ?a (COUNT(?p) AS ?parts) {{ ?a a <{class}> ; sw:hasPart ?p }} GROUP BY ?a ORDER BY DESC(?parts) LIMIT 50")
        })
    }
}
