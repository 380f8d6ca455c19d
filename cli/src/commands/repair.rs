use super::files;
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::text::{grouped, table};
use shapewright_mesh::Topology;
use shapewright_repair::{Report, repair};
use std::path::PathBuf;

/// Make a model a closed, oriented manifold
#[derive(clap::Args)]
pub(crate) struct Repair {
    /// A model file
    input: PathBuf,
    /// Where to write the solid: a .glb, .ply, .obj, .stl or .off file, or a .png for a picture
    #[arg(short, long)]
    output: Option<PathBuf>,
}

impl Repair {
    pub(crate) fn run(self, console: &Console) -> Outcome {
        self.output.iter().try_for_each(|output| files::check_output(&self.input, output, &[]))?;
        let repaired = repair(&files::read(&self.input)?.model.mesh()).map_err(Failure::of(&self.input))?;
        self.output.iter().try_for_each(|output| files::write(&repaired.solid.mesh().clone().into(), output))?;
        console.print(&repaired.report, describe)
    }
}

fn describe(report: &Report) -> Vec<String> {
    let row = |label: &str, count: fn(&Topology) -> Option<usize>| {
        [label.to_owned()]
            .into_iter()
            .chain([&report.before, &report.after].map(|side| count(side).map_or("-".to_owned(), grouped)))
            .collect()
    };
    let rows = [
        row("Vertices", |t| Some(t.vertices)),
        row("Edges", |t| Some(t.edges)),
        row("Triangles", |t| Some(t.triangles)),
        row("Shells", |t| Some(t.shells)),
        row("Boundaries", |t| Some(t.boundaries)),
        row("Genus", |t| t.genus),
        row("Non-manifold edges", |t| Some(t.non_manifold_edges)),
        row("Non-manifold vertices", |t| Some(t.non_manifold_vertices)),
    ];
    let steps: Vec<String> = report.steps.iter().map(ToString::to_string).collect();
    let steps = if steps.is_empty() {
        "It is a clean solid already.".to_owned()
    } else {
        format!("Steps: {}.", steps.join(", "))
    };
    [table(&["", "BEFORE", "AFTER"], rows), vec![String::new(), steps]].concat()
}
