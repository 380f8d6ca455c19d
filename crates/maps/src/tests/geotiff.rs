use crate::{MapError, Raster};

const SHORT: u16 = 3;
const COMPRESSION: u16 = 259;
const PREDICTOR: u16 = 317;
const SAMPLE_FORMAT: u16 = 339;
const GEO_DOUBLES: u16 = 34736;
const GDAL_METADATA: u16 = 42112;
const GDAL_NODATA: u16 = 42113;
const UTM_33: [u16; 4] = [3072, 0, 1, 25833];

/// A little-endian GeoTIFF of 4 by 2 cells of 10 m, in two tiles side by side.
struct GeoTiff {
    /// By their tags: a type, a count and the values.
    fields: std::collections::BTreeMap<u16, (u16, usize, Vec<u8>)>,
    tiles: [Vec<u8>; 2],
}

impl GeoTiff {
    /// Of 16-bit integers that all have one value.
    fn level(value: i16, keys: &[[u16; 4]]) -> Self {
        let tile = value.to_le_bytes().repeat(4);
        let tiff = Self { fields: Default::default(), tiles: [tile.clone(), tile] };
        let basics =
            [(256, 4), (257, 2), (258, 16), (COMPRESSION, 1), (262, 1), (322, 2), (323, 2), (SAMPLE_FORMAT, 2)];
        basics
            .into_iter()
            .fold(tiff, |tiff, (tag, value)| tiff.shorts(tag, &[value]))
            .doubles(33550, &[10.0, 10.0, 0.0])
            .doubles(33922, &[0.0, 0.0, 0.0, 0.0, 20.0, 0.0])
            .shorts(34735, &[&[1, 1, 0, keys.len() as u16], keys.as_flattened()].concat())
    }

    fn shorts(mut self, tag: u16, values: &[u16]) -> Self {
        self.fields.insert(tag, (SHORT, values.len(), values.iter().flat_map(|value| value.to_le_bytes()).collect()));
        self
    }

    fn doubles(mut self, tag: u16, values: &[f64]) -> Self {
        self.fields.insert(tag, (12, values.len(), values.iter().flat_map(|value| value.to_le_bytes()).collect()));
        self
    }

    fn text(mut self, tag: u16, text: &str) -> Self {
        self.fields.insert(tag, (2, text.len() + 1, format!("{text}\0").into()));
        self
    }

    fn zstd(mut self, tile: &[u8]) -> Self {
        let packed = ruzstd::encoding::compress_to_vec(tile, ruzstd::encoding::CompressionLevel::Fastest);
        self.tiles = [packed.clone(), packed];
        self.shorts(COMPRESSION, &[50000])
    }

    fn read(self) -> Result<Raster, MapError> {
        let mut bytes = [&b"II*\0\0\0\0\0"[..], &self.tiles[0], &self.tiles[1]].concat();
        let lengths = self.tiles.each_ref().map(|tile| tile.len() as u16);
        let fields = self.shorts(324, &[8, 8 + lengths[0]]).shorts(325, &lengths).fields;
        let mut directory = (fields.len() as u16).to_le_bytes().to_vec();
        for (tag, (kind, count, mut values)) in fields {
            if values.len() > 4 {
                let offset = bytes.len() as u32;
                bytes.append(&mut values);
                values.extend(offset.to_le_bytes());
            }
            values.resize(4, 0);
            directory
                .extend([&tag.to_le_bytes()[..], &kind.to_le_bytes(), &(count as u32).to_le_bytes(), &values].concat());
        }
        let start = bytes.len() as u32;
        bytes[4..8].copy_from_slice(&start.to_le_bytes());
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("ground.tif");
        std::fs::write(&path, [bytes, directory, vec![0; 4]].concat()).unwrap();
        Raster::read(&path)
    }

    /// Of the upper row, in centimetres.
    fn heights(self) -> [Option<i32>; 4] {
        let raster = self.read().unwrap();
        [5.0, 15.0, 25.0, 35.0].map(|x| raster.height_at([x, 15.0]).map(|height| (height * 100.0).round() as i32))
    }
}

