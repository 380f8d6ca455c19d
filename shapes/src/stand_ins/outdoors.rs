use super::ornaments::turned;
use super::works::axle;
use crate::kit::{Ends, Kit, Place, ball, block, disc, loft, rod, slab};
use crate::paints::{
    BODYWORK, CREAM, GREEN, INK, IRON, LEAVES, MUSTARD, OAK, PINE, RED, SKY, STEEL, STONE, WALNUT, WHITE,
};
use shapewright_mesh::shapes::lathe;
use shapewright_mesh::{Mesh, Model, Point};

/// A side view, as z and y counter-clockwise from the east, made so wide.
pub(super) fn extruded(width: f64, outline: &[[f64; 2]]) -> Mesh {
    loft(&[-0.5, 0.5].map(|side| outline.iter().map(|&[z, y]| Point::new(side * width, y, z)).collect()), Ends::Capped)
}

fn foliage(kit: &mut Kit, size: f64, height: f64) -> Model {
    kit.add("Foliage", LEAVES, ball(size).at([0.0, height + 0.25 * size, 0.0]));
    for (paint, turn) in [(PINE, 20.0), (LEAVES, 150.0), (PINE, 255.0)] {
        kit.add(
            "Foliage",
            paint,
            ball(0.68 * size).at([0.0, height - 0.15 * size, 0.65 * size]).turned([0.0, turn, 0.0]),
        );
    }
    kit.finish()
}

pub(super) fn tree() -> Model {
    foliage(Kit::default().add("Trunk", WALNUT, rod([0.0; 3], [0.0, 4.0, 0.0], [0.3, 0.18])), 2.0, 4.3)
}

pub(super) fn bush() -> Model {
    foliage(&mut Kit::default(), 0.55, 0.0)
}

pub(super) fn conifer() -> Model {
    let mut kit = turned("Trunk", WALNUT, &[[0.25, 0.0], [0.18, 2.0]]);
    for [radius, y] in [[2.0, 1.3], [1.55, 3.2], [1.1, 5.0]] {
        kit.add("Foliage", PINE, lathe(&[[0.0, y], [radius, y], [0.0, y + 3.2]], 9));
    }
    kit.finish()
}

pub(super) fn rock() -> Model {
    let stone = |radius: f64| {
        shapewright_mesh::shapes::sphere(radius, 5, 4).turned([25.0, 10.0, 40.0]).scaled([1.0, 0.65, 0.85])
    };
    Kit::default().add("Rock", STEEL, stone(0.5)).add("Rock", STEEL, stone(0.28).at([0.4, -0.13, 0.25])).finish()
}

pub(super) fn bench() -> Model {
    let mut kit = Kit::default();
    kit.pair("Frame", IRON, slab([0.58, 0.0, -0.25], [0.64, 0.82, -0.2])).pair(
        "Frame",
        IRON,
        slab([0.58, 0.0, -0.2], [0.64, 0.41, 0.2]),
    );
    for z in [-0.18, -0.04, 0.1] {
        kit.add("Seat", OAK, slab([-0.78, 0.41, z], [0.78, 0.45, z + 0.125]));
    }
    for y in [0.56, 0.72] {
        kit.add("Back", OAK, slab([-0.78, y, -0.2], [0.78, y + 0.125, -0.17]));
    }
    kit.finish()
}

pub(super) fn bollard() -> Model {
    turned("Post", WHITE, &[[0.08, 0.0], [0.07, 0.86], [0.04, 0.9]])
        .add("Band", RED, disc(0.08, 0.14, 18).at([0.0, 0.7, 0.0]))
        .finish()
}

pub(super) fn signpost() -> Model {
    let face = |radius: f64, z: f64| disc(radius, 0.02, 20).turned([90.0, 0.0, 0.0]).at([0.0, 2.15, z]);
    turned("Post", STEEL, &[[0.035, 0.0], [0.035, 2.3]])
        .add("Sign", RED, face(0.35, 0.045))
        .add("Sign", WHITE, face(0.26, 0.052))
        .finish()
}

pub(super) fn street_light() -> Model {
    let mut kit = turned("Post", IRON, &[[0.13, 0.0], [0.12, 0.9], [0.075, 1.0], [0.055, 5.6]]);
    kit.add("Arm", IRON, rod([0.0, 5.55, 0.0], [0.0, 5.85, 0.7], [0.05; 2])).add(
        "Lamp",
        IRON,
        block([0.3, 0.13, 0.7], 0.04).at([0.0, 5.87, 0.9]),
    );
    kit.add("Lamp", CREAM, block([0.22, 0.08, 0.5], 0.03).at([0.0, 5.8, 0.95])).finish()
}

pub(super) fn car() -> Model {
    let mut kit = Kit::default();
    axle(&mut kit, 0.33, 0.78, 1.3);
    axle(&mut kit, 0.33, 0.78, -1.25);
    kit.add("Body", BODYWORK, block([1.72, 0.66, 4.2], 0.14).at([0.0, 0.57, 0.0]));
    kit.add("Cabin", SKY, extruded(1.44, &[[1.0, 0.88], [-1.75, 0.88], [-1.3, 1.38], [0.35, 1.38]]));
    kit.add("Roof", BODYWORK, block([1.48, 0.08, 1.75], 0.03).at([0.0, 1.4, -0.48])).add(
        "Pillar",
        BODYWORK,
        slab([-0.735, 0.85, -0.52], [0.735, 1.4, -0.4]),
    );
    kit.pair("Headlight", CREAM, slab([0.42, 0.58, 2.0], [0.7, 0.73, 2.115])).finish()
}

pub(super) fn palm() -> Model {
    let mut kit = Kit::default();
    kit.add("Trunk", OAK, rod([0.0; 3], [0.2, 7.0, 0.0], [0.26, 0.16]));
    for frond in 0..7 {
        let drooping = ball(1.0).scaled([0.4, 0.08, 1.5]).at([0.0, 0.0, 1.4]);
        let turn = [10.0 + 22.0 * f64::from(frond % 2), 51.0 * f64::from(frond), 0.0];
        kit.add("Foliage", LEAVES, drooping.turned(turn).at([0.2, 7.1, 0.0]));
    }
    kit.finish()
}

pub(super) fn traffic_light() -> Model {
    let mut kit = turned("Post", IRON, &[[0.06, 0.0], [0.06, 2.5]]);
    kit.add("Casing", INK, block([0.36, 1.0, 0.24], 0.04).at([0.0, 2.8, 0.0]));
    for (paint, y) in [(RED, 3.1), (MUSTARD, 2.8), (GREEN, 2.5)] {
        kit.add("Lamp", paint, disc(0.11, 0.04, 10).turned([90.0, 0.0, 0.0]).at([0.0, y, 0.13]));
    }
    kit.finish()
}

pub(super) fn fountain() -> Model {
    let mut kit = turned("Basin", STONE, &[[1.5, 0.0], [1.5, 0.5], [1.3, 0.5], [1.3, 0.2]]);
    kit.add("Stem", STONE, lathe(&[[0.0, 0.2], [0.3, 0.2], [0.14, 1.1], [0.7, 1.35], [0.0, 1.35]], 12));
    kit.add("Water", SKY, disc(1.32, 0.1, 18).at([0.0, 0.35, 0.0]));
    kit.add("Water", SKY, lathe(&[[0.0, 1.35], [0.62, 1.36], [0.08, 1.42], [0.16, 1.9], [0.0, 2.0]], 12)).finish()
}
