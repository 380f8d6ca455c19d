use super::furnishings::casework;
use super::ornaments::turned;
use crate::furniture::legs;
use crate::kit::{Kit, Place, ball, block, disc, rod, slab};
use crate::paints::{BLUE, CARD, CREAM, GREEN, INK, IRON, MUSTARD, OAK, RED, SKY, STEEL, TEAL, WALNUT};
use shapewright_mesh::Model;
use shapewright_mesh::shapes::torus;

/// A pair of wheels on the axle at `z`.
pub(super) fn axle(kit: &mut Kit, radius: f64, x: f64, z: f64) {
    for (paint, size, width) in [(INK, radius, 0.22), (STEEL, radius / 2.0, 0.24)] {
        kit.pair("Wheel", paint, disc(size, width, 14).turned([0.0, 0.0, 90.0]).at([x, radius, z]));
    }
}

pub(super) fn carton() -> Model {
    let mut kit = Kit::default();
    kit.add("Box", CARD, slab([-0.2, 0.0, -0.16], [0.2, 0.3, 0.16]))
        .add("Tape", CREAM, slab([-0.03, 0.2, -0.162], [0.03, 0.302, 0.162]))
        .finish()
}

pub(super) fn wooden_crate() -> Model {
    let mut kit = Kit::default();
    kit.add("Panels", OAK, slab([-0.38, 0.0, -0.38], [0.38, 0.8, 0.38]));
    for turn in (0..4).map(|side| [0.0, 90.0 * f64::from(side), 0.0]) {
        kit.add("Frame", WALNUT, slab([0.32, 0.0, 0.32], [0.401, 0.802, 0.401]).turned(turn));
        kit.add(
            "Frame",
            WALNUT,
            block([0.95, 0.07, 0.03], 0.004).turned([0.0, 0.0, 45.0]).at([0.0, 0.4, 0.38]).turned(turn),
        );
        for y in [0.0, 0.721] {
            kit.add("Frame", WALNUT, slab([-0.33, y, 0.33], [0.33, y + 0.08, 0.4]).turned(turn));
        }
    }
    kit.finish()
}

pub(super) fn barrel() -> Model {
    let mut kit = turned("Drum", BLUE, &[[0.285, 0.0], [0.285, 0.88], [0.27, 0.88], [0.27, 0.86]]);
    for y in [0.3, 0.58] {
        kit.add("Hoop", BLUE, torus(0.285, 0.014, 18, 6).at([0.0, y, 0.0]));
    }
    kit.add("Bung", STEEL, disc(0.035, 0.03, 8).at([0.15, 0.865, 0.08])).finish()
}

pub(super) fn pallet() -> Model {
    let mut kit = Kit::default();
    for x in [-0.6, -0.05, 0.5] {
        kit.add("Bearer", WALNUT, slab([x, 0.0, -0.5], [x + 0.1, 0.12, 0.5]));
    }
    for z in (0..5).map(|board| 0.21 * f64::from(board) - 0.5) {
        kit.add("Deck", OAK, slab([-0.6, 0.12, z], [0.6, 0.145, z + 0.16]));
    }
    kit.finish()
}

pub(super) fn workbench() -> Model {
    let mut kit = casework([1.5, 0.85, 0.66], 0.3, [2, 3], [IRON, RED]);
    legs(&mut kit, IRON, [0.7, 0.31, 0.25], 0.04, 0.0);
    kit.add("Top", OAK, slab([-0.8, 0.84, -0.35], [0.8, 0.9, 0.35])).finish()
}

pub(super) fn machine() -> Model {
    let mut kit = Kit::default();
    kit.add("Plinth", IRON, slab([-0.85, 0.0, -0.55], [0.85, 0.15, 0.55])).add(
        "Body",
        TEAL,
        block([1.7, 0.75, 1.1], 0.04).at([0.0, 0.52, 0.0]),
    );
    kit.add("Guard", CREAM, block([1.15, 0.75, 0.95], 0.08).at([-0.25, 1.22, -0.05])).add(
        "Window",
        SKY,
        slab([-0.68, 1.02, 0.3], [0.18, 1.45, 0.435]),
    );
    kit.add("Controls", IRON, block([0.42, 0.55, 0.5], 0.03).at([0.6, 1.14, 0.15])).add(
        "Screen",
        INK,
        slab([0.45, 1.16, 0.3], [0.75, 1.35, 0.41]),
    );
    for (paint, x) in [(GREEN, 0.5), (MUSTARD, 0.6), (RED, 0.7)] {
        kit.add("Button", paint, ball(0.03).at([x, 1.05, 0.4]));
    }
    kit.add("Duct", STEEL, rod([-0.5, 1.5, -0.25], [-0.5, 1.9, -0.25], [0.1; 2])).finish()
}

pub(super) fn conveyor() -> Model {
    let mut kit = Kit::default();
    legs(&mut kit, IRON, [0.33, 0.76, 1.2], 0.04, 0.0);
    kit.pair("Rail", MUSTARD, slab([0.34, 0.72, -1.5], [0.4, 0.85, 1.5]))
        .add("Belt", IRON, slab([-0.34, 0.76, -1.5], [0.34, 0.848, 1.5]))
        .finish()
}

pub(super) fn forklift() -> Model {
    let mut kit = Kit::default();
    axle(&mut kit, 0.3, 0.48, 0.1);
    axle(&mut kit, 0.25, 0.48, -1.1);
    kit.add("Body", MUSTARD, block([1.0, 0.6, 1.9], 0.08).at([0.0, 0.5, -0.55])).add(
        "Weight",
        MUSTARD,
        block([1.04, 0.55, 0.55], 0.1).at([0.0, 0.88, -1.25]),
    );
    kit.add("Seat", INK, block([0.5, 0.14, 0.5], 0.04).at([0.0, 0.86, -0.6])).add(
        "Seat",
        INK,
        block([0.5, 0.5, 0.12], 0.04).at([0.0, 1.1, -0.88]),
    );
    for z in [-1.0, 0.15] {
        kit.pair("Cage", IRON, rod([0.45, 0.75, z], [0.43, 2.0, 0.85 * z - 0.06], [0.035; 2]));
    }
    kit.add("Roof", IRON, slab([-0.48, 1.98, -0.97], [0.48, 2.03, 0.12])).pair(
        "Mast",
        INK,
        slab([0.24, 0.1, 0.42], [0.33, 2.1, 0.52]),
    );
    kit.add("Carriage", IRON, slab([-0.42, 0.15, 0.5], [0.42, 0.6, 0.56]))
        .pair("Fork", STEEL, slab([0.2, 0.1, 0.5], [0.31, 0.15, 1.6]))
        .finish()
}

pub(super) fn lectern() -> Model {
    let mut kit = Kit::default();
    kit.add("Foot", WALNUT, slab([-0.3, 0.0, -0.22], [0.3, 0.06, 0.22]));
    kit.add("Stem", OAK, slab([-0.24, 0.06, -0.14], [0.24, 1.06, 0.16]));
    kit.add("Desk", WALNUT, block([0.62, 0.05, 0.46], 0.01).turned([-15.0, 0.0, 0.0]).at([0.0, 1.1, 0.0])).finish()
}
