//! How far a geodetic datum lies from WGS 84, as the parameters of a Helmert transformation.
//!
//! ESRI's well-known text only names its datum. The tables here lead from such a name to the EPSG code of the datum's
//! geographic system, whose definition has the parameters.

/// The EPSG code of a geographic system, and the names that ESRI and EPSG give to its datum, as [`normalized`].
const DATUM_NAMES: &[(u16, &[&str])] = &[
    (3906, &["mgi1901"]),
    (4121, &["ggrs1987", "greekgeodeticreferencesystem1987"]),
    (4123, &["kkj", "kartastokoordinaattijarjestelma1966"]),
    (4124, &["rt1990", "riketskoordinatsystem1990"]),
    (4131, &["indian1960"]),
    (4135, &["oldhawaiian"]),
    (4139, &["puertorico"]),
    (4141, &["israel", "israel1993"]),
    (4145, &["kalianpur1962"]),
    (4146, &["kalianpur1975"]),
    (4147, &["hanoi1972"]),
    (4149, &["ch1903"]),
    (4150, &["ch1903+"]),
    (
        4156,
        &["sjtsk", "systemoftheunifiedtrigonometricalcadastralnetwork", "systemjednotnetrigonometrickesitekatastralni"],
    ),
    (4162, &["koreandatum1985"]),
    (4168, &["accra"]),
    (4178, &["pulkovo1942adj1983", "pulkovo194283"]),
    (4179, &["pulkovo1942adj1958", "pulkovo194258"]),
    (4181, &["luxembourg1930", "luxembourgreferenceframe"]),
    (4188, &["osni1952"]),
    (4191, &["albanian1987"]),
    (4200, &["pulkovo1995"]),
    (4201, &["adindan"]),
    (4202, &["australian1966", "australiangeodeticdatum1966"]),
    (4203, &["australian1984", "australiangeodeticdatum1984"]),
    (4204, &["ainelabd1970"]),
    (4207, &["lisbon", "lisbon1937"]),
    (4209, &["arc1950"]),
    (4210, &["arc1960"]),
    (4211, &["batavia"]),
    (4214, &["beijing1954"]),
    (4218, &["bogota", "bogota1975"]),
    (4221, &["campoinchauspe"]),
    (4222, &["cape"]),
    (4223, &["carthage"]),
    (4225, &["corregoalegre", "corregoalegre197072"]),
    (4227, &["deirezzor"]),
    (4229, &["egypt1907"]),
    (4230, &["european1950", "europeandatum1950"]),
    (4236, &["hutzushan", "hutzushan1950"]),
    (4237, &["hungarian1972", "hungariandatum1972"]),
    (4238, &["indonesian1974", "indonesiandatum1974"]),
    (4240, &["indian1975"]),
    (4242, &["jamaica1969"]),
    (4244, &["kandawala"]),
    (4245, &["kertau", "kertau1968"]),
    (4248, &["provisionalsamerican1956", "provisionalsouthamericandatum1956"]),
    (4250, &["leigon"]),
    (4253, &["luzon1911"]),
    (4261, &["merchich"]),
    (4263, &["minna"]),
    (4265, &["montemario"]),
    (4267, &["northamerican1927", "northamericandatum1927"]),
    (4270, &["nahrwan1967"]),
    (4272, &["newzealand1949", "newzealandgeodeticdatum1949"]),
    (4273, &["ngo1948"]),
    (4274, &["datum73"]),
    (4275, &["ntf", "nouvelletriangulationfrancaise"]),
    (4277, &["osgb1936", "osgb36", "ordnancesurveyofgreatbritain1936"]),
    (4281, &["palestine1923"]),
    (4284, &["pulkovo1942"]),
    (4289, &["amersfoort"]),
    (4293, &["schwarzeck"]),
    (4297, &["tananarive1925"]),
    (4298, &["timbalai1948"]),
    (4299, &["tm65"]),
    (4300, &["tm75", "geodeticdatumof1965"]),
    (4301, &["tokyo"]),
    (4307, &["nordsahara1959"]),
    (4312, &["mgi", "militargeographischeinstitut", "militargeographischeinstitute"]),
    (4313, &["belge1972", "reseaunationalbelge1972"]),
    (4314, &["dhdn", "deutscheshauptdreiecksnetz"]),
    (4316, &["dealulpiscului1930", "dealulpiscului1933"]),
    (4317, &["dealulpiscului1970"]),
    (4322, &["wgs1972", "worldgeodeticsystem1972"]),
    (4611, &["hongkong1980"]),
    (4614, &["qnd1995", "qatarnationaldatum1995"]),
    (4618, &["southamerican1969", "southamericandatum1969"]),
    (4658, &["hjorsey1955"]),
    (4682, &["gulshan303"]),
    (4683, &["philippinereferencesystem1992"]),
    (4745, &["rauenberg1983", "rauenbergdatum83"]),
    (4746, &["potsdam1983", "potsdamdatum83"]),
    (4756, &["vietnam2000"]),
    (5228, &["sjtsk05", "systemoftheunifiedtrigonometricalcadastralnetwork05"]),
    (5233, &["srilankadatum1999"]),
    (5527, &["southamericandatum196996"]),
    (5561, &["ukraine2000"]),
    (5681, &["deutschebahnreferencesystem"]),
    (6990, &["ig05intermediatedatum", "ig052012intermediatedatum", "ig0512intermediatedatum"]),
    (8351, &["sjtskjtsk03", "systemoftheunifiedtrigonometricalcadastralnetworkjtsk03"]),
];

