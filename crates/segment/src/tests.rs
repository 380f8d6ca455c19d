use crate::*;
use fastrand::Rng;
use shapewright_mesh::{Influences, Mesh, Model, Point, Surface, Transform, Vector, shapes};
use shapewright_repair::{RepairOptions, Solid, repair};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

fn solid(mesh: &Mesh) -> Solid {
    repair(mesh, &RepairOptions::for_analysis()).unwrap().solid
}

fn run(mesh: &Mesh, method: Method) -> Segmentation {
    segment(&mesh.clone().into(), &solid(mesh), &method)
}

fn moved(mesh: Mesh, turn: Vector, offset: Vector) -> Mesh {
    mesh.transformed(&Transform::new_rotation(turn).append_translation(&offset)).unwrap()
}

/// A lathe whose profile has a point about every `step`.
fn turned(corners: &[[f64; 2]], step: f64, sides: u32) -> Mesh {
    let stretch = |pair: &[[f64; 2]]| {
        let ([r, y], [s, z]) = (pair[0], pair[1]);
        let count = ((s - r).hypot(z - y) / step).ceil();
        (0..count as u32).map(move |i| f64::from(i) / count).map(move |t| [r + (s - r) * t, y + (z - y) * t])
    };
    shapes::lathe(&Vec::from_iter(corners.windows(2).flat_map(stretch).chain(corners.last().copied())), sides)
}

/// A ball of radius 1 with five arms of radius 0.2, which reach 2 beyond it.
fn star() -> Mesh {
    let mut star = shapes::sphere(1.0, 32, 24);
    for arm in 0..5 {
        let rod = turned(&[[0.0, 0.5], [0.2, 0.5], [0.2, 3.0], [0.0, 3.0]], 0.1, 16);
        star.append(&moved(rod, Vector::z() * (0.1 + TAU * f64::from(arm) / 5.0), Vector::zeros()));
    }
    star
}

fn shaken(mesh: Mesh, amount: f64, random: &mut Rng) -> Mesh {
    let (positions, triangles) = mesh.into_parts();
    Mesh::new(
        positions.into_iter().map(|p| p + Vector::from_fn(|_, _| (random.f64() - 0.5) * 2.0 * amount)).collect(),
        triangles,
    )
    .unwrap()
}

fn all_methods() -> Vec<Method> {
    let reeb = [ReebFunction::Barycenter, ReebFunction::Geodesic, ReebFunction::Curvature]
        .map(|function| Method::Reeb(ReebOptions { function, ..Default::default() }));
    let others = [
        Method::default(),
        Method::Primitives(Default::default()),
        Method::Tailor(Default::default()),
        Method::Plumber(Default::default()),
    ];
    others.into_iter().chain(reeb).collect()
}

/// The share of pairs of triangles that one segmentation puts together and the other apart.
fn disagreement(a: &Segmentation, b: &Segmentation) -> f64 {
    let pairs = |key: &dyn Fn(usize) -> [u32; 2]| {
        let mut keys: Vec<[u32; 2]> = (0..a.labels().len()).map(key).collect();
        keys.sort_unstable();
        keys.chunk_by(|a, b| a == b).map(|run| run.len().pow(2) as f64).sum::<f64>()
    };
    let (first, second) = (a.labels(), b.labels());
    (pairs(&|i| [first[i], 0]) + pairs(&|i| [second[i], 0]) - 2.0 * pairs(&|i| [first[i], second[i]]))
        / first.len().pow(2) as f64
}

#[test]
fn no_method_depends_on_scale_place_or_rotation() {
    let mut random = Rng::with_seed(10);
    let mesh = shaken(star(), 0.003, &mut random);
    let place = |scale: f64, turn: Vector| {
        Transform::new_rotation(turn).append_translation(&Vector::repeat(9.0)).append_scaling(scale)
    };
    let others = [place(1e-3, Vector::new(1.0, 0.3, 2.0)), place(4e3, Vector::new(-0.5, 2.0, 0.7))]
        .map(|place| mesh.clone().transformed(&place).unwrap());
    let (model, solids) = (Model::from(mesh.clone()), [&mesh, &others[0], &others[1]].map(solid));
    for method in all_methods() {
        let [first, small, large] = solids.each_ref().map(|solid| segment(&model, solid, &method));
        let worst = disagreement(&first, &small).max(disagreement(&first, &large));
        assert!(first.segments().len() > 3 && worst < 0.02, "{method:?}: {worst}");
    }
}

