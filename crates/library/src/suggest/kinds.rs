//! The classes that a whole asset may be of, with what the ontologies say is typical of them.

use crate::error::Result;
use crate::knowledge::{Sort, local_name};
use crate::properties::{named, text_of};
use crate::vocabulary::{object, skos, smart, world};
use oxrdf::vocab::rdfs;
use oxrdf::{NamedNode, NamedNodeRef, Term};
use shapewright_features::{Expectation, Facing, FeatureKind};
use shapewright_store::{Pattern, View};
use std::collections::{BTreeMap, BTreeSet};

/// Every built-in class of whole things is under one of these.
const WHOLES: [&str; 6] =
    ["object#Object", "human#Character", "human#Garment", "creature#Weapon", "creature#Armour", "creature#Accessory"];
const OURS: &str = "urn:shapewright:";
/// The class of each kind of feature, in the order of [`FeatureKind::ALL`].
pub(super) const FEATURE_CLASSES: [&str; 5] =
    ["SupportSurface", "SeatFeature", "Storage", "Clearance", "HandleFeature"];

/// How plainly a name means its class.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Wording {
    Label,
    /// A word that means it only in the name of a file, or one of an ontology that is not under ours.
    Hint,
}

#[derive(Debug, Default)]
struct Class {
    parents: Vec<NamedNode>,
    size: [Option<f64>; 3],
    facing: Option<Facing>,
    features: Vec<NamedNode>,
}

#[derive(Debug, Default)]
pub(super) struct Kinds {
    classes: BTreeMap<NamedNode, Class>,
}

impl Kinds {
    pub(super) fn read(view: View) -> Result<Self> {
        let declared = named(Sort::Class.declarations(view)?.into_iter().map(|quad| quad.subject.into()));
        let mut classes = BTreeMap::from_iter(declared.into_iter().map(|class| (class, Class::default())));
        let mut each = |predicate: NamedNodeRef, note: &dyn Fn(&mut Class, Term)| {
            for quad in view.quads(Pattern::default().with(predicate))? {
                named([quad.subject.into()])
                    .pop()
                    .and_then(|class| classes.get_mut(&class))
                    .into_iter()
                    .for_each(|class| note(class, quad.object.clone()));
            }
            Ok::<_, crate::Error>(())
        };
        each(rdfs::SUB_CLASS_OF, &|class, parent| class.parents.extend(named([parent])))?;
        each(smart::TYPICAL_FEATURE, &|class, feature| class.features.extend(named([feature])))?;
        each(world::FACES, &|class, way| class.facing = named([way]).first().and_then(facing))?;
        for (axis, predicate) in
            [object::TYPICAL_WIDTH, object::TYPICAL_HEIGHT, object::TYPICAL_DEPTH].into_iter().enumerate()
        {
            let length = |text: &str| text.parse().ok().filter(|length: &f64| length.is_normal() && *length > 0.0);
            each(predicate, &|class, value| class.size[axis] = text_of(&value).and_then(length))?;
        }
        classes.values_mut().for_each(|class| class.parents.sort());
        Ok(Self { classes })
    }

    /// Every name of every class of whole things.
    pub(super) fn names(&self, view: View) -> Result<Vec<(String, Wording, NamedNode)>> {
        let wording = |class: &NamedNode| {
            let ours =
                Vec::from_iter(self.lineage(class).into_iter().filter_map(|class| class.as_str().strip_prefix(OURS)));
            match ours.iter().any(|name| WHOLES.contains(name)) {
                true => Some(Wording::Label),
                false => ours.is_empty().then_some(Wording::Hint),
            }
        };
        let wholes = BTreeMap::from_iter(self.classes.keys().filter_map(|class| Some((class, wording(class)?))));
        let (mut names, mut labelled) = (Vec::new(), BTreeSet::new());
        for predicate in [rdfs::LABEL, skos::PREF_LABEL, skos::ALT_LABEL, skos::HIDDEN_LABEL] {
            for quad in view.quads(Pattern::default().with(predicate))? {
                let class = named([quad.subject.into()]).pop().and_then(|class| wholes.get_key_value(&class));
                if let Some(((&class, &wording), text)) = class.zip(text_of(&quad.object)) {
                    names.push((
                        text.to_owned(),
                        if predicate == skos::HIDDEN_LABEL { Wording::Hint } else { wording },
                        class.clone(),
                    ));
                    labelled.insert(class);
                }
            }
        }
        let bare = wholes.iter().filter(|(class, _)| !labelled.contains(*class));
        Ok(names
            .into_iter()
            .chain(bare.map(|(&class, &wording)| (local_name(class).to_owned(), wording, class.clone())))
            .collect())
    }

    /// A class and all above it, nearest first.
    pub(super) fn lineage<'a>(&'a self, class: &'a NamedNode) -> Vec<&'a NamedNode> {
        let (mut line, mut next) = (vec![class], 0);
        while let Some(&class) = line.get(next) {
            for parent in self.classes.get(class).into_iter().flat_map(|class| &class.parents) {
                line.extend((!line.contains(&parent)).then_some(parent));
            }
            next += 1;
        }
        line
    }

    pub(super) fn is_a(&self, class: &NamedNode, above: NamedNodeRef) -> bool {
        self.lineage(class).iter().any(|class| **class == above)
    }

    fn nearest<T>(&self, class: &NamedNode, get: impl Fn(&Class) -> Option<T>) -> Option<T> {
        self.lineage(class).into_iter().find_map(|class| get(self.classes.get(class)?))
    }

    pub(super) fn expectation(&self, class: Option<&NamedNode>) -> Expectation {
        let mut expected = Expectation::default();
        expected.size =
            class.and_then(|class| self.nearest(class, |class| Some([class.size[0]?, class.size[1]?, class.size[2]?])));
        expected.facing = class.and_then(|class| self.nearest(class, |class| class.facing));
        expected
    }

    /// Whether it names a sort of thing, such as furniture, and no thing with a size of its own.
    pub(super) fn is_vague(&self, class: &NamedNode) -> bool {
        class.as_str().starts_with(OURS) && self.expectation(Some(class)).size.is_none()
    }

    /// The kinds of feature that it typically has. Of a vague class, or one that is not under ours, that is not known.
    pub(super) fn features(&self, class: &NamedNode) -> Option<Vec<FeatureKind>> {
        let listed = self.nearest(class, |class| Some(class.features.clone()).filter(|features| !features.is_empty()));
        let has = |kind: &FeatureKind| {
            listed.iter().flatten().any(|feature| local_name(feature) == FEATURE_CLASSES[*kind as usize])
        };
        let kinds = Vec::from_iter(FeatureKind::ALL.into_iter().filter(has));
        (!kinds.is_empty() || self.expectation(Some(class)).size.is_some()).then_some(kinds)
    }
}

fn facing(way: &NamedNode) -> Option<Facing> {
    let ways = [
        ("awayFromBack", Facing::AwayFromBack),
        ("towardsOpening", Facing::TowardsOpening),
        ("towardsFace", Facing::TowardsFace),
        ("alongLength", Facing::AlongLength),
        ("anyWay", Facing::AnyWay),
    ];
    ways.into_iter().find(|(name, _)| *name == local_name(way)).map(|(_, facing)| facing)
}
