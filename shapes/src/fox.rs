use crate::cage::Cage;
use crate::kit::{Kit, Place, ball};
use crate::paints::{CREAM, INK, LEATHER, RUST};
use shapewright_mesh::{Model, Vector, shapes};

/// A quadruped whose body is one closed skin.
pub(crate) fn fox() -> Model {
    // For each station from rump to chest: its z, the heights of belly and back, and the half width.
    let stations = [
        [-0.28, 0.28, 0.43, 0.085],
        [-0.16, 0.26, 0.45, 0.1],
        [-0.02, 0.27, 0.44, 0.085],
        [0.1, 0.23, 0.46, 0.105],
        [0.21, 0.26, 0.47, 0.095],
    ];
    let place = |[column, level, station]: [usize; 3]| {
        let [z, belly, back, width] = stations[station];
        let inner = if station % 4 == 0 { 0.45 } else { 0.3 };
        [width * [-1.0, -inner, inner, 1.0][column], [belly, back - [0.025, 0.0, 0.0, 0.025][column]][level], z]
    };
    let mut cage = Cage::lattice([3, 1, 4], place, |_| RUST);
    let head = [
        ([0.0, 0.43, 0.26], [0.14, 0.16], RUST),
        ([0.0, 0.5, 0.295], [0.19, 0.18], RUST),
        ([0.0, 0.525, 0.39], [0.2, 0.16], RUST),
        ([0.0, 0.505, 0.435], [0.08, 0.075], RUST),
        ([0.0, 0.49, 0.53], [0.04, 0.04], RUST),
    ];
    cage.pull([0.0, 0.36, 0.21], Vector::x(), &head);
    let tail = [
        ([0.0, 0.39, -0.32], [0.05, 0.05], RUST),
        ([0.0, 0.4, -0.42], [0.14, 0.14], RUST),
        ([0.0, 0.45, -0.55], [0.16, 0.16], RUST),
        ([0.0, 0.54, -0.68], [0.02, 0.02], CREAM),
    ];
    cage.pull([0.0, 0.355, -0.28], Vector::x(), &tail);
    for (hip, knee, paw) in [(0.155, 0.16, 0.16), (-0.22, -0.27, -0.25)] {
        let leg = [
            ([0.068, 0.2, hip], [0.06, 0.08], RUST),
            ([0.068, 0.12, knee], [0.042, 0.046], RUST),
            ([0.068, 0.035, paw], [0.04, 0.042], LEATHER),
            ([0.068, 0.015, paw + 0.004], [0.06, 0.085], LEATHER),
            ([0.068, 0.0, paw + 0.004], [0.06, 0.085], LEATHER),
        ];
        cage.pull_pair([0.068, 0.25, hip], Vector::x(), &leg);
    }

    let (mut skin, mut kit) = (cage.smoothed(), Kit::default());
    skin.repaint(|middle| {
        (middle.z > 0.2 && middle.y > 0.27 && middle.y < (0.4 + (middle.z - 0.25) * 0.9).min(0.495)).then_some(CREAM)
    });
    skin.add_to(&mut kit, "Body");
    let ear = shapes::lathe(&[[0.0, 0.0], [0.05, 0.02], [0.0, 0.13]], 5).scaled([1.0, 1.0, 0.5]);
    kit.pair("Ear", LEATHER, ear.turned([0.0, 10.0, -16.0]).at([0.042, 0.555, 0.33]));
    kit.pair("Eye", INK, ball(0.011).at([0.047, 0.55, 0.405]));
    kit.add("Nose", INK, ball(0.015).at([0.0, 0.496, 0.525])).finish()
}