#[test]
fn every_method_labels_every_triangle_of_any_mesh() {
    let mut random = Rng::with_seed(11);
    for count in [1, 2, 5, 30] {
        let positions = (0..3 * count).map(|_| Point::new(random.f64(), random.f64(), random.f64() * 5.0)).collect();
        let mesh = Mesh::new(positions, (0..count).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]).collect()).unwrap();
        let (solid, model) = (repair(&mesh, &RepairOptions::default()).unwrap().solid, Model::from(mesh));
        for parts in all_methods().iter().map(|method| segment(&model, &solid, method)) {
            let sizes: Vec<usize> = parts.triangle_sets().iter().map(Vec::len).collect();
            assert!(parts.labels().len() == count as usize && !sizes.contains(&0), "{}", parts.method());
            assert_eq!(sizes, parts.segments().iter().map(|segment| segment.triangles).collect::<Vec<_>>());
            assert!(
                (parts.segments().iter().map(|segment| segment.area).sum::<f64>() / solid.mesh().area() - 1.0).abs()
                    < 1e-9
            );
        }
    }
}

fn fits(mesh: &Mesh, parts: Option<usize>) -> Vec<Fit> {
    run(mesh, Method::Primitives(PrimitivesOptions { parts, error: None }))
        .segments()
        .iter()
        .map(|segment| segment.fit.clone().unwrap())
        .collect()
}

#[test]
fn a_box_is_six_planes_and_a_ball_one_sphere() {
    let planes = fits(&shapes::cuboid([1.0, 2.0, 3.0]), None);
    assert_eq!(planes.len(), 6);
    assert!(planes.iter().all(|fit| matches!(fit, Fit::Plane { center, normal } if Vector::from(*center).normalize().dot(&Vector::from(*normal)) > 0.999)));
    assert!(
        matches!(fits(&shapes::sphere(2.0, 48, 32), None)[..], [Fit::Sphere { radius, .. }] if (radius - 2.0).abs() < 0.01)
    );
}

#[test]
fn a_noisy_cylinder_is_measured_within_one_percent() {
    for seed in 0..4 {
        let mut random = Rng::with_seed(seed);
        let turn = Vector::from_fn(|_, _| random.f64() * 3.0);
        let can = turned(&[[0.0, 0.0], [0.5, 0.0], [0.5, 2.0], [0.0, 2.0]], 0.08, 48);
        let found = fits(&moved(shaken(can, 0.004, &mut random), turn, Vector::repeat(500.0)), Some(3));
        let [Fit::Cylinder { radius, height, axis, .. }, ..] = found[..] else { panic!("{found:?}") };
        assert!((radius / 0.5 - 1.0).abs() < 0.01 && (height / 2.0 - 1.0).abs() < 0.01, "{found:?}");
        assert!(Transform::new_rotation(turn).transform_vector(&Vector::y()).dot(&Vector::from(axis)).abs() > 0.9999);
    }
}

#[test]
fn a_user_can_add_a_primitive_and_cut_by_error() {
    struct Floor;
    impl Primitive for Floor {
        fn error(&self, patch: &Patch) -> Option<f64> {
            Some(patch.moment([0, 2, 0]).max(0.0))
        }

        fn fit(&self, patch: &Patch, _: &[[Point; 3]]) -> Option<Fit> {
            Some(Fit::Other {
                primitive: "floor".to_owned(),
                parameters: [("y".to_owned(), vec![patch.centroid().y])].into(),
            })
        }
    }
    let solid = solid(&shapes::cylinder(0.5, 2.0, 32));
    let hierarchy = PrimitiveHierarchy::with_primitives(&solid, &[&Floor, &Cylinder]);
    assert_eq!(
        hierarchy.cut(3).segments().iter().map(|segment| segment.kind().unwrap()).collect::<Vec<_>>(),
        ["cylinder", "floor", "floor"]
    );
    assert_eq!([1.0, 0.002].map(|error| hierarchy.parts_within(error)), [1, 3]);
    assert!(hierarchy.parts_within(1e-5) > 10);
}

fn reeb(mesh: &Mesh, function: ReebFunction, persistence: f64) -> ReebGraph {
    run(mesh, Method::Reeb(ReebOptions { function, persistence })).graph().unwrap().clone()
}

