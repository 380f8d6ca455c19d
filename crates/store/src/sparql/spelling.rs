//! Giving the results of MIN, MAX and SAMPLE the spelling that they have in the store.
//!
//! The engine turns `9.50` into `9.5` and `"4"^^xsd:int` into `4` as it reads them. By the specification these aggregates
//! give one of their terms, which then joins with where it came from. So the dataset notes how each value that the engine
//! reads was spelt, a rewritten query marks each such result, and the dataset exchanges the mark for that spelling.

use oxrdf::{Literal, NamedNodeRef, Term};
use rustc_hash::FxHashMap;
use spareval::ExpressionTerm;
use std::cell::RefCell;

/// The function that marks a result, and the datatype of the mark.
pub(super) const AS_STORED: NamedNodeRef = NamedNodeRef::new_unchecked("urn:shapewright:store#asStored");

/// The function [`AS_STORED`]. The mark's text is the literal in N-Triples.
pub(super) fn mark(arguments: &[Term]) -> Option<Term> {
    Some(match arguments.first()? {
        Term::Literal(literal) => Literal::new_typed_literal(literal.to_string(), AS_STORED).into(),
        other => other.clone(),
    })
}

#[derive(Default)]
pub(super) struct Spellings {
    /// For each value that was read, in the engine's spelling: the stored one, or none if there were several.
    stored: RefCell<FxHashMap<Term, Option<Term>>>,
    /// How often the engine has computed each value and not read it since. It reads a result once to mark it, and that
    /// is no second spelling.
    computed: RefCell<FxHashMap<Term, usize>>,
}

impl Spellings {
    /// Notes a term that the engine reads.
    pub(super) fn note(&self, term: &Term) {
        if !may_be_respelt(term) {
            return;
        }
        if let Some(unread @ 1..) = self.computed.borrow_mut().get_mut(term) {
            *unread -= 1;
            return;
        }
        let canonical = Term::from(ExpressionTerm::from(term.clone()));
        let mut stored = self.stored.borrow_mut();
        let known = stored.entry(canonical).or_insert_with(|| Some(term.clone()));
        if known.as_ref() != Some(term) {
            *known = None;
        }
    }

    /// For a term that the engine has computed: a marked one as it is stored, and any other as it is.
    pub(super) fn restore(&self, term: Term) -> Term {
        if let Some(canonical) = unmarked(&term) {
            return self.stored.borrow().get(&canonical).cloned().flatten().unwrap_or(canonical);
        }
        if may_be_respelt(&term) {
            *self.computed.borrow_mut().entry(term.clone()).or_default() += 1;
        }
        term
    }
}

fn may_be_respelt(term: &Term) -> bool {
    matches!(term, Term::Literal(literal) if literal.datatype() != oxrdf::vocab::xsd::STRING)
}

fn unmarked(term: &Term) -> Option<Term> {
    match term {
        Term::Literal(literal) if literal.datatype() == AS_STORED => {
            literal.value().parse::<Literal>().ok().map(Term::from)
        }
        _ => None,
    }
}
