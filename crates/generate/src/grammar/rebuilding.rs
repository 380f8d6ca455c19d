//! The operations that put other faces in the place of each.

use super::apply::Application;
use super::cut::strips;
use super::drape::draped;
use super::face::{Face, plan};
use super::operations::Given;
use super::roofs::{Roof, flat_roof};
use super::shape::Body;
use super::solids::{extruded, offset, scattered, tapered, widened};
use super::syntax::Operation;
use super::verbs::Verb;
use crate::error::Result;
use crate::lang::Span;
use crate::survey::{SURFACE, is_cover, road_width};
use shapewright_maps::Sort;
use shapewright_mesh::{Bounds, Vector};
use std::sync::atomic::Ordering::Relaxed;

/// In metres, how far above the ground a draped face lies unless a rule says.
const LIFT: f64 = 0.05;

/// The faces that take the place of one. There are none of an outline that has no skeleton.
type Maker<'a> = Box<dyn Fn(&Face) -> Option<Vec<Face>> + 'a>;

impl Application<'_> {
    pub(super) fn rebuild(&mut self, operation: &Operation, given: &Given, body: &mut Body) -> Result<()> {
        let (derivation, span, frame, seed) = (self.derivation, &operation.span, body.frame, self.shape.seed);
        let was_lines = body.sort == Sort::Lines;
        if was_lines {
            let width = given.numbers.first().copied().filter(|_| operation.verb == Verb::Widen);
            (body.sort, body.faces) = (
                Sort::Area,
                widened(
                    &body.faces,
                    width.unwrap_or_else(|| road_width(&derivation.roots[self.shape.root as usize].record)),
                ),
            );
        }
        if was_lines && is_cover(&derivation.grammar.symbols[derivation.shapes[self.shape.root as usize].symbol]) {
            *body = body.cut_to(&derivation.bounds);
        }
        let is_area = body.sort == Sort::Area;
        let cells = |step: f64| {
            body.faces
                .iter()
                .map(|face| {
                    Bounds::from_iter(face.corners.iter().copied()).size().norm() / step
                        + face.area().norm() / (step * step)
                })
                .sum::<f64>()
        };
        let ridge = |axis: Option<&str>| {
            axis.map(|axis| frame * if axis.eq_ignore_ascii_case("x") { Vector::x() } else { Vector::z() })
        };
        let (under, is_ground) = (
            derivation.height_of(given.text.as_deref().filter(|_| operation.verb == Verb::Drape), span)?,
            given.text.as_ref().is_none_or(|name| name.eq_ignore_ascii_case(SURFACE)),
        );
        let make: Maker = match (operation.verb, &given.numbers[..], given.text.as_deref()) {
            (Verb::Widen, [] | [_], None) => return Ok(()),
            (Verb::Drape, lift @ ([] | [_]), _) if is_area && is_ground => {
                self.afford(derivation.ground.as_ref().map_or(0.0, |ground| 2.0 * cells(ground.step)), span)?;
                Box::new(|face| Some(draped(face, derivation.ground.as_deref(), lift.first().copied().unwrap_or(LIFT))))
            }
            (Verb::Drape, lift @ ([] | [_]), _) => {
                let lift = lift.first().copied().unwrap_or(if is_area { LIFT } else { 0.0 });
                body.faces
                    .iter_mut()
                    .flat_map(|face| &mut face.corners)
                    .for_each(|corner| corner.y = under(plan(corner)) + lift);
                return Ok(());
            }
            (Verb::Extrude, &[distance], None) => Box::new(move |face| Some(extruded(face, distance))),
            (Verb::Taper, &[height, ref inset @ ..], None) if inset.len() < 2 => {
                Box::new(move |face| tapered(face, height, inset.first().copied()))
            }
            (Verb::Offset, &[distance], None) => Box::new(move |face| offset(face, distance)),
            (Verb::Scatter, &[spacing @ (0.01..)], None) => {
                self.afford(cells(spacing), span)?;
                Box::new(move |face| Some(scattered(face, spacing, seed)))
            }
            (Verb::Subdivide, &[wide @ (0.01..), tall @ (0.01..)], None) => {
                self.afford(cells(wide.min(tall)), span)?;
                Box::new(move |face| {
                    let flat = face.flat();
                    Some(
                        strips(face, flat.x, wide)
                            .flat_map(|strip| Vec::from_iter(strips(&strip, flat.y, tall)))
                            .flat_map(Face::mended)
                            .collect(),
                    )
                })
            }
            (Verb::FlatRoof, own @ ([] | [_] | [_, _]), None) => Box::new(|face| {
                flat_roof(face, own.first().copied().unwrap_or(0.0), own.get(1).copied().unwrap_or(0.25).max(0.01))
            }),
            (
                verb @ (Verb::GabledRoof | Verb::HippedRoof),
                &[pitch @ 1.0..=89.0, ref rest @ ..],
                axis @ (None | Some("x" | "z" | "X" | "Z")),
            ) if rest.len() < 3 => {
                let (overhang, rise) =
                    (rest.first().map_or(0.0, |own| own.max(0.0)), rest.get(1).copied().filter(|rise| *rise > 0.0));
                let roof = Roof {
                    is_gabled: verb == Verb::GabledRoof,
                    slope: pitch.to_radians().tan(),
                    overhang,
                    rise,
                    ridge: ridge(axis),
                };
                Box::new(move |face| roof.on(face))
            }
            _ => return Err(operation.unsuited()),
        };
        if is_area {
            let is_skeletal = matches!(
                operation.verb,
                Verb::Taper | Verb::Offset | Verb::FlatRoof | Verb::GabledRoof | Verb::HippedRoof
            );
            let looks_up = |face: &Face| face.area().y > 0.1 * face.area().norm();
            let is_for_tops = matches!(operation.verb, Verb::FlatRoof | Verb::GabledRoof | Verb::HippedRoof)
                && body.faces.iter().any(looks_up);
            let mut faces = Vec::new();
            for face in &body.faces {
                if is_for_tops && !looks_up(face) {
                    faces.push(face.clone());
                    continue;
                }
                self.charge(if is_skeletal { face.corners.len().min(2_000).pow(2) + 100 } else { 0 }, span)?;
                faces.extend(make(face).unwrap_or_else(|| {
                    (
                        derivation.left_flat.fetch_add(1, Relaxed),
                        vec![face.clone().tagged(super::face::ROOF | super::face::TOP | super::face::INNER)],
                    )
                        .1
                }));
                self.make_room(faces.len() as f64, span)?;
            }
            (body.faces, body.sort) = (faces, if operation.verb == Verb::Scatter { Sort::Points } else { Sort::Area });
        }
        Ok(())
    }

    fn afford(&mut self, faces: f64, span: &Span) -> Result<()> {
        self.make_room(faces, span).and_then(|()| self.charge(20 * faces as usize, span))
    }
}
