use crate::error::{Error, Result};
use crate::{City, Derivation, Layout, Recipe, Scene, Settings, Stock, Swarm, World};

/// A way to make scenes. Each has recipes of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Generator {
    /// See [`Layout`].
    Layout,
    /// See [`World`].
    World,
    /// See [`City`].
    City,
    /// See [`Derivation`].
    Grammar,
    /// See [`Swarm`].
    Swarm,
    /// Landscapes of heights, erosion, rivers, roads and plants.
    Terrain,
}

impl Generator {
    /// Every generator.
    pub const ALL: &[Self] = &[Self::Layout, Self::World, Self::City, Self::Grammar, Self::Swarm, Self::Terrain];

    /// Its name in commands and routes.
    pub fn name(self) -> &'static str {
        ["layout", "world", "city", "grammar", "swarm", "terrain"][self as usize]
    }

    /// Runs a recipe. It can be [interrupted](shapewright_mesh::interrupt).
    pub fn run(self, recipe: &Recipe, stock: &Stock, settings: &Settings) -> Result<Scene> {
        match self {
            Self::Layout => Ok(Layout::solve(recipe, stock, settings)?.scene()),
            Self::World => World::plan(recipe, stock, settings)?.scene(),
            Self::City => Ok(City::build(recipe, stock, settings)?.into_scene()),
            Self::Grammar => Derivation::run(recipe, settings)?.scene(stock, None),
            Self::Swarm => Swarm::run(recipe, settings)?.scene(stock),
            Self::Terrain => crate::terrain::Landscape::generate(recipe, stock, settings),
        }
    }

    /// Refuses the settings that are for another generator.
    pub(crate) fn check(self, settings: &Settings) -> Result<()> {
        let given: [(&[Self], _, _); _] = [
            (&[Self::Layout], "context", !settings.context.is_empty()),
            (&[Self::World], "activities", settings.activities.is_some()),
            (&[Self::World], "keep", settings.keep.is_some()),
            (&[Self::Grammar, Self::Terrain, Self::City], "maps", settings.maps != crate::Maps::default()),
            (&[Self::Grammar, Self::Swarm], "iterations", settings.iterations.is_some()),
            (&[Self::Swarm], "resume", settings.resume.is_some()),
            (&[Self::City], "terrain", settings.terrain.is_some()),
        ];
        given.iter().find(|(owners, _, is_given)| *is_given && !owners.contains(&self)).map_or(
            Ok(()),
            |(owners, name, _)| {
                let owners = Vec::from_iter(owners.iter().map(|owner| owner.name())).join(" or a ");
                Err(Error::InvalidInput(format!("`{name}` is for a {owners}, and not for a {}", self.name())))
            },
        )
    }
}

impl std::str::FromStr for Generator {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let names = Vec::from_iter(Self::ALL.iter().map(|generator| generator.name())).join(", ");
        let found = Self::ALL.iter().copied().find(|generator| generator.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| Error::InvalidInput(format!("there is no generator {name:.60?}; there are {names}")))
    }
}
