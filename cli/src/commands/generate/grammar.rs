//! Maps, and what only a building grammar does.

use super::command::numbers;
use super::summary::describe;
use crate::console::{Console, tell};
use crate::failure::Outcome;
use crate::text::counted;
use shapewright_generate::{Crs, Derivation, Error, Maps, Recipe, Scene, Settings, ShapeTable, Stock, Tiles};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct MapOptions {
    /// GeoJSON, a Shapefile, OpenStreetMap, a GeoTIFF, a city's .json or postgres://USER@HOST/DATABASE#TABLE; may be repeated
    #[arg(long, help_heading = "Maps", value_name = "[SYMBOL=]SOURCE")]
    map: Vec<String>,
    /// The coordinate system of maps that name none, such as EPSG:2154
    #[arg(long, help_heading = "Maps", requires = "map")]
    crs: Option<Crs>,
    /// The place that becomes the scene's origin, in place of the middle
    #[arg(long, help_heading = "Maps", value_name = "LON,LAT", value_parser = numbers::<2>, allow_hyphen_values = true, requires = "map")]
    origin: Option<[f64; 2]>,
    /// Build only the square that reaches so far from the origin
    #[arg(long, help_heading = "Maps", value_name = "METRES", requires = "map")]
    radius: Option<f64>,
}

impl MapOptions {
    pub(super) fn is_given(&self) -> bool {
        !self.map.is_empty()
    }

    /// The maps are parsed here, since clap would repeat a mistaken URL with its password.
    pub(super) fn read(&self) -> Result<Maps, Error> {
        let mut maps = Maps::default();
        maps.layers = self.map.iter().map(|text| text.parse()).collect::<Result<_, _>>()?;
        (maps.crs, maps.origin, maps.radius) = (self.crs.clone(), self.origin, self.radius);
        Ok(maps)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Level {
    One(usize),
    All,
}

fn level(text: &str) -> Result<Level, &'static str> {
    if text.eq_ignore_ascii_case("all") {
        Ok(Level::All)
    } else {
        text.parse().map(Level::One).map_err(|_| "expected a number or `all`")
    }
}

#[derive(clap::Args)]
pub(super) struct GrammarOptions {
    /// Stop after so many iterations, or with `all`, also write each level as NAME.lodN.EXT
    #[arg(long, help_heading = "Grammar", value_name = "N|all", value_parser = level)]
    lod: Option<Level>,
    /// Build square by square, as GLBs in a folder; the same command goes on after an interruption
    #[arg(long, help_heading = "Grammar", value_name = "FOLDER", requires = "map", conflicts_with_all = ["output", "why", "save"])]
    tiles: Option<PathBuf>,
    /// The side of a tile
    #[arg(long, help_heading = "Grammar", value_name = "METRES", default_value_t = 500.0, requires = "tiles")]
    tile_size: f64,
    /// Write the shapes of every iteration to PostGIS, as postgres://USER@HOST/DATABASE#TABLE
    #[arg(long, help_heading = "Grammar", value_name = "TABLE")]
    store: Option<String>,
}

impl GrammarOptions {
    pub(super) fn first_given(&self) -> Option<&'static str> {
        let all = [("--lod", self.lod.is_some()), ("--tiles", self.tiles.is_some()), ("--store", self.store.is_some())];
        all.into_iter().find(|(_, is_given)| *is_given).map(|(name, _)| name)
    }

    pub(super) fn iterations(&self) -> Option<usize> {
        if let Some(Level::One(count)) = self.lod { Some(count) } else { None }
    }

    pub(super) fn run(
        &self,
        recipe: &Recipe,
        stock: &Stock,
        settings: &Settings,
        why: Option<[f64; 2]>,
        write: &dyn Fn(&Scene, Option<usize>) -> Outcome,
        console: &Console,
    ) -> Outcome {
        let table = self.store.as_deref().map(ShapeTable::open).transpose().map_err(Error::from)?;
        if let Some(folder) = &self.tiles {
            if self.lod == Some(Level::All) {
                return Err(crate::failure::Failure::Usage(
                    "tiles have one level of detail; build each level in a folder of its own".to_owned(),
                ));
            }
            return build_tiles(Tiles::plan(recipe, settings, folder, self.tile_size, table)?, folder, stock, console);
        }
        let derivation = Derivation::run(recipe, settings)?;
        let scene = derivation.scene(stock, None)?;
        write(&scene, None)?;
        for level in (0..=derivation.iterations()).filter(|_| self.lod == Some(Level::All)) {
            write(&derivation.scene(stock, Some(level))?, Some(level))?;
        }
        if let Some(mut table) = table {
            tell(format!("Stored {} in {}", counted(derivation.store(&mut table)?, "shape"), table.name()));
        }
        match why {
            Some([x, z]) => {
                let tree = derivation
                    .tree_at([x, z])
                    .ok_or_else(|| Error::InvalidInput(format!("nothing is built at {x}, {z}")))?;
                console.print(&tree, |tree| tree.to_string().lines().map(String::from).collect())
            }
            None => console.print(&scene, |scene| {
                [describe(scene), vec![format!("Levels of detail: 0 to {}", derivation.iterations())]].concat()
            }),
        }
    }
}

/// A tile that fails does not stop the others.
fn build_tiles(mut tiles: Tiles, folder: &Path, stock: &Stock, console: &Console) -> Outcome {
    let (left, total, mut failures) = (tiles.left(), tiles.all().len(), Vec::new());
    tiles.notes().iter().for_each(tell);
    for (index, tile) in left.iter().enumerate() {
        match tiles.build(tile, stock) {
            Ok(()) => tell(format!("Built tile {} ({} of {total})", tile.name, total - left.len() + index + 1)),
            Err(error @ Error::Recipe(_)) => {
                (tell(format!("tile {}: {error}", tile.name)), failures.push(tile.name.as_str())).0
            }
            Err(error) => return Err(error.into()),
        }
    }
    if !failures.is_empty() {
        return Err(Error::InvalidInput(format!(
            "{} failed: {:.200}",
            counted(failures.len(), "tile"),
            failures.join(", ")
        ))
        .into());
    }
    let report = serde_json::json!({ "tiles": tiles.all(), "built": left.len() });
    console.print(&report, |_| {
        vec![format!("{} in {}, {} of them built now", counted(total, "tile"), folder.display(), left.len())]
    })
}
