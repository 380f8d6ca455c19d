//! A large area, one square at a time.

use super::derivation::Derivation;
use super::surroundings::SIGHT;
use crate::error::{Error, Result};
use crate::plane::{Rect, Spot};
use crate::survey::{Placed, Survey};
use crate::{Recipe, SceneFormat, Settings, Stock};
use serde_json::json;
use shapewright_maps::ShapeTable;
use shapewright_mesh::interrupt::checkpoint;
use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::{Path, PathBuf};

const INDEX: &str = "tiles.json";
/// The folder in which features wait for their tile.
const WAITING: &str = ".features";
/// In bytes, how much of them is held before it is written there.
const HELD: usize = 16 << 20;
const MAX_TILES: usize = 100_000;

/// A derivation in squares, each of which becomes a GLB in a folder. Only one is in memory at a time, and a run that was
/// interrupted goes on where it stopped.
pub struct Tiles<'a> {
    recipe: &'a Recipe,
    settings: &'a Settings,
    survey: Survey,
    bounds: Rect,
    folder: PathBuf,
    table: Option<ShapeTable>,
    all: Vec<Tile>,
}

/// One square of [`Tiles`].
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Tile {
    /// Its column and its row, such as `-1_2`. Its file is that with `.glb`.
    pub name: String,
    /// Its least x and z, and its greatest.
    pub bounds: [[f64; 2]; 2],
}

fn failed(path: &Path) -> impl Fn(std::io::Error) -> Error {
    move |error| Error::InvalidInput(format!("{}: {error}", path.display()))
}

/// A file is there whole, or not at all.
fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    let part = path.with_added_extension("part");
    let write = |mut file: std::fs::File| file.write_all(bytes).and_then(|()| file.sync_all());
    std::fs::File::create(&part).and_then(write).and_then(|()| std::fs::rename(&part, path)).map_err(failed(path))
}

fn name([column, row]: [i64; 2]) -> String {
    format!("{column}_{row}")
}

fn cells(bounds: &Rect, side: f64) -> impl Iterator<Item = [i64; 2]> + use<> {
    let [first, last] = [bounds.min, bounds.max].map(|corner| corner.map(|place| (place / side).floor() as i64));
    (first.y..=last.y).flat_map(move |row| (first.x..=last.x).map(move |column| [column, row]))
}

impl<'a> Tiles<'a> {
    /// Sorts the maps into squares of a side from 50 to 5,000 m. A folder with the tiles of any other run is refused.
    /// With a table, each tile's shapes go there too.
    pub fn plan(
        recipe: &'a Recipe,
        settings: &'a Settings,
        folder: &Path,
        side: f64,
        table: Option<ShapeTable>,
    ) -> Result<Self> {
        let refuse = |cause: &str| Error::InvalidInput(format!("{}: {cause}", folder.display()));
        Derivation::empty(recipe, settings)?;
        if settings.maps.layers.is_empty() || !(50.0..=5_000.0).contains(&side) {
            return Err(refuse("tiles need a map, and a side from 50 to 5,000 m"));
        }
        let mut tiles = Self {
            recipe,
            settings,
            survey: Survey::of(&settings.maps, false)?,
            bounds: Rect::around(&[]),
            folder: folder.to_owned(),
            table,
            all: Vec::new(),
        };
        let digest = tiles.sort_features(side)?;
        let Settings { seed, values, iterations, .. } = settings;
        let (site, table) = (tiles.survey.site.public(), tiles.table.as_ref().map(ShapeTable::name));
        let run = json!([
            recipe.text(),
            seed,
            values,
            iterations,
            site,
            table,
            tiles.all,
            digest.to_string(),
            tiles.survey.ground_digest()
        ]);
        let (run, path) = (blake3::hash(run.to_string().as_bytes()).to_string(), folder.join(INDEX));
        let earlier =
            std::fs::read(&path).ok().and_then(|bytes| serde_json::from_slice::<serde_json::Value>(&bytes).ok());
        if earlier.is_none_or(|earlier| earlier["run"] != run) && tiles.left().len() < tiles.all.len() {
            return Err(refuse("it has the tiles of another recipe, map or seed; empty it, or choose another folder"));
        }
        write_whole(
            &path,
            format!("{:#}\n", json!({ "run": run, "site": site, "side": side, "tiles": tiles.all })).as_bytes(),
        )
        .map(|()| tiles)
    }

