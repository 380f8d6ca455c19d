use super::super::face::{EAVE, GABLE, ROOF};
use super::{derive, volume, whole};
use crate::Settings;
use crate::testing::STOCK;

/// A star of any number of points, with a courtyard in every other one.
fn footprint(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut ring = |radii: [f64; 2]| {
        let count = random.u32(5..16);
        String::from_iter((0..count).map(|step| {
            let ((sin, cos), radius) = (
                (f64::from(step) / f64::from(count) * std::f64::consts::TAU).sin_cos(),
                radii[0] + radii[1] * random.f64(),
            );
            format!("({:.1}, {:.1}) ", radius * cos, radius * sin)
        }))
    };
    format!(
        "Lot = polygon {}{};",
        ring([8.0, 12.0]),
        if seed.is_multiple_of(2) { format!("and {}", ring([2.0, 3.0])) } else { String::new() }
    )
}

#[test]
fn a_solid_that_is_cut_stays_closed_and_keeps_its_volume() {
    for seed in 0..60 {
        let rules = "Lot -> Base extrude(9) Solid; Solid -> split(y) {2 : Part, 50% : repeat(x, 4) {Part}, ~1 : split(z) {~1 : Part, ~2 : Part}};";
        let own = whole(&(footprint(seed) + rules), &Settings::default());
        let (wanted, parts) = (9.0 * own.all("Base")[0].body.faces[0].area().y, own.all("Part"));
        assert!(
            (volume(own.all("Solid")[0]) - wanted).abs() < 1e-3 && parts.iter().all(|part| volume(part) > 0.0),
            "{seed}"
        );
        assert!((parts.into_iter().map(volume).sum::<f64>() - wanted).abs() < 1e-2, "{seed}");
    }
}

#[test]
fn a_roof_covers_any_footprint_once_and_has_the_rise_that_is_asked_for() {
    for (seed, roof) in (0..240).zip(
        ["roofHipped(40, 0, 2)", "roofGabled(40, 0, 2)", "roofFlat(2)", "taper(2)", "roofGabled(30, 0, 2, 'x')"]
            .into_iter()
            .cycle(),
    ) {
        let own = whole(&format!("{} Lot -> Base {roof} Roof;", footprint(seed)), &Settings::default());
        let (faces, base) = (&own.all("Roof")[0].body.faces, own.all("Base")[0].body.faces[0].area());
        assert!(
            (faces.iter().map(|face| face.area()).sum::<shapewright_mesh::Vector>() - base).norm() < 0.1,
            "{seed} {roof}"
        );
        assert!(own.boxes("Roof")[0][4] == 2.0 && faces.iter().all(|face| face.area().y > -0.01), "{seed} {roof}");
    }
}

#[test]
fn a_gabled_roof_has_its_ridge_along_the_house_unless_it_is_told() {
    for (axis, eaves) in [("", [0.0, -0.5, -0.5, 10.0, 3.0, 6.5]), (", 0, 'z'", [-0.5, -0.5, 0.0, 10.5, 5.0, 6.0])] {
        let own = derive(&format!("Lot -> roofGabled(45, 0.5{axis}) Roof;"));
        let count = |tag| own.all("Roof")[0].body.faces.iter().filter(|face| face.tags == tag).count();
        assert_eq!((own.boxes("Roof"), [ROOF, GABLE, EAVE].map(count)), (vec![eaves], [2; 3]));
    }
}

#[test]
fn any_box_has_two_gables() {
    for turn in 0..200 {
        let own = derive(&format!(
            "Lot -> resize({}, 0, 0) translate(0, 0, {}, x(%v) > 5 and z(%v) > 3) rotate(0, {turn}, 0) roofGabled(40) {{gable %each : Gable}};",
            6 + turn % 4,
            f64::from(turn % 3) / 10.0
        ));
        assert_eq!(own.all("Gable").len(), 2, "{turn}");
    }
}

#[test]
fn offsets_tapers_and_turns_have_their_sizes() {
    let own = derive(
        "Lot -> PUSH offset(1) Grown POP PUSH offset(-1) {inner : Inner} POP PUSH extrudeTaper(3, 2) {top : Top} POP rotate(0, 90, 0) resize(4, 0, 0) Turned;",
    );
    assert_eq!(
        ["Grown", "Inner", "Top", "Turned"].map(|symbol| own.boxes(symbol)[0]),
        [
            [-1.0, 0.0, -1.0, 11.0, 0.0, 7.0],
            [1.0, 0.0, 1.0, 9.0, 0.0, 5.0],
            [2.0, 3.0, 2.0, 8.0, 3.0, 4.0],
            [2.0, 0.0, 1.0, 8.0, 0.0, 5.0]
        ]
    );
}

#[test]
fn vertices_are_welded_materials_merged_and_a_texture_starts_at_a_corner() {
    let own = derive(
        "Lot -> extrude(3) {side %each : texture('brick') setUV(2, 1) repeat(x, 2) {Bay}, top : surfaceOptimize(5, 3)};",
    );
    let scene = STOCK.with(|stock| own.scene(stock, None).unwrap());
    let model = &scene.fixtures[0].model;
    assert_eq!(
        Vec::from_iter(model.surfaces.iter().map(|own| (own.mesh().positions().len(), own.mesh().triangles().len()))),
        [(9, 8), (40, 32)]
    );
    assert!(
        model.images.len() == 1
            && model.surfaces[1].uv_sets()[0].concat().iter().all(|place| (place - place.round()).abs() < 1e-4)
    );
}

#[test]
fn a_solid_gets_its_roof_on_top() {
    let own = derive("Lot -> extrude(9) roofHipped(45) House;");
    assert_eq!(own.boxes("House"), [[0.0, 0.0, 0.0, 10.0, 12.0, 6.0]]);
    assert!((volume(own.all("House")[0]) - 612.0).abs() < 1e-3);
}
