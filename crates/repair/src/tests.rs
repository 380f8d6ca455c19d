use crate::draft::Draft;
use crate::{RepairError, RepairOptions, Repaired, Step, Treatment, repair};
use fastrand::Rng;
use shapewright_mesh::{Bvh, FaceId, Mesh, Point, Transform, Vector, inspect_indexed, intersecting_faces, shapes};

/// Repairs a mesh, and checks for itself all that every repair promises.
#[track_caller]
fn checked_with(source: &Mesh, options: &RepairOptions) -> Repaired {
    let repaired = repair(source, options).unwrap();
    let (solid, mesh) = (&repaired.solid, repaired.solid.mesh());
    assert!(inspect_indexed(mesh).is_closed_manifold() && mesh.volume() > 0.0);
    assert_eq!(
        [solid.from_source().len(), solid.to_source().len()],
        [source.triangles().len(), mesh.triangles().len()]
    );
    assert!(solid.from_source().iter().all(|face| face.index() < mesh.triangles().len()));
    assert_eq!(repaired.report.after.self_intersections, 0, "{:?}", repaired.report);
    repaired
}

#[track_caller]
fn checked(source: &Mesh) -> Repaired {
    checked_with(source, &RepairOptions::default())
}

fn at(mesh: Mesh, offset: [f64; 3]) -> Mesh {
    mesh.transformed(&Transform::new_translation(&offset.into())).unwrap()
}

fn cube(size: f64, center: [f64; 3]) -> Mesh {
    at(shapes::cuboid([size; 3]), center)
}

fn joined(meshes: impl IntoIterator<Item = Mesh>) -> Mesh {
    meshes.into_iter().fold(Mesh::default(), |mut all, mesh| {
        all.append(&mesh);
        all
    })
}

fn only(mesh: &Mesh, keep: impl Fn(Point) -> bool) -> Mesh {
    mesh.select(mesh.faces().filter(|&face| keep(mesh.centroid(face)))).0
}

/// Shells, genus and volume.
#[track_caller]
fn assert_solid(repaired: &Repaired, shells: usize, genus: usize, volume: f64) {
    let (after, found) = (&repaired.report.after.topology, repaired.solid.mesh().volume());
    assert!(
        (after.shells, after.genus) == (shells, Some(genus)) && (found / volume - 1.0).abs() < 2e-4,
        "{found} {:?}",
        repaired.report
    );
}

#[test]
fn a_clean_solid_is_kept_exactly_even_with_a_hollow_or_in_pieces() {
    let mut hollow = cube(1.0, [0.0; 3]);
    hollow.flip();
    for mesh in
        shapes::examples().into_iter().chain([joined([cube(2.0, [0.0; 3]), hollow, cube(1.0, [1e4, 0.0, 0.0])])])
    {
        let Repaired { solid, report } = checked(&at(mesh.clone(), [0.0, 7e6, 0.0]));
        assert_eq!(
            (solid.mesh(), report.treatment, report.steps),
            (&at(mesh, [0.0, 7e6, 0.0]), Treatment::Kept, vec![])
        );
    }
}

#[test]
fn small_defects_get_the_small_fix() {
    let ball = shapes::sphere(1.0, 24, 16);
    let (positions, mut triangles) = ball.clone().into_parts();
    triangles[300].swap(0, 1);
    triangles.extend([triangles[20], [5, 5, 6]]);
    triangles.remove(200);
    let Repaired { solid, report } = checked(&Mesh::new(positions, triangles).unwrap());
    assert_eq!(report.steps, [Step::DropDegenerate(1), Step::DropDuplicate(1), Step::Orient(1), Step::FillHoles(1)]);
    assert_eq!(
        (report.treatment, solid.mesh().positions(), solid.mesh().triangles().len()),
        (Treatment::Mended, ball.positions(), 720)
    );
}

#[test]
fn a_peppered_surface_is_mended_and_not_rebuilt() {
    let (ring, mut random) = (shapes::torus(1.0, 0.4, 96, 48), Rng::with_seed(8));
    let repaired = checked(&ring.select(ring.faces().filter(|_| random.u8(..25) > 0)).0);
    assert_solid(&repaired, 1, 1, ring.volume());
    assert_eq!(repaired.report.treatment, Treatment::Mended, "{:?}", repaired.report);
}

