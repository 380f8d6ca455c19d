//! What a rule can do to its shape.

use super::apply::{Application, State};
use super::face::{FACING, Face, LEVEL, plan};
use super::functions::Asker;
use super::shape::{Body, Frame, frame_towards};
use super::syntax::{Grain, Operation};
use super::verbs::{OPERATIONS, Verb};
use crate::error::Result;
use crate::lang::{Value, Words};
use crate::plane::{Rect, Segment};
use crate::survey::REACH;
use shapewright_mesh::{Bounds, Point, Vector};
use std::sync::Arc;

/// An operation's arguments. Vectors are spread out among the numbers.
pub(super) struct Given {
    pub(super) numbers: Vec<f64>,
    pub(super) text: Option<String>,
    /// Whether its last argument, if that is a condition, holds.
    holds: bool,
}

impl Operation {
    pub(super) fn unsuited(&self) -> crate::Error {
        let (name, _, takes) = OPERATIONS.iter().find(|own| own.1 == self.verb).unwrap_or(&OPERATIONS[0]);
        self.span.mistake(format!("`{name}` takes {takes}")).into()
    }

    fn given(&self, asker: &mut Asker) -> Result<Given> {
        let mut given = Given { numbers: Vec::new(), text: None, holds: true };
        for (index, argument) in self.arguments.iter().enumerate() {
            let value = argument.value(asker)?;
            for value in if let Value::List(all) = &value { all } else { std::slice::from_ref(&value) } {
                match value {
                    Value::Number(number) if number.abs() > REACH => {
                        return Err(argument.span.mistake(format!("this is {value}, and the limit is {REACH}")).into());
                    }
                    Value::Number(number) => given.numbers.push(*number),
                    Value::Text(text) if given.text.is_none() => given.text = Some(text.clone()),
                    Value::Truth(truth) if index + 1 == self.arguments.len() => given.holds = *truth,
                    _ => return Err(self.unsuited()),
                }
            }
        }
        Ok(given)
    }

    /// Where an operation that only moves corners takes one. It turns and scales about the middle of the underside.
    fn mover(&self, given: &Given, frame: Frame, extent: &Bounds) -> Result<Option<impl Fn(&Point) -> Point + use<>>> {
        let (pivot, none) = (Point::new(extent.center().x, extent.min.y, extent.center().z), Vector::zeros());
        let factor = |size: f64, axis: usize| {
            if size > 0.0 && extent.size()[axis] > 1e-6 { size / extent.size()[axis] } else { 1.0 }
        };
        let scaling = |factors: [f64; 3]| nalgebra::Matrix3::from_diagonal(&factors.into());
        let (linear, step) = match (self.verb, &given.numbers[..], &given.text) {
            (Verb::Translate, &[x, y, z], None) => (scaling([1.0; 3]), Vector::new(x, y, z)),
            (Verb::Rotate, &[x, y, z], None) => (turn([x, y, z]).into_inner(), none),
            (Verb::Scale, &[all], None) => (scaling([all; 3]), none),
            (Verb::Scale, &[x, y, z], None) => (scaling([x, y, z]), none),
            (Verb::Resize, &[x, y, z], None) => (scaling([factor(x, 0), factor(y, 1), factor(z, 2)]), none),
            (Verb::Translate | Verb::Rotate | Verb::Scale | Verb::Resize, ..) => return Err(self.unsuited()),
            _ => return Ok(None),
        };
        Ok(Some(move |corner: &Point| {
            frame * (pivot + linear * (frame.inverse_transform_point(corner) - pivot) + step)
        }))
    }
}

fn turn([x, y, z]: [f64; 3]) -> Frame {
    Frame::from_euler_angles(x.to_radians(), y.to_radians(), z.to_radians())
}

