//! The facts, and forward chaining over them.
//!
//! The first rule that something new may concern is fired for each of its matches, and then the rules are looked at from the top
//! again. So a rule with `unless` sees all that the rules above it conclude. No rule fires twice on the same facts.

use super::rules::{Pattern, Rule, Term};
use crate::error::Result;
use crate::lang::{Globals, Scope, Span, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::rc::Rc;

/// In units of work: looking at a fact, and making or keeping a match or a fact.
const LOOK: usize = 3;
const MAKE: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    /// Its bits.
    Number(u64),
    Text(Rc<str>),
}

impl From<f64> for Atom {
    fn from(number: f64) -> Self {
        Self::Number((number + 0.0).to_bits())
    }
}

impl From<&str> for Atom {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl Atom {
    /// Zones, ways and junctions are numbered from one.
    pub(super) fn id(index: usize) -> Self {
        Self::from(index as f64 + 1.0)
    }

    pub(super) fn value(&self) -> Value {
        match self {
            Self::Number(bits) => Value::Number(f64::from_bits(*bits)),
            Self::Text(text) => Value::Text(text.to_string()),
        }
    }
}

pub(super) struct Fact {
    /// Its predicate comes first.
    pub(super) terms: Rc<[Atom]>,
    is_held: bool,
    /// The rule and which of its actions added it, and the facts that matched. The generator's own have none.
    pub(super) source: Option<(usize, usize, Rc<[usize]>)>,
}

impl std::fmt::Display for Fact {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let written = |term: &Atom| match term {
            Atom::Text(text) if text.is_empty() || !text.chars().all(|c| c.is_lowercase() || c == '_') => {
                format!("{text:?}")
            }
            Atom::Number(bits) => ((f64::from_bits(*bits) * 100.0).round() / 100.0).to_string(),
            _ => term.value().to_string(),
        };
        f.write_str(&Vec::from_iter(self.terms.iter().map(written)).join(" "))
    }
}

type Bindings = Vec<Option<Atom>>;

#[derive(Default)]
pub(super) struct Memory {
    pub(super) rules: Rc<[Rule]>,
    pub(super) facts: Vec<Fact>,
    held: FxHashMap<Rc<[Atom]>, usize>,
    /// By predicate, a term's place and that term.
    index: FxHashMap<(Atom, usize, Atom), Vec<usize>>,
    /// The rules that ask about each predicate, and whether each rule has something new to look at.
    readers: FxHashMap<Atom, Vec<usize>>,
    is_due: Vec<bool>,
    fired: FxHashSet<(usize, Rc<[usize]>)>,
}

/// A recipe's variables, and those of one match.
struct Matched<'a> {
    globals: &'a mut Globals,
    rule: &'a Rule,
    bindings: &'a Bindings,
}

impl Scope for Matched<'_> {
    const FUNCTIONS: &'static [&'static str] = &[];

    fn variables(&self) -> &BTreeMap<String, Value> {
        &self.globals.variables
    }

    fn variable(&self, name: &str, span: &Span) -> Result<Option<Value>> {
        let bound = self
            .rule
            .variables
            .iter()
            .zip(self.bindings)
            .filter_map(|(own, atom)| Some((own.as_str(), atom.as_ref()?)));
        match bound.clone().find(|(own, _)| *own == name) {
            None if name.starts_with('?') => Err(span.unknown("variable", name, bound.map(|(own, _)| own)).into()),
            found => Ok(found.map(|(_, atom)| atom.value()).or_else(|| self.globals.variables.get(name).cloned())),
        }
    }

    fn random(&mut self) -> &mut fastrand::Rng {
        &mut self.globals.random
    }

    fn call(&mut self, _: &str, _: &[Value], _: &Span) -> Result<Option<Value>> {
        Ok(None)
    }

    fn spend(&mut self, work: usize, span: &Span) -> Result<()> {
        self.globals.charge(10 * work, span)
    }
}

impl Matched<'_> {
    /// A pattern's predicate, and each of its terms that has a value.
    fn terms(&mut self, pattern: &Pattern) -> Result<Bindings> {
        let mut all = vec![Some(pattern.predicate.as_str().into())];
        for term in &pattern.terms {
            all.push(match term {
                Term::Any => None,
                Term::Variable(place) => self.bindings[*place].clone(),
                Term::Value(expression) => Some(match expression.value(self)? {
                    Value::Number(number) => number.into(),
                    other => {
                        (other.to_string().as_str().into(), self.spend(other.to_string().len() / 8, &pattern.span)?).0
                    }
                }),
            });
        }
        Ok(all)
    }
}

impl Memory {
    pub(super) fn new(rules: Rc<[Rule]>) -> Self {
        let mut memory = Self { is_due: vec![true; rules.len()], ..Self::default() };
        for (index, rule) in rules.iter().enumerate() {
            for pattern in rule.given.iter().chain(&rule.absent) {
                memory.readers.entry(pattern.predicate.as_str().into()).or_default().push(index);
            }
        }
        Self { rules, ..memory }
    }

