//! Shapewright's built-in recipes, as text.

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
    ($($generator:literal: $($name:literal),*;)*) => {
        &[$($(BuiltIn { generator: $generator, name: $name, text: include_str!(concat!("../", $generator, "/", $name, ".recipe")) }),*),*]
    };
}

/// The built-in recipes.
pub const BUILT_IN: &[BuiltIn] = recipes! {
    "layout": "living-room", "bedroom", "kitchen", "office", "factory", "house", "roadside";
};
