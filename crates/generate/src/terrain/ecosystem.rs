//! Plants that seed, grow, crowd each other out and die, over some generations (Deussen and others 1998).

use super::landscape::Landscape;
use crate::Stock;
use crate::error::Result;
use crate::lang::{Attributes, FARTHEST, Globals, Value, Words};
use crate::plane::{Grid, Pose, Rect, Spot, eased, ranked};
use crate::scene::Item;
use crate::stock::{Chosen, Kind, Wish};
use shapewright_mesh::interrupt::checkpoint;
use std::f64::consts::TAU;
use std::rc::Rc;

const GENERATIONS: usize = 12;
/// In a generation: how much of its full size a plant gains where it thrives, and the share of the grown that die.
const GROWTH: f64 = 0.25;
const DEATHS: f64 = 0.08;
/// The share of seeds that fall near a plant of their kind, usually within so many radii of its crown.
const NEARBY: f64 = 0.85;
const SPREAD: f64 = 5.0;
const MAX_PLANTS: usize = 200_000;
/// So many models take turns for one species.
const VARIETY: usize = 5;

struct Species {
    count: usize,
    height: f64,
    /// A radius.
    crown: f64,
    /// The ranges in which it thrives: of the share of the land's height, of the slope in degrees, and of moisture.
    niche: [[f64; 2]; 3],
    /// From 0 to 1, how far under another's crown it can live.
    shade: f64,
    /// How far past its crown most of its seeds fall.
    spread: f64,
    kind: Rc<Kind>,
    models: Vec<Chosen>,
}

#[derive(Clone, Copy)]
struct Plant {
    species: usize,
    at: Spot,
    /// Each from 0 to 1.
    vigour: f64,
    size: f64,
}

fn range(own: &Attributes, name: &str, usual: [f64; 2], top: f64, globals: &mut Globals) -> Result<[f64; 2]> {
    let Some(expression) = own.get(name) else { return Ok(usual) };
    match expression.value(globals)? {
        Value::List(all)
            if let [Value::Number(least), Value::Number(most)] = all[..]
                && (0.0 <= least && least <= most && most <= top) =>
        {
            Ok([least, most])
        }
        _ => Err(expression.span.mistake(format!("expected the least and the most, each from 0 to {top}")).into()),
    }
}

impl Landscape {
    fn species(&mut self, name: &Words, own: &Attributes, stock: &Stock) -> Result<Species> {
        let (globals, tree) = (&mut self.globals, self.program.trees.iter().find(|tree| tree.name.text == name.text));
        let usual = Words { text: if tree.is_some() { "tree" } else { &name.text }.to_owned(), ..name.clone() };
        let kind = stock.class(&own.text("class", globals)?.unwrap_or(usual), || None)?;
        let height = own.number("height", [0.01, kind.size.map_or(5.0, |size| size[1]), 200.0], globals)?;
        let model = |_| match tree {
            Some(tree) => tree.grow(globals).map(|piece| Chosen { size: piece.size, piece: piece.into(), pack: None }),
            None => stock.choose(&Wish { is_strict: true, ..Wish::any(&kind) }, true, &mut globals.random),
        };
        let models = (0..VARIETY).map(model).collect::<Result<Vec<_>>>()?;
        let breadth = models.iter().map(|own| own.as_tall_as(height).size[0]).sum::<f64>() / VARIETY as f64;
        let crown = own.number("crown", [0.01, breadth.min(200.0), 200.0], globals)? / 2.0;
        Ok(Species {
            count: own.number("count", [0.0, 1e3, MAX_PLANTS as f64], globals)? as usize,
            crown,
            spread: own.number("spread", [0.0, SPREAD * crown, FARTHEST], globals)?,
            niche: [
                range(own, "elevation", [0.0, 1.0], 1.0, globals)?,
                range(own, "slope", [0.0, 35.0], 90.0, globals)?,
                range(own, "moisture", [0.0, 1.0], 1.0, globals)?,
            ],
            shade: own.number("shade", [0.0, 0.2, 1.0], globals)?,
            height,
            kind,
            models,
        })
    }

    /// From 0 to 1. It falls off towards each end of a range, unless that is the end of all there is.
    fn vigour(&self, species: &Species, at: Spot, [low, high]: [f64; 2]) -> f64 {
        let (relief, index) = (&self.ground.relief, self.ground.relief.nearest(at));
        if !relief.bounds().widened(-species.crown).has(at)
            || self.ground.is_wet(at)
            || relief.around(index).any(|(near, _)| self.is_taken[near])
        {
            return 0.0;
        }
        let conditions = [
            (relief.height(at) - low) / (high - low),
            relief.gradient(at).norm().atan().to_degrees(),
            self.ground.moisture[index].into(),
        ];
        let suits = |(([least, most], value), top): ((&[f64; 2], f64), f64)| {
            let edge = 0.25 * (most - least) + 1e-9;
            (if *least > 0.0 { eased(value, [*least, least + edge]) } else { 1.0 })
                * if *most < top { eased(value, [*most, most - edge]) } else { 1.0 }
        };
        species.niche.iter().zip(conditions).zip([1.0, 90.0, 1.0]).map(suits).product()
    }