    /// Adds one of the generator's own facts.
    pub(super) fn state<const N: usize>(&mut self, terms: [Atom; N]) {
        self.add(terms.into(), None);
    }

    fn add(&mut self, terms: Rc<[Atom]>, source: Option<(usize, usize, Rc<[usize]>)>) {
        if *self.held.entry(terms.clone()).or_insert(self.facts.len()) == self.facts.len() {
            for (place, term) in terms.iter().enumerate() {
                self.index.entry((terms[0].clone(), place, term.clone())).or_default().push(self.facts.len());
            }
            self.wake(&terms[0]);
            self.facts.push(Fact { terms, is_held: true, source });
        }
    }

    fn wake(&mut self, predicate: &Atom) {
        self.readers.get(predicate).into_iter().flatten().for_each(|&rule| self.is_due[rule] = true);
    }

    /// Those that hold, in the order in which they came.
    pub(super) fn with_predicate(&self, predicate: &str) -> impl Iterator<Item = usize> + use<'_> {
        let all = self.index.get(&(predicate.into(), 0, predicate.into()));
        all.into_iter().flatten().copied().filter(|&fact| self.facts[fact].is_held)
    }

    /// The facts that match a pattern, each with the variables as they then are.
    fn find(&self, pattern: &Pattern, scope: &mut Matched) -> Result<Vec<(usize, Bindings)>> {
        let (wanted, predicate) = (scope.terms(pattern)?, Atom::from(pattern.predicate.as_str()));
        let known = wanted.iter().enumerate().filter_map(|(place, term)| Some((place, term.as_ref()?)));
        let lists = known.clone().map(|(place, term)| {
            self.index.get(&(predicate.clone(), place, term.clone())).map_or(&[][..], Vec::as_slice)
        });
        let fewest = lists.min_by_key(|list| list.len()).unwrap_or_default();
        let unified = |&fact: &usize| {
            let Fact { terms, is_held, .. } = &self.facts[fact];
            (*is_held && terms.len() >= wanted.len() && known.clone().all(|(place, term)| terms[place] == *term))
                .then_some(())?;
            let mut bindings = scope.bindings.clone();
            for (term, atom) in pattern.terms.iter().zip(&terms[1..]) {
                if let Term::Variable(place) = term {
                    (bindings[*place].get_or_insert_with(|| atom.clone()) == atom).then_some(())?;
                }
            }
            Some((fact, bindings))
        };
        let found = Vec::from_iter(fewest.iter().filter_map(unified));
        scope
            .globals
            .charge(LOOK * fewest.len() + (MAKE + scope.bindings.len()) * (1 + found.len()) / 2, &pattern.span)?;
        Ok(found)
    }

    /// Fires rules until none has a match left.
    pub(super) fn infer(&mut self, globals: &mut Globals) -> Result<()> {
        let rules = self.rules.clone();
        while let Some(index) = self.is_due.iter().position(|is_due| *is_due) {
            let rule = &rules[index];
            globals.charge(MAKE + index / 8, &rule.span)?;
            self.is_due[index] = false;
            let mut matches = vec![(Vec::new(), vec![None; rule.variables.len()])];
            for pattern in &rule.given {
                for (premises, bindings) in std::mem::take(&mut matches) {
                    let found = self.find(pattern, &mut Matched { globals, rule, bindings: &bindings })?;
                    matches.extend(
                        found.into_iter().map(|(fact, bindings)| ([&premises[..], &[fact]].concat(), bindings)),
                    );
                }
            }
            for (premises, bindings) in matches {
                self.fire((index, premises.into()), &mut Matched { globals, rule, bindings: &bindings })?;
            }
        }
        Ok(())
    }

    /// What an earlier match did may have spoilt this one. Its tests are tried once, so that a chance is one chance.
    fn fire(&mut self, key: (usize, Rc<[usize]>), scope: &mut Matched) -> Result<()> {
        let rule = scope.rule;
        if self.fired.contains(&key) || key.1.iter().any(|&fact| !self.facts[fact].is_held) {
            return Ok(());
        }
        for pattern in &rule.absent {
            if !self.find(pattern, scope)?.is_empty() {
                return Ok(());
            }
        }
        self.fired.insert(key.clone());
        for test in &rule.tests {
            if !test.holds(scope)? {
                return Ok(());
            }
        }
        for (action, (adds, pattern)) in rule.actions.iter().enumerate() {
            scope.globals.charge(MAKE + 10 * pattern.terms.len(), &pattern.span)?;
            if *adds {
                self.add(scope.terms(pattern)?.into_iter().flatten().collect(), Some((key.0, action, key.1.clone())));
                continue;
            }
            for (fact, _) in self.find(pattern, scope)? {
                self.facts[fact].is_held = false;
                self.held.remove(&self.facts[fact].terms);
                self.wake(&pattern.predicate.as_str().into());
            }
        }
        Ok(())
    }
}
