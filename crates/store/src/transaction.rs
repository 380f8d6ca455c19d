use crate::error::{Result, at};
use crate::keys::{self, Id, Ids};
use crate::memo::remember;
use crate::panics::in_storage;
use crate::tables::{Read, WriteTables, shelf_key};
use crate::view::{CHANGE_OF_TOPIC, LAST_CHANGE, TOPIC_OF_CHANGE};
use crate::{Pattern, View, terms};
use oxrdf::{NamedNodeRef, TermRef, Triple, TripleRef};
use redb::ReadableTable;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::path::Path;

/// Changes that reach the disk together or not at all.
pub struct Transaction<'a> {
    tables: WriteTables<'a>,
    /// The store's file, for errors to name.
    path: &'a Path,
    /// The terms of removed quads, which go too if nothing else uses them.
    loosened: FxHashSet<Id>,
    /// The quads that differ from the start, and whether each is there now.
    pub(crate) journal: BTreeMap<Ids, bool>,
    /// Whether inference revisits every node, and not only those around the changes.
    pub(crate) infers_all: bool,
}

impl<'a> Transaction<'a> {
    pub(crate) fn new(tables: WriteTables<'a>, path: &'a Path) -> Self {
        Self { tables, path, loosened: FxHashSet::default(), journal: BTreeMap::new(), infers_all: false }
    }

    /// The store with the changes so far.
    pub fn view(&self) -> View<'_> {
        View(&self.tables)
    }

    /// Adds a triple to a graph, and tells whether it is new there.
    pub fn insert(&mut self, triple: TripleRef, graph: NamedNodeRef) -> Result<bool> {
        let terms: [TermRef; 4] = [triple.subject.into(), triple.predicate.into(), triple.object, graph.into()];
        let [subject, predicate, object, graph] = terms.map(|term| self.intern(term));
        self.set([subject?, predicate?, object?, graph?], true)
    }

    /// Puts a quad in or takes it out, and tells whether that was a change.
    pub(crate) fn set(&mut self, ids: Ids, holds: bool) -> Result<bool> {
        for (index, table) in self.tables.indexes.iter_mut().enumerate() {
            let key = keys::pack(ids, index);
            let held = in_storage(|| {
                let before = if holds { table.insert(&key, ()) } else { table.remove(&key) };
                Ok(before.map_err(at(self.path))?.is_some())
            })?;
            if held == holds {
                return Ok(false);
            }
        }
        if !holds {
            self.loosened.extend(ids);
        }
        if self.journal.remove(&ids).is_none() {
            self.journal.insert(ids, holds);
        }
        Ok(true)
    }

    /// Adds the triples of a Turtle document to a graph.
    pub fn insert_turtle(&mut self, turtle: &str, graph: NamedNodeRef) -> Result<()> {
        self.insert_all(&crate::parse_rdf(turtle.as_bytes(), graph.as_str())?, graph)
    }

    /// Adds triples to a graph.
    pub fn insert_all(&mut self, triples: &[Triple], graph: NamedNodeRef) -> Result<()> {
        triples.iter().try_for_each(|triple| self.insert(triple.as_ref(), graph).map(drop))
    }

    /// Removes the quads that match, and gives their number.
    pub fn remove(&mut self, pattern: Pattern) -> Result<usize> {
        let found = self.view().find(pattern)?.collect::<Result<Vec<Ids>>>()?;
        found.iter().try_for_each(|&ids| self.set(ids, false).map(drop))?;
        Ok(found.len())
    }

    /// Puts a value on a shelf, or with `None`, takes it off.
    pub fn shelve(&mut self, shelf: &str, key: &[u8], value: Option<&[u8]>) -> Result<()> {
        let key = shelf_key(shelf, key);
        in_storage(|| {
            let before = match value {
                Some(value) => self.tables.shelves.insert(&key[..], value),
                None => self.tables.shelves.remove(&key[..]),
            };
            before.map(drop).map_err(at(self.path))
        })
    }

    /// Has every conclusion drawn afresh at the commit, as after a change to an ontology.
    pub fn infer_all(&mut self) {
        self.infers_all = true;
    }

    /// Notes in the log that a topic changed. Only its last change is kept, so the log does not grow with edits.
    pub fn log(&mut self, topic: &str) -> Result<()> {
        let change = (self.view().last_change()? + 1).to_be_bytes();
        if let Some(earlier) = self.view().shelved(CHANGE_OF_TOPIC, topic.as_bytes())? {
            self.shelve(TOPIC_OF_CHANGE, &earlier, None)?;
        }
        self.shelve(TOPIC_OF_CHANGE, &change, Some(topic.as_bytes()))?;
        self.shelve(CHANGE_OF_TOPIC, topic.as_bytes(), Some(&change))?;
        self.shelve(LAST_CHANGE, &[], Some(&change))
    }

    /// An id for a term that goes again unless a quad comes to use it.
    pub(crate) fn intern_loosely(&mut self, term: TermRef) -> Result<Id> {
        self.intern(term).inspect(|&id| _ = self.loosened.insert(id))
    }

    fn intern(&mut self, term: TermRef) -> Result<Id> {
        let encoded = terms::encode(term);
        let key = terms::lookup_key(&encoded);
        if let Some(id) = self.tables.id(&key)? {
            return Ok(id);
        }
        let id = in_storage(|| {
            let id = self.tables.terms.last()?.map_or(1, |(last, _)| last.value() + 1);
            self.tables.terms.insert(id, &encoded[..]).map_err(at(self.path))?;
            self.tables.ids.insert(&*key, id).map_err(at(self.path))?;
            Ok(id)
        })?;
        remember(&mut self.tables.memo.get_mut().ids, key.into(), id);
        Ok(id)
    }

    pub(crate) fn drop_unused_terms(mut self) -> Result<()> {
        'terms: for id in std::mem::take(&mut self.loosened) {
            for place in 0..4 {
                if self.view().scan(std::array::from_fn(|i| (i == place).then_some(id)))?.next().transpose()?.is_some()
                {
                    continue 'terms;
                }
            }
            in_storage(|| {
                if let Some(encoded) = self.tables.terms.remove(id)? {
                    self.tables.ids.remove(&*terms::lookup_key(encoded.value()))?;
                }
                Ok(())
            })?;
        }
        Ok(())
    }
}
