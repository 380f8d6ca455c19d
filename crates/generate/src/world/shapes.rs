//! What a recipe says of a shape: its size, outline, walls, markers and design spaces.

use super::ontology::BLOCK;
use crate::lang::{Attributes, Cursor, Expression, Mistake, Words};

const WALLS: [(&str, Wall); 6] = [
    ("solid", Wall::Solid),
    ("window", Wall::Window),
    ("entry", Wall::Entry),
    ("outer entry", Wall::OuterEntry),
    ("outer", Wall::Outer),
    ("open", Wall::Open),
];
/// Of one shape's markers, and of its design spaces.
const MAX_PARTS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wall {
    Solid,
    /// It has windows where nothing stands behind it.
    Window,
    /// It has a door.
    Entry,
    /// These two are as a window and an entry, and are meant to stay in the open air.
    Outer,
    OuterEntry,
    /// Where it meets another that is open, there is no wall.
    Open,
}

#[derive(Debug)]
pub(super) enum Anchor {
    /// The number of a wall, and a share of the way along it. The marker faces out.
    Wall(Expression, Option<Expression>),
    /// A point, and an angle.
    Point([Expression; 2], Expression),
}

#[derive(Debug)]
pub(super) struct Space {
    /// Its middle, its size and its angle. Without them it is the whole block.
    pub(super) part: Option<([Expression; 2], [Expression; 2], Option<Expression>)>,
    /// The name of a plan, or a class of assets.
    pub(super) filling: Expression,
}

/// In its own frame it joins its parent at the origin, and reaches along +z.
#[derive(Debug)]
pub(super) struct Shape {
    pub(super) name: Words,
    pub(super) class: Words,
    pub(super) attributes: Attributes,
    /// They include `width` and `depth`. Only they see the element and the parent.
    pub(super) lets: Vec<(String, Expression)>,
    /// Without corners it is a rectangle.
    pub(super) outline: Vec<[Expression; 2]>,
    /// Without any, all are solid.
    pub(super) walls: Vec<Wall>,
    pub(super) markers: Vec<(String, Anchor)>,
    pub(super) spaces: Vec<Space>,
}

impl Shape {
    /// Reads what follows `shape`.
    pub(super) fn read(cursor: &mut Cursor) -> Result<Self, Mistake> {
        let name = cursor.label()?;
        let class = if cursor.takes("is") { cursor.label()? } else { Words { text: BLOCK.to_owned(), ..name.clone() } };
        let (attributes, (lets, outline, walls, markers, spaces)) = (cursor.attributes()?, Default::default());
        let mut shape = Self { name, class, attributes, lets, outline, walls, markers, spaces };
        cursor.braces(|cursor| shape.read_line(cursor))?;
        let corners = if shape.outline.is_empty() { 4 } else { shape.outline.len() };
        let fault = match shape.walls.len() {
            _ if !["width", "depth"].iter().all(|side| shape.lets.iter().any(|(name, _)| name == side)) => {
                "this shape has no `size WIDTH by DEPTH`".to_owned()
            }
            _ if shape.markers.len().max(shape.spaces.len()) > MAX_PARTS => {
                format!("a shape has at most {MAX_PARTS} markers, and as many spaces")
            }
            count if count != 0 && count != corners => format!("this shape has {corners} sides, but {count} walls"),
            _ => {
                shape.walls.resize(corners, Wall::Solid);
                return Ok(shape);
            }
        };
        Err(shape.name.span.mistake(fault))
    }

    fn read_line(&mut self, cursor: &mut Cursor) -> Result<(), Mistake> {
        let optional = |cursor: &mut Cursor, word: &str| cursor.takes(word).then(|| cursor.expression()).transpose();
        match cursor.one_of("statement of a shape", &["let", "size", "outline", "walls", "marker", "space"])? {
            "let" => self.lets.push(cursor.assignment()?),
            "size" => self.lets.extend(["width", "depth"].map(String::from).into_iter().zip(cursor.size_by()?)),
            "outline" => self.outline = cursor.points(3)?,
            "walls" => {
                let names = cursor.listed(|cursor| cursor.one_of("type of wall", &WALLS.map(|(name, _)| name)))?;
                self.walls =
                    names.iter().flat_map(|name| WALLS.iter().find(|own| own.0 == *name)).map(|own| own.1).collect();
            }
            "marker" => {
                let name = cursor.label()?.text;
                let anchor = match cursor.one_of("place for a marker", &["on wall", "at"])? {
                    "at" => Anchor::Point((cursor.point()?, cursor.expect("facing")?).0, cursor.expression()?),
                    _ => Anchor::Wall(cursor.expression()?, optional(cursor, "at")?),
                };
                self.markers.push((name, anchor));
            }
            _ => {
                let part = match cursor.takes("at") {
                    true => Some((
                        (cursor.point()?, cursor.expect("size")?).0,
                        cursor.size_by()?,
                        optional(cursor, "turned")?,
                    )),
                    false => None,
                };
                cursor.expect("with")?;
                self.spaces.push(Space { part, filling: cursor.expression()? });
            }
        }
        Ok(())
    }
}
