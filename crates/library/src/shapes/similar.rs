use super::index::{Shapes, likeness_of};
use super::outdated::{rank_among, warn_of};
use super::parts::{part_hash, parts_of};
use super::rerank::{SHORTLIST, plain_score, rerank};
use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::parts::ranges;
use crate::results::{DESCRIPTORS, all_outdated};
use crate::vocabulary::{KEPT_PARTS, PARTS};
use crate::{AssetId, Hit, Library};
use rayon::prelude::*;
use shapewright_describe::{Descriptor, Likeness, PartShape};
use shapewright_mesh::Model;
use shapewright_store::View;
use std::collections::HashSet;

/// A search by structure compares the parts of so many assets, those most alike in shape.
const MAX_STRUCTURES: usize = 2_000;

/// What to find the like of.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Like<'a> {
    /// An asset, which is left out of the results.
    Asset(&'a AssetId),
    /// A selection of an asset, as [`PartEdits`](crate::PartEdits) describes them. The results are parts.
    Part(&'a AssetId, &'a str),
    /// Any model.
    Model(&'a Model),
}

/// How to search by shape.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SimilarOptions {
    /// The most to give.
    pub limit: usize,
    /// Only what this search by words and filters finds. Of parts, that is only those with a name or a class.
    pub filter: String,
    /// Compare the graphs of their parts alone.
    pub by_structure: bool,
    /// Find parts that are like the whole asset or model.
    pub parts: bool,
}

impl Default for SimilarOptions {
    fn default() -> Self {
        Self { limit: 10, filter: String::new(), by_structure: false, parts: false }
    }
}

impl Library {
    /// The assets whose shape is most like an asset's, best first, without itself.
    pub fn similar(&self, id: &AssetId, limit: usize) -> Result<Vec<Hit>> {
        self.find_like(Like::Asset(id), &SimilarOptions { limit, ..SimilarOptions::default() })
    }

    /// The assets whose shape is most like that of any model, best first.
    pub fn similar_to_model(&self, model: &Model, limit: usize) -> Result<Vec<Hit>> {
        self.find_like(Like::Model(model), &SimilarOptions { limit, ..SimilarOptions::default() })
    }

    /// The assets or parts that are most like something, best first. Position, rotation, scale and tessellation do not
    /// matter, and pose hardly.
    pub fn find_like(&self, like: Like, options: &SimilarOptions) -> Result<Vec<Hit>> {
        let is_of_parts = options.parts || matches!(like, Like::Part(..));
        if is_of_parts && options.by_structure {
            return Err(Error::InvalidInput("a part has no structure to compare; search by shape".to_owned()));
        }
        let matching =
            (!options.filter.trim().is_empty()).then(|| self.matching(&options.filter, is_of_parts)).transpose()?;
        let allowed =
            matching.map(|all| HashSet::from_iter(all.iter().map(|found| (found.asset(), found.part_hash()))));
        let is_allowed = |id: &AssetId, hash: u64| {
            allowed.as_ref().is_none_or(|allowed: &HashSet<_>| allowed.contains(&(id.clone(), hash)))
        };
        let analysed = match like {
            Like::Model(model) if !is_of_parts => {
                Some(shapewright_analysis::likeness_of(model).map_err(|error| Error::InvalidInput(error.to_string()))?)
            }
            _ => None,
        };
        self.store.read(|view| match like {
            _ if is_of_parts => self.like_parts(view, like, options.limit, is_allowed),
            Like::Asset(id) => {
                let (name, likeness) = (Entry::read(view, id)?.name, likeness_of(view, id)?);
                let descriptor =
                    view.shelved(DESCRIPTORS, id.as_str().as_bytes())?.and_then(|bytes| Descriptor::from_bytes(&bytes));
                let descriptor =
                    descriptor.ok_or_else(|| Error::Derived(format!("{name} has no current shape descriptor")))?;
                self.like_assets(view, &descriptor, likeness.as_ref(), options, |other| {
                    other != id && is_allowed(other, 0)
                })
            }
            _ => analysed.as_ref().map_or(Ok(Vec::new()), |(descriptor, likeness)| {
                self.like_assets(view, descriptor, Some(likeness), options, |other| is_allowed(other, 0))
            }),
        })
    }