#[test]
fn unsimplified_a_reeb_graph_has_a_loop_for_each_handle() {
    let ring = shapes::torus(1.0, 0.3, 32, 16);
    let mut chain = ring.clone();
    [2.0, 4.0].into_iter().for_each(|x| chain.append(&moved(ring.clone(), Vector::zeros(), Vector::x() * x)));
    // Heavy noise on few vertices makes multiple saddles.
    let rough = (0..12).map(|seed| (shaken(shapes::torus(1.0, 0.45, 4, 3), 0.1, &mut Rng::with_seed(seed)), 1));
    for (mesh, genus) in [(shapes::cuboid([1.0; 3]), 0), (ring, 1), (chain, 3)].into_iter().chain(rough) {
        for function in
            [ReebFunction::Height, ReebFunction::Barycenter, ReebFunction::Geodesic, ReebFunction::Curvature]
        {
            assert_eq!(reeb(&mesh, function, 0.0).loops, genus, "{function:?}");
        }
    }
}

#[test]
fn persistence_takes_the_noise_and_leaves_a_torus_its_loop_and_a_star_its_arms() {
    let upright = moved(shapes::torus(1.0, 0.3, 64, 32), Vector::x() * FRAC_PI_2, Vector::zeros());
    let noisy = shaken(upright, 0.025, &mut Rng::with_seed(12));
    assert!(reeb(&noisy, ReebFunction::Height, 0.0).nodes.len() > 8);
    let graph = reeb(&noisy, ReebFunction::Height, 0.06);
    assert_eq!(
        graph.nodes.iter().map(|node| node.kind).collect::<Vec<_>>(),
        [Critical::Minimum, Critical::Saddle, Critical::Saddle, Critical::Maximum]
    );
    assert_eq!((graph.arcs.len(), graph.loops), (4, 1));
    for (function, kind) in [
        (ReebFunction::Geodesic, Critical::Maximum),
        (ReebFunction::Barycenter, Critical::Maximum),
        (ReebFunction::Curvature, Critical::Minimum),
    ] {
        let ends: Vec<f64> = reeb(&star(), function, 0.1)
            .nodes
            .iter()
            .filter(|node| node.kind == kind)
            .map(|node| Vector::from(node.position).norm())
            .collect();
        assert!(ends.len() == 5 && ends.iter().all(|reach| *reach > 2.9), "{function:?}: {ends:?}");
    }
}

#[test]
fn a_terrain_has_its_peaks_pits_and_passes() {
    let hill = |x: f64, z: f64, [u, v]: [f64; 2]| (-((x - u).powi(2) + (z - v).powi(2)) / 2.0).exp();
    let height = |x: f64, z: f64| 2.0 * hill(x, z, [3.0, 3.0]) + 1.6 * hill(x, z, [6.5, 3.0]) - hill(x, z, [5.0, 7.5]);
    let positions = (0..41 * 41)
        .map(|i| [i % 41, i / 41].map(|i| f64::from(i) / 4.0))
        .map(|[x, z]| Point::new(x, height(x, z), z))
        .collect();
    let triangles =
        (0..40 * 41).filter(|i| i % 41 < 40).flat_map(|i| [[i, i + 41, i + 1], [i + 1, i + 41, i + 42]]).collect();
    let graph = reeb(&Mesh::new(positions, triangles).unwrap(), ReebFunction::Height, 0.06);
    let places = |landform: Landform| {
        Vec::from_iter(
            graph.nodes.iter().filter(|n| n.landform == Some(landform)).map(|n| [n.position[0], n.position[2]]),
        )
    };
    assert_eq!((places(Landform::Peak), places(Landform::Pit)), (vec![[6.5, 3.0], [3.0, 3.0]], vec![[5.0, 7.5]]));
    assert!(places(Landform::Pass).contains(&[4.75, 3.0]), "{graph:?}");
}

