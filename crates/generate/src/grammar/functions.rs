//! What a rule can ask about its shape, its record and its surroundings.

use super::apply::{Application, State};
use super::face::{Face, plan};
use super::shape::{Frame, extent, frame_of};
use super::solids::skeleton_of;
use super::surroundings::SIGHT;
use crate::error::Result;
use crate::lang::{Scope, Span, Value};
use crate::survey::{height_in, road_width};
use shapewright_maps::Record;
use shapewright_mesh::{Point, Vector};
use std::collections::BTreeMap;
use std::sync::PoisonError;
use std::sync::atomic::Ordering::Relaxed;

/// In metres, of a building whose record has none.
const USUAL_HEIGHT: f64 = 9.0;
/// What a look at the surroundings counts for, in expressions.
const LOOK: usize = 50;
/// Of the attributes that records lack.
const MAX_TOLD: usize = 10;

pub(super) struct Asker<'a, 'b> {
    pub(super) application: &'b mut Application<'a>,
    pub(super) state: &'b State,
    /// `%p` and `%v`, where there are such.
    pub(super) face: Option<&'b Face>,
    pub(super) corner: Option<Point>,
}

/// What a question is about.
struct Subject<'a> {
    faces: &'a [Face],
    frame: Frame,
    corner: Option<Point>,
}

impl Subject<'_> {
    fn middle(&self) -> Point {
        let own = || {
            if self.faces.is_empty() { Point::origin() } else { self.frame * extent(self.faces, &self.frame).center() }
        };
        self.corner.unwrap_or_else(own)
    }

    fn size(&self, axis: usize) -> f64 {
        if self.faces.is_empty() { 0.0 } else { extent(self.faces, &self.frame).size()[axis] }
    }

    fn normal(&self) -> Vector {
        self.faces.iter().map(Face::area).sum::<Vector>().try_normalize(1e-9).unwrap_or(self.frame * Vector::z())
    }
}

impl Scope for Asker<'_, '_> {
    const FUNCTIONS: &'static [&'static str] = &[
        "width",
        "height",
        "depth",
        "area",
        "corners",
        "x",
        "y",
        "z",
        "slope",
        "bearing",
        "ground",
        "roofrise",
        "hastag",
        "hasancestor",
        "record",
        "double",
        "integer",
        "string",
        "has",
        "isblocked",
        "distanceto",
        "inboundary",
        "covered",
        "recordat",
    ];

    fn variables(&self) -> &BTreeMap<String, Value> {
        &self.application.derivation.constants
    }

    fn variable(&self, name: &str, span: &Span) -> Result<Option<Value>> {
        if name == "%v" && self.corner.is_none() {
            return Err(span.mistake("`%v` is known only in an operation's arguments and in a selection").into());
        } else if matches!(name, "%s" | "%p" | "%v") {
            return Ok(Some(Value::Text(name.to_owned())));
        }
        let faces = self.face.map_or(&self.state.body.faces[..], std::slice::from_ref);
        let tag = || {
            self.application
                .derivation
                .grammar
                .tag(name)
                .map(|tag| Value::Truth(faces.iter().any(|face| face.tags & tag != 0)))
        };
        let iteration = || (name == "iteration").then(|| Value::Number(self.application.shape.iteration.into()));
        Ok(self.state.names.get(name).or_else(|| self.variables().get(name)).cloned().or_else(tag).or_else(iteration))
    }

    fn other_names(&self) -> &[String] {
        &self.application.derivation.grammar.tags
    }

    fn random(&mut self) -> &mut fastrand::Rng {
        &mut self.application.random
    }

    fn spend(&mut self, work: usize, span: &Span) -> Result<()> {
        self.application.charge(work, span)
    }

    /// The first argument may say what is asked about. Without it, that is the face at hand, or else the shape.
    fn call(&mut self, name: &str, arguments: &[Value], span: &Span) -> Result<Option<Value>> {
        let (about, arguments) = match arguments {
            [Value::Text(first), rest @ ..] if matches!(first.as_str(), "%s" | "%p" | "%v") => (first.as_str(), rest),
            all => ("%p", all),
        };
        let (body, corner) = (&self.state.body, self.corner.filter(|_| about == "%v"));
        let subject = match self.face.filter(|_| about != "%s") {
            Some(face) => Subject { faces: std::slice::from_ref(face), frame: frame_of(face, &body.frame), corner },
            None => Subject { faces: &body.faces, frame: body.frame, corner },
        };
        self.spend(subject.faces.iter().map(|face| face.corners.len()).sum(), span)?;
        let derivation = self.application.derivation;
        Ok(Some(Value::Number(match (name, arguments) {
            ("width", []) => subject.size(0),
            ("height", []) => subject.size(1),
            ("depth", []) => subject.size(2),
            ("area", []) => subject.faces.iter().map(|face| face.area().norm()).sum(),
            ("corners", []) => subject.faces.iter().map(|face| face.corners.len() as f64).sum(),
            ("x", []) => subject.middle().x,
            ("y", []) => subject.middle().y,
            ("z", []) => subject.middle().z,
            ("slope", []) => subject.normal().y.clamp(-1.0, 1.0).acos().to_degrees(),
            ("bearing", []) => subject.normal().x.atan2(-subject.normal().z).to_degrees().rem_euclid(360.0),
            ("ground", []) => derivation.height_of(None, span)?(plan(&subject.middle())),
            ("roofrise", &[Value::Number(pitch @ 1.0..=89.0)]) => {
                self.spend(subject.faces.iter().map(|face| face.corners.len().min(2_000).pow(2)).sum(), span)?;
                let skeletons =
                    subject.faces.iter().filter_map(|face| skeleton_of(&face.polygon(&face.flat()), f64::INFINITY));
                skeletons.map(|own| own.depth()).fold(0.0, f64::max) * pitch.to_radians().tan()
            }
            ("record", []) => return Ok(Some(Value::Text("%s".to_owned()))),
            ("double" | "integer" | "string" | "has", [Value::Text(key), usual @ ..]) if usual.len() < 2 => {
                return Ok(self.attribute(
                    name,
                    &derivation.roots[self.application.shape.root as usize].record,
                    key,
                    usual.first(),
                ));
            }
            ("hastag" | "hasancestor", [Value::Text(text)]) => {
                return Ok(Some(Value::Truth(self.has(name == "hastag", text, &subject, span)?)));
            }
            _ => return self.look_around(name, arguments, &subject, span),
        })))
    }
}

