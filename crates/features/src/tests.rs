use crate::*;
use nalgebra::Rotation3;
use shapewright_mesh::{FaceId, Mesh, Model, Point, Transform, Vector, shapes};
use shapewright_repair::{RepairOptions, Solid, repair};
use shapewright_segment::{AutoOptions, AutoSegmenter, Mosaic};

fn starter(name: &str) -> Mesh {
    shapewright_shapes::collection().into_iter().find(|shape| shape.name == name).unwrap().model.mesh().into_owned()
}

fn solid(mesh: &Mesh) -> Solid {
    repair(mesh, &RepairOptions::for_analysis()).unwrap().solid
}

fn body_of(mesh: &Mesh) -> Result<Body, f64> {
    let (model, solid) = (Model::from(mesh.clone()), solid(mesh));
    find_body(&model, &Mosaic::new(&model, &solid), &BodyOptions::default())
}

fn moved(mesh: Mesh, by: [f64; 3]) -> Mesh {
    mesh.transformed(&Transform::new_translation(&by.into())).unwrap()
}

fn random_turn(seed: u64) -> Transform {
    let mut random = fastrand::Rng::with_seed(seed);
    Rotation3::new(Vector::from_fn(|_, _| 6.0 * random.f64() - 3.0)).to_homogeneous()
}

/// The name of the part at the triangle that is nearest to a point.
fn part_at(mesh: &Mesh, body: &Body, point: [f64; 3]) -> String {
    let face = shapewright_mesh::Bvh::new(mesh).closest(&point.into()).unwrap().face;
    body.labels[face.index()].unwrap().whole().name()
}

const VILLAGER: [([f64; 3], &str); 7] = [
    ([0.0, 1.8, 0.0], "head"),
    ([0.0, 1.15, 0.2], "trunk"),
    ([0.45, 1.2, 0.0], "left arm"),
    ([-0.45, 1.2, 0.0], "right arm"),
    ([0.72, 0.85, 0.02], "left hand"),
    ([-0.2, 0.5, 0.0], "right leg"),
    ([0.15, 0.03, 0.22], "left foot"),
];

#[test]
fn a_person_has_the_same_parts_and_sides_in_any_orientation_and_size() {
    let upright = starter("Villager");
    for seed in 0..4 {
        let (turn, scale) = (random_turn(seed), 10f64.powi(seed as i32 - 1));
        let body = body_of(&upright.clone().transformed(&turn.append_scaling(scale)).unwrap()).unwrap();
        assert!(body.plan == BodyPlan::Humanoid && body.confidence > 0.8, "{seed}: {}", body.confidence);
        VILLAGER.iter().for_each(|(point, name)| assert_eq!(part_at(&upright, &body, *point), *name, "{seed}"));
        let stature = body.measures.iter().find(|measure| measure.name == "stature").unwrap().value;
        assert!((stature / scale / upright.bounds().size().y - 1.0).abs() < 0.03, "{seed}: {stature}");
    }
}

#[test]
fn hands_on_hips_and_feet_together_are_still_limbs() {
    let mut mesh = starter("Villager");
    let across = Rotation3::from_axis_angle(&Vector::z_axis(), std::f64::consts::FRAC_PI_2).to_homogeneous();
    for (length, middle) in [(0.5, [0.41, 0.93, 0.02]), (0.24, [0.0, 0.05, 0.0])] {
        mesh.append(&moved(shapes::cylinder(0.014, length, 12).transformed(&across).unwrap(), middle));
    }
    let body = body_of(&mesh).unwrap();
    VILLAGER.iter().for_each(|(point, name)| assert_eq!(part_at(&mesh, &body, *point), *name));
}

#[test]
fn landmarks_and_joints_are_where_the_model_has_them() {
    let body = body_of(&starter("Villager")).unwrap();
    let landmarks = body.landmarks.iter().map(|landmark| (&landmark.name, landmark.position));
    let all = Vec::from_iter(landmarks.chain(body.skeleton.joints.iter().map(|joint| (&joint.name, joint.position))));
    let at =
        |name: &str| Point::from(all.iter().find(|(own, _)| *own == name).unwrap_or_else(|| panic!("no {name}")).1);
    for (name, place, within) in [
        ("skull_vertex", [0.0, 1.81, 0.0], 0.04),
        ("pronasale", [0.0, 1.632, 0.155], 0.02),
        ("crotch", [0.0, 0.84, 0.0], 0.05),
        ("l_axilla_proximal", [0.2, 1.29, 0.0], 0.07),
        ("r_dactylion", [-0.71, 0.85, 0.02], 0.05),
        ("l_calcaneus_posterior", [0.14, 0.02, -0.07], 0.06),
        ("l_radiocarpal", [0.585, 1.01, 0.02], 0.06),
        ("r_knee", [-0.125, 0.5, 0.015], 0.06),
    ] {
        assert!((at(name) - Point::from(place)).norm() < within, "{name} is at {}", at(name));
    }
    assert!(all.iter().all(|(name, _)| *name != "navel"), "its shirt has none");
    assert!(at("vt6").z < -0.02 && at("vl1").z < -0.02, "the spine is towards the back");
}

