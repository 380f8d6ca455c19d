//! Search by words and by shape, as functions of SPARQL.

use crate::error::{Error, Result};
use crate::knowledge::Part;
use crate::properties::text_of;
use crate::shapes::{likeness_of, part_hash, part_shape, parts_of};
use crate::vocabulary::{KEPT_PARTS, PARTS, sw, topic_of};
use crate::{AssetId, Library};
use oxrdf::{Literal, Term};
use shapewright_store::{Function, View};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// What the functions of one request have worked out.
#[derive(Default)]
struct Memory {
    /// For a text and whether it is of parts, the score of each asset and part's hash that it finds.
    searches: HashMap<(String, bool), HashMap<(AssetId, u64), f32>>,
    things: HashMap<String, Option<Thing>>,
    /// SPARQL takes a function's error for an unbound value, which would hide a mistake.
    failure: Option<Error>,
}

/// An asset, or a part with its `sw:triangles`.
type Thing = (AssetId, Option<String>);

/// The functions of one request.
#[derive(Clone)]
pub(crate) struct Functions {
    library: Library,
    memory: Arc<Mutex<Memory>>,
}

impl Functions {
    pub(crate) fn new(library: &Library) -> Self {
        Self { library: library.clone(), memory: Arc::default() }
    }

    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.memory.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn all(&self) -> Vec<Function> {
        let function = |name: oxrdf::NamedNodeRef<'static>, call: fn(&Self, &Term, &Term) -> Result<Option<f32>>| {
            let this = self.clone();
            Function::new(name.into(), move |arguments| {
                let wrong = || {
                    Error::InvalidInput(format!(
                        "sw:{} takes two arguments",
                        crate::knowledge::local_name(&name.into())
                    ))
                };
                let score = <&[Term; 2]>::try_from(arguments).map_err(|_| wrong()).and_then(|[a, b]| call(&this, a, b));
                let score = score.map_err(|error| _ = this.memory().failure.get_or_insert(error)).ok()??;
                Some(Literal::from((f64::from(score) * 1e4).round() / 1e4).into())
            })
        };
        vec![function(sw::MATCHES, Self::matches), function(sw::SIMILARITY, Self::similarity)]
    }

    /// The first error that a function met.
    pub(crate) fn check(&self) -> Result<()> {
        self.memory().failure.take().map_or(Ok(()), Err)
    }

    /// By its IRI, or by a text such as "Knight" or "Knight#left arm".
    fn thing(&self, term: &Term) -> Result<Option<Thing>> {
        let key = term.to_string();
        if let Some(known) = self.memory().things.get(&key) {
            return Ok(known.clone());
        }
        let read = |view: View| match term {
            Term::NamedNode(name) => {
                let Some(id) = topic_of(name.as_str()).map(|id| AssetId(id.to_owned())) else { return Ok(None) };
                if !name.as_str().starts_with(PARTS) {
                    return Ok((id.node() == *name).then_some((id, None)));
                }
                let parts = parts_of(view, &id, &[KEPT_PARTS.into(), id.suggestion_graph(), id.analysis_graph()])?;
                Ok(parts.into_iter().find(|(node, _)| node == name).map(|(_, triangles)| (id, Some(triangles))))
            }
            _ => {
                let Some(text) = text_of(term) else { return Ok(None) };
                let Some((asset, part)) = text.rsplit_once('#').filter(|_| self.library.find_in(view, text).is_err())
                else {
                    return Ok(Some((self.library.find_in(view, text)?, None)));
                };
                let entry = crate::catalogue::Entry::read(view, &self.library.find_in(view, asset)?)?;
                let triangles = crate::parts::ranges(&Vec::from_iter(Part::find(view, &entry, part)?.triangles));
                Ok::<_, Error>(Some((entry.id, Some(triangles))))
            }
        };
        let found = self.library.store.read(read)?;
        self.memory().things.insert(key, found.clone());
        Ok(found)
    }

    fn matches(&self, thing: &Term, text: &Term) -> Result<Option<f32>> {
        let Some(((id, part), text)) = self.thing(thing)?.zip(text_of(text)) else { return Ok(Some(0.0)) };
        let key = (text.to_owned(), part.is_some());
        if !self.memory().searches.contains_key(&key) {
            // What only filters found has no score of its own.
            let found = self
                .library
                .matching(text, key.1)?
                .into_iter()
                .map(|found| ((found.asset(), found.part_hash()), 1.0 + found.score));
            self.memory().searches.insert(key.clone(), found.collect());
        }
        Ok(Some(self.memory().searches[&key].get(&(id, part.as_deref().map_or(0, part_hash))).copied().unwrap_or(0.0)))
    }

    fn similarity(&self, a: &Term, b: &Term) -> Result<Option<f32>> {
        let Some(pair) = self.thing(a)?.zip(self.thing(b)?) else { return Ok(None) };
        self.library.store.read(|view| match pair {
            ((a, None), (b, None)) => {
                Ok(likeness_of(view, &a)?.zip(likeness_of(view, &b)?).map(|(a, b)| a.profile.similarity(&b.profile)))
            }
            ((a, Some(of_a)), (b, Some(of_b))) => Ok(part_shape(view, &a, &of_a)?
                .zip(part_shape(view, &b, &of_b)?)
                .map(|(a, b)| a.similarity(b.as_bytes()))),
            _ => Ok(None),
        })
    }
}
