use super::files;
use super::subject::Subject;
use crate::console::{Console, tell};
use crate::failure::Outcome;
use crate::place::Place;
use crate::text::table;
use shapewright_features::{Grasp, Markers};
use shapewright_library::NamedFeature;
use std::path::PathBuf;

/// Show what can be done with an asset: its surfaces, seats, storage, clearances and handles
#[derive(clap::Args)]
pub(crate) struct Features {
    /// An id, a name or a source path
    asset: PathBuf,
    /// Leave out the handles that a hand of this length cannot hold, from the wrist to the fingertips. An adult's is 0.19
    #[arg(long, value_name = "LENGTH", value_parser = hand)]
    hand: Option<f64>,
    /// A model or a .png with the features marked
    #[arg(short, long)]
    output: Option<PathBuf>,
}

fn hand(text: &str) -> Result<f64, &'static str> {
    shapewright_library::parse_length(text)
        .filter(|length| (0.01..=5.0).contains(length))
        .ok_or("expected a length from 1cm to 5m")
}

#[derive(serde::Serialize)]
struct Row {
    #[serde(flatten)]
    feature: NamedFeature,
    /// Where the wrist is when the hand holds it.
    wrist: Option<[f64; 3]>,
}

impl Features {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        self.output.iter().try_for_each(|output| files::check_output(output, &[]))?;
        let library = place.open()?;
        let id = library.find(&self.asset.to_string_lossy())?;
        let (placement, mut features) = (library.placement(&id)?, library.features(&id)?);
        let hand = self.hand.unwrap_or(Grasp::ADULT_HAND) / placement.scale;
        features.retain(|found| self.hand.is_none() || found.feature.grasp.is_none_or(|grasp| grasp.fits(hand)));
        if let Some(output) = &self.output {
            let subject = Subject::open(id.as_str().as_ref(), true, Some(output), place)?;
            let marked = features.iter().fold(Markers::on(subject.loaded.model.clone()), |marks, found| {
                marks.feature(&found.feature, placement.up.into(), hand)
            });
            subject.write(&marked.finish(), &placement.frame(), output)?;
        }
        if features.is_empty() {
            tell("It has no features. They follow from its class and its size; `shapewright show` gives those.");
        }
        let wrist = |found: &NamedFeature| found.feature.grasp.map(|grasp| grasp.wrist(found.feature.position, hand));
        let rows = Vec::from_iter(features.iter().map(|found| Row { wrist: wrist(found), feature: found.clone() }));
        console.print(&rows, |_| feature_table(&features, placement.scale))
    }
}

pub(super) fn feature_table(features: &[NamedFeature], scale: f64) -> Vec<String> {
    let row = |found: &NamedFeature| {
        let confidence =
            if found.is_accepted { "accepted".to_owned() } else { format!("{:.2}", found.feature.confidence) };
        vec![found.name.clone(), found.summary(scale), found.offers.join(", "), confidence]
    };
    table(&["FEATURE", "MEASURES", "OFFERS", "CONFIDENCE"], features.iter().map(row))
}