#[test]
fn a_fox_has_four_legs_and_a_tail_and_furniture_is_no_body() {
    let (fox, names) = (body_of(&starter("Fox")).unwrap(), |body: &Body| {
        Vec::from_iter(std::collections::BTreeSet::from_iter(body.labels.iter().flatten().map(|label| label.name())))
    });
    assert_eq!((fox.plan, fox.frame), (BodyPlan::Quadruped, Frame::default()));
    assert_eq!(
        names(&fox),
        ["head", "left front leg", "left hind leg", "right front leg", "right hind leg", "tail", "trunk"]
    );
    for name in ["DiningTable", "DiningChair", "Stool", "Mug", "FloorLamp"] {
        assert!(body_of(&starter(name)).map_or_else(|confidence| confidence, |body| body.confidence) < 0.2, "{name}");
    }
}

#[test]
fn bending_a_joint_moves_what_is_beyond_it_rigidly_and_nothing_else() {
    let rigged = rig(&starter("Villager").into(), &RigOptions::default()).unwrap();
    assert!(
        rigged.model.surfaces[0]
            .influences()
            .iter()
            .all(|pulls| (pulls.weights.iter().sum::<f32>() - 1.0).abs() < 1e-5)
    );
    let elbow = rigged.skeleton.joints.iter().position(|joint| joint.name == "l_elbow").unwrap();
    let (pivot, bent) = (Point::from(rigged.skeleton.joints[elbow].position), bend(&rigged, &[(elbow, 90.0)]).unwrap());
    let (before, after) = (rigged.model.mesh(), bent.model.mesh());
    for (from, to) in before.positions().iter().zip(after.positions()) {
        if from.x < 0.25 {
            assert!((to - from).norm() < 1e-3, "{from} moved");
        } else if from.x > 0.6 {
            assert!(((to - pivot).norm() - (from - pivot).norm()).abs() < 2e-3 && to.z > 0.15, "{from} went to {to}");
        }
    }
}

#[test]
fn other_shapes_get_a_chain_along_their_tubes_or_are_refused() {
    let rod = rig(&shapes::cylinder(0.05, 2.0, 12).into(), &RigOptions::default()).unwrap();
    assert!(rod.body.is_none() && rod.skeleton.joints.len() > 3);
    assert!(rod.skeleton.joints.iter().all(|joint| joint.position[0].hypot(joint.position[2]) < 0.02));
    assert_eq!(rig(&shapes::sphere(1.0, 16, 12).into(), &RigOptions::default()).err(), Some(RigError::NoTubes));
}

fn features(mesh: &Mesh, frame: Frame, kinds: &[FeatureKind]) -> Vec<SmartFeature> {
    Survey::of(&solid(mesh), frame).features(&Purpose {
        kinds: Some(kinds.into()),
        front: frame.front(),
        ..Purpose::default()
    })
}

#[test]
fn shelves_have_their_height_area_and_headroom_whichever_way_is_up() {
    let mut shelves = moved(shapes::cuboid([1.0, 1.0, 0.04]), [0.0, 0.5, -0.21]);
    [0.02, 0.52].into_iter().for_each(|y| shelves.append(&moved(shapes::cuboid([1.0, 0.04, 0.4]), [0.0, y, 0.0])));
    for seed in 0..3 {
        let turn = random_turn(seed);
        let frame = Frame::new(turn.transform_vector(&Vector::y()), turn.transform_vector(&Vector::z()));
        let found = features(
            &shelves.clone().transformed(&turn).unwrap(),
            frame,
            &[FeatureKind::Support, FeatureKind::Storage, FeatureKind::Clearance],
        );
        let [top, bottom, space, room] = &found[..] else { panic!("{found:?}") };
        let near = |value: Option<f64>, wanted: f64| value.is_some_and(|value| (value / wanted - 1.0).abs() < 0.04);
        assert!(
            near(Some(top.height), 0.54) && near(top.area, 0.39) && top.headroom.is_none() && top.outline.len() == 4,
            "{top:?}"
        );
        assert!(
            near(Some(bottom.height), 0.04) && near(bottom.headroom, 0.46) && near(space.volume, 0.39 * 0.46),
            "{bottom:?}"
        );
        assert!(room.outline.iter().all(|corner| Vector::from(*corner).dot(&frame.front()) > 0.199), "{room:?}");
    }
}

