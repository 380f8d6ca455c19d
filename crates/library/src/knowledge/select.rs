//! From what a person typed to a part, or to a set of triangles.

use super::words::{Dictionary, Sort, label};
use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::parts::{AUTOMATIC, key, triangle_count, triangles_of};
use crate::properties::Properties;
use crate::vocabulary::{KEPT_PARTS, PARTS, VERSIONS, node, sw};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedNodeRef};
use shapewright_mesh::{FaceId, Model, Surface};
use shapewright_segment::Selection;
use shapewright_store::{Pattern, View};
use std::collections::BTreeSet;

/// A part of an asset's present version.
#[derive(Clone)]
pub(crate) struct Part {
    pub(crate) node: NamedNode,
    /// Only one that a person made has a name.
    pub(crate) name: Option<String>,
    /// For one that a segmenter found, its number then, after the name of any segmentation but the automatic one.
    pub(crate) segment: Option<String>,
    pub(crate) triangles: Selection,
}

impl Part {
    /// From one graph, or else from all that the library writes itself.
    fn read(view: View, entry: &Entry, node: NamedNode, graph: Option<NamedNodeRef>) -> Result<Self> {
        let said = match graph {
            Some(graph) => Properties::within(view, &node, graph)?,
            None => Properties::computed(view, &node)?,
        };
        let ranges = said.text(sw::TRIANGLES).unwrap_or_default();
        let triangles = triangles_of(&ranges, triangle_count(view, &entry.id)?).collect();
        Ok(Self { name: said.text(sw::NAME), segment: said.text(sw::SEGMENT), triangles, node })
    }

    /// The parts that people made or annotated.
    pub(crate) fn kept(view: View, entry: &Entry) -> Result<Vec<Self>> {
        let nodes = Properties::within(view, &entry.id.node(), KEPT_PARTS)?.nodes(sw::HAS_PART);
        nodes.into_iter().map(|node| Self::read(view, entry, node, Some(KEPT_PARTS))).collect()
    }

    /// The parts that are suggested.
    pub(crate) fn suggested(view: View, entry: &Entry) -> Result<Vec<Self>> {
        let graph = entry.id.suggestion_graph();
        let nodes = Properties::within(view, &entry.id.node(), &graph)?.nodes(sw::HAS_PART);
        nodes.into_iter().map(|node| Self::read(view, entry, node, Some(graph.as_ref()))).collect()
    }

    /// By its number, its name, its id, a class that only it has, or as `SEGMENTATION:NUMBER`. Failing those, a suggested one.
    pub(crate) fn find(view: View, entry: &Entry, query: &str) -> Result<Self> {
        let (query, kept) = (query.trim(), Self::kept(view, entry)?);
        let is_meant = |part: &&Self| {
            let has_label = || label(view, &part.node.clone().into()).is_ok_and(|label| label == query);
            part.is_named(query) || part.node.as_str().strip_prefix(PARTS) == Some(query) || has_label()
        };
        if let Some(part) = kept.iter().find(is_meant) {
            return Ok(part.clone());
        }
        let (segmentation, number) = query.rsplit_once(':').unwrap_or((AUTOMATIC, query));
        let whole = node(VERSIONS, key(&entry.version, segmentation));
        let segments = Properties::computed(view, &whole)?.nodes(sw::HAS_SEGMENT);
        for segment in &segments {
            let found = Properties::computed(view, segment)?.number::<usize>(sw::PART_NUMBER);
            if found.is_some() && found == number.parse().ok() || segment.as_str().strip_prefix(PARTS) == Some(query) {
                let prefix = if segmentation == AUTOMATIC { String::new() } else { format!("{segmentation}:") };
                let reference = found.map(|number| format!("{prefix}{number}"));
                return Ok(Self { segment: reference, ..Self::read(view, entry, segment.clone(), None)? });
            }
        }
        let class = Dictionary::read(view, Sort::Class)?.find(query).ok();
        let is_of_class = |part: &&Self| {
            class.as_ref().is_some_and(|class| {
                view.contains(Pattern::about(&part.node).with(rdf::TYPE).to(class)).unwrap_or(false)
            })
        };
        let list = |parts: &[&Self]| -> Result<String> {
            let labels = parts.iter().map(|part| Ok(format!("{:?}", label(view, &part.node.clone().into())?)));
            Ok(Vec::from_iter(labels.collect::<Result<BTreeSet<String>>>()?).join(", "))
        };
        let suggested = Self::suggested(view, entry)?;
        if let Some(part) = suggested.iter().find(is_meant).filter(|_| kept.iter().filter(is_of_class).count() != 1) {
            return Ok(part.clone());
        }
        let cause = match &Vec::from_iter(kept.iter().filter(is_of_class))[..] {
            [only] => return Ok((*only).clone()),
            [] if segments.is_empty() => format!("has no segmentation {segmentation:?}"),
            [] => {
                let names = list(&Vec::from_iter(kept.iter().chain(&suggested).filter(|part| part.name.is_some())))?;
                format!(
                    "has no part {query:?}; it has 1 to {}{}{names}",
                    segments.len(),
                    if names.is_empty() { "" } else { ", and " }
                )
            }
            several => format!("has {} parts of the class {query}; choose one of {}", several.len(), list(several)?),
        };
        Err(Error::InvalidInput(format!("{} {cause}", entry.name)))
    }