#[test]
fn t_junctions_and_hairline_cracks_are_closed() {
    let (mut positions, mut triangles) = cube(1.0, [0.0; 3]).into_parts();
    let [a, b, c] = triangles.swap_remove(0);
    positions.extend([
        positions[a as usize].lerp(&positions[b as usize], 0.3),
        positions[c as usize] + Vector::repeat(1e-6),
    ]);
    triangles.extend([[a, 8, 9], [8, b, 9]]);
    let repaired = checked(&Mesh::new(positions, triangles).unwrap());
    assert_eq!(repaired.report.steps, [Step::CloseCracks(2)]);
    assert_solid(&repaired, 1, 0, 1.0);
}

#[test]
fn shells_that_overlap_touch_or_coincide_are_united_with_their_corners() {
    let unit = || cube(1.0, [0.0; 3]);
    let cases = [
        (cube(1.0, [0.5; 3]), 1.875),
        (cube(1.0, [0.5, 0.0, 0.0]), 1.5),
        (cube(1.0, [1.0, 0.0, 0.0]), 2.0),
        (cube(0.5, [0.75 + 1e-7, 0.1, 0.25]), 1.125),
        (cube(0.5, [0.0; 3]), 1.0),
        (cube(1.0 + 1e-9, [0.0; 3]), 1.0),
    ];
    for (other, volume) in cases {
        let repaired = checked(&joined([unit(), other]));
        assert_solid(&repaired, 1, 0, volume);
        let corner = Point::new(-0.5, -0.5, -0.5);
        assert!(repaired.solid.mesh().positions().iter().any(|position| (position - corner).norm() < 1e-8));
    }
}

#[test]
fn through_holes_stay_open_and_hidden_holes_are_capped() {
    let ring = shapes::torus(1.0, 0.2, 32, 12);
    let handle = only(&ring, |middle| middle.x > -0.4);
    let mug = checked(&joined([at(shapes::cuboid([2.0, 2.0, 4.0]), [-1.0, 0.0, 0.0]), handle]));
    assert_solid(&mug, 1, 1, 16.0 + ring.volume() / 2.0);

    let pipe = shapes::lathe(&[[1.0, 0.0], [1.0, 3.0], [0.8, 3.0], [0.8, 0.0], [1.0, 0.0]], 16);
    assert_solid(&checked(&only(&pipe, |middle| middle.y > 0.0)), 1, 1, pipe.volume());
}

#[test]
fn sheets_gain_thickness_and_are_not_closed_over() {
    let bowl = only(&shapes::sphere(1.0, 24, 16), |middle| middle.y < 0.0);
    let leaf = only(&cube(1.0, [0.0; 3]), |middle| middle.y > 0.49);
    let mut back = leaf.clone();
    back.flip();
    for sheet in [bowl, leaf.clone(), joined([leaf, back])] {
        let Repaired { solid, report } = checked(&sheet);
        assert!(report.steps.contains(&Step::Thicken(1)) && report.deviation.max < 0.005, "{report:?}");
        assert_eq!((report.after.topology.shells, report.after.topology.genus), (1, Some(0)));
        assert!(sheet.positions().iter().all(|position| solid.mesh().positions().contains(position)));
    }
}

#[test]
fn a_cap_does_not_bury_what_is_seen_through_its_hole() {
    let jar = only(&shapes::sphere(1.0, 24, 16), |middle| middle.y < 0.88);
    assert_eq!(checked(&jar).report.steps, [Step::FillHoles(1)]);
    let full = checked(&joined([jar, at(shapes::sphere(0.35, 12, 8), [0.0, 0.5, 0.0])]));
    assert_eq!((full.report.after.topology.shells, full.report.deviation.lost), (2, 0.0));
}

#[test]
fn separate_objects_stay_separate_unless_bridged_by_the_shortest_ways() {
    let cubes = joined([
        cube(1.0, [0.0; 3]),
        cube(1.0, [9.0, 0.0, 0.0]),
        cube(1.0, [3.0, 0.3, 0.0]),
        cube(0.5, [0.0, 2.0, 0.0]),
    ]);
    assert_solid(&checked(&cubes), 4, 0, 3.125);
    let bridged = checked_with(&cubes, &RepairOptions { single_shell: true, ..Default::default() });
    let section = 1.5 * 3f64.sqrt() * (0.002 * cubes.bounds().diagonal()).powi(2);
    assert_solid(&bridged, 1, 0, 3.125 + section * (2.0 + 5.0 + 1.25));
    assert_eq!(bridged.report.steps, [Step::Bridge(3)]);
}

