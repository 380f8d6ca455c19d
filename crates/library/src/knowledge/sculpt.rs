//! Making, changing, deleting and extracting parts.

use super::annotate::{Annotation, Edits, Lookups};
use super::kept::{adopt_classes, clear_part, write_part};
use super::notes::{Notes, notes};
use super::select::{Part, select};
use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::files::hash_bytes;
use crate::vocabulary::{PARTS, PEOPLE, node};
use crate::{AssetId, Library};
use oxrdf::{NamedNode, Quad};
use shapewright_formats::Loaded;
use shapewright_segment::{Selection, Selector};
use shapewright_store::{Pattern, Transaction, View};

/// In characters.
const MAX_NAME_LENGTH: usize = 200;
const MAX_PIECES: usize = 200;

/// Changes to a part's triangles, in the order in which they are made.
///
/// A selection is a part's number, name or class, `SEGMENTATION:NUMBER`, `node:NAME`, `material:NAME` or
/// `triangles:0-9,14`.
#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PartEdits {
    /// Parts that become one with it and are deleted. What led to them leads to it, and a new part takes over what was said
    /// of the first, so this also renames.
    pub merge: Vec<String>,
    /// Start from no triangles, and keep what was said of it.
    pub clear: bool,
    /// Selections to merge into it.
    pub add: Vec<String>,
    /// Spread it over every edge that bends by no more than so many degrees.
    pub flood: Option<f64>,
    /// Add so many rings of triangles.
    pub grow: usize,
    /// Take so many away.
    pub shrink: usize,
    /// Selections to take from it.
    pub subtract: Vec<String>,
    /// Make each separate piece a part, with a number after its name and all that was said of the whole.
    pub split: bool,
    /// What to say of it then, in the same step of the history.
    pub say: Edits,
}

impl Library {
    /// Makes or changes the part of an asset that has this name. Gives it, or the pieces that it was split into.
    pub fn edit_part(&self, id: &AssetId, name: &str, edits: &PartEdits) -> Result<Vec<Notes>> {
        let (name, refuse) = (name.trim(), |why: String| Err(Error::InvalidInput(why)));
        if !(1..=MAX_NAME_LENGTH).contains(&name.chars().count()) || name.parse::<usize>().is_ok() || name.contains(':')
        {
            return Err(Error::InvalidInput(format!(
                "a part's name has from 1 to {MAX_NAME_LENGTH} characters, has no colon and is no number; to change a numbered part, add it to a named one"
            )));
        }
        let nodes = self.edit(|transaction| {
            let (view, entry) = (transaction.view(), Entry::read(transaction.view(), id)?);
            let (model, mut part) = (self.load(view, &entry.version)?.model, named_part(view, &entry, name)?);
            let is_from_itself = edits.add.is_empty() && edits.merge.is_empty();
            if part.triangles.is_empty() && is_from_itself {
                // With nothing to start from, it is the one that is suggested, which is thereby accepted.
                part = Part::suggested(view, &entry)?
                    .into_iter()
                    .find(|suggested| suggested.is_named(name))
                    .unwrap_or(part);
            }
            let all = |queries: &[String]| {
                queries.iter().try_fold(Selection::new(), |all, query| {
                    Ok::<_, Error>(&all | &select(view, &entry, &model, query)?)
                })
            };
            let (mesh, verb) = (model.mesh(), if part.triangles.is_empty() { "make" } else { "change" });
            let merged = edits.merge.iter().map(|other| Part::find(view, &entry, other)).collect::<Result<Vec<_>>>()?;
            let is_new = part.triangles.is_empty();
            part.triangles.extend(merged.iter().flat_map(|other| &other.triangles));
            let (selector, mut triangles) = (Selector::new(&mesh), all(&edits.add)?);
            triangles.extend(part.triangles.iter().filter(|_| !edits.clear));
            if let Some(degrees) = edits.flood {
                triangles = selector.flood(triangles, degrees.to_radians());
            }
            part.triangles =
                &selector.shrink(selector.grow(triangles, edits.grow), edits.shrink) - &all(&edits.subtract)?;
            let pieces = if edits.split { selector.pieces(&part.triangles) } else { Vec::new() };
            if part.triangles.is_empty() {
                return refuse(format!("the part {name:?} of {} would have no triangles; add some to it", entry.name));
            } else if pieces.len() > MAX_PIECES {
                return refuse(format!("the part {name:?} has {} pieces, and the limit is {MAX_PIECES}", pieces.len()));
            }
            if is_from_itself {
                adopt_classes(transaction, &entry, &part)?;
            }
            for (index, other) in merged.iter().enumerate() {
                adopt_classes(transaction, &entry, other)?;
                if other.node != part.node {
                    pass_on(transaction, &other.node, &part.node, is_new && index == 0)?;
                    forget(transaction, &other.node)?;
                }
            }
            let parts = if pieces.len() > 1 { split(transaction, &entry, &part, pieces)? } else { vec![part] };
            parts.iter().try_for_each(|part| write_part(transaction, &entry, &mesh, part))?;
            let mut lookups = Lookups::default();
            for part in parts.iter().filter(|_| edits.say != Edits::default()) {
                self.apply(
                    transaction,
                    &Annotation::new(id.clone(), part.name.clone(), edits.say.clone()),
                    &mut lookups,
                )?;
            }
            Ok((format!("{}: {verb} part {name}", entry.name), Vec::from_iter(parts.into_iter().map(|part| part.node))))
        })?;
        self.store.read(|view| nodes.iter().map(|node| notes(view, node)).collect())
    }

