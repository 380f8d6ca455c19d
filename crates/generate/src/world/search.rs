//! The paper's Algorithm 1, with backtracking.
//!
//! The blocks with their free markers are the execution tree, and a rule at a free marker is a node that is not yet expanded.
//! An early choice can doom all that follows, so a search that goes on for long starts afresh.

use super::block::extent;
use super::contacts::Passages;
use super::grammar::{Heuristic, Validator};
use super::run::{Focus, Run};
use crate::error::{Error, Result};
use crate::lang::{MAX_WORK, wait};

/// One search tries so many nodes for each element, and there are at most so many searches.
const PATIENCE: usize = 60;
const SEARCHES: usize = 60;
/// For each validator.
const EXAMPLES: usize = 3;
const REACHABLE: &str = "reachable";

/// Why a grammar has no design.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct NoDesign {
    /// The element that the search got furthest to. There is none if all had a place, but the end was rejected.
    pub element: Option<String>,
    /// Whether every design was tried. If not, the search gave up at its limit.
    pub is_exhaustive: bool,
    /// What was rejected at that point, and by what.
    pub rejections: Vec<Rejection>,
}

/// What one validator rejected.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// Its name.
    pub validator: String,
    /// Its place in the recipe, with its condition.
    pub source: String,
    /// How often it rejected something.
    pub count: usize,
    /// The first few.
    pub examples: Vec<String>,
}

impl std::fmt::Display for NoDesign {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if self.is_exhaustive {
            "no design exists"
        } else {
            "the search reached its limit with no design"
        })?;
        match &self.element {
            Some(name) if self.rejections.is_empty() => {
                write!(f, ": no rule adds a shape for {name:?} at a free marker")
            }
            Some(name) => write!(f, ": {name:?} has no place"),
            None => write!(f, ": all activities have a place, but the whole is rejected"),
        }?;
        for Rejection { validator, source, count, examples } in &self.rejections {
            write!(f, "\n  `{validator}` ({source}) rejected {count}, such as")?;
            examples.iter().try_for_each(|example| write!(f, "\n    {example}"))?;
        }
        Ok(())
    }
}

/// A rule, one of its routes, and the block and marker where it applies.
type Node = (usize, usize, (usize, usize));

struct Search<'a, 'b> {
    run: &'a mut Run<'b>,
    /// The elements that have no block yet.
    order: Vec<usize>,
    tries_left: usize,
    /// What is wrong with a whole design seldom lies in its last steps, so the first searches finish only a few.
    ends_left: usize,
    /// How far in that order a search has come, and what was rejected there.
    furthest: usize,
    report: NoDesign,
}

impl Run<'_> {
    /// Gives every element a block.
    pub(super) fn search(&mut self) -> Result<()> {
        let (before, has_block) =
            (self.blocks.len(), |element: &usize| self.blocks.iter().any(|block| block.element == Some(*element)));
        let waiting = Vec::from_iter((0..self.elements.len()).filter(|element| !has_block(element)));
        let mut best = (0, NoDesign::default());
        for round in 0..SEARCHES {
            let (next, mut keyed) = (&self.grammar.next, Vec::new());
            for (place, &element) in waiting.iter().enumerate() {
                self.focus = Focus { element: Some(element), ..Focus::default() };
                keyed.push((self.rank(next, place, 1.0)?, element));
            }
            let (tries_left, ends_left) = (PATIENCE * (waiting.len() + 4), 1 << (round / 4));
            let mut search = Search {
                run: self,
                order: sorted(keyed),
                tries_left,
                ends_left,
                furthest: 0,
                report: NoDesign::default(),
            };
            if search.place(0)? {
                return Ok(());
            }
            search.run.truncate(before);
            let is_spent = search.is_spent();
            let is_exhaustive = waiting.is_empty() || search.tries_left > 0 && !is_spent;
            if is_exhaustive || search.furthest >= best.0 && !search.report.rejections.is_empty() {
                best = (search.furthest, NoDesign { is_exhaustive, ..search.report });
            }
            if is_exhaustive || is_spent {
                break;
            }
        }
        Err(Error::NoDesign(best.1.into()))
    }

    /// The lowest comes first.
    fn rank(&mut self, heuristic: &Heuristic, place: usize, weight: f64) -> Result<f64> {
        Ok(match heuristic {
            Heuristic::First => place as f64,
            Heuristic::Last => -(place as f64),
            Heuristic::Random => wait(&mut self.globals.random) / weight,
            Heuristic::By(key) => key.number(self)? + 1e-6 * self.globals.random.f64(),
        })
    }
}

