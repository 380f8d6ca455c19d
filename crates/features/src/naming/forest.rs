//! Extremely randomised trees (Geurts, Ernst and Wehenkel 2006). Their random thresholds suit a few examples, between
//! which there are wide gaps.

use shapewright_mesh::interrupt::checkpoint;

const TREES: usize = 80;
/// Each tree sees so many samples, drawn by their weights.
const DRAWS: usize = 2_000;
/// So many random splits are tried at each node.
const TRIES: usize = 5;
const MIN_SPLIT: usize = 8;

pub(super) struct Sample<'a> {
    pub(super) row: &'a [f32],
    pub(super) label: usize,
    pub(super) weight: f32,
}

#[derive(Clone, Debug)]
enum Node {
    /// Rows below the threshold go to the node `below`, and the rest to the one after that.
    Split {
        column: usize,
        threshold: f32,
        below: usize,
    },
    Leaf(Vec<f32>),
}

#[derive(Clone, Debug)]
pub(super) struct Forest {
    trees: Vec<Vec<Node>>,
    labels: usize,
}

impl Forest {
    /// There is at least one sample, and the same ones always give the same forest.
    pub(super) fn grow(samples: &[Sample], labels: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let sums = Vec::from_iter(
            samples.iter().scan(0.0, |sum, sample| Some(std::mem::replace(sum, *sum + sample.weight) + sample.weight)),
        );
        let mut tree = || {
            let draw = |share: f32| {
                &samples[sums.partition_point(|&sum| sum < share * sums[sums.len() - 1]).min(sums.len() - 1)]
            };
            let drawn = Vec::from_iter((0..DRAWS).map(|_| draw(random.f32())));
            grow_tree(drawn, labels, &mut random)
        };
        Self { trees: (0..TREES).map(|_| tree()).collect(), labels }
    }

    /// The probability of each label.
    pub(super) fn vote(&self, row: &[f32]) -> Vec<f32> {
        let mut votes = vec![0.0; self.labels];
        for tree in &self.trees {
            let mut node = &tree[0];
            while let Node::Split { column, threshold, below } = node {
                node = &tree[below + usize::from(row[*column] >= *threshold)];
            }
            if let Node::Leaf(shares) = node {
                votes.iter_mut().zip(shares).for_each(|(vote, share)| *vote += share / TREES as f32);
            }
        }
        votes
    }
}

fn grow_tree(samples: Vec<&Sample>, labels: usize, random: &mut fastrand::Rng) -> Vec<Node> {
    let (mut nodes, mut waiting) = (vec![Node::Leaf(Vec::new())], vec![(0, samples)]);
    while let Some((index, samples)) = waiting.pop() {
        checkpoint();
        let is_mixed = samples.len() >= MIN_SPLIT && samples.iter().any(|sample| sample.label != samples[0].label);
        let splits = (0..if is_mixed { TRIES } else { 0 }).filter_map(|_| random_split(&samples, labels, random));
        nodes[index] = match splits.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, column, threshold)) => {
                let (above, below) = samples.into_iter().partition(|sample| sample.row[column] >= threshold);
                waiting.extend([(nodes.len(), below), (nodes.len() + 1, above)]);
                nodes.extend([Node::Leaf(Vec::new()), Node::Leaf(Vec::new())]);
                Node::Split { column, threshold, below: nodes.len() - 2 }
            }
            None => {
                let mut shares = vec![0.0; labels];
                samples.iter().for_each(|sample| shares[sample.label] += 1.0 / samples.len() as f32);
                Node::Leaf(shares)
            }
        };
    }
    nodes
}

/// A column and a threshold, after how pure they leave the two sides, by Gini's measure.
fn random_split(samples: &[&Sample], labels: usize, random: &mut fastrand::Rng) -> Option<(f32, usize, f32)> {
    let column = random.usize(..samples[0].row.len());
    let (least, most) = samples.iter().fold((f32::INFINITY, f32::NEG_INFINITY), |(least, most), sample| {
        (least.min(sample.row[column]), most.max(sample.row[column]))
    });
    let (threshold, mut counts) = (least + random.f32() * (most - least), [vec![0.0f32; labels], vec![0.0; labels]]);
    samples.iter().for_each(|sample| counts[usize::from(sample.row[column] >= threshold)][sample.label] += 1.0);
    let purity: f32 = counts
        .iter()
        .map(|counts| counts.iter().map(|count| count * count).sum::<f32>() / counts.iter().sum::<f32>())
        .sum();
    purity.is_finite().then_some((purity, column, threshold))
}
