use super::actor::{Actor, plan};
use super::neighbours::Cubes;
use super::saving::Saved;
use super::species::{LARGEST, Species};
use super::syntax::Program;
use super::terrain::{Pull, Shaped};
use crate::error::Result;
use crate::land::Palette;
use crate::lang::{Cursor, FARTHEST, Globals, Span, Value};
use crate::plane::{Rect, Relief, Spot, mixed};
use crate::{Generator, Recipe, Settings};
use rayon::prelude::*;
use shapewright_mesh::interrupt::{Cancellation, checkpoint};
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const MAX_STEPS: f64 = 1e6;
/// Of the terrain's lattice.
const MAX_POINTS: f64 = 1.1e6;
/// In one run. A unit is a neighbour that is looked at, some nanoseconds.
const MAX_WORK: usize = 12_000_000_000;
/// What an actor's step counts for, and its pull on one point of the terrain.
const MOVE: usize = 100;
const PULL: usize = 5;
/// The energy of the first actors, as in the paper.
const ENERGY: f32 = 10.0;

/// A swarm grammar, at some step of its run.
///
/// ```
/// use shapewright_generate::{Recipe, Settings, Swarm};
///
/// let text = "agent bee: random 1, acceleration 1, speed 2\nstart 3 bee\nrule bee -> persist bee";
/// let mut swarm = Swarm::start(&Recipe::new("hive", text)?, &Settings::default())?;
/// swarm.advance(4)?;
/// assert_eq!(swarm.census(), [("bee", 12)]);
/// # Ok::<(), shapewright_generate::Error>(())
/// ```
pub struct Swarm {
    pub(super) program: Arc<Program>,
    pub(super) species: Vec<Species>,
    pub(super) variables: BTreeMap<String, Value>,
    pub(super) palette: Palette,
    pub(super) name: String,
    pub(super) start: Span,
    /// The seed, and the values that were set.
    pub(super) settings: Settings,
    /// The recipe's number of steps, and how many there are to each rewrite.
    steps: [usize; 2],
    pub(super) step: usize,
    pub(super) next_id: u64,
    pub(super) agents: Vec<Actor>,
    pub(super) artifacts: Vec<Actor>,
    /// For each type.
    pub(super) cubes: Vec<Cubes>,
    pub(super) terrain: Option<Shaped>,
    /// The number of artifacts that the terrain has taken in, and whether agents had a part in it.
    shaped: (usize, bool),
    work: AtomicUsize,
    /// For the threads that move and rewrite agents, which reach no checkpoint.
    pub(super) cancellation: Cancellation,
}

impl Swarm {
    /// Before its first step, or where the [saved run](Settings::resume) stopped. That has its own seed.
    pub fn start(recipe: &Recipe, settings: &Settings) -> Result<Self> {
        Generator::Swarm.check(settings)?;
        let (saved, mut own) =
            (settings.resume.as_ref().map(Saved::read).transpose()?, Settings::with_seed(settings.seed));
        saved.iter().for_each(|saved| (own.seed, own.values) = (saved.seed, saved.values.clone()));
        own.values.extend(settings.values.iter().map(|(name, value)| (name.trim().to_lowercase(), value.clone())));
        let cursor = Cursor::new(&recipe.source)?;
        let (start, program) = (cursor.span(), Arc::new(Program::parse(cursor)?));
        let mut globals = Globals::of(&program.lets, recipe, &own)?;
        let species = Species::all(&program, &mut globals)?;
        let steps = match &program.steps {
            Some((count, own)) => [
                count.number_within(0.0..=MAX_STEPS, &mut globals)?,
                own.number("rewrite", [1.0, 2.0, MAX_STEPS], &mut globals)?,
            ],
            None => [100.0, 2.0],
        };
        let values = program
            .parameters
            .iter()
            .map(|own| Ok(own.1.number_within(-LARGEST..=LARGEST, &mut globals)? as f32))
            .collect::<Result<_>>()?;
        let mut swarm = Self {
            terrain: lattice(&program, &mut globals)?.map(Shaped::new),
            palette: Palette::read(&program.colours, &mut globals)?,
            cubes: (0..species.len()).map(|kind| Cubes::new(farthest_look(&program, &species, kind))).collect(),
            program: program.clone(),
            species,
            variables: globals.variables,
            name: recipe.stem(),
            start,
            settings: own,
            steps: steps.map(|count| count as usize),
            step: 0,
            next_id: 1,
            agents: Vec::new(),
            artifacts: Vec::new(),
            shaped: (0, false),
            work: 0.into(),
            cancellation: Cancellation::current(),
        };
        let axiom = Actor { energy: ENERGY, values, ..Actor::default() };
        match saved.zip(settings.resume.as_ref()) {
            Some((saved, file)) => swarm.restore(saved, &file.name, &axiom)?,
            None if program.starts.is_empty() => {
                return Err(swarm.start.mistake("this recipe has no `start`, so it has no actors").into());
            }
            // Each stands on the terrain of those before it. An id that no actor has gives each its own chance.
            None => {
                for (index, own) in program.starts.iter().enumerate() {
                    swarm.replace(
                        &Actor { id: u64::MAX - index as u64, ..axiom.clone() },
                        std::slice::from_ref(own),
                        true,
                    )?;
                    swarm.shape_terrain()?;
                }
            }
        }
        swarm.shape_terrain().map(|()| swarm)
    }

