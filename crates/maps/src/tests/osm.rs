use super::read;
use crate::{Feature, MapError, Sort, Source};
use std::io::Write;

/// A square, in ten-millionths of a degree.
const LONGITUDES: [i64; 5] = [134_000_000, 134_002_000, 134_002_000, 134_000_000, 134_000_000];
const LATITUDES: [i64; 5] = [525_000_000, 525_000_000, 525_002_000, 525_002_000, 525_000_000];
const BUILDING: &str = r#"<tag k="building" v="yes"/>"#;

#[track_caller]
fn assert_is_the_square(features: &[Feature]) {
    let [Feature { sort: Sort::Area, parts, record, .. }] = features else { panic!("{features:?}") };
    let mut corners = Vec::from_iter(parts.concat().iter().map(|&[x, y, _]| [x, y]));
    corners.sort_by(|a, b| a.partial_cmp(b).unwrap());
    assert_eq!(corners, [[13.4, 52.5], [13.4, 52.5002], [13.4002, 52.5], [13.4002, 52.5002]]);
    assert_eq!(record.get("building"), Some("yes"));
}

/// Some of the square's corners, as Overpass writes them.
fn points(corners: std::ops::Range<usize>, has_ids: bool) -> String {
    let point = |corner: usize| {
        let id = if has_ids { format!(r#"ref="{}""#, corner % 4 + 1) } else { String::new() };
        format!(r#"<nd {id} lon="{}e-7" lat="{}e-7"/>"#, LONGITUDES[corner], LATITUDES[corner])
    };
    corners.map(point).collect()
}

fn xml(body: &str) -> Source {
    Source::text("answer", &format!("<osm>{body}</osm>"))
}

#[test]
fn ways_and_members_may_carry_their_own_coordinates() {
    for has_ids in [true, false] {
        assert_is_the_square(&read(&xml(&format!(r#"<way id="1">{}{BUILDING}</way>"#, points(0..5, has_ids)))).0);
    }
    let member = |way: u32, role: &str, points: &str| {
        format!(r#"<member type="way" ref="{way}" role="{role}">{points}</member>"#)
    };
    let relation = |last: &str| {
        let members = member(1, "outer", &points(0..3, false)) + &member(3, "label", &points(0..2, false));
        let members = members + &member(2, "outer", last);
        xml(&format!(r#"<relation id="1">{members}<tag k="type" v="multipolygon"/>{BUILDING}</relation>"#))
    };
    assert_is_the_square(&read(&relation(&points(2..5, false))).0);
    assert_eq!(read(&relation(&(points(2..4, false) + "<nd/>"))).1.skipped, 1);
}

#[test]
fn a_remark_of_overpass_is_a_note_or_the_error_if_nothing_else_came() {
    let remark = "<remark> runtime error: Query timed out in &quot;print&quot; </remark>";
    let (features, summary) = read(&xml(&format!(r#"<way id="1">{}{BUILDING}</way>{remark}"#, points(0..5, true))));
    assert_is_the_square(&features);
    assert_eq!(summary.notes, [r#"the server's answer is cut short: runtime error: Query timed out in "print""#]);
    assert!(xml(remark).read(&mut drop).unwrap_err().cause.contains("Query timed out"));
}

#[test]
fn a_history_in_xml_gives_only_what_is_there_now() {
    let square = points(0..5, true);
    let way = |id: u32, version: u32| format!(r#"<way id="{id}" version="{version}">{square}{BUILDING}</way>"#);
    let deleted = r#"<way id="1" version="2" visible="false"/>"#;
    let (features, summary) = read(&xml(&(way(1, 1) + deleted + &way(2, 1) + &way(2, 2))));
    assert_is_the_square(&features);
    assert!(features[0].id == "way/2" && summary.notes[0].contains("history"));
}

fn varint(mut value: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
    bytes
}

fn number_field(field: u64, value: u64) -> Vec<u8> {
    [varint(field << 3), varint(value)].concat()
}

fn bytes_field(field: u64, bytes: &[u8]) -> Vec<u8> {
    [&varint((field << 3) | 2), &varint(bytes.len() as u64), bytes].concat()
}

/// Each value as its difference from the one before, in zigzag coding.
fn deltas_field(field: u64, values: &[i64]) -> Vec<u8> {
    let deltas = values.iter().zip([0].iter().chain(values)).map(|(value, before)| value - before);
    bytes_field(field, &Vec::from_iter(deltas.flat_map(|delta| varint(((delta << 1) ^ (delta >> 63)) as u64))))
}

/// The fields of a blob that hold data.
const ZLIB: u64 = 3;
const LZ4: u64 = 6;

fn block(kind: &str, data: &[u8], compression: u64) -> Vec<u8> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(data).unwrap();
    let blob = [number_field(2, data.len() as u64), bytes_field(compression, &packer.finish().unwrap())].concat();
    let header = [bytes_field(1, kind.as_bytes()), number_field(3, blob.len() as u64)].concat();
    [(header.len() as u32).to_be_bytes().to_vec(), header, blob].concat()
}

fn pbf(feature: &str, groups: &[Vec<u8>], compression: u64) -> Vec<u8> {
    let header = [bytes_field(4, b"OsmSchema-V0.6"), bytes_field(4, feature.as_bytes())].concat();
    let strings = ["", "building", "yes"].map(|text| bytes_field(1, text.as_bytes())).concat();
    let mut data = bytes_field(1, &strings);
    data.extend(groups.iter().flat_map(|group| bytes_field(2, group)));
    [block("OSMHeader", &header, compression), block("OSMData", &data, compression)].concat()
}

fn dense_nodes() -> Vec<u8> {
    let fields = [deltas_field(1, &[1, 2, 3, 4]), deltas_field(8, &LATITUDES[..4]), deltas_field(9, &LONGITUDES[..4])];
    bytes_field(2, &fields.concat())
}

/// The building, with some more fields.
fn way(more: &[u8]) -> Vec<u8> {
    let fields = [number_field(1, 5), bytes_field(2, &[1]), bytes_field(3, &[2]), deltas_field(8, &[1, 2, 3, 4, 1])];
    bytes_field(3, &[&fields.concat(), more].concat())
}

fn read_pbf(bytes: &[u8]) -> Result<Vec<Feature>, MapError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("town"), bytes).unwrap();
    let mut features = Vec::new();
    Source::file(folder.path().join("town")).read(&mut |feature| features.push(feature))?;
    Ok(features)
}

#[test]
fn a_pbf_has_its_locations_in_nodes_or_on_ways() {
    assert_is_the_square(&read_pbf(&pbf("DenseNodes", &[dense_nodes(), way(&[])], ZLIB)).unwrap());
    let locations = [deltas_field(9, &LATITUDES), deltas_field(10, &LONGITUDES)].concat();
    assert_is_the_square(&read_pbf(&pbf("LocationsOnWays", &[way(&locations)], ZLIB)).unwrap());
}

#[test]
fn a_history_in_pbf_gives_only_what_is_there_now() {
    let version = |number: u64, is_visible: bool| {
        way(&bytes_field(4, &[number_field(1, number), number_field(6, is_visible.into())].concat()))
    };
    let mut groups = vec![dense_nodes(), version(1, true), version(2, true)];
    assert_is_the_square(&read_pbf(&pbf("HistoricalInformation", &groups, ZLIB)).unwrap());
    groups.push(version(3, false));
    assert!(read_pbf(&pbf("HistoricalInformation", &groups, ZLIB)).unwrap_err().cause.contains("history file"));
}

#[test]
fn a_pbf_that_cannot_be_read_says_why() {
    let groups = [dense_nodes(), way(&[])];
    let cause = |bytes: &[u8]| read_pbf(bytes).unwrap_err().cause;
    assert!(cause(&pbf("DenseNodes", &groups, LZ4)).starts_with("block 1: unsupported compression"));
    assert!(cause(&pbf("Telepathy", &groups, ZLIB)).contains("requires the feature Telepathy"));
    let whole = pbf("DenseNodes", &groups, ZLIB);
    // The length of a block's header and two bytes of framing come before its type.
    let second_block = whole.windows(7).position(|bytes| bytes == b"OSMData").unwrap() - 6;
    for end in second_block + 4..whole.len() {
        assert!(cause(&whole[..end]).starts_with("block 2: it is damaged or cut short"), "{end}");
    }
}
