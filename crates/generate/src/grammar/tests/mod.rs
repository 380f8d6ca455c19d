mod geometry;
mod language;
mod maps;

use super::Derivation;
use super::shape::Shape;
use crate::testing::recipe;
use crate::{Recipe, Settings};

const LOT: &str = "Lot = polygon (0, 0) (10, 0) (10, 6) (0, 6) : height '12,5 m', use 'shop';";

/// After [`LOT`].
fn derive(rules: &str) -> Derivation {
    Derivation::run(&Recipe::new("test", &format!("{LOT} {rules}")).unwrap(), &Settings::with_seed(1)).unwrap()
}

fn whole(text: &str, settings: &Settings) -> Derivation {
    Derivation::run(&recipe(text), settings).unwrap()
}

impl Derivation {
    fn all(&self, symbol: &str) -> Vec<&Shape> {
        self.shapes.iter().filter(|shape| Some(shape.symbol) == self.grammar.symbol(symbol)).collect()
    }

    /// The least and the greatest x, y and z of each shape of a symbol, to a millimetre.
    fn boxes(&self, symbol: &str) -> Vec<[f64; 6]> {
        let of = |shape: &Shape| {
            let own = shapewright_mesh::Bounds::from_iter(shape.body.corners().copied());
            [own.min.x, own.min.y, own.min.z, own.max.x, own.max.y, own.max.z]
                .map(|value| (value * 1e3).round() / 1e3 + 0.0)
        };
        self.all(symbol).into_iter().map(of).collect()
    }
}

/// By the divergence theorem, so it is right only for a closed surface whose faces all look outwards.
fn volume(shape: &Shape) -> f64 {
    shape.body.faces.iter().map(|face| face.area().dot(&face.corners[0].coords.add_scalar(7.0))).sum::<f64>() / 3.0
}
