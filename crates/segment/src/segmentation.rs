use crate::{Feature, Features, Fit, ReebGraph, Tube};
use shapewright_mesh::{Edges, FaceId, Mesh};
use shapewright_repair::Solid;
use std::collections::BTreeSet;

/// A division of a model's source triangles into segments, numbered from zero by falling area.
///
/// As JSON it has all but the labels.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Segmentation {
    method: String,
    #[serde(skip)]
    labels: Vec<u32>,
    #[serde(skip)]
    solid_labels: Vec<u32>,
    segments: Vec<Segment>,
    adjacent: BTreeSet<[u32; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) graph: Option<ReebGraph>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) features: Option<Features>,
}

/// What is known of one segment. Each method fills in its own fields.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Segment {
    /// Its area on the solid.
    pub area: f64,
    /// The number of its source triangles.
    pub triangles: usize,
    /// The primitive that it is most like.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fit: Option<Fit>,
    /// Its arc of the Reeb graph.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arc: Option<usize>,
    /// Its label by Tailor.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub feature: Option<Feature>,
    /// Its measures, if Plumber takes it for a tube and not a body.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tube: Option<Tube>,
    /// The volume of one of Plumber's tubes or bodies, closed off where it joins the others.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volume: Option<f64>,
}

impl Segment {
    /// A word for what it is, such as "cylinder", "tip", "tube" or "body", if its method tells.
    pub fn kind(&self) -> Option<&str> {
        let by_plumber = self.volume.map(|_| if self.tube.is_some() { "tube" } else { "body" });
        self.fit.as_ref().map(Fit::name).or(self.feature.map(Feature::name)).or(by_plumber)
    }
}

impl Segmentation {
    /// Takes any small numbers as the labels of the solid's triangles. `describe` fills in a segment, given its label.
    pub(crate) fn new(
        method: &str,
        solid: &Solid,
        labels: &[u32],
        mut describe: impl FnMut(u32, &mut Segment),
    ) -> Self {
        let on_source = solid.labels_on_source(labels);
        let mut segments = measure(solid.mesh(), labels, &on_source);
        // Areas that differ only by rounding keep their order.
        let (mut order, total) =
            (Vec::from_iter((0..segments.len()).filter(|&label| segments[label].triangles > 0)), solid.mesh().area());
        order.sort_by_key(|&label| std::cmp::Reverse((segments[label].area / total * 1e6).round() as u32));
        let mut rank = vec![None; segments.len()];
        order.iter().zip(0..).for_each(|(&label, place)| rank[label] = Some(place));
        // A segment that stands for no source triangle, such as the cap of a hole, joins that of its source.
        let of_source: Vec<u32> = on_source.iter().map(|&label| rank[label as usize].unwrap_or(0)).collect();
        let of_solid = |(&label, source): (&u32, &FaceId)| rank[label as usize].unwrap_or(of_source[source.index()]);
        let solid_labels: Vec<u32> = labels.iter().zip(solid.to_source()).map(of_solid).collect();
        segments = measure(solid.mesh(), &solid_labels, &of_source);
        order.iter().zip(&mut segments).for_each(|(&label, segment)| describe(label as u32, segment));
        let pairs = solid.half_edges().pairs().map(|pair| pair.map(|half| solid_labels[half.face().index()]));
        let adjacent = pairs.filter(|[a, b]| a != b).map(|[a, b]| [a.min(b), a.max(b)]).collect();
        Self {
            method: method.to_owned(),
            labels: of_source,
            solid_labels,
            segments,
            adjacent,
            graph: None,
            features: None,
        }
    }

    /// A segmentation made elsewhere, with a label for each triangle of the source mesh. The labels keep their order,
    /// and are numbered from zero without gaps. `None` if there are too many or too few.
    pub fn from_labels(method: &str, source: &Mesh, labels: &[i64]) -> Option<Self> {
        let distinct =
            Vec::from_iter(BTreeSet::from_iter((labels.len() == source.triangles().len()).then_some(labels)?));
        let labels: Vec<u32> =
            labels.iter().map(|label| distinct.partition_point(|&other| other < label) as u32).collect();
        let (welded, mut adjacent) = (shapewright_mesh::weld(source), BTreeSet::new());
        Edges::new(welded.triangles(), welded.positions().len()).for_each(|_, along| {
            let pairs = along.windows(2).map(|pair| [0, 1].map(|i| labels[pair[i].face().index()]));
            adjacent.extend(pairs.filter(|[a, b]| a != b).map(|[a, b]| [a.min(b), a.max(b)]));
        });
        let segments = measure(source, &labels, &labels);
        Some(Self {
            method: method.to_owned(),
            labels,
            solid_labels: Vec::new(),
            segments,
            adjacent,
            graph: None,
            features: None,
        })
    }

    /// "auto", "primitives", "reeb", "tailor", "plumber", or the name given to [`from_labels`](Self::from_labels).
    pub fn method(&self) -> &str {
        &self.method
    }

    /// The segment of each source triangle.
    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    /// The segment of each of the solid's triangles. One made from labels has none.
    pub fn solid_labels(&self) -> &[u32] {
        &self.solid_labels
    }

    /// Each source triangle's colour, for [`paint`](crate::paint): that of its Tailor feature, or else of its segment.
    pub fn colors(&self) -> Vec<u32> {
        self.labels.iter().map(|&label| self.segments[label as usize].feature.map_or(label, Feature::color)).collect()
    }

    /// The segments. Each has at least one source triangle.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// The pairs of segments that share a border, lesser first.
    pub fn adjacent(&self) -> impl Iterator<Item = [u32; 2]> {
        self.adjacent.iter().copied()
    }

    /// The Reeb graph, if that was the method.
    pub fn graph(&self) -> Option<&ReebGraph> {
        self.graph.as_ref()
    }

    /// Tailor's labels for each of the solid's vertices, if that was the method.
    pub fn features(&self) -> Option<&Features> {
        self.features.as_ref()
    }

    /// Each segment's source triangles, in ascending order.
    pub fn triangle_sets(&self) -> Vec<Vec<FaceId>> {
        let mut sets = vec![Vec::new(); self.segments.len()];
        self.labels.iter().zip(0..).for_each(|(&label, face)| sets[label as usize].push(FaceId(face)));
        sets
    }
}

fn measure(mesh: &Mesh, labels: &[u32], on_source: &[u32]) -> Vec<Segment> {
    let mut segments = vec![Segment::default(); labels.iter().max().map_or(0, |&last| last as usize + 1)];
    mesh.faces().zip(labels).for_each(|(face, &label)| segments[label as usize].area += mesh.area_vector(face).norm());
    on_source.iter().for_each(|&label| segments[label as usize].triangles += 1);
    segments
}