/// Tailor's label at the vertex nearest to a point.
fn feature(mesh: &Mesh, radius: f64, point: [f64; 3]) -> Feature {
    let parts = run(mesh, Method::Tailor(TailorOptions { radii: vec![radius], scale: None }));
    let Features { positions, labels, .. } = parts.features().unwrap();
    let distance = |vertex: usize| (Vector::from(positions[vertex]) - Vector::from(point)).norm();
    labels[0][(0..positions.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap()]
}

#[test]
fn tailor_tells_all_eleven_features() {
    // A disc with a spike, a bump, a dent or a cone in its middle.
    let disc = |middle: &[[f64; 2]]| turned(&[&[[0.0, -2.0], [2.0, -2.0], [2.0, 0.0]], middle].concat(), 0.08, 48);
    let (post, bore) = (disc(&[[0.2, 0.0], [0.2, 2.0], [0.0, 2.0]]), disc(&[[0.2, 0.0], [0.2, -1.8], [0.0, -1.8]]));
    let cases = [
        (Feature::Tip, disc(&[[0.5, 0.0], [0.0, 1.2]]), 0.6, [0.0, 1.2, 0.0]),
        (Feature::Pit, disc(&[[0.5, 0.0], [0.0, -1.2]]), 0.6, [0.0, -1.2, 0.0]),
        (Feature::Mount, disc(&[[1.0, 0.0], [0.0, 0.5]]), 0.6, [0.0, 0.5, 0.0]),
        (Feature::Dip, disc(&[[1.0, 0.0], [0.0, -0.5]]), 0.6, [0.0, -0.5, 0.0]),
        (Feature::Flat, post.clone(), 0.4, [1.1, 0.0, 0.0]),
        (Feature::Blend, shapes::torus(1.0, 0.6, 48, 24), 0.6, [0.4, 0.0, 0.0]),
        (Feature::Limb, post.clone(), 0.6, [0.2, 1.0, 0.0]),
        (Feature::Joint, post, 0.9, [0.2, 0.2, 0.0]),
        (Feature::Well, bore.clone(), 0.6, [0.2, -0.9, 0.0]),
        (Feature::Funnel, bore, 0.9, [0.2, -0.2, 0.0]),
        (Feature::Split, star(), 2.3, [0.0, 0.0, 1.0]),
    ];
    for (expected, mesh, radius, point) in cases {
        assert_eq!(feature(&mesh, radius, point), expected);
    }
}

#[test]
fn plumber_finds_a_stars_arms_as_tubes_on_one_body() {
    let parts = run(&star(), Method::Plumber(PlumberOptions::default()));
    let (body, arms) = parts.segments().split_first().unwrap();
    assert!(body.tube.is_none() && (body.volume.unwrap() / (4.0 * PI / 3.0) - 1.0).abs() < 0.05, "{body:?}");
    assert_eq!(parts.adjacent().collect::<Vec<_>>(), (1..=5).map(|arm| [0, arm]).collect::<Vec<_>>());
    for tube in arms.iter().map(|arm| arm.tube.as_ref().unwrap()) {
        let is_straight = tube.axis.iter().all(|point| point[2].abs() < 0.03);
        assert!(
            (tube.mean_section / 0.4 - 1.0).abs() < 0.02
                && (1.7..2.1).contains(&tube.length)
                && is_straight
                && !tube.is_hollow,
            "{tube:?}"
        );
    }
}

#[test]
fn plumber_finds_rings_bores_and_tubes_of_a_given_section() {
    let tubes = |mesh: &Mesh, section: Option<[f64; 2]>| -> Vec<Tube> {
        run(mesh, Method::Plumber(PlumberOptions { radii: Vec::new(), section }))
            .segments()
            .iter()
            .filter_map(|segment| segment.tube.clone())
            .collect()
    };
    assert!(
        matches!(&tubes(&shapes::torus(1.0, 0.15, 64, 16), None)[..], [ring] if ring.is_closed && (ring.length / TAU - 1.0).abs() < 0.03)
    );
    let drilled = turned(&[[0.25, 0.0], [2.0, 0.0], [2.0, 3.0], [0.25, 3.0], [0.25, 0.0]], 0.1, 32);
    let bores = tubes(&drilled, None);
    assert!(matches!(&bores[..], [bore] if bore.is_hollow && (bore.mean_section - 0.5).abs() < 0.04), "{bores:?}");
    let stepped = turned(&[[0.0, 0.0], [0.3, 0.0], [0.3, 3.0], [0.12, 3.0], [0.12, 6.0], [0.0, 6.0]], 0.08, 20);
    assert_eq!(tubes(&stepped, None).len(), 2);
    for section in [0.24, 0.6] {
        assert!(
            matches!(&tubes(&stepped, Some([section * 0.8, section * 1.2]))[..], [tube] if (tube.mean_section / section - 1.0).abs() < 0.06)
        );
    }
}

#[test]
fn auto_cuts_a_star_at_its_creases_and_offers_other_levels() {
    // As one piece, so that only its shape can tell.
    let mesh = repair(&star(), &RepairOptions::default()).unwrap().solid.mesh().clone();
    let (solid, model) = (solid(&mesh), Model::from(mesh.clone()));
    let segmenter = AutoSegmenter::new(&model, &solid);
    let parts = segmenter.segment(&AutoOptions::default());
    assert_eq!(parts.segments().len(), 6);
    assert!(mesh.faces().all(|face| (parts.labels()[face.index()] == 0)
        == (mesh.normal(face).dot(&mesh.centroid(face).coords.normalize()) > 0.9
            && mesh.centroid(face).coords.norm() < 1.01)));
    let counts = [-9, -1, 1].map(|level| segmenter.segment(&AutoOptions { parts: None, level }).segments().len());
    assert_eq!(
        (counts, segmenter.segment(&AutoOptions { parts: Some(3), level: 0 }).segments().len()),
        ([1, 4, 10], 3)
    );
}

#[test]
fn auto_follows_the_artists_nodes_materials_and_skin() {
    let rod = Surface::new(turned(&[[0.0, 0.0], [0.2, 0.0], [0.2, 4.0], [0.0, 4.0]], 0.1, 24));
    let halves = [true, false]
        .map(|is_low| rod.select(rod.mesh().faces().filter(|&face| (rod.mesh().centroid(face).y < 1.5) == is_low)));
    let sizes = |mark: &dyn Fn(Surface, usize) -> Surface| {
        let mut model = Model::default();
        model.surfaces = halves.iter().cloned().zip(0..).map(|(half, index)| mark(half, index)).collect();
        Vec::from_iter(
            segment(&model, &solid(&model.mesh()), &Method::default())
                .segments()
                .iter()
                .map(|segment| segment.triangles),
        )
    };
    let dressed = |mut half: Surface, index: usize| {
        (half.node, half.material) = (Some(index), Some(index));
        half
    };
    let skinned = |half: Surface, index: usize| {
        let count = half.mesh().positions().len();
        half.with_influences(vec![Influences::strongest([(index as u32, 1.0)]); count]).unwrap()
    };
    let expected = [1, 0].map(|half| halves[half].mesh().triangles().len());
    assert_eq!([sizes(&|half, _| half).len(), sizes(&dressed).len(), sizes(&skinned).len()], [1, 2, 2]);
    assert_eq!([sizes(&dressed), sizes(&skinned)], [expected; 2]);
}

#[test]
fn auto_keeps_a_faceted_wall_whole() {
    for facets in [8, 12, 20] {
        let shade = turned(&[[0.97, 0.0], [1.0, 0.0], [0.6, 1.2], [0.57, 1.2], [0.97, 0.0]], 2.0, facets);
        assert_eq!(run(&shade, Method::default()).segments().len(), 1, "{facets}");
    }
}

#[test]
fn thousands_of_crumbs_share_tiles_and_still_get_parts() {
    let mut crumbs = Mesh::default();
    for index in 0..5_000 {
        let place = Vector::new(f64::from(index % 100), 0.0, f64::from(index / 100)) * 2.0;
        crumbs.append(&shapes::cuboid([1.0; 3]).transformed(&Transform::new_translation(&place)).unwrap());
    }
    let solid = repair(&crumbs, &RepairOptions::default()).unwrap().solid;
    let segmenter = AutoSegmenter::new(&crumbs.into(), &solid);
    assert!((500..=3_500).contains(&segmenter.mosaic().tiles().len()));
    let parts = segmenter.segment(&AutoOptions::default());
    assert!(parts.segments().len() <= 32);
    assert!(parts.labels().chunks(12).all(|cube| cube.iter().all(|&label| label == cube[0])));
}

#[test]
fn a_slab_among_a_thousand_crumbs_takes_them_all_in() {
    let mut level = shapes::cuboid([80.0, 0.2, 50.0]);
    for index in 0..1_000 {
        let place = Vector::new(f64::from(index % 40 - 20), 0.25, f64::from(index / 40 - 12)) * 1.9;
        level.append(&shapes::cuboid([0.5; 3]).transformed(&Transform::new_translation(&place)).unwrap());
    }
    let solid = repair(&level, &RepairOptions::default()).unwrap().solid;
    let segmenter = AutoSegmenter::new(&level.into(), &solid);
    for parts in [1, 5, 700] {
        let regions = std::collections::BTreeSet::from_iter(segmenter.mosaic().regions(parts));
        assert_eq!(regions.len(), parts);
    }
}
