//! The context-sensitive, stochastic and parametric L-system, with its energy.

use super::actor::{Actor, Triple, plan};
use super::run::Swarm;
use super::species::{LARGEST, triple};
use super::syntax::{Context, Rule, Successor};
use crate::error::{Error, Result};
use crate::lang::{Mistake, Scope, Span, Value};
use rayon::prelude::*;
use shapewright_mesh::interrupt::checkpoint;
use std::collections::BTreeMap;

pub(super) const MAX_ACTORS: usize = 1_000_000;

/// What a rule's expressions can read: its agent, and the recipe's variables.
struct Reader<'a> {
    swarm: &'a Swarm,
    agent: &'a Actor,
    random: fastrand::Rng,
    /// Which of several alike is being made.
    index: usize,
}

impl Scope for Reader<'_> {
    const FUNCTIONS: &'static [&'static str] = &[];

    fn variables(&self) -> &BTreeMap<String, Value> {
        &self.swarm.variables
    }

    fn variable(&self, name: &str, _: &Span) -> Result<Option<Value>> {
        let Self { swarm, agent, .. } = self;
        let parameter = swarm.program.parameters.iter().position(|own| own.0 == name);
        Ok(Some(Value::Number(match name {
            _ if let Some(index) = parameter => agent.values[index].into(),
            _ if let Some(value) = swarm.variables.get(name) => return Ok(Some(value.clone())),
            "energy" => agent.energy.into(),
            "x" => agent.position.x.into(),
            "y" => agent.position.y.into(),
            "z" => agent.position.z.into(),
            "height" => (agent.position.y - swarm.height(plan(&agent.position))).into(),
            "slope" => swarm
                .terrain
                .as_ref()
                .map_or(0.0, |own| own.relief.gradient(plan(&agent.position)).norm().atan().to_degrees()),
            "speed" => agent.velocity.norm().into(),
            "age" => swarm.step.saturating_sub(agent.born) as f64,
            "step" => swarm.step as f64,
            "index" => self.index as f64,
            _ => return Ok(None),
        })))
    }

    fn random(&mut self) -> &mut fastrand::Rng {
        &mut self.random
    }

    fn call(&mut self, _: &str, _: &[Value], _: &Span) -> Result<Option<Value>> {
        Ok(None)
    }

    fn spend(&mut self, work: usize, span: &Span) -> Result<()> {
        self.swarm.charge(10 * work, span)
    }
}

/// The energy of each successor and of the agent that persists, by the paper's four modes for each.
fn energies(
    [(mode, given), (own_mode, own), _]: [(&str, f32); 3],
    energy: f32,
    count: usize,
    persists: bool,
) -> [f32; 2] {
    let (count, is_sharing) = (count as f32, persists && matches!(own_mode, "share" | "limited"));
    let part = |whole: f32| whole / (count + f32::from(is_sharing)).max(1.0);
    let successor = match mode {
        "inherit" => energy * given,
        "share" => part(energy - given),
        "limited" if count * given >= energy => part(energy),
        _ => given,
    };
    let kept = match own_mode {
        "constant" => energy - own,
        "share" => part(energy - own),
        "limited" if count * own >= energy => part(energy),
        _ => energy - count * own,
    };
    [successor, kept].map(|own| own.clamp(-LARGEST as f32, LARGEST as f32))
}

impl Swarm {
    /// Whether all that a context names is within reach, or for a negative one, none of it.
    fn holds(&self, context: &Context, reach: f32, agent: &Actor, span: &Span) -> Result<bool> {
        let mut work = 0;
        let mut found = context.wanted.iter().map(|&(kind, count)| {
            let mut wanted = count + usize::from(kind == agent.kind);
            work += self.cubes[kind].visit(agent.position, reach, |eight| {
                wanted = wanted.saturating_sub(eight.count_within(&agent.position, reach));
                wanted > 0
            });
            wanted == 0
        });
        let holds = found.all(|is_there| is_there != context.is_negative);
        self.charge(work, span).map(|()| holds)
    }

    /// With `only_negative`, only its negative contexts are looked at.
    fn is_in_context(&self, agent: &Actor, rule: usize, only_negative: bool) -> Result<bool> {
        let Rule { contexts, span, .. } = &self.program.types[agent.kind].rules[rule];
        let mut all = contexts
            .iter()
            .zip(&self.species[agent.kind].reaches[rule])
            .filter(|(context, _)| context.is_negative || !only_negative);
        all.try_fold(true, |holds, (context, &reach)| Ok(holds && self.holds(context, reach, agent, span)?))
    }

    /// One of the rules that apply, by their weights.
    fn choose(&self, agent: &Actor) -> Result<Option<usize>> {
        let (mut reader, mut sum, mut chosen) =
            (Reader { swarm: self, agent, random: self.dice(agent.id, 2), index: 0 }, 0.0, None);
        for (index, rule) in self.program.types[agent.kind].rules.iter().enumerate() {
            self.charge(5, &rule.span)?;
            if rule.condition.as_ref().map_or(Ok(true), |own| own.holds(&mut reader))?
                && self.is_in_context(agent, index, false)?
            {
                let weight = rule.weight.as_ref().map_or(Ok(1.0), |own| own.number(&mut reader))?.max(0.0);
                sum += weight;
                chosen = (reader.random.f64() * sum < weight).then_some(index).or(chosen);
            }
        }
        Ok(chosen)
    }

