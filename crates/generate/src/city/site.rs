//! A town on a terrain. It is planned flat, around the water and the steep ground, and then laid over the land, which is
//! graded to meet it.

use super::land::{Land, Use};
use super::paving::LAND;
use super::river::{BANK, River};
use super::syntax::Program;
use crate::error::{Error, Result, invalid};
use crate::lang::Globals;
use crate::plane::{Convex, Line, Rect, Relief, Segment, Spot, eased, ranked, rounded};
use crate::terrain::{Landscape, route};
use crate::{Recipe, Scene, Settings, Stock};
use shapewright_mesh::interrupt::checkpoint;

/// In metres: the least side of a cell of the surface that the town lies on, how far that is smoothed, how far grading
/// reaches, how far a bridge is above the water, and how far a street keeps from ground that is barred.
const CELL: f64 = 8.0;
const SMOOTHING: f64 = 18.0;
const GRADING: f64 = 14.0;
const CLEARANCE: f32 = 1.8;
const BERTH: f64 = 9.0;
/// So many places each way are tried for the town.
const TRIES: usize = 12;
/// In percent of the town. So much barred ground gets a note.
const CRAMPED: usize = 25;

pub(super) struct Site {
    landscape: Landscape,
    /// What the town's y = 0 becomes.
    surface: Relief,
    /// How far each point of that is from ground that is too steep, or wet but for the river.
    room: Relief,
    pub(super) river: River,
    note: Option<String>,
}

impl Site {
    /// The terrain is moved so that the town, which has its corner at the origin, has the most room.
    pub(super) fn find(
        program: &Program,
        settings: &Settings,
        size: Spot,
        bridges: f64,
        globals: &mut Globals,
    ) -> Result<Option<Self>> {
        let named =
            program.terrain.as_ref().map(|own| own.0.name(globals)).transpose()?.filter(|name| name.text != "none");
        let recipe = match (&settings.terrain, named) {
            (Some(given), _) => Recipe::new(&given.name, &given.text)?,
            (_, Some(name)) => Recipe::built_in("terrain", &name.text).map_err(|error| name.span.mistake(error))?,
            _ if settings.maps.layers.is_empty() => return Ok(None),
            _ => {
                return Err(Error::InvalidInput(
                    "a city takes a map only as the heights of a terrain, so give it one".to_owned(),
                ));
            }
        };
        let steepest =
            program.terrain.as_ref().map_or(Ok(16.0), |own| own.1.number("slope", [1.0, 16.0, 60.0], globals))? / 100.0;
        let mut landscape =
            Landscape::shape(&recipe, &Settings { maps: settings.maps.clone(), ..Settings::with_seed(settings.seed) })?;
        let (ground, whole) = (&landscape.ground, landscape.ground.relief.bounds());
        if (whole.size() - size).min() < 0.0 {
            return Err(Error::InvalidInput(format!(
                "{}: its land, of {:.0} by {:.0} m, is smaller than the town, of {:.0} by {:.0} m",
                recipe.source.name,
                whole.size().x,
                whole.size().y,
                size.x,
                size.y
            )));
        }
        let tops = ground.relief.mapped(|index, _| {
            ground.water[index].map_or(ground.relief.heights[index], |level| level + CLEARANCE).into()
        });
        let (smooth, step) =
            (tops.blurred(SMOOTHING / 2.0).blurred(SMOOTHING / 2.0), (CELL / tops.step).ceil() * tops.step);
        let is_fit = |at: Spot| !ground.is_wet(at) && smooth.gradient(at).norm() < steepest;
        let lattice = |index: usize| Spot::new((index % TRIES) as f64, (index / TRIES) as f64) / (TRIES - 1) as f64;
        let corner = |index: usize| {
            whole.min + (whole.size() - size).component_mul(&lattice(index)).map(|own| (own / step).floor() * step)
        };
        // Fit ground counts for more in the middle of the town.
        let room = |at: &Spot| {
            let fit = (0..TRIES * TRIES).map(lattice).filter(|own| is_fit(at + own.component_mul(&size)));
            ranked(fit.map(|own| 1.0 - own.add_scalar(-0.5).norm()).sum())
        };
        let (corner, bounds) = (
            (0..TRIES * TRIES).map(corner).max_by_key(room).unwrap_or_default(),
            Rect { min: Spot::zeros(), max: size },
        );
        let surface = Relief::sampled(&bounds.widened(2.0 * step), step, |at| smooth.height(at + corner));
        landscape.shift(-corner);
        let (ground, river) = (&landscape.ground, main_river(&landscape, bounds, bridges));
        let is_barred = |index: usize| {
            let (at, cell) = (surface.spot(index), Rect::around(&[surface.spot(index)]).widened(step / 2.0));
            let is_wet = ground.relief.within(&cell).any(|own| ground.water[own].is_some());
            (is_wet || surface.gradient(at).norm() > steepest) && !river.is_within(BANK + step, Segment(at, at))
        };
        let room = surface.distances(is_barred);
        let percent = 100 * room.heights.iter().filter(|far| **far == 0.0).count() / room.heights.len();
        let note = (percent >= CRAMPED).then(|| {
            format!(
                "{percent}% of the town's land is left open, being wet or steeper than its `slope` of {:.0}%",
                100.0 * steepest
            )
        });
        Ok(Some(Self { room, surface, river, landscape, note }))
    }

