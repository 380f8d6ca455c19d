use crate::kit::{Kit, Place, block, disc, rod};
use crate::paints::{BLUE, BRASS, CREAM, GREEN, IRON, MUSTARD, OAK, Paint, RED, TEAL, WALNUT};
use shapewright_mesh::Model;
use shapewright_mesh::shapes::{lathe, torus};

/// Four tapered legs whose tops are at (±x, y, ±z), and whose feet stand further out by `splay`.
pub(crate) fn legs(kit: &mut Kit, paint: Paint, [x, y, z]: [f64; 3], radius: f64, splay: f64) {
    for (name, side) in [("FrontLeg", 1.0), ("BackLeg", -1.0)] {
        kit.pair(name, paint, rod([x + splay, 0.0, (z + splay) * side], [x, y, z * side], [radius * 0.65, radius]));
    }
}

pub(crate) fn dining_chair() -> Model {
    let mut kit = Kit::default();
    legs(&mut kit, OAK, [0.17, 0.43, 0.16], 0.023, 0.035);
    kit.add("Seat", OAK, block([0.44, 0.035, 0.43], 0.01).at([0.0, 0.43, 0.0]));
    kit.add("Cushion", RED, block([0.38, 0.04, 0.35], 0.015).at([0.0, 0.46, 0.025]));
    for x in [-0.18, -0.06, 0.06, 0.18] {
        kit.add("Back", OAK, rod([x * 0.95, 0.43, -0.185], [x, 0.82, -0.245], [0.014, 0.011]));
    }
    kit.add("Back", OAK, block([0.45, 0.1, 0.032], 0.01).turned([-9.0, 0.0, 0.0]).at([0.0, 0.84, -0.248])).finish()
}

pub(crate) fn stool() -> Model {
    let mut kit = Kit::default();
    legs(&mut kit, OAK, [0.085, 0.6, 0.085], 0.022, 0.075);
    kit.add("Footrest", BRASS, torus(0.187, 0.01, 16, 6).at([0.0, 0.22, 0.0]));
    kit.add("Seat", OAK, disc(0.17, 0.03, 16).at([0.0, 0.6, 0.0]));
    kit.add("Cushion", TEAL, disc(0.165, 0.06, 16).at([0.0, 0.635, 0.0])).finish()
}

fn upholstered(places: u32, paint: Paint) -> Kit {
    const PLACE: f64 = 0.58;
    let (mut kit, half) = (Kit::default(), f64::from(places) * PLACE / 2.0);
    legs(&mut kit, WALNUT, [half + 0.05, 0.17, 0.3], 0.032, 0.02);
    kit.add("Base", paint, block([2.0 * half + 0.1, 0.17, 0.76], 0.02).at([0.0, 0.245, 0.0]));
    kit.add("Back", paint, block([2.0 * half + 0.1, 0.6, 0.15], 0.035).turned([-7.0, 0.0, 0.0]).at([0.0, 0.52, -0.34]));
    kit.pair("Arm", paint, block([0.16, 0.47, 0.82], 0.04).at([half + 0.07, 0.385, 0.0]));
    for x in (0..places).map(|place| (f64::from(place) + 0.5) * PLACE - half) {
        kit.add("Seat", paint, block([PLACE - 0.006, 0.15, 0.64], 0.035).at([x, 0.39, 0.09]));
        kit.add(
            "Back",
            paint,
            block([PLACE - 0.006, 0.42, 0.15], 0.045).turned([-12.0, 0.0, 0.0]).at([x, 0.66, -0.225]),
        );
    }
    kit
}

pub(crate) fn armchair() -> Model {
    upholstered(1, MUSTARD).finish()
}

pub(crate) fn sofa() -> Model {
    let pillow = block([0.36, 0.36, 0.11], 0.045).turned([-22.0, 22.0, 4.0]).at([-0.64, 0.61, -0.04]);
    upholstered(3, TEAL).add("Pillow", CREAM, pillow).finish()
}