    pub(super) fn is_named(&self, name: &str) -> bool {
        self.name.as_ref().is_some_and(|own| own.to_lowercase() == name.to_lowercase())
    }
}

/// A part that a person made or annotated, or that is suggested, with its triangles.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct NamedPart {
    /// Its id, name and classes.
    #[serde(flatten)]
    pub part: crate::PartHit,
    /// Whether it is only suggested.
    pub is_suggested: bool,
    /// Its source triangles, such as `0-9 14`.
    pub triangles: String,
}

impl crate::Library {
    /// An asset's kept parts and then its suggested ones, each by name.
    pub fn named_parts(&self, id: &crate::AssetId) -> Result<Vec<NamedPart>> {
        self.store.read(|view| {
            let (entry, mut all) = (Entry::read(view, id)?, Vec::new());
            for (parts, is_suggested) in [(Part::kept(view, &entry)?, false), (Part::suggested(view, &entry)?, true)] {
                for Part { node, triangles, .. } in parts {
                    let part = crate::PartHit::read(view, node.as_str().trim_start_matches(PARTS))?;
                    all.push(NamedPart {
                        part,
                        is_suggested,
                        triangles: crate::parts::ranges(&Vec::from_iter(triangles)),
                    });
                }
            }
            all.sort_by_cached_key(|found| (found.is_suggested, found.part.name.to_lowercase()));
            Ok(all)
        })
    }
}

/// The triangles of a part, or of `node:NAME`, `material:NAME` or `triangles:0-9,14`.
pub(crate) fn select(view: View, entry: &Entry, model: &Model, query: &str) -> Result<Selection> {
    match query.trim().split_once(':') {
        Some(("node", name)) => by_name(entry, model, "node", name, |surface| {
            let line = std::iter::successors(surface.node, |&node| model.nodes[node].parent);
            line.map(|node| model.nodes[node].name.as_str()).collect()
        }),
        Some(("material", name)) => by_name(entry, model, "material", name, |surface| {
            Vec::from_iter(model.material_of(surface).map(|material| material.name.as_str()))
        }),
        Some(("triangles", ranges)) => {
            let count = model.triangle_count() as u32;
            let range = |word: &str| {
                let (first, last) = word.split_once('-').unwrap_or((word, word));
                let ends = first
                    .parse()
                    .ok()
                    .zip(last.parse().ok())
                    .filter(|&(first, last): &(u32, u32)| first <= last && last < count);
                ends.map(|(first, last)| (first..=last).map(FaceId)).ok_or_else(|| {
                    Error::InvalidInput(format!(
                        "{word:?} is no range of {}'s triangles, which are 0-{}",
                        entry.name,
                        count - 1
                    ))
                })
            };
            Ok(ranges
                .split([',', ' '])
                .filter(|word| !word.is_empty())
                .map(range)
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .flatten()
                .collect())
        }
        _ => Ok(Part::find(view, entry, query)?.triangles),
    }
}

fn by_name<'a>(
    entry: &Entry,
    model: &'a Model,
    noun: &str,
    name: &str,
    names_of: impl Fn(&'a Surface) -> Vec<&'a str>,
) -> Result<Selection> {
    let is_chosen =
        |surface: &'a Surface| names_of(surface).iter().any(|own| own.to_lowercase() == name.trim().to_lowercase());
    let marks = model
        .surfaces
        .iter()
        .flat_map(|surface| std::iter::repeat_n(is_chosen(surface), surface.mesh().triangles().len()));
    let selection: Selection =
        marks.zip(0..).filter(|(is_chosen, _)| *is_chosen).map(|(_, face)| FaceId(face)).collect();
    if selection.is_empty() {
        let known = Vec::from_iter(
            BTreeSet::from_iter(model.surfaces.iter().flat_map(&names_of))
                .into_iter()
                .filter(|name| !name.is_empty())
                .take(30),
        );
        return Err(Error::InvalidInput(format!("{} has no {noun} {name:?}; it has {known:?}", entry.name)));
    }
    Ok(selection)
}
