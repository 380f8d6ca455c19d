//! Literals by their values. To OWL, `4`, `4.0` and `"04"^^xsd:int` are one number, and it is in each of those datatypes.

use oxrdf::vocab::{rdfs, xsd};
use oxrdf::{Literal, NamedNodeRef, Term};
use oxsdatatypes::{Boolean, DateTime, Decimal, Double, Float};

/// The datatypes of whole numbers, each with its least and its greatest.
const INTEGERS: [(NamedNodeRef, i128, i128); 13] = [
    (xsd::INTEGER, i128::MIN, i128::MAX),
    (xsd::LONG, i64::MIN as i128, i64::MAX as i128),
    (xsd::INT, i32::MIN as i128, i32::MAX as i128),
    (xsd::SHORT, i16::MIN as i128, i16::MAX as i128),
    (xsd::BYTE, i8::MIN as i128, i8::MAX as i128),
    (xsd::UNSIGNED_LONG, 0, u64::MAX as i128),
    (xsd::UNSIGNED_INT, 0, u32::MAX as i128),
    (xsd::UNSIGNED_SHORT, 0, u16::MAX as i128),
    (xsd::UNSIGNED_BYTE, 0, u8::MAX as i128),
    (xsd::NON_NEGATIVE_INTEGER, 0, i128::MAX),
    (xsd::POSITIVE_INTEGER, 1, i128::MAX),
    (xsd::NON_POSITIVE_INTEGER, i128::MIN, 0),
    (xsd::NEGATIVE_INTEGER, i128::MIN, -1),
];

/// Whether two terms are literals with the same value.
pub(super) fn have_same_value(first: &Term, second: &Term) -> bool {
    let (Term::Literal(first), Term::Literal(second)) = (first, second) else { return false };
    if let (Some(first), Some(second)) = (decimal(first), decimal(second)) {
        return first == second;
    }
    first.datatype() == second.datatype()
        && match first.datatype() {
            xsd::BOOLEAN => parse_alike::<Boolean>(first, second),
            xsd::FLOAT => parse_alike::<Float>(first, second),
            xsd::DOUBLE => parse_alike::<Double>(first, second),
            xsd::DATE_TIME => parse_alike::<DateTime>(first, second),
            _ => first == second,
        }
}

/// Whether a term is a literal whose value is in a datatype.
pub(super) fn is_in_datatype(term: &Term, datatype: &Term) -> bool {
    let (Term::Literal(literal), Term::NamedNode(datatype)) = (term, datatype) else { return false };
    if let Some((_, least, greatest)) = INTEGERS.iter().find(|(name, ..)| name == datatype) {
        let whole = decimal(literal).and_then(|number| number.to_string().parse::<i128>().ok());
        return whole.is_some_and(|number| (*least..=*greatest).contains(&number));
    }
    match datatype.as_ref() {
        rdfs::LITERAL => true,
        xsd::DECIMAL => decimal(literal).is_some(),
        other => literal.datatype() == other,
    }
}

fn decimal(literal: &Literal) -> Option<Decimal> {
    let datatype = literal.datatype();
    let is_decimal = datatype == xsd::DECIMAL || INTEGERS.iter().any(|(name, ..)| *name == datatype);
    if is_decimal { literal.value().parse().ok() } else { None }
}

fn parse_alike<T: std::str::FromStr + PartialEq>(first: &Literal, second: &Literal) -> bool {
    matches!((first.value().parse::<T>(), second.value().parse::<T>()), (Ok(first), Ok(second)) if first == second)
}