    /// Rules are chosen for all agents at once. What they make then counts for the negative contexts of those that come
    /// later, so that two do not take the same free place.
    pub(super) fn rewrite(&mut self) -> Result<()> {
        let program = self.program.clone();
        let spent = |agent: &Actor| program.types[agent.kind].spent.as_ref().filter(|_| agent.energy <= 0.0);
        let told =
            |error: Error| if let Error::Recipe(mistake) = error { mistake } else { self.start.mistake(error).into() };
        let choices: Vec<std::result::Result<_, Box<Mistake>>> = self
            .agents
            .par_iter()
            .map(|agent| {
                if spent(agent).is_some() || self.cancellation.is_cancelled() {
                    Ok(None)
                } else {
                    self.choose(agent).map_err(told)
                }
            })
            .collect();
        for (agent, choice) in std::mem::take(&mut self.agents).into_iter().zip(choices) {
            checkpoint();
            match (spent(&agent), choice.map_err(Error::Recipe)?) {
                (Some(rule), _) => self.replace(&agent, &rule.successors, false)?,
                (_, Some(rule)) if self.is_in_context(&agent, rule, true)? => {
                    self.replace(&agent, &program.types[agent.kind].rules[rule].successors, false)?
                }
                _ => self.agents.push(agent),
            }
        }
        Ok(())
    }

    /// Adds the successors of an agent, or at the start, of one that stands for the axiom.
    pub(super) fn replace(&mut self, agent: &Actor, successors: &[Successor], is_start: bool) -> Result<()> {
        let mut reader = Reader { swarm: self, agent, random: self.dice(agent.id, 3), index: 0 };
        let mut count = |own: &Successor| {
            own.count
                .as_ref()
                .map_or(Ok(1), |count| Ok(count.number_within(0.0..=MAX_ACTORS as f64, &mut reader)?.round() as usize))
        };
        let counts = successors.iter().map(&mut count).collect::<Result<Vec<_>>>()?;
        let (persists, total) = (successors.iter().any(|own| own.kind.is_none()), counts.iter().sum::<usize>());
        if let Some(first) =
            successors.first().filter(|_| self.agents.len() + self.artifacts.len() + total > MAX_ACTORS)
        {
            return Err(first
                .span
                .mistake(format!("this makes more than {MAX_ACTORS} actors, which is the limit"))
                .into());
        }
        let [given, kept] = if is_start {
            [agent.energy; 2]
        } else {
            energies(self.species[agent.kind].energy, agent.energy, total - usize::from(persists), persists)
        };
        let (mut made, mut id) = (Vec::with_capacity(total), self.next_id);
        for (successor, index) in
            successors.iter().zip(counts).flat_map(|(own, count)| (0..count).map(move |index| (own, index)))
        {
            let mut actor = match successor.kind {
                Some(kind) => Actor { id: (id, id += 1).0, kind, energy: given, born: self.step, ..agent.clone() },
                None => Actor { energy: kept, ..agent.clone() },
            };
            reader.index = index;
            reader.spend(5, &successor.span)?;
            self.set_values(&mut actor, successor, &mut reader)?;
            let (at, is_relative) = (actor.position, self.species[actor.kind].is_relative);
            actor.anchor =
                is_relative.then(|| agent.anchor.unwrap_or_else(|| Triple::new(at.x, self.height(plan(&at)), at.z)));
            if !is_start && successor.kind.is_some() && self.species[agent.kind].urges.is_seed {
                actor.centre = at;
            }
            made.push(actor);
        }
        let placed = made.iter().rfind(|own| !self.program.types[own.kind].is_agent).map(|own| own.id);
        for mut actor in made {
            if actor.id == agent.id {
                actor.parent = placed.or(actor.parent);
                self.agents.push(actor);
            } else {
                self.admit(actor);
            }
        }
        self.next_id = id;
        Ok(())
    }

    fn set_values(&self, actor: &mut Actor, successor: &Successor, reader: &mut Reader) -> Result<()> {
        let mut above = None;
        for (name, value) in &successor.values.0 {
            if name.text == "velocity" {
                actor.velocity = triple(value, reader)?;
                continue;
            }
            let number = value.number_within(-LARGEST..=LARGEST, reader)? as f32;
            match (self.program.parameters.iter().position(|own| own.0 == name.text), name.text.as_str()) {
                (Some(parameter), _) => actor.values[parameter] = number,
                (_, "energy") => actor.energy = number,
                (_, "x") => actor.position.x = number,
                (_, "y") => actor.position.y = number,
                (_, "z") => actor.position.z = number,
                _ => above = Some(number),
            }
        }
        actor.position.y = above.map_or(actor.position.y, |above| self.height(plan(&actor.position)) + above);
        Ok(())
    }
}
