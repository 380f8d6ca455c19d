use crate::failure::{Failure, Outcome};
use shapewright_segment::{
    AutoOptions, Method, PlumberOptions, PrimitivesOptions, ReebFunction, ReebOptions, TailorOptions,
};
use std::num::NonZeroUsize;

/// More radii than this say nothing new.
const MAX_RADII: usize = 32;

/// The method and its options.
#[derive(clap::Args)]
#[group(id = "how", multiple = true)]
#[command(next_help_heading = "Method")]
pub(super) struct MethodArguments {
    /// How to find the parts [default: auto]
    #[arg(long, value_enum, ignore_case = true)]
    method: Option<Name>,
    /// auto, primitives: the number of parts [default: chosen from the shape]
    #[arg(long, value_name = "N")]
    parts: Option<NonZeroUsize>,
    /// auto: steps finer than the default, or coarser if negative
    #[arg(long, value_name = "N", allow_negative_numbers = true, conflicts_with = "parts", value_parser = clap::value_parser!(i32).range(-9..=9))]
    level: Option<i32>,
    /// primitives: the greatest error of a part, as a share of the model's size [default: 0.004]
    #[arg(long, value_name = "SHARE", conflicts_with = "parts", value_parser = share)]
    error: Option<f64>,
    /// reeb: the function whose level sets are followed [default: geodesic]
    #[arg(long, value_enum, ignore_case = true)]
    function: Option<Function>,
    /// reeb: cancel what spans less than this share of the function's range; 0 keeps all [default: 0.06]
    #[arg(long, value_name = "SHARE", value_parser = share)]
    persistence: Option<f64>,
    /// tailor, plumber: the spheres' radii in the model's units [default: chosen from its size]
    #[arg(long, value_name = "R,R,...", value_delimiter = ',', value_parser = length)]
    radii: Vec<f64>,
    /// tailor: which radius gives the regions, from 1 for the least [default: the middle one]
    #[arg(long, value_name = "N")]
    scale: Option<NonZeroUsize>,
    /// plumber: only tubes of this diameter, in the model's units: a range, or one value give or take a quarter
    #[arg(long, value_name = "D|MIN..MAX", value_parser = section)]
    section: Option<[f64; 2]>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Name {
    /// As people would. It is what `add` stores
    Auto,
    /// Planes, spheres and cylinders
    Primitives,
    /// The arcs of a Reeb graph
    Reeb,
    /// Tips, pits, limbs and other local shapes
    Tailor,
    /// Tubes and bodies
    Plumber,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Function {
    /// The y coordinate
    Height,
    /// The distance from the barycentre
    #[value(alias = "barycentre")]
    Barycenter,
    /// The average geodesic distance
    Geodesic,
    /// The distance from points of high curvature
    Curvature,
}

fn share(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("expected a number from 0 to 1")
}

fn length(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|length: &f64| length.is_finite() && *length > 0.0)
        .ok_or("expected a positive number")
}

fn section(text: &str) -> Result<[f64; 2], &'static str> {
    match text.split_once("..") {
        None => length(text).map(|section| [section * 0.75, section * 1.25]),
        Some((least, most)) => {
            let range = [if least.trim() == "0" { 0.0 } else { length(least)? }, length(most)?];
            if range[0] < range[1] { Ok(range) } else { Err("expected the lesser number first") }
        }
    }
}

impl MethodArguments {
    pub(super) fn method(self) -> Outcome<Method> {
        let name = self.method.unwrap_or(Name::Auto);
        self.check(name)?;
        Ok(match name {
            Name::Auto => {
                let mut options = AutoOptions::default();
                (options.parts, options.level) = (self.parts.map(Into::into), self.level.unwrap_or(0));
                Method::Auto(options)
            }
            Name::Primitives => {
                let mut options = PrimitivesOptions::default();
                (options.parts, options.error) = (self.parts.map(Into::into), self.error);
                Method::Primitives(options)
            }
            Name::Reeb => {
                let mut options = ReebOptions::default();
                options.persistence = self.persistence.unwrap_or(options.persistence);
                options.function = match self.function {
                    Some(Function::Height) => ReebFunction::Height,
                    Some(Function::Barycenter) => ReebFunction::Barycenter,
                    Some(Function::Geodesic) | None => ReebFunction::Geodesic,
                    Some(Function::Curvature) => ReebFunction::Curvature,
                };
                Method::Reeb(options)
            }
            Name::Tailor => {
                let mut options = TailorOptions::default();
                (options.radii, options.scale) = (self.radii, self.scale.map(|scale| scale.get() - 1));
                Method::Tailor(options)
            }
            Name::Plumber => {
                let mut options = PlumberOptions::default();
                (options.radii, options.section) = (self.radii, self.section);
                Method::Plumber(options)
            }
        })
    }

    /// An option of another method is refused, so that none is ever silently ignored.
    fn check(&self, name: Name) -> Outcome {
        let options = [
            ("parts", self.parts.is_some(), "auto or primitives"),
            ("level", self.level.is_some(), "auto"),
            ("error", self.error.is_some(), "primitives"),
            ("function", self.function.is_some(), "reeb"),
            ("persistence", self.persistence.is_some(), "reeb"),
            ("radii", !self.radii.is_empty(), "tailor or plumber"),
            ("scale", self.scale.is_some(), "tailor"),
            ("section", self.section.is_some(), "plumber"),
        ];
        let chosen =
            clap::ValueEnum::to_possible_value(&name).map(|value| value.get_name().to_owned()).unwrap_or_default();
        if let Some((option, _, methods)) =
            options.iter().find(|(_, is_given, methods)| *is_given && !methods.contains(&chosen))
        {
            return Err(Failure::Usage(format!("--{option} goes with --method {methods}")));
        }
        let radii = if self.radii.is_empty() { TailorOptions::DEFAULT_RADII } else { self.radii.len() };
        match self.scale.map_or(1, usize::from) {
            _ if radii > MAX_RADII => Err(Failure::Usage(format!("--radii takes at most {MAX_RADII} values"))),
            scale if scale > radii => Err(Failure::Usage(format!("--scale is {scale}, but there are {radii} radii"))),
            _ => Ok(()),
        }
    }
}