/// A datum's name may end in that of its prime meridian, which does not change its shift.
const PRIME_MERIDIANS: [&str; 8] = ["paris", "rome", "ferro", "bern", "oslo", "lisbon", "jakarta", "bogota"];

/// EPSG codes, with the PROJ parameter that their definitions lack or have wrong. Rotations are by position vector.
const CORRECTIONS: &[(&[u16], &str)] = &[
    // Korean 1985, with the pivot of EPSG's Molodensky-Badekas transformation moved to the earth's centre.
    (
        &[4162, 2096, 2097, 2098, 5167, 5168, 5173, 5174, 5175, 5176, 5177, 5178],
        "+towgs84=-114.62,475.963,675.018,1.162,-2.347,-1.592,6.342",
    ),
    // RD/83, of Saxony.
    (&[4745, 3398, 3399, 5668, 5669], "+towgs84=612.4,77,440.2,-0.054,0.057,-2.797,2.55"),
    // PD/83, of Thuringia.
    (&[4746, 3396, 3397, 5666, 5667], "+towgs84=599.4,72.4,419.2,-0.062,-0.022,-2.723,6.46"),
    // DB_REF, of the German railways.
    (&[5681, 5682, 5683, 5684, 5685], "+towgs84=584.9636,107.7175,413.8067,1.1155,0.2824,-3.1384,7.9922"),
    // The Israeli grids of 2005 and 2012.
    (&[6983, 6984, 6990, 6991], "+towgs84=23.772,17.49,17.859,-0.3132,-1.85274,1.67299,-5.4262"),
    // Romania's Stereo 70, whose definition has its rotations by coordinate frame.
    (&[3844], "+towgs84=2.329,-147.042,-92.08,-0.309,0.325,0.497,5.69"),
    // The Krovak systems whose coordinates grow to the south and the west.
    (&[2065, 5513], "+axis=swu"),
];

/// The PROJ parameter that overrides the definition of an EPSG code.
pub(crate) fn correction(code: u16) -> Option<&'static str> {
    CORRECTIONS.iter().find(|(codes, _)| codes.contains(&code)).map(|(_, parameter)| *parameter)
}

/// The EPSG code of the geographic system on the datum that some well-known text names.
pub(crate) fn geographic_code_in(wkt: &str) -> Option<u16> {
    let name = normalized(datum_name(wkt)?);
    let code_of = |name: &str| DATUM_NAMES.iter().find(|(_, names)| names.contains(&name)).map(|(code, _)| *code);
    code_of(&name).or_else(|| PRIME_MERIDIANS.iter().find_map(|meridian| code_of(name.strip_suffix(meridian)?)))
}

/// The horizontal datum comes before any vertical one.
fn datum_name(wkt: &str) -> Option<&str> {
    let (_, rest) = wkt.split_once("DATUM[")?;
    rest.split('"').nth(1)
}

/// In lower case, without ESRI's prefix and without punctuation. The plus sign tells CH1903+ from CH1903.
fn normalized(name: &str) -> String {
    let name = name.strip_prefix("D_").unwrap_or(name).to_lowercase();
    name.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '+').collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Crs;

    #[test]
    fn every_named_datum_has_a_shift() {
        for (code, names) in DATUM_NAMES {
            assert!(Crs::epsg((*code).into()).unwrap().datum_shift().is_some(), "{code}");
            assert!(names.iter().all(|name| normalized(name) == *name), "{code}");
        }
    }
}
