//! Keeping one person's edit from overwriting another's unseen.

use super::history::edits;
use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::files::hash_bytes;
use crate::properties::Properties;
use crate::vocabulary::{KEPT_PARTS, PEOPLE, SEGMENTATION_GRAPHS, sw};
use crate::{AssetId, Library};
use oxrdf::GraphName;
use shapewright_store::{Pattern, View};

impl Library {
    /// Another handle, whose edits fail with [`Error::Changed`] unless an asset still has the
    /// [`revision`](crate::Details::revision) with which it was read.
    pub fn unless_changed(&self, id: &AssetId, revision: &str) -> Self {
        Self { expected: Some((id.clone(), revision.to_owned())), ..self.clone() }
    }
}

/// A hash of an asset's version, of its saved segmentations, and of all that people said of it and its parts.
pub(crate) fn revision_of(view: View, entry: &Entry) -> Result<String> {
    let (asset, mut lines) = (entry.id.node(), vec![entry.version.0.clone()]);
    for node in Properties::within(view, &asset, KEPT_PARTS)?.nodes(sw::HAS_PART).iter().chain([&asset]) {
        for pattern in
            [Pattern::about(node).inside(PEOPLE), Pattern::about(node).with(sw::TRIANGLES).inside(KEPT_PARTS)]
        {
            lines.extend(view.quads(pattern)?.iter().map(ToString::to_string));
        }
    }
    for link in view.quads(Pattern::about(&asset).with(sw::HAS_SEGMENTATION))? {
        if let GraphName::NamedNode(graph) = &link.graph_name
            && graph.as_str().starts_with(SEGMENTATION_GRAPHS)
        {
            // A segment is named after its triangles.
            let segments = view.objects(Pattern::about(&link.object).with(sw::HAS_SEGMENT).inside(graph))?;
            lines.extend(segments.iter().map(ToString::to_string));
        }
    }
    lines.sort_unstable();
    Ok(hash_bytes(lines.concat().as_bytes())[..16].to_owned())
}

pub(crate) fn check_revision(view: View, library: &Library) -> Result<()> {
    let Some((id, expected)) = &library.expected else { return Ok(()) };
    let entry = Entry::read(view, id)?;
    if revision_of(view, &entry)? == *expected {
        return Ok(());
    }
    let last = edits(view)?.flatten().find(|edit| edit.assets.contains(id.as_str())).map(|edit| match edit.undone {
        Some([author, _]) => format!("{author} undid: {}", edit.action),
        None => format!("the last edit is by {}: {}", edit.author, edit.action),
    });
    Err(Error::Changed { name: entry.name, last })
}
