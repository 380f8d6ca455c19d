use super::files;
use crate::console::{Console, warn};
use crate::failure::{Failure, Outcome};
use crate::text::{grouped, table};
use shapewright_repair::{Condition, Deviation, RepairOptions, Report, Treatment, repair};
use std::path::PathBuf;

/// Make a model a clean solid: closed, oriented and manifold
#[derive(clap::Args)]
pub(crate) struct Repair {
    /// A model file
    input: PathBuf,
    /// Where to write the solid: a .glb, .ply, .obj, .stl or .off file, or a .png for a picture
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// Join separate solids by the shortest thin bridges
    #[arg(long)]
    single_shell: bool,
    /// Simplify to at most this many triangles
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(4..))]
    triangles: Option<u32>,
    /// Split long edges, as is done before segmenting
    #[arg(long)]
    refine: bool,
    /// Write which triangles of the solid and the source stand for each other, as JSON
    #[arg(long, value_name = "FILE.json")]
    map: Option<PathBuf>,
}

impl Repair {
    pub(crate) fn run(self, console: &Console) -> Outcome {
        self.output.iter().try_for_each(|output| files::check_output(output, &[]))?;
        if let Some(map) = self.map.as_ref().filter(|map| !files::has_extension(map, "json")) {
            return Err(Failure::Usage(format!("{}: the map must end in .json", map.display())));
        }
        let mut options = RepairOptions::default();
        (options.single_shell, options.triangles, options.refine) =
            (self.single_shell, self.triangles.map(|n| n as usize), self.refine);
        let loaded = files::read(&self.input)?;
        let repaired = repair(&loaded.model.mesh(), &options).map_err(Failure::of(&self.input))?;
        let (solid, count) = (&repaired.solid, repaired.report.after.topology.triangles);
        if options.triangles.is_some_and(|most| count > most) {
            warn(
                &self.input,
                &[format!("it cannot have fewer than {} triangles and keep its shells and handles", grouped(count))],
            );
        }
        self.output.iter().try_for_each(|output| files::write(&solid.mesh().clone().into(), output, &loaded))?;
        if let Some(map) = &self.map {
            let [to_source, from_source] =
                [solid.to_source(), solid.from_source()].map(|faces| Vec::from_iter(faces.iter().map(|face| face.0)));
            let json = serde_json::json!({ "to_source": to_source, "from_source": from_source });
            std::fs::write(map, format!("{json}\n")).map_err(Failure::of(map))?;
        }
        console.print(&repaired.report, describe)
    }
}

fn describe(report: &Report) -> Vec<String> {
    let row = |label: &str, count: fn(&Condition) -> Option<usize>| {
        [label.to_owned()]
            .into_iter()
            .chain([&report.before, &report.after].map(|side| count(side).map_or("-".to_owned(), grouped)))
            .collect()
    };
    let rows = [
        row("Vertices", |c| Some(c.topology.vertices)),
        row("Edges", |c| Some(c.topology.edges)),
        row("Triangles", |c| Some(c.topology.triangles)),
        row("Shells", |c| Some(c.topology.shells)),
        row("Boundaries", |c| Some(c.topology.boundaries)),
        row("Genus", |c| c.topology.genus),
        row("Non-manifold edges", |c| Some(c.topology.non_manifold_edges)),
        row("Non-manifold vertices", |c| Some(c.topology.non_manifold_vertices)),
        row("Self-intersections", |c| Some(c.self_intersections)),
    ];
    let mut lines = table(&["", "BEFORE", "AFTER"], rows);
    lines.push(String::new());
    lines.push(match report.treatment {
        Treatment::Kept => "It was a clean solid already.".to_owned(),
        other => format!("It was {}.", other.name()),
    });
    lines.extend(report.steps.iter().map(|step| format!("  {step}")));
    if report.deviation != Deviation::default() {
        let [mean, max, added, lost] =
            [report.deviation.mean, report.deviation.max, report.deviation.added, report.deviation.lost]
                .map(|share| share * 100.0);
        lines
            .push(format!("The solid is {mean:.3}% of the diagonal from the model on average, and {max:.2}% at most."));
        lines.push(format!("{added:.1}% of its surface is new, and {lost:.1}% of the visible surface is lost."));
    }
    lines
}