    /// Starts, and takes the settings' [iterations](Settings::iterations), or else the steps that the recipe has left.
    pub fn run(recipe: &Recipe, settings: &Settings) -> Result<Self> {
        let mut swarm = Self::start(recipe, settings)?;
        swarm.advance(settings.iterations.unwrap_or(swarm.steps[0].saturating_sub(swarm.step))).map(|()| swarm)
    }

    /// Takes some steps. After an error or an interruption, it is of no more use.
    pub fn advance(&mut self, steps: usize) -> Result<()> {
        self.work = 0.into();
        self.cancellation = Cancellation::current();
        for _ in 0..steps {
            checkpoint();
            self.charge(10_000 + MOVE * self.agents.len(), &self.start)?;
            if self.step.is_multiple_of(self.steps[1]) {
                self.index(true);
                self.rewrite()?;
            }
            self.index(true);
            let within_limit = |run: &[Actor]| {
                let moves = Vec::from_iter(run.iter().take_while(|_| self.may_go_on()).map(|agent| self.moved(agent)));
                self.work.fetch_add(moves.iter().map(|own| own.3).sum(), Relaxed);
                moves
            };
            let moves: Vec<_> = self.agents.par_chunks(64).flat_map_iter(within_limit).collect();
            checkpoint();
            self.charge(0, &self.start)?;
            for (agent, (position, velocity, energy, _)) in self.agents.iter_mut().zip(moves) {
                (agent.position, agent.velocity, agent.energy) = (position, velocity, energy);
            }
            self.step += 1;
            self.shape_terrain()?;
        }
        Ok(())
    }

    /// The number of steps that it has taken.
    pub fn step(&self) -> usize {
        self.step
    }

    /// Each type's name, with the number of its actors.
    pub fn census(&self) -> Vec<(&str, usize)> {
        self.program
            .types
            .iter()
            .enumerate()
            .map(|(kind, own)| (own.name.text.as_str(), self.of_kind(kind).count()))
            .collect()
    }

    pub(super) fn of_kind(&self, kind: usize) -> impl Iterator<Item = &Actor> + Clone {
        if self.program.types[kind].is_agent { &self.agents } else { &self.artifacts }
            .iter()
            .filter(move |actor| actor.kind == kind)
    }

    /// An actor's chance for one purpose in this step.
    pub(super) fn dice(&self, id: u64, purpose: u64) -> fastrand::Rng {
        fastrand::Rng::with_seed([self.step as u64, id, purpose].into_iter().fold(self.settings.seed, mixed))
    }

    fn may_go_on(&self) -> bool {
        self.work.load(Relaxed) <= MAX_WORK && !self.cancellation.is_cancelled()
    }

