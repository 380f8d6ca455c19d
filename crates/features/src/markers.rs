//! Skeletons, landmarks and features as balls and rods, to be seen with a model.

use crate::{FeatureKind, Landmark, Skeleton, SmartFeature};
use nalgebra::Rotation3;
use shapewright_mesh::{AlphaMode, Material, Mesh, Model, Point, Surface, Transform, Vector, shapes};
use shapewright_render::Viewpoints;
use shapewright_segment::part_color;

const INK: [f32; 4] = [0.01, 0.01, 0.015, 1.0];
/// Places in the palette, by the kind of feature.
const FEATURE_COLORS: [u32; 5] = [2, 7, 0, 1, 3];

/// Adds marks to a model.
#[derive(Clone, Debug)]
pub struct Markers {
    model: Model,
    /// The radius of a rod.
    fine: f64,
}

impl Markers {
    /// The model stays as it is.
    pub fn on(model: Model) -> Self {
        Self { fine: 0.004 * model.bounds().diagonal(), model }
    }

    /// The model becomes glass, so that marks show within it.
    pub fn within(model: &Model) -> Self {
        let (mut glass, mut ghost) = (Material::new("glass"), Model::from(model.mesh().into_owned()));
        (glass.base_color, glass.alpha_mode) = ([0.45, 0.5, 0.58, 0.25], AlphaMode::Blend);
        (ghost.materials, ghost.surfaces[0].material) = (vec![glass], Some(0));
        Self::on(ghost)
    }

    /// A dot at each landmark.
    pub fn landmarks(mut self, landmarks: &[Landmark]) -> Self {
        landmarks.iter().for_each(|landmark| self.ball(landmark.position.into(), 1.4 * self.fine, INK));
        self
    }

    /// A ball at each joint, and a rod along each bone and to each parent.
    pub fn skeleton(mut self, skeleton: &Skeleton) -> Self {
        for joint in &skeleton.joints {
            let [from, to] = joint.bone();
            let radius = ((to - from).norm() / 8.0).clamp(0.4 * self.fine, self.fine);
            self.ball(from, 2.0 * radius, part_color(3));
            self.rod(from, to, radius, part_color(10));
            joint.parent.iter().for_each(|&parent| {
                self.rod(skeleton.joints[parent].position.into(), from, radius / 2.0, part_color(10))
            });
        }
        self
    }

    /// The outline of a surface, the frame of a space, or a handle with the wrist of a hand of this size.
    pub fn feature(mut self, feature: &SmartFeature, up: Vector, hand: f64) -> Self {
        let color = part_color(FEATURE_COLORS[feature.kind as usize]);
        let is_space = matches!(feature.kind, FeatureKind::Storage | FeatureKind::Clearance);
        let rise = up * feature.headroom.filter(|_| is_space).unwrap_or(0.0);
        for ring in [&feature.outline].into_iter().chain(&feature.holes) {
            for (index, &corner) in ring.iter().enumerate() {
                let [from, to] = [corner, ring[(index + 1) % ring.len()]].map(Point::from);
                let edges = [[from, to], [from + rise, to + rise], [from, from + rise]];
                // The posts of a round space would hide what it is in.
                let count = if !is_space {
                    1
                } else if ring.len() > 8 {
                    2
                } else {
                    3
                };
                edges[..count].iter().for_each(|&[from, to]| self.rod(from, to, self.fine, color));
            }
        }
        if let Some(grasp) = feature.grasp {
            let (middle, along) =
                (Point::from(feature.position), Vector::from(grasp.axis) * grasp.length.min(0.45 * hand) / 4.0);
            let wrist = grasp.wrist(feature.position, hand).into();
            self.rod(middle - along, middle + along, 0.75 * grasp.diameter, color);
            self.rod(wrist, middle, self.fine, color);
            self.ball(wrist, 3.0 * self.fine, color);
        }
        self
    }

    /// A sphere of dots around it, from small and blue where little shows to large and red, and a rod along one direction.
    pub fn viewpoints(mut self, viewpoints: &Viewpoints, chosen: Vector) -> Self {
        let (bounds, least) = (self.model.bounds(), viewpoints.scores().map(|(_, score)| score).fold(0.99, f64::min));
        let (center, radius) = (bounds.center(), 0.62 * bounds.diagonal());
        for (direction, score) in viewpoints.scores() {
            let share = (score - least) / (1.0 - least);
            let [cold, mild, hot] = [0, 5, 3].map(|part| nalgebra::Vector4::from(part_color(part)));
            let color = if share < 0.6 {
                cold.lerp(&mild, (share / 0.6).powi(2) as f32)
            } else {
                mild.lerp(&hot, (share - 0.6) as f32 / 0.4)
            };
            self.ball(center + direction * radius, self.fine * (2.5 + 5.0 * share), color.into());
        }
        self.rod(center + chosen * 0.8 * radius, center + chosen * 1.15 * radius, 1.5 * self.fine, INK);
        self.ball(center + chosen * 1.15 * radius, 7.0 * self.fine, INK);
        self
    }

    /// The model with its marks.
    pub fn finish(self) -> Model {
        self.model
    }

    fn ball(&mut self, center: Point, radius: f64, color: [f32; 4]) {
        self.add(shapes::sphere(radius, 12, 8), Transform::new_translation(&center.coords), color);
    }

    fn rod(&mut self, from: Point, to: Point, radius: f64, color: [f32; 4]) {
        if let Some(along) = (to - from).try_normalize(0.0) {
            let turn = Rotation3::rotation_between(&Vector::y(), &along).unwrap_or_default().to_homogeneous();
            self.add(
                shapes::cylinder(radius, (to - from).norm(), 12),
                turn.append_translation(&nalgebra::center(&from, &to).coords),
                color,
            );
        }
    }

    fn add(&mut self, shape: Mesh, place: Transform, color: [f32; 4]) {
        let colors = vec![color; shape.positions().len()];
        self.model.surfaces.extend(shape.transformed(&place).and_then(|mesh| Surface::new(mesh).with_colors(colors)));
    }
}
