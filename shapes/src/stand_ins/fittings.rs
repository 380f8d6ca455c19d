use super::furnishings::casework;
use crate::kit::{Kit, Place, block, disc, rod, slab};
use crate::paints::{BRASS, INK, IRON, OAK, Paint, SAGE, SKY, STEEL, WALNUT, WHITE};
use shapewright_mesh::Model;
use shapewright_mesh::shapes::{lathe, torus};

/// A kitchen unit on a plinth, under a worktop.
fn unit(width: f64, fronts: [u32; 2], [body, top]: [Paint; 2]) -> Kit {
    let (mut kit, x) = (casework([width, 0.84, 0.62], 0.09, fronts, [body; 2]), width / 2.0);
    kit.add("Plinth", IRON, slab([-x, 0.0, -0.31], [x, 0.1, 0.22])).add(
        "Top",
        top,
        slab([-x, 0.84, -0.31], [x, 0.88, 0.32]),
    );
    kit
}

fn tap(kit: &mut Kit, [x, y, z]: [f64; 3]) -> &mut Kit {
    kit.add("Tap", STEEL, rod([x, y, z], [x, y + 0.2, z], [0.018, 0.014]));
    kit.add("Tap", STEEL, rod([x, y + 0.19, z], [x, y + 0.16, z + 0.16], [0.013, 0.011]))
}

pub(super) fn counter() -> Model {
    unit(0.8, [2, 1], [SAGE, OAK]).finish()
}

pub(super) fn sink() -> Model {
    let mut kit = unit(0.8, [2, 1], [SAGE, OAK]);
    kit.add("Basin", STEEL, slab([-0.29, 0.87, -0.19], [0.29, 0.89, 0.24])).add(
        "Basin",
        IRON,
        slab([-0.26, 0.87, -0.16], [0.26, 0.892, 0.21]),
    );
    tap(&mut kit, [0.0, 0.88, -0.24]).finish()
}

pub(super) fn cooker() -> Model {
    let mut kit = unit(0.68, [1, 1], [WHITE, STEEL]);
    kit.add("Window", INK, slab([-0.25, 0.2, 0.28], [0.25, 0.6, 0.315])).add(
        "Handle",
        STEEL,
        rod([-0.25, 0.66, 0.31], [0.25, 0.66, 0.31], [0.012; 2]),
    );
    for z in [-0.14, 0.15] {
        kit.pair("Burner", INK, disc(0.1, 0.012, 16).at([0.16, 0.882, z]));
        kit.pair("Dial", IRON, disc(0.022, 0.03, 10).turned([90.0, 0.0, 0.0]).at([0.15 + z / 2.0, 0.76, 0.3]));
    }
    kit.finish()
}

pub(super) fn hood() -> Model {
    let canopy = lathe(&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.05], [0.4, 0.22], [0.0, 0.22]], 4)
        .turned([0.0, 45.0, 0.0])
        .scaled([0.48, 1.0, 0.34]);
    Kit::default()
        .add("Canopy", STEEL, canopy)
        .add("Flue", STEEL, slab([-0.13, 0.1, -0.24], [0.13, 0.75, 0.09]))
        .finish()
}

pub(super) fn refrigerator() -> Model {
    let mut kit = Kit::default();
    kit.add("Body", WHITE, block([0.72, 1.8, 0.62], 0.02).at([0.0, 0.9, -0.04]));
    for [from, to] in [[0.05, 0.68], [0.7, 1.79]] {
        kit.add("Door", WHITE, block([0.71, to - from, 0.06], 0.02).at([0.0, (from + to) / 2.0, 0.3]));
    }
    for y in [0.36, 0.8] {
        kit.add("Handle", IRON, slab([-0.29, y, 0.32], [-0.265, y + 0.26, 0.355]));
    }
    kit.finish()
}

pub(super) fn toilet() -> Model {
    let mut kit = Kit::default();
    let bowl =
        lathe(&[[0.0, 0.0], [0.13, 0.0], [0.12, 0.16], [0.185, 0.38], [0.15, 0.38], [0.1, 0.28], [0.0, 0.28]], 16);
    kit.add("Bowl", WHITE, bowl.scaled([1.0, 1.0, 1.3]).at([0.0, 0.0, 0.08]));
    kit.add("Seat", OAK, torus(0.16, 0.032, 16, 6).scaled([1.0, 0.5, 1.3]).at([0.0, 0.39, 0.08]));
    kit.add("Cistern", WHITE, block([0.39, 0.44, 0.19], 0.025).at([0.0, 0.56, -0.24]))
        .add("Cistern", WHITE, slab([-0.11, 0.0, -0.33], [0.11, 0.36, 0.0]))
        .finish()
}

pub(super) fn bath() -> Model {
    let mut kit = Kit::default();
    kit.pair("End", WHITE, block([0.1, 0.58, 0.75], 0.02).at([0.8, 0.29, 0.0])).add(
        "Water",
        SKY,
        slab([-0.78, 0.0, -0.32], [0.78, 0.4, 0.32]),
    );
    for z in [-0.335, 0.335] {
        kit.add("Side", WHITE, block([1.68, 0.578, 0.08], 0.02).at([0.0, 0.289, z]));
    }
    tap(&mut kit, [0.0, 0.5, -0.335]).finish()
}

pub(super) fn door() -> Model {
    let mut kit = Kit::default();
    kit.add("Leaf", WALNUT, slab([-0.45, 0.0, -0.03], [0.45, 2.05, 0.02]));
    for [low, high] in [[0.2, 0.85], [1.05, 1.85]] {
        kit.pair("Leaf", WALNUT, slab([0.06, low, 0.02], [0.33, high, 0.035]));
    }
    kit.add("Handle", BRASS, slab([0.28, 0.94, 0.02], [0.4, 0.97, 0.07])).finish()
}

pub(super) fn window() -> Model {
    let mut kit = Kit::default();
    for [low, high] in [[0.0, 0.07], [0.78, 0.82], [1.13, 1.2]] {
        kit.add("Frame", WHITE, slab([-0.44, low, -0.04], [0.44, high, 0.04]));
    }
    kit.pair("Frame", WHITE, slab([0.44, 0.0, -0.05], [0.5, 1.2, 0.05]));
    kit.add("Frame", WHITE, slab([-0.025, 0.07, -0.03], [0.025, 1.13, 0.03]));
    kit.add("Pane", SKY, slab([-0.44, 0.07, -0.01], [0.44, 1.13, 0.01])).finish()
}
