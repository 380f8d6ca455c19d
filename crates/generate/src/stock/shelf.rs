use super::kinds::{Classes, Kind, rows, table};
use super::piece::Piece;
use crate::error::{Error, Result, invalid};
use crate::lang::Words;
use shapewright_library::Library;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

const ASSETS: &str = "urn:shapewright:asset:";

type Runner = dyn Fn(&str) -> std::result::Result<Table, String>;

/// The answer to a query, as IRIs and the texts of literals. What is unbound is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    /// The names of its variables.
    pub columns: Vec<String>,
    /// Each has a text for each column.
    pub rows: Vec<Vec<String>>,
}

/// What generators get their assets from. It remembers all that it has read, so a second scene takes much less time,
/// and a change to the library needs a new one.
pub struct Stock {
    pub(super) library: Library,
    pub(super) classes: Classes,
    runner: Option<Box<Runner>>,
    kinds: Memory<Kind>,
    members: Memory<Vec<Candidate>>,
    matches: Memory<BTreeSet<String>>,
    pub(super) pieces: Memory<Piece>,
}

/// An asset of a class, as far as choosing needs it.
pub(super) struct Candidate {
    pub(super) id: String,
    /// The IRI of the class that it was given or suggested.
    pub(super) class: String,
    /// Its real one.
    pub(super) size: [f64; 3],
    /// Whether a person said that size.
    pub(super) is_size_sure: bool,
    /// Its folder.
    pub(super) pack: String,
}

pub(super) struct Memory<T>(RefCell<BTreeMap<String, Rc<T>>>);

impl<T> Default for Memory<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T> Memory<T> {
    pub(super) fn recall(&self, key: &str, make: impl FnOnce() -> Result<T>) -> Result<Rc<T>> {
        if let Some(known) = self.0.borrow().get(key) {
            return Ok(known.clone());
        }
        let made = Rc::new(make()?);
        self.0.borrow_mut().insert(key.to_owned(), made.clone());
        Ok(made)
    }
}

impl Stock {
    /// Reads the library's ontologies. Its assets are read when they are asked for.
    pub fn new(library: &Library) -> Result<Self> {
        Ok(Self {
            classes: Classes::read(library)?,
            library: library.clone(),
            runner: None,
            kinds: Memory::default(),
            members: Memory::default(),
            matches: Memory::default(),
            pieces: Memory::default(),
        })
    }

    /// Has the SPARQL in recipes run elsewhere, such as where it can be stopped.
    pub fn querying_with(self, run: impl Fn(&str) -> std::result::Result<Table, String> + 'static) -> Self {
        Self { runner: Some(Box::new(run)), ..self }
    }

    /// The class that a label, a synonym or an IRI means.
    pub(crate) fn kind(&self, word: &str) -> Result<Rc<Kind>> {
        self.kinds.recall(word, || {
            if let Some(iri) = self.classes.named(word) {
                return Ok(self.classes.kind(iri));
            }
            let class = self.library.define(word)?.into_iter().find(|term| term.sort == "class");
            class
                .map(|class| self.classes.kind(&class.iri))
                .ok_or_else(|| Error::InvalidInput(format!("{word:?} is no class")))
        })
    }

    /// The same for a word of a recipe. `hint` may know a better guess at a mistaken one.
    pub(crate) fn class(&self, Words { text, span }: &Words, hint: impl Fn() -> Option<String>) -> Result<Rc<Kind>> {
        use shapewright_library::Error::{InvalidInput, NoSuchWord};
        self.kind(text).map_err(|error| {
            let usual = match error {
                Error::Library(NoSuchWord { suggestions, .. }) if !suggestions.is_empty() => {
                    format!("did you mean {}?", suggestions.join(", "))
                }
                Error::Library(InvalidInput(why)) => return span.mistake(why).into(),
                Error::Library(NoSuchWord { .. }) | Error::InvalidInput(_) => {
                    "`shapewright ontology tree` lists the classes".to_owned()
                }
                other => return other,
            };
            span.mistake(format!("there is no class or name `{text:.60}`")).with_hint(hint().unwrap_or(usual)).into()
        })
    }

    /// By id.
    pub(super) fn members(&self, class: &str) -> Result<Rc<Vec<Candidate>>> {
        self.members.recall(class, || {
            let class = oxrdf::NamedNode::new(class).map_err(invalid)?;
            let query = format!(
                "SELECT ?id ?own ?folder ?w ?h ?d ?guess {{
                    ?a a {class} ; sw:realWidth ?w ; sw:realHeight ?h ; sw:realDepth ?d
                    GRAPH g:catalogue {{ ?a sw:id ?id ; sw:folder ?folder }}
                    GRAPH ?g {{ ?a a ?own }} FILTER(?g != g:inferred && ?own != sw:Asset)
                    OPTIONAL {{ ?guess sw:about ?a ; sw:topic 'size' }}
                }}"
            );
            let mut found = rows(&self.library, &query)?;
            found.sort();
            // Anybody can state a size through SPARQL.
            let length = |text: String| text.parse().ok().filter(|metres: &f64| metres.is_finite() && *metres >= 0.0);
            let candidate = |row: Vec<String>| {
                let [id, class, pack, width, height, depth, guess] = row.try_into().ok()?;
                Some(Candidate {
                    id,
                    class,
                    pack,
                    size: [length(width)?, length(height)?, length(depth)?],
                    is_size_sure: guess.is_empty(),
                })
            };
            Ok(found.into_iter().filter_map(candidate).collect())
        })
    }

    /// The ids of the assets that a search finds.
    pub(crate) fn found_by(&self, text: &str) -> Result<Rc<BTreeSet<String>>> {
        let search = || Ok(self.library.search_ids(text)?.iter().map(ToString::to_string).collect());
        self.matches.recall(&format!("search {text}"), search)
    }

    pub(crate) fn answer(&self, query: &str) -> Result<Table> {
        self.runner.as_ref().map_or_else(|| table(&self.library, query), |run| run(query).map_err(Error::InvalidInput))
    }

    /// The ids of the assets in the first column of a query.
    pub(crate) fn selected_by(&self, query: &str) -> Result<Rc<BTreeSet<String>>> {
        self.matches.recall(&format!("query {query}"), || {
            let Table { rows, .. } = self.answer(query)?;
            Ok(rows.iter().filter_map(|row| row.first()?.strip_prefix(ASSETS)).map(String::from).collect())
        })
    }
}
