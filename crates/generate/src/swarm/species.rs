//! The types of a swarm, with their numbers worked out.

use super::actor::Triple;
use super::syntax::{Program, Type};
use crate::error::Result;
use crate::land::Wood;
use crate::lang::{Expression, FARTHEST, Globals, Scope, Value, Words};

/// Of any coefficient or energy.
pub(super) const LARGEST: f64 = 1e6;

/// The coefficients of an agent's urges, and its limits.
#[derive(Clone, Copy)]
pub(super) struct Urges {
    pub(super) alignment: f32,
    pub(super) cohesion: f32,
    pub(super) separation: f32,
    pub(super) centre: f32,
    pub(super) random: f32,
    pub(super) bias: Triple,
    pub(super) floor: f32,
    pub(super) gradient: f32,
    pub(super) slope: f32,
    pub(super) normal: f32,
    pub(super) constraint: Triple,
    pub(super) acceleration: f32,
    pub(super) speed: f32,
    pub(super) cruise: f32,
    pub(super) pace: f32,
    pub(super) view: f32,
    /// The cosine of the widest angle from its heading that it sees.
    pub(super) cone: f32,
    /// Within this it wants to separate.
    pub(super) distance: f32,
    pub(super) is_noclip: bool,
    pub(super) is_seed: bool,
}

pub(super) enum Look {
    Hidden,
    Branch(Wood),
    /// With its volume.
    Water(f64),
    /// With its colour and its radius.
    Ball([u8; 3], f64),
    /// With its class, and perhaps its height.
    Asset(Words, Option<f64>),
}

