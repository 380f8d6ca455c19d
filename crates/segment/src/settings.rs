//! A method and its options as people give them, on a command line or as JSON.

use crate::{AutoOptions, Method, PlumberOptions, PrimitivesOptions, ReebFunction, ReebOptions, TailorOptions};
use std::num::NonZeroUsize;

/// More radii than this say nothing new.
const MAX_RADII: usize = 32;

/// A [`Method`] without its options.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum MethodName {
    /// As people would.
    #[default]
    Auto,
    /// Planes, spheres and cylinders.
    Primitives,
    /// The arcs of a Reeb graph.
    Reeb,
    /// Tips, pits, limbs and other local shapes.
    Tailor,
    /// Tubes and bodies.
    Plumber,
}

impl MethodName {
    /// Every method.
    pub const ALL: [Self; 5] = [Self::Auto, Self::Primitives, Self::Reeb, Self::Tailor, Self::Plumber];

    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        ["auto", "primitives", "reeb", "tailor", "plumber"][self as usize]
    }
}

/// The options of all methods side by side. What is left out is chosen from the shape.
#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// How to find the parts.
    pub method: MethodName,
    /// auto, primitives: the number of parts.
    pub parts: Option<NonZeroUsize>,
    /// auto: up to nine steps finer than the default, or coarser if negative.
    pub level: Option<i32>,
    /// primitives: the greatest error of a part, as a share of the model's size.
    pub error: Option<f64>,
    /// reeb: the function whose level sets are followed.
    pub function: Option<ReebFunction>,
    /// reeb: cancel what spans less than this share of the function's range.
    pub persistence: Option<f64>,
    /// tailor, plumber: the spheres' radii, in the model's units.
    pub radii: Vec<f64>,
    /// tailor: which radius gives the regions, from 1 for the least.
    pub scale: Option<NonZeroUsize>,
    /// plumber: the least and the greatest diameter of a tube, in the model's units.
    pub section: Option<[f64; 2]>,
}

/// An option that cannot be used as it was given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettingsError {
    /// The names of options in it start with a backquote.
    message: String,
}

impl SettingsError {
    /// The message, with something before the name of each option.
    pub fn with_dashes(&self, dashes: &str) -> String {
        self.message.replace('`', dashes)
    }
}

impl std::fmt::Display for SettingsError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.with_dashes(""))
    }
}

impl std::error::Error for SettingsError {}

impl Settings {
    /// The method that they describe. An option of another method is refused, so that none is silently ignored.
    pub fn method(self) -> Result<Method, SettingsError> {
        self.fault().map_or(Ok(()), |message| Err(SettingsError { message }))?;
        let parts = self.parts.map(usize::from);
        Ok(match self.method {
            MethodName::Auto => Method::Auto(AutoOptions { parts, level: self.level.unwrap_or(0) }),
            MethodName::Primitives => Method::Primitives(PrimitivesOptions { parts, error: self.error }),
            MethodName::Reeb => Method::Reeb(ReebOptions {
                function: self.function.unwrap_or(ReebFunction::Geodesic),
                persistence: self.persistence.unwrap_or(ReebOptions::default().persistence),
            }),
            MethodName::Tailor => {
                Method::Tailor(TailorOptions { radii: self.radii, scale: self.scale.map(|scale| scale.get() - 1) })
            }
            MethodName::Plumber => Method::Plumber(PlumberOptions { radii: self.radii, section: self.section }),
        })
    }

    fn fault(&self) -> Option<String> {
        let share = |value: Option<f64>| value.map(|value| (0.0..=1.0).contains(&value));
        let are_lengths =
            self.radii.len() <= MAX_RADII && self.radii.iter().all(|radius| radius.is_finite() && *radius > 0.0);
        // Each with whether it is in range, if it is given.
        let options = [
            ("parts", self.parts.map(|_| true), "auto or primitives", ""),
            ("level", self.level.map(|level| (-9..=9).contains(&level)), "auto", "a number from -9 to 9"),
            ("error", share(self.error), "primitives", "a number from 0 to 1"),
            ("function", self.function.map(|_| true), "reeb", ""),
            ("persistence", share(self.persistence), "reeb", "a number from 0 to 1"),
            (
                "radii",
                self.radii.first().map(|_| are_lengths),
                "tailor or plumber",
                &*format!("at most {MAX_RADII} values, all positive"),
            ),
            ("scale", self.scale.map(|_| true), "tailor", ""),
            (
                "section",
                self.section.map(|[least, most]| (0.0..most).contains(&least)),
                "plumber",
                "the lesser number first",
            ),
        ];
        let misuse = options.iter().find_map(|&(option, is_in_range, methods, range)| match is_in_range? {
            _ if !methods.contains(self.method.name()) => Some(format!("`{option} goes with `method {methods}")),
            false => Some(format!("`{option} takes {range}")),
            true => None,
        });
        let radii = if self.radii.is_empty() { TailorOptions::DEFAULT_RADII } else { self.radii.len() };
        let scale = self.scale.filter(|scale| scale.get() > radii);
        misuse.or(scale.map(|scale| format!("`scale is {scale}, but there are {radii} radii")))
    }
}
