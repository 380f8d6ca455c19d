//! A closer look at the best few: their parts, and the neighbours that they share with the query.

use rayon::prelude::*;
use shapewright_describe::Likeness;

/// So many are looked at, however many were asked for, so that a longer list starts with a shorter one.
pub(super) const SHORTLIST: usize = 48;
/// How much unlike parts add to a distance, of which unrelated shapes have about 3.7.
const STRUCTURE: f32 = 1.3;
/// A neighbour's weight falls by a factor of e with so many ranks.
const RANKS: f32 = 3.0;
/// The share of its distance that is left to a shape with all the same neighbours.
const LEAST: f32 = 0.15;

fn distance(similarity: f32) -> f32 {
    1.0 / similarity - 1.0
}

/// The score of a shape that is past the shortlist, which is below that of any on it.
pub(super) fn plain_score(similarity: f32) -> f32 {
    1.0 / (1.0 + distance(similarity) + STRUCTURE)
}

/// A score from 0 to 1 for each candidate (after Zhong et al. 2017).
pub(super) fn rerank(query: &Likeness, candidates: &[&Likeness]) -> Vec<f32> {
    let all = Vec::from_iter([query].into_iter().chain(candidates.iter().copied()));
    let nearness = |from: &&Likeness| {
        let similarities = Vec::from_iter(all.iter().map(|to| from.profile.similarity(&to.profile)));
        Vec::from_iter(
            similarities
                .iter()
                .map(|own| (-(similarities.iter().filter(|other| *other > own).count() as f32) / RANKS).exp()),
        )
    };
    let (one_way, indices) = (Vec::from_iter(all.iter().map(nearness)), 0..all.len());
    let mutual = Vec::from_iter(
        indices.clone().map(|a| Vec::from_iter(indices.clone().map(|b| (one_way[a][b] * one_way[b][a]).sqrt()))),
    );
    // Each one's neighbours and theirs, as shares.
    let circle = |own: &Vec<f32>| {
        let reached = Vec::from_iter(mutual.iter().map(|other| own.iter().zip(other).map(|(a, b)| a * b).sum::<f32>()));
        let total: f32 = reached.iter().sum();
        Vec::from_iter(reached.into_iter().map(|weight| weight / total))
    };
    let circles = Vec::from_iter(mutual.iter().map(circle));
    let score = |(candidate, circle): (&&Likeness, &Vec<f32>)| {
        let shared: f32 = circle.iter().zip(&circles[0]).map(|(a, b)| a.min(*b)).sum();
        let apart = distance(query.profile.similarity(&candidate.profile))
            + STRUCTURE * (1.0 - query.graph.similarity(&candidate.graph)).max(0.0);
        1.0 / (1.0 + apart * (1.0 - (1.0 - LEAST) * shared))
    };
    candidates.par_iter().zip(&circles[1..]).map(score).collect()
}
