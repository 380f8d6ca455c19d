use super::grammar::{GrammarOptions, MapOptions};
use super::summary::{describe, describe_places};
use crate::commands::files::{check_no_source, has_extension};
use crate::console::{Console, tell};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::table;
use shapewright_generate::{
    Attachment, BUILT_IN, City, Error, Explanation, Generator, Item, Layout, Recipe, Scene, SceneFormat, Settings,
    Stock,
};
use shapewright_library::Library;
use shapewright_render::View;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Make a scene from a recipe and the library's assets
#[derive(clap::Args)]
pub(crate) struct Generate {
    /// layout furnishes a room, world plans buildings for activities, city builds a town, and grammar builds on a map
    #[arg(required_unless_present = "list", value_parser = |name: &str| name.parse::<Generator>().map_err(|error| error.to_string()))]
    generator: Option<Generator>,
    /// A recipe file, or the name of a built-in recipe
    #[arg(required_unless_present = "list")]
    recipe: Option<String>,
    /// List the built-in recipes
    #[arg(long, conflicts_with = "recipe")]
    list: bool,
    /// Write the recipe to a new file, to edit it
    #[arg(long, value_name = "FILE", requires = "recipe", conflicts_with_all = ["output", "save", "explain", "thing", "snap", "why", "facts"])]
    copy: Option<PathBuf>,
    /// The same seed gives the same scene
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// A .glb, .dae, .svg, .png, .json, .ttl or, for a city, .geojson file; may be repeated
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// A picture's side in pixels
    #[arg(long, value_name = "N", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(16..=2048))]
    size: u32,
    /// A picture's view: degrees around and above, such as 35,40, or top
    #[arg(long, allow_hyphen_values = true)]
    view: Option<View>,
    /// A picture at eye level, from the scene's own viewpoint or from a point along an angle
    #[arg(long, value_name = "X,Z,ANGLE", conflicts_with = "view", value_parser = numbers::<3>)]
    eye: Option<Option<[f64; 3]>>,
    /// Tags for the recipe's conditions, in place of its own
    #[arg(long, help_heading = "Layout", value_name = "TAG", value_delimiter = ',')]
    context: Vec<String>,
    /// Another value for a `let` of the recipe; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    /// Then add a thing at the valid place nearest to a point, such as 'armchair@2,3.5'; may be repeated
    #[arg(long, help_heading = "Layout", value_name = "THING@X,Z", value_parser = addition)]
    snap: Vec<(String, [f64; 2])>,
    /// Say where one more thing may go, such as 'armchair: facing sofa'
    #[arg(long = "where", help_heading = "Layout", value_name = "THING")]
    thing: Option<String>,
    /// Draw each rule's region, for --where or for the first thing that has no room
    #[arg(long, help_heading = "Layout", value_name = "FILE.svg")]
    explain: Option<PathBuf>,
    /// A sheet of activities, in place of the recipe's
    #[arg(long, help_heading = "World", value_name = "FILE.csv")]
    activities: Option<PathBuf>,
    /// An earlier scene, whose rooms stay where they are
    #[arg(long, help_heading = "World", value_name = "FILE.json")]
    keep: Option<PathBuf>,
    /// Say which rules put the thing at this point there, in a city or a grammar
    #[arg(long, value_name = "X,Z", value_parser = numbers::<2>, allow_hyphen_values = true)]
    why: Option<[f64; 2]>,
    /// List the facts that start with a word, such as zone or agenda
    #[arg(long, help_heading = "City", value_name = "WORD", conflicts_with = "why")]
    facts: Option<String>,
    #[command(flatten)]
    maps: MapOptions,
    #[command(flatten)]
    grammar: GrammarOptions,
    /// Keep the scene's facts in the library under this name, for SPARQL
    #[arg(long, value_name = "NAME")]
    save: Option<String>,
}

pub(super) fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let all = text
        .trim()
        .trim_matches(['(', ')'])
        .split(',')
        .map(|word| word.trim().parse().ok())
        .collect::<Option<Vec<f64>>>();
    all.and_then(|all| all.try_into().ok()).ok_or_else(|| format!("expected {N} numbers with commas between them"))
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(name, value)| (name.to_owned(), value.to_owned())).ok_or("expected NAME=VALUE")
}