impl Asker<'_, '_> {
    fn attribute(&self, function: &str, record: &Record, key: &str, usual: Option<&Value>) -> Option<Value> {
        let (derivation, is) = (self.application.derivation, |name: &str| key.eq_ignore_ascii_case(name));
        let number = if is("height") { height_in(record) } else { record.number(key) };
        Some(match (function, number, usual) {
            ("has", _, None) => Value::Truth(record.get(key).is_some() || number.is_some()),
            ("has", ..) => return None,
            ("string", ..) => record
                .get(key)
                .map(|text| Value::Text(text.to_owned()))
                .or(usual.cloned())
                .unwrap_or(Value::Text(String::new())),
            ("integer", Some(number), _) => Value::Number(number.round()),
            (_, Some(number), _) => Value::Number(number),
            (_, None, usual) if is("height") => {
                derivation.roots[self.application.shape.root as usize].lacks_height.store(true, Relaxed);
                usual.cloned().unwrap_or(Value::Number(USUAL_HEIGHT))
            }
            (_, None, Some(usual)) => usual.clone(),
            (_, None, None) if is("width") => Value::Number(road_width(record)),
            (_, None, None) => {
                let mut keys = derivation.missing_keys.lock().unwrap_or_else(PoisonError::into_inner);
                keys.insert(format!("{key:.40}"));
                if keys.len() > MAX_TOLD {
                    keys.pop_last();
                }
                Value::Number(0.0)
            }
        })
    }

    /// A tag, an ancestor, or both as in `Building.Top`.
    fn has(&self, is_tag: bool, text: &str, subject: &Subject, span: &Span) -> Result<bool> {
        let derivation = self.application.derivation;
        let (ancestor, tag) = match text.rsplit_once('.').filter(|_| is_tag && derivation.grammar.tag(text).is_none()) {
            Some((ancestor, tag)) => (Some(ancestor), Some(tag)),
            None => ((!is_tag).then_some(text), is_tag.then_some(text)),
        };
        let ancestor = ancestor.map(|name| derivation.symbol_named(name, span)).transpose()?;
        let known = |name: &str| {
            derivation.grammar.tag(name).ok_or_else(|| {
                span.unknown("tag", &name.to_lowercase(), derivation.grammar.tags.iter().map(String::as_str))
            })
        };
        let mut line = std::iter::successors(Some(self.application.shape), |shape| {
            Some(&derivation.shapes[shape.parent? as usize])
        });
        Ok(tag.map(known).transpose()?.is_none_or(|tag| subject.faces.iter().any(|face| face.tags & tag != 0))
            && ancestor.is_none_or(|symbol| line.any(|shape| shape.symbol == symbol)))
    }

    fn look_around(
        &mut self,
        name: &str,
        arguments: &[Value],
        subject: &Subject,
        span: &Span,
    ) -> Result<Option<Value>> {
        self.spend(LOOK * subject.faces.len(), span)?;
        let (derivation, at) = (self.application.derivation, plan(&subject.middle()));
        let symbol = |name: &str| derivation.symbol_named(name, span);
        let is_blocked = |distance: f64, symbol| {
            Value::Truth(subject.faces.iter().any(|face| derivation.is_blocked(face, distance.min(SIGHT), symbol)))
        };
        Ok(Some(match (name, arguments) {
            ("isblocked", &[Value::Number(distance)]) => is_blocked(distance, self.application.shape.symbol),
            ("isblocked", [Value::Number(distance), Value::Text(by)]) => is_blocked(*distance, symbol(by)?),
            ("distanceto", [Value::Text(other)]) => {
                Value::Number(derivation.nearest(at, symbol(other)?).map_or(SIGHT, |near| (near - at).norm()))
            }
            ("inboundary", [Value::Text(other)]) => Value::Truth(derivation.over(at, symbol(other)?).next().is_some()),
            ("covered", [Value::Text(other)]) => Value::Number(derivation.covered(subject.faces, symbol(other)?)),
            ("recordat", [Value::Text(other), Value::Text(key)]) => {
                let first = derivation.over(at, symbol(other)?).map(|(shape, _)| shape.root).min();
                Value::Text(
                    first
                        .and_then(|root| derivation.roots[root as usize].record.get(key))
                        .unwrap_or_default()
                        .to_owned(),
                )
            }
            _ => return Ok(None),
        }))
    }
}
