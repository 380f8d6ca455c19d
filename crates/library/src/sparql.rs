use crate::Library;
use crate::error::Result;
use crate::knowledge::record;
use crate::vocabulary::{
    ANALYSIS_GRAPHS, CATALOGUE, INFERRED, KEPT_PARTS, ONTOLOGY_GRAPHS, PEOPLE, PREFIXES, SEGMENTATION_GRAPHS,
    SUGGESTION_GRAPHS,
};
use shapewright_store::{Answer, Changes, Dialect, StoreError};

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
    pub fn query(&self, sparql: &str) -> Result<Answer> {
        Ok(self.store.query(sparql, &self.dialect())?)
    }

    /// Carries out a SPARQL update, wholly or not at all.
    ///
    /// What it inserts without naming a graph counts as said by a person. It cannot change the graphs that the
    /// library writes itself.
    pub fn update(&self, sparql: &str) -> Result<Changes> {
        let mut unsettled = Vec::new();
        let changes = self.store.update(sparql, &self.dialect(), |transaction, _| {
            let words = Vec::from_iter(sparql.split_whitespace().take(40)).join(" ");
            unsettled = record(transaction, format!("sparql {words:.120}"))
                .map_err(|error| StoreError::Storage(error.to_string()))?;
            Ok(())
        })?;
        self.settle_after_edit(&unsettled);
        Ok(changes)
    }
}
