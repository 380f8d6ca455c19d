use super::containers::{glb_with_extras, ply_with_parts, split_glb};
use crate::catalogue::Entry;
use crate::error::{Error, Result, at};
use crate::files::write_whole;
use crate::knowledge::{Part, named_part, notes_of, write_part};
use crate::parts::{ranges, triangles_of};
use crate::properties::{About, named, text_of};
use crate::vocabulary::{PEOPLE, PREFIXES, sw, topic_of};
use crate::{AddOptions, AssetId, Library};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedNodeRef, Term, Triple};
use shapewright_formats::{Format, read_file};
use shapewright_mesh::{FaceId, Model, Node, Transform};
use shapewright_segment::{Selection, correspondence, paint};
use shapewright_store::{Pattern, View, parse_rdf, to_rdf_xml};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// The last colour of the palette, for what is in no part.
const GREY: u32 = 11;

impl Library {
    /// Writes an asset with its kept parts and all that people said, and gives the files written.
    ///
    /// A `.ply` has the parts in colour and as lists of triangles, and an `.owl` file beside it. A `.glb` keeps its
    /// materials, has a node for each part, and holds the annotations in `extras`.
    pub fn export_asset(&self, id: &AssetId, path: &Path) -> Result<Vec<PathBuf>> {
        let refuse = |cause: &dyn std::fmt::Display| Error::InvalidInput(format!("{}: {cause}", path.display()));
        let format = Format::of(path)
            .filter(|format| [Format::Ply, Format::Glb].contains(format))
            .ok_or_else(|| refuse(&"an asset is exported as .ply or .glb"))?;
        if let Some(holder) = self.at_path(path)? {
            return Err(refuse(&format!("the output would replace the source of {}", self.asset(&holder)?.name)));
        }
        let beside = path.with_extension("owl");
        let is_foreign = |bytes: Vec<u8>| !String::from_utf8_lossy(&bytes).contains("<sw:Asset ");
        if format == Format::Ply && read_file(&beside).is_ok_and(is_foreign) {
            return Err(refuse(&format!("the export would replace {}, which is no earlier export", beside.display())));
        }
        let scratch = tempfile::tempdir().map_err(at(&std::env::temp_dir()))?;
        let plain = scratch.path().join("model").with_extension(format.extension());
        let bytes_of = |model: &Model| {
            shapewright_formats::write(model, &plain)
                .map_err(|error| refuse(&error))
                .and_then(|()| read_file(&plain).map_err(at(&plain)))
        };
        let files = self.store.read(|view| {
            let (entry, notes) = (Entry::read(view, id)?, notes_of(view, id)?);
            let (model, mut parts) = (self.load(view, &entry.version)?.model, Part::kept(view, &entry)?);
            for part in &mut parts {
                let is_its = |id: &String| part.node.as_str().ends_with(id.as_str());
                part.name =
                    notes.iter().find(|notes| notes.part.as_ref().is_some_and(is_its)).map(|notes| notes.name.clone());
            }
            // Where parts overlap, the smaller one shows.
            parts.sort_by_key(|part| std::cmp::Reverse(part.triangles.len()));
            let mut labels = vec![0u32; model.triangle_count()];
            parts
                .iter()
                .zip(1..)
                .for_each(|(part, label)| part.triangles.iter().for_each(|face| labels[face.index()] = label));
            let too_large = || refuse(&"the model is too large for this format");
            if format == Format::Ply {
                let lists =
                    Vec::from_iter(parts.iter().map(|part| (part.name.clone().unwrap_or_default(), &part.triangles)));
                let colors =
                    Vec::from_iter(labels.iter().map(|label| label.checked_sub(1).map_or(GREY, |part| part % GREY)));
                let ply = ply_with_parts(&bytes_of(&paint(&model, &colors))?, &lists).ok_or_else(too_large)?;
                let owl = to_rdf_xml(&portable(view, id, &parts)?, PREFIXES).map_err(at(path))?;
                return Ok(vec![(path.to_owned(), ply), (beside.clone(), owl)]);
            }
            let glb = bytes_of(&with_part_nodes(&model, &parts, &labels))?;
            // Its triangles have a new order.
            let was = correspondence(&model.mesh(), &shapewright_formats::read(&plain)?.model.mesh());
            for part in &mut parts {
                part.triangles = was
                    .iter()
                    .zip(0..)
                    .filter(|(old, _)| old.is_some_and(|old| part.triangles.contains(&old)))
                    .map(|(_, new)| FaceId(new))
                    .collect();
            }
            let triples: String = portable(view, id, &parts)?.iter().map(|triple| format!("{triple} .\n")).collect();
            let extras = serde_json::json!({ "shapewright": { "notes": notes, "triples": triples } });
            Ok::<_, Error>(vec![(path.to_owned(), glb_with_extras(&glb, extras).ok_or_else(too_large)?)])
        })?;
        let save = |(file, bytes): (PathBuf, Vec<u8>)| {
            write_whole(&std::path::absolute(&file).map_err(at(&file))?, &bytes, false).map(|()| file)
        };
        files.into_iter().map(save).collect()
    }

