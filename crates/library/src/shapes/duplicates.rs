use super::index::all_likenesses;
use super::outdated::warn_of;
use crate::error::Result;
use crate::results::all_outdated;
use crate::{Asset, Library};
use shapewright_mesh::DisjointSets;

/// The most by which the fingerprints of one model differ after rounding, and after it was remeshed.
const SAME: f32 = 0.002;
const REMESHED: f32 = 0.02;
/// A remeshed model is at least this similar.
const MIN_SIMILARITY: f32 = 0.85;

/// What counts as the same model.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DuplicateOptions {
    /// Also the same shape with other triangles, such as a level of detail.
    pub is_loose: bool,
}

impl Library {
    /// Groups of assets that have the same geometry, whatever their format, scale, position, rotation, mirroring and
    /// materials. The largest groups come first. Assets that an earlier release analysed are left out.
    pub fn duplicates(&self, options: &DuplicateOptions) -> Result<Vec<Vec<Asset>>> {
        self.store.read(|view| {
            warn_of(all_outdated(view)?.len(), "which this search leaves out");
            let (likenesses, tolerance) = (all_likenesses(view)?, if options.is_loose { REMESHED } else { SAME });
            let mut all = Vec::from_iter(likenesses.iter().map(|(id, likeness)| (id, likeness)));
            all.sort_by(|a, b| a.1.fingerprint.key().total_cmp(&b.1.fingerprint.key()));
            // Each is compared with the first of each group, so that no chain of near misses makes one.
            let (mut sets, mut firsts) = (DisjointSets::new(all.len()), Vec::<u32>::new());
            for ((_, own), index) in all.iter().zip(0..) {
                let near = firsts.iter().rev().map(|&first| (first, all[first as usize].1));
                let same = near
                    .take_while(|(_, other)| own.fingerprint.key() - other.fingerprint.key() <= tolerance)
                    .find(|(_, other)| {
                        let is_alike = match options.is_loose {
                            true => {
                                own.profile.similarity(&other.profile) > MIN_SIMILARITY
                                    || own.fingerprint.distance(&other.fingerprint) <= SAME
                            }
                            // Formats differ in the degenerate triangles that they keep.
                            false => own.triangles.abs_diff(other.triangles) <= own.triangles / 50,
                        };
                        own.fingerprint.distance(&other.fingerprint) <= tolerance && is_alike
                    });
                match same {
                    Some((first, _)) => _ = sets.join(first, index),
                    None => firsts.push(index),
                }
            }
            let (labels, count) = sets.into_labels();
            let mut members = vec![Vec::new(); count];
            all.iter().zip(labels).for_each(|((id, _), label)| members[label as usize].push(*id));
            let assets =
                |ids: Vec<_>| ids.into_iter().map(|id| self.asset_in(view, id)).collect::<Result<Vec<Asset>>>();
            let mut groups = members.into_iter().filter(|ids| ids.len() > 1).map(assets).collect::<Result<Vec<_>>>()?;
            groups.iter_mut().for_each(|group| group.sort_by(|a, b| a.source.cmp(&b.source)));
            groups.sort_by_key(|group| (std::cmp::Reverse(group.len()), group[0].source.clone()));
            Ok(groups)
        })
    }
}
