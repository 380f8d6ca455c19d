//! An asset's up, front and real size: as facts, and as people type them.

use super::study::Study;
use crate::error::{Error, Result};
use crate::properties::{Properties, points_text};
use crate::vocabulary::{PEOPLE, sw};
use crate::{AssetId, Library};
use oxrdf::{Literal, NamedNode, NamedNodeRef};
use shapewright_features::Frame;
use shapewright_mesh::Vector;
use shapewright_store::{Pattern, Transaction, View};

/// The properties that people may set. Any one of the last four gives the size.
pub(crate) const PLACEMENT: [NamedNodeRef; 7] =
    [sw::UP, sw::FRONT, sw::VIEW, sw::SCALE, sw::REAL_WIDTH, sw::REAL_HEIGHT, sw::REAL_DEPTH];
/// A stored length or scale from this on is taken for none, so that no product of them overflows.
const MAX_LENGTH: f64 = 1e40;
const METRES: [(&str, f64); 7] =
    [("mm", 0.001), ("cm", 0.01), ("km", 1e3), ("m", 1.0), ("in", 0.0254), ("ft", 0.3048), ("", 1.0)];

/// How an asset stands in the world: what a person said, or else what is suggested, or else as its file has it.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Placement {
    /// The unit vector of the model that points to the sky.
    pub up: [f64; 3],
    /// The one that it faces along.
    pub front: [f64; 3],
    /// Metres for each of its units.
    pub scale: f64,
    /// Its real width, height and depth, in metres.
    pub size: [f64; 3],
    /// Where its thumbnail is seen from: the degrees from its front towards its left, and above the horizon.
    pub view: [f64; 2],
}

impl Placement {
    pub(crate) fn read(view: View, id: &AssetId) -> Result<Self> {
        let facts = Properties::of(view, &id.node())?;
        let frame = Frame::new(
            facts.point(sw::UP).unwrap_or_default().into(),
            facts.point(sw::FRONT).unwrap_or_default().into(),
        );
        let (length, extents) = (
            |property| facts.number(property).filter(|length: &f64| (0.0..MAX_LENGTH).contains(length)),
            [(sw::REAL_WIDTH, sw::WIDTH), (sw::REAL_HEIGHT, sw::HEIGHT), (sw::REAL_DEPTH, sw::DEPTH)],
        );
        let scale = length(sw::SCALE).filter(|scale| *scale > 0.0).unwrap_or(1.0);
        let size = extents.map(|(real, own)| length(real).or(length(own).map(|own| own * scale)).unwrap_or(0.0));
        let view: shapewright_render::View =
            facts.text(sw::VIEW).and_then(|text| text.parse().ok()).unwrap_or_default();
        Ok(Self {
            up: frame.up().into(),
            front: frame.front().into(),
            scale,
            size,
            view: [view.azimuth, view.elevation],
        })
    }

    /// Its up and front.
    pub fn frame(&self) -> Frame {
        Frame::new(self.up.into(), self.front.into())
    }

    /// Its view, for drawing it.
    pub fn camera(&self) -> shapewright_render::View {
        shapewright_render::View { azimuth: self.view[0], elevation: self.view[1] }
    }

    /// Its up and its front in words, such as `+y` and `-z`.
    pub fn direction_names(&self) -> [String; 2] {
        [self.up, self.front].map(|direction| direction_name(direction.into()))
    }
}

impl Library {
    /// Which way an asset stands and faces, and how large it is.
    pub fn placement(&self, id: &AssetId) -> Result<Placement> {
        self.store.read(|view| crate::catalogue::Entry::read(view, id).and_then(|_| Placement::read(view, id)))
    }
}

/// Such as `+y`, `-z` or `0.71 0 0.71`.
pub(crate) fn direction_name(direction: Vector) -> String {
    let axis = direction.iamax();
    match direction[axis].abs() > (1.0 - 1e-7) * direction.norm() {
        true => format!("{}{}", if direction[axis] < 0.0 { '-' } else { '+' }, ["x", "y", "z"][axis]),
        false => <[f64; 3]>::from(direction).map(|value| ((value * 100.0).round() / 100.0 + 0.0).to_string()).join(" "),
    }
}

/// A model's own width, height and depth are measured, so whoever sets one means the real one.
pub(crate) fn real_size_for(property: NamedNode) -> NamedNode {
    [sw::WIDTH, sw::HEIGHT, sw::DEPTH]
        .iter()
        .position(|own| *own == property)
        .map_or(property, |axis| PLACEMENT[4 + axis].into())
}

