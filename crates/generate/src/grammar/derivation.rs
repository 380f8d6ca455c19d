use super::apply::Application;
use super::face::plan;
use super::patterns::Patterns;
use super::roots::Root;
use super::shape::{Fate, Shape};
use super::surroundings::Index;
use super::syntax::{Grammar, Rule};
use crate::error::{Error, Result};
use crate::lang::{Globals, Mistake, Value};
use crate::plane::{Rect, Relief};
use crate::survey::{Site, Survey, is_building};
use crate::{Generator, Recipe, Settings};
use rayon::prelude::*;
use shapewright_mesh::interrupt::{Cancellation, checkpoint};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex};

/// A grammar that is still going after so many is taken never to end.
const MAX_ITERATIONS: usize = 200;

/// All the shapes that a building grammar makes of a map, each with the one that it replaces.
///
/// ```
/// use shapewright_generate::{Derivation, Recipe, Settings};
///
/// let text = "Lot = polygon (0, 0) (8, 0) (8, 6) (0, 6);  Lot -> extrude(5) {top : Roof, side : Walls};  Roof -> roofGabled(40);";
/// let derivation = Derivation::run(&Recipe::new("hut", text)?, &Settings::default())?;
/// assert_eq!(derivation.iterations(), 2);
/// # Ok::<(), shapewright_generate::Error>(())
/// ```
pub struct Derivation {
    pub(super) grammar: Grammar,
    pub(super) constants: BTreeMap<String, Value>,
    pub(super) patterns: Patterns,
    pub(super) name: String,
    pub(super) seed: u64,
    pub(super) site: Site,
    /// What is built.
    pub(super) bounds: Rect,
    pub(super) ground: Option<Arc<Relief>>,
    /// One for each of the first shapes.
    pub(super) roots: Vec<Root>,
    /// By iteration.
    pub(super) shapes: Vec<Shape>,
    /// For each symbol.
    pub(super) indexes: Vec<Index>,
    pub(super) notes: Vec<String>,
    pub(super) work: AtomicUsize,
    /// For the threads that apply rules, which reach no checkpoint.
    pub(super) cancellation: Cancellation,
    pub(super) parts: AtomicUsize,
    /// The number of outlines that had no skeleton.
    pub(super) left_flat: AtomicUsize,
    /// Attributes that a rule took as 0, since a record had no such number.
    pub(super) missing_keys: Mutex<BTreeSet<String>>,
}

impl Derivation {
    /// Reads the [maps](Settings::maps), and applies rules until none is left to apply or the
    /// [iterations](Settings::iterations) are done. The result does not depend on the number of threads.
    pub fn run(recipe: &Recipe, settings: &Settings) -> Result<Self> {
        let (mut derivation, mut features) = (Self::empty(recipe, settings)?, Vec::new());
        let mut survey = Survey::of(&settings.maps, true)?;
        let bounds = survey.each(&mut |feature| features.push(feature))?;
        let drawn = derivation.drawn(settings)?;
        let bounds = bounds.or_else(|| crate::survey::bounds_of(&drawn)).ok_or_else(|| {
            Error::InvalidInput(format!(
                "{}: there is nothing to build on; give a map, or draw a shape in the recipe",
                recipe.source.name
            ))
        })?;
        features.extend(drawn);
        derivation.plant(features, &survey, bounds, None);
        derivation.derive(settings.iterations).map(|()| derivation)
    }

    pub(super) fn empty(recipe: &Recipe, settings: &Settings) -> Result<Self> {
        Generator::Grammar.check(settings)?;
        let mut grammar = Grammar::read(recipe)?;
        settings.maps.layers.iter().filter_map(|layer| layer.symbol.as_ref()).for_each(|name| _ = grammar.intern(name));
        let mut derivation = Self {
            constants: Globals::of(&grammar.lets, recipe, settings)?.variables,
            indexes: grammar.symbols.iter().map(|_| Index::default()).collect(),
            grammar,
            patterns: Patterns::new(recipe.folder.clone()),
            name: recipe.stem(),
            seed: settings.seed,
            site: Site::default(),
            bounds: Rect::around(&[]),
            ground: None,
            roots: Vec::new(),
            shapes: Vec::new(),
            notes: Vec::new(),
            work: 0.into(),
            cancellation: Cancellation::current(),
            parts: 0.into(),
            left_flat: 0.into(),
            missing_keys: Mutex::default(),
        };
        derivation.check_symbols(settings).map(|()| derivation)
    }

