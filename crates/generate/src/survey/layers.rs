//! What a feature is, by its geometry and its record. The names in records are OpenStreetMap's, and those of national maps.

use shapewright_maps::{Feature, Record, Sort};

pub(crate) const SURFACE: &str = "Surface";
pub(crate) const ROADS: &str = "Roads";
const BUILDINGS: &str = "BuildingFootprint";
/// Those that lie on the ground come after the first five.
pub(crate) const LAYERS: [&str; 10] =
    [SURFACE, BUILDINGS, "BuildingPart", "Plot", "Trees", ROADS, "Squares", "Rails", "Water", "Green"];

const HEIGHTS: [&str; 11] = [
    "height",
    "building:height",
    "measuredheight",
    "hauteur",
    "hoehe",
    "höhe",
    "altura",
    "altezza",
    "hoogte",
    "bldg_height",
    "est_height",
];
const FLOORS: [&str; 9] = [
    "building:levels",
    "building_levels",
    "levels",
    "floors",
    "num_floors",
    "numfloors",
    "storeys",
    "storeysaboveground",
    "nb_etages",
];
const ELEVATIONS: [&str; 7] = ["elevation", "elev", "ele", "altitude", "z", "height", "value"];
/// In metres. A greater height is a slip, or a mark for none.
const STOREY: f64 = 3.0;
const TALLEST: f64 = 1_000.0;
const LANE: f64 = 3.2;
/// A record with one of these says what it is, so it is not taken for a building or a road by its geometry.
const OTHERS: [&str; 13] = [
    "landuse", "leisure", "natural", "amenity", "boundary", "barrier", "place", "power", "waterway", "railway",
    "highway", "man_made", "building",
];

/// Whether a layer lies on the ground, so that it may be cut anywhere.
pub(crate) fn is_cover(layer: &str) -> bool {
    LAYERS[5..].iter().any(|own| own.eq_ignore_ascii_case(layer))
}

/// Whether a layer is of what the ground must reach around.
pub(crate) fn is_building(layer: &str) -> bool {
    LAYERS[1..4].iter().any(|own| own.eq_ignore_ascii_case(layer))
}

/// From its height under any usual name, or else from its floors.
pub(crate) fn height_in(record: &Record) -> Option<f64> {
    let first = |names: &[&str], factor: f64| {
        names
            .iter()
            .filter_map(|name| record.number(name))
            .map(|own| own * factor)
            .find(|own| *own > 0.0 && *own <= TALLEST)
    };
    first(&HEIGHTS, 1.0).or_else(|| {
        Some(first(&FLOORS, STOREY)? + first(&["roof:height"], 1.0).or(first(&["roof:levels"], STOREY)).unwrap_or(0.0))
    })
}

/// From its width, its lanes or its class.
pub(crate) fn road_width(record: &Record) -> f64 {
    let by_class = match record.get("highway").or(record.get("railway")).or(record.get("waterway")).unwrap_or_default()
    {
        "motorway" | "trunk" | "primary" | "river" => 11.0,
        "secondary" | "tertiary" | "canal" => 8.0,
        "service" | "track" | "rail" | "light_rail" => 3.5,
        "footway" | "path" | "cycleway" | "steps" | "bridleway" | "tram" | "stream" | "ditch" | "drain" => 2.0,
        _ => 6.0,
    };
    let given = [("width", 1.0), ("largeur", 1.0), ("lanes", LANE)]
        .into_iter()
        .filter_map(|(name, factor)| Some(record.number(name)? * factor));
    given.into_iter().find(|width| (0.3..=100.0).contains(width)).unwrap_or(by_class)
}

/// That of a point of the ground, if its geometry has none.
pub(super) fn elevation_in(record: &Record) -> Option<f64> {
    ELEVATIONS.iter().find_map(|name| record.number(name))
}

pub(super) fn layer_of(feature: &Feature) -> Option<&'static str> {
    let Feature { record, sort, .. } = feature;
    let (is, has) = (
        |key: &str, values: &[&str]| record.get(key).is_some_and(|own| values.contains(&own)),
        |key: &str| record.get(key).is_some_and(|own| own != "no"),
    );
    let is_described = OTHERS.iter().any(|key| record.get(key).is_some())
        || ["node/", "way/", "relation/"].iter().any(|sort| feature.id.starts_with(sort));
    Some(match sort {
        Sort::Area if has("building") => BUILDINGS,
        Sort::Area if has("building:part") => "BuildingPart",
        Sort::Area
            if is("natural", &["water"])
                || is("waterway", &["riverbank", "dock"])
                || is("landuse", &["reservoir", "basin"]) =>
        {
            "Water"
        }
        Sort::Area if has("highway") || is("place", &["square"]) || is("amenity", &["parking"]) => "Squares",
        Sort::Area
            if is(
                "landuse",
                &[
                    "grass",
                    "forest",
                    "meadow",
                    "cemetery",
                    "allotments",
                    "village_green",
                    "recreation_ground",
                    "orchard",
                ],
            ) || is("leisure", &["park", "garden", "pitch"])
                || is("natural", &["wood", "scrub", "grassland", "heath"]) =>
        {
            "Green"
        }
        Sort::Lines if has("highway") && !is("highway", &["proposed", "corridor", "elevator", "platform"]) => ROADS,
        Sort::Lines if is("railway", &["rail", "tram", "light_rail", "narrow_gauge"]) => "Rails",
        Sort::Lines if is("waterway", &["river", "canal", "stream", "ditch"]) => "Water",
        Sort::Points if is("natural", &["tree"]) => "Trees",
        _ if is_described => return None,
        Sort::Area => BUILDINGS,
        Sort::Lines => ROADS,
        Sort::Points => feature.parts[0][0][2].is_finite().then_some(0.0).or(elevation_in(record)).map(|_| SURFACE)?,
    })
}

/// The same for a place of a generated scene.
pub(super) fn layer_of_place(record: &Record) -> Option<&'static str> {
    match record.get("kind")? {
        "plot" => Some("Plot"),
        "building" => Some(BUILDINGS),
        "path" | "junction" => Some(ROADS),
        "water" => Some("Water"),
        _ => None,
    }
}
