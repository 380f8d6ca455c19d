use crate::limits;
use crate::problem::{Problem, Result};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct Paging {
    /// How many to pass over.
    offset: u32,
    /// The most to give.
    #[schemars(range(max = 1000))]
    limit: usize,
}

impl Default for Paging {
    fn default() -> Self {
        Self { offset: 0, limit: 50 }
    }
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "PageOf{T}")]
pub(super) struct Page<T> {
    /// How many there are in all.
    pub(super) total: usize,
    pub(super) items: Vec<T>,
}

impl Paging {
    pub(super) fn range(&self) -> Result<Range<usize>> {
        match self.limit {
            ..=limits::PAGE => Ok(self.offset as usize..self.offset as usize + self.limit),
            _ => Err(Problem::bad(format!("a page has at most {} results; use offset for the rest", limits::PAGE))),
        }
    }

    /// Those on the page, of all that come up to its end or further.
    pub(super) fn cut<T>(&self, all: Vec<T>) -> Result<Vec<T>> {
        let range = self.range()?;
        Ok(all.into_iter().take(range.end).skip(range.start).collect())
    }

    pub(super) fn page<T>(&self, all: Vec<T>) -> Result<Page<T>> {
        Ok(Page { total: all.len(), items: self.cut(all)? })
    }
}
