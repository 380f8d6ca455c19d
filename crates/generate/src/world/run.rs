//! A design in progress, and what the validation language sees of it.

use super::block::{Block, extent};
use super::contacts::{Passages, contacts_of};
use super::elements::Element;
use super::grammar::Grammar;
use super::looks::Look;
use super::ontology::Values;
use crate::error::Result;
use crate::lang::{Globals, Scope, Span, Value};
use crate::plane::{Pose, area};

/// Of a recipe's functions within each other.
const MAX_CALLS: usize = 8;

/// What `element`, `block`, `parent` and `marker` are just now.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Focus {
    pub(super) element: Option<usize>,
    pub(super) block: Option<usize>,
    pub(super) parent: Option<usize>,
    pub(super) marker: Option<Pose>,
}

pub(super) struct Run<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) globals: &'a mut Globals,
    pub(super) elements: &'a [Element],
    pub(super) looks: &'a [Look],
    pub(super) blocks: Vec<Block>,
    pub(super) focus: Focus,
    /// A shape's values, or a function's arguments.
    pub(super) locals: Values,
    /// The block that the last check found in the way.
    pub(super) culprit: Option<usize>,
    pub(super) calls: usize,
}

impl Run<'_> {
    /// An attribute that names another element leads on to that one's.
    fn of_element(&self, index: usize, path: &str, span: &Span) -> Result<Value> {
        let (all, mut element) = (self.elements, &self.elements[index]);
        let mut value = Value::Text(element.name.clone());
        for name in path.split('.') {
            let nothing =
                || span.mistake(format!("for {:?}, what comes before `{name:.40}` names no element", element.name));
            element = all
                .iter()
                .find(|other| matches!(&value, Value::Text(own) if other.is_called(own)))
                .ok_or_else(nothing)?;
            let known = element.values.keys().map(String::as_str).chain(["name", "class"]);
            value = match name {
                "name" => Value::Text(element.name.clone()),
                "class" => Value::Text(element.lineage[0].clone()),
                _ => element
                    .values
                    .get(name)
                    .cloned()
                    .ok_or_else(|| span.unknown(&format!("attribute of {}", element.lineage[0]), name, known))?,
            };
        }
        Ok(value)
    }

    fn of_block(&self, block: &Block, name: &str, span: &Span) -> Result<Value> {
        let own = [&block.record.values, &self.looks[block.shape].values];
        let known = own.iter().flat_map(|values| values.keys()).map(String::as_str).chain(["shape", "area", "x", "z"]);
        Ok(match name {
            "shape" => Value::Text(block.record.shape.clone()),
            "area" => Value::Number(area(&block.outline)),
            "x" | "z" => Value::Number(block.bounds.middle()[usize::from(name == "z")]),
            _ => own
                .iter()
                .find_map(|values| values.get(name))
                .cloned()
                .ok_or_else(|| span.unknown("attribute of a block", name, known))?,
        })
    }

    /// The block in focus, or else all.
    fn subjects(&self) -> std::ops::Range<usize> {
        self.focus.block.map_or(0..self.blocks.len(), |block| block..block + 1)
    }

    fn overlapped(&self) -> Option<usize> {
        let others = |own: usize| {
            (0..self.blocks.len()).find(|&other| other != own && self.blocks[own].overlaps(&self.blocks[other]))
        };
        self.subjects().find_map(others)
    }

    fn shut_in(&self) -> Option<usize> {
        let mut contacts = self.subjects().flat_map(|own| contacts_of(&self.blocks, own));
        contacts.find(|contact| contact.covers_outer(&self.blocks)).map(|contact| contact.blocks[1])
    }

    /// The least distance between two blocks that are indoors.
    fn gap(&mut self) -> f64 {
        let (indoors, mut least) = (|index: &usize| !self.blocks[*index].is_outdoors, crate::lang::FARTHEST);
        for own in self.subjects().filter(indoors) {
            for other in (0..self.blocks.len()).filter(|other| *other != own && indoors(other)) {
                let is_near = self.blocks[own].bounds.widened(least).meets(&self.blocks[other].bounds);
                if let Some(distance) =
                    is_near.then(|| self.blocks[own].distance(&self.blocks[other])).filter(|distance| *distance < least)
                {
                    (least, self.culprit) = (distance, Some(other));
                }
            }
        }
        least
    }

    /// The block of an element, if it has one yet.
    fn block_of(&self, name: &str, span: &Span) -> Result<Option<usize>> {
        let unknown = || span.unknown("element", name, self.elements.iter().map(|element| element.name.as_str()));
        let element = self.elements.iter().position(|element| element.is_called(name)).ok_or_else(unknown)?;
        Ok(self.blocks.iter().position(|block| block.element == Some(element)))
    }

    fn call_own(&mut self, name: &str, arguments: &[Value], span: &Span) -> Result<Option<Value>> {
        let Some((parameters, body)) = self.grammar.functions.get(name).filter(|(own, _)| own.len() == arguments.len())
        else {
            return Ok(None);
        };
        if self.calls == MAX_CALLS {
            return Err(span.mistake(format!("functions call each other deeper than the limit of {MAX_CALLS}")).into());
        }
        let outer =
            std::mem::replace(&mut self.locals, parameters.iter().cloned().zip(arguments.iter().cloned()).collect());
        self.calls += 1;
        let value = body.value(self);
        (self.locals, self.calls) = (outer, self.calls - 1);
        value.map(Some)
    }
}