fn sorted<T>(mut keyed: Vec<(f64, T)>) -> Vec<T> {
    keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
    keyed.into_iter().map(|(_, own)| own).collect()
}

impl Search<'_, '_> {
    /// It stops in time to say why, before the recipe counts as a runaway.
    fn is_spent(&self) -> bool {
        self.run.globals.work > MAX_WORK / 4 * 3
    }

    fn place(&mut self, step: usize) -> Result<bool> {
        let (element, before) = (self.order.get(step).copied(), self.run.blocks.len());
        if step > self.furthest || step == self.furthest && self.report.rejections.is_empty() {
            let element = element.map(|element| self.run.elements[element].name.clone());
            (self.furthest, self.report) = (step, NoDesign { element, ..NoDesign::default() });
        }
        let Some(element) = element else {
            self.ends_left -= 1;
            self.tries_left *= usize::from(self.ends_left > 0);
            return self.passes_end(step);
        };
        for node in self.nodes(element)? {
            if self.tries_left == 0 || self.is_spent() {
                break;
            }
            self.tries_left -= 1;
            if self.expand(node, element, step)? && self.place(step + 1)? {
                return Ok(true);
            }
            self.run.truncate(before);
        }
        Ok(false)
    }

    /// Those that can give an element its block, in the order of the heuristic `exec`.
    fn nodes(&mut self, element: usize) -> Result<Vec<Node>> {
        let (run, mut keyed) = (&mut *self.run, Vec::new());
        let (grammar, own) = (run.grammar, &run.elements[element]);
        let unmapped =
            || own.refuse(format!("no shape stands for {:?}; write `map {} to SHAPE`", own.name, own.lineage[0]));
        let shapes = own.lineage.iter().find_map(|class| grammar.mapping.get(class)).ok_or_else(unmapped)?;
        for block in 0..run.blocks.len() {
            let shape = run.blocks[block].shape;
            run.globals.charge(2 * grammar.rules.len() * grammar.shapes[shape].markers.len(), &grammar.span)?;
            for (marker, (name, _)) in grammar.shapes[shape].markers.iter().enumerate() {
                let (pose, is_used) = run.blocks[block].markers[marker];
                run.focus = Focus { element: Some(element), block: None, parent: Some(block), marker: Some(pose) };
                let rules = grammar.rules.iter().enumerate();
                for (index, rule) in rules
                    .filter(|(_, rule)| !is_used && rule.marker.text == *name && grammar.is_a(shape, &rule.from.text))
                {
                    let weight = rule.weight.as_ref().map_or(Ok(1.0), |weight| weight.number_within(0.0..=1e9, run))?;
                    let fits = |route: &usize| {
                        weight > 0.0 && rule.routes[*route].last().is_some_and(|(last, _)| shapes.contains(last))
                    };
                    let routes = Vec::from_iter((0..rule.routes.len()).filter(fits));
                    run.globals.charge(10 * rule.routes.len(), &rule.from.span)?;
                    for &route in &routes {
                        keyed.push((
                            run.rank(&grammar.exec, block, weight / routes.len() as f64)?,
                            (index, route, (block, marker)),
                        ));
                    }
                }
            }
        }
        Ok(sorted(keyed))
    }

