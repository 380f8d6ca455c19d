//! The values of a TIFF's first band, put together from its strips or tiles.

use super::Tiff;
use super::zstd::ZstdChunks;
use crate::error::Caused;
use shapewright_mesh::interrupt::checkpoint;
use tiff::decoder::{ChunkType, DecodingResult};
use tiff::tags::Tag;

/// Values of the tag `Compression`.
const ZSTD: u16 = 50000;
const UNSUPPORTED_COMPRESSIONS: [(u16, &str); 6] =
    [(34712, "JPEG 2000"), (34887, "LERC"), (34925, "LZMA"), (50001, "WebP"), (50002, "JPEG XL"), (52546, "JPEG XL")];

/// By rows. A sparse file leaves out the chunks that hold nothing but `blank`.
pub(super) fn read_first_band(tiff: &mut Tiff, [columns, rows]: [usize; 2], blank: f32) -> Caused<Vec<f32>> {
    let compression = tiff.find_tag_unsigned::<u16>(Tag::Compression)?.unwrap_or_default();
    if let Some((_, name)) = UNSUPPORTED_COMPRESSIONS.iter().find(|(code, _)| *code == compression) {
        let remedy = "convert it with `gdal_translate -co COMPRESS=DEFLATE`";
        return Err(format!("it is compressed with {name}, which is not supported; {remedy}").into());
    }
    let zstd = if compression == ZSTD { Some(ZstdChunks::of(tiff)?) } else { None };
    let (noun, offsets_tag, lengths_tag) = match tiff.get_chunk_type() {
        ChunkType::Strip => ("strip", Tag::StripOffsets, Tag::StripByteCounts),
        ChunkType::Tile => ("tile", Tag::TileOffsets, Tag::TileByteCounts),
    };
    let offsets = tiff.get_tag_u64_vec(offsets_tag)?;
    let lengths = tiff.get_tag_u64_vec(lengths_tag)?;
    let [chunk_width, chunk_height] = <[u32; 2]>::from(tiff.chunk_dimensions()).map(|side| side.max(1) as usize);
    let chunks_across = columns.div_ceil(chunk_width);

    let mut band = vec![blank; columns * rows];
    // Where each band has chunks of its own, those of the first band come first.
    for index in 0..chunks_across * rows.div_ceil(chunk_height) {
        checkpoint();
        let damaged = |cause: &dyn std::fmt::Display| format!("{noun} {}: {cause}", index + 1);
        let (&offset, &length) = offsets.get(index).zip(lengths.get(index)).ok_or_else(|| damaged(&"it is missing"))?;
        if length == 0 {
            continue;
        }
        let left = index % chunks_across * chunk_width;
        let top = index / chunks_across * chunk_height;
        let width = chunk_width.min(columns - left);
        let height = chunk_height.min(rows - top);
        let values = match &zstd {
            Some(zstd) => zstd.read(tiff.inner(), offset, length, [width, height]),
            None => read_chunk(tiff, index, width * height),
        };
        let values = values.map_err(|error| damaged(&error))?;
        for (row, values) in values.chunks_exact(width).take(height).enumerate() {
            band[(top + row) * columns + left..][..width].copy_from_slice(values);
        }
    }
    Ok(band)
}

/// The first sample of each of a chunk's cells.
fn read_chunk(tiff: &mut Tiff, index: usize, cells: usize) -> Caused<Vec<f32>> {
    let samples = floats(tiff.read_chunk(u32::try_from(index)?)?);
    match samples.len() / cells {
        0 => Err("it has too few values".into()),
        1 => Ok(samples),
        bands => Ok(samples.into_iter().step_by(bands).collect()),
    }
}

fn floats(values: DecodingResult) -> Vec<f32> {
    macro_rules! cast {
        ($($sort:ident),*) => {
            match values {
                DecodingResult::F32(all) => all,
                DecodingResult::F16(all) => all.into_iter().map(f32::from).collect(),
                $(DecodingResult::$sort(all) => all.into_iter().map(|value| value as f32).collect(),)*
            }
        };
    }
    cast!(U8, U16, U32, U64, I8, I16, I32, I64, F64)
}
