//! What an asset is: by the words of its name, nodes and folders, by its body, and by the assets that it is most like.

use super::context::{Context, Subject};
use super::draft::Guess;
use crate::error::Result;
use crate::knowledge::label;
use crate::shapes::{Shapes, likeness_of};
use crate::vocabulary::{creature, human};
use oxrdf::NamedNode;
use shapewright_features::BodyPlan;
use std::collections::BTreeMap;

/// The worth of a word in the name of a main node, and in the nearest three folders, against one in the file's name.
const NODE: f64 = 0.6;
const FOLDERS: [f64; 3] = [0.55, 0.4, 0.3];
const BODY: f64 = 0.62;
/// A class gains this share of the evidence for the classes above it.
const INHERITED: f64 = 0.35;
/// The worth of a vague class, such as furniture, against one with a size.
const VAGUE: f64 = 0.7;
/// How much odd proportions count against a class. They only decide between the meanings of a name.
const PROPORTIONS: f64 = 0.1;
/// Below this confidence, a name may be a chance: there is a table in `comfortable`.
const WEAK_NAME: f64 = 0.66;
/// Of the nearest so many assets, so many with a class vote.
const NEIGHBORS: [usize; 2] = [40, 5];
/// The likeness from which a neighbour has a voice, and that at which it has the whole of it.
const LIKENESS: [f64; 2] = [0.55, 0.88];
const NEIGHBOR: f64 = 0.75;

/// For each class, how strongly it is spoken for, and by what most.
type Evidence = BTreeMap<NamedNode, (f64, &'static str)>;

fn add(evidence: &mut Evidence, class: NamedNode, worth: f64, method: &'static str) {
    let (known, by) = evidence.entry(class).or_insert((0.0, method));
    // Several sources seldom are independent: a node is often named after its file.
    (*known, *by) = if worth > *known { (worth + 0.2 * *known, method) } else { (*known + 0.2 * worth, *by) };
}

impl Context<'_> {
    /// The class that fits best and that nobody has ruled out. It leaves out the neighbours unless asked.
    pub(super) fn guess_class(&self, subject: &Subject, with_neighbors: bool) -> Result<Option<Guess<NamedNode>>> {
        let (mut evidence, entry) = (Evidence::new(), &subject.entry);
        let nodes = subject.study.main_nodes.iter().map(|name| (name.as_str(), NODE, "node name"));
        let folders = entry.folder.rsplit('/').zip(FOLDERS).map(|(name, worth)| (name, worth, "folder name"));
        for (name, weight, method) in [(entry.name.as_str(), 1.0, "file name")].into_iter().chain(nodes).chain(folders)
        {
            self.lexicon
                .meanings(name)
                .into_iter()
                .for_each(|(class, worth)| add(&mut evidence, class, weight * worth, method));
        }
        if let Some(body) = subject
            .study
            .body
            .as_ref()
            .filter(|_| subject.study.body_confidence >= 0.5 && !subject.said.rejects("body"))
        {
            let class = if body.plan == BodyPlan::Quadruped { creature::QUADRUPED } else { human::CHARACTER };
            add(&mut evidence, class.into(), BODY * subject.study.body_confidence, "body");
        }
        // Once a person has said what it is, only its own name may say more.
        let is_settled = subject.said.classes.iter().any(|class| !self.kinds.is_vague(class));
        evidence.retain(|_, (_, method)| !is_settled || *method == "file name");
        let guess = self.choose(subject, &evidence)?;
        let is_doubtful = |guess: &Guess<NamedNode>| {
            guess.method == "body"
                || self.kinds.is_vague(&guess.value)
                || guess.method == "file name" && guess.confidence < WEAK_NAME
        };
        if !with_neighbors || is_settled || guess.as_ref().is_some_and(|guess| !is_doubtful(guess)) {
            return Ok(guess);
        }
        self.ask_neighbors(subject)?
            .into_iter()
            .for_each(|(class, worth)| add(&mut evidence, class, worth, "similar shapes"));
        self.choose(subject, &evidence)
    }

    fn choose(&self, subject: &Subject, evidence: &Evidence) -> Result<Option<Guess<NamedNode>>> {
        let mut scored = Vec::new();
        for (class, &(own, method)) in evidence {
            let (lineage, said) = (self.kinds.lineage(class), &subject.said);
            let mut is_rejected = false;
            for above in lineage.iter().filter(|_| said.rejected_of("class").next().is_some()) {
                is_rejected |= said.rejects(&format!("class {}", label(self.view, &(*above).clone().into())?));
            }
            // It may only make more exact what a person said.
            if is_rejected || said.classes.iter().any(|given| given == class || !lineage.contains(&given)) {
                continue;
            }
            let inherited = lineage[1..]
                .iter()
                .filter_map(|above| evidence.get(*above))
                .map(|(worth, _)| *worth)
                .fold(0.0, f64::max);
            let (expected, bearings) = (self.kinds.expectation(Some(class)), &subject.study.bearings);
            let worth = own * if self.kinds.is_vague(class) { VAGUE } else { 1.0 } + INHERITED * inherited;
            scored.push((worth - PROPORTIONS * bearings.misfit(&expected).min(4.0), worth, class, method));
        }
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let Some(&(score, worth, class, method)) = scored.first() else { return Ok(None) };
        let is_rival =
            |other: &NamedNode| !self.kinds.is_a(class, other.as_ref()) && !self.kinds.is_a(other, class.as_ref());
        let doubt =
            scored.iter().find(|other| is_rival(other.2)).map_or(0.0, |rival| 0.35 * ((rival.0 - score) / 0.2).exp());
        let confidence = (0.3 + 0.62 * worth.min(1.0) + 0.05 * (worth - 1.0).clamp(0.0, 1.0)) * (1.0 - doubt);
        Ok(Some(Guess { value: class.clone(), confidence, method }))
    }

    /// Votes of the most similar assets whose class a person or their own name gave.
    fn ask_neighbors(&self, subject: &Subject) -> Result<BTreeMap<NamedNode, f64>> {
        let (mut voters, mut votes) = (Vec::new(), BTreeMap::new());
        let (table, own) = (self.library.shape_table(self.view, Shapes::Assets)?, &subject.entry.id);
        let nearest = likeness_of(self.view, own)?
            .map(|query| table.best(NEIGHBORS[0], |id, _| id != own, |other| query.profile.similarity_to_bytes(other)));
        for (likeness, id, _) in nearest.unwrap_or_default() {
            if voters.len() < NEIGHBORS[1] && f64::from(likeness) > LIKENESS[0] {
                voters.extend(
                    self.sibling(&id)?
                        .and_then(|other| other.known_class.clone())
                        .map(|class| (class, f64::from(likeness))),
                );
            }
        }
        let Some(&(_, best)) = voters.first() else { return Ok(votes) };
        let voice = |likeness: f64| ((likeness - best) / 0.04).exp();
        let (total, closeness) = (
            voters.iter().map(|voter| voice(voter.1)).sum::<f64>(),
            ((best - LIKENESS[0]) / (LIKENESS[1] - LIKENESS[0])).min(1.0),
        );
        voters.into_iter().for_each(|(class, likeness)| {
            *votes.entry(class).or_default() += NEIGHBOR * closeness * voice(likeness) / total
        });
        Ok(votes)
    }
}
