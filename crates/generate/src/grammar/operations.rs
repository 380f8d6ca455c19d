//! What a rule can do to its shape.

use super::apply::{Application, State};
use super::cut::strips;
use super::drape::draped;
use super::face::{FACING, Face, LEVEL, plan};
use super::functions::Asker;
use super::roofs::{Roof, flat_roof};
use super::shape::{Body, Frame, frame_towards};
use super::solids::{extruded, offset, scattered, tapered, widened};
use super::syntax::{Grain, Operation};
use crate::error::Result;
use crate::lang::{Span, Value, Words};
use crate::plane::{Rect, Segment};
use crate::survey::{REACH, SURFACE, is_cover, road_width};
use shapewright_maps::Sort;
use shapewright_mesh::{Bounds, Point, Vector};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// In metres, how far above the ground a draped face lies unless a rule says.
const LIFT: f64 = 0.05;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verb {
    Translate,
    Rotate,
    Scale,
    Resize,
    Align,
    Extrude,
    Taper,
    Offset,
    Widen,
    Scatter,
    FlatRoof,
    GabledRoof,
    HippedRoof,
    Colour,
    Texture,
    SetUv,
    FitUv,
    Subdivide,
    Drape,
    Stand,
    Insert,
    Tag,
    TagFacing,
    Remove,
}

/// Each name, with what it takes. The longer names are the paper's.
pub(super) const OPERATIONS: [(&str, Verb, &str); 31] = [
    ("translate", Verb::Translate, "x, y and z"),
    ("rotate", Verb::Rotate, "degrees about x, y and z"),
    ("scale", Verb::Scale, "one factor, or one each for x, y and z"),
    ("resize", Verb::Resize, "a width, a height and a depth"),
    ("align", Verb::Align, "nothing, or a symbol in quotes"),
    ("extrude", Verb::Extrude, "a distance"),
    ("taper", Verb::Taper, "a height, and perhaps an inset"),
    ("extrudeTaper", Verb::Taper, ""),
    ("offset", Verb::Offset, "a distance"),
    ("widen", Verb::Widen, "nothing, or a width"),
    ("scatter", Verb::Scatter, "a spacing of at least 0.01"),
    ("roofFlat", Verb::FlatRoof, "nothing, or a parapet's height and perhaps its thickness"),
    ("roofGabled", Verb::GabledRoof, "a pitch from 1 to 89 degrees, and perhaps an overhang, a rise and 'x' or 'z'"),
    ("roofHipped", Verb::HippedRoof, "a pitch from 1 to 89 degrees, and perhaps an overhang and a rise"),
    ("colour", Verb::Colour, "rgb(…), rgba(…) or a text such as '#c4a47c'"),
    ("color", Verb::Colour, ""),
    ("colorShape", Verb::Colour, ""),
    ("texture", Verb::Texture, "a name or a path, in quotes"),
    ("setTexture", Verb::Texture, ""),
    ("setUV", Verb::SetUv, "a width and a height above 0"),
    ("fitUV", Verb::FitUv, "nothing, or how many times a texture fits across and up"),
    ("subdivide", Verb::Subdivide, "two sizes of at least 0.01"),
    ("surfaceOptimize", Verb::Subdivide, ""),
    ("drape", Verb::Drape, "perhaps a symbol in quotes, and perhaps a lift"),
    ("placeVertexOnCustomSurface", Verb::Drape, ""),
    ("stand", Verb::Stand, "nothing, or a symbol in quotes"),
    ("placePolygonOnCustomSurface", Verb::Stand, ""),
    ("insert", Verb::Insert, "a class in quotes, and perhaps a height"),
    ("tag", Verb::Tag, "a name in quotes"),
    ("tagFacing", Verb::TagFacing, "a symbol in quotes"),
    ("remove", Verb::Remove, "a condition"),
];

/// The faces that take the place of one. There are none of an outline that has no skeleton.
type Maker<'a> = Box<dyn Fn(&Face) -> Option<Vec<Face>> + 'a>;

/// An operation's arguments. Vectors are spread out among the numbers.
struct Given {
    numbers: Vec<f64>,
    text: Option<String>,
    /// Whether its last argument, if that is a condition, holds.
    holds: bool,
}

impl Operation {
    fn unsuited(&self) -> crate::Error {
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

    /// The operations that put other faces in the place of each.
    fn rebuild(&mut self, operation: &Operation, given: &Given, body: &mut Body) -> Result<()> {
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
            let mut faces = Vec::new();
            for face in &body.faces {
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
