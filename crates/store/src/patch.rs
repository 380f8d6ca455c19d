use crate::error::{Result, StoreError};
use crate::{Pattern, Transaction};
use oxrdf::{GraphName, Quad};

/// What a transaction changed, as two documents of N-Quads. Conclusions are no part of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Patch {
    /// The quads that came.
    pub inserted: String,
    /// The quads that went.
    pub removed: String,
}

impl Patch {
    /// The inserted and the removed quads.
    pub fn quads(&self) -> Result<[Vec<Quad>; 2]> {
        let parse = |text: &str| {
            let quads = oxttl::NQuadsParser::new().lenient().for_slice(text);
            quads
                .map(|quad| quad.map_err(|error| StoreError::Damaged(error.to_string())))
                .collect::<Result<Vec<Quad>>>()
        };
        Ok([parse(&self.inserted)?, parse(&self.removed)?])
    }
}

impl Transaction<'_> {
    /// The changes so far. A quad that came and went again is none.
    pub fn patch(&self) -> Result<Patch> {
        let mut patch = Patch::default();
        for (&ids, &came) in &self.journal {
            *(if came { &mut patch.inserted } else { &mut patch.removed }) +=
                &format!("{} .\n", self.view().quad(ids)?);
        }
        Ok(patch)
    }

    /// Puts a quad of a named graph into the store or takes it out, and tells whether that was a change.
    pub fn put(&mut self, quad: &Quad, holds: bool) -> Result<bool> {
        match &quad.graph_name {
            GraphName::NamedNode(graph) if holds => self.insert(quad.as_ref().into(), graph.as_ref()),
            GraphName::NamedNode(graph) => {
                let triple = Pattern::about(&quad.subject).with(&quad.predicate).to(&quad.object);
                Ok(self.remove(triple.inside(graph))? > 0)
            }
            _ => Err(StoreError::Refused(format!("{quad} is in no named graph"))),
        }
    }
}