    pub(super) fn grow_plants(&mut self, stock: &Stock) -> Result<()> {
        let (program, mut all) = (self.program.clone(), Vec::<Species>::new());
        for (name, own) in &program.plants {
            all.push(self.species(name, own, stock)?);
            if all.iter().map(|own| own.count).sum::<usize>() > MAX_PLANTS {
                return Err(name.span.mistake(format!("a terrain has at most {MAX_PLANTS} plants")).into());
            }
        }
        let (mut plants, mut random) = (Vec::<Plant>::new(), self.globals.random.fork());
        let (bounds, heights) = (self.ground.relief.bounds(), self.ground.range());
        for _ in 0..GENERATIONS {
            checkpoint();
            plants.retain(|own| own.size < 1.0 || random.f64() > DEATHS);
            plants.iter_mut().for_each(|own| own.size = (own.size + GROWTH * own.vigour).min(1.0));
            for (index, species) in all.iter().enumerate() {
                let parents = Vec::from_iter(plants.iter().filter(|own| own.species == index).map(|own| own.at));
                for _ in 0..species.count / 3 + 4 {
                    let at = match random.choice(&parents).filter(|_| random.f64() < NEARBY) {
                        Some(parent) => {
                            parent
                                + Pose::turned(TAU * random.f64()).front()
                                    * (species.crown + species.spread * random.f64())
                        }
                        None => bounds.min + bounds.size().map(|side| side * random.f64()),
                    };
                    let vigour = self.vigour(species, at, heights);
                    plants.extend((random.f64() < vigour).then(|| Plant {
                        species: index,
                        at,
                        vigour: vigour * (0.7 + 0.3 * random.f64()),
                        size: 0.2,
                    }));
                }
            }
            plants = survivors(plants, &all);
        }
        for (index, (name, _)) in program.plants.iter().enumerate().filter(|own| all[own.0].count > 0) {
            if plants.iter().all(|own| own.species != index) {
                self.scene.notes.push(format!(
                    "No {} grows: no free ground suits its elevation, slope and moisture ({})",
                    name.text,
                    name.span.place()
                ));
            }
        }
        for Plant { species, at, size, vigour } in plants {
            checkpoint();
            let (own, factor) = (&all[species], (0.5 + 0.5 * size) * (0.75 + 0.35 * vigour));
            let (chosen, relief) =
                (own.models[random.usize(..VARIETY)].as_tall_as(own.height * factor), &self.ground.relief);
            let bottom =
                relief.height(at) - 0.03 * chosen.size[1] - 0.2 * chosen.size[0].min(4.0) * relief.gradient(at).norm();
            self.scene.items.push(Item::new(
                &program.plants[species].0.text,
                &own.kind,
                chosen,
                Pose { at, angle: TAU * random.f64() },
                bottom,
            ));
            self.ground.cast_shade(at, own.crown * factor);
        }
        Ok(())
    }
}

/// Where crowns overlap by more than the smaller plant can bear, it dies. So do the weakest past a species' count.
fn survivors(mut plants: Vec<Plant>, all: &[Species]) -> Vec<Plant> {
    let crown = |plant: &Plant| all[plant.species].crown * (0.5 + 0.5 * plant.size);
    plants.sort_by_key(|own| std::cmp::Reverse(ranked(all[own.species].height * own.size * own.vigour)));
    let (mut kept, mut counts) = (Vec::<Plant>::new(), vec![0; all.len()]);
    let mut grid = Grid::new(
        all.iter()
            .map(|own| 2.0 * own.crown)
            .fold(f64::MAX, f64::min)
            .max(all.iter().map(|own| own.crown / 4.0).fold(0.5, f64::max)),
    );
    for plant in plants {
        checkpoint();
        let (species, reach) = (&all[plant.species], Rect::around(&[plant.at]).widened(crown(&plant)));
        let shades = |other: usize| {
            (kept[other].at - plant.at).norm() < (crown(&kept[other]) + crown(&plant)) * (1.0 - 0.8 * species.shade)
        };
        if counts[plant.species] < species.count && !grid.near(&reach).any(shades) {
            grid.insert(kept.len(), &reach);
            kept.push(plant);
            counts[plant.species] += 1;
        }
    }
    kept
}
