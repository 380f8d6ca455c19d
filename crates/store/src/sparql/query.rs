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
            let (Query::Select { dataset, .. }
            | Query::Ask { dataset, .. }
            | Query::Construct { dataset, .. }
            | Query::Describe { dataset, .. }) = &mut query;
            *dataset = dialect.given_dataset()?.or(dataset.take());
            self.read(|view| {
                Ok(match evaluator.prepare(&query).execute(Dataset::new(view))? {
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
