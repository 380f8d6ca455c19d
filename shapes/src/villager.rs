use crate::cage::Cage;
use crate::kit::{Kit, Place, ball};
use crate::paints::{BLUE, GREEN, INK, LEATHER, SKIN, WALNUT};
use shapewright_mesh::{Model, Vector};

/// A person in an A-pose, whose body is one clean, closed skin.
pub(crate) fn villager() -> Model {
    // For each level of the trunk: its height, the half widths of its middle and outer columns, and its half depth.
    let levels = [
        [0.84, 0.02, 0.185, 0.1],
        [0.98, 0.05, 0.18, 0.125],
        [1.04, 0.05, 0.165, 0.11],
        [1.3, 0.06, 0.2, 0.14],
        [1.45, 0.06, 0.21, 0.085],
    ];
    let place = |[column, level, side]: [usize; 3]| {
        let [y, inner, outer, depth] = levels[level];
        [[-outer, -inner, inner, outer][column], y, [-depth, depth][side] * [0.85, 1.0, 1.0, 0.85][column]]
    };
    let mut cage = Cage::lattice([3, 4, 1], place, |[_, level, _]| [BLUE, LEATHER, GREEN, GREEN][level]);
    let head = [
        ([0.0, 1.48, 0.0], [0.1, 0.1], SKIN),
        ([0.0, 1.52, 0.005], [0.1, 0.1], SKIN),
        ([0.0, 1.53, 0.02], [0.2, 0.22], SKIN),
        ([0.0, 1.64, 0.015], [0.26, 0.27], SKIN),
        ([0.0, 1.72, 0.01], [0.27, 0.28], SKIN),
        ([0.0, 1.82, 0.005], [0.24, 0.26], WALNUT),
    ];
    cage.pull([0.0, 1.45, 0.0], Vector::x(), &head);
    let arm = [
        ([0.27, 1.35, 0.0], [0.14, 0.14], GREEN),
        ([0.38, 1.24, -0.005], [0.125, 0.12], GREEN),
        ([0.4, 1.22, -0.005], [0.1, 0.095], SKIN),
        ([0.47, 1.14, 0.0], [0.105, 0.095], SKIN),
        ([0.585, 1.01, 0.02], [0.065, 0.055], SKIN),
        ([0.61, 0.98, 0.02], [0.105, 0.055], SKIN),
        ([0.65, 0.935, 0.02], [0.115, 0.05], SKIN),
        ([0.715, 0.85, 0.02], [0.095, 0.035], SKIN),
    ];
    cage.pull_pair([0.21, 1.38, 0.0], Vector::z(), &arm);
    let thumb = [([0.635, 0.945, 0.095], [0.036, 0.036], SKIN), ([0.655, 0.915, 0.135], [0.03, 0.03], SKIN)];
    cage.pull_pair([0.63, 0.957, 0.075], Vector::x(), &thumb);
    let leg = [
        ([0.11, 0.74, 0.005], [0.18, 0.2], BLUE),
        ([0.125, 0.48, 0.015], [0.135, 0.15], BLUE),
        ([0.135, 0.3, 0.0], [0.13, 0.14], BLUE),
        ([0.135, 0.28, 0.0], [0.15, 0.16], LEATHER),
        ([0.14, 0.1, -0.005], [0.105, 0.115], LEATHER),
        ([0.14, 0.01, -0.005], [0.125, 0.15], LEATHER),
        ([0.14, 0.0, -0.005], [0.125, 0.15], LEATHER),
    ];
    cage.pull_pair([0.1, 0.84, 0.0], Vector::x(), &leg);
    let foot = [([0.145, 0.042, 0.12], [0.135, 0.1], LEATHER), ([0.15, 0.03, 0.21], [0.115, 0.07], LEATHER)];
    cage.pull_pair([0.14, 0.055, 0.06], Vector::x(), &foot);

    let (mut skin, mut kit) = (cage.smoothed(), Kit::default());
    skin.repaint(|middle| (middle.y > 1.59 && middle.z < 0.0).then_some(WALNUT));
    skin.add_to(&mut kit, "Body");
    kit.pair("Eye", INK, ball(0.014).scaled([1.0, 1.4, 0.8]).at([0.045, 1.665, 0.124]));
    kit.add("Nose", SKIN, ball(0.02).at([0.0, 1.632, 0.138])).finish()
}
