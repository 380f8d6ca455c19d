mod datums;
mod geotiff;
mod osm;

use crate::{Crs, Feature, Projection, Raster, Sort, Source, Summary, number_in};
use std::io::Write;

fn read(source: &Source) -> (Vec<Feature>, Summary) {
    let mut features = Vec::new();
    let summary = source.read(&mut |feature| features.push(feature)).unwrap();
    (features, summary)
}

const TOWN: &str = r#"{"features":[
    {"type":"Feature","id":"a","properties":{"Name":"Café","HEIGHT":12.5},"geometry":{"type":"MultiPolygon","coordinates":[
        [[[0,0],[9,0],[9,9],[0,9],[0,0]],[[3,3],[3,6],[6,6],[3,3]]],[[[20,0],[29,0],[29,9],[20,0]]]]}},
    {"type":"Feature","properties":null,"geometry":null},
    {"type":"Feature","geometry":{"type":"LineString","coordinates":[[0,0,5],[1,1,6]]}}],
    "crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::2154"}},"type":"FeatureCollection"}"#;

const STREET: &str = r#"<?xml version="1.0"?>
<osm><way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/></way><way id="2"><nd ref="1"/><nd ref="4"/><nd ref="3"/></way>
<way id="3"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="highway" v="service"/></way>
<way id="4"><nd ref="1"/><nd ref="9"/><nd ref="3"/><nd ref="1"/><tag k="building" v="yes"/></way>
<way id="5" action="delete"><nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way>
<node id="1" lon="0" lat="0"/><node id="2" lon="1" lat="0"/><node id="3" lon="1" lat="1"/>
<node id="4" lon="0" lat="1"><tag k="name" v="A &amp; B"/></node>
<relation id="7"><member type="way" ref="1" role="outer"/><member type="way" ref="2" role="outer"/><tag k="type" v="multipolygon"/></relation>
</osm>"#;

#[test]
fn lengths_are_read_as_people_write_them() {
    for (text, metres) in [
        ("12 m", 12.0),
        ("12,5", 12.5),
        (" 12.5M", 12.5),
        ("1.234,5", 1234.5),
        ("10'6\"", 3.2004),
        ("40 ft", 12.192),
        ("350cm", 3.5),
        ("-2 m", -2.0),
        ("~9-12", 9.0),
        (",5", 0.5),
        ("1e1", 10.0),
    ] {
        assert!((number_in(text).unwrap() - metres).abs() < 1e-9, "{text}");
    }
    assert_eq!(["", "NaN", "inf", "none"].map(number_in), [None; 4]);
}

#[test]
fn geojson_is_the_same_in_any_encoding_and_a_bad_feature_is_counted() {
    let folder = tempfile::tempdir().unwrap();
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(TOWN.as_bytes()).unwrap();
    let wide = Vec::from_iter(format!("\u{FEFF}{TOWN}").encode_utf16().flat_map(u16::to_le_bytes));
    // The é lies across the end of the first chunk.
    let padded = format!("{{{}{}", " ".repeat((1 << 16) - 1 - TOWN.find('é').unwrap()), &TOWN[1..]);
    for bytes in
        [TOWN.into(), wide, encoding_rs::WINDOWS_1252.encode(TOWN).0.into(), packed.finish().unwrap(), padded.into()]
    {
        std::fs::write(folder.path().join("town"), bytes).unwrap();
        let (features, summary) = read(&Source::file(folder.path().join("town")));
        assert_eq!(
            Vec::from_iter(features.iter().map(|own| (&*own.id, own.sort, own.parts.len()))),
            [("a", Sort::Area, 3), ("3", Sort::Lines, 1)]
        );
        assert_eq!((features[0].record.get("NAME"), features[0].record.number("height")), (Some("Café"), Some(12.5)));
        assert_eq!(
            (summary.crs, summary.first_skipped),
            (Crs::epsg(2154).ok(), Some("feature 2: it has no geometry".to_owned()))
        );
    }
}

#[test]
fn openstreetmap_joins_ways_into_rings_whatever_the_order() {
    let (features, summary) = read(&Source::text("street", STREET));
    let found = Vec::from_iter(features.iter().map(|own| (&*own.id, own.sort, own.parts[0].len())));
    assert_eq!(found, [("node/4", Sort::Points, 1), ("way/3", Sort::Lines, 4), ("relation/7", Sort::Area, 4)]);
    assert_eq!((features[0].record.get("name"), summary.skipped), (Some("A & B"), 1));
}

#[test]
fn a_text_that_is_cut_short_is_refused_with_its_name_and_line() {
    for whole in [TOWN, STREET] {
        for end in (40..whole.len()).filter(|end| whole.is_char_boundary(*end)) {
            let error = Source::text("cut", &whole[..end]).read(&mut drop).unwrap_err().to_string();
            assert!(error.starts_with("cut: ") && error.contains("line "), "{error}");
        }
    }
}