pub(super) struct Species {
    pub(super) urges: Urges,
    /// A mode and its number: for successors, for persisting and for moving.
    pub(super) energy: [(&'static str, f32); 3],
    /// The types that it sees, each with its influence.
    pub(super) sees: Vec<(usize, f32)>,
    /// For each of its rules, the reach of each context.
    pub(super) reaches: Vec<Vec<f32>>,
    /// Its influence on the terrain.
    pub(super) terrain: f64,
    pub(super) is_relative: bool,
    pub(super) look: Look,
}

pub(super) fn triple(expression: &Expression, scope: &mut impl Scope) -> Result<Triple> {
    match expression.value(scope)? {
        Value::List(all)
            if let [Value::Number(x), Value::Number(y), Value::Number(z)] = all[..]
                && x.abs().max(y.abs()).max(z.abs()) <= LARGEST =>
        {
            Ok(Triple::new(x as f32, y as f32, z as f32))
        }
        _ => Err(expression.span.mistake("expected three numbers, such as (0, 1, 0)").into()),
    }
}

impl Species {
    pub(super) fn all(program: &Program, globals: &mut Globals) -> Result<Vec<Self>> {
        let mut all = program.types.iter().map(|own| Self::read(own, globals)).collect::<Result<Vec<_>>>()?;
        for (from, on, value) in &program.influences {
            let value = value.number_within(-LARGEST..=LARGEST, globals)? as f32;
            all[*on].sees.retain(|own| own.0 != *from);
            all[*on].sees.extend((value != 0.0).then_some((*from, value)));
        }
        Ok(all)
    }

    /// Why urges that it was given come to nothing, if they do.
    pub(super) fn idleness(&self) -> Option<&'static str> {
        let own = &self.urges;
        let flocks = [own.alignment, own.cohesion, own.separation] != [0.0; 3];
        let others = [own.centre, own.random, own.bias.norm(), own.floor, own.gradient, own.slope, own.normal];
        if (flocks || others != [0.0; 7]) && own.acceleration * own.speed == 0.0 {
            Some("has urges, but needs an `acceleration` and a `speed` to follow them")
        } else {
            (flocks && (self.sees.is_empty() || own.view == 0.0))
                .then_some("flocks with none, since that takes a `view` and an `influence` on it")
        }
    }

    fn read(kind: &Type, globals: &mut Globals) -> Result<Self> {
        let (own, mut energy) = (&kind.attributes, [("inherit", 1.0), ("constant", 0.0), ("constant", 0.0)]);
        for (slot, (mode, value)) in
            energy.iter_mut().zip(&kind.energy).filter_map(|(slot, given)| Some((slot, given.as_ref()?)))
        {
            *slot = (mode, value.number_within(-LARGEST..=LARGEST, globals)? as f32);
        }
        let mut truth = |name: &str| own.get(name).map_or(Ok(false), |value| value.holds(globals));
        let (is_noclip, is_seed, is_relative) = (truth("noclip")?, truth("seed")?, truth("relative")?);
        let mut vector =
            |name: &str, usual: f32| own.get(name).map_or(Ok(Triple::repeat(usual)), |value| triple(value, globals));
        let (bias, constraint, any, length) =
            (vector("bias", 0.0)?, vector("constraint", 1.0)?, [-LARGEST, 0.0, LARGEST], [0.0, 0.0, FARTHEST]);
        let mut number = |name: &str, range: [f64; 3]| own.number(name, range, globals).map(|own| own as f32);
        let urges = Urges {
            alignment: number("alignment", any)?,
            cohesion: number("cohesion", any)?,
            separation: number("separation", any)?,
            centre: number("centre", any)?,
            random: number("random", any)?,
            floor: number("floor", any)?,
            gradient: number("gradient", any)?,
            slope: number("slope", any)?,
            normal: number("normal", any)?,
            acceleration: number("acceleration", length)?,
            speed: number("speed", length)?,
            cruise: number("cruise", length)?,
            pace: number("pace", [0.0, 0.0, 1.0])?,
            view: number("view", length)?,
            cone: number("angle", [0.0, 180.0, 180.0])?.to_radians().cos(),
            distance: number("distance", length)?,
            bias,
            constraint,
            is_noclip,
            is_seed,
        };
        let terrain = own.number("terrain", [0.0, 0.0, 40.0], globals)?;
        if is_relative && terrain > 0.0 {
            return Err(kind.name.span.mistake("what shapes the terrain cannot be relative to it").into());
        }
        let mut reach = |context: &super::syntax::Context| {
            context.reach.number_within(0.0..=FARTHEST, globals).map(|own| own as f32)
        };
        let reaches =
            kind.rules.iter().map(|rule| rule.contexts.iter().map(&mut reach).collect()).collect::<Result<_>>()?;
        Ok(Self { urges, energy, sees: Vec::new(), reaches, terrain, is_relative, look: Self::look(kind, globals)? })
    }

    fn look(Type { attributes: own, .. }: &Type, globals: &mut Globals) -> Result<Look> {
        let (colour, radius) = (own.colour("colour", globals)?, own.number("radius", [0.0, 0.0, 1e3], globals)?);
        let or = |usual: f64| if radius > 0.0 { radius } else { usual };
        let look = own
            .get("as")
            .map(|value| {
                value.clone().or_word(&Vec::from_iter(globals.variables.keys().map(String::as_str))).name(globals)
            })
            .transpose()?;
        let class = own.text("class", globals)?;
        let needs = |name: &str| match name {
            "colour" | "radius" | "tuft" | "leaves" | "volume" if look.is_none() => {
                Some("an `as`, such as `as branch`")
            }
            "height" if class.is_none() => Some("a `class`"),
            "as" if class.is_some() => Some("a type with no `class`"),
            _ => None,
        };
        if let Some((name, needed)) = own.0.iter().find_map(|(name, _)| Some((name, needs(&name.text)?))) {
            return Err(name.span.mistake(format!("`{}` needs {needed}", name.text)).into());
        }
        Ok(match (look.as_ref().map(|own| (own.text.as_str(), &own.span)), class) {
            (_, Some(class)) => {
                Look::Asset(class, Some(own.number("height", [0.0, 0.0, 1e3], globals)?).filter(|height| *height > 0.0))
            }
            (None | Some(("nothing", _)), _) => Look::Hidden,
            (Some(("branch", _)), _) => {
                let (leaves, tuft) = (
                    own.colour("leaves", globals)?.unwrap_or([88, 146, 70]),
                    own.number("tuft", [0.0, 0.0, 1e3], globals)?,
                );
                Look::Branch(Wood { bark: colour.unwrap_or([112, 84, 60]), twig: or(0.04), leaves, tuft })
            }
            (Some(("water", _)), _) => Look::Water(own.number("volume", [0.0, 20.0, 1e9], globals)?),
            (Some(("ball", _)), _) => Look::Ball(colour.unwrap_or([200, 70, 160]), or(0.5)),
            (Some((other, span)), _) => {
                return Err(span.unknown("look", other, ["branch", "water", "ball", "nothing"]).into());
            }
        })
    }
}
