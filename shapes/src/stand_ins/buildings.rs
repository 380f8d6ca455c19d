use super::outdoors::extruded;
use crate::kit::{Kit, Place, polygons};
use crate::paints::{BODYWORK, FACADE, IRON, Paint, ROOFING, STEEL, STONE, TEAL, WALNUT, WHITE};
use shapewright_mesh::shapes::{cuboid, lathe};
use shapewright_mesh::{Mesh, Model, Point};

const GLAZING: Paint = ("glazing", 0x6F9DBB);

/// A plain box that stands on a point. A town has thousands, so they have few triangles.
fn mass(size: [f64; 3], [x, y, z]: [f64; 3]) -> Mesh {
    cuboid(size).at([x, y + size[1] / 2.0, z])
}

/// A rectangle that faces +z, with the middle of its lower edge at a point.
fn pane([width, height]: [f64; 2], [x, y, z]: [f64; 3]) -> Mesh {
    let corners = [[-0.5, 0.0], [0.5, 0.0], [0.5, 1.0], [-0.5, 1.0]];
    polygons(corners.map(|[u, v]| Point::new(x + u * width, y + v * height, z)).into(), [&[0, 1, 2, 3][..]])
}

/// Rows of windows on all four sides of a plan, at these heights. On the ground they leave the middle of the front to a door.
fn glaze(
    kit: &mut Kit,
    [width, depth]: [f64; 2],
    pitch: f64,
    size: [f64; 2],
    sills: impl Iterator<Item = f64> + Clone,
) {
    for (turn, length, out) in [(0.0, width, depth), (180.0, width, depth), (90.0, depth, width), (270.0, depth, width)]
    {
        let count = (length / pitch).floor();
        let places = (0..count as u32).map(|bay| (f64::from(bay) + 0.5) * length / count - length / 2.0);
        for (x, y) in places.flat_map(|x| sills.clone().map(move |y| (x, y))) {
            if turn != 0.0 || y > 2.2 || x.abs() > 1.2 + size[0] / 2.0 {
                let frame = pane(size.map(|side| side + 0.24), [x, y - 0.12, out / 2.0 + 0.02]);
                kit.add("Frame", WHITE, frame.turned([0.0, turn, 0.0]));
                kit.add("Window", GLAZING, pane(size, [x, y, out / 2.0 + 0.04]).turned([0.0, turn, 0.0]));
            }
        }
    }
}

fn storeys(first: f64, height: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |storey| first + height * f64::from(storey))
}

/// Walls under a pitched roof whose ridge runs along x, and is turned from there.
fn gabled(kit: &mut Kit, [length, eaves, span]: [f64; 3], rise: f64, turn: f64) {
    let (half, ridge) = (span / 2.0, eaves + rise);
    let (reach, low) = (half + 0.4, eaves - 0.4 * rise / half);
    let walls = extruded(length, &[[half, 0.0], [-half, 0.0], [-half, eaves], [0.0, ridge], [half, eaves]]);
    let roof =
        [[reach, low], [0.0, ridge], [-reach, low], [-reach, low + 0.25], [0.0, ridge + 0.25], [reach, low + 0.25]];
    kit.add("Walls", FACADE, walls.turned([0.0, turn, 0.0]));
    kit.add("Roof", ROOFING, extruded(length + 0.5, &roof).turned([0.0, turn, 0.0]));
}

/// Walls under a flat roof with a cornice.
fn flat_roofed(paint: Paint, [width, height, depth]: [f64; 3]) -> Kit {
    let mut kit = Kit::default();
    kit.add("Walls", paint, mass([width, height, depth], [0.0; 3]));
    kit.add("Cornice", WHITE, mass([width + 0.4, 0.4, depth + 0.4], [0.0, height, 0.0]));
    kit.add("Roof", IRON, mass([width - 0.5, 0.1, depth - 0.5], [0.0, height + 0.4, 0.0]));
    kit.add("Plant", STEEL, mass([0.25 * width, 1.2, 0.2 * depth], [0.15 * width, height + 0.5, -0.15 * depth]));
    kit
}

fn with_door(kit: &mut Kit, paint: Paint, size: [f64; 2], z: f64) -> Model {
    kit.add("Door", paint, pane(size, [0.0, 0.0, z + 0.05])).finish()
}

