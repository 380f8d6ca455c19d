//! From the rules of a recipe and of a thing's classes to what the solver is asked.

use super::planner::Planner;
use super::rules::{Aim, Rule, Verb};
use super::shape::Shape;
use super::targets::Target;
use crate::error::Result;
use crate::lang::{Cursor, Span};
use crate::stock::Kind;
use std::rc::Rc;

/// In metres, of any size or distance in a rule.
pub(super) const LONGEST: f64 = 1_000.0;

/// A rule with its numbers worked out and its targets found.
#[derive(Clone, Debug)]
pub(super) struct Bound {
    pub(super) verb: Verb,
    pub(super) text: String,
    pub(super) targets: Vec<Target>,
    pub(super) numbers: [Option<f64>; 3],
    /// What it speaks of, if there is none of that.
    pub(super) lacks: Option<String>,
}

impl Bound {
    pub(super) fn wording(&self) -> String {
        // That of an `inside` block has only the area's name.
        let lacks_verb = self.verb == Verb::Inside && !self.text.to_lowercase().starts_with("inside ");
        if lacks_verb { format!("inside {}", self.text) } else { self.text.clone() }
    }
}

/// One thing, or one block of things, to find a place for.
#[derive(Clone, Debug)]
pub(super) struct Request {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) shape: Rc<Shape>,
    pub(super) rules: Vec<Bound>,
    /// How many there will be, which decides how they sit around a table.
    pub(super) company: usize,
}

impl Request {
    pub(super) fn rule(&self, verb: Verb) -> Option<&Bound> {
        self.rules.iter().find(|rule| rule.verb == verb)
    }

    pub(super) fn number(&self, verb: Verb) -> Option<f64> {
        self.rule(verb)?.numbers[0]
    }
}

/// A rule, with whether it comes from a class.
pub(super) type Inherited = (Rule, bool);

impl Planner<'_> {
    /// A statement's own rules, and those of its classes that nothing nearer overrides.
    pub(super) fn inherit(&mut self, own: &[Rule], kind: Option<&Kind>) -> Result<Vec<Inherited>> {
        let mut levels: Vec<Rc<[Rule]>> =
            kind.iter().flat_map(|kind| &kind.lineage).filter_map(|iri| self.classes.get(iri).cloned()).collect();
        for (label, texts) in kind.iter().flat_map(|kind| &kind.rules) {
            let key = format!("{label}: {}", texts.join(", "));
            if !self.classes.contains_key(&key) {
                let rules = texts.iter().map(|text| of_ontology(label, text)).collect::<Result<Vec<_>>>()?;
                self.classes.insert(key.clone(), rules.concat().into());
            }
            levels.push(self.classes[&key].clone());
        }
        if let Some(rule) = own.iter().find(|rule| [Verb::At, Verb::To].contains(&rule.verb)) {
            return Err(rule
                .span
                .mistake("this is a rule for doors and windows")
                .with_hint("for a point, write `closest to (X, Z)`".to_owned())
                .into());
        }
        let mut all = Vec::from_iter(own.iter().map(|rule| (rule.clone(), false)));
        for level in levels {
            let kept = Vec::from_iter(
                level.iter().filter(|rule| !all.iter().any(|(nearer, _)| nearer.verb.overrides(rule.verb))),
            );
            all.extend(kept.into_iter().map(|rule| (rule.clone(), true)));
        }
        Ok(all)
    }

    /// A class's rule about something that is not there does not apply, unless it is what the thing stands on.
    pub(super) fn bind<'a>(&mut self, rules: impl IntoIterator<Item = &'a Inherited>) -> Result<Vec<Bound>> {
        let mut all = Vec::new();
        for (Rule { verb, span, aim, numbers: expressions }, is_of_class) in rules {
            let words = if let Some(Aim::Words(words)) = aim { Some(words.text.as_str()) } else { None };
            // The floor is what there is without a ground, and a room is chosen before the rules are bound.
            if *verb == Verb::On && words == Some("floor")
                || *verb == Verb::Inside && words == Some(&self.state.space().name)
            {
                continue;
            }
            let (targets, mut numbers) =
                (aim.as_ref().map(|aim| self.targets(aim)).transpose()?.unwrap_or_default(), [None; 3]);
            for (place, expression) in expressions.iter().enumerate() {
                numbers[place] = expression
                    .as_ref()
                    .map(|expression| expression.number_within(range(*verb, place), self))
                    .transpose()?;
            }
            let lacks = words.filter(|_| targets.is_empty()).map(String::from);
            let is_void = [Verb::Outside, Verb::Beyond, Verb::Near, Verb::Away, Verb::Closest].contains(verb)
                || *is_of_class && !verb.is_ground();
            if lacks.is_none() || !is_void {
                all.push(Bound {
                    verb: *verb,
                    text: span.text().split_whitespace().collect::<Vec<_>>().join(" "),
                    targets,
                    numbers,
                    lacks,
                });
            }
        }
        Ok(all)
    }
}

fn range(verb: Verb, place: usize) -> std::ops::RangeInclusive<f64> {
    match (verb, place) {
        (Verb::Turned, _) => -360.0..=360.0,
        (Verb::Angles, _) => 1.0..=72.0,
        (Verb::At, _) => 0.0..=1.0,
        (Verb::Near | Verb::Away, _) => 0.0..=100.0,
        (Verb::Wide | Verb::High | Verb::Deep | Verb::Grid, _) => 0.005..=LONGEST,
        (_, 2) => 0.1..=LONGEST,
        (Verb::InFront | Verb::NextTo | Verb::LeftOf | Verb::RightOf | Verb::Along, _) => -LONGEST..=LONGEST,
        _ => 0.0..=LONGEST,
    }
}

fn of_ontology(label: &str, text: &str) -> Result<Vec<Rule>> {
    Ok(Cursor::whole(&format!("the ontology's rule for {label}"), text, Cursor::listed_rules)?)
}
