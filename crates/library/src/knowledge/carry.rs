//! Moving kept parts to an asset's new version.

use super::kept::{clear_part, write_part};
use super::select::Part;
use crate::Library;
use crate::catalogue::Entry;
use crate::error::Result;
use crate::parts::{ranges, triangles_of};
use crate::properties::{About, Properties};
use crate::version::VersionId;
use crate::vocabulary::{KEPT_PARTS, sw};
use shapewright_mesh::FaceId;
use shapewright_segment::correspondence;
use shapewright_store::{Transaction, View};
use std::collections::BTreeMap;

impl Library {
    /// Maps each kept part of an earlier version onto the present surface, and flags it for review.
    ///
    /// It is always mapped from the version in which it was last looked at. So errors do not add up, and a part that a
    /// wrong file left without triangles is whole again when the right one is back.
    pub(crate) fn carry_parts(&self, transaction: &mut Transaction, entry: &Entry) -> Result<()> {
        // By version, each part with its `sw:triangles` there.
        let mut stale: BTreeMap<String, Vec<(Part, String)>> = BTreeMap::new();
        for part in Part::kept(transaction.view(), entry)? {
            let said = Properties::within(transaction.view(), &part.node, KEPT_PARTS)?;
            let Some(version) = said.nodes(sw::IN_VERSION).pop().filter(|version| *version != entry.version.node())
            else {
                continue;
            };
            let triangles = said.text(sw::MAPPED_TRIANGLES).or_else(|| said.text(sw::TRIANGLES)).unwrap_or_default();
            // All go first, so that none is compared with triangles of another version.
            clear_part(transaction, &part.node)?;
            let looked_at = VersionId::of(&said.nodes(sw::MAPPED_FROM).pop().unwrap_or(version));
            stale.entry(looked_at.0).or_default().push((part, triangles));
        }
        let load =
            |view: View, version: &VersionId| self.load(view, version).map(|loaded| loaded.model.mesh().into_owned());
        for (version, parts) in stale.into_iter().map(|(version, parts)| (VersionId(version), parts)) {
            let (old, new) = (load(transaction.view(), &version)?, load(transaction.view(), &entry.version)?);
            let nearest = if old == new { new.faces().map(Some).collect() } else { correspondence(&old, &new) };
            for (mut part, triangles) in parts {
                part.triangles = triangles_of(&triangles, old.triangles().len()).collect();
                let was_in = |face: &FaceId| nearest[face.index()].is_some_and(|old| part.triangles.contains(&old));
                write_part(
                    transaction,
                    entry,
                    &new,
                    &Part { triangles: new.faces().filter(was_in).collect(), ..part.clone() },
                )?;
                let mut marks = Vec::new();
                let mut about = About(part.node, &mut marks);
                about.value(sw::NEEDS_REVIEW, true).link(sw::MAPPED_FROM, version.node());
                about.value(sw::MAPPED_TRIANGLES, ranges(&Vec::from_iter(part.triangles)));
                if version != entry.version {
                    transaction.insert_all(&marks, KEPT_PARTS)?;
                }
            }
        }
        Ok(())
    }
}