#[test]
fn a_vessel_holds_its_volume_and_a_thing_on_a_table_leaves_a_hole() {
    let pot = shapes::lathe(&[[0.0, 0.0], [0.2, 0.0], [0.2, 0.3], [0.198, 0.3], [0.198, 0.02], [0.0, 0.02]], 48);
    let volume = features(&pot, Frame::default(), &[FeatureKind::Storage])[0].volume.unwrap();
    assert!((0.9..1.0).contains(&(volume / (std::f64::consts::PI * 0.198 * 0.198 * 0.28))), "{volume}");
    let mut table = shapes::cuboid([2.0, 0.1, 1.0]);
    table.append(&moved(shapes::cuboid([0.3; 3]), [0.0, 0.19, 0.0]));
    let top = &features(&table, Frame::default(), &[FeatureKind::Support])[0];
    assert!(top.holes.len() == 1 && top.position[0].abs() > 0.2 && (top.area.unwrap() - 1.91).abs() < 0.02, "{top:?}");
}

#[test]
fn a_mug_is_held_by_its_handle_and_a_sword_by_its_grip() {
    let mug = starter("Mug");
    let handle = &features(&mug, Frame::default(), &[FeatureKind::Handle])[0];
    let grasp = handle.grasp.unwrap();
    assert!(
        handle.position[0] > 0.8 * mug.bounds().max.x && grasp.direction[0] < -0.9 && grasp.axis[1] > 0.9,
        "{handle:?}"
    );
    let mut sword = shapes::cylinder(0.015, 0.16, 10);
    sword.append(&moved(shapes::cuboid([0.2, 0.025, 0.025]), [0.0, 0.08, 0.0]));
    sword.append(&moved(shapes::cuboid([0.05, 0.8, 0.008]), [0.0, 0.48, 0.0]));
    let [grip] = &features(&sword, Frame::default(), &[FeatureKind::Handle])[..] else { panic!("not one grip") };
    let grasp = grip.grasp.unwrap();
    assert!(
        Vector::from(grip.position).norm() < 0.03 && (grasp.diameter - 0.03).abs() < 0.003 && grasp.axis[1] > 0.99,
        "{grip:?}"
    );
    assert!(grasp.fits(Grasp::ADULT_HAND) && !grasp.fits(0.05));
}

#[test]
fn a_chair_stands_on_its_legs_and_faces_away_from_its_back_however_it_is_turned() {
    let expected = Expectation { facing: Some(Facing::AwayFromBack), size: Some([0.45, 0.9, 0.5]) };
    for seed in 0..6 {
        let turn = random_turn(seed);
        let bearings = Bearings::of(&starter("DiningChair").transformed(&turn).unwrap());
        let best = |scores: Vec<(Vector, f64)>| best_by(scores, |(_, score)| *score).unwrap().0;
        let up = best(bearings.ups(&expected));
        assert!(up.dot(&turn.transform_vector(&Vector::y())) > 0.999, "{seed}");
        assert!(best(bearings.fronts(up, &expected)).dot(&turn.transform_vector(&Vector::z())) > 0.999, "{seed}");
    }
}

#[test]
fn names_are_learnt_across_proportions_and_orientations() {
    // Each has a head, which comes first, and a shaft.
    let hammer = |seed: u64| {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut mesh = shapes::cuboid([0.3 + 0.2 * random.f64(), 0.15, 0.1 + 0.1 * random.f64()]);
        mesh.append(&moved(shapes::cylinder(0.02 + 0.02 * random.f64(), 1.0, 12), [0.0, -0.5, 0.0]));
        Model::from(mesh.transformed(&random_turn(seed)).unwrap())
    };
    let name = |face: FaceId| (face.0 >= 12).then_some(7);
    let models = Vec::from_iter((0..3).map(hammer).map(|model| (solid(&model.mesh()), model)));
    let studied = Vec::from_iter(
        models
            .iter()
            .map(|(solid, model)| AutoSegmenter::new(model, solid))
            .map(|cut| (cut.segment(&AutoOptions::default()), cut)),
    );
    let namer = PartNamer::learn(&Vec::from_iter(
        studied[..2].iter().map(|(parts, cut)| Example::new(cut.mosaic(), parts, name)),
    ))
    .unwrap();
    let named = namer.name(studied[2].1.mosaic(), &studied[2].0);
    assert_eq!(named.names, Vec::from_iter(models[2].1.mesh().faces().map(name)));
    assert!(matches!(named.confidences[..], [(7, 0.8..)]), "{:?}", named.confidences);
}
