use super::dataset::{Dataset, collect};
use super::guard::{syntax_error, within_limits};
use crate::{Answer, Dialect, Store, StoreError};
use spareval::{QueryEvaluator, QueryResults};

impl Store {
    /// Answers a SPARQL 1.1 query from a snapshot.
    pub fn query(&self, text: &str, dialect: &Dialect) -> Result<Answer, StoreError> {
        within_limits(text, || {
            let query =
                dialect.parser()?.parse_query(text).map_err(|error| syntax_error(text, &error, &dialect.prefixes))?;
            self.read(|view| {
                Ok(match QueryEvaluator::new().prepare(&query).execute(Dataset(view))? {
                    QueryResults::Boolean(holds) => Answer::Boolean(holds),
                    QueryResults::Graph(triples) => Answer::Triples(collect(triples)?),
                    QueryResults::Solutions(solutions) => Answer::Rows {
                        variables: solutions.variables().iter().map(|variable| variable.as_str().to_owned()).collect(),
                        rows: collect(solutions.map(|solution| solution.map(|solution| solution.values().to_vec())))?,
                    },
                })
            })
        })
    }
}