#[test]
fn simplifying_keeps_the_topology_and_refining_the_surface() {
    let ring = shapes::torus(1.0, 0.3, 64, 32);
    for (target, reached, error) in [(600, 600, 0.003), (4, 40, 0.2)] {
        let report = checked_with(&ring, &RepairOptions { triangles: Some(target), ..Default::default() }).report;
        assert!(
            report.after.topology.triangles <= reached
                && report.after.topology.genus == Some(1)
                && report.deviation.mean < error,
            "{report:?}"
        );
    }
    let brick = shapes::cuboid([1.0, 2.0, 3.0]);
    let refined = checked_with(&brick, &RepairOptions::for_analysis());
    assert_solid(&refined, 1, 0, 6.0);
    let (mesh, to_source) = (refined.solid.mesh(), refined.solid.to_source());
    assert!(
        mesh.triangles().len() > 2000
            && mesh.faces().all(|face| mesh.normal(face) == brick.normal(to_source[face.index()]))
    );
}

#[test]
fn labels_do_not_leak_between_shells_that_touch() {
    let body = shapes::sphere(1.0, 24, 16);
    let others =
        [at(shapes::cylinder(0.2, 1.5, 12), [0.0, 1.0, 0.0]), at(shapes::sphere(0.6, 24, 16), [0.7, 0.0, 0.0])];
    let pairs = others
        .map(|other| (body.clone(), other))
        .into_iter()
        .chain([(cube(1.0, [0.0; 3]), cube(1.0, [1.0, 0.0, 0.0]))]);
    for (first, second) in pairs {
        let shell = |face: FaceId| u32::from(face.index() >= first.triangles().len());
        let source = joined([first.clone(), second]);
        for options in [RepairOptions::default(), RepairOptions::for_analysis()] {
            let solid = checked_with(&source, &options).solid;
            let labels: Vec<u32> = solid.to_source().iter().map(|&face| shell(face)).collect();
            assert_eq!(solid.labels_on_source(&labels), source.faces().map(shell).collect::<Vec<_>>());
        }
    }
}

fn vector(random: &mut Rng) -> Vector {
    Vector::from_fn(|_, _| random.f64() * 2.0 - 1.0)
}

/// Holes, flips, doubles, slivers and cracks.
fn damaged(mesh: Mesh, random: &mut Rng) -> Mesh {
    let (mut positions, mut triangles) = mesh.into_parts();
    for _ in 0..random.usize(1..=triangles.len() / 12) {
        let (face, new) = (random.usize(..triangles.len()), positions.len() as u32);
        let [a, b, c] = triangles[face];
        match random.u8(..7) {
            0 => _ = triangles.swap_remove(face),
            1 => triangles[face] = [a, c, b],
            2 => triangles.push([b, c, a]),
            3 => triangles.push([a, c, b]),
            kind => {
                positions
                    .push(positions[a as usize].lerp(&positions[b as usize], [0.5, 1e-9, 0.0][usize::from(kind) - 4]));
                triangles[face] = [new, b, c];
                triangles.extend([[a, new, c], [a, b, new]].into_iter().take(random.usize(1..3)));
            }
        }
    }
    Mesh::new(positions, triangles).unwrap()
}

#[test]
fn damaged_overlapping_shapes_at_any_scale_and_place_become_faithful_solids() {
    for seed in 0..120 {
        let mut random = Rng::with_seed(seed);
        let mut shape = || {
            // Shapes on a coarse lattice touch and coincide. The others are anywhere.
            let (turn, place) = if seed % 2 == 0 {
                (Vector::zeros(), vector(&mut random).map(f64::round) / 2.0)
            } else {
                (vector(&mut random), vector(&mut random))
            };
            let mesh = random
                .choice(shapes::examples())
                .unwrap()
                .transformed(&Transform::new_rotation(turn).append_translation(&place));
            damaged(mesh.unwrap(), &mut random)
        };
        let source = joined((0..=seed % 3).map(|_| shape()));
        let far = vector(&mut random) * [0.0, 1e3, 1e6][random.usize(..3)];
        let place = Transform::new_translation(&far).append_scaling(10f64.powi(random.i32(-4..=5)));
        let report = checked(&source.transformed(&place).unwrap()).report;
        let is_wrapped = report.steps.iter().any(|step| matches!(step, Step::Wrap(_)));
        assert!(report.deviation.lost < 0.03 && report.deviation.added < 0.1 && !is_wrapped, "seed {seed}: {report:?}");
    }
}

#[test]
fn random_soups_become_solids_and_the_same_ones_every_time() {
    for seed in 0..100 {
        let mut random = Rng::with_seed(seed);
        let count = random.u32(4..12);
        let positions = (0..count)
            .map(|_| vector(&mut random).map(|c| if seed % 2 == 0 { c } else { (c * 2.0).round() }).into())
            .collect();
        let triangles = (0..random.usize(8..30)).map(|_| [(); 3].map(|()| random.u32(..count))).collect();
        let source = Mesh::new(positions, triangles).unwrap();
        assert_eq!(checked(&source).solid.mesh(), checked(&source).solid.mesh());
    }
}

