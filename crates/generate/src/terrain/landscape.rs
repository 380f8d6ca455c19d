use super::erosion::Erosion;
use super::syntax::Program;
use super::waters::{River, carve, dig_lake, fill_hollows, moisten, smooth_shores, trace_rivers};
use crate::error::{Error, Result};
use crate::land::{Drainage, Ground, Palette};
use crate::lang::{Cursor, Expression, FARTHEST, Globals};
use crate::plane::{Rect, Relief, Spot};
use crate::scene::{Place, PlaceKind, Scene};
use crate::survey::Survey;
use crate::{Generator, Maps, Recipe, Settings, Stock};
use std::rc::Rc;

/// The number of cells along the longer side: the least, the usual and the most.
const RESOLUTION: [f64; 3] = [16.0, 512.0, 2048.0];

/// A terrain in the making, once it has its heights and its water.
pub(crate) struct Landscape {
    pub(super) program: Rc<Program>,
    pub(super) globals: Globals,
    /// The land as the recipe measures it.
    pub(super) size: Spot,
    pub(crate) ground: Ground,
    pub(crate) rivers: Vec<River>,
    /// How far each point is from a lake or the sea.
    pub(super) shore: Relief,
    /// For each point, whether something is built on it.
    pub(crate) is_taken: Vec<bool>,
    pub(super) scene: Scene,
}

impl Landscape {
    /// With all its layers.
    pub(crate) fn generate(recipe: &Recipe, stock: &Stock, settings: &Settings) -> Result<Scene> {
        Generator::Terrain.check(settings)?;
        let mut own = Self::shape(recipe, settings)?;
        let places = own.find_places()?;
        let roads = own.lay_roads(&places)?;
        own.build_houses(&places, &roads, stock)?;
        let (bounds, plan) = (own.ground.relief.bounds(), |point: &shapewright_mesh::Point| point.xz().coords);
        match roads.first() {
            Some(road) => own
                .scene
                .stand(plan(&road[road.len() / 2]), plan(&road[road.len() / 2 - 1]) - plan(&road[road.len() / 2])),
            None => own.scene.stand(Spot::new(bounds.middle().x, bounds.max.y - 0.1 * bounds.size().y), -Spot::y()),
        }
        own.scene.view = [25.0, 34.0];
        own.finish(stock)
    }

    /// Its heights, eroded, with the sea, the lakes and the rivers.
    pub(crate) fn shape(recipe: &Recipe, settings: &Settings) -> Result<Self> {
        let cursor = Cursor::new(&recipe.source)?;
        let (start, program) = (cursor.span(), Rc::new(Program::parse(cursor)?));
        let (mut globals, mut scene) = (
            Globals::of(&program.lets, recipe, settings)?,
            Scene::new(Generator::Terrain, &recipe.stem(), settings.seed),
        );
        let ([width, depth], own) =
            program.land.as_ref().ok_or_else(|| start.mistake("this recipe has no `land WIDTH by DEPTH`"))?;
        let size = Spot::new(
            width.number_within(10.0..=FARTHEST, &mut globals)?,
            depth.number_within(10.0..=FARTHEST, &mut globals)?,
        );
        let (cells, is_real) =
            (own.number("resolution", RESOLUTION, &mut globals)?.round(), !settings.maps.layers.is_empty());
        let mut relief = match is_real {
            true => surveyed(&settings.maps, cells, &mut scene)?,
            false => {
                let lattice = lattice(Rect { min: Spot::zeros(), max: size }, cells);
                super::heights::raise(&program, &lattice, &mut globals, &mut scene.notes)?
            }
        };
        let sea = program
            .sea
            .as_ref()
            .map(|level| level.number_within(-FARTHEST..=FARTHEST, &mut globals))
            .transpose()?
            .map(|level| level as f32);
        if let Some(own) = &program.erosion {
            let (hydraulic, thermal) = (
                own.number("hydraulic", [0.0, 1.0, 10.0], &mut globals)?,
                own.number("thermal", [0.0, 1.0, 10.0], &mut globals)?,
            );
            let talus = own.number("talus", [1.0, 38.0, 85.0], &mut globals)?.to_radians().tan();
            if hydraulic + thermal > 0.0 {
                relief = Erosion { hydraulic, thermal, talus, sea, seed: settings.seed }.wear(&relief);
            }
            if hydraulic > 0.0 {
                relief = smooth_shores(relief, sea);
            }
        }
        for (point, own) in program.lakes.iter().filter(|_| !is_real) {
            globals.charge(relief.heights.len() * 2, &point[0].span)?;
            let (radius, depth) = (
                own.number("radius", [1.0, size.max() / 15.0, FARTHEST], &mut globals)?,
                own.number("depth", [0.0, 8.0, 1e3], &mut globals)?,
            );
            dig_lake(&mut relief, on_land(point, size, &mut globals)?, radius, depth);
        }
        let (drainage, mut ground, mut rivers) =
            (Drainage::of(&relief, sea, settings.seed), Ground::new(relief, sea), Vec::new());
        fill_hollows(&mut ground, &drainage);
        let shore = ground.relief.distances(|index| ground.water[index].is_some());
        if let Some(own) = &program.rivers {
            let (catchment, width) = (
                own.number("catchment", [0.05, 1.0, 100.0], &mut globals)?,
                own.number("width", [0.1, 4.0, size.max() / 50.0 + 4.0], &mut globals)?,
            );
            rivers = trace_rivers(&ground, &drainage, catchment / 100.0, width);
            rivers.iter().for_each(|river| carve(&mut ground, river));
        }
        moisten(&mut ground, &drainage);
        Ok(Self { program, globals, size, is_taken: vec![false; ground.water.len()], ground, rivers, shore, scene })
    }

