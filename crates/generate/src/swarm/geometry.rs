//! Actors as a scene.

use super::actor::{Actor, plan};
use super::run::Swarm;
use super::species::Look;
use super::terrain::Shaped;
use crate::error::{Result, invalid};
use crate::land::{Drainage, Ground, Limb, grow};
use crate::lang::Words;
use crate::plane::{Pose, Rect, Relief, Spot, angle_of};
use crate::scene::{Builder, Fixture, Item, Place, PlaceKind, Scene, raised};
use crate::stock::Wish;
use crate::{Generator, Stock};
use rustc_hash::FxHashMap;
use shapewright_mesh::Point;
use shapewright_mesh::interrupt::checkpoint;
use std::collections::BTreeMap;

/// The terrain is drawn with at least so many cells along its longer side, if that takes no more than so many pulls.
const CELLS: f64 = 200.0;
const MAX_PULLS: usize = 5_000;
/// So many assets take turns for one type.
const VARIETY: usize = 6;
/// In metres: how far from water the ground is still moist, and how deep the foot of a tree is set.
const MOIST: f64 = 25.0;
const ROOTED: f64 = 0.5;

impl Swarm {
    /// Branches are tubes, water fills the hollows that it lies in, and what would stand in it is left out.
    pub fn scene(&self, stock: &Stock) -> Result<Scene> {
        let (mut scene, mut ground) = (Scene::new(Generator::Swarm, &self.name, self.settings.seed), self.ground());
        let shown = |actor: &&Actor, ground: &Option<Ground>| {
            let at = plan(&actor.anchor.unwrap_or(actor.position));
            ground.as_ref().is_none_or(|ground| ground.relief.bounds().has(at) && !ground.is_wet(at))
        };
        for (kind, species) in self.species.iter().enumerate() {
            let (name, actors) = (&self.program.types[kind].name.text, self.of_kind(kind));
            scene.notes.extend(species.idleness().map(|cause| format!("{name} {cause}")));
            let is_dry = || ground.as_ref().is_none_or(|ground| ground.water.iter().all(Option::is_none));
            let unseen = match species.look {
                Look::Asset(..) if !actors.clone().any(|actor| shown(&actor, &ground)) => {
                    "all are in water or off the land"
                }
                Look::Water(_) if is_dry() => "none lies in a hollow of the terrain",
                _ => "",
            };
            if !unseen.is_empty() && actors.clone().next().is_some() {
                scene.notes.push(format!("No {name} is drawn, since {unseen}"));
            }
            match &species.look {
                Look::Branch(wood) => {
                    let limbs = self
                        .limbs(&Vec::from_iter(actors.filter(|actor| actor.anchor.is_none() || shown(actor, &ground))));
                    ground.iter_mut().for_each(|ground| shade(ground, &limbs, wood.tuft));
                    let model = grow(&limbs, wood).map_err(invalid)?;
                    scene.fixtures.push(Fixture { name: name.clone(), model, outward: None });
                }
                Look::Ball(colour, radius) => scene.fixtures.push(balls(actors, *colour, *radius).finish(name, None)),
                Look::Asset(class, height) => {
                    self.place_assets(actors.filter(|actor| shown(actor, &ground)), class, *height, stock, &mut scene)?
                }
                Look::Hidden | Look::Water(_) => {}
            }
        }
        let around_actors = || {
            let all = self.agents.iter().chain(&self.artifacts).map(|actor| plan(&actor.position));
            Rect::around(&Vec::from_iter(all.chain([Spot::zeros()]))).widened(1.0)
        };
        let bounds = ground.as_ref().map_or_else(around_actors, |ground| ground.relief.bounds());
        scene.stand(self.viewpoint(bounds, ground.as_ref()), -Spot::y());
        match ground {
            Some(ground) => {
                scene.places = ground.bodies(|_| true);
                ground.stage(&self.palette, &mut scene)?
            }
            None => scene.places.push(Place::new(PlaceKind::Area, "swarm", &bounds.corners(), [0.0; 2])),
        }
        let census = Vec::from_iter(self.census().iter().map(|(name, count)| format!("{count} {name}")));
        scene.notes.push(format!("After {} steps: {}", self.step, census.join(", ")));
        scene.view = [25.0, if scene.fixtures.len() > 3 && bounds.size().max() < 100.0 { 14.0 } else { 32.0 }];
        scene.note_stand_ins();
        Ok(scene)
    }

    pub(super) fn ground(&self) -> Option<Ground> {
        let (own, pulls) =
            (&self.terrain.as_ref()?.relief, [&self.artifacts, &self.agents].map(|actors| self.pulls(actors)));
        let parts = if pulls[0].len() + pulls[1].len() > MAX_PULLS {
            1.0
        } else {
            (CELLS * own.step / own.bounds().size().max()).ceil()
        };
        let mut finer = Shaped::new(Relief::sampled(&own.bounds().widened(-1e-6), own.step / parts, |_| 0.0));
        finer.shape(&pulls[0], &pulls[1]);
        let mut ground = Ground::new(finer.relief, None);
        self.pour(&mut ground);
        Some(ground)
    }

