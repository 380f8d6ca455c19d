//! Trees from L-systems, drawn by a turtle (Prusinkiewicz and Lindenmayer 1990).

use super::syntax::Tree;
use crate::error::Result;
use crate::land::{Limb, Wood, grow};
use crate::lang::Globals;
use crate::scene::Origin;
use crate::stock::Piece;
use nalgebra::Rotation3;
use shapewright_mesh::{Point, Transform, Vector};

/// Of a word, once it is rewritten.
const MAX_LETTERS: usize = 50_000;
/// Each turn and each length is off by up to so much of itself.
const WHIM: f64 = 0.25;

#[derive(Clone, Copy)]
struct Turtle {
    limb: usize,
    /// It goes along its own y.
    frame: Rotation3<f64>,
    length: f64,
}

impl Tree {
    /// Where a letter has several rules, chance picks one.
    fn word(&self, globals: &mut Globals) -> Result<String> {
        let mut word = self.attributes.text("axiom", globals)?.map_or("A".to_owned(), |own| own.text);
        for _ in 0..self.attributes.number("steps", [0.0, 4.0, 30.0], globals)? as usize {
            let mut next = String::new();
            for letter in word.to_ascii_uppercase().chars() {
                globals.charge(5 + self.rules.len(), &self.name.span)?;
                match globals.random.choice(Vec::from_iter(self.rules.iter().filter(|own| own.0 == letter))) {
                    Some((_, successor)) => next += &successor.value(globals)?.to_string(),
                    None => next.push(letter),
                }
                if next.len() > MAX_LETTERS {
                    return Err(self
                        .name
                        .span
                        .mistake(format!("this grows past the limit of {MAX_LETTERS} letters; give it fewer steps"))
                        .into());
                }
            }
            word = next;
        }
        Ok(word.to_ascii_uppercase())
    }

    /// One of its kind, at whatever size.
    pub(super) fn grow(&self, globals: &mut Globals) -> Result<Piece> {
        let (own, word) = (&self.attributes, self.word(globals)?);
        let [angle, twist] =
            [own.number("angle", [0.0, 30.0, 180.0], globals)?, own.number("twist", [0.0, 137.5, 360.0], globals)?]
                .map(f64::to_radians);
        let (shrink, droop) =
            (own.number("shrink", [0.1, 0.75, 1.0], globals)?, own.number("droop", [-1.0, 0.0, 1.0], globals)?);
        let wood = Wood {
            bark: own.colour("bark", globals)?.unwrap_or([108, 82, 60]),
            twig: own.number("twig", [1e-3, 0.03, 10.0], globals)?,
            leaves: own.colour("leaves", globals)?.unwrap_or([84, 140, 66]),
            tuft: own.number("tuft", [0.0, 0.6, 100.0], globals)?,
        };
        let mut limbs = vec![Limb { end: Point::origin(), parent: None, leaves: None }];
        let (mut turtle, mut stack) = (Turtle { limb: 0, frame: Rotation3::identity(), length: 1.0 }, Vec::new());
        for letter in word.chars() {
            let whim = 1.0 + WHIM * (2.0 * globals.random.f64() - 1.0);
            let sign = if "-^\\".contains(letter) { -whim } else { whim };
            match letter {
                'F' => {
                    turtle.frame =
                        Rotation3::new((turtle.frame * Vector::y()).cross(&-Vector::y()) * droop) * turtle.frame;
                    let end = limbs[turtle.limb].end + turtle.frame * Vector::y() * turtle.length * whim;
                    limbs.push(Limb { end, parent: Some(turtle.limb), leaves: Some(0.0) });
                    turtle.limb = limbs.len() - 1;
                }
                'L' => limbs[turtle.limb].leaves = Some(turtle.length.sqrt() * whim),
                '+' | '-' => turtle.frame *= Rotation3::new(Vector::z() * angle * sign),
                '&' | '^' => turtle.frame *= Rotation3::new(Vector::x() * angle * sign),
                '/' | '\\' => turtle.frame *= Rotation3::new(Vector::y() * twist * (sign + 2.0 * sign.signum()) / 3.0),
                '!' => turtle.length *= shrink,
                '[' => stack.push(turtle),
                ']' => {
                    turtle = stack
                        .pop()
                        .ok_or_else(|| self.name.span.mistake("this tree has a `]` with no `[` before it"))?
                }
                _ => {}
            }
        }
        if !stack.is_empty() {
            return Err(self.name.span.mistake("this tree has a `[` with no `]` after it").into());
        }
        globals.charge(500 * limbs.len(), &self.name.span)?;
        let model = grow(&limbs, &wood).map_err(|error| self.name.span.mistake(error))?;
        match limbs.len() {
            1 => Err(self.name.span.mistake("this tree draws nothing, since it has no F").into()),
            _ => Piece::new(&self.name.text, Origin::Built, &model, Transform::identity()).map(|(piece, _)| piece),
        }
    }
}
