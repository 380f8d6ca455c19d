use crate::error::{Error, Result};
use crate::lang::{Cursor, Expression, Source, did_you_mean};
use shapewright_recipes::BUILT_IN;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const MAX_BYTES: u64 = 1 << 20;
const MAX_ATTACHED: u64 = 64 << 20;

/// What a generator is to make, as text.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub(crate) source: Arc<Source>,
    /// Where it is, if it is a file.
    pub(crate) folder: Option<PathBuf>,
}

impl Recipe {
    /// Mistakes are told under `name`. The text may have up to 1 MiB.
    pub fn new(name: &str, text: &str) -> Result<Self> {
        match text.len() as u64 {
            ..=MAX_BYTES => Ok(Self { source: Source::new(name, text), folder: None }),
            _ => Err(too_large(name)),
        }
    }

    /// The file at this path, or else a generator's built-in recipe of this name.
    pub fn find(generator: &str, name: &str) -> Result<Self> {
        let (path, refuse) =
            (Path::new(name), |cause: &dyn std::fmt::Display| Error::InvalidInput(format!("{name}: {cause}")));
        match path.metadata() {
            Ok(file) if file.is_file() && file.len() > 2 * MAX_BYTES => Err(too_large(name)),
            Ok(file) if file.is_file() => Ok(Self {
                folder: path.parent().map(Path::to_owned),
                ..Self::new(name, &Attachment::read(path)?.text)?
            }),
            Err(error) if path.extension().is_some() => Err(refuse(&error)),
            _ => Self::built_in(generator, name),
        }
    }

    /// One of [`BUILT_IN`].
    pub fn built_in(generator: &str, name: &str) -> Result<Self> {
        let (own, wanted) = (
            BUILT_IN.iter().filter(|recipe| recipe.generator == generator),
            name.trim().to_lowercase().replace([' ', '_'], "-"),
        );
        let names = Vec::from_iter(own.clone().map(|recipe| recipe.name));
        let unknown = || {
            let hint = did_you_mean(&wanted, names.iter().copied())
                .unwrap_or_else(|| format!("there are {}", names.join(", ")));
            Error::InvalidInput(format!("there is no {generator} recipe {name:.80?}; {hint}"))
        };
        own.clone()
            .find(|recipe| recipe.name == wanted)
            .map_or_else(|| Err(unknown()), |recipe| Self::new(recipe.name, recipe.text))
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// Its name without folders or an extension.
    pub(crate) fn stem(&self) -> String {
        Path::new(&self.source.name).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }
}

fn too_large(name: &str) -> Error {
    Error::InvalidInput(format!("{name}: a recipe has at most {} MiB", MAX_BYTES >> 20))
}

/// What varies between runs of one recipe.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The same seed, recipe and library give the same scene.
    pub seed: u64,
    /// Tags that the recipe can ask for, such as "dinner". Without any, it uses its own.
    pub context: Vec<String>,
    /// Expressions that take the place of those in the recipe's `let`s, by name.
    pub values: BTreeMap<String, String>,
    /// For a world: its activities as CSV, in place of the recipe's.
    pub activities: Option<Attachment>,
    /// For a world: the JSON of an earlier scene, whose rooms stay where they are.
    pub keep: Option<Attachment>,
    /// For a grammar, what it builds on, and for a terrain, its heights.
    pub maps: crate::Maps,
    /// For a grammar or a swarm: the iterations after which it stops.
    pub iterations: Option<usize>,
    /// For a swarm: a [saved run](crate::Swarm::to_json) to go on from.
    pub resume: Option<Attachment>,
    /// For a city: the recipe of a terrain to build on, in place of any that its own names.
    pub terrain: Option<Attachment>,
}

/// A text that comes with a recipe.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attachment {
    /// What its mistakes are told under.
    pub name: String,
    /// What it says.
    pub text: String,
}

impl Attachment {
    /// A file of up to 64 MiB, in UTF-8, UTF-16 or Windows-1252.
    pub fn read(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let refuse = |cause: &dyn std::fmt::Display| Error::InvalidInput(format!("{name}: {cause}"));
        match path.metadata().map_err(|error| refuse(&error))? {
            file if !file.is_file() => Err(refuse(&"this is no file")),
            file if file.len() > MAX_ATTACHED => {
                Err(refuse(&format!("it is past the limit of {} MiB", MAX_ATTACHED >> 20)))
            }
            _ => {
                let bytes = std::fs::read(path).map_err(|error| refuse(&error))?;
                Ok(Self { text: shapewright_formats::decode_text(&bytes), name })
            }
        }
    }
}

impl Settings {
    /// With nothing but a seed.
    pub fn with_seed(seed: u64) -> Self {
        Self { seed, ..Self::default() }
    }

    /// Its values, each of which must be for one of a recipe's variables.
    pub(crate) fn given<'a>(
        &self,
        recipe: &Recipe,
        variables: impl Iterator<Item = &'a str>,
    ) -> Result<BTreeMap<String, Expression>> {
        let known = Vec::from_iter(variables);
        let read = |(name, text): (&String, &String)| {
            let name = name.trim().trim_start_matches('@').to_lowercase();
            if !known.contains(&name.as_str()) {
                let all = || format!("it has {}", if known.is_empty() { "none".to_owned() } else { known.join(", ") });
                let hint = did_you_mean(&name, known.clone()).unwrap_or_else(all);
                return Err(Error::InvalidInput(format!("{} has no `let {name:.60}`; {hint}", recipe.source.name)));
            }
            let value = Cursor::whole(&format!("the value of {name}"), text, Cursor::expression)?;
            Ok((name, value.or_word(&[&known[..], &["seed"]].concat())))
        };
        self.values.iter().map(read).collect()
    }
}