    /// The water that lies in a hollow fills it from the bottom. Any other only moistens the ground.
    fn pour(&self, ground: &mut Ground) {
        let (relief, mut volumes) = (&ground.relief, vec![0.0; ground.water.len()]);
        for actor in
            self.agents.iter().chain(&self.artifacts).filter(|actor| relief.bounds().has(plan(&actor.position)))
        {
            if let Look::Water(volume) = self.species[actor.kind].look {
                volumes[relief.nearest(plan(&actor.position))] += volume / (relief.step * relief.step);
            }
        }
        if volumes.iter().all(|volume| *volume == 0.0) {
            return;
        }
        let drainage = Drainage::of(relief, None, 0);
        for hollow in drainage.hollows(relief) {
            checkpoint();
            let (volume, mut heights) = (
                hollow.iter().map(|&index| volumes[index]).sum::<f64>(),
                Vec::from_iter(hollow.iter().map(|&index| f64::from(relief.heights[index]))),
            );
            heights.sort_by(f64::total_cmp);
            let levels = heights
                .iter()
                .enumerate()
                .scan(volume, |sum, (below, height)| Some((*sum += height, *sum / (below + 1) as f64).1));
            let level = (levels.fold(f64::MAX, f64::min) as f32).min(drainage.levels[hollow[0]]);
            hollow
                .into_iter()
                .filter(|&index| volume > 0.0 && relief.heights[index] < level)
                .for_each(|index| ground.water[index] = Some(level));
        }
        ground.moisture = relief
            .distances(|index| volumes[index] > 0.0 || ground.water[index].is_some())
            .heights
            .iter()
            .map(|&far| 0.25 + 0.75 * (-far / MOIST as f32).exp())
            .collect();
    }

    /// Each starts from its back-reference, if that is a branch of any type, and else from the ground.
    fn limbs(&self, actors: &[&Actor]) -> Vec<Limb> {
        let (places, mut known) = (
            FxHashMap::from_iter(
                self.artifacts
                    .iter()
                    .filter(|own| matches!(self.species[own.kind].look, Look::Branch(_)))
                    .map(|own| (own.id, own.position)),
            ),
            FxHashMap::default(),
        );
        let (mut limbs, point) = (Vec::new(), |position: super::actor::Triple| Point::from(position.cast::<f64>()));
        for actor in actors {
            let mut root = |end: Point| (limbs.len(), limbs.push(Limb { end, parent: None, leaves: None })).0;
            let parent = match actor.parent.and_then(|id| Some((id, *places.get(&id)?))) {
                Some((id, place)) => *known.entry(id).or_insert_with(|| root(point(place))),
                None => root(point(actor.position) - shapewright_mesh::Vector::y() * ROOTED),
            };
            known.insert(actor.id, limbs.len());
            limbs.push(Limb { end: point(actor.position), parent: Some(parent), leaves: None });
        }
        limbs
    }

    fn place_assets<'a>(
        &self,
        actors: impl Iterator<Item = &'a Actor>,
        class: &Words,
        height: Option<f64>,
        stock: &Stock,
        scene: &mut Scene,
    ) -> Result<()> {
        checkpoint();
        let (kind, mut random) = (stock.class(class, || None)?, fastrand::Rng::with_seed(self.settings.seed));
        let choices =
            (0..VARIETY).map(|_| stock.choose(&Wish::any(&kind), true, &mut random)).collect::<Result<Vec<_>>>()?;
        let size = self.program.parameters.iter().position(|own| own.0 == "size");
        for actor in actors {
            let (mut random, factor) = (
                fastrand::Rng::with_seed(crate::plane::mixed(self.settings.seed, actor.id)),
                size.map_or(1.0, |size| f64::from(actor.values[size]).max(1e-3)),
            );
            let (chosen, heading) = (
                &choices[random.usize(..VARIETY)],
                plan(&actor.velocity).try_normalize(1e-6).filter(|_| self.program.types[actor.kind].is_agent),
            );
            let pose = Pose {
                at: plan(&actor.position),
                angle: heading.map_or_else(|| random.f64() * std::f64::consts::TAU, angle_of),
            };
            let chosen = height.map_or(chosen.clone(), |height| chosen.as_tall_as(height)).scaled(factor);
            scene.items.push(Item::new(
                &self.program.types[actor.kind].name.text,
                &kind,
                chosen,
                pose,
                actor.position.y.into(),
            ));
        }
        Ok(())
    }
}

/// Under the crown of each tree, which is all the limbs from one root.
fn shade(ground: &mut Ground, limbs: &[Limb], tuft: f64) {
    let (mut roots, mut crowns) = (Vec::new(), BTreeMap::<usize, Vec<Spot>>::new());
    for (index, limb) in limbs.iter().enumerate().filter(|_| tuft > 0.0) {
        let root = limb.parent.map_or(index, |parent| roots[parent]);
        roots.push(root);
        crowns.entry(root).or_default().push(limb.end.xz().coords);
    }
    for crown in crowns.values().map(Rect::around) {
        checkpoint();
        ground.cast_shade(crown.middle(), crown.size().mean() / 2.0 + tuft);
    }
}

/// Each is an octahedron.
fn balls<'a>(actors: impl Iterator<Item = &'a Actor>, colour: [u8; 3], radius: f64) -> Builder {
    let mut builder = Builder::default();
    for actor in actors {
        let (at, y) = (plan(&actor.position), f64::from(actor.position.y));
        for [a, b] in
            [[Spot::x(), Spot::y()], [Spot::y(), -Spot::x()], [-Spot::x(), -Spot::y()], [-Spot::y(), Spot::x()]]
                .map(|ways| ways.map(|way| raised(&(at + way * radius), y)))
        {
            builder.face(&[b, a, raised(&at, y + radius)], ("ball", colour, 1.0));
            builder.face(&[a, b, raised(&at, y - radius)], ("ball", colour, 1.0));
        }
    }
    builder
}