#[test]
fn the_last_resort_wraps_within_the_tolerance() {
    let ring = shapes::torus(1.0, 0.05, 24, 8);
    let (tree, diagonal) = (Bvh::new(&ring), ring.bounds().diagonal());
    let skin = Draft::mesh(&crate::wrap::wrap(&tree, diagonal, crate::wrap::Resolution::FINE));
    assert!(
        inspect_indexed(&skin).genus == Some(1)
            && skin.volume() > ring.volume()
            && intersecting_faces(&Bvh::new(&skin)).is_empty()
    );
    assert!(
        skin.positions()
            .iter()
            .all(|position| (tree.closest(position).unwrap().position - position).norm() < 0.0075 * diagonal)
    );
}

#[test]
fn a_mesh_without_area_is_refused() {
    let line = Mesh::new([0.0, 1.0, 2.0].map(|x| Point::new(x, x, x)).into(), vec![[0, 1, 2]]).unwrap();
    for mesh in [line, Mesh::default()] {
        assert_eq!(repair(&mesh, &RepairOptions::default()).unwrap_err(), RepairError::NoArea);
    }
}

/// A block of cubes with a shaft through it. Every other cube is turned, so that facing walls have other diagonals.
fn voxels(size: f64) -> Mesh {
    let quarter_turn = Transform::new(0., -1., 0., 0., 1., 0., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.);
    let places = (0..512).map(|index| [index % 8, index / 8 % 8, index / 64]).filter(|[x, y, _]| [*x, *y] != [3, 3]);
    joined(places.map(|place| {
        let turn = if place[2] % 2 == 0 { quarter_turn } else { Transform::identity() };
        let cube = shapes::cuboid([size; 3]).transformed(&turn).unwrap();
        at(cube, place.map(|steps| f64::from(steps as f32 * size as f32)))
    }))
}

#[test]
fn voxels_become_their_true_solid_without_being_cut() {
    // Tenths are rounded, so those cubes share hardly a vertex.
    for size in [1.0, 0.1] {
        let repaired = checked(&voxels(size));
        assert_solid(&repaired, 1, 1, 504.0 * size.powi(3));
        assert_eq!(repaired.report.treatment, Treatment::Mended, "{:?}", repaired.report);
    }
}

#[test]
fn the_two_sides_of_a_sheet_are_no_walls() {
    let ball = shapes::sphere(1.0, 64, 32);
    for front in [only(&ball, |middle| middle.y < 0.0), ball] {
        let mut back = front.clone();
        back.flip();
        let mut draft = Draft::new(shapewright_mesh::weld(&joined([front, back])));
        assert_eq!(crate::mend::dissolve_walls(&mut draft, 3.5), 0);
    }
}

#[test]
fn noise_is_averaged_out_before_a_scan_is_cut() {
    let (mut positions, triangles) = shapes::sphere(1.0, 1_000, 24).into_parts();
    let mut random = Rng::with_seed(1);
    positions.iter_mut().for_each(|position| *position += vector(&mut random) * 0.01);
    let scan = Mesh::new(positions, triangles).unwrap();
    let denoised = crate::unite::denoise(&Draft::new(scan.clone()), scan.bounds().diagonal()).unwrap().mesh();
    let [before, after] = [&scan, &denoised].map(|mesh| intersecting_faces(&Bvh::new(mesh)).len());
    assert!(after < before * 3 / 4, "{before} became {after}");
    assert!(inspect_indexed(&denoised).is_closed_manifold());
    assert!((denoised.volume() / scan.volume() - 1.0).abs() < 0.01);
}

#[test]
fn an_approximation_is_a_solid_near_its_source_at_any_place() {
    let ring = at(shapes::torus(1.0, 0.3, 24, 12), [1e7, 0.0, 0.0]);
    let Repaired { solid, report } = crate::approximate(&ring).unwrap();
    assert_eq!((report.after.topology.shells, report.after.topology.genus), (1, Some(1)));
    assert!((1.0..1.5).contains(&(solid.mesh().volume() / ring.volume())));
    let gap = |face: FaceId| (ring.centroid(face) - solid.mesh().centroid(solid.from_source()[face.index()])).norm();
    assert!(ring.faces().all(|face| gap(face) < 0.25));
    assert_eq!(crate::approximate(&Mesh::default()).unwrap_err(), RepairError::NoArea);
}