impl Application<'_> {
    /// Arguments that speak of `%p`, `%v` or a tag are worked out for each face or corner.
    pub(super) fn operate(&mut self, operation: &Operation, state: &mut State) -> Result<()> {
        let moves = matches!(operation.verb, Verb::Translate | Verb::Rotate | Verb::Scale | Verb::Resize);
        let (extent, span) = (if moves { state.body.extent() } else { Bounds::EMPTY }, &operation.span);
        self.charge(4 * state.body.corners().count(), span)?;
        if operation.grain == Grain::Shape {
            let given = operation.given(&mut self.ask(state))?;
            if given.holds {
                self.change(operation, &given, &extent, &mut state.body)?;
            }
        } else {
            let (mut faces, mut whole) = (Vec::new(), None);
            for face in &state.body.faces {
                let mut part = state.body.with_faces(vec![face.clone()]);
                let corners = if operation.grain == Grain::Corner {
                    face.corners.iter().copied().map(Some).collect()
                } else {
                    vec![None]
                };
                let all = corners
                    .into_iter()
                    .map(|corner| operation.given(&mut Asker { face: Some(face), corner, ..self.ask(state) }))
                    .collect::<Result<Vec<_>>>()?;
                if moves && operation.grain == Grain::Corner {
                    for (corner, given) in part.faces[0].corners.iter_mut().zip(&all).filter(|(_, given)| given.holds) {
                        *corner = operation.mover(given, part.frame, &extent)?.map_or(*corner, |moved| moved(corner));
                    }
                } else if all.iter().all(|given| given.holds) {
                    self.change(operation, &all[0], &extent, &mut part)?;
                    whole = Some((part.sort, part.asset.clone()));
                }
                faces.push(part);
            }
            // What becomes points or an asset does so alone, since a shape is all of one sort.
            (state.body.sort, state.body.asset) = whole.unwrap_or((state.body.sort, state.body.asset.clone()));
            let is_alike =
                |part: &Body| part.sort == state.body.sort && part.asset.is_some() == state.body.asset.is_some();
            state.body.faces = faces.into_iter().filter(is_alike).flat_map(|part| part.faces).collect();
        }
        if moves && state.body.corners().any(|corner| corner.coords.amax() > 10.0 * REACH) {
            return Err(span
                .mistake(format!("this takes a shape more than {} km from the origin", REACH / 100.0))
                .into());
        }
        self.make_room(state.body.faces.len() as f64, span)
    }

    fn change(&mut self, operation: &Operation, given: &Given, extent: &Bounds, body: &mut Body) -> Result<()> {
        if let Some(moved) = operation.mover(given, body.frame, extent)? {
            body.faces.iter_mut().flat_map(|face| &mut face.corners).for_each(|corner| *corner = moved(corner));
            match (operation.verb, &given.numbers[..]) {
                (Verb::Rotate, &[x, y, z]) => body.frame *= turn([x, y, z]),
                (Verb::Scale, factors) if factors.iter().product::<f64>() < 0.0 => {
                    body.faces.iter_mut().for_each(|face| *face = face.reversed())
                }
                _ => {}
            }
            return Ok(());
        }
        let (derivation, span) = (self.derivation, &operation.span);
        let mut each = |change: &dyn Fn(&mut Face)| body.faces.iter_mut().for_each(change);
        match (operation.verb, &given.numbers[..], given.text.as_deref()) {
            (Verb::Colour, [], Some(text)) => span
                .colour(text)
                .map(|[red, green, blue]| each(&|face| face.look.colour = Some([red, green, blue, 255])))?,
            (Verb::Colour, own @ ([_, _, _] | [_, _, _, _]), None) => each(&|face| {
                face.look.colour = Some([0, 1, 2, 3].map(|at| own.get(at).map_or(255, |&own| own.round() as u8)))
            }),
            (Verb::Texture, [], Some(name)) => {
                let pattern = (!name.is_empty()).then(|| derivation.patterns.get(name, span)).transpose()?;
                each(&|face| (face.look.pattern, face.look.mapping) = (pattern.clone(), None));
            }
            (Verb::SetUv, &[wide @ (1e-3..), tall @ (1e-3..)], None) => {
                each(&|face| map(face, |_| [wide, tall], false))
            }
            (Verb::FitUv, [], None) => each(&|face| map(face, |size| size, true)),
            (Verb::FitUv, &[across, up], None) => {
                each(&|face| map(face, |[wide, tall]| [wide / across.max(1e-3), tall / up.max(1e-3)], true))
            }
            (Verb::Tag, [], Some(name)) => derivation
                .grammar
                .tag(name)
                .map(|tag| each(&|face| face.tags |= tag))
                .ok_or_else(|| operation.unsuited())?,
            (Verb::Remove, [], None) => body.faces.clear(),
            (Verb::Insert, height @ ([] | [_]), Some(class)) => {
                body.asset = Some(Arc::new((
                    Words { text: class.to_lowercase(), span: span.clone() },
                    height.first().copied().filter(|own| *own > 0.0),
                )));
            }
            (Verb::TagFacing | Verb::Align, [], street) if street.is_some() || operation.verb == Verb::Align => {
                self.orient(operation, street, body)?
            }
            (Verb::Stand, [], surface) => {
                let under = derivation.height_of(surface, span)?;
                for face in &mut body.faces {
                    let lowest =
                        face.corners.iter().map(|corner| under(plan(corner)) - corner.y).fold(f64::MAX, f64::min);
                    face.corners.iter_mut().for_each(|corner| corner.y += lowest);
                }
            }
            _ => self.rebuild(operation, given, body)?,
        }
        Ok(())
    }

    /// Finds the wall or the edge that faces the nearest shape of a symbol, or without one, the longest.
    fn orient(&mut self, operation: &Operation, street: Option<&str>, body: &mut Body) -> Result<()> {
        let street = street.map(|name| self.derivation.symbol_named(name, &operation.span)).transpose()?;
        let mut fronts = Vec::new();
        for (index, face) in body.faces.iter().enumerate() {
            let flat = face.flat();
            if flat.normal.y.abs() < 0.2 {
                let own = Rect::around(&face.polygon(&flat)[0]);
                fronts.push((index, Segment(plan(&flat.point(&own.min, 0.0)), plan(&flat.point(&own.max, 0.0)))));
            } else if operation.verb == Verb::Align && flat.normal.y > LEVEL {
                fronts.extend(face.edges().map(|[a, b]| (index, Segment(plan(&a), plan(&b)))));
            }
        }
        self.charge(200 * fronts.len(), &operation.span)?;
        let layer = self.derivation.shapes[self.shape.root as usize].symbol;
        let costs = fronts
            .into_iter()
            .map(|(index, front)| (self.derivation.frontage_cost(front, street, layer), index, front.inward()));
        match costs.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, _, out)) if operation.verb == Verb::Align => {
                body.frame = frame_towards(Vector::new(out.x, 0.0, out.y))
            }
            Some((_, index, _)) => body.faces[index].tags |= FACING,
            None => {}
        }
        Ok(())
    }
}

/// Gives a face's texture a size, from the face's own. It starts at the lower left corner, but on the ground, where faces
/// are to match, at the origin.
fn map(face: &mut Face, size: impl Fn([f64; 2]) -> [f64; 2], is_fitted: bool) {
    let flat = face.flat();
    let own = Rect::around(&face.polygon(&flat)[0]);
    let start =
        if !is_fitted && (face.look.is_draped || flat.normal.y.abs() > LEVEL) { [0.0; 2] } else { own.min.into() };
    face.look.mapping =
        Some([size(own.size().into()).map(|side| side.max(1e-3)), start].map(|pair| pair.map(|own| own as f32)));
}
