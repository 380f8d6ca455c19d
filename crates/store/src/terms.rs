//! The stored form of an RDF term: a byte for its kind, then its text, exactly as it was given.

use crate::error::{Result, StoreError};
use oxrdf::vocab::xsd;
use oxrdf::{BlankNode, Literal, NamedNode, NamedNodeRef, Term, TermRef};
use std::borrow::Cow;

const NAMED: u8 = b'<';
const BLANK: u8 = b'_';
const TAGGED: u8 = b'@';
const TYPED: u8 = b'^';
const HASHED: u8 = b'#';
/// The commonest datatypes have a kind of their own.
const DATATYPES: [(u8, NamedNodeRef<'static>); 3] = [(b'"', xsd::STRING), (b'i', xsd::INTEGER), (b'd', xsd::DOUBLE)];
/// A longer term is looked up by its hash, so that it is stored only once.
const MAX_KEY: usize = 96;

pub(crate) fn encode(term: TermRef) -> Vec<u8> {
    let join = |kind: u8, parts: &[&str]| [&[kind], parts.join(" ").as_bytes()].concat();
    match term {
        TermRef::NamedNode(node) => join(NAMED, &[node.as_str()]),
        TermRef::BlankNode(node) => join(BLANK, &[node.as_str()]),
        TermRef::Literal(literal) => {
            match (literal.language(), DATATYPES.iter().find(|(_, known)| *known == literal.datatype())) {
                (Some(language), _) => join(TAGGED, &[language, literal.value()]),
                (None, Some((kind, _))) => join(*kind, &[literal.value()]),
                (None, None) => join(TYPED, &[literal.datatype().as_str(), literal.value()]),
            }
        }
    }
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Term> {
    let term = || {
        let (kind, text) = bytes.split_first()?;
        let text = std::str::from_utf8(text).ok()?;
        Some(match (*kind, text.split_once(' ')) {
            (NAMED, _) => NamedNode::new_unchecked(text).into(),
            (BLANK, _) => BlankNode::new_unchecked(text).into(),
            (TAGGED, Some((language, value))) => Literal::new_language_tagged_literal_unchecked(value, language).into(),
            (TYPED, Some((datatype, value))) => {
                Literal::new_typed_literal(value, NamedNode::new_unchecked(datatype)).into()
            }
            _ => Literal::new_typed_literal(text, DATATYPES.iter().find(|(known, _)| known == kind)?.1).into(),
        })
    };
    term().ok_or_else(|| StoreError::Damaged("a term cannot be read".to_owned()))
}

/// The key under which an encoded term's id is found.
pub(crate) fn lookup_key(encoded: &[u8]) -> Cow<'_, [u8]> {
    match encoded.len() {
        ..=MAX_KEY => encoded.into(),
        _ => [&[HASHED], &blake3::hash(encoded).as_bytes()[..]].concat().into(),
    }
}