    fn like_assets(
        &self,
        view: View,
        descriptor: &Descriptor,
        likeness: Option<&Likeness>,
        options: &SimilarOptions,
        is_wanted: impl Fn(&AssetId) -> bool + Sync,
    ) -> Result<Vec<Hit>> {
        let mut scores: Vec<(f32, AssetId)> = match likeness {
            Some(query) => {
                let looked_at = if options.by_structure { options.limit.max(MAX_STRUCTURES) } else { SHORTLIST };
                let mut best = self.shape_table(view, Shapes::Assets)?.best(
                    options.limit.max(looked_at),
                    |id, _| is_wanted(id),
                    |other| query.profile.similarity_to_bytes(other),
                );
                let found =
                    best.iter().take(looked_at).map(|(_, id, _)| likeness_of(view, id)).collect::<Result<Vec<_>>>()?;
                // The table may be ahead of the view.
                let mut is_there = found.iter().map(Option::is_some);
                best.retain(|_| is_there.next().unwrap_or(true));
                let likenesses = Vec::from_iter(found.iter().flatten());
                let closer = match options.by_structure {
                    true => likenesses.par_iter().map(|other| query.graph.similarity(&other.graph)).collect(),
                    false => rerank(query, &likenesses),
                };
                let mut scores: Vec<(f32, AssetId)> = best
                    .into_iter()
                    .enumerate()
                    .map(|(rank, (score, id, _))| (closer.get(rank).copied().unwrap_or_else(|| plain_score(score)), id))
                    .collect();
                let mut outdated = all_outdated(view)?;
                outdated.retain(&is_wanted);
                if options.by_structure {
                    warn_of(outdated.len(), "which this search leaves out");
                } else if !outdated.is_empty() {
                    warn_of(outdated.len(), "which this search compares less exactly");
                    rank_among(&mut scores, outdated, view, descriptor)?;
                }
                scores
            }
            None if options.by_structure => {
                return Err(Error::Derived(
                    "an earlier release analysed this asset, so its structure is not known".to_owned(),
                ));
            }
            // What all have in common.
            None => {
                warn_of(1, "the one searched for, so all are compared less exactly");
                let score = |(id, bytes): (Vec<u8>, Vec<u8>)| {
                    let id = Some(AssetId(String::from_utf8(id).ok()?)).filter(&is_wanted)?;
                    Some((Descriptor::from_bytes(&bytes).map_or(0.0, |other| descriptor.similarity(&other)), id))
                };
                let scores = view.shelf_from(DESCRIPTORS, &[])?.filter_map(|entry| entry.map(score).transpose());
                scores.collect::<std::result::Result<_, _>>()?
            }
        };
        scores.sort_by(|a, b| b.0.total_cmp(&a.0));
        self.hits(&scores, options.limit)
    }

    fn like_parts(
        &self,
        view: View,
        like: Like,
        limit: usize,
        is_allowed: impl Fn(&AssetId, u64) -> bool + Sync,
    ) -> Result<Vec<Hit>> {
        let (query, own) = match like {
            Like::Model(model) => (PartShape::of(&model.mesh()), None),
            Like::Asset(id) => (PartShape::of(&self.load(view, &Entry::read(view, id)?.version)?.model.mesh()), None),
            Like::Part(id, selection) => {
                let entry = Entry::read(view, id)?;
                let model = self.load(view, &entry.version)?.model;
                let faces = Vec::from_iter(crate::knowledge::select(view, &entry, &model, selection)?);
                (
                    PartShape::of(&model.mesh().select(faces.iter().copied()).0),
                    Some((id.clone(), part_hash(&ranges(&faces)))),
                )
            }
        };
        let is_wanted = |id: &AssetId, hash: u64| {
            is_allowed(id, hash) && own.as_ref().is_none_or(|own| (&own.0, own.1) != (id, hash))
        };
        let (table, mut hits, mut seen) = (self.shape_table(view, Shapes::Parts)?, Vec::new(), 0);
        // A shape may outlive its part, so more may have to be looked at than were asked for.
        while hits.len() < limit {
            let best = table.best(limit.max(seen).saturating_mul(2), is_wanted, |other| query.similarity(other));
            if best.len() <= seen {
                break;
            }
            for (score, id, hash) in &best[seen..] {
                if hits.len() < limit {
                    let parts = parts_of(view, id, &[KEPT_PARTS.into(), id.suggestion_graph(), id.analysis_graph()])?;
                    let part = parts.iter().find(|(_, triangles)| part_hash(triangles) == *hash);
                    hits.extend(
                        part.map(|(node, _)| self.hit(view, id, node.as_str().strip_prefix(PARTS), *score))
                            .transpose()?,
                    );
                }
            }
            seen = best.len();
        }
        Ok(hits)
    }
}