    /// Deletes all that people said of a part, and the part itself if a person made it. Gives it as it was.
    pub fn remove_part(&self, id: &AssetId, part: &str) -> Result<Notes> {
        self.edit(|transaction| {
            let entry = Entry::read(transaction.view(), id)?;
            let node = Part::find(transaction.view(), &entry, part)?.node;
            let before = notes(transaction.view(), &node)?;
            forget(transaction, &node).map(|()| (format!("{}: remove part {part}", entry.name), before))
        })
    }

    /// A selection of an asset, as [`PartEdits`] describes them, as a model of its own with its materials.
    pub fn extract(&self, id: &AssetId, selection: &str) -> Result<Loaded> {
        self.store.read(|view| {
            let entry = Entry::read(view, id)?;
            let mut loaded = self.load(view, &entry.version)?;
            let triangles = select(view, &entry, &loaded.model, selection)?;
            if triangles.is_empty() {
                return Err(Error::InvalidInput(format!(
                    "{selection:?} has no triangles in this version of {}",
                    entry.name
                )));
            }
            loaded.model = loaded.model.select(|face| triangles.contains(&face));
            Ok(loaded)
        })
    }
}

/// The IRI of an asset's part with this name, be it suggested or a person's.
pub(crate) fn part_node(id: &AssetId, name: &str) -> NamedNode {
    node(PARTS, format_args!("{id}-named-{}", &hash_bytes(name.to_lowercase().as_bytes())[..12]))
}

/// The kept part with this name, or else an empty one.
pub(crate) fn named_part(view: View, entry: &Entry, name: &str) -> Result<Part> {
    let node = part_node(&entry.id, name);
    let known = Part::kept(view, entry)?.into_iter().find(|part| part.is_named(name));
    Ok(known.unwrap_or(Part { node, name: Some(name.to_owned()), segment: None, triangles: Selection::new() }))
}

fn split(transaction: &mut Transaction, entry: &Entry, whole: &Part, pieces: Vec<Selection>) -> Result<Vec<Part>> {
    let mut parts = Vec::new();
    for (triangles, number) in pieces.into_iter().zip(1..) {
        let name = format!("{} {number}", whole.name.as_deref().unwrap_or_default());
        let part = named_part(transaction.view(), entry, &name)?;
        if !part.triangles.is_empty() {
            return Err(Error::InvalidInput(format!("{} already has a part {name:?}", entry.name)));
        }
        pass_on(transaction, &whole.node, &part.node, true)?;
        parts.push(Part { triangles, ..part });
    }
    forget(transaction, &whole.node).map(|()| parts)
}

/// Makes what leads to one part lead to another too, and with `inherits` says of that what was said of the first.
fn pass_on(transaction: &mut Transaction, from: &NamedNode, to: &NamedNode, inherits: bool) -> Result<()> {
    for quad in transaction.view().quads(Pattern::within(PEOPLE).to(from))? {
        if quad.subject != to.clone().into() {
            transaction.put(&Quad { object: to.clone().into(), ..quad }, true)?;
        }
    }
    for quad in transaction.view().quads(Pattern::about(from).inside(PEOPLE))?.into_iter().filter(|_| inherits) {
        transaction.put(&Quad { subject: to.clone().into(), ..quad }, true)?;
    }
    Ok(())
}

fn forget(transaction: &mut Transaction, part: &NamedNode) -> Result<()> {
    transaction.remove(Pattern::about(part).inside(PEOPLE))?;
    transaction.remove(Pattern::within(PEOPLE).to(part))?;
    clear_part(transaction, part)
}