#[test]
fn a_shapefile_has_its_attributes_and_system_in_any_letter_case() {
    use shapefile::dbase::{FieldValue, Record, TableWriterBuilder};
    let folder = tempfile::tempdir().unwrap();
    let table = TableWriterBuilder::new().add_character_field("HEIGHT".try_into().unwrap(), 20);
    let mut writer = shapefile::Writer::from_path(folder.path().join("a.shp"), table).unwrap();
    for height in ["12 m", "7,5"] {
        let ring = [[0.0, 0.0], [0.0, 5.0], [5.0, 5.0]].map(|[x, y]| shapefile::Point::new(x, y));
        let mut record = Record::default();
        record.insert("HEIGHT".to_owned(), FieldValue::Character(Some(height.to_owned())));
        writer
            .write_shape_and_record(&shapefile::Polygon::new(shapefile::PolygonRing::Outer(ring.into())), &record)
            .unwrap();
    }
    drop(writer);
    std::fs::rename(folder.path().join("a.dbf"), folder.path().join("A.DBF")).unwrap();
    let utm = r#"PROJCS["UTM 33",GEOGCS["WGS 84",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000],PARAMETER["False_Northing",0],PARAMETER["Central_Meridian",15],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0],UNIT["Meter",1]]"#;
    std::fs::write(folder.path().join("a.PRJ"), utm).unwrap();
    let (features, summary) = read(&Source::file(folder.path().join("a.shp")));
    assert_eq!(Vec::from_iter(features.iter().map(|own| own.record.number("height"))), [Some(12.0), Some(7.5)]);
    let [longitude, latitude] = summary.crs.unwrap().to_degrees([500_000.0, 5_000_000.0]).unwrap();
    assert!((longitude - 15.0).abs() < 1e-7 && (latitude - 45.153_477).abs() < 1e-5, "{longitude} {latitude}");

    // A deleted row takes its own shape along, and shifts no other.
    let mut table = std::fs::read(folder.path().join("A.DBF")).unwrap();
    let first_row = usize::from(table[8]);
    table[first_row] = b'*';
    std::fs::write(folder.path().join("A.DBF"), table).unwrap();
    let (features, summary) = read(&Source::file(folder.path().join("a.shp")));
    assert_eq!(Vec::from_iter(features.iter().map(|own| (&*own.id, own.record.number("height")))), [("2", Some(7.5))]);
    assert_eq!(summary.first_skipped.unwrap(), "feature 1: its row of the .dbf is marked as deleted");
}

#[test]
fn local_metres_are_true_and_lead_back() {
    // Lambert 93 has its false origin at 3° E, 46.5° N, where its scale is 0.99905.
    let projection = Projection::new(&"EPSG:2154".parse().unwrap(), [3.0, 46.5]).unwrap();
    let [x, z] = projection.to_local([700_000.0, 6_601_000.0, 0.0]).unwrap();
    assert!(x.abs() < 1e-3 && (z + 1000.95).abs() < 0.02, "{x} {z}");
    let back = projection.to_source([x, z]).unwrap();
    assert!((back[0] - 700_000.0).hypot(back[1] - 6_601_000.0) < 1e-3);
    assert!("EPSG:1".parse::<Crs>().unwrap_err().to_string().contains("not known"));
}

#[test]
fn a_geotiff_gives_heights_between_its_cells_and_none_in_a_gap() {
    use tiff::tags::Tag;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("hill");
    let mut tiff = tiff::encoder::TiffEncoder::new(std::fs::File::create(&path).unwrap()).unwrap();
    let mut image = tiff.new_image::<tiff::encoder::colortype::Gray16>(3, 2).unwrap();
    image.encoder().write_tag(Tag::ModelPixelScaleTag, &[10.0, 10.0, 0.0][..]).unwrap();
    image.encoder().write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, 100.0, 200.0, 0.0][..]).unwrap();
    image.encoder().write_tag(Tag::GeoKeyDirectoryTag, &[1u16, 1, 0, 1, 3072, 0, 1, 32633][..]).unwrap();
    image.encoder().write_tag(Tag::GdalNodata, "7").unwrap();
    image.write_data(&[10, 20, 7, 30, 40, 7]).unwrap();
    let raster = Raster::read(Source::file(&path).raster().unwrap()).unwrap();
    let heights =
        [[105.0, 195.0], [110.0, 190.0], [120.0, 195.0], [125.0, 195.0], [500.0, 0.0]].map(|at| raster.height_at(at));
    assert_eq!((heights, raster.crs), ([Some(10.0), Some(25.0), Some(20.0), None, None], Crs::epsg(32633).ok()));
}