    /// Adds an exported `.glb`, or either file of a `.ply` and `.owl` pair, with its parts and annotations.
    pub fn import_asset(&self, path: &Path) -> Result<AssetId> {
        let is_glb = Format::of(path) == Some(Format::Glb);
        let [model, facts] = if is_glb {
            [path; 2].map(Path::to_owned)
        } else {
            ["ply", "owl"].map(|extension| path.with_extension(extension))
        };
        let (mut bytes, refuse) = (read_file(&facts).map_err(at(&facts))?, |cause: &dyn std::fmt::Display| {
            Error::InvalidInput(format!("{}: {cause}", facts.display()))
        });
        if is_glb {
            let text = split_glb(&bytes)
                .and_then(|(json, _)| Some(json.pointer("/extras/shapewright/triples")?.as_str()?.to_owned()));
            bytes = text
                .ok_or_else(|| refuse(&"it holds no annotations; `shapewright add` adds a plain model"))?
                .into_bytes();
        }
        let triples = parse_rdf(&bytes, "http://ontology.invalid/").map_err(|error| refuse(&error))?;
        let all = |class: NamedNodeRef| {
            named(
                triples
                    .iter()
                    .filter(|t| t.predicate == rdf::TYPE && t.object == class.into())
                    .map(|t| t.subject.clone().into()),
            )
        };
        let [asset] = &all(sw::ASSET)[..] else { return Err(refuse(&"it must describe exactly one asset")) };
        let added = self.add(std::slice::from_ref(&model), &AddOptions::default(), |_| {})?.files.pop();
        let failure = |reason: Option<String>| {
            Error::InvalidInput(format!("{}: {}", model.display(), reason.unwrap_or_default()))
        };
        let id = added.map_or(Err(None), |file| file.id.ok_or(file.reason)).map_err(failure)?;
        self.edit(|transaction| {
            let entry = Entry::read(transaction.view(), &id)?;
            let loaded = self.load(transaction.view(), &entry.version)?;
            let (mesh, mut renamed) = (loaded.model.mesh(), HashMap::from([(asset.clone(), id.node())]));
            for node in all(sw::PART) {
                let text = |property: NamedNodeRef| {
                    triples
                        .iter()
                        .find(|t| t.subject == node.clone().into() && t.predicate == property)
                        .and_then(|t| text_of(&t.object))
                };
                let (name, count) =
                    (text(sw::NAME).ok_or_else(|| refuse(&format!("{node} has no name")))?, mesh.triangles().len());
                let face = |face: FaceId| (face.index() < count).then_some(face);
                let triangles: Option<Selection> =
                    triangles_of(text(sw::TRIANGLES).unwrap_or_default(), usize::MAX).map(face).collect();
                let triangles = triangles
                    .ok_or_else(|| refuse(&format!("the part {name:?} has triangles past the model's {count}")))?;
                let known = named_part(transaction.view(), &entry, name)?;
                renamed.insert(node.clone(), known.node.clone());
                // One that the asset already has may have been changed since.
                if known.triangles.is_empty() {
                    write_part(transaction, &entry, &mesh, &Part { triangles, ..known })?;
                }
            }
            for mut triple in triples.iter().filter(|triple| !is_structure(triple)).cloned() {
                // What is said of other assets is kept only if this library has them.
                let known = |name: &NamedNode| {
                    renamed.get(name).cloned().or_else(|| {
                        (topic_of(name.as_str()).is_none()
                            || transaction.view().contains(Pattern::about(name)).unwrap_or(false))
                        .then(|| name.clone())
                    })
                };
                let subject =
                    if let oxrdf::NamedOrBlankNode::NamedNode(name) = &mut triple.subject { Some(name) } else { None };
                let object = if let Term::NamedNode(name) = &mut triple.object { Some(name) } else { None };
                if subject.into_iter().chain(object).all(|name| known(name).map(|new| *name = new).is_some()) {
                    transaction.insert(triple.as_ref(), PEOPLE)?;
                }
            }
            Ok((format!("import {}", entry.name), id.clone()))
        })
    }
}

