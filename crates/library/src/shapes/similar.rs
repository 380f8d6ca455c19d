use super::parts::{PART_SHAPES, part_hash, parts_of};
use super::rerank::{SHORTLIST, plain_score, rerank};
use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::parts::ranges;
use crate::results::DESCRIPTORS;
use crate::vocabulary::{KEPT_PARTS, PARTS};
use crate::{AssetId, Hit, Library};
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
                let (name, index) = (Entry::read(view, id)?.name, self.shape_index(view)?);
                let descriptor =
                    view.shelved(DESCRIPTORS, id.as_str().as_bytes())?.and_then(|bytes| Descriptor::from_bytes(&bytes));
                let descriptor =
                    descriptor.ok_or_else(|| Error::Derived(format!("{name} has no current shape descriptor")))?;
                self.like_assets(view, &descriptor, index.get(id), options, |other| other != id && is_allowed(other, 0))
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
        is_wanted: impl Fn(&AssetId) -> bool,
    ) -> Result<Vec<Hit>> {
        let index = self.shape_index(view)?;
        let mut scores: Vec<(f32, AssetId)> = match likeness.filter(|_| index.outdated.is_empty()) {
            Some(query) => {
                let count = options.limit.max(if options.by_structure { MAX_STRUCTURES } else { SHORTLIST });
                let best = index.best(count, is_wanted, |other| query.profile.similarity(&other.profile));
                let likenesses = Vec::from_iter(best.iter().filter_map(|(_, id)| index.get(id)));
                let closer = match options.by_structure {
                    true => likenesses.iter().map(|other| query.graph.similarity(&other.graph)).collect(),
                    false => rerank(query, &likenesses[..likenesses.len().min(SHORTLIST)]),
                };
                best.into_iter()
                    .enumerate()
                    .map(|(rank, (score, id))| {
                        (closer.get(rank).copied().unwrap_or_else(|| plain_score(score)), id.clone())
                    })
                    .collect()
            }
            None if options.by_structure => {
                return Err(Error::Derived(
                    "an earlier release analysed this library, so it lacks the structure of some assets".to_owned(),
                ));
            }
            // What all have in common.
            None => {
                let score = |id: &AssetId| {
                    let other = view
                        .shelved(DESCRIPTORS, id.as_str().as_bytes())?
                        .and_then(|bytes| Descriptor::from_bytes(&bytes));
                    Ok((other.map_or(0.0, |other| descriptor.similarity(&other)), id.clone()))
                };
                index
                    .likenesses
                    .keys()
                    .chain(&index.outdated)
                    .filter(|id| is_wanted(id))
                    .map(score)
                    .collect::<Result<_>>()?
            }
        };
        scores.sort_by(|a, b| b.0.total_cmp(&a.0));
        // The index may be ahead of the view.
        let present = scores.into_iter().filter(|(_, id)| Entry::try_read(view, id).is_ok_and(|entry| entry.is_some()));
        present.take(options.limit).map(|(score, id)| self.hit(view, &id, None, score)).collect()
    }

    fn like_parts(
        &self,
        view: View,
        like: Like,
        limit: usize,
        is_allowed: impl Fn(&AssetId, u64) -> bool,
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
        let (mut scores, mut hits) = (Vec::new(), Vec::new());
        for entry in view.shelf_from(PART_SHAPES, &[])? {
            let (key, shape) = entry?;
            let Some((id, hash)) = key.split_last_chunk() else { continue };
            let key = (AssetId(String::from_utf8_lossy(id).into_owned()), u64::from_be_bytes(*hash));
            scores.extend(
                (is_allowed(&key.0, key.1) && Some(&key) != own.as_ref()).then(|| (query.similarity(&shape), key)),
            );
        }
        scores.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (score, (id, hash)) in scores {
            if hits.len() == limit {
                break;
            }
            // A shape may outlive its part.
            let parts = parts_of(view, &id, &[KEPT_PARTS.into(), id.suggestion_graph(), id.analysis_graph()])?;
            let part = parts.iter().find(|(_, triangles)| part_hash(triangles) == hash);
            hits.extend(
                part.map(|(node, _)| self.hit(view, &id, node.as_str().strip_prefix(PARTS), score)).transpose()?,
            );
        }
        Ok(hits)
    }
}
