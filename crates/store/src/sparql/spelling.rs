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

/// For each value that was read, in the engine's spelling: the stored one, or none if there were several.
#[derive(Default)]
pub(super) struct Spellings(RefCell<FxHashMap<Term, Option<Term>>>);

impl Spellings {
    pub(super) fn note(&self, stored: &Term) {
        if !matches!(stored, Term::Literal(literal) if literal.datatype() != oxrdf::vocab::xsd::STRING) {
            return;
        }
        let canonical = Term::from(ExpressionTerm::from(stored.clone()));
        let mut all = self.0.borrow_mut();
        let known = all.entry(canonical).or_insert_with(|| Some(stored.clone()));
        if known.as_ref() != Some(stored) {
            *known = None;
        }
    }

    /// A marked term as it is stored, and any other as it is.
    pub(super) fn restore(&self, term: Term) -> Term {
        let marked = match &term {
            Term::Literal(literal) if literal.datatype() == AS_STORED => literal.value().parse::<Literal>().ok(),
            _ => None,
        };
        let Some(canonical) = marked.map(Term::from) else { return term };
        self.0.borrow().get(&canonical).cloned().flatten().unwrap_or(canonical)
    }
}
