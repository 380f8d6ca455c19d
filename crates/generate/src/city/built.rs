use super::memory::Memory;
use super::rules::STATED;
use super::syntax::Program;
use super::town::Town;
use crate::error::{Error, Result};
use crate::lang::{Cursor, Globals};
use crate::plane::{Convex, Spot, area, contains};
use crate::{Generator, Recipe, Scene, Settings, Stock};
use schemars::JsonSchema;
use serde::Serialize;
use std::collections::BTreeSet;

/// In metres, how far from a thing a point still means it.
const REACH: f64 = 1.0;
/// Of the facts that one reason tells, and how deep they go.
const MAX_TOLD: usize = 200;
const MAX_DEPTH: usize = 12;

/// A town that rules have zoned, given roads, built up and signposted.
pub struct City {
    scene: Scene,
    memory: Memory,
    item_facts: Vec<usize>,
    place_facts: Vec<Option<usize>>,
}

/// Why something is where it is, or why a fact holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Reason {
    /// The thing, or the fact.
    pub what: String,
    /// The name and the line of the rule that concluded a fact. The generator's own facts have none.
    pub rule: Option<String>,
    /// The facts that it follows from.
    pub because: Vec<Reason>,
}

impl std::fmt::Display for Reason {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.what)?;
        self.rule.iter().try_for_each(|rule| write!(f, "  ({rule})"))?;
        self.because.iter().try_for_each(|reason| write!(f, "\n  {}", reason.to_string().replace('\n', "\n  ")))
    }
}

impl City {
    /// Runs a recipe.
    pub fn build(recipe: &Recipe, stock: &Stock, settings: &Settings) -> Result<Self> {
        Generator::City.check(settings)?;
        let cursor = Cursor::new(&recipe.source)?;
        let (start, program) = (cursor.span(), Program::parse(cursor)?);
        let (globals, scene) =
            (Globals::of(&program.lets, recipe, settings)?, Scene::new(Generator::City, &recipe.stem(), settings.seed));
        let mut town = Town::found(&program, stock, globals, scene, &start, settings)?;
        town.lay_ground()?;
        town.pave()?;
        let landmarks = town.build_up()?;
        town.survey(&landmarks);
        town.memory.infer(&mut town.globals)?;
        town.mark_roads()?;
        town.furnish()?;
        town.scene.map = Some(town.map()?);
        town.stand_in_the_middle();
        for said in town.memory.said("note") {
            town.scene.notes.push(said.text(1)?);
        }
        let Town { mut scene, memory, item_facts, place_facts, site, land, .. } = town;
        match site {
            Some(site) => scene = site.settle(scene, &land, stock)?,
            None => scene.note_stand_ins(),
        }
        Ok(Self { scene, memory, item_facts, place_facts })
    }

    /// What it holds.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The same, to keep.
    pub fn into_scene(self) -> Scene {
        self.scene
    }

    /// The facts that start with a word, as they held at the end. It is an error if nothing could state one.
    pub fn facts(&self, word: &str) -> Result<Vec<String>> {
        let (word, actions) = (word.trim().to_lowercase(), self.memory.rules.iter().flat_map(|rule| &rule.actions));
        let known = BTreeSet::from_iter(actions.map(|(_, pattern)| pattern.predicate.as_str()).chain(STATED));
        if !known.contains(word.as_str()) {
            let known = Vec::from_iter(known).join(", ");
            return Err(Error::InvalidInput(format!("no fact starts with {word:.60?}; there are {known:.600}")));
        }
        Ok(self.memory.with_predicate(&word).map(|fact| self.memory.facts[fact].to_string()).collect())
    }

    /// Why the thing at a point in x and z is there: an item, or else the smallest marking, plot, road or zone.
    pub fn why(&self, point: [f64; 2]) -> Option<Reason> {
        let (at, Scene { items, places, .. }) = (Spot::from(point), &self.scene);
        let is_near = |index: &usize| {
            (Convex::hull(items[*index].outline().map(Spot::from).into()).nearest(at) - at).norm() < REACH
        };
        let item =
            (0..items.len()).filter(is_near).min_by_key(|&index| (1e3 * (items[index].pose().at - at).norm()) as u64);
        let within = (0..places.len()).filter(|&index| contains(&places[index].corners(), at));
        let (what, fact) = match item {
            Some(index) => (&items[index].name, self.item_facts.get(index).copied()),
            None => within
                .min_by_key(|&index| area(&places[index].corners()).abs() as u64)
                .map(|index| (&places[index].name, self.place_facts.get(index).copied().flatten()))?,
        };
        Some(Reason {
            what: what.clone(),
            rule: None,
            because: Vec::from_iter(fact.map(|fact| self.reason(fact, 0, &mut 0))),
        })
    }

    fn reason(&self, fact: usize, depth: usize, told: &mut usize) -> Reason {
        let (own, mut because) = (&self.memory.facts[fact], Vec::new());
        *told += 1;
        for &premise in own.source.iter().flat_map(|(_, _, premises)| premises.iter()) {
            because.extend((depth < MAX_DEPTH && *told < MAX_TOLD).then(|| self.reason(premise, depth + 1, told)));
        }
        Reason {
            what: own.to_string(),
            rule: own.source.as_ref().map(|(rule, ..)| self.memory.rules[*rule].title()),
            because,
        }
    }
}

impl Town<'_> {
    /// In the road, a little before the junction that is nearest to the first nucleus.
    fn stand_in_the_middle(&mut self) {
        let (streets, nucleus) = (&self.streets, self.zones.all[0].nucleus);
        let cost = |way: &&super::streets::Way| {
            let end = &streets.junctions[way.junctions[1]];
            ((end.at - nucleus).norm() - 60.0 * end.arms.len() as f64 - 2.0 * way.line.length().min(40.0)) as i64
        };
        let ray = streets.ways.iter().min_by_key(cost).map(|way| way.line.at((way.line.length() - 22.0).max(0.0)));
        self.scene.stand(ray.map_or(nucleus, |ray| ray.0), ray.map_or(Spot::y(), |ray| ray.along()));
    }
}
