use crate::error::{Result, StoreError};
use crate::keys::{self, Id, Ids, Key};
use crate::tables::{Read, Scan, shelf_key};
use crate::terms;
use oxrdf::{NamedNodeRef, NamedOrBlankNode, Quad, Term, TermRef};

/// The shelves of the log: each topic by the number of its last change, each number by topic, and the last number.
pub(crate) const TOPIC_OF_CHANGE: &str = "log/topics";
pub(crate) const CHANGE_OF_TOPIC: &str = "log/changes";
pub(crate) const LAST_CHANGE: &str = "log/last";

/// So many quads are read without seeking a better index, and so many of a graph to learn whether it is one.
const FEW_QUADS: usize = 64;
const SMALL_GRAPH: usize = 4_096;

/// Which quads to find. A place that is `None` matches anything.
#[derive(Clone, Copy, Debug, Default)]
#[expect(missing_docs, reason = "the places of a quad")]
pub struct Pattern<'a> {
    pub subject: Option<TermRef<'a>>,
    pub predicate: Option<NamedNodeRef<'a>>,
    pub object: Option<TermRef<'a>>,
    pub graph: Option<NamedNodeRef<'a>>,
}

impl<'a> Pattern<'a> {
    /// All that is said of a subject.
    pub fn about(subject: impl Into<TermRef<'a>>) -> Self {
        Self { subject: Some(subject.into()), ..Self::default() }
    }

    /// All that is in a graph.
    pub fn within(graph: impl Into<NamedNodeRef<'a>>) -> Self {
        Self { graph: Some(graph.into()), ..Self::default() }
    }

    /// Narrows to one graph.
    pub fn inside(self, graph: impl Into<NamedNodeRef<'a>>) -> Self {
        Self { graph: Some(graph.into()), ..self }
    }

    /// Narrows to one predicate.
    pub fn with(self, predicate: impl Into<NamedNodeRef<'a>>) -> Self {
        Self { predicate: Some(predicate.into()), ..self }
    }

    /// Narrows to one object.
    pub fn to(self, object: impl Into<TermRef<'a>>) -> Self {
        Self { object: Some(object.into()), ..self }
    }
}

/// The store as it stands at one moment.
///
/// Beside the quads it has *shelves*, named maps of bytes for what is not a fact but must change with the facts,
/// and a *log* of which topics changed, from which an index outside can catch up.
#[derive(Clone, Copy)]
pub struct View<'a>(pub(crate) &'a dyn Read);

impl<'a> View<'a> {
    /// The quads that match.
    pub fn quads(self, pattern: Pattern) -> Result<Vec<Quad>> {
        self.stream(pattern)?.collect()
    }

