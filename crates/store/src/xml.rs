//! XML 1.0 cannot hold most control characters, even as references. They are written as their Unicode pictures, such as ␛.

use oxrdf::{Literal, Term, Triple};
use std::borrow::Cow;

/// The picture of the character zero. Those of the other control characters follow it in order.
const CONTROL_PICTURES: u32 = 0x2400;

fn stand_in(character: char) -> Option<char> {
    match character {
        '\t' | '\n' | '\r' => None,
        ..' ' => char::from_u32(CONTROL_PICTURES + u32::from(character)),
        '\u{FFFE}' | '\u{FFFF}' => Some(char::REPLACEMENT_CHARACTER),
        _ => None,
    }
}

/// A term whose text XML can hold.
pub(crate) fn xml_term(term: &Term) -> Cow<'_, Term> {
    let Term::Literal(literal) = term else { return Cow::Borrowed(term) };
    if literal.value().chars().all(|character| stand_in(character).is_none()) {
        return Cow::Borrowed(term);
    }
    let text = String::from_iter(literal.value().chars().map(|character| stand_in(character).unwrap_or(character)));
    Cow::Owned(Term::Literal(match literal.language() {
        Some(language) => Literal::new_language_tagged_literal_unchecked(text, language),
        None => Literal::new_typed_literal(text, literal.datatype()),
    }))
}

/// A triple whose text XML can hold.
pub(crate) fn xml_triple(triple: &Triple) -> Triple {
    Triple::new(triple.subject.clone(), triple.predicate.clone(), xml_term(&triple.object).into_owned())
}
