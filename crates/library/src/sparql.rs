use crate::Library;
use crate::error::Result;
use crate::functions::Functions;
use crate::knowledge::{check_revision, record};
use crate::vocabulary::{
    ANALYSIS_GRAPHS, CATALOGUE, INFERRED, KEPT_PARTS, ONTOLOGY_GRAPHS, PEOPLE, PREFIXES, SEGMENTATION_GRAPHS,
    SUGGESTION_GRAPHS,
};
use shapewright_store::{Answer, Changes, Dialect, StoreError, View};

impl Library {
    /// The prefixes and graphs of a library's SPARQL.
    pub fn dialect(&self) -> Dialect {
        let mut dialect = Dialect::new(PEOPLE.as_str());
        dialect.prefixes =
            PREFIXES.iter().map(|&(prefix, namespace)| (prefix.to_owned(), namespace.to_owned())).collect();
        dialect.protected = [
            CATALOGUE.as_str(),
            KEPT_PARTS.as_str(),
            INFERRED.as_str(),
            ANALYSIS_GRAPHS,
            SEGMENTATION_GRAPHS,
            SUGGESTION_GRAPHS,
            ONTOLOGY_GRAPHS,
        ]
        .map(String::from)
        .into();
        dialect
    }

    /// Answers a SPARQL query. The default graph is the union of all graphs, and the library's prefixes are declared.
    /// `sw:matches(?thing, "text")` and `sw:similarity(?a, ?b)` search by words and by shape.
    pub fn query(&self, sparql: &str) -> Result<Answer> {
        self.query_within(sparql, &Default::default())
    }

    /// The same, where the IRIs in `dataset`, if it has any, are the default graphs and the named ones.
    pub fn query_within(&self, sparql: &str, dataset: &[Vec<String>; 2]) -> Result<Answer> {
        let (dialect, functions) = self.dialect_within(dataset);
        let answer = self.store.query(sparql, &dialect)?;
        functions.check().map(|()| answer)
    }

    fn dialect_within(&self, dataset: &[Vec<String>; 2]) -> (Dialect, Functions) {
        let (mut dialect, functions) = (self.dialect(), Functions::new(self));
        (dialect.functions, dialect.dataset) = (functions.all(), dataset.clone());
        (dialect, functions)
    }

    /// Carries out a SPARQL update, wholly or not at all.
    ///
    /// What it inserts without naming a graph counts as said by a person. It cannot change the graphs that the
    /// library writes itself.
    pub fn update(&self, sparql: &str) -> Result<Changes> {
        self.update_within(sparql, &Default::default())
    }

    /// The same, with a dataset for its WHERE as [`query_within`](Self::query_within) has.
    pub fn update_within(&self, sparql: &str, dataset: &[Vec<String>; 2]) -> Result<Changes> {
        let (dialect, functions) = self.dialect_within(dataset);
        // The store passes on only errors of its own, so the library's wait here.
        let mut stale = None;
        let mut recorded = Ok(None);
        let stop = || StoreError::Refused(String::new());
        let precondition = |view: View| {
            stale = check_revision(view, self).err();
            if stale.is_some() { Err(stop()) } else { Ok(()) }
        };
        let changes = self.store.update_if(sparql, &dialect, precondition, |transaction, _| {
            let words = Vec::from_iter(sparql.split_whitespace().take(40)).join(" ");
            functions.check().map_err(|error| StoreError::Refused(error.to_string()))?;
            recorded = record(transaction, self.author.as_deref(), format!("sparql {words:.120}"));
            if recorded.is_err() { Err(stop()) } else { Ok(()) }
        });
        if let Some(error) = stale {
            return Err(error);
        }
        let recorded = recorded?;
        let changes = changes?;
        self.finish_edit(recorded);
        Ok(changes)
    }
}
