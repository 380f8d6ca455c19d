//! The attributes of shapes, from their classes, their own lines and the theme.

use super::grammar::{Grammar, Theme};
use super::ontology::{BLOCK, Values};
use crate::error::Result;
use crate::lang::{Globals, Value};
use crate::scene::Paint;

#[derive(Clone, Debug)]
pub(super) struct Look {
    pub(super) values: Values,
    pub(super) is_outdoors: bool,
    pub(super) height: f64,
    /// Of the roof, in degrees.
    pub(super) pitch: f64,
    pub(super) floor: Paint,
    pub(super) wall: Paint,
    pub(super) facade: Paint,
    pub(super) roof: Paint,
    pub(super) land: Paint,
}

impl Grammar {
    pub(super) fn theme(&self, globals: &mut Globals) -> Result<Option<&Theme>> {
        let Some(choice) = self.choices.get("use theme") else { return Ok(None) };
        let name = choice.name(globals)?.text;
        let unknown = || choice.span.unknown("theme", &name, self.themes.keys().map(String::as_str)).into();
        self.themes.get(&name).map(Some).ok_or_else(unknown)
    }

    /// For each shape. They draw on a chance of their own, so that no theme changes the plan.
    pub(super) fn looks(&self, globals: &mut Globals) -> Result<Vec<Look>> {
        let (random, theme) = (globals.random.clone(), self.theme(globals)?);
        let looks = (0..self.shapes.len()).map(|shape| self.look(shape, theme, globals)).collect();
        globals.random = random;
        looks
    }

    fn look(&self, index: usize, theme: Option<&Theme>, globals: &mut Globals) -> Result<Look> {
        let (shape, mut values) = (&self.shapes[index], Values::new());
        let (class, span) = (self.ontology.need(BLOCK, &shape.class.text, &shape.class.span)?, &shape.name.span);
        class.assign(&shape.attributes, &mut values, globals)?;
        for (_, attributes) in
            theme.iter().flat_map(|theme| &theme.looks).filter(|(kind, _)| self.is_a(index, &kind.text))
        {
            if let Some(value) = attributes.get("outdoors") {
                return Err(value.span.mistake("a theme cannot change what is outdoors").into());
            }
            class.assign(attributes, &mut values, globals)?;
        }
        if let Some(name) = class.complete(&mut values, globals)? {
            return Err(span.mistake(format!("this shape needs a value for `{name}`")).into());
        }
        let wrong = |name: &str, what: &str| {
            span.mistake(format!("this shape's {name} is {:.40}, but must be {what}", values[name].to_string()))
        };
        let number = |name: &str, least: f64, most: f64| match values[name] {
            Value::Number(number) if (least..=most).contains(&number) => Ok(number),
            _ => Err(wrong(name, &format!("from {least} to {most}"))),
        };
        let paint = |name: &'static str| {
            span.colour(&values[name].to_string())
                .map(|colour| (name, colour, 1.0))
                .map_err(|_| wrong(name, "a colour such as \"#c4a47c\""))
        };
        Ok(Look {
            is_outdoors: values["outdoors"] == Value::Truth(true),
            height: number("height", 2.4, 50.0)?,
            pitch: number("pitch", 0.0, 70.0)?,
            floor: paint("floor")?,
            wall: paint("wall")?,
            facade: paint("facade")?,
            roof: paint("roof")?,
            land: paint("land")?,
            values,
        })
    }
}