pub(super) fn house() -> Model {
    let mut kit = Kit::default();
    gabled(&mut kit, [8.6, 5.2, 7.0], 2.4, 0.0);
    glaze(&mut kit, [8.6, 7.0], 2.8, [1.3, 1.2], storeys(0.95, 2.55, 2));
    kit.add("Chimney", WALNUT, mass([0.7, 2.2, 0.7], [2.6, 6.2, -0.8]));
    kit.add("Porch", ROOFING, mass([1.8, 0.15, 0.4], [0.0, 2.35, 3.7]));
    with_door(&mut kit, TEAL, [1.1, 2.15], 3.5)
}

pub(super) fn shop() -> Model {
    let mut kit = flat_roofed(FACADE, [9.0, 7.0, 10.0]);
    glaze(&mut kit, [9.0, 10.0], 2.9, [1.3, 1.5], storeys(4.4, 0.0, 1));
    kit.pair("Window", GLAZING, pane([3.0, 2.1], [2.55, 0.5, 5.04]));
    kit.add("Awning", BODYWORK, extruded(8.6, &[[6.0, 2.7], [5.0, 2.7], [5.0, 3.5], [6.0, 2.95]]));
    with_door(&mut kit, WALNUT, [1.3, 2.4], 5.0)
}

pub(super) fn flats() -> Model {
    let mut kit = flat_roofed(FACADE, [19.6, 15.5, 13.6]);
    glaze(&mut kit, [19.6, 13.6], 3.2, [1.6, 1.5], storeys(1.0, 3.0, 5));
    with_door(&mut kit, TEAL, [2.2, 2.5], 6.8)
}

pub(super) fn tower() -> Model {
    let mut kit = flat_roofed(STEEL, [22.0, 52.0, 22.0]);
    glaze(&mut kit, [22.0, 22.0], 7.3, [6.4, 2.2], storeys(1.0, 3.65, 14));
    with_door(&mut kit, IRON, [4.0, 3.2], 11.0)
}

pub(super) fn hall() -> Model {
    let mut kit = flat_roofed(STONE, [29.0, 11.0, 16.0]);
    glaze(&mut kit, [29.0, 16.0], 3.2, [1.5, 2.6], storeys(1.4, 5.0, 2));
    for x in [1.9, 5.0] {
        kit.pair("Column", WHITE, lathe(&[[0.0, 0.0], [0.5, 0.0], [0.42, 9.6], [0.0, 9.6]], 8).at([x, 0.0, 10.2]));
    }
    let pediment = extruded(3.2, &[[6.2, 9.6], [-6.2, 9.6], [-6.2, 10.6], [0.0, 13.2], [6.2, 10.6]]);
    kit.add("Pediment", WHITE, pediment.turned([0.0, 90.0, 0.0]).at([0.0, 0.0, 9.4]));
    with_door(&mut kit, WALNUT, [2.4, 3.6], 8.0)
}

pub(super) fn church() -> Model {
    let mut kit = Kit::default();
    gabled(&mut kit, [22.0, 6.5, 11.0], 4.6, 90.0);
    glaze(&mut kit, [11.0, 22.0], 4.2, [1.1, 3.2], storeys(2.3, 0.0, 1));
    kit.add("Tower", FACADE, mass([5.0, 14.0, 5.0], [0.0, 0.0, 12.5]));
    let spire = lathe(&[[0.0, 14.0], [3.9, 14.0], [0.0, 22.0]], 4).turned([0.0, 45.0, 0.0]);
    kit.add("Spire", ROOFING, spire.at([0.0, 0.0, 12.5])).add("Louvre", IRON, pane([1.2, 2.4], [0.0, 10.4, 15.04]));
    with_door(&mut kit, WALNUT, [2.0, 3.4], 15.0)
}

pub(super) fn factory() -> Model {
    let mut kit = Kit::default();
    kit.add("Walls", FACADE, mass([26.0, 7.0, 30.0], [0.0; 3]));
    for z in [-11.25, -3.75, 3.75, 11.25] {
        kit.add("Roof", STEEL, extruded(26.2, &[[z + 3.75, 7.0], [z - 3.75, 7.0], [z + 3.75, 9.8]]));
        kit.add("Window", GLAZING, pane([24.0, 1.8], [0.0, 7.5, z + 3.8]));
    }
    glaze(&mut kit, [26.0, 30.0], 5.0, [3.4, 1.3], storeys(5.0, 0.0, 1));
    kit.add("Chimney", ROOFING, lathe(&[[0.0, 7.0], [1.0, 7.0], [0.7, 16.0], [0.0, 16.0]], 8).at([10.0, 0.0, -12.0]));
    kit.pair("Gate", IRON, pane([4.5, 4.2], [7.5, 0.0, 15.05]));
    with_door(&mut kit, TEAL, [1.4, 2.3], 15.0)
}
