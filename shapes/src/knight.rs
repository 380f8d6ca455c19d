use crate::kit::{Ends, Kit, Place, ball, block, disc, loft, rod, sleeve};
use crate::paints::{BLUE, BRASS, INK, IRON, LEATHER, RED, STEEL};
use shapewright_mesh::shapes::lathe;
use shapewright_mesh::{Mesh, Model, Point};

/// A game character as they are really built: dozens of shells that overlap, most of them open where another hides
/// the rim, with a cape that has no thickness.
pub(crate) fn knight() -> Model {
    let mut kit = Kit::default();
    head(&mut kit);
    trunk(&mut kit);
    limbs(&mut kit);
    weapons(&mut kit);
    kit.finish()
}

/// Half a ball, open underneath.
fn dome(radius: f64) -> Mesh {
    lathe(&[[radius, 0.0], [radius * 0.87, radius * 0.5], [radius * 0.5, radius * 0.87], [0.0, radius]], 10)
}

fn head(kit: &mut Kit) {
    kit.add(
        "Helmet",
        STEEL,
        lathe(&[[0.1, 1.42], [0.175, 1.45], [0.185, 1.62], [0.165, 1.72], [0.1, 1.8], [0.0, 1.83]], 10),
    );
    kit.add("Helmet", BRASS, lathe(&[[0.17, 1.665], [0.188, 1.67], [0.181, 1.7], [0.16, 1.705]], 10));
    kit.add("Helmet", BRASS, block([0.036, 0.22, 0.03], 0.008).turned([3.0, 0.0, 0.0]).at([0.0, 1.575, 0.175]));
    kit.pair("EyeSlit", INK, block([0.1, 0.032, 0.04], 0.006).turned([0.0, 24.0, 0.0]).at([0.068, 1.615, 0.15]));
    for (lean, length) in [(-8.0, 0.12), (-42.0, 0.15), (-78.0, 0.16)] {
        kit.add(
            "Plume",
            RED,
            ball(1.0).at([0.0, 0.9, 0.0]).scaled([0.035, length, 0.06]).turned([lean, 0.0, 0.0]).at([0.0, 1.8, 0.0]),
        );
    }
    kit.add("Neck", IRON, sleeve([0.0, 1.35, 0.0], [0.0, 1.5, 0.0], [0.1, 0.085]));
}

fn trunk(kit: &mut Kit) {
    let flatten = |profile: &[[f64; 2]]| lathe(profile, 10).scaled([1.0, 1.0, 0.72]);
    kit.add("Cuirass", STEEL, flatten(&[[0.19, 0.92], [0.205, 1.03], [0.265, 1.23], [0.235, 1.36], [0.08, 1.42]]));
    kit.add("Cuirass", BRASS, disc(0.055, 0.03, 6).turned([85.0, 0.0, 0.0]).at([0.0, 1.24, 0.178]));
    kit.add("Belt", LEATHER, flatten(&[[0.18, 0.91], [0.218, 0.915], [0.218, 0.985], [0.18, 0.99]]));
    kit.add("Belt", BRASS, block([0.085, 0.085, 0.03], 0.01).at([0.0, 0.95, 0.152]));
    kit.add("Tunic", BLUE, flatten(&[[0.0, 0.76], [0.255, 0.7], [0.27, 0.71], [0.195, 0.94]]));
    let row = |[y, width, z]: [f64; 3]| {
        let point = |i: i32| {
            Point::new(
                width * f64::from(i) / 3.0,
                y,
                z + 0.006 * f64::from(i * i) + f64::from(i & 1) * (1.4 - y) * 0.05,
            )
        };
        (-3..=3).map(point).collect()
    };
    let rows = [[1.385, 0.15, -0.1], [1.32, 0.24, -0.215], [0.95, 0.3, -0.3], [0.42, 0.37, -0.39]];
    kit.add("Cape", RED, loft(&rows.map(row), Ends::Sheet));
}

fn limbs(kit: &mut Kit) {
    let (shoulder, elbow, wrist) = ([0.25, 1.31, 0.0], [0.41, 1.07, -0.01], [0.5, 0.89, 0.12]);
    kit.pair("Pauldron", STEEL, dome(0.135).turned([0.0, 0.0, -32.0]).at([0.275, 1.29, 0.0]));
    kit.pair("Arm", IRON, ball(0.09).at(shoulder)).pair("Arm", IRON, sleeve(shoulder, elbow, [0.075, 0.058]));
    kit.pair("Arm", STEEL, ball(0.072).at(elbow)).pair("Arm", STEEL, sleeve(elbow, wrist, [0.056, 0.066]));
    kit.pair("Hand", LEATHER, ball(0.082).at([0.515, 0.855, 0.145])).pair(
        "Hand",
        LEATHER,
        ball(0.035).at([0.465, 0.885, 0.205]),
    );
    let (hip, knee, ankle) = ([0.11, 0.85, 0.0], [0.14, 0.46, 0.02], [0.16, 0.08, 0.0]);
    kit.pair("Leg", IRON, sleeve(hip, knee, [0.1, 0.072])).pair("Leg", STEEL, sleeve(knee, ankle, [0.08, 0.06]));
    kit.pair("Leg", STEEL, ball(0.092).at(knee));
    kit.pair("Foot", LEATHER, block([0.16, 0.12, 0.29], 0.03).turned([0.0, 8.0, 0.0]).at([0.167, 0.06, 0.05]));
}

fn weapons(kit: &mut Kit) {
    let held = |mesh: Mesh| mesh.turned([24.0, 0.0, 12.0]).at([-0.52, 0.855, 0.16]);
    let blade = lathe(&[[0.06, 0.11], [0.055, 0.72], [0.0, 0.86]], 4).turned([0.0, 45.0, 0.0]).scaled([1.0, 1.0, 0.25]);
    kit.add("Sword", STEEL, held(blade)).add(
        "Sword",
        BRASS,
        held(block([0.26, 0.04, 0.05], 0.012).at([0.0, 0.11, 0.0])),
    );
    kit.add("Sword", LEATHER, held(rod([0.0, -0.12, 0.0], [0.0, 0.1, 0.0], [0.022; 2])));
    kit.add("Sword", BRASS, held(ball(0.036).at([0.0, -0.13, 0.0])));
    let strapped = |mesh: Mesh| mesh.turned([90.0, 48.0, 0.0]).at([0.57, 0.92, 0.19]);
    kit.add("Shield", BLUE, strapped(lathe(&[[0.0, 0.0], [0.24, -0.01], [0.24, 0.015], [0.0, 0.045]], 12)));
    kit.add(
        "Shield",
        STEEL,
        strapped(lathe(&[[0.22, -0.005], [0.26, -0.02], [0.26, 0.025], [0.225, 0.03], [0.22, 0.01]], 12)),
    );
    kit.add("Shield", BRASS, strapped(dome(0.07).at([0.0, 0.025, 0.0])));
}
