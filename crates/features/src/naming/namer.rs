use super::forest::{Forest, Sample};
use super::traits::traits;
use shapewright_mesh::FaceId;
use shapewright_segment::{Mosaic, Segmentation};
use std::collections::BTreeSet;

/// A name's weight grows with this power of its area, so that small parts are learnt too.
const BALANCE: f32 = 0.6;
/// This share of a tile's vote is that of its whole segment.
const SOLIDARITY: f32 = 0.3;
/// How much the votes count against the length of the borders.
const TRUST: f32 = 60.0;

/// A shape whose parts a person has named. Names are small numbers.
#[derive(Clone, Debug)]
pub struct Example {
    rows: Vec<Vec<f32>>,
    areas: Vec<f32>,
    names: Vec<Option<u32>>,
}

impl Example {
    /// `parts` is the automatic segmentation, and `name` gives that of each source triangle that has one.
    pub fn new(mosaic: &Mosaic, parts: &Segmentation, name: impl Fn(FaceId) -> Option<u32>) -> Self {
        Self {
            rows: traits(mosaic, parts).0,
            areas: mosaic.tiles().iter().map(|tile| tile.area).collect(),
            names: mosaic.majority(name),
        }
    }

    fn distinct(&self) -> BTreeSet<u32> {
        self.names.iter().flatten().copied().collect()
    }
}

/// What was learnt from some examples.
#[derive(Clone, Debug)]
pub struct PartNamer {
    forest: Forest,
    /// The name of each of the forest's labels.
    names: Vec<Option<u32>>,
}

/// Names for a shape's parts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedParts {
    /// For each source triangle. What is like the parts that nobody named has none.
    pub names: Vec<Option<u32>>,
    /// Each name that was given, with the mean probability that the forest gave it there.
    pub confidences: Vec<(u32, f64)>,
}

impl PartNamer {
    /// There is none if no example has a name.
    pub fn learn(examples: &[Example]) -> Option<Self> {
        let most = examples.iter().map(|example| example.distinct().len()).max().filter(|&most| most > 0)?;
        let names =
            Vec::from_iter(BTreeSet::from_iter(examples.iter().flat_map(|example| example.names.iter().copied())));
        let mut samples = Vec::new();
        for example in examples {
            let label = |tile: usize| names.partition_point(|name| *name < example.names[tile]);
            let mut areas = vec![0.0f32; names.len()];
            example.areas.iter().enumerate().for_each(|(tile, area)| areas[label(tile)] += area);
            // On a shape with fewer names than another has, what has none may just be unfinished.
            let is_finished = example.distinct().len() == most;
            samples.extend((0..example.rows.len()).filter(|&tile| is_finished || example.names[tile].is_some()).map(
                |tile| Sample {
                    row: &example.rows[tile],
                    label: label(tile),
                    weight: example.areas[tile] * areas[label(tile)].max(0.01).powf(BALANCE - 1.0),
                },
            ));
        }
        Some(Self { forest: Forest::grow(&samples, names.len()), names })
    }

    /// Names the parts of another shape, given its automatic segmentation.
    pub fn name(&self, mosaic: &Mosaic, parts: &Segmentation) -> NamedParts {
        let ((rows, segments), tiles, count) = (traits(mosaic, parts), mosaic.tiles(), self.names.len());
        let votes = Vec::from_iter(rows.iter().map(|row| self.forest.vote(row)));
        let means = |groups: &[usize], size: usize| {
            let mut sums = vec![vec![0.0f32; count]; size];
            for ((votes, tile), &group) in votes.iter().zip(tiles).zip(groups) {
                sums[group].iter_mut().zip(votes).for_each(|(sum, vote)| *sum += vote * tile.area);
            }
            Vec::from_iter(
                sums.into_iter()
                    .map(|sums| Vec::from_iter(sums.iter().map(|sum| sum / sums.iter().sum::<f32>().max(1e-20)))),
            )
        };
        let of_segments = means(&segments, parts.segments().len().max(1));
        let labels = mosaic.cheapest_labels(count as u32, |tile, label| {
            let [own, shared] = [&votes[tile], &of_segments[segments[tile]]].map(|votes| votes[label as usize]);
            -TRUST * (own + SOLIDARITY * (shared - own) + 0.01).ln()
        });
        let on_source = mosaic.solid().labels_on_source(&mosaic.on_solid(&labels));
        let sureness = means(&Vec::from_iter(labels.iter().map(|&label| label as usize)), count);
        let given = BTreeSet::from_iter(on_source.iter().map(|&label| label as usize));
        NamedParts {
            confidences: given
                .into_iter()
                .filter_map(|label| Some((self.names[label]?, f64::from(sureness[label][label]))))
                .collect(),
            names: on_source.iter().map(|&label| self.names[label as usize]).collect(),
        }
    }
}