/// Whether a triple only tells which assets and parts there are.
fn is_structure(triple: &Triple) -> bool {
    [sw::HAS_PART, sw::TRIANGLES, sw::NAME].contains(&triple.predicate.as_ref()) && triple.subject.is_named_node()
        || [sw::ASSET, sw::PART].iter().any(|&class| triple.object == class.into())
}

/// The asset and its parts, with what people said of them and of the blank nodes that this leads to.
fn portable(view: View, id: &AssetId, parts: &[Part]) -> Result<Vec<Triple>> {
    let mut triples = Vec::new();
    parts.iter().fold(About(id.node(), &mut triples).link(rdf::TYPE, sw::ASSET), |asset, part| {
        asset.link(sw::HAS_PART, part.node.clone())
    });
    for part in parts {
        let mut about = About(part.node.clone(), &mut triples);
        about.link(rdf::TYPE, sw::PART).value(sw::NAME, part.name.clone().unwrap_or_default());
        about.value(sw::TRIANGLES, ranges(&Vec::from_iter(part.triangles.iter().copied())));
    }
    let (mut subjects, mut next) =
        (Vec::from_iter(parts.iter().map(|part| part.node.clone()).chain([id.node()]).map(Term::from)), 0);
    while let Some(subject) = subjects.get(next).cloned() {
        for quad in view.quads(Pattern::about(&subject).inside(PEOPLE))? {
            subjects
                .extend((quad.object.is_blank_node() && !subjects.contains(&quad.object)).then(|| quad.object.clone()));
            triples.push(quad.into());
        }
        next += 1;
    }
    triples
        .sort_by_cached_key(|triple| (triple.subject.to_string(), triple.predicate != rdf::TYPE, triple.to_string()));
    Ok(triples)
}

/// Label 0 stays in the model's own nodes, and each other label goes to a node named after its part.
fn with_part_nodes(model: &Model, parts: &[Part], labels: &[u32]) -> Model {
    let (mut named, mut labels) = (model.clone(), labels);
    named.surfaces.clear();
    named
        .nodes
        .extend(parts.iter().map(|part| Node::new(part.name.clone().unwrap_or_default(), None, Transform::identity())));
    for surface in &model.surfaces {
        let own = labels.split_off(..surface.mesh().triangles().len()).unwrap_or_default();
        for &label in std::collections::BTreeSet::from_iter(own) {
            let mut piece = surface.select(surface.mesh().faces().filter(|face| own[face.index()] == label));
            piece.node = label.checked_sub(1).map(|part| model.nodes.len() + part as usize).or(surface.node);
            named.surfaces.push(piece);
        }
    }
    named
}