    pub(super) fn charge(&self, work: usize, span: &Span) -> Result<()> {
        let hint = "give it fewer steps, actors or neighbours, or save the run and resume it";
        match self.work.fetch_add(work, Relaxed) + work {
            ..=MAX_WORK => Ok(()),
            _ => Err(span
                .mistake(format!("the swarm was stopped in step {}, at the limit of its work", self.step))
                .with_hint(hint.to_owned())
                .into()),
        }
    }

    pub(super) fn admit(&mut self, actor: Actor) {
        self.cubes[actor.kind].add(&actor);
        if self.program.types[actor.kind].is_agent { &mut self.agents } else { &mut self.artifacts }.push(actor);
    }

    /// Sorts the agents, or else the artifacts, into their cubes anew.
    fn index(&mut self, are_agents: bool) {
        self.cubes
            .iter_mut()
            .zip(&self.program.types)
            .filter(|(_, own)| own.is_agent == are_agents)
            .for_each(|(cubes, _)| cubes.clear());
        if are_agents { &self.agents } else { &self.artifacts }
            .iter()
            .for_each(|actor| self.cubes[actor.kind].add(actor));
    }

    pub(super) fn pulls(&self, actors: &[Actor]) -> Vec<Pull> {
        actors.iter().filter_map(|actor| Pull::of(actor, self.species[actor.kind].terrain)).collect()
    }

    fn shape_terrain(&mut self) -> Result<()> {
        let (new, agents) = (self.pulls(&self.artifacts[self.shaped.0..]), self.pulls(&self.agents));
        let (_, had_agents) = std::mem::replace(&mut self.shaped, (self.artifacts.len(), !agents.is_empty()));
        let Some(points) = self
            .terrain
            .as_ref()
            .map(|own| own.relief.heights.len())
            .filter(|_| had_agents || new.len() + agents.len() > 0)
        else {
            return Ok(());
        };
        self.charge(PULL * points * (1 + new.len() + agents.len()) + MOVE * self.artifacts.len(), &self.start)?;
        let mut has_moved = false;
        for terrain in self.terrain.iter_mut() {
            terrain.shape(&new, &agents);
            for actor in self.agents.iter_mut().chain(&mut self.artifacts) {
                let Some(anchor) = &mut actor.anchor else { continue };
                let height = terrain.relief.height(plan(anchor)) as f32;
                has_moved |= height != anchor.y;
                (actor.position.y, anchor.y) = (actor.position.y + (height - anchor.y), height);
            }
        }
        if has_moved {
            self.index(false);
        }
        Ok(())
    }
}

/// The farthest that any agent looks for a type, to flock or for a context.
fn farthest_look(program: &Program, species: &[Species], kind: usize) -> f32 {
    let views = species.iter().filter(|own| own.sees.iter().any(|seen| seen.0 == kind)).map(|own| own.urges.view);
    let rules = program.types.iter().zip(species).flat_map(|(own, species)| own.rules.iter().zip(&species.reaches));
    let contexts = rules
        .flat_map(|(rule, reaches)| rule.contexts.iter().zip(reaches))
        .filter(|(context, _)| context.wanted.iter().any(|own| own.0 == kind));
    views.chain(contexts.map(|(_, reach)| *reach)).map(|reach| reach.max(0.01)).fold(0.0, f32::max)
}

/// About the origin.
fn lattice(program: &Program, globals: &mut Globals) -> Result<Option<Relief>> {
    let Some(([width, depth], own)) = &program.terrain else { return Ok(None) };
    let size = Spot::new(width.number_within(1.0..=FARTHEST, globals)?, depth.number_within(1.0..=FARTHEST, globals)?);
    let spacing = own.number("spacing", [0.01, size.max() / 100.0, FARTHEST], globals)?;
    match size.map(|side| side / spacing + 2.0).product() > MAX_POINTS {
        true => Err(width.span.mistake("a terrain has at most 1,024 by 1,024 cells; give it a wider spacing").into()),
        false => Ok(Some(Relief::sampled(&Rect::centred(size / 2.0), spacing, |_| 0.0))),
    }
}
