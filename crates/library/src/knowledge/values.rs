//! From what a person typed to a value that a property may have.

use super::select::Part;
use super::words::{Dictionary, label, labels};
use crate::Library;
use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::properties::named;
use crate::suggest::{PLACEMENT, placement_value};
use crate::vocabulary::{CORE, owl, sw};
use oxrdf::vocab::{rdf, rdfs, xsd};
use oxrdf::{Literal, NamedNode, Term};
use shapewright_store::{Pattern, Transaction, View};

/// In bytes.
const MAX_VALUE_LENGTH: usize = 64 << 10;

/// The integer types of XML Schema, with their least and greatest values.
const INTEGERS: [(&str, i128, i128); 13] = [
    ("integer", i128::MIN, i128::MAX),
    ("nonNegativeInteger", 0, i128::MAX),
    ("positiveInteger", 1, i128::MAX),
    ("nonPositiveInteger", i128::MIN, 0),
    ("negativeInteger", i128::MIN, -1),
    ("long", -(1 << 63), (1 << 63) - 1),
    ("int", -(1 << 31), (1 << 31) - 1),
    ("short", -32_768, 32_767),
    ("byte", -128, 127),
    ("unsignedLong", 0, (1 << 64) - 1),
    ("unsignedInt", 0, (1 << 32) - 1),
    ("unsignedShort", 0, 65_535),
    ("unsignedByte", 0, 255),
];

pub(super) fn is(view: View, term: &NamedNode, class: oxrdf::NamedNodeRef) -> Result<bool> {
    Ok(view.contains(Pattern::about(term).with(rdf::TYPE).to(class))?)
}

/// Refuses a property whose values the library works out.
pub(super) fn check_settable(view: View, property: &NamedNode) -> Result<()> {
    let is_ours = property.as_str().starts_with(CORE)
        && ![sw::PROJECT, sw::TAG].iter().chain(&PLACEMENT).any(|open| open == property);
    if is_ours || view.contains(Pattern::about(property).with(sw::MEASURED_BY))? {
        return Err(Error::InvalidInput(format!(
            "{} is worked out by the library, and cannot be set",
            label(view, &property.clone().into())?
        )));
    }
    Ok(())
}

impl Library {
    /// A literal of the property's type, a named value of its range, an asset, or a part as `ASSET#PART` or `#PART`.
    pub(super) fn value(
        &self,
        transaction: &mut Transaction,
        owner: &Entry,
        individuals: &Dictionary,
        property: &NamedNode,
        text: &str,
    ) -> Result<Term> {
        let (view, text) = (transaction.view(), text.trim());
        let ranges = named(view.objects(Pattern::about(property).with(rdfs::RANGE))?);
        let name = label(view, &property.clone().into())?;
        let refuse = |wanted: &str| Error::InvalidInput(format!("{name} takes {wanted}, and {:.80?} is none", text));
        if !(1..=MAX_VALUE_LENGTH).contains(&text.len()) {
            return Err(Error::InvalidInput(format!("a value of {name} has from 1 to {MAX_VALUE_LENGTH} bytes")));
        } else if PLACEMENT.contains(&property.as_ref()) {
            return placement_value(property.as_ref(), text).map(Term::from).map_err(refuse);
        } else if !is(view, property, owl::OBJECT_PROPERTY)? {
            return literal(text, ranges.first()).map(Term::from).map_err(|wanted| refuse(&wanted));
        }
        if let Ok(individual) = individuals.find(text)
            && ranges.iter().map(|range| is(view, &individual, range.as_ref())).all(|fits| fits.unwrap_or(false))
        {
            return Ok(individual.into());
        }
        let thing = |query: &str| self.find_in(view, query).and_then(|id| Entry::read(view, &id));
        let found = match text.split_once('#') {
            Some(("", part)) => Ok((owner.clone(), Some(part))),
            Some((asset, part)) if thing(text).is_err() => thing(asset).map(|entry| (entry, Some(part))),
            _ => thing(text).map(|entry| (entry, None)),
        };
        match found {
            Ok((entry, None)) => Ok(entry.id.node().into()),
            Ok((entry, Some(part))) => {
                Ok(self.keep(transaction, &entry, &Part::find(transaction.view(), &entry, part)?)?.into())
            }
            Err(error) => {
                let members = ranges
                    .first()
                    .map(|range| view.subjects(Pattern::default().with(rdf::TYPE).to(range)))
                    .transpose()?;
                let listed = named(members.unwrap_or_default())
                    .into_iter()
                    .filter(|member| is(view, member, owl::NAMED_INDIVIDUAL).unwrap_or(false));
                let choices = labels(view, listed.take(40).map(Term::from))?;
                Err(if choices.is_empty() { error } else { refuse(&format!("one of {}", choices.join(", "))) })
            }
        }
    }
}

/// The error says what was wanted.
fn literal(text: &str, datatype: Option<&NamedNode>) -> std::result::Result<Literal, String> {
    let name =
        datatype.and_then(|name| name.as_str().strip_prefix("http://www.w3.org/2001/XMLSchema#")).unwrap_or("string");
    let typed = |text: String| Literal::new_typed_literal(text, datatype.map_or(xsd::STRING, NamedNode::as_ref));
    if let Some(&(_, least, most)) = INTEGERS.iter().find(|(known, ..)| *known == name) {
        let bounds = [
            (least > i128::MIN).then(|| format!(" from {least}")),
            (most < i128::MAX).then(|| format!(" up to {most}")),
        ];
        // A spreadsheet may write 30 as 30.0.
        let whole = text
            .split_once('.')
            .filter(|(_, rest)| rest.bytes().all(|digit| digit == b'0'))
            .map_or(text, |(whole, _)| whole);
        let number = whole.parse().ok().filter(|number| (least..=most).contains(number));
        return number
            .map(|number: i128| typed(number.to_string()))
            .ok_or_else(|| format!("a whole number{}", String::from_iter(bounds.into_iter().flatten())));
    }
    let (value, wanted) = match (name, text.to_lowercase().as_str()) {
        ("string", _) => return Ok(text.into()),
        ("double" | "float" | "decimal", _) => (
            text.parse().ok().filter(|number: &f64| number.is_finite()).map(|number| number.to_string()),
            "a number such as 1.5",
        ),
        ("boolean", "true" | "yes" | "1") => (Some("true".to_owned()), ""),
        ("boolean", word) => (["false", "no", "0"].contains(&word).then(|| "false".to_owned()), "yes or no"),
        ("date", _) => {
            (text.parse::<oxsdatatypes::Date>().ok().map(|date| date.to_string()), "a date such as 2030-12-31")
        }
        ("dateTime", _) => (
            text.parse::<oxsdatatypes::DateTime>().ok().map(|time| time.to_string()),
            "a time such as 2030-12-31T09:00:00",
        ),
        _ => (Some(text.to_owned()), ""),
    };
    value.map(typed).ok_or_else(|| wanted.to_owned())
}