fn item(role: &str, value: &str) -> String {
    format!(r#"<Item name="{}" sample="0" role="{role}">{value}</Item>"#, role.to_uppercase())
}

#[test]
fn heights_are_in_metres_whatever_their_unit_and_scale() {
    let in_feet = [Some(30_480); 4];
    assert_eq!(GeoTiff::level(1000, &[UTM_33, [4099, 0, 1, 9002]]).heights(), in_feet);
    assert_eq!(GeoTiff::level(1000, &[UTM_33, [4096, 0, 1, 6360]]).heights(), in_feet);
    for unit in ["ft", "US survey foot", "ftUS"] {
        assert_eq!(GeoTiff::level(1000, &[UTM_33]).text(GDAL_METADATA, &item("unittype", unit)).heights(), in_feet);
    }
    let scaled = item("offset", "-50") + &item("scale", "0.01");
    assert_eq!(GeoTiff::level(15_000, &[UTM_33]).text(GDAL_METADATA, &scaled).heights(), [Some(10_000); 4]);
    let with_vertical_system = GeoTiff::level(1000, &[UTM_33, [4096, 0, 1, 5783]]);
    assert_eq!(with_vertical_system.doubles(33550, &[10.0, 10.0, 0.1]).heights(), [Some(10_000); 4]);
}

#[test]
fn a_unit_that_is_guessed_is_noted() {
    let in_cubits = GeoTiff::level(1, &[UTM_33]).text(GDAL_METADATA, &item("unittype", "cubit"));
    assert!(in_cubits.read().unwrap().notes()[0].contains("unknown unit \"cubit\""));
    assert!(GeoTiff::level(1, &[[3072, 0, 1, 2263]]).read().unwrap().notes()[0].contains("taken as metres"));
    assert!(GeoTiff::level(1, &[UTM_33]).read().unwrap().notes().is_empty());
}

#[test]
fn a_tile_that_is_left_out_is_a_gap_or_else_zero() {
    let sparse = || {
        let mut tiff = GeoTiff::level(7, &[UTM_33]);
        tiff.tiles[0].clear();
        tiff
    };
    assert_eq!(sparse().text(GDAL_NODATA, "-9999").heights(), [None, None, Some(700), Some(700)]);
    assert_eq!(sparse().heights(), [Some(0), Some(0), Some(700), Some(700)]);
}

#[test]
fn zstd_is_read_with_either_predictor_and_lerc_is_named() {
    let tiff = || GeoTiff::level(0, &[UTM_33]);
    let integers = [-3i16, 5, 0, 0].map(i16::to_le_bytes).concat();
    assert_eq!(tiff().zstd(&integers).heights(), [-300, 500, -300, 500].map(Some));
    assert_eq!(tiff().zstd(&integers).shorts(PREDICTOR, &[2]).heights(), [-300, 200, -300, 200].map(Some));
    // The floats 1 and 2 are 3F800000 and 40000000.
    let floats = tiff().zstd(&[0x3F, 0x01, 0x40, 0x80, 0, 0, 0, 0].repeat(2)).shorts(PREDICTOR, &[3]);
    assert_eq!(floats.shorts(258, &[32]).shorts(SAMPLE_FORMAT, &[3]).heights(), [100, 200, 100, 200].map(Some));

    assert!(tiff().zstd(&[0]).read().unwrap_err().cause.starts_with("tile 1: "));
    assert!(tiff().shorts(COMPRESSION, &[34887]).read().unwrap_err().cause.contains("compressed with LERC"));
}

#[test]
fn a_user_defined_system_is_read_from_its_keys() {
    let with_method = |method: u16| {
        let double = |key: u16, offset: u16| [key, GEO_DOUBLES, 1, offset];
        let codes =
            [[1024, 0, 1, 1], [2048, 0, 1, 4258], [3072, 0, 1, 32767], [3075, 0, 1, method], [3076, 0, 1, 9002]];
        let keys = [&codes[..], &[double(3080, 0), double(3081, 1), double(3082, 2)]].concat();
        GeoTiff::level(1, &keys).doubles(GEO_DOUBLES, &[13.4, 52.5, 1000.0]).read().unwrap()
    };
    let [longitude, latitude] = with_method(1).crs.unwrap().to_degrees([1000.0, 0.0]).unwrap();
    assert!((longitude - 13.4).hypot(latitude - 52.5) < 1e-7, "{longitude} {latitude}");
    let unknown = with_method(99);
    assert!(unknown.crs.is_none() && unknown.notes()[0].contains("method 99"));
}
