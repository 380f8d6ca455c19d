mod findings;
mod model;
mod runs;

use super::Swarm;
use super::actor::Actor;
use crate::testing::{recipe, settings};
use crate::{Recipe, Settings};

fn after(steps: usize, text: &str) -> Swarm {
    let mut swarm = Swarm::start(&recipe(text), &Settings::default()).unwrap();
    swarm.advance(steps).unwrap();
    swarm
}

fn built_in(name: &str, seed: u64, values: &[(&str, &str)]) -> Swarm {
    Swarm::run(&Recipe::built_in("swarm", name).unwrap(), &settings(seed, values)).unwrap()
}

fn all<'a>(swarm: &'a Swarm, name: &str) -> Vec<&'a Actor> {
    swarm.of_kind(swarm.census().iter().position(|own| own.0 == name).unwrap()).collect()
}
