//! Moving kept parts to an asset's new version.

use super::kept::write_part;
use super::select::Part;
use crate::Library;
use crate::catalogue::Entry;
use crate::error::Result;
use crate::properties::Properties;
use crate::version::{Manifest, VersionId};
use crate::vocabulary::{KEPT_PARTS, sw};
use oxrdf::{Literal, TripleRef};
use shapewright_mesh::FaceId;
use shapewright_segment::correspondence;
use shapewright_store::{Transaction, View};
use std::collections::BTreeMap;

impl Library {
    /// Maps each kept part of an earlier version onto the present surface, and flags it for review.
    ///
    /// A part whose surface is gone is left without triangles, so that nothing said of it is lost.
    pub(crate) fn carry_parts(&self, transaction: &mut Transaction, entry: &Entry) -> Result<()> {
        let mut stale: BTreeMap<String, Vec<Part>> = BTreeMap::new();
        for part in Part::kept(transaction.view(), entry)? {
            let versions = Properties::within(transaction.view(), &part.node, KEPT_PARTS)?.nodes(sw::IN_VERSION);
            if let Some(version) = versions.iter().map(VersionId::of).find(|version| *version != entry.version) {
                stale.entry(version.0).or_default().push(part);
            }
        }
        let load = |view: View, version: &VersionId| {
            Manifest::read(view, version)?.load(&self.files).map(|loaded| loaded.model.mesh().into_owned())
        };
        for (version, mut parts) in stale {
            let (old, new) =
                (load(transaction.view(), &VersionId(version))?, load(transaction.view(), &entry.version)?);
            let nearest = if old == new { new.faces().map(Some).collect() } else { correspondence(&old, &new) };
            // All go first, so that none is compared with triangles of another version.
            parts.iter().try_for_each(|part| super::kept::clear_part(transaction, &part.node))?;
            for part in &mut parts {
                let was_in = |face: &FaceId| nearest[face.index()].is_some_and(|old| part.triangles.contains(&old));
                part.triangles = new.faces().filter(was_in).collect();
                write_part(transaction, entry, &new, part)?;
                transaction.insert(TripleRef::new(&part.node, sw::NEEDS_REVIEW, &Literal::from(true)), KEPT_PARTS)?;
            }
        }
        Ok(())
    }
}