    /// Whether each block that it adds passes the step validators.
    fn expand(&mut self, (rule, route, mut parent): Node, element: usize, step: usize) -> Result<bool> {
        let rule = &self.run.grammar.rules[rule];
        for (place, &(shape, marker)) in rule.routes[route].iter().enumerate() {
            self.run.focus.element = Some(element);
            self.run.add_block(shape, Some(parent), Some(&rule.name), place + 1 == rule.routes[route].len())?;
            for validator in self.run.grammar.validators.iter().filter(|validator| validator.is_step) {
                if !self.passes(validator, step)? {
                    return Ok(false);
                }
            }
            parent = (self.run.blocks.len() - 1, marker);
        }
        Ok(true)
    }

    fn passes_end(&mut self, step: usize) -> Result<bool> {
        for validator in self.run.grammar.validators.iter().filter(|validator| !validator.is_step) {
            let blocks =
                validator.subject.as_ref().map_or(vec![None], |_| (0..self.run.blocks.len()).map(Some).collect());
            for block in blocks {
                let own = block.map(|block| &self.run.blocks[block]);
                let (element, parent) =
                    (own.and_then(|own| own.element), own.and_then(|own| Some(own.record.parent?.0)));
                self.run.focus = Focus { element, block, parent, marker: own.map(|own| own.pose) };
                if !self.passes(validator, step)? {
                    return Ok(false);
                }
            }
        }
        let run = &mut *self.run;
        run.globals.charge(run.blocks.len() * (200 + 2 * run.blocks.len()), &run.grammar.span)?;
        let cut_off = Passages::of(&run.blocks).steps(&run.blocks).iter().position(Option::is_none);
        (run.focus.block, run.culprit) = (cut_off, None);
        if cut_off.is_some() {
            self.note(step, REACHABLE, || {
                "built in: from the entrance on, blocks are joined by an `entry` wall or by two `open` ones".to_owned()
            });
        }
        Ok(cut_off.is_none())
    }

    fn passes(&mut self, Validator { name, subject, condition, .. }: &Validator, step: usize) -> Result<bool> {
        let run = &mut *self.run;
        let applies = subject
            .as_ref()
            .zip(run.focus.block)
            .is_none_or(|(kind, block)| run.grammar.is_a(run.blocks[block].shape, &kind.text));
        run.culprit = None;
        let holds = !applies || condition.holds(run)?;
        if !holds {
            self.note(step, &name.text, || format!("{}: {}", name.span.place(), condition.span.text()));
        }
        Ok(holds)
    }

    /// Counts a rejection of the block in focus, or of the whole.
    fn note(&mut self, step: usize, validator: &str, source: impl Fn() -> String) {
        let (run, all) = (&*self.run, &mut self.report.rejections);
        if step < self.furthest {
            return;
        }
        let known = all.iter().position(|own| own.validator == validator);
        let new = || Rejection { validator: validator.to_owned(), source: source(), count: 0, examples: Vec::new() };
        let index = known.unwrap_or_else(|| (all.len(), all.push(new())).0);
        let rejection = &mut all[index];
        rejection.count += 1;
        if rejection.examples.len() == EXAMPLES {
            return;
        }
        let example = match run.focus.block.map(|block| &run.blocks[block]) {
            Some(block) => {
                let (record, at) = (&block.record, block.bounds.middle());
                let owner = record.element.as_ref().map_or(String::new(), |name| format!(" for {name:?}"));
                let rule = record.rule.as_ref().map_or(String::new(), |rule| format!(", by the rule `{rule}`"));
                let culprit =
                    run.culprit.map_or(String::new(), |other| format!(", against {:?}", run.blocks[other].name()));
                let (width, depth) = (&record.values["width"], &record.values["depth"]);
                format!(
                    "{} of {width} by {depth} m{owner} at ({:.0}, {:.0}){rule}{culprit}",
                    record.shape,
                    at.x.round() + 0.0,
                    at.y.round() + 0.0
                )
            }
            None => {
                let size = extent(&run.blocks).size();
                format!("a design of {} blocks, {:.0} by {:.0} m", run.blocks.len(), size.x, size.y)
            }
        };
        rejection.examples.extend((!rejection.examples.contains(&example)).then_some(example));
    }
}
