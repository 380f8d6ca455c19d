use crate::Fit;
use shapewright_mesh::FaceId;
use shapewright_repair::Solid;

/// A division of a model into segments, numbered from zero by falling area.
#[derive(Clone, Debug, PartialEq)]
pub struct Segmentation {
    labels: Vec<u32>,
    solid_labels: Vec<u32>,
    segments: Vec<Segment>,
}

/// What is known of one segment.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Segment {
    /// Its area on the solid.
    pub area: f64,
    /// The number of its source triangles.
    pub triangles: usize,
    /// The primitive that it is most like, if the method fits any.
    pub fit: Option<Fit>,
}

impl Segmentation {
    /// Takes any small numbers as the labels of the solid's triangles. `describe` fills in a segment, given its label.
    pub(crate) fn new(solid: &Solid, labels: &[u32], mut describe: impl FnMut(u32, &mut Segment)) -> Self {
        let mut segments = vec![Segment::default(); labels.iter().max().map_or(0, |&last| last as usize + 1)];
        for (face, &label) in solid.mesh().faces().zip(labels) {
            segments[label as usize].area += solid.mesh().area_vector(face).norm();
        }
        let on_source = solid.labels_on_source(labels);
        on_source.iter().for_each(|&label| segments[label as usize].triangles += 1);
        let mut order: Vec<usize> = (0..segments.len()).filter(|&label| segments[label].triangles > 0).collect();
        order.sort_by(|&a, &b| segments[b].area.total_cmp(&segments[a].area));
        let mut rank = vec![None; segments.len()];
        order.iter().enumerate().for_each(|(place, &label)| rank[label] = Some(place as u32));
        // A segment that stands for no source triangle, such as the cap of a hole, joins that of its source.
        let of_source = |face: FaceId| rank[on_source[face.index()] as usize].unwrap_or(0);
        let of_solid = |(&label, &source): (&u32, &FaceId)| rank[label as usize].unwrap_or_else(|| of_source(source));
        let mut finish = |&label: &usize| {
            let mut segment = std::mem::take(&mut segments[label]);
            describe(label as u32, &mut segment);
            segment
        };
        Self {
            labels: (0..on_source.len() as u32).map(FaceId).map(of_source).collect(),
            solid_labels: labels.iter().zip(solid.to_source()).map(of_solid).collect(),
            segments: order.iter().map(&mut finish).collect(),
        }
    }

    /// The segment of each source triangle.
    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    /// The segment of each of the solid's triangles.
    pub fn solid_labels(&self) -> &[u32] {
        &self.solid_labels
    }

    /// The segments. Each has at least one source triangle.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// Each segment's source triangles, in ascending order.
    pub fn triangle_sets(&self) -> Vec<Vec<FaceId>> {
        let mut sets = vec![Vec::new(); self.segments.len()];
        self.labels.iter().zip(0..).for_each(|(&label, face)| sets[label as usize].push(FaceId(face)));
        sets
    }
}