    pub(super) fn is_barred(&self, segment: Segment) -> bool {
        (0..=(segment.length() / 4.0) as u32 + 1)
            .any(|step| self.room.height(segment.between(0.0, segment.length().min(4.0 * f64::from(step))).1) < BERTH)
    }

    /// Keeps plots and trees off the ground that is barred.
    pub(super) fn claim(&self, land: &mut Land) {
        for index in (0..self.room.heights.len()).filter(|&index| self.room.heights[index] == 0.0) {
            land.claim(Use::Water, Rect::around(&[self.room.spot(index)]).widened(self.room.step / 2.0).into());
        }
    }

    /// An easier way between the ends of the longest stretch of a highway that has open ground at both.
    pub(super) fn divert(&self, highway: Vec<Spot>, bounds: Rect) -> Vec<Spot> {
        let (line, inner) = (Line::new(highway), bounds.widened(-BERTH));
        let is_open = |at: &Spot| {
            inner.has(*at) && self.room.height(*at) > 2.0 * BERTH && !self.river.is_within(20.0, Segment(*at, *at))
        };
        let open = Vec::from_iter(
            (0..line.length() as u32 / 20).map(|step| line.at(20.0 * f64::from(step)).0).filter(is_open),
        );
        let toll = |at: Spot| (bounds.has(at) && self.room.height(at) > BERTH / 2.0).then_some(1.0);
        let way = |skip: usize| {
            route(&self.landscape.ground, [*open.get(skip)?, open[open.len() - 1 - skip]], 30.0, 0.08, toll)
                .filter(|way| way.len() > 4)
        };
        (0..open.len() / 2).step_by(2).find_map(way).map_or(Vec::new(), |way| rounded(way, 3))
    }

    /// Lays a flat town over the land, and gives the scene of both.
    pub(super) fn settle(mut self, mut scene: Scene, land: &Land, stock: &Stock) -> Result<Scene> {
        let (ground, surface) = (&mut self.landscape.ground, &self.surface);
        let is_built = |index: usize| {
            let cell = Rect::around(&[ground.relief.spot(index)]).widened(ground.relief.step).shared(&land.bounds);
            cell.is_some_and(|cell| !land.is_free(&Convex::from(cell), |how| how != Use::Water))
        };
        let far = ground.relief.distances(is_built);
        for index in (0..far.heights.len()).filter(|&index| f64::from(far.heights[index]) < GRADING) {
            let (graded, height) = (surface.height(far.spot(index)) + LAND, &mut ground.relief.heights[index]);
            if ground.water[index].is_none() {
                *height =
                    (graded + (f64::from(*height) - graded) * eased(far.heights[index].into(), [0.0, GRADING])) as f32;
            }
            self.landscape.is_taken[index] = far.heights[index] < 4.0;
        }
        for fixture in &mut scene.fixtures {
            checkpoint();
            crate::grammar::lay_over(&mut fixture.model, surface).map_err(invalid)?;
        }
        let range = |outline: &[[f64; 2]]| {
            outline
                .iter()
                .map(|&at| surface.height(at.into()))
                .fold([f64::MAX, f64::MIN], |[low, high], own| [low.min(own), high.max(own)])
        };
        for item in &mut scene.items {
            let under =
                if item.is_plant { ground.relief.height(item.pose().at) - LAND } else { range(&item.outline())[0] };
            item.position[1] = crate::plane::tidy(item.position[1] + under);
        }
        scene.places.iter_mut().for_each(|place| {
            place.heights = [0, 1].map(|end| crate::plane::tidy(place.heights[end] + range(&place.outline)[end]))
        });
        scene.notes.extend(self.note);
        self.landscape.under(scene).finish(stock)
    }
}

/// The longest stretch of one river within the town.
fn main_river(landscape: &Landscape, bounds: Rect, bridges: f64) -> River {
    let within = |river: &crate::terrain::Stream| {
        let points =
            Vec::from_iter(river.course.iter().map(|point| point.xz().coords).zip(river.widths.iter().copied()));
        points.split(|own| !bounds.widened(30.0).has(own.0)).max_by_key(|run| run.len()).unwrap_or_default().to_vec()
    };
    match landscape.rivers.iter().map(within).max_by_key(Vec::len).filter(|run| run.len() > 8) {
        Some(run) => River::new(run.iter().step_by(4).map(|own| own.0).collect(), run[run.len() - 1].1, bridges),
        None => River::new(Vec::new(), 0.0, 0.0),
    }
}
