//! The best view (Mortara and Spagnuolo 2009): the direction from which most of the parts show.

use crate::View;
use nalgebra::Vector3;
use shapewright_mesh::{FaceId, Mesh, Transform, Vector, sample_surface};

const DIRECTIONS: usize = 160;
const POINTS: usize = 4_000;
/// A point is hidden by what is nearer by more than so many cells.
const DEPTH_TOLERANCE: f32 = 2.0;
/// The elevation that reads best and the spread of those that do, in degrees.
const ELEVATION: [f64; 2] = [22.0, 27.0];
/// The same for the angle from the front.
const AZIMUTH: [f64; 2] = [33.0, 55.0];
/// The worth of a view from the model's right, of one along an axis, and of any from behind if it has no front.
/// The first is slight, and makes like models face alike.
const OTHER_SIDE: f64 = 0.955;
const FLAT_ON: f64 = 0.88;
const ANY_SIDE: f64 = 0.86;

/// How much of a model shows from each of many directions, spread evenly over a sphere.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Viewpoints(Vec<u8>);

/// The points of a Fibonacci spiral.
fn direction(index: usize) -> Vector {
    let (y, (sin, cos)) =
        (1.0 - (2 * index + 1) as f64 / DIRECTIONS as f64, (index as f64 * 2.399_963_229_728_653).sin_cos());
    Vector::new(cos * (1.0 - y * y).sqrt(), y, sin * (1.0 - y * y).sqrt())
}

impl Viewpoints {
    /// Scores a solid, given the part of each of its triangles and how relevant each part is for its size.
    ///
    /// A part counts by the root of its area, and by the root of the share of it that shows, so a view of some of many
    /// parts beats one of all of a few.
    pub fn of(mesh: &Mesh, part_of: impl Fn(FaceId) -> usize, relevance: &[f64]) -> Self {
        let (center, diameter) = (mesh.barycenter(), mesh.diameter().max(f64::MIN_POSITIVE));
        // A cell of the depth map holds a few points of any surface that faces it.
        let cells = (diameter / (mesh.area() / POINTS as f64).sqrt() / 1.8).clamp(8.0, 96.0) as usize;
        let place = |point: shapewright_mesh::Point| ((point - center) / diameter * cells as f64).cast::<f32>();
        let samples =
            sample_surface(mesh, POINTS, 1).into_iter().filter(|sample| part_of(sample.face) < relevance.len());
        let points: Vec<(Vector3<f32>, Vector3<f32>, usize)> = samples
            .map(|sample| (place(sample.position), mesh.normal(sample.face).cast(), part_of(sample.face)))
            .collect();
        let score = |index: usize| {
            let towards: Vector3<f32> = direction(index).cast();
            let across = towards.cross(&Vector3::y()).normalize();
            let (up, mut nearest, mut seen) =
                (across.cross(&towards), vec![f32::MIN; cells * cells], vec![0.0; relevance.len()]);
            let project = |(point, normal, part): &(Vector3<f32>, Vector3<f32>, usize)| {
                let [x, y] = [across, up].map(|axis| ((point.dot(&axis) + cells as f32 / 2.0) as usize).min(cells - 1));
                (y * cells + x, point.dot(&towards), normal.dot(&towards), *part)
            };
            let facing = Vec::from_iter(points.iter().filter(|(_, normal, _)| normal.dot(&towards) > 0.0).map(project));
            facing.iter().for_each(|&(cell, depth, ..)| nearest[cell] = nearest[cell].max(depth));
            let visible = facing.iter().filter(|(cell, depth, ..)| *depth > nearest[*cell] - DEPTH_TOLERANCE);
            visible.for_each(|&(_, _, cosine, part)| seen[part] += f64::from(cosine.sqrt()));
            seen.iter().zip(relevance).map(|(seen, relevance)| relevance * seen.sqrt()).sum::<f64>()
        };
        let scores = Vec::from_iter((0..DIRECTIONS).map(score));
        let best = scores.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        Self(scores.iter().map(|score| (255.0 * score / best).round() as u8).collect())
    }

    /// Each direction from the model, in its own coordinates, with its score from 0 to 1.
    pub fn scores(&self) -> impl Iterator<Item = (Vector, f64)> {
        self.0.iter().enumerate().map(|(index, &score)| (direction(index), f64::from(score) / 255.0))
    }

    /// The best view of the model once it is turned upright. A little above and to one side of its front is preferred,
    /// and the front strongly so if it has one.
    pub fn best(&self, upright: &Transform, has_front: bool) -> View {
        let scores =
            Vec::from_iter(self.scores().map(|(direction, score)| (upright.transform_vector(&direction), score)));
        let worth = |view: &View| {
            let towards = view.direction();
            let near = scores
                .iter()
                .map(|(direction, score)| (direction.dot(&towards) - 0.9, score))
                .filter(|(nearness, _)| *nearness > 0.0);
            let (sum, weight) = near.fold((0.0, 1e-12), |(sum, weight), (nearness, score)| {
                (sum + score * nearness * nearness, weight + nearness * nearness)
            });
            let bell = |value: f64, [best, spread]: [f64; 2]| (-((value - best) / spread).powi(2) / 2.0).exp();
            let front = bell(view.azimuth.abs(), AZIMUTH) * if view.azimuth < 0.0 { OTHER_SIDE } else { 1.0 };
            let aslant = FLAT_ON + (1.0 - FLAT_ON) * (2.0 * view.azimuth).to_radians().sin().abs().min(0.85) / 0.85;
            (sum / weight).powi(2)
                * bell(view.elevation, ELEVATION)
                * aslant
                * if has_front { front } else { ANY_SIDE + (1.0 - ANY_SIDE) * front }
        };
        let views = (-35..=36).flat_map(|azimuth| {
            (2..=11).map(move |elevation| View { azimuth: f64::from(5 * azimuth), elevation: f64::from(5 * elevation) })
        });
        let allowed = views.filter(|view| !has_front || view.azimuth.abs() <= 70.0).map(|view| (worth(&view), view));
        allowed
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .filter(|(worth, _)| *worth > 0.0)
            .map_or_else(View::default, |(_, view)| view)
    }
}