    /// Where a point of the recipe is. A map's land takes the place of the recipe's, whatever its size.
    pub(super) fn in_scene(&self, at: Spot) -> Spot {
        let bounds = self.ground.relief.bounds();
        bounds.min + at.component_div(&self.size).component_mul(&bounds.size())
    }

    pub(crate) fn shift(&mut self, by: Spot) {
        self.ground.relief.corner = (Spot::from(self.ground.relief.corner) + by).into();
        self.rivers
            .iter_mut()
            .flat_map(|river| &mut river.course)
            .for_each(|point| *point += crate::scene::raised(&by, 0.0).coords);
    }

    /// With another's scene in place of its own, of which only the notes stay.
    pub(crate) fn under(mut self, mut scene: Scene) -> Self {
        scene.notes.append(&mut self.scene.notes);
        Self { scene, ..self }
    }

    /// Grows the plants, and puts them, the water and the ground in its scene, after what that has.
    pub(crate) fn finish(mut self, stock: &Stock) -> Result<Scene> {
        self.grow_plants(stock)?;
        for (index, River { course, widths }) in self.rivers.iter().enumerate() {
            self.scene.places.push(Place::along(
                PlaceKind::Water,
                &format!("river {}", index + 1),
                course,
                widths[widths.len() / 2],
            ));
        }
        self.scene.places.extend(self.ground.bodies(|index| self.shore.heights[index] == 0.0));
        self.ground.stage(&Palette::read(&self.program.colours, &mut self.globals)?, &mut self.scene)?;
        self.scene.note_stand_ins();
        Ok(self.scene)
    }
}

/// A point that must lie on a land of a size.
pub(super) fn on_land(point: &[Expression; 2], size: Spot, globals: &mut Globals) -> Result<Spot> {
    Ok(Spot::new(point[0].number_within(0.0..=size.x, globals)?, point[1].number_within(0.0..=size.y, globals)?))
}

fn lattice(bounds: Rect, cells: f64) -> Relief {
    let step = bounds.size().max() / cells;
    Relief {
        corner: bounds.min.into(),
        step,
        size: bounds.size().map(|side| ((side / step).round() as usize).max(2) + 1).into(),
        heights: Vec::new(),
    }
}

/// A map's ground, with heights above the sea.
fn surveyed(maps: &Maps, cells: f64, scene: &mut Scene) -> Result<Relief> {
    let mut survey = Survey::of(maps, true)?;
    let cause = match maps.origin {
        Some(_) => "the map has no heights around that origin",
        None => "a terrain's map must have heights, as a GeoTIFF has",
    };
    let missing = || Error::InvalidInput(cause.to_owned());
    let bounds = survey.ground_bounds().ok_or_else(missing)?;
    let mut relief = lattice(bounds, cells).mapped(|_, at| survey.elevation_at(at).unwrap_or(f64::NAN));
    match 100 * relief.fill_gaps() / relief.heights.len() {
        0 => {}
        100 => return Err(missing()),
        percent => survey.notes.push(format!("{percent}% of the map has no heights, and takes those around it")),
    }
    survey.site.elevation = 0.0;
    (scene.site, scene.notes) = (survey.site.public(), survey.notes);
    Ok(relief)
}
