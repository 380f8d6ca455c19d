//! Shapewright's built-in recipes, as text.
//!
//! ```
//! let towns = shapewright_recipes::BUILT_IN.iter().filter(|recipe| recipe.generator == "city");
//! assert!(towns.map(|recipe| recipe.name).any(|name| name == "village"));
//! ```

/// A recipe that comes with Shapewright.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BuiltIn {
    /// The generator that it is for, such as "layout".
    pub generator: &'static str,
    /// Its name.
    pub name: &'static str,
    /// The recipe.
    pub text: &'static str,
}

impl BuiltIn {
    /// What it makes, which its first line says.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches(['#', ' '])
    }
}

macro_rules! recipes {
    ($($generator:literal, $ending:expr => $($name:literal),*;)*) => {
        &[$($(BuiltIn { generator: $generator, name: $name, text: concat!(include_str!(concat!("../", $generator, "/", $name, ".recipe")), $ending) }),*),*]
    };
}

/// The built-in recipes. What several share is written out at the end of each, so that a copy is whole.
pub const BUILT_IN: &[BuiltIn] = recipes! {
    "layout", "" => "living-room", "bedroom", "kitchen", "office", "factory", "house", "roadside";
    "world", include_str!("../world/ending.part") => "auction-house", "auction-campus";
    "city", include_str!("../city/ending.part") => "village", "small-town", "large-city";
    "grammar", "" => "townhouses", "map";
    "swarm", "" => "swarm-terrain", "swarm-tree", "swarm-water", "valley";
    "terrain", "" => "island", "mountains";
};
