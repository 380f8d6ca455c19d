use super::grammar::{GrammarOptions, MapOptions};
use super::outputs::{Outputs, check_apart, write_whole};
use super::summary::{describe, describe_places};
use crate::commands::files::{check_no_source, has_extension};
use crate::console::{Console, tell};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::table;
use shapewright_generate::{
    Attachment, BUILT_IN, City, Error, Explanation, Generator, Item, Layout, Recipe, Scene, Settings, Stock, Swarm,
};
use shapewright_library::Library;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Make a scene from a recipe and the library's assets
#[derive(clap::Args)]
pub(crate) struct Generate {
    /// layout (rooms), world (buildings for activities), city, grammar (buildings on a map), swarm or terrain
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
    #[command(flatten)]
    outputs: Outputs,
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
    /// A terrain's recipe or built-in name, to build the town on
    #[arg(long, help_heading = "City", value_name = "RECIPE")]
    terrain: Option<String>,
    /// Take so many steps, in place of those that the recipe has left
    #[arg(long, help_heading = "Swarm", value_name = "N")]
    steps: Option<usize>,
    /// Write the run as it ends, to edit or resume it
    #[arg(long, help_heading = "Swarm", value_name = "FILE.json")]
    save_run: Option<PathBuf>,
    /// Go on from a saved run, with its seed
    #[arg(long, help_heading = "Swarm", value_name = "FILE.json", conflicts_with = "seed")]
    resume: Option<PathBuf>,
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
        self.outputs.check()?;
        let scratch = (self.save.is_none() && !place.exists()).then(tempfile::tempdir).transpose()?;
        let library =
            scratch.as_ref().map_or_else(|| place.open(), |folder| Ok(Library::open_or_create(folder.path())?))?;
        let (stock, settings) = (Stock::new(&library)?, self.settings()?);
        self.check_nothing_is_lost(&library, &settings)?;
        let write = |scene: &Scene| self.outputs.write(scene, None).and_then(|()| self.save(scene, &library));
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
                    level.map_or_else(|| write(scene), |_| self.outputs.write(scene, level))
                };
                self.grammar.run(&recipe, &stock, &settings, self.why, &write, console)
            }
            Generator::Swarm => {
                let swarm = Swarm::run(&recipe, &settings)?;
                self.save_run.iter().try_for_each(|path| write_whole(path, &swarm.to_json()))?;
                let scene = swarm.scene(&stock)?;
                write(&scene).and_then(|()| console.print(&scene, describe))
            }
            _ => {
                let scene = generator.run(&recipe, &stock, &settings)?;
                write(&scene).and_then(|()| console.print(&scene, describe))
            }
        }
    }

    fn check_options(&self, generator: Generator) -> Outcome {
        use Generator::{City, Grammar, Layout, Swarm, Terrain, World};
        let options: [(&[Generator], _, _); _] = [
            (&[Layout], "--context", !self.context.is_empty()),
            (&[Layout], "--snap", !self.snap.is_empty()),
            (&[Layout], "--where", self.thing.is_some()),
            (&[Layout], "--explain", self.explain.is_some()),
            (&[World], "--activities", self.activities.is_some()),
            (&[World], "--keep", self.keep.is_some()),
            (&[City, Grammar], "--why", self.why.is_some()),
            (&[Grammar, Terrain, City], "a map", self.maps.is_given()),
            (&[City], "--terrain", self.terrain.is_some()),
            (&[Swarm], "--steps", self.steps.is_some()),
            (&[Swarm], "--save-run", self.save_run.is_some()),
            (&[Swarm], "--resume", self.resume.is_some()),
            (&[Grammar], self.grammar.first_given().unwrap_or_default(), self.grammar.first_given().is_some()),
            (&[City], "--facts", self.facts.is_some()),
            (&[City], "a .geojson", self.outputs.output.iter().any(|path| has_extension(path, "geojson"))),
        ];
        if let Some((owners, name, _)) =
            options.iter().find(|(owners, _, is_given)| *is_given && !owners.contains(&generator))
        {
            let owners = Vec::from_iter(owners.iter().map(|owner| format!("`generate {}`", owner.name())));
            return Err(Failure::Usage(format!("{name} is only for {}", owners.join(" or "))));
        }
        let misnamed = self.explain.as_ref().filter(|path| !has_extension(path, "svg"));
        misnamed.map_or(Ok(()), |path| Err(Failure::Usage(format!("{}: --explain writes a .svg", path.display()))))
    }

    fn check_nothing_is_lost(&self, library: &Library, settings: &Settings) -> Outcome {
        let recipes = self.recipe.iter().chain(&self.terrain).map(Path::new);
        for path in self.outputs.output.iter().chain(&self.save_run) {
            check_no_source(library, path)?;
            check_apart(path, settings.maps.layers.iter().filter_map(|layer| layer.source.path()), "one of the maps")?;
            check_apart(path, recipes.clone(), "a recipe")?;
        }
        let runs = self.resume.iter().chain(&self.save_run).map(PathBuf::as_path);
        self.outputs.output.iter().try_for_each(|path| check_apart(path, runs.clone(), "a saved run"))
    }

    fn settings(&self) -> Outcome<Settings> {
        let mut settings = Settings::with_seed(self.seed);
        (settings.context, settings.values) = (self.context.clone(), self.set.iter().cloned().collect());
        settings.activities = self.activities.as_deref().map(Attachment::read).transpose()?;
        settings.keep = self.keep.as_deref().map(Attachment::read).transpose()?;
        (settings.maps, settings.iterations) = (self.maps.read()?, self.grammar.iterations().or(self.steps));
        settings.resume = self.resume.as_deref().map(Attachment::read).transpose()?;
        let terrain = |name: &String| {
            Recipe::find("terrain", name).map(|own| Attachment { name: name.clone(), text: own.text().to_owned() })
        };
        settings.terrain = self.terrain.as_ref().map(terrain).transpose()?;
        Ok(settings)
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
