use super::files;
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::text::{grouped, rounded, table};
use shapewright_repair::{RepairOptions, repair};
use shapewright_segment::{Fit, PrimitiveHierarchy, paint};
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// Cut a model into parts
#[derive(clap::Args)]
pub(crate) struct Segment {
    /// A model file
    input: PathBuf,
    /// How to find the parts
    #[arg(long, value_enum, default_value_t)]
    method: Method,
    /// The number of parts [default: chosen from the shape]
    #[arg(long, value_name = "N")]
    parts: Option<NonZeroUsize>,
    /// A .seg file with the part of each triangle, or a model or .png with the parts in colour
    #[arg(short, long)]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Method {
    /// What `add` stores
    #[default]
    Auto,
    /// Fit planes, spheres and cylinders
    Primitives,
}

impl Segment {
    pub(crate) fn run(self, console: &Console) -> Outcome {
        self.output.iter().try_for_each(|output| files::check_output(output, &["seg"]))?;
        let loaded = files::read(&self.input)?;
        let model = &loaded.model;
        let solid = repair(&model.mesh(), &RepairOptions::for_analysis()).map_err(Failure::of(&self.input))?.solid;
        let (Method::Auto | Method::Primitives) = self.method;
        let hierarchy = PrimitiveHierarchy::new(&solid);
        let parts = self.parts.map_or_else(|| hierarchy.cut_naturally(), |count| hierarchy.cut(count.get()));
        match &self.output {
            Some(output) if files::has_extension(output, "seg") => {
                let lines: String = parts.labels().iter().map(|label| format!("{label}\n")).collect();
                std::fs::write(output, lines).map_err(Failure::of(output))?;
            }
            Some(output) => files::write(&paint(model, parts.labels()), output, &loaded)?,
            None => {}
        }
        console.print(&serde_json::json!({ "method": "primitives", "segments": parts.segments() }), |_| {
            let row = |(label, segment): (usize, &shapewright_segment::Segment)| {
                vec![
                    label.to_string(),
                    grouped(segment.triangles),
                    rounded(segment.area),
                    segment.fit.as_ref().map(describe).unwrap_or_default(),
                ]
            };
            table(&["LABEL", "TRIANGLES", "AREA", "FIT"], parts.segments().iter().enumerate().map(row))
        })
    }
}

fn describe(fit: &Fit) -> String {
    match *fit {
        Fit::Sphere { radius, .. } => format!("sphere, radius {}", rounded(radius)),
        Fit::Cylinder { radius, height, .. } => {
            format!("cylinder, radius {}, height {}", rounded(radius), rounded(height))
        }
        _ => fit.name().to_owned(),
    }
}