    /// The same one by one, for more than memory should hold. After a quad that cannot be read, it goes on if it can.
    pub fn stream(self, pattern: Pattern) -> Result<impl Iterator<Item = Result<Quad>> + use<'a>> {
        Ok(self.find(pattern)?.map(move |ids| self.quad(ids?)))
    }

    /// The quads that match and have one of some predicates. It spares reading the terms of the others.
    pub fn quads_with(self, pattern: Pattern, predicates: &[NamedNodeRef]) -> Result<Vec<Quad>> {
        let wanted = predicates.iter().map(|&predicate| self.id(predicate.into())).collect::<Result<Vec<_>>>()?;
        let found = self.find(pattern)?.filter(|ids| ids.as_ref().map_or(true, |ids| wanted.contains(&Some(ids[1]))));
        found.map(|ids| self.quad(ids?)).collect()
    }

    pub(crate) fn quad(self, [subject, predicate, object, graph]: Ids) -> Result<Quad> {
        let node =
            |id: Id| NamedOrBlankNode::try_from(self.term(id)?).map_err(|error| StoreError::Damaged(error.to_string()));
        let predicate =
            self.term(predicate)?.try_into().map_err(|_| StoreError::Damaged("a predicate is no IRI".to_owned()))?;
        Ok(Quad { subject: node(subject)?, predicate, object: self.term(object)?, graph_name: node(graph)?.into() })
    }

    /// Whether any quad matches.
    pub fn contains(self, pattern: Pattern) -> Result<bool> {
        Ok(self.find(pattern)?.next().transpose()?.is_some())
    }

    /// The distinct subjects of the quads that match.
    pub fn subjects(self, pattern: Pattern) -> Result<Vec<Term>> {
        self.distinct(pattern, 0)
    }

    /// The distinct objects of the quads that match.
    pub fn objects(self, pattern: Pattern) -> Result<Vec<Term>> {
        self.distinct(pattern, 2)
    }

    fn distinct(self, pattern: Pattern, place: usize) -> Result<Vec<Term>> {
        let mut ids = self.find(pattern)?.map(|ids| Ok(ids?[place])).collect::<Result<Vec<Id>>>()?;
        ids.sort_unstable();
        ids.dedup();
        ids.into_iter().map(|id| self.term(id)).collect()
    }

    /// A value on a shelf.
    pub fn shelved(self, shelf: &str, key: &[u8]) -> Result<Option<Vec<u8>>> {
        self.0.value(&shelf_key(shelf, key))
    }

    /// A shelf's keys and values in order, starting at the key `first`.
    pub fn shelf_from(
        self,
        shelf: &str,
        first: &[u8],
    ) -> Result<impl Iterator<Item = Result<(Vec<u8>, Vec<u8>)>> + use<'a>> {
        let prefix = shelf_key(shelf, &[]);
        let strip = move |(key, value): (Vec<u8>, Vec<u8>)| Some((key.strip_prefix(&prefix[..])?.to_vec(), value));
        Ok(self.0.shelved(&shelf_key(shelf, first))?.map_while(move |entry| entry.map(&strip).transpose()))
    }

    /// The number of the last change in the log. They count from one.
    pub fn last_change(self) -> Result<u64> {
        Ok(self.shelved(LAST_CHANGE, &[])?.and_then(|bytes| bytes.try_into().ok()).map_or(0, u64::from_be_bytes))
    }

    /// Each topic that changed after the given change, once.
    pub fn topics_since(self, change: u64) -> Result<Vec<String>> {
        let entries = self.shelf_from(TOPIC_OF_CHANGE, &change.saturating_add(1).to_be_bytes())?;
        entries.map(|entry| Ok(String::from_utf8_lossy(&entry?.1).into_owned())).collect()
    }

    pub(crate) fn id(self, term: TermRef) -> Result<Option<Id>> {
        self.0.id(&terms::lookup_key(&terms::encode(term)))
    }

    pub(crate) fn term(self, id: Id) -> Result<Term> {
        self.0.term(id)
    }

    pub(crate) fn find(self, pattern: Pattern) -> Result<Scan<'a, Ids>> {
        let terms = [pattern.subject, pattern.predicate.map(Into::into), pattern.object, pattern.graph.map(Into::into)];
        let mut ids = [None; 4];
        for (id, term) in ids.iter_mut().zip(terms) {
            let Some(term) = term else { continue };
            *id = self.id(term)?;
            if id.is_none() {
                return Ok(Box::new(std::iter::empty()));
            }
        }
        self.scan(ids)
    }

    pub(crate) fn scan(self, pattern: [Option<Id>; 4]) -> Result<Scan<'a, Ids>> {
        let (index, first, last) = self.narrowest(pattern)?;
        let quads = self.0.keys(index, first, last)?.map(move |key| Ok(keys::unpack(&key?, index)));
        let fits = move |ids: &Ids| keys::fits(ids, pattern);
        Ok(Box::new(quads.filter(move |quad| quad.as_ref().map_or(true, fits))))
    }

    /// An asset's graph has a few parts, and the store may have millions. Then the graph is the less to read.
    fn narrowest(self, pattern: [Option<Id>; 4]) -> Result<(usize, Key, Key)> {
        let (usual, graph) = (keys::range(pattern), keys::range([None, None, None, pattern[3]]));
        let has_more = |(index, first, last), count: usize| {
            Ok::<_, StoreError>(self.0.keys(index, first, last)?.nth(count).is_some())
        };
        let may_gain = pattern[0].is_none() && pattern[3].is_some() && usual != graph;
        Ok(if may_gain && has_more(usual, FEW_QUADS)? && !has_more(graph, SMALL_GRAPH)? { graph } else { usual })
    }

    /// The names of the graphs that hold anything.
    pub fn graph_names(self) -> Result<Vec<Term>> {
        self.graphs_one_by_one()?.collect()
    }

    /// The same, where a name that cannot be read spoils only itself.
    pub fn graphs_one_by_one(self) -> Result<impl Iterator<Item = Result<Term>> + use<'a>> {
        Ok(self.graphs()?.into_iter().map(move |id| self.term(id)))
    }

    /// The graphs that hold anything.
    pub(crate) fn graphs(self) -> Result<Vec<Id>> {
        self.leading(3)
    }

    /// The terms that are in one place of any quad, found by skipping through the index that starts with that place.
    pub(crate) fn leading(self, place: usize) -> Result<Vec<Id>> {
        let mut ids: Vec<Id> = Vec::new();
        loop {
            let mut first = [0; 4];
            first[place] = ids.last().map_or(0, |last| last + 1);
            match self.0.keys(place, keys::pack(first, place), [u8::MAX; _])?.next().transpose()? {
                Some(key) if keys::unpack(&key, place)[place] < first[place] => {
                    return Err(StoreError::Damaged("an index is out of order".to_owned()));
                }
                Some(key) => ids.push(keys::unpack(&key, place)[place]),
                None => return Ok(ids),
            }
        }
    }
}
