//! The statements of a terrain's recipe.

use crate::land::Palette;
use crate::lang::{Attributes, Cursor, Expression, Mistake, Span, Token, Words};

type Parsed<T = ()> = Result<T, Mistake>;

const STATEMENTS: [&str; 15] = [
    "let", "land", "sea", "heights", "region", "ridge", "valley", "lake", "erode", "rivers", "place", "road", "plant",
    "tree", "colours",
];
/// Of each sort of statement.
const MAX_EACH: usize = 200;

#[derive(Default)]
pub(super) struct Program {
    pub(super) lets: Vec<(String, Expression)>,
    pub(super) land: Option<([Expression; 2], Attributes)>,
    pub(super) sea: Option<Expression>,
    pub(super) heights: Option<(Expression, Attributes)>,
    /// Regions, ridges and valleys, in their order.
    pub(super) sketch: Vec<(&'static str, Vec<[Expression; 2]>, Attributes)>,
    pub(super) lakes: Vec<([Expression; 2], Attributes)>,
    pub(super) erosion: Option<Attributes>,
    pub(super) rivers: Option<Attributes>,
    pub(super) places: Vec<(Words, [Expression; 2], Attributes)>,
    /// Each with the places that it passes.
    pub(super) roads: Vec<(Span, Vec<usize>, Attributes)>,
    pub(super) plants: Vec<(Words, Attributes)>,
    pub(super) trees: Vec<Tree>,
    pub(super) colours: Attributes,
}

/// An L-system.
pub(super) struct Tree {
    pub(super) name: Words,
    pub(super) attributes: Attributes,
    pub(super) rules: Vec<(char, Expression)>,
}

impl Program {
    pub(super) fn parse(mut cursor: Cursor) -> Parsed<Self> {
        let mut program = Self::default();
        cursor.document(|cursor| program.statement(cursor)).map(|()| program)
    }

    fn statement(&mut self, cursor: &mut Cursor) -> Parsed {
        let start = cursor.span();
        let statement = cursor.one_of("statement", &STATEMENTS)?;
        let once = [
            ("land", self.land.is_some()),
            ("sea", self.sea.is_some()),
            ("heights", self.heights.is_some()),
            ("erode", self.erosion.is_some()),
            ("rivers", self.rivers.is_some()),
            ("colours", !self.colours.0.is_empty()),
        ];
        if once.contains(&(statement, true)) {
            return Err(start.mistake(format!("this recipe has `{statement}` already")));
        }
        match statement {
            "let" => self.lets.push(cursor.assignment()?),
            "land" => self.land = Some((cursor.size_by()?, cursor.attributes()?.only(&["resolution"])?)),
            "sea" => self.sea = Some(cursor.expression()?),
            "heights" => {
                let method = cursor.expression()?.or_word(&Vec::from_iter(self.lets.iter().map(|own| own.0.as_str())));
                self.heights =
                    Some((method, cursor.attributes()?.only(&["base", "relief", "scale", "roughness", "ridged"])?));
            }
            "region" => self.sketch.push((
                "region",
                cursor.points(3)?,
                cursor.attributes()?.only(&["height", "relief", "width"])?,
            )),
            sort @ ("ridge" | "valley") => {
                self.sketch.push((sort, cursor.points(1)?, cursor.attributes()?.only(&["height", "relief", "width"])?))
            }
            "lake" => self.lakes.push((cursor.point()?, cursor.attributes()?.only(&["radius", "depth"])?)),
            "erode" => self.erosion = Some(cursor.attributes()?.only(&["hydraulic", "thermal", "talus"])?),
            "rivers" => self.rivers = Some(cursor.attributes()?.only(&["catchment", "width"])?),
            "place" => self.places.push((
                cursor.label()?,
                cursor.point()?,
                cursor.attributes()?.only(&["class", "count", "width"])?,
            )),
            "road" => {
                let mut stops = Vec::new();
                while stops.is_empty()
                    || cursor.takes("to")
                    || stops.len() == 1 && cursor.expect("to").map(|()| true)?
                {
                    let (Words { text, span }, names) =
                        (cursor.label()?, self.places.iter().map(|own| own.0.text.as_str()));
                    stops.push(span.among("place above this called", &text, names)?);
                }
                self.roads.push((
                    cursor.since(&start),
                    stops,
                    cursor.attributes()?.only(&["width", "grade", "colour"])?,
                ));
            }
            "plant" => self.plants.push((
                cursor.label()?,
                cursor.attributes()?.only(&[
                    "class",
                    "count",
                    "height",
                    "crown",
                    "elevation",
                    "slope",
                    "moisture",
                    "shade",
                    "spread",
                ])?,
            )),
            "tree" => self.trees.push(Tree::read(cursor)?),
            _ => self.colours = cursor.attributes()?.only(Palette::ATTRIBUTES)?,
        }
        let counts = [
            self.sketch.len(),
            self.lakes.len(),
            self.places.len(),
            self.roads.iter().map(|own| own.1.len() - 1).sum(),
            self.plants.len(),
            self.trees.len(),
        ];
        if counts.iter().any(|count| *count > MAX_EACH) {
            Err(start.mistake(format!("a terrain has at most {MAX_EACH} of these")))
        } else {
            Ok(())
        }
    }
}

impl Tree {
    fn read(cursor: &mut Cursor) -> Parsed<Self> {
        let allowed = ["axiom", "steps", "angle", "twist", "shrink", "droop", "twig", "tuft", "bark", "leaves"];
        let mut tree =
            Self { name: cursor.label()?, attributes: cursor.attributes()?.only(&allowed)?, rules: Vec::new() };
        cursor.braces(|cursor| {
            let span = cursor.span();
            let (Token::Word(_), &[letter]) = (cursor.advance(), &Vec::from_iter(span.text().chars())[..]) else {
                return Err(span.mistake("expected a letter and what replaces it, as in A -> \"F[&A]/A\""));
            };
            cursor
                .expect("->")
                .and_then(|()| cursor.expression())
                .map(|word| tree.rules.push((letter.to_ascii_uppercase(), word)))
        })?;
        Ok(tree)
    }
}
