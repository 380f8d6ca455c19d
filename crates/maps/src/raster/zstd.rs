//! Strips and tiles that are compressed with Zstandard, which the `tiff` crate reads only through a C library.

use super::Tiff;
use crate::error::Caused;
use ruzstd::decoding::StreamingDecoder;
use std::io::{Read, Seek, SeekFrom};
use tiff::tags::{ByteOrder, Tag};

/// Values of the tag `SampleFormat`.
const UNSIGNED: u16 = 1;
const SIGNED: u16 = 2;
const FLOAT: u16 = 3;
/// Values of the tag `Predictor`.
const HORIZONTAL_PREDICTOR: u16 = 2;
const FLOAT_PREDICTOR: u16 = 3;
/// The value of `PlanarConfiguration` by which each band has chunks of its own.
const PLANAR: u16 = 2;
/// A chunk's row may claim any width, and is held in memory.
const MAX_ROW_BYTES: usize = 1 << 28;

/// How the samples lie in a chunk once it is unpacked.
pub(super) struct ZstdChunks {
    format: u16,
    predictor: u16,
    is_big_endian: bool,
    sample_bytes: usize,
    samples_per_cell: usize,
    row_bytes: usize,
}

impl ZstdChunks {
    pub(super) fn of(tiff: &mut Tiff) -> Caused<Self> {
        // Each of these tags defaults to 1.
        let mut first_of = |tag: Tag| -> Caused<u16> {
            let values = tiff.find_tag_unsigned_vec::<u16>(tag)?.unwrap_or_default();
            Ok(values.first().copied().unwrap_or(1))
        };
        let format = first_of(Tag::SampleFormat)?;
        let bits = first_of(Tag::BitsPerSample)?;
        let predictor = first_of(Tag::Predictor)?;
        let is_planar = first_of(Tag::PlanarConfiguration)? == PLANAR;
        let samples_per_cell = if is_planar { 1 } else { usize::from(first_of(Tag::SamplesPerPixel)?.max(1)) };
        if !matches!((format, bits), (UNSIGNED | SIGNED, 8 | 16 | 32 | 64) | (FLOAT, 32 | 64)) {
            return Err(format!("its {bits}-bit samples are not supported with ZSTD compression").into());
        }
        let sample_bytes = usize::from(bits / 8);
        let (chunk_width, _) = tiff.chunk_dimensions();
        let row_bytes = (chunk_width as usize).saturating_mul(samples_per_cell * sample_bytes);
        if row_bytes > MAX_ROW_BYTES {
            return Err("its tiles are too wide".into());
        }
        let is_big_endian = tiff.byte_order() == ByteOrder::BigEndian;
        Ok(Self { format, predictor, is_big_endian, sample_bytes, samples_per_cell, row_bytes })
    }

    /// The first sample of each cell, without the padding of a tile at the edge.
    pub(super) fn read(
        &self,
        file: &mut (impl Read + Seek),
        offset: u64,
        length: u64,
        [width, height]: [usize; 2],
    ) -> Caused<Vec<f32>> {
        file.seek(SeekFrom::Start(offset))?;
        let mut unpacked = StreamingDecoder::new(file.take(length)).map_err(|error| error.to_string())?;
        let mut row = vec![0; self.row_bytes];
        let mut values = Vec::with_capacity(width * height);
        for _ in 0..height {
            unpacked.read_exact(&mut row)?;
            let samples = match self.predictor {
                FLOAT_PREDICTOR => self.undo_float_predictor(&mut row),
                HORIZONTAL_PREDICTOR => self.undo_horizontal_predictor(&row),
                _ => self.first_samples(&row).collect(),
            };
            values.extend(samples.into_iter().take(width).map(|bits| self.value_of(bits)));
        }
        Ok(values)
    }

    fn first_samples(&self, row: &[u8]) -> impl Iterator<Item = u64> {
        row.chunks_exact(self.sample_bytes).step_by(self.samples_per_cell).map(|bytes| match self.is_big_endian {
            true => big_endian(bytes.iter()),
            false => big_endian(bytes.iter().rev()),
        })
    }

    /// Each sample is stored as its difference from that of the cell before.
    fn undo_horizontal_predictor(&self, row: &[u8]) -> Vec<u64> {
        let mut samples = Vec::from_iter(self.first_samples(row));
        for index in 1..samples.len() {
            samples[index] = samples[index].wrapping_add(samples[index - 1]);
        }
        samples
    }

    /// The row has the highest byte of every sample, then the next, and so on. Its bytes are stored as differences.
    fn undo_float_predictor(&self, row: &mut [u8]) -> Vec<u64> {
        for index in self.samples_per_cell..row.len() {
            row[index] = row[index].wrapping_add(row[index - self.samples_per_cell]);
        }
        let count = row.len() / self.sample_bytes;
        (0..count)
            .step_by(self.samples_per_cell)
            .map(|sample| big_endian(row[sample..].iter().step_by(count)))
            .collect()
    }

    /// The bits above the sample's own are ignored.
    fn value_of(&self, bits: u64) -> f32 {
        let unused = 64 - 8 * self.sample_bytes;
        match (self.format, self.sample_bytes) {
            (FLOAT, 4) => f32::from_bits(bits as u32),
            (FLOAT, _) => f64::from_bits(bits) as f32,
            (SIGNED, _) => ((bits << unused).cast_signed() >> unused) as f32,
            _ => ((bits << unused) >> unused) as f32,
        }
    }
}

fn big_endian<'a>(bytes: impl Iterator<Item = &'a u8>) -> u64 {
    bytes.fold(0, |bits, byte| (bits << 8) | u64::from(*byte))
}
