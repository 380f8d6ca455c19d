//! Reading what the rules concluded. A term that makes no sense is a mistake in the line that gave it.

use super::memory::{Atom, Memory};
use super::rules::HEEDED;
use crate::error::{Error, Result};
use crate::lang::{Span, Words};
use std::rc::Rc;

/// A fact that the generator acts on. Its terms count from one.
#[derive(Clone)]
pub(super) struct Said {
    pub(super) fact: usize,
    pub(super) span: Span,
    /// The title of its rule.
    pub(super) rule: Rc<str>,
    terms: Rc<[Atom]>,
}

impl Memory {
    pub(super) fn said(&self, predicate: &str) -> Vec<Said> {
        let titles = Vec::from_iter(self.rules.iter().map(|rule| Rc::from(rule.title())));
        let said = |fact: usize| {
            let (rule, action, _) = self.facts[fact].source.as_ref()?;
            let span = self.rules[*rule].actions[*action].1.span.clone();
            Some(Said { fact, span, rule: Rc::clone(&titles[*rule]), terms: self.facts[fact].terms.clone() })
        };
        self.with_predicate(predicate).filter_map(said).collect()
    }
}

impl Said {
    fn wrong(&self, place: usize, wanted: &str) -> Error {
        let found =
            self.terms.get(place).map_or("missing".to_owned(), |term| format!("{:.40}", term.value().to_string()));
        let usage = HEEDED.iter().find(|(word, _)| self.terms[0] == Atom::from(*word));
        let mistake = self.span.mistake(format!("term {place} of this is {found}, but must be {wanted}"));
        mistake.with_hint(usage.map(|(word, terms)| format!("write `{word} {terms}`"))).into()
    }

    pub(super) fn has(&self, place: usize) -> bool {
        place < self.terms.len()
    }

    pub(super) fn text(&self, place: usize) -> Result<String> {
        self.terms.get(place).map(|term| term.value().to_string()).ok_or_else(|| self.wrong(place, "a word"))
    }

    pub(super) fn words(&self, place: usize) -> Result<Words> {
        Ok(Words { text: self.text(place)?, span: self.span.clone() })
    }

    pub(super) fn colour(&self, place: usize) -> Result<[u8; 3]> {
        self.span.colour(&self.text(place)?).map_err(|_| self.wrong(place, "a colour such as \"#c4a47c\""))
    }

    pub(super) fn number(&self, place: usize, least: f64, most: f64) -> Result<f64> {
        match self.terms.get(place) {
            Some(Atom::Number(bits)) if (least..=most).contains(&f64::from_bits(*bits)) => Ok(f64::from_bits(*bits)),
            _ => Err(self.wrong(place, &format!("a number from {least} to {most}"))),
        }
    }

    /// Of a zone or a way, of which there are so many.
    pub(super) fn index(&self, place: usize, count: usize) -> Result<usize> {
        Ok(self.number(place, 1.0, count as f64)? as usize - 1)
    }

    /// Which of some names a term is.
    pub(super) fn choice<'a>(&self, place: usize, names: impl IntoIterator<Item = &'a str>) -> Result<usize> {
        let (names, own) = (Vec::from_iter(names), self.text(place).unwrap_or_default().to_lowercase());
        names
            .iter()
            .position(|name| *name == own)
            .ok_or_else(|| self.wrong(place, &format!("one of {:.300}", names.join(", "))))
    }

    pub(super) fn word(&self, place: usize, names: &[&'static str]) -> Result<&'static str> {
        Ok(names[self.choice(place, names.iter().copied())?])
    }
}
