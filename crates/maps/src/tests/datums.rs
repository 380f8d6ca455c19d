//! The expected places are those that PROJ 9 gives.

use crate::Crs;

/// In metres. Published shifts for one datum differ by so much.
const TOLERANCE: f64 = 5.0;

const LONDON: [f64; 2] = [-0.1276, 51.5072];
const AMSTERDAM: [f64; 2] = [4.9, 52.37];
const FRANKFURT: [f64; 2] = [8.68, 50.11];
const ATHENS: [f64; 2] = [23.73, 37.98];

#[track_caller]
fn assert_lands_at(system: &str, point: [f64; 2], [longitude, latitude]: [f64; 2]) {
    let crs: Crs = system.parse().unwrap();
    let found = crs.to_degrees(point).unwrap();
    let error = 111_320.0 * ((found[0] - longitude) * latitude.to_radians().cos()).hypot(found[1] - latitude);
    assert!(error < TOLERANCE && crs.is_datum_known(), "{system} is {error} m off");
}

/// As ESRI writes it, with neither a code nor a shift.
fn esri(
    datum: &str,
    ellipsoid: &str,
    method: &str,
    [easting, northing, meridian, scale, latitude]: [f64; 5],
) -> String {
    format!(
        r#"PROJCS["Grid",GEOGCS["GCS",DATUM["{datum}",SPHEROID["Ellipsoid",{ellipsoid}]],PRIMEM["Greenwich",0.0],
        UNIT["Degree",0.0174532925199433]],PROJECTION["{method}"],PARAMETER["False_Easting",{easting}],
        PARAMETER["False_Northing",{northing}],PARAMETER["Central_Meridian",{meridian}],
        PARAMETER["Scale_Factor",{scale}],PARAMETER["Latitude_Of_Origin",{latitude}],UNIT["Meter",1.0]]"#
    )
    .replace("\n        ", "")
}

const BESSEL: &str = "6377397.155,299.1528128";
const MERCATOR: &str = "Transverse_Mercator";

#[test]
fn national_grids_land_where_they_should_by_their_codes() {
    for (code, point, degrees) in [
        (27700, [530_043.2, 180_358.2], LONDON),
        (31467, [3_477_184.2, 5_552_691.3], FRANKFURT),
        (28992, [121_819.4, 487_013.8], AMSTERDAM),
        (2056, [2_683_186.3, 1_247_156.7], [8.54, 47.37]),
        (31370, [148_679.4, 171_066.8], [4.35, 50.85]),
        (29903, [315_920.0, 234_694.1], [-6.26, 53.35]),
        (27572, [600_990.7, 2_429_074.2], [2.35, 48.86]),
        (31256, [2_814.3, 341_289.4], [16.37, 48.21]),
        (2100, [476_138.6, 4_203_342.4], ATHENS),
        (5174, [198_163.5, 451_968.3], [126.98, 37.57]),
        (3844, [564_954.2, 484_257.9], [25.835, 45.855]),
        (6991, [193_346.1, 585_940.5], [34.93, 31.365]),
        (3399, [5_411_784.8, 5_657_957.9], [13.74, 51.05]),
    ] {
        assert_lands_at(&format!("EPSG:{code}"), point, degrees);
    }
}

#[test]
fn a_datum_that_is_only_named_is_shifted() {
    let british = esri("D_OSGB_1936", "6377563.396,299.3249646", MERCATOR, [4e5, -1e5, -2.0, 0.999_601_271_7, 49.0]);
    assert_lands_at(&british, [530_043.2, 180_358.2], LONDON);
    let vertical = r#"VERTCS["Newlyn",VDATUM["Ordnance_Datum_Newlyn"],UNIT["Meter",1.0]]"#;
    assert_lands_at(&format!("{british},{vertical}"), [530_043.2, 180_358.2], LONDON);

    let german = esri("D_Deutsches_Hauptdreiecksnetz", BESSEL, MERCATOR, [3.5e6, 0.0, 9.0, 1.0, 0.0]);
    assert_lands_at(&german, [3_477_184.2, 5_552_691.3], FRANKFURT);

    let origin = [155e3, 463e3, 5.387_638_889, 0.999_907_9, 52.156_160_556];
    assert_lands_at(&esri("D_Amersfoort", BESSEL, "Double_Stereographic", origin), [121_819.4, 487_013.8], AMSTERDAM);

    // This one has the ellipsoid of the modern datums, and yet lies 300 m from them.
    let greek = esri("D_GGRS_1987", "6378137.0,298.257222101", MERCATOR, [5e5, 0.0, 24.0, 0.9996, 0.0]);
    assert_lands_at(&greek, [476_138.6, 4_203_342.4], ATHENS);
}

#[test]
fn a_datum_without_a_known_shift_is_told() {
    let is_known = |text: &str| text.parse::<Crs>().unwrap().is_datum_known();
    assert!(!is_known(&esri("D_Atlantis", BESSEL, MERCATOR, [0.0, 0.0, 9.0, 1.0, 0.0])));
    assert!(!is_known("EPSG:2327") && !is_known("+proj=utm +zone=30 +ellps=intl"));
    assert!(["EPSG:3857", "EPSG:25833", "EPSG:4326", "+proj=utm +zone=30 +ellps=GRS80"].into_iter().all(is_known));
}
