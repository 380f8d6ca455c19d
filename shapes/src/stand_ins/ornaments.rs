use crate::kit::{Kit, Place, ball, between, disc, rod, slab};
use crate::paints::{
    BLUE, BRASS, CREAM, GREEN, INK, IRON, MUSTARD, PINE, Paint, RED, RUST, SAGE, SKY, STEEL, TEAL, WALNUT, WHITE,
};
use shapewright_mesh::Model;
use shapewright_mesh::shapes::lathe;

/// A solid of revolution, whose profile leaves the axis at its bottom and comes back to it.
pub(super) fn turned(name: &str, paint: Paint, profile: &[[f64; 2]]) -> Kit {
    let (mut kit, [first, last]) = (Kit::default(), [0, profile.len() - 1].map(|end| [[0.0, profile[end][1]]]));
    kit.add(name, paint, lathe(&[&first, profile, &last].concat(), 18));
    kit
}

pub(super) fn plate() -> Model {
    turned("Plate", WHITE, &[[0.08, 0.0], [0.128, 0.018], [0.125, 0.023], [0.08, 0.007]]).finish()
}

pub(super) fn bowl() -> Model {
    turned("Bowl", BLUE, &[[0.045, 0.0], [0.085, 0.035], [0.1, 0.08], [0.093, 0.08], [0.078, 0.038], [0.04, 0.01]])
        .finish()
}

pub(super) fn bottle() -> Model {
    turned("Bottle", PINE, &[[0.038, 0.0], [0.038, 0.18], [0.014, 0.23], [0.014, 0.3]]).finish()
}

pub(super) fn vase() -> Model {
    turned(
        "Vase",
        RUST,
        &[[0.045, 0.0], [0.08, 0.11], [0.07, 0.19], [0.03, 0.25], [0.04, 0.3], [0.03, 0.3], [0.02, 0.25]],
    )
    .finish()
}

pub(super) fn bin() -> Model {
    turned("Bin", IRON, &[[0.14, 0.0], [0.17, 0.5], [0.178, 0.5], [0.178, 0.53], [0.06, 0.58]]).finish()
}

pub(super) fn pot() -> Model {
    let mut kit = turned("Pot", RED, &[[0.1, 0.0], [0.115, 0.015], [0.115, 0.13], [0.12, 0.135], [0.04, 0.16]]);
    kit.pair("Handle", INK, slab([0.11, 0.1, -0.035], [0.155, 0.115, 0.035]))
        .add("Knob", INK, ball(0.018).at([0.0, 0.168, 0.0]))
        .finish()
}

pub(super) fn table_lamp() -> Model {
    let mut kit = turned("Base", TEAL, &[[0.05, 0.0], [0.075, 0.07], [0.06, 0.15], [0.015, 0.2], [0.012, 0.26]]);
    kit.add("Shade", CREAM, lathe(&[[0.0, 0.24], [0.135, 0.24], [0.085, 0.43], [0.0, 0.43]], 18)).finish()
}

pub(super) fn houseplant() -> Model {
    let mut kit = turned("Pot", RUST, &[[0.11, 0.0], [0.15, 0.27], [0.13, 0.27], [0.125, 0.24]]);
    let leaf = lathe(&[[0.0, 0.0], [0.012, 0.3], [0.055, 0.6], [0.04, 0.85], [0.0, 1.0]], 6).scaled([1.0, 1.0, 0.25]);
    for index in 0..13 {
        let (lean, paint) = (f64::from(index) / 12.0, [GREEN, PINE][index as usize % 2]);
        let blade = between(leaf.clone(), [0.0, 0.22, 0.03 * lean], [0.0, 1.05 - 0.42 * lean, 0.04 + 0.23 * lean]);
        kit.add("Leaves", paint, blade.turned([0.0, 137.5 * f64::from(index), 0.0]));
    }
    kit.finish()
}

pub(super) fn book() -> Model {
    let mut kit = Kit::default();
    kit.add("Cover", RED, slab([-0.02, 0.0, -0.08], [0.02, 0.225, 0.08]))
        .add("Pages", CREAM, slab([-0.015, 0.01, -0.082], [0.015, 0.228, 0.072]))
        .finish()
}

pub(super) fn rug() -> Model {
    let mut kit = Kit::default();
    for (step, (paint, inset)) in [(RED, 0.0), (CREAM, 0.1), (MUSTARD, 0.16), (CREAM, 0.22)].into_iter().enumerate() {
        kit.add(
            "Rug",
            paint,
            slab([inset - 1.1, 0.0, inset - 0.75], [1.1 - inset, 0.006 + 0.002 * step as f64, 0.75 - inset]),
        );
    }
    kit.finish()
}

pub(super) fn picture() -> Model {
    let mut kit = Kit::default();
    kit.add("Frame", WALNUT, slab([-0.36, 0.0, -0.015], [0.36, 0.54, 0.008])).add(
        "Mount",
        CREAM,
        slab([-0.335, 0.025, 0.0], [0.335, 0.515, 0.01]),
    );
    kit.add("Sky", SKY, slab([-0.28, 0.08, 0.0], [0.28, 0.46, 0.012])).add(
        "Field",
        SAGE,
        slab([-0.28, 0.08, 0.0], [0.28, 0.17, 0.018]),
    );
    for (paint, radius, sides, [x, y, z]) in [
        (BRASS, 0.045, 16, [0.17, 0.37, 0.01]),
        (TEAL, 0.17, 3, [-0.11, 0.22, 0.012]),
        (PINE, 0.11, 3, [0.06, 0.2, 0.014]),
    ] {
        kit.add("Scene", paint, disc(radius, 0.006, sides).turned([-90.0, 0.0, 0.0]).at([x, y, z]));
    }
    kit.finish()
}

/// A flat screen of this width on a foot.
fn screen(width: f64, bottom: f64) -> Model {
    let (mut kit, x, top) = (Kit::default(), width / 2.0, bottom + 0.58 * width);
    kit.add("Foot", IRON, slab([-0.4 * x, 0.0, -0.09], [0.4 * x, 0.016, 0.09])).add(
        "Neck",
        IRON,
        rod([0.0, 0.01, -0.03], [0.0, bottom + 0.1, -0.03], [0.025; 2]),
    );
    kit.add("Casing", IRON, slab([-x, bottom, -0.02], [x, top, 0.02]))
        .add("Screen", INK, slab([0.016 - x, bottom + 0.02, 0.0], [x - 0.016, top - 0.016, 0.023]))
        .finish()
}

pub(super) fn television() -> Model {
    screen(1.05, 0.07)
}

pub(super) fn monitor() -> Model {
    screen(0.55, 0.12)
}

pub(super) fn keyboard() -> Model {
    let mut kit = Kit::default();
    kit.add("Base", STEEL, slab([-0.21, 0.0, -0.07], [0.21, 0.016, 0.07]));
    for z in [-0.06, -0.029, 0.002, 0.033] {
        kit.add("Keys", WHITE, slab([-0.2, 0.01, z], [0.2, 0.024, z + 0.026]));
    }
    kit.finish()
}
