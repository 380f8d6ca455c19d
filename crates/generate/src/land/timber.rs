//! Trees, from points that each grow out of an earlier one.

use crate::plane::share;
use crate::scene::material;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Mesh, MeshError, Model, Point, Surface, Vector};
use std::f64::consts::TAU;

/// A limb's cross-section grows with what it bears, a little less than Leonardo's rule has it.
const TAPER: f64 = 0.42;
/// The corners of an icosahedron are (0, ±1, ±φ) and their turns.
const PHI: f64 = 1.618_033_988_749_895;

#[derive(Clone, Copy)]
pub(crate) struct Limb {
    pub(crate) end: Point,
    /// The earlier limb that it starts from. Without one, it is a root.
    pub(crate) parent: Option<usize>,
    /// The size of the leaves at its end, against the usual one. Without it, only a tip has any.
    pub(crate) leaves: Option<f64>,
}

/// A tree's looks. Lengths are in metres.
#[derive(Clone, Copy)]
pub(crate) struct Wood {
    pub(crate) bark: [u8; 3],
    /// The radius of a tip.
    pub(crate) twig: f64,
    pub(crate) leaves: [u8; 3],
    /// That of a tuft of leaves, or 0 for none.
    pub(crate) tuft: f64,
}

#[derive(Default)]
struct Skin {
    positions: Vec<Point>,
    normals: Vec<[f32; 3]>,
    triangles: Vec<[u32; 3]>,
}

impl Skin {
    fn add(&mut self, position: Point, normal: Vector) {
        self.positions.push(position);
        self.normals.push(normal.cast::<f32>().into());
    }

    /// Gives its first vertex.
    fn ring(&mut self, middle: Point, [along, side]: [Vector; 2], radius: f64, sides: u32) -> u32 {
        for (sin, cos) in (0..sides).map(|step| (TAU * f64::from(step) / f64::from(sides)).sin_cos()) {
            let out = side * cos + along.cross(&side) * sin;
            self.add(middle + out * radius, out);
        }
        self.positions.len() as u32 - sides
    }

    fn tuft(&mut self, middle: Point, radius: f64, seed: u64, (corners, faces): &(Vec<Vector>, Vec<[u32; 3]>)) {
        let (first, turn) = (
            self.positions.len() as u32,
            nalgebra::Rotation3::new(Vector::from_fn(|axis, _| 3.0 * share(seed, [axis as i64, 1]))),
        );
        for (index, out) in corners.iter().map(|corner| turn * corner).enumerate() {
            self.add(
                middle
                    + out.component_mul(&Vector::new(1.0, 0.75, 1.0))
                        * radius
                        * (0.8 + 0.45 * share(seed, [index as i64, 0])),
                out,
            );
        }
        self.triangles.extend(faces.iter().map(|face| face.map(|corner| first + corner)));
    }
}

fn icosahedron() -> (Vec<Vector>, Vec<[u32; 3]>) {
    let corner = |index: usize| {
        Vector::from_fn(|axis, _| [0.0, [1.0, -1.0][index % 2], [PHI, -PHI][index / 2 % 2]][(axis + index / 4) % 3])
            .normalize()
    };
    let triples = (0..12).flat_map(|a| (a + 1..12).flat_map(move |b| (a + 1..12).map(move |c| [a, b, c])));
    let is_face = |triple: &[usize; 3]| {
        let [a, b, c] = triple.map(corner);
        a.dot(&b).min(b.dot(&c)).min(c.dot(&a)) > 0.4 && a.cross(&b).dot(&c) > 0.1
    };
    ((0..12).map(corner).collect(), triples.filter(is_face).map(|face| face.map(|index| index as u32)).collect())
}

/// Tapered tubes, and tufts of leaves in three shades.
pub(crate) fn grow(limbs: &[Limb], wood: &Wood) -> Result<Model, MeshError> {
    let (mut loads, mut heirs) = (vec![0.0f64; limbs.len()], vec![None; limbs.len()]);
    for (index, limb) in limbs.iter().enumerate().rev() {
        loads[index] = loads[index].max(0.85) + 0.15;
        if let Some(parent) = limb.parent {
            loads[parent] += loads[index];
            heirs[parent] = heirs[parent].filter(|&other: &usize| loads[other] > loads[index]).or(Some(index));
        }
    }
    let (mut skins, mut ends, ball) =
        (<[Skin; 4]>::default(), Vec::<([Vector; 2], Option<[u32; 2]>)>::new(), icosahedron());
    for (index, limb) in limbs.iter().enumerate() {
        checkpoint();
        let Some(parent) = limb.parent else {
            ends.push(([Vector::y(), Vector::x()], None));
            continue;
        };
        let ((before, ring), from, radius) = (ends[parent], limbs[parent].end, wood.twig * loads[index].powf(TAPER));
        let along = (limb.end - from).try_normalize(1e-6).unwrap_or(before[0]);
        let frame = [
            along,
            (before[1] - along * along.dot(&before[1])).try_normalize(1e-3).unwrap_or(before[0].cross(&before[1])),
        ];
        // The limb that bears most goes on from its parent's ring.
        let (bark, sides) = (&mut skins[0], if loads[index] > 6.0 { 7 } else { 4 });
        let shared = ring.filter(|ring| ring[1] == sides && heirs[parent] == Some(index)).map(|ring| ring[0]);
        let [low, high] = [
            shared.unwrap_or_else(|| bark.ring(from, frame, 1.15 * radius, sides)),
            bark.ring(limb.end, frame, if heirs[index].is_some() { radius } else { 0.2 * radius }, sides),
        ];
        bark.triangles.extend(
            (0..sides)
                .map(|step| (step, (step + 1) % sides))
                .flat_map(|(a, b)| [[low + a, low + b, high + b], [low + a, high + b, high + a]]),
        );
        ends.push((frame, Some([high, sides])));
        if let Some(size) = limb.leaves.or(heirs[index].is_none().then_some(1.0)).filter(|size| size * wood.tuft > 0.0)
        {
            skins[1 + (3.0 * share(0, [index as i64, 0])) as usize].tuft(
                limb.end,
                size * wood.tuft,
                index as u64,
                &ball,
            );
        }
    }
    let (mut model, shade) =
        (Model::default(), |factor: f64| ("leaves", wood.leaves.map(|own| (f64::from(own) * factor) as u8), 1.0));
    for (skin, paint) in skins
        .into_iter()
        .zip([("bark", wood.bark, 1.0), shade(0.86), shade(1.0), shade(1.12)])
        .filter(|(skin, _)| !skin.triangles.is_empty())
    {
        model
            .surfaces
            .push_mut(Surface::new(Mesh::new(skin.positions, skin.triangles)?).with_normals(skin.normals)?)
            .material = Some(model.materials.len());
        model.materials.push(material(paint));
    }
    Ok(model)
}