fn addition(text: &str) -> Result<(String, [f64; 2]), &'static str> {
    let read = || text.rsplit_once('@').and_then(|(thing, point)| Some((thing.to_owned(), numbers(point).ok()?)));
    read().ok_or("expected a thing and a point in metres, such as armchair@2,3.5")
}

fn check_no_map(settings: &Settings, output: &Path) -> Outcome {
    let mut maps = settings.maps.layers.iter().filter_map(|layer| layer.source.path()?.canonicalize().ok());
    match output.canonicalize().is_ok_and(|output| maps.any(|map| map == output)) {
        true => {
            Err(Failure::Usage(format!("{}: this is one of the maps, so it is not written over", output.display())))
        }
        false => Ok(()),
    }
}

fn format_of(path: &Path) -> Outcome<SceneFormat> {
    let known = Vec::from_iter(SceneFormat::ALL.iter().map(|format| format.extension()));
    let unknown =
        || Failure::Usage(format!("{}: the output must end in one of .{}", path.display(), known.join(", .")));
    path.extension().and_then(|extension| SceneFormat::of(extension.to_str()?)).ok_or_else(unknown)
}

impl Generate {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let (Some(generator), Some(name)) = (self.generator, &self.recipe) else { return list(console) };
        let recipe = Recipe::find(generator.name(), name)?;
        if let Some(path) = &self.copy {
            std::fs::File::create_new(path)
                .and_then(|mut file| file.write_all(recipe.text().as_bytes()))
                .map_err(Failure::of(path))?;
            return console.print(&serde_json::json!({ "recipe": path.to_string_lossy() }), |_| {
                vec![format!("Copied {name} to {}", path.display())]
            });
        }
        self.check_options(generator)?;
        let formats = self.output.iter().map(|path| format_of(path)).collect::<Outcome<Vec<_>>>()?;
        let scratch = (self.save.is_none() && !place.exists()).then(tempfile::tempdir).transpose()?;
        let library =
            scratch.as_ref().map_or_else(|| place.open(), |folder| Ok(Library::open_or_create(folder.path())?))?;
        self.output.iter().try_for_each(|path| check_no_source(&library, path))?;
        let (stock, settings) = (Stock::new(&library)?, self.settings()?);
        self.output.iter().try_for_each(|path| check_no_map(&settings, path))?;
        let write = |scene: &Scene| self.write(scene, &formats, None).and_then(|()| self.save(scene, &library));
        match generator {
            Generator::Layout => self.layout(&recipe, &stock, &settings, &write, console),
            Generator::City => {
                let city = City::build(&recipe, &stock, &settings)?;
                write(city.scene())?;
                match (self.why, &self.facts) {
                    (Some([x, z]), _) => {
                        let outside = || Error::InvalidInput(format!("{x}, {z} is outside the town"));
                        console.print(&city.why([x, z]).ok_or_else(outside)?, |reason| {
                            reason.to_string().lines().map(String::from).collect()
                        })
                    }
                    (_, Some(word)) => console.print(&city.facts(word)?, Vec::clone),
                    _ => console.print(city.scene(), describe),
                }
            }
            Generator::Grammar => {
                let write = |scene: &Scene, level: Option<usize>| {
                    level.map_or_else(|| write(scene), |_| self.write(scene, &formats, level))
                };
                self.grammar.run(&recipe, &stock, &settings, self.why, &write, console)
            }
            _ => {
                let scene = generator.run(&recipe, &stock, &settings)?;
                write(&scene).and_then(|()| console.print(&scene, describe))
            }
        }
    }

    fn check_options(&self, generator: Generator) -> Outcome {
        let options = [
            (Generator::Layout, "--context", !self.context.is_empty()),
            (Generator::Layout, "--snap", !self.snap.is_empty()),
            (Generator::Layout, "--where", self.thing.is_some()),
            (Generator::Layout, "--explain", self.explain.is_some()),
            (Generator::World, "--activities", self.activities.is_some()),
            (Generator::World, "--keep", self.keep.is_some()),
            (Generator::City, "--why", self.why.is_some() && generator != Generator::Grammar),
            (Generator::Grammar, "a map", self.maps.is_given()),
            (Generator::Grammar, self.grammar.first_given().unwrap_or_default(), self.grammar.first_given().is_some()),
            (Generator::City, "--facts", self.facts.is_some()),
            (Generator::City, "a .geojson", self.output.iter().any(|path| has_extension(path, "geojson"))),
        ];
        if let Some((owner, name, _)) = options.iter().find(|(owner, _, is_given)| *is_given && *owner != generator) {
            return Err(Failure::Usage(format!("{name} is only for `generate {}`", owner.name())));
        }
        let misnamed = self.explain.as_ref().filter(|path| !has_extension(path, "svg"));
        misnamed.map_or(Ok(()), |path| Err(Failure::Usage(format!("{}: --explain writes a .svg", path.display()))))
    }

    fn settings(&self) -> Outcome<Settings> {
        let mut settings = Settings::with_seed(self.seed);
        (settings.context, settings.values) = (self.context.clone(), self.set.iter().cloned().collect());
        settings.activities = self.activities.as_deref().map(Attachment::read).transpose()?;
        settings.keep = self.keep.as_deref().map(Attachment::read).transpose()?;
        (settings.maps, settings.iterations) = (self.maps.read()?, self.grammar.iterations());
        Ok(settings)
    }

    /// The files of a level of detail have its number in their names.
    fn write(&self, scene: &Scene, formats: &[SceneFormat], level: Option<usize>) -> Outcome {
        for (path, &format) in self.output.iter().zip(formats) {
            let path =
                &level.map_or(path.clone(), |level| path.with_extension(format!("lod{level}.{}", format.extension())));
            let bytes = match (format, self.eye) {
                (SceneFormat::Png, Some(eye)) => scene.picture_from(self.size, eye),
                (SceneFormat::Png, None) => scene.picture(self.size, self.view),
                (SceneFormat::Collada, _) => {
                    let mut files = scene.to_collada(&path.file_stem().unwrap_or_default().to_string_lossy())?;
                    for (texture, bytes) in
                        files.split_off(1).into_iter().map(|(name, bytes)| (path.with_file_name(name), bytes))
                    {
                        std::fs::write(&texture, bytes).map_err(Failure::of(&texture))?;
                    }
                    Ok(files.swap_remove(0).1)
                }
                _ => scene.to_bytes(format),
            }?;
            std::fs::write(path, bytes).map_err(Failure::of(path))?;
        }
        Ok(())
    }

    fn save(&self, scene: &Scene, library: &Library) -> Outcome {
        if let Some(name) = &self.save {
            tell(format!("Saved as the graph <{}>", scene.save(library, name)?));
        }
        Ok(())
    }

    fn layout(
        &self,
        recipe: &Recipe,
        stock: &Stock,
        settings: &Settings,
        write: &dyn Fn(&Scene) -> Outcome,
        console: &Console,
    ) -> Outcome {
        let layout = self.solve(recipe, stock, settings).or_else(|error| {
            if let Error::NoRoom(explanation) = &error {
                self.draw(explanation)?;
            }
            Err(Failure::from(error))
        })?;
        let scene = layout.scene();
        write(&scene)?;
        if let Some(thing) = &self.thing {
            let places = layout.places_for(thing)?;
            return self.draw(&places).and_then(|()| console.print(&places, describe_places));
        } else if self.explain.is_some() {
            match layout.left_out().first() {
                Some(first) => self.draw(first)?,
                None => tell("Everything had room, so there is nothing to explain"),
            }
        }
        console.print(&scene, describe)
    }

    fn solve<'a>(&self, recipe: &Recipe, stock: &'a Stock, settings: &Settings) -> Result<Layout<'a>, Error> {
        let mut layout = Layout::solve(recipe, stock, settings)?;
        for (thing, point) in &self.snap {
            for Item { name, position: [x, _, z], angle, .. } in layout.snap(thing, *point)? {
                tell(format!("Snapped {name} to {x:.2}, {z:.2}, turned {angle:.0}°"));
            }
        }
        Ok(layout)
    }

    fn draw(&self, explanation: &Explanation) -> Outcome {
        self.explain.iter().try_for_each(|path| std::fs::write(path, explanation.to_svg()).map_err(Failure::of(path)))
    }
}

fn list(console: &Console) -> Outcome {
    let rows = BUILT_IN.iter().map(|recipe| [recipe.generator, recipe.name, recipe.summary()]);
    let all = Vec::from_iter(rows.clone().map(
        |[generator, name, summary]| serde_json::json!({ "generator": generator, "name": name, "summary": summary }),
    ));
    console.print(&all, |_| table(&["generator", "recipe", "makes"], rows.map(|row| row.map(String::from).into())))
}
