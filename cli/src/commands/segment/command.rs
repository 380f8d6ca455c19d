use super::describe::describe;
use super::method::MethodArguments;
use crate::commands::files;
use crate::commands::subject::Subject;
use crate::console::{Console, tell, warn};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::{counted, grouped};
use shapewright_mesh::Model;
use shapewright_repair::{RepairOptions, repair};
use shapewright_segment::{Method, Segmentation, paint, parse_seg, segment, to_seg};
use std::path::{Path, PathBuf};

/// Cut a model or an asset into parts
#[derive(clap::Args)]
pub(crate) struct Segment {
    /// A model file, or an asset of the library
    #[arg(value_name = "FILE|ASSET")]
    input: PathBuf,
    /// A .seg file with the part of each triangle, or a model or .png with the parts in colour
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// Keep the result with the asset, under this name
    #[arg(long, value_name = "NAME")]
    save: Option<String>,
    /// Take the parts from another tool's .seg file
    #[arg(long, value_name = "FILE.seg", conflicts_with_all = ["how", "stored"])]
    from: Option<PathBuf>,
    /// Take the parts that the asset has under this name
    #[arg(long, value_name = "NAME", conflicts_with = "how")]
    stored: Option<String>,
    #[command(flatten)]
    method: MethodArguments,
}

impl Segment {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        self.output.iter().try_for_each(|output| files::check_output(output, &["seg"]))?;
        let (method, needs_library) = (self.method.method()?, self.save.is_some() || self.stored.is_some());
        let Subject { loaded, asset } = Subject::open(&self.input, needs_library, self.output.as_deref(), place)?;
        let parts = match (&self.from, asset.as_ref().zip(self.stored.as_ref())) {
            (Some(file), _) => {
                let labels = parse_seg(&shapewright_formats::read_file(file).map_err(Failure::of(file))?)
                    .map_err(Failure::of(file))?;
                from_labels("external", &loaded.model, &labels, file)?
            }
            (_, Some(((library, id), name))) => {
                let (method, labels) = library.segmentation_labels(id, name)?;
                from_labels(&method, &loaded.model, &Vec::from_iter(labels.into_iter().map(i64::from)), &self.input)?
            }
            _ => compute(&loaded.model, &method, &self.input)?,
        };
        if let Some(((library, id), name)) = asset.as_ref().zip(self.save.as_ref()) {
            library.save_segmentation(id, name, &parts)?;
            tell(format!("Saved {} as {name:?}", counted(parts.segments().len(), "part")));
        }
        match &self.output {
            Some(output) if files::has_extension(output, "seg") => {
                std::fs::write(output, to_seg(parts.labels())).map_err(Failure::of(output))?
            }
            Some(output) => files::write(&paint(&loaded.model, &parts.colors()), output, &loaded)?,
            None => {}
        }
        console.print(&parts, describe)
    }
}

fn from_labels(method: &str, model: &Model, labels: &[i64], file: &Path) -> Outcome<Segmentation> {
    let mismatch = || {
        format!(
            "it has {}, but the model has {} triangles",
            counted(labels.len(), "label"),
            grouped(model.triangle_count())
        )
    };
    Segmentation::from_labels(method, &model.mesh(), labels).ok_or_else(|| Failure::of(file)(mismatch()))
}

fn compute(model: &Model, method: &Method, input: &Path) -> Outcome<Segmentation> {
    let solid = repair(&model.mesh(), &RepairOptions::for_analysis()).map_err(Failure::of(input))?.solid;
    let parts = segment(model, &solid, method);
    let wanted = match method {
        Method::Auto(options) => options.parts,
        Method::Primitives(options) => options.parts,
        _ => None,
    };
    if wanted.is_some_and(|wanted| parts.segments().len() < wanted) {
        warn(input, &[format!("its triangles give only {}", counted(parts.segments().len(), "part"))]);
    }
    Ok(parts)
}