    /// Gives each tile all that is within sight of it. The digest does not depend on the order of the features.
    fn sort_features(&mut self, side: f64) -> Result<u128> {
        let waiting = self.folder.join(WAITING);
        _ = std::fs::remove_dir_all(&waiting);
        std::fs::create_dir_all(&waiting).map_err(failed(&self.folder))?;
        let Some(bounds) = self.survey.each(&mut drop)? else {
            return Err(Error::InvalidInput("the maps have nothing to build on".to_owned()));
        };
        if bounds.size().map(|length| length / side + 1.0).product() > MAX_TILES as f64 {
            return Err(Error::InvalidInput(format!(
                "this would be more than {MAX_TILES} tiles; choose larger ones, or a radius"
            )));
        }
        let (mut held, mut count, mut digest, mut written) = (BTreeMap::<[i64; 2], Vec<u8>>::new(), 0, 0u128, Ok(()));
        let flush = |held: &mut BTreeMap<[i64; 2], Vec<u8>>| {
            let append = |(cell, bytes): ([i64; 2], Vec<u8>)| {
                std::fs::File::options().create(true).append(true).open(waiting.join(name(cell)))?.write_all(&bytes)
            };
            std::mem::take(held).into_iter().try_for_each(append).map_err(failed(&waiting))
        };
        let within = BTreeSet::from_iter(cells(&bounds.widened(-1e-6), side));
        self.survey.each(&mut |feature| {
            let (bytes, own) = (postcard::to_allocvec(&feature).unwrap_or_default(), feature.bounds().widened(SIGHT));
            digest = digest.wrapping_add(u128::from_le_bytes(blake3::hash(&bytes).as_bytes().as_chunks().0[0]));
            for cell in cells(&Rect { min: own.min.sup(&bounds.min), max: own.max.inf(&bounds.max) }, side)
                .filter(|cell| within.contains(cell))
            {
                held.entry(cell).or_default().extend(&bytes);
                count += bytes.len();
            }
            if count > HELD && written.is_ok() {
                (written, count) = (flush(&mut held), 0);
            }
        })?;
        written.and_then(|()| flush(&mut held))?;
        let tile = |cell: [i64; 2]| Tile {
            name: name(cell),
            bounds: [0, 1].map(|far| cell.map(|own| (own + far) as f64 * side)),
        };
        (self.bounds, self.all) = (bounds, within.into_iter().map(tile).collect());
        Ok(digest)
    }

    /// Every tile.
    pub fn all(&self) -> &[Tile] {
        &self.all
    }

    /// Those that are not built yet.
    pub fn left(&self) -> Vec<Tile> {
        self.all.iter().filter(|tile| !self.file(tile).exists()).cloned().collect()
    }

    /// What of the maps was left out or guessed.
    pub fn notes(&self) -> &[String] {
        &self.survey.notes
    }

    fn file(&self, tile: &Tile) -> PathBuf {
        self.folder.join(&tile.name).with_added_extension("glb")
    }

    /// Builds one. Its file is written last, so a tile that has one is done.
    pub fn build(&mut self, tile: &Tile, stock: &Stock) -> Result<()> {
        let (mut derivation, path) =
            (Derivation::empty(self.recipe, self.settings)?, self.folder.join(WAITING).join(&tile.name));
        let bytes = if path.exists() { std::fs::read(&path).map_err(failed(&path))? } else { Vec::new() };
        let (mut features, mut rest) = (derivation.drawn(self.settings)?, &bytes[..]);
        while !rest.is_empty() {
            checkpoint();
            let (feature, after) = postcard::take_from_bytes::<Placed>(rest)
                .map_err(|error| failed(&path)(std::io::Error::other(error.to_string())))?;
            (_, rest) = (features.push(feature), after);
        }
        derivation.plant(features, &self.survey, self.bounds, Some(Rect::around(&tile.bounds.map(Spot::from))));
        derivation.derive(self.settings.iterations)?;
        let glb = derivation.scene(stock, None)?.to_bytes(SceneFormat::Glb)?;
        let is_first = self.table.is_some() && !self.all.iter().any(|tile| self.file(tile).exists());
        self.table.as_mut().map(|table| derivation.store_tile(table, &tile.name, is_first)).transpose()?;
        write_whole(&self.file(tile), &glb)
    }
}

impl Drop for Tiles<'_> {
    fn drop(&mut self) {
        _ = std::fs::remove_dir_all(self.folder.join(WAITING));
    }
}
