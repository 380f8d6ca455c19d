use super::list::hit_table;
use super::serve::Serve;
use super::{add, generate, sparql};
use crate::console::{Console, progress_bar, tell};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use shapewright_generate::{Layout, Recipe, SceneFormat, Settings, Stock};
use shapewright_library::{AddOptions, Library};
use shapewright_render::{RenderOptions, contact_sheet, render};
use shapewright_shapes::Shape;
use std::path::{Path, PathBuf};

const QUERY: &str = "SELECT ?name (COUNT(?p) AS ?parts) { ?a sw:name ?name ; sw:hasPart ?p } GROUP BY ?name ORDER BY ?parts ?name LIMIT 4";

/// Run the whole pipeline on the starter collection, try some searches, and furnish a room
#[derive(clap::Args)]
pub(crate) struct Demo {
    /// Where to put the models, their picture and, unless --library names one, the library
    #[arg(long, value_name = "DIR", default_value = "shapewright-demo")]
    folder: PathBuf,
    /// Then serve that library, with the web app
    #[arg(long)]
    pub(crate) serve: bool,
    /// The port to serve it on [default: the first free one from 7450]
    #[arg(long, value_name = "N", requires = "serve")]
    port: Option<u16>,
}

impl Demo {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let (shapes, models, picture) =
            (shapewright_shapes::collection(), self.folder.join("models"), self.folder.join("collection.png"));
        shapes.iter().try_for_each(|shape| write_model(shape, &models))?;
        let pictures: Vec<_> =
            shapes.iter().map(|shape| render(&shape.model, &RenderOptions::default()).picture).collect();
        std::fs::write(&picture, contact_sheet(&pictures, pictures.len().div_ceil(2)).to_png())
            .map_err(Failure::of(&picture))?;

        let folder = place.chosen.clone().unwrap_or_else(|| self.folder.join(Library::FOLDER));
        let library = Library::open_or_create(&folder)?;
        let report = library.add(std::slice::from_ref(&models), &AddOptions::default(), progress_bar())?;
        if self.serve {
            tell(add::summary(&report).join("\n"));
            return Serve::on(self.port).serve(&library, console);
        }
        let chairs = library.search("chairs", 4)?;
        let like_armchair =
            library.similar(&library.find(&models.join("furniture/Armchair.glb").to_string_lossy())?, 3)?;
        let parts = library.query(QUERY)?;

        let scene = Layout::solve(
            &Recipe::built_in("layout", "living-room")?,
            &Stock::new(&library)?,
            &Settings::with_seed(1),
        )?
        .scene();
        let [room, room_model] = ["room.png", "room.glb"].map(|name| self.folder.join(name));
        for (path, format) in [(&room, SceneFormat::Png), (&room_model, SceneFormat::Glb)] {
            std::fs::write(path, scene.to_bytes(format)?).map_err(Failure::of(path))?;
        }

        let result = serde_json::json!({
            "library": library.path().to_string_lossy(), "picture": picture.to_string_lossy(), "room": room.to_string_lossy(), "added": report
        });
        console.print(&result, |_| {
            let step = |command: String, lines: Vec<String>| {
                [vec![format!("$ shapewright {command}")], lines, vec![String::new()]].concat()
            };
            let there = place.chosen.as_ref().map_or(format!("cd {}", quoted(&self.folder)), |_| {
                format!("export SHAPEWRIGHT_LIBRARY={}", quoted(&folder))
            });
            let next =
                ["serve", "show Knight", "annotate Knight --tag hero", "search hero sword", "add PATH/TO/YOUR/ASSETS"];
            [
                step(format!("add {}", quoted(&models)), add::summary(&report)),
                step("search chairs".to_owned(), hit_table(&chairs, false)),
                step("similar Armchair --limit 3".to_owned(), hit_table(&like_armchair, true)),
                step(format!("sparql '{QUERY}'"), sparql::as_table(&parts, &library.dialect())),
                step(
                    format!("generate layout living-room -o {} -o {}", quoted(&room), quoted(&room_model)),
                    vec![generate::headline(&scene)],
                ),
                vec![
                    format!(
                        "The collection is pictured in {}, and the room in {}. Try next:",
                        picture.display(),
                        room.display()
                    ),
                    format!("  {there}"),
                ],
                next.map(|command| format!("  shapewright {command}")).into(),
            ]
            .concat()
        })
    }
}

fn write_model(shape: &Shape, models: &Path) -> Outcome {
    let folder = models.join(shape.folder);
    std::fs::create_dir_all(&folder).map_err(Failure::of(&folder))?;
    Ok(shapewright_formats::write(&shape.model, &folder.join(shape.name).with_extension("glb"))?)
}

/// A path as a shell needs it.
fn quoted(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain = text.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c));
    if is_plain { text.into_owned() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
