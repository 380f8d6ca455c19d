use crate::furniture::legs;
use crate::kit::{Kit, Place, ball, block, disc, rod, slab};
use crate::paints::{BLUE, BRASS, CREAM, INK, IRON, OAK, Paint, SAGE, STEEL, TEAL, WALNUT};
use shapewright_mesh::Model;

/// A carcass from `bottom` up, whose front is so many doors or drawers across and up.
pub(super) fn casework(
    [width, height, depth]: [f64; 3],
    bottom: f64,
    [across, up]: [u32; 2],
    [body, front]: [Paint; 2],
) -> Kit {
    let (mut kit, x, z) = (Kit::default(), width / 2.0, depth / 2.0 - 0.035);
    kit.add("Body", body, slab([-x, bottom, -depth / 2.0], [x, height, z]));
    let size = [(width - 0.04) / f64::from(across), (height - bottom - 0.04) / f64::from(up)];
    for (column, row) in (0..across * up).map(|index| (index % across, index / across)) {
        let middle = [
            0.02 - x + (f64::from(column) + 0.5) * size[0],
            bottom + 0.02 + (f64::from(row) + 0.5) * size[1],
            z + 0.006,
        ];
        kit.add("Front", front, block([size[0] - 0.012, size[1] - 0.012, 0.018], 0.004).at(middle));
        // A drawer's knob is in its middle, and a door's at the edge that opens.
        let aside =
            if size[1] > size[0] { (size[0] / 2.0 - 0.05) * if column % 2 == 0 { 1.0 } else { -1.0 } } else { 0.0 };
        kit.add("Knob", BRASS, ball(0.016).at([middle[0] + aside, middle[1], z + 0.02]));
    }
    kit
}

fn on_legs(size: [f64; 3], fronts: [u32; 2], paints: [Paint; 2]) -> Model {
    let mut kit = casework(size, 0.13, fronts, paints);
    legs(&mut kit, WALNUT, [size[0] / 2.0 - 0.06, 0.14, size[2] / 2.0 - 0.09], 0.025, 0.015);
    kit.finish()
}

pub(super) fn cabinet() -> Model {
    on_legs([0.8, 0.9, 0.45], [2, 1], [OAK, SAGE])
}

pub(super) fn sideboard() -> Model {
    on_legs([1.6, 0.8, 0.45], [4, 1], [WALNUT, OAK])
}

pub(super) fn tv_cabinet() -> Model {
    on_legs([1.4, 0.5, 0.42], [3, 1], [OAK, CREAM])
}

pub(super) fn chest_of_drawers() -> Model {
    on_legs([0.9, 0.9, 0.45], [1, 4], [OAK, CREAM])
}

pub(super) fn bedside_table() -> Model {
    on_legs([0.48, 0.5, 0.42], [1, 2], [OAK, CREAM])
}

pub(super) fn wardrobe() -> Model {
    on_legs([1.2, 2.0, 0.6], [2, 1], [OAK, SAGE])
}

pub(super) fn filing_cabinet() -> Model {
    casework([0.45, 1.3, 0.6], 0.0, [1, 4], [IRON, STEEL]).finish()
}

pub(super) fn locker() -> Model {
    casework([0.38, 1.8, 0.5], 0.0, [1, 2], [IRON, BLUE]).finish()
}

pub(super) fn side_table() -> Model {
    let mut kit = Kit::default();
    legs(&mut kit, WALNUT, [0.11, 0.53, 0.11], 0.02, 0.05);
    kit.add("Top", OAK, disc(0.24, 0.035, 20).at([0.0, 0.535, 0.0])).finish()
}

pub(super) fn desk() -> Model {
    let mut kit = Kit::default();
    legs(&mut kit, IRON, [0.63, 0.72, 0.28], 0.026, 0.01);
    kit.add("Rail", IRON, slab([-0.63, 0.66, -0.3], [0.63, 0.72, -0.27]));
    kit.add("Top", OAK, slab([-0.7, 0.715, -0.35], [0.7, 0.75, 0.35])).finish()
}

pub(super) fn office_chair() -> Model {
    let mut kit = Kit::default();
    for turn in (0..5).map(|spoke| [0.0, 72.0 * f64::from(spoke), 0.0]) {
        kit.add("Base", IRON, rod([0.0, 0.11, 0.0], [0.0, 0.065, 0.27], [0.025, 0.016]).turned(turn));
        kit.add("Castor", INK, ball(0.03).at([0.0, 0.03, 0.27]).turned(turn));
    }
    kit.add("Column", STEEL, rod([0.0, 0.09, 0.0], [0.0, 0.44, 0.0], [0.026, 0.022]));
    kit.add("Seat", TEAL, block([0.47, 0.08, 0.46], 0.03).at([0.0, 0.46, 0.02]));
    kit.add("Spine", IRON, rod([0.0, 0.42, -0.21], [0.0, 0.8, -0.28], [0.025, 0.02]));
    kit.add("Back", TEAL, block([0.43, 0.42, 0.06], 0.025).turned([-8.0, 0.0, 0.0]).at([0.0, 0.79, -0.235])).finish()
}
