use super::files;
use super::label::warn_of_doubt;
use super::subject::Subject;
use crate::console::{Console, warn};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::counted;
use shapewright_features::{BodyPlan, Markers, RigOptions, Skeleton, bend, rig};
use std::path::PathBuf;

/// Give a model a skeleton and skin weights
#[derive(clap::Args)]
pub(crate) struct Rig {
    /// A model file, or an asset of the library
    #[arg(value_name = "FILE|ASSET")]
    input: PathBuf,
    /// A .glb file for the skinned model, or a .png for a picture
    #[arg(short, long)]
    output: Option<PathBuf>,
    /// Which skeleton [default: a body's if it seems one, else that of its tubes]
    #[arg(long = "as", value_name = "PLAN", ignore_case = true)]
    plan: Option<Plan>,
    /// Use its geometry alone, even if it has a skin
    #[arg(long)]
    ignore_skin: bool,
    /// Bend a joint, such as l_elbow=90; may be repeated
    #[arg(long, value_name = "JOINT=DEGREES", value_parser = angle)]
    bend: Vec<(String, f64)>,
    /// In a picture, show the skeleton through the model
    #[arg(long)]
    skeleton: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Plan {
    Humanoid,
    Quadruped,
    Tubes,
}

fn angle(text: &str) -> Result<(String, f64), &'static str> {
    let (joint, degrees) = text.split_once('=').ok_or("expected JOINT=DEGREES")?;
    let degrees = degrees.trim().parse().ok().filter(|degrees: &f64| degrees.abs() <= 360.0);
    Ok((joint.trim().to_lowercase(), degrees.ok_or("expected an angle from -360 to 360")?))
}

#[derive(serde::Serialize)]
struct Report {
    plan: &'static str,
    confidence: Option<f64>,
    joints: Skeleton,
}

impl Rig {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let is_picture = self.output.as_ref().is_some_and(|output| files::has_extension(output, "png"));
        if let Some(output) = self.output.as_ref().filter(|output| !is_picture && !files::has_extension(output, "glb"))
        {
            return Err(Failure::Usage(format!("{}: only .glb holds a skin, and .png shows one", output.display())));
        } else if self.skeleton && !is_picture {
            return Err(Failure::Usage("--skeleton is for a picture; give -o FILE.png".to_owned()));
        }
        let (subject, mut options) =
            (Subject::open(&self.input, false, self.output.as_deref(), place)?, RigOptions::default());
        options.body.plan =
            self.plan.and_then(|plan| [BodyPlan::Humanoid, BodyPlan::Quadruped].get(plan as usize).copied());
        (options.body.ignore_skin, options.tubes) = (self.ignore_skin, self.plan == Some(Plan::Tubes));
        options.body.front = subject.front()?;
        let mut rigged = rig(&subject.loaded.model, &options).map_err(Failure::of(&self.input))?;
        rigged.body.iter().for_each(|body| warn_of_doubt(&self.input, Some(body), body.confidence));
        if !is_picture && self.output.is_some() && subject.loaded.model.joints().next().is_some() {
            warn(&self.input, &["the output has the new skeleton in place of its own, and no animations".to_owned()]);
        }
        if !self.bend.is_empty() {
            let names = Vec::from_iter(rigged.skeleton.joints.iter().map(|joint| joint.name.as_str()));
            let unknown =
                |name: &str| Failure::Usage(format!("there is no joint {name:?}; there are {}", names.join(", ")));
            let bends = self.bend.iter().map(|(name, degrees)| {
                Ok((names.iter().position(|own| own == name).ok_or_else(|| unknown(name))?, *degrees))
            });
            rigged = bend(&rigged, &bends.collect::<Outcome<Vec<_>>>()?).map_err(Failure::of(&self.input))?;
        }
        if let Some(output) = &self.output {
            let x_ray = self.skeleton.then(|| Markers::within(&rigged.model).skeleton(&rigged.skeleton).finish());
            subject.write(x_ray.as_ref().unwrap_or(&rigged.model), &rigged.frame(), output)?;
        }
        let plan = rigged.body.as_ref().map_or("tubes", |body| body.plan.name());
        console.print(
            &Report { plan, confidence: rigged.body.map(|body| body.confidence), joints: rigged.skeleton },
            describe,
        )
    }
}

/// A line for each chain of joints, under the joint that it hangs from.
fn describe(report: &Report) -> Vec<String> {
    let (joints, mut chains) = (&report.joints.joints, Vec::<Vec<usize>>::new());
    for (index, joint) in joints.iter().enumerate() {
        match chains.last_mut().filter(|chain| chain.last().copied() == joint.parent) {
            Some(chain) => chain.push(index),
            None => chains.push(vec![index]),
        }
    }
    let line = |chain: &Vec<usize>| {
        let from = joints[chain[0]].parent.map_or(String::new(), |parent| format!("  {}: ", joints[parent].name));
        from + &Vec::from_iter(chain.iter().map(|&joint| joints[joint].name.as_str())).join(", ")
    };
    let kind = if report.plan == "tubes" { "along its tubes".to_owned() } else { format!("of a {}", report.plan) };
    [format!("A skeleton {kind}, with {}", counted(joints.len(), "joint"))]
        .into_iter()
        .chain(chains.iter().map(line))
        .collect()
}