/// The value of one of those properties. The error says what was wanted.
pub(crate) fn placement_value(property: NamedNodeRef, text: &str) -> std::result::Result<Literal, &'static str> {
    let text = text.to_lowercase().replace(['−', '–'], "-");
    if [sw::UP, sw::FRONT].contains(&property) {
        return direction(&text)
            .map(|direction| points_text(&[direction.into()]).into())
            .ok_or("a direction such as +y, -z or 1,0,1");
    }
    match property {
        sw::VIEW => text.parse().map(|view: shapewright_render::View| view.to_string().into()),
        sw::SCALE => parse_length(&text)
            .filter(|_| text.ends_with(char::is_numeric))
            .map(Literal::from)
            .ok_or("a positive number such as 0.01"),
        _ => parse_length(&text).map(Literal::from).ok_or("a length such as 0.9, 90cm or 3ft"),
    }
}

/// The metres in a length as people type it, such as `0.9`, `0,9 m`, `90cm` or `3ft`.
pub fn parse_length(text: &str) -> Option<f64> {
    // A comma with three digits after it may stand between thousands.
    let is_doubtful = |text: &str| text.split_once(',').is_some_and(|(_, rest)| rest.trim().len() == 3);
    let (text, number) = (text.trim().to_lowercase(), |text: &str| {
        text.trim().replace(',', ".").parse::<f64>().ok().filter(|_| !is_doubtful(text))
    });
    let length = METRES.iter().find_map(|(unit, metres)| Some(number(text.strip_suffix(unit)?)? * metres));
    length.filter(|length| (1e-9..1e9).contains(length)).and_then(|length| format!("{length:.8e}").parse().ok())
}

fn direction(text: &str) -> Option<Vector> {
    let (sign, name) = text.strip_prefix('-').map_or((1.0, text.trim_start_matches('+')), |name| (-1.0, name));
    let along = ["x", "y", "z"].iter().position(|axis| *axis == name.trim()).map(|axis| Vector::ith(axis, sign));
    let words = text.trim_matches(['(', ')', '[', ']']).split([',', ';', ' ']).filter(|word| !word.is_empty());
    let numbers: Option<Vec<f64>> =
        words.map(|word| word.parse().ok().filter(|number: &f64| number.abs() < 1e9)).collect();
    along.or_else(|| Vector::from(<[f64; 3]>::try_from(numbers?).ok()?).try_normalize(1e-9))
}

/// Takes back the size that people gave before, if this property gives another.
pub(crate) fn make_way(transaction: &mut Transaction, asset: &NamedNode, property: &NamedNode) -> Result<()> {
    for &other in PLACEMENT[3..].iter().filter(|_| PLACEMENT[3..].contains(&property.as_ref())) {
        transaction.remove(Pattern::about(asset).with(other).inside(PEOPLE))?;
    }
    Ok(())
}

/// Refuses an up and a front that lie along each other, and a size for an extent that the model does not have.
pub(crate) fn check_placement(view: View, id: &AssetId) -> Result<()> {
    let said = Properties::only(view, &id.node(), &PLACEMENT)?.inside(PEOPLE);
    let given = PLACEMENT[4..].iter().position(|&extent| said.text(extent).is_some());
    if let Some((axis, study)) =
        given.map(|axis| Study::read(view, id).map(|study| Some(axis).zip(study))).transpose()?.flatten()
    {
        let size = study.bearings.upright_bounds(&Placement::read(view, id)?.frame()).size();
        if size[axis] < 1e-4 * size.max() {
            return Err(Error::InvalidInput(format!(
                "the model is flat and has no {}; give another extent",
                ["width", "height", "depth"][axis]
            )));
        }
    }
    match [sw::UP, sw::FRONT].map(|property| said.point(property).map(Vector::from)) {
        [Some(up), Some(front)] if up.cross(&front).norm() < 0.1 => Err(Error::InvalidInput(format!(
            "the up {} and the front {} lie along each other; give both, square to each other",
            direction_name(up),
            direction_name(front)
        ))),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn directions_and_lengths_are_read_as_people_type_them() {
        let read = |property, text| placement_value(property, text).map(|value| value.value().to_owned()).ok();
        for (text, value) in
            [("y", "0 1 0"), ("+Z", "0 0 1"), ("−x", "-1 0 0"), ("(0, 0, -2)", "0 0 -1"), ("3 0 4", "0.6 0 0.8")]
        {
            assert_eq!(read(sw::UP, text).as_deref(), Some(value), "{text}");
        }
        for (text, value) in [("0.9", "0.9"), ("90 cm", "0.9"), ("0,9m", "0.9"), ("2FT", "0.6096"), ("900mm", "0.9")] {
            assert_eq!(read(sw::REAL_HEIGHT, text).as_deref(), Some(value), "{text}");
        }
        for (property, text) in [
            (sw::UP, "0 0 0"),
            (sw::UP, "1 2"),
            (sw::UP, "nan 1 0"),
            (sw::SCALE, "1cm"),
            (sw::SCALE, "-1"),
            (sw::REAL_WIDTH, "1,200mm"),
        ] {
            assert_eq!(read(property, text), None, "{text}");
        }
    }
}
