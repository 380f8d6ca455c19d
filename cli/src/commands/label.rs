use super::files;
use super::subject::Subject;
use crate::console::{Console, warn};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::{fields, grouped, rounded, table};
use shapewright_features::{Body, BodyLabel, BodyMeasure, BodyOptions, BodyPlan, Landmark, Markers, find_body};
use shapewright_mesh::Mesh;
use shapewright_repair::{RepairOptions, repair};
use shapewright_segment::{Mosaic, paint};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The last colour of the palette, for what is no part of the body.
const GREY: u32 = 11;

/// Find a character's body parts, landmarks and measures
#[derive(clap::Args)]
pub(crate) struct Label {
    /// A model file, or an asset of the library
    #[arg(value_name = "FILE|ASSET")]
    input: PathBuf,
    /// A .txt file with the part of each triangle, or a model or .png with the parts in colour
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// How it is built [default: whichever fits best]
    #[arg(long = "as", value_name = "PLAN", ignore_case = true)]
    plan: Option<Plan>,
    /// Use its geometry alone, even if it has a skin
    #[arg(long)]
    ignore_skin: bool,
    /// In a .txt file, write left-arm and right-arm in place of arm, and so on
    #[arg(long)]
    sides: bool,
    /// In a model or a picture, mark the landmarks too
    #[arg(long)]
    landmarks: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Plan {
    Humanoid,
    Quadruped,
}

#[derive(serde::Serialize)]
struct Report<'a> {
    plan: Option<BodyPlan>,
    confidence: f64,
    is_from_skin: bool,
    up: Option<[f64; 3]>,
    front: Option<[f64; 3]>,
    parts: Vec<Share>,
    landmarks: &'a [Landmark],
    measures: &'a [BodyMeasure],
}

#[derive(serde::Serialize)]
struct Share {
    name: String,
    triangles: usize,
    area: f64,
}

impl Label {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        self.output.iter().try_for_each(|output| files::check_output(output, &["txt"]))?;
        let (subject, mut options) =
            (Subject::open(&self.input, false, self.output.as_deref(), place)?, BodyOptions::default());
        options.plan = self.plan.map(|plan| [BodyPlan::Humanoid, BodyPlan::Quadruped][plan as usize]);
        (options.ignore_skin, options.min_confidence) = (self.ignore_skin, if self.plan.is_some() { 0.0 } else { 0.1 });
        options.front = subject.front()?;
        let (model, mesh) = (&subject.loaded.model, subject.loaded.model.mesh());
        let solid = repair(&mesh, &RepairOptions::for_analysis()).map_err(Failure::of(&self.input))?.solid;
        let found = find_body(model, &Mosaic::new(model, &solid), &options);
        let (body, confidence) =
            (found.as_ref().ok(), found.as_ref().map_or_else(|confidence| *confidence, |body| body.confidence));
        warn_of_doubt(&self.input, body, confidence);
        let labels = body.map_or_else(|| vec![None; mesh.triangles().len()], |body| body.labels.clone());
        match &self.output {
            Some(output) if files::has_extension(output, "txt") => {
                let word =
                    |label: BodyLabel| if self.sides { label.sided_word() } else { label.part.name().to_owned() };
                let line = |label: &Option<BodyLabel>| label.map_or("-".to_owned(), word) + "\n";
                std::fs::write(output, String::from_iter(labels.iter().map(line))).map_err(Failure::of(output))?;
            }
            Some(output) => {
                let painted =
                    paint(model, &Vec::from_iter(labels.iter().map(|label| label.map_or(GREY, |label| label.color()))));
                let marks = body.filter(|_| self.landmarks).map_or(&[][..], |body| &body.landmarks);
                subject.write(
                    &Markers::on(painted).landmarks(marks).finish(),
                    &body.map(|body| body.frame).unwrap_or_default(),
                    output,
                )?;
            }
            None => {}
        }
        console.print(&Report::new(&mesh, body, confidence), describe)
    }
}

pub(super) fn warn_of_doubt(input: &Path, body: Option<&Body>, confidence: f64) {
    match body {
        None if confidence == 0.0 => {
            warn(input, &["no head and four limbs stand out from it, so nothing is labelled".to_owned()])
        }
        None => {
            warn(input, &[format!("it does not look like a body (confidence {confidence:.2}), so nothing is labelled")])
        }
        Some(body) if confidence < 0.5 => {
            warn(input, &[format!("it hardly looks like a {} (confidence {confidence:.2})", body.plan.name())])
        }
        Some(_) => {}
    }
}

impl<'a> Report<'a> {
    fn new(mesh: &Mesh, body: Option<&'a Body>, confidence: f64) -> Self {
        let mut parts = BTreeMap::new();
        for (face, label) in mesh
            .faces()
            .zip(body.into_iter().flat_map(|body| &body.labels))
            .filter_map(|(face, label)| Some((face, (*label)?)))
        {
            let share = parts.entry(label).or_insert_with(|| Share { name: label.name(), triangles: 0, area: 0.0 });
            (share.triangles, share.area) = (share.triangles + 1, share.area + mesh.area_vector(face).norm());
        }
        Self {
            plan: body.map(|body| body.plan),
            confidence,
            is_from_skin: body.is_some_and(|body| body.is_from_skin),
            up: body.map(|body| body.frame.up().into()),
            front: body.map(|body| body.frame.front().into()),
            parts: parts.into_values().collect(),
            landmarks: body.map_or(&[], |body| &body.landmarks),
            measures: body.map_or(&[], |body| &body.measures),
        }
    }
}

fn describe(report: &Report) -> Vec<String> {
    let point = |point: [f64; 3]| point.map(|value| rounded(if value.abs() < 1e-9 { 0.0 } else { value })).join(" ");
    let source = if report.is_from_skin { ", by its skin" } else { "" };
    let mut facts = vec![
        (
            "Body",
            format!("{} (confidence {:.2}){source}", report.plan.map_or("none", BodyPlan::name), report.confidence),
        ),
        ("Up", report.up.map(point).unwrap_or_default()),
        ("Front", report.front.map(point).unwrap_or_default()),
    ];
    facts.extend(report.measures.iter().map(|measure| (measure.name.as_str(), rounded(measure.value))));
    let total: f64 = report.parts.iter().map(|part| part.area).sum();
    let parts = report
        .parts
        .iter()
        .map(|part| vec![part.name.clone(), grouped(part.triangles), format!("{:.1}%", 100.0 * part.area / total)]);
    let landmarks = report.landmarks.iter().map(|landmark| vec![landmark.name.clone(), point(landmark.position)]);
    let blocks =
        [fields(&facts), table(&["PART", "TRIANGLES", "AREA"], parts), table(&["LANDMARK", "POSITION"], landmarks)];
    Vec::from_iter(blocks.into_iter().filter(|block| !block.is_empty())).join(&String::new())
}