    /// Refuses a boundary that is not known, and notes the rules that nothing leads to.
    fn check_symbols(&mut self, settings: &Settings) -> Result<()> {
        let Grammar { symbols, rules, made, drawn, .. } = &self.grammar;
        let mut is_made = Vec::from_iter((0..symbols.len()).map(|symbol| symbol < crate::survey::LAYERS.len()));
        let named = settings.maps.layers.iter().filter_map(|layer| self.grammar.symbol(layer.symbol.as_ref()?));
        // A grammar with rules for a map's buildings means its own shapes to give way.
        let keeps_drawn = settings.maps.layers.is_empty()
            || symbols.iter().zip(rules).any(|(name, rules)| is_building(name) && !rules.is_empty());
        made.iter()
            .map(|own| own.0)
            .chain(drawn.iter().filter(|own| own.is_boundary || keeps_drawn).map(|own| own.symbol))
            .chain(named)
            .for_each(|symbol| is_made[symbol] = true);
        for (symbol, rule) in
            rules.iter().enumerate().flat_map(|(symbol, rules)| rules.iter().map(move |rule| (symbol, rule)))
        {
            rule.boundary.as_ref().map(|boundary| self.symbol_named(&boundary.text, &boundary.span)).transpose()?;
            if !is_made[symbol] && self.notes.len() < 20 {
                let (name, place) = (&symbols[symbol], rule.span.place());
                self.notes.push(match drawn.iter().any(|own| own.symbol == symbol) {
                    true => format!("No map has {name}, so its rule is not used ({place}); try `--map {name}=FILE`"),
                    false => format!("No layer or rule makes {name}, so its rule is not used ({place})"),
                });
            }
        }
        Ok(())
    }

    /// The number of iterations that made shapes. Each is a level of detail, and the map itself is level 0.
    pub fn iterations(&self) -> usize {
        self.shapes.last().map_or(0, |shape| shape.iteration.into())
    }

    /// The first whose boundary holds the shape's middle, or else the one without a boundary.
    fn rule_for(&self, shape: &Shape) -> Option<&Rule> {
        let is_within = |name: &str| {
            let middle = plan(&(shape.body.frame * shape.body.extent().center()));
            self.grammar.symbol(name).is_some_and(|boundary| self.over(middle, boundary).next().is_some())
        };
        let mut rules = self.grammar.rules[shape.symbol]
            .iter()
            .filter(|rule| shape.fate == Fate::Open && rule.parameters.len() == shape.arguments.len());
        rules.find(|rule| rule.boundary.as_ref().is_none_or(|boundary| is_within(&boundary.text)))
    }

    /// Every rule of one iteration sees the same shapes: those of all earlier ones.
    pub(super) fn derive(&mut self, limit: Option<usize>) -> Result<()> {
        let mut first = 0;
        for iteration in 0.. {
            let latest = first..self.shapes.len();
            for (index, shape) in
                self.shapes.iter().enumerate().skip(first).filter(|(_, shape)| shape.fate != Fate::Finished)
            {
                self.indexes[shape.symbol].add(index);
            }
            if latest.is_empty() || limit == Some(iteration) {
                break;
            }
            let apply = |index: usize| {
                let rule = self.rule_for(&self.shapes[index])?;
                let endless = || {
                    rule.span
                        .mistake(format!(
                            "this rule is still applied after {MAX_ITERATIONS} iterations, which is the limit"
                        ))
                        .into()
                };
                let made =
                    if iteration < MAX_ITERATIONS { Application::run(self, index, rule) } else { Err(endless()) };
                Some(made.map(|made| (index, made)).map_err(|error| self.mistake(error, rule, index)))
            };
            // In runs, so that the first mistake is always the one that is told, and comes soon.
            let mut all = Vec::new();
            for run in Vec::from_iter(latest.clone()).chunks(1 << 12) {
                let results: Vec<_> = run.par_iter().filter_map(|&index| apply(index)).collect();
                checkpoint();
                for result in results {
                    all.push(result?);
                }
            }
            for (index, made) in all {
                self.shapes[index].fate = Fate::Replaced;
                self.shapes.extend(made);
            }
            first = latest.end;
        }
        Ok(())
    }

    /// With the feature that it happened to.
    fn mistake(&self, error: Error, rule: &Rule, shape: usize) -> Mistake {
        let root = self.shapes[shape].root as usize;
        let (layer, id) = (&self.grammar.symbols[self.shapes[root].symbol], &self.roots[root].id);
        match error {
            Error::Recipe(mistake) if mistake.hint.is_none() => {
                mistake.with_hint(format!("this was for {layer} {id:.60}"))
            }
            Error::Recipe(mistake) => *mistake,
            other => rule.span.mistake(other),
        }
    }
}
