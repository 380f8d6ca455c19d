use crate::failure::{Failure, Outcome};
use shapewright_segment::{Method, MethodName, ReebFunction, Settings};
use std::num::NonZeroUsize;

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
        let mut settings = Settings::default();
        settings.method = self.method.map_or(MethodName::Auto, |name| MethodName::ALL[name as usize]);
        settings.function = self.function.map(|function| match function {
            Function::Height => ReebFunction::Height,
            Function::Barycenter => ReebFunction::Barycenter,
            Function::Geodesic => ReebFunction::Geodesic,
            Function::Curvature => ReebFunction::Curvature,
        });
        (settings.parts, settings.level, settings.error) = (self.parts, self.level, self.error);
        (settings.persistence, settings.radii) = (self.persistence, self.radii);
        (settings.scale, settings.section) = (self.scale, self.section);
        settings.method().map_err(|error| Failure::Usage(error.with_dashes("--")))
    }
}