impl Scope for Run<'_> {
    const FUNCTIONS: &'static [&'static str] = &[
        "intersect",
        "overlaps",
        "touches_outer",
        "gap",
        "count",
        "distance",
        "steps",
        "width",
        "depth",
        "floor_area",
    ];

    fn variables(&self) -> &Values {
        &self.globals.variables
    }

    fn variable(&self, name: &str, span: &Span) -> Result<Option<Value>> {
        let Some((owner, path)) = name.split_once('.') else {
            return Ok(self.locals.get(name).or_else(|| self.globals.variables.get(name)).cloned());
        };
        let absent = || span.mistake(format!("there is no {owner} here"));
        Ok(Some(match owner {
            "element" => self.of_element(self.focus.element.ok_or_else(absent)?, path, span)?,
            "block" => self.of_block(&self.blocks[self.focus.block.ok_or_else(absent)?], path, span)?,
            "parent" => self.of_block(&self.blocks[self.focus.parent.ok_or_else(absent)?], path, span)?,
            "marker" => {
                let axis = span.among("attribute of a marker", path, ["x", "z"])?;
                Value::Number(self.focus.marker.ok_or_else(absent)?.at[axis])
            }
            _ => {
                return Err(span
                    .unknown("owner of attributes", owner, ["element", "block", "parent", "marker"])
                    .into());
            }
        }))
    }

    fn has_function(&self, name: &str) -> bool {
        Self::FUNCTIONS.contains(&name) || self.grammar.functions.contains_key(name)
    }

    fn random(&mut self) -> &mut fastrand::Rng {
        &mut self.globals.random
    }

    fn call(&mut self, name: &str, arguments: &[Value], span: &Span) -> Result<Option<Value>> {
        if self.grammar.functions.contains_key(name) {
            return self.call_own(name, arguments, span);
        }
        let passes = match name {
            "intersect" | "overlaps" | "touches_outer" | "gap" => self.subjects().len(),
            "steps" => self.blocks.len(),
            _ => 1,
        };
        self.globals.charge(passes * (200 + 2 * self.blocks.len()), span)?;
        let number = match (name, arguments) {
            ("intersect" | "overlaps" | "touches_outer", []) => {
                let overlapped = (name != "touches_outer").then(|| self.overlapped()).flatten();
                self.culprit = overlapped.or_else(|| (name != "overlaps").then(|| self.shut_in()).flatten());
                return Ok(Some(Value::Truth(self.culprit.is_some())));
            }
            ("gap", []) => self.gap(),
            ("count", [Value::Text(kind)]) => {
                let kind = kind.to_lowercase();
                self.grammar.check_kind(&kind, span)?;
                let is_meant = Vec::from_iter((0..self.looks.len()).map(|shape| self.grammar.is_a(shape, &kind)));
                self.blocks.iter().filter(|block| is_meant[block.shape]).count() as f64
            }
            ("distance", [Value::Text(one), Value::Text(other)]) => {
                let both = self.block_of(one, span)?.zip(self.block_of(other, span)?);
                both.map_or(0.0, |(one, other)| self.blocks[one].distance(&self.blocks[other]))
            }
            ("steps", [Value::Text(name)]) => {
                let steps =
                    |block: usize| Passages::of(&self.blocks).steps(&self.blocks)[block].unwrap_or(self.blocks.len());
                self.block_of(name, span)?.map_or(0, steps) as f64
            }
            ("width" | "depth", []) => {
                let size = extent(&self.blocks).size();
                size[usize::from(name == "depth")].max(0.0)
            }
            ("floor_area", []) => {
                self.blocks.iter().filter(|block| !block.is_outdoors).map(|block| area(&block.outline)).sum()
            }
            _ => return Ok(None),
        };
        Ok(Some(Value::Number(number)))
    }

    fn spend(&mut self, work: usize, span: &Span) -> Result<()> {
        self.globals.spend(work, span)
    }
}
