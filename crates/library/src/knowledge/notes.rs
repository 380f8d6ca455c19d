//! What is said of an asset or a part, in plain words.

use super::words::{label, labels, texts};
use crate::error::Result;
use crate::properties::{Properties, named, points, text_of};
use crate::suggest::direction_name;
use crate::vocabulary::{CORE, INFERRED, KEPT_PARTS, PARTS, PEOPLE, skos, sw, topic_of};
use crate::{AssetId, Library};
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{NamedNode, Term};
use shapewright_store::{Conflict, Pattern, View};
use std::collections::BTreeMap;

/// What is said of an asset or of one of its parts.
#[derive(Clone, Debug, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Notes {
    /// The part's name after the prefix `part:`, or `None` for the whole asset.
    pub part: Option<String>,
    /// Its name, or else "part" and its number.
    pub name: String,
    /// The labels of the classes that people gave it.
    pub classes: Vec<String>,
    /// The label of the class that is suggested for an asset, if that is likely.
    pub suggested_classes: Vec<String>,
    /// The labels of the classes that follow.
    pub inferred_classes: Vec<String>,
    /// Its tags.
    pub tags: Vec<String>,
    /// Its attributes and relations, given or inferred, by label.
    pub values: BTreeMap<String, Vec<String>>,
    /// A part's geometry.
    pub measures: Option<PartMeasures>,
    /// Whether it was mapped from an earlier version and nobody has annotated or changed it since.
    pub needs_review: bool,
    /// What the ontologies rule out about it.
    pub conflicts: Vec<String>,
}

/// A kept part's size, and its place among the other kept parts.
#[derive(Clone, Debug, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct PartMeasures {
    /// The number of its triangles.
    pub triangles: usize,
    /// Along its axis.
    pub length: f64,
    /// Around its axis.
    pub girth: f64,
    /// That of a circle as long as its girth, or the one that its segmenter fitted.
    pub radius: f64,
    /// Its area.
    pub area: f64,
    /// With its openings closed.
    pub volume: f64,
    /// The centre of its oriented box, and then the three edges as vectors, longest first.
    pub oriented_box: Vec<[f64; 3]>,
    /// The names of the parts that it touches.
    pub adjacent: Vec<String>,
    /// Of those that share triangles with it.
    pub overlaps: Vec<String>,
    /// Of those that lie wholly in it.
    pub contains: Vec<String>,
}

pub(super) fn notes(view: View, node: &NamedNode) -> Result<Notes> {
    let within = |graph| Pattern::about(node).inside(graph);
    let classes =
        |graph| labels(view, view.objects(within(graph).with(rdf::TYPE))?.into_iter().filter(|class| !is_core(class)));
    let mut values: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for quad in [view.quads(within(PEOPLE))?, view.quads(within(INFERRED))?].concat() {
        if ![rdf::TYPE, sw::TAG].contains(&quad.predicate.as_ref()) {
            values.entry(label(view, &quad.predicate.clone().into())?).or_default().push(value_label(view, &quad)?);
        }
    }
    values.values_mut().for_each(|values| values.sort());
    let kept = Properties::within(view, node, KEPT_PARTS)?;
    let (number, related) = (
        |property| kept.number(property).unwrap_or(0.0),
        |property| labels(view, kept.nodes(property).into_iter().map(Term::from)),
    );
    let corners: Vec<f64> =
        kept.text(sw::ORIENTED_BOX).unwrap_or_default().split(' ').filter_map(|word| word.parse().ok()).collect();
    let measures = PartMeasures {
        triangles: kept.number(sw::TRIANGLE_COUNT).unwrap_or(0),
        length: number(sw::LENGTH),
        girth: number(sw::GIRTH),
        radius: number(sw::RADIUS),
        area: number(sw::AREA),
        volume: number(sw::VOLUME),
        oriented_box: corners.as_chunks().0.to_vec(),
        adjacent: related(sw::ADJACENT_TO)?,
        overlaps: related(sw::OVERLAPS)?,
        contains: related(sw::CONTAINS)?,
    };
    Ok(Notes {
        part: node.as_str().strip_prefix(PARTS).map(str::to_owned),
        name: label(view, &node.clone().into())?,
        classes: classes(PEOPLE)?,
        suggested_classes: AssetId::of(node.as_str()).map_or(Ok(Vec::new()), |id| {
            labels(view, view.objects(Pattern::about(node).with(rdf::TYPE).inside(&id.suggestion_graph()))?)
        })?,
        inferred_classes: classes(INFERRED)?,
        tags: Properties::of(view, node)?.texts(sw::TAG),
        values,
        measures: (!corners.is_empty()).then_some(measures),
        needs_review: kept.text(sw::NEEDS_REVIEW).is_some(),
        conflicts: conflicts(view, node)?,
    })
}

