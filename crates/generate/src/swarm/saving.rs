//! A run as JSON, with one actor to a line, so that a person or a script can edit it.

use super::actor::Actor;
use super::rewriting::MAX_ACTORS;
use super::run::Swarm;
use super::species::LARGEST;
use crate::Attachment;
use crate::error::{Error, Result};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

const FORMAT: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Saved {
    format: u32,
    pub(super) seed: u64,
    #[serde(default)]
    pub(super) values: BTreeMap<String, String>,
    step: u32,
    #[serde(default)]
    next_id: u32,
    actors: Vec<SavedActor>,
}

/// One that is added by hand needs only a type and a position.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct SavedActor {
    id: Option<u32>,
    #[serde(rename = "type")]
    kind: String,
    position: [f32; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    velocity: Option<[f32; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    centre: Option<[f32; 3]>,
    energy: Option<f32>,
    born: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parent: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    anchor: Option<[f32; 3]>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    values: BTreeMap<String, f32>,
}

impl Saved {
    pub(super) fn read(Attachment { name, text }: &Attachment) -> Result<Self> {
        let refuse = |cause: &dyn std::fmt::Display| Error::InvalidInput(format!("{name}: {cause}"));
        // Whoever removes the last actor's line leaves a comma before the bracket.
        let ends = text.rsplit_once(']').and_then(|(actors, end)| Some((actors.trim_end().strip_suffix(',')?, end)));
        let mended = ends.map(|(actors, end)| format!("{actors}]{end}"));
        match serde_json::from_str::<Self>(mended.as_ref().unwrap_or(text).trim_start_matches('\u{FEFF}'))
            .map_err(|error| refuse(&format!("this is no saved run: {error:.300}")))?
        {
            Self { format: FORMAT, actors, .. } if actors.len() > MAX_ACTORS => {
                Err(refuse(&format!("it is past the limit of {MAX_ACTORS} actors")))
            }
            saved @ Self { format: FORMAT, .. } => Ok(saved),
            _ => Err(refuse(&"a later Shapewright saved this run")),
        }
    }
}

impl Swarm {
    /// All that is needed, with the recipe, to [resume](crate::Settings::resume) it.
    pub fn to_json(&self) -> String {
        let line = |actor: &Actor| {
            let kind = &self.program.types[actor.kind];
            let saved = SavedActor {
                id: Some(actor.id as u32),
                kind: kind.name.text.clone(),
                position: actor.position.into(),
                velocity: kind.is_agent.then_some(actor.velocity.into()),
                centre: kind.is_agent.then_some(actor.centre.into()),
                energy: Some(actor.energy),
                born: Some(actor.born),
                parent: actor.parent,
                anchor: actor.anchor.map(Into::into),
                values: self
                    .program
                    .parameters
                    .iter()
                    .map(|own| own.0.clone())
                    .zip(actor.values.iter().copied())
                    .collect(),
            };
            serde_json::to_string(&saved).unwrap_or_default()
        };
        let (actors, values) = (
            Vec::from_iter(self.agents.iter().chain(&self.artifacts).map(line)).join(",\n"),
            serde_json::json!(self.settings.values),
        );
        let (seed, step, next_id) = (self.settings.seed, self.step, self.next_id);
        format!(
            "{{\"format\":{FORMAT},\"seed\":{seed},\"values\":{values},\"step\":{step},\"next_id\":{next_id},\"actors\":[\n{actors}\n]}}\n"
        )
    }

    /// What an actor lacks, it has from the axiom.
    pub(super) fn restore(&mut self, saved: Saved, name: &str, axiom: &Actor) -> Result<()> {
        let (last, mut ids) = (saved.actors.iter().filter_map(|own| own.id).max().unwrap_or(0), BTreeSet::new());
        (self.step, self.next_id) = (saved.step as usize, u64::from(saved.next_id).max(u64::from(last) + 1));
        for (index, own) in saved.actors.into_iter().enumerate() {
            let refuse = |cause: String| Error::InvalidInput(format!("{name}, actor {}: {cause}", index + 1));
            let kind = self.program.types.iter().position(|kind| kind.name.text == own.kind.to_lowercase());
            let kind = kind.ok_or_else(|| refuse(format!("the recipe has no type {:.60?}", own.kind)))?;
            let id = own.id.map_or_else(|| (self.next_id, self.next_id += 1).0, u64::from);
            let vectors = [Some(own.position), own.velocity, own.centre, own.anchor].into_iter().flatten().flatten();
            if !vectors.chain(own.values.values().copied()).all(|own| f64::from(own.abs()) <= LARGEST)
                || own.energy.is_some_and(|own| !own.is_finite())
            {
                return Err(refuse(format!("a number is past the limit of {LARGEST}")));
            } else if let Some(name) =
                own.values.keys().find(|name| self.program.parameters.iter().all(|own| own.0 != **name))
            {
                return Err(refuse(format!("the recipe has no parameter {name:.60?}")));
            } else if !ids.insert(id) {
                return Err(refuse(format!("another has the id {id}; leave it out, to get a new one")));
            }
            let values = self
                .program
                .parameters
                .iter()
                .zip(&axiom.values)
                .map(|((name, _), usual)| *own.values.get(name).unwrap_or(usual))
                .collect();
            let [velocity, centre] = [own.velocity, own.centre].map(|vector| vector.unwrap_or_default().into());
            let (energy, born, anchor) =
                (own.energy.unwrap_or(axiom.energy), own.born.unwrap_or(self.step), own.anchor.map(Into::into));
            self.admit(Actor {
                id,
                kind,
                position: own.position.into(),
                velocity,
                centre,
                energy,
                born,
                parent: own.parent,
                anchor,
                values,
            });
        }
        Ok(())
    }
}
