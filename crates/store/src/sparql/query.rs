use super::dataset::{Dataset, collect, size_of_term, size_of_triple};
use super::guard::{syntax_error, within_limits};
use crate::{Answer, Dialect, Store, StoreError};
use spareval::QueryResults;
use spargebra::Query;

impl Store {
    /// Answers a SPARQL 1.1 query from a snapshot.
    pub fn query(&self, text: &str, dialect: &Dialect) -> Result<Answer, StoreError> {
        within_limits(text, |evaluator| {
            let evaluator = dialect.with_functions(evaluator);
            let mut query =
                dialect.parser()?.parse_query(text).map_err(|error| syntax_error(text, &error, &dialect.prefixes))?;
            self.read(|view| {
                let (Query::Select { dataset, pattern, .. }
                | Query::Ask { dataset, pattern, .. }
                | Query::Construct { dataset, pattern, .. }
                | Query::Describe { dataset, pattern, .. }) = &mut query;
                *dataset = dialect.given_dataset()?.or(dataset.take());
                let facts = Dataset::new(view, pattern, dataset.is_none())?;
                let mut prepared = evaluator.prepare(&query);
                let facts = facts.merging(prepared.dataset_mut())?;
                Ok(match prepared.execute(facts)? {
                    QueryResults::Boolean(holds) => Answer::Boolean(holds),
                    QueryResults::Graph(triples) => Answer::Triples(collect(triples, |triple| size_of_triple(triple))?),
                    QueryResults::Solutions(solutions) => Answer::Rows {
                        variables: solutions.variables().iter().map(|variable| variable.as_str().to_owned()).collect(),
                        rows: collect(
                            solutions.map(|solution| solution.map(|solution| solution.values().to_vec())),
                            |row| row.iter().map(|value| value.as_ref().map_or(size_of_val(value), size_of_term)).sum(),
                        )?,
                    },
                })
            })
        })
    }
}
