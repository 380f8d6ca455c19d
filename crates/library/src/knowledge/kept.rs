//! The parts that people made or annotated. They are measured, and no analysis replaces them.

use super::select::Part;
use crate::Library;
use crate::catalogue::Entry;
use crate::error::Result;
use crate::parts::ranges;
use crate::properties::About;
use crate::vocabulary::{KEPT_PARTS, PEOPLE, TOOLS, human, is_segmentation_graph, node, sw};
use oxrdf::NamedNode;
use oxrdf::vocab::rdf;
use shapewright_describe::{measure, touch};
use shapewright_mesh::Mesh;
use shapewright_store::{Pattern, Transaction};

/// Parts within this share of the model's diagonal of each other are adjacent.
const GAP: f64 = 0.002;

impl Library {
    /// Makes a part a kept one, if it is not yet, and gives its IRI.
    pub(super) fn keep(&self, transaction: &mut Transaction, entry: &Entry, part: &Part) -> Result<NamedNode> {
        if !transaction.view().contains(Pattern::about(&part.node).inside(KEPT_PARTS))? {
            let model = self.load(transaction.view(), &entry.version)?.model;
            keep_with(transaction, entry, &model.mesh(), part)?;
        }
        Ok(part.node.clone())
    }
}

/// Stores a part that is not kept yet. One that was suggested is thereby accepted, with its class and its side.
pub(crate) fn keep_with(transaction: &mut Transaction, entry: &Entry, source: &Mesh, part: &Part) -> Result<()> {
    adopt_classes(transaction, entry, part)?;
    write_part(transaction, entry, source, part)
}

pub(super) fn adopt_classes(transaction: &mut Transaction, entry: &Entry, part: &Part) -> Result<()> {
    for quad in transaction.view().quads(Pattern::about(&part.node).inside(&entry.id.suggestion_graph()))? {
        if quad.predicate == human::SIDE
            || quad.predicate == rdf::TYPE && ![sw::PART.into(), sw::SUGGESTION.into()].contains(&quad.object)
        {
            transaction.insert(quad.as_ref().into(), PEOPLE)?;
        }
    }
    Ok(())
}

/// Removes a part's geometry, but not what people said of it.
pub(super) fn clear_part(transaction: &mut Transaction, part: &NamedNode) -> Result<()> {
    transaction.remove(Pattern::about(part).inside(KEPT_PARTS))?;
    Ok(transaction.remove(Pattern::within(KEPT_PARTS).to(part)).map(drop)?)
}

/// Stores a part with its measures and its relations to the other kept parts.
pub(crate) fn write_part(transaction: &mut Transaction, entry: &Entry, source: &Mesh, part: &Part) -> Result<()> {
    clear_part(transaction, &part.node)?;
    let mesh_of = |part: &Part| {
        source.select(part.triangles.iter().copied().take_while(|face| face.index() < source.triangles().len())).0
    };
    let (mesh, mut triples) = (mesh_of(part), Vec::new());
    let found = measure(&mesh);
    let numbers =
        |values: &[f64]| Vec::from_iter(values.iter().map(|&value| (value as f32 + 0.0).to_string())).join(" ");
    About(entry.id.node(), &mut triples).link(sw::HAS_PART, part.node.clone());
    let mut about = About(part.node.clone(), &mut triples);
    about
        .link(rdf::TYPE, sw::PART)
        .link(sw::IN_VERSION, entry.version.node())
        .count(sw::TRIANGLE_COUNT, part.triangles.len());
    about.value(sw::TRIANGLES, ranges(&Vec::from_iter(part.triangles.iter().copied())));
    about.link(sw::COMPUTED_BY, node(TOOLS, "segmentmeter"));
    part.segment.iter().for_each(|segment| _ = about.value(sw::SEGMENT, segment.as_str()));
    part.name.iter().for_each(|name| _ = about.value(sw::NAME, name.as_str()));
    about.value(
        sw::ORIENTED_BOX,
        numbers(&[found.center.coords, found.edges[0], found.edges[1], found.edges[2]].map(<[f64; 3]>::from).concat()),
    );
    // A segment already has the measures that its method gave it, and each should have one value.
    let is_present =
        transaction.view().objects(Pattern::about(&part.node).with(sw::IN_VERSION))? == [entry.version.node().into()];
    let radius = found.girth / std::f64::consts::TAU;
    for (property, value) in [
        (sw::LENGTH, found.length),
        (sw::GIRTH, found.girth),
        (sw::RADIUS, radius),
        (sw::AREA, found.area),
        (sw::VOLUME, found.volume),
    ] {
        let known = transaction
            .view()
            .quads(Pattern::about(&part.node).with(property))?
            .into_iter()
            .find(|quad| is_present && is_segmentation_graph(&quad.graph_name));
        match known {
            Some(quad) => about.link(property, quad.object),
            None => about.measure(property, value + 0.0),
        };
    }
    let gap = GAP * source.bounds().diagonal();
    for other in Part::kept(transaction.view(), entry)? {
        let overlaps = !part.triangles.is_disjoint(&other.triangles);
        let is_adjacent = !overlaps && touch(&mesh, &mesh_of(&other), gap);
        for [a, b] in [[part, &other], [&other, part]] {
            let relations = [
                (sw::ADJACENT_TO, is_adjacent),
                (sw::OVERLAPS, overlaps),
                (sw::CONTAINS, overlaps && a.triangles.is_superset(&b.triangles)),
            ];
            for (relation, _) in relations.into_iter().filter(|(_, holds)| *holds) {
                About(a.node.clone(), &mut triples).link(relation, b.node.clone());
            }
        }
    }
    Ok(transaction.insert_all(&triples, KEPT_PARTS)?)
}