pub(crate) fn dining_table() -> Model {
    let mut kit = Kit::default();
    legs(&mut kit, WALNUT, [0.66, 0.72, 0.33], 0.04, 0.04);
    kit.add("Apron", WALNUT, block([1.38, 0.08, 0.72], 0.008).at([0.0, 0.68, 0.0]));
    kit.add("Top", OAK, block([1.6, 0.045, 0.9], 0.012).at([0.0, 0.73, 0.0])).finish()
}

pub(crate) fn coffee_table() -> Model {
    let mut kit = Kit::default();
    legs(&mut kit, WALNUT, [0.2, 0.4, 0.2], 0.026, 0.07);
    kit.add("Top", OAK, disc(0.45, 0.04, 24).at([0.0, 0.41, 0.0])).finish()
}

pub(crate) fn bed() -> Model {
    let mut kit = Kit::default();
    legs(&mut kit, WALNUT, [0.66, 0.18, 0.92], 0.045, 0.0);
    kit.add("Frame", OAK, block([1.5, 0.16, 2.06], 0.015).at([0.0, 0.24, 0.0]));
    kit.add("Headboard", OAK, block([1.54, 0.82, 0.07], 0.025).at([0.0, 0.56, -1.03]));
    kit.add("Mattress", CREAM, block([1.4, 0.22, 1.98], 0.045).at([0.0, 0.4, 0.0]));
    kit.add("Blanket", BLUE, block([1.46, 0.24, 1.36], 0.05).at([0.0, 0.42, 0.335]));
    kit.add("Blanket", CREAM, block([1.48, 0.25, 0.2], 0.05).at([0.0, 0.43, -0.3]));
    kit.pair("Pillow", CREAM, block([0.56, 0.13, 0.38], 0.05).turned([14.0, 0.0, 0.0]).at([0.33, 0.57, -0.76])).finish()
}

pub(crate) fn bookshelf() -> Model {
    shelves(0.08, [7, 11, 5, 9, 0])
}

/// Shelves from this height up, with so many books on each.
pub(crate) fn shelves(lowest: f64, books: [usize; 5]) -> Model {
    let mut kit = Kit::default();
    kit.pair("Side", OAK, block([0.035, 1.6, 0.32], 0.006).at([0.435, 0.8, 0.0]));
    kit.add("Back", WALNUT, block([0.86, 1.52, 0.016], 0.003).at([0.0, 0.82, -0.145]));
    for (shelf, books) in books.into_iter().enumerate() {
        let (y, side) = (lowest + 0.372 * shelf as f64, if shelf % 2 == 0 { 1.0 } else { -1.0 });
        kit.add(&format!("Shelf{}", shelf + 1), OAK, block([0.86, 0.03, 0.3], 0.005).at([0.0, y, 0.0]));
        for book in 0..books {
            let height = 0.2 + 0.02 * ((book * 3 + shelf) % 5) as f64;
            let paint = [RED, CREAM, BLUE, MUSTARD, GREEN, TEAL][(book * 5 + shelf * 2) % 6];
            kit.add(
                "Books",
                paint,
                block([0.052, height, 0.19], 0.004).at([
                    side * (0.056 * book as f64 - 0.385),
                    y + 0.013 + height / 2.0,
                    0.035,
                ]),
            );
        }
    }
    kit.finish()
}

pub(crate) fn floor_lamp() -> Model {
    let mut kit = Kit::default();
    kit.add("Base", IRON, disc(0.17, 0.04, 16).at([0.0, 0.02, 0.0]));
    kit.add("Pole", BRASS, rod([0.0, 0.02, 0.0], [0.0, 1.5, 0.0], [0.016, 0.013]));
    kit.add(
        "Shade",
        CREAM,
        lathe(
            &[
                [0.0, 1.48],
                [0.155, 1.48],
                [0.23, 1.24],
                [0.24, 1.24],
                [0.14, 1.58],
                [0.13, 1.58],
                [0.145, 1.5],
                [0.0, 1.5],
            ],
            16,
        ),
    );
    kit.finish()
}