fn value_label(view: View, quad: &oxrdf::Quad) -> Result<String> {
    let is_direction = [sw::UP, sw::FRONT].contains(&quad.predicate.as_ref());
    let own = text_of(&quad.object)
        .filter(|_| is_direction)
        .and_then(|text| points(text).pop())
        .map(|direction| direction_name(direction.into()));
    own.map_or_else(|| label(view, &quad.object), Ok)
}

fn is_core(term: &Term) -> bool {
    matches!(term, Term::NamedNode(name) if name.as_str().starts_with(CORE))
}

/// The asset's own notes, and then those of its kept parts by name.
pub(crate) fn notes_of(view: View, id: &AssetId) -> Result<Vec<Notes>> {
    let parts = Properties::within(view, &id.node(), KEPT_PARTS)?.nodes(sw::HAS_PART);
    let mut all = [id.node()].iter().chain(&parts).map(|node| notes(view, node)).collect::<Result<Vec<Notes>>>()?;
    all[1..].sort_by_cached_key(|notes| {
        (notes.name.strip_prefix("part ").and_then(|number| number.parse::<usize>().ok()), notes.name.clone())
    });
    Ok(all)
}

/// A class's labels and synonyms, by which its members are searched.
pub(crate) fn class_names(view: View, class: &NamedNode) -> Result<Vec<String>> {
    Ok([
        texts(view, class, rdfs::LABEL)?,
        texts(view, class, skos::ALT_LABEL)?,
        vec![label(view, &class.clone().into())?],
    ]
    .concat())
}

fn conflicts(view: View, node: &NamedNode) -> Result<Vec<String>> {
    let describe = |conflict: Conflict| match conflict {
        Conflict::Disjoint(classes) => Ok(format!("nothing can be both {}", labels(view, classes)?.join(" and "))),
        Conflict::Functional(property, values) => {
            Ok(format!("it can have one {}, and has {}", label(view, &property)?, labels(view, values)?.join(" and ")))
        }
        other => Ok(format!("{other:?}")),
    };
    view.conflicts(node.into())?.into_iter().map(describe).collect()
}

impl Library {
    /// All that the ontologies rule out about anything that people spoke of, each with what it is about.
    pub fn conflicts(&self) -> Result<Vec<String>> {
        self.store.read(|view| {
            let (mut found, mut nodes) = (
                Vec::new(),
                named([view.subjects(Pattern::within(PEOPLE))?, view.subjects(Pattern::within(INFERRED))?].concat()),
            );
            nodes.sort();
            nodes.dedup();
            for node in nodes {
                for conflict in conflicts(view, &node)? {
                    let asset =
                        topic_of(node.as_str()).map(|id| AssetId(id.to_owned()).node()).filter(|asset| *asset != node);
                    let names = asset
                        .into_iter()
                        .chain([node.clone()])
                        .map(|node| label(view, &node.into()))
                        .collect::<Result<Vec<_>>>()?;
                    found.push(format!("{}: {conflict}", names.join(", ")));
                }
            }
            Ok(found)
        })
    }
}
