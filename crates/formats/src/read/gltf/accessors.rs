use super::container::data_uri;
use super::schema::{Accessor, Document, SparseArray, entry};
use crate::ResourceKind;
use crate::error::{Fault, Parsed};
use crate::read::reading::Reading;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

/// An accessor without data is all zeros. It is only of use beside data, so it may have this many elements for
/// each byte read so far, and `FREE_ELEMENTS` more.
const ZEROS_PER_BYTE: usize = 64;
const FREE_ELEMENTS: usize = 1 << 16;

/// Rows of numbers.
pub(super) struct Table<T> {
    pub(super) values: Vec<T>,
    pub(super) width: usize,
}

impl Table<f32> {
    pub(super) fn len(&self) -> usize {
        self.values.len() / self.width
    }

    /// A row, filled up from `default` where it is short or missing.
    #[inline]
    pub(super) fn row<const N: usize>(&self, index: usize, mut default: [f32; N]) -> [f32; N] {
        let row = self.values.get(index * self.width..(index + 1) * self.width).unwrap_or_default();
        default.iter_mut().zip(row).for_each(|(slot, value)| *slot = *value);
        default
    }
}

/// Some bytes of a buffer.
#[derive(Clone)]
pub(super) enum Bytes<'a> {
    Borrowed(&'a [u8]),
    Shared(Arc<[u8]>, Range<usize>),
}

impl std::ops::Deref for Bytes<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Borrowed(bytes) => bytes,
            Self::Shared(bytes, range) => &bytes[range.clone()],
        }
    }
}

impl From<Arc<[u8]>> for Bytes<'_> {
    fn from(bytes: Arc<[u8]>) -> Self {
        let range = 0..bytes.len();
        Self::Shared(bytes, range)
    }
}

/// A document's binary data. Buffers are opened, and accessors decoded, once and only when needed.
pub(super) struct Data<'a> {
    pub(super) document: &'a Document,
    binary: Option<&'a [u8]>,
    buffers: FxHashMap<usize, Bytes<'a>>,
    unpacked_views: FxHashMap<usize, Bytes<'a>>,
    tables: FxHashMap<usize, Rc<Table<f32>>>,
}

impl<'a> Data<'a> {
    pub(super) fn new(document: &'a Document, binary: Option<&'a [u8]>) -> Self {
        Self {
            document,
            binary,
            buffers: FxHashMap::default(),
            unpacked_views: FxHashMap::default(),
            tables: FxHashMap::default(),
        }
    }

    fn buffer(&mut self, index: usize, reading: &mut Reading) -> Parsed<Bytes<'a>> {
        if let Some(bytes) = self.buffers.get(&index) {
            return Ok(bytes.clone());
        }
        let bytes = match entry(&self.document.buffers, index, "buffer")?.uri.as_deref().filter(|uri| !uri.is_empty()) {
            None => self
                .binary
                .map(Bytes::Borrowed)
                .ok_or_else(|| Fault::because("it has no data; the file may be cut short")),
            Some(uri) => match data_uri(uri) {
                Some(data) => data.map(|data| Arc::<[u8]>::from(data).into()),
                None => reading
                    .open(ResourceKind::Buffer, uri)
                    .map(Bytes::from)
                    .map_err(|why| Fault::because(format!("{uri}: {why}"))),
            },
        };
        Ok(self.buffers.entry(index).or_insert(bytes.map_err(|fault| fault.within(format!("buffer {index}")))?).clone())
    }

    fn slice(&mut self, buffer: usize, offset: usize, length: usize, reading: &mut Reading) -> Parsed<Bytes<'a>> {
        let bytes = self.buffer(buffer, reading)?;
        let end = offset.saturating_add(length);
        if end > bytes.len() {
            let cause =
                format!("data up to byte {end} is needed, but it has {} bytes; it may be cut short", bytes.len());
            return Err(Fault::new(format!("buffer {buffer}"), cause));
        }
        Ok(match bytes {
            Bytes::Borrowed(bytes) => Bytes::Borrowed(&bytes[offset..end]),
            Bytes::Shared(bytes, _) => Bytes::Shared(bytes, offset..end),
        })
    }

    pub(super) fn view(&mut self, index: usize, reading: &mut Reading) -> Parsed<Bytes<'a>> {
        let view = entry(&self.document.buffer_views, index, "buffer view")?;
        let Some(packed) = &view.extensions.meshopt else {
            return self.slice(view.buffer, view.byte_offset, view.byte_length, reading);
        };
        if !self.unpacked_views.contains_key(&index) {
            let bytes = self.slice(packed.buffer, packed.byte_offset, packed.byte_length, reading)?;
            let unpacked =
                super::meshopt::decode(&bytes, packed).map_err(|f| f.within(format!("buffer view {index}")))?;
            self.unpacked_views.insert(index, Arc::<[u8]>::from(unpacked).into());
        }
        Ok(self.unpacked_views[&index].clone())
    }

    /// An accessor as floats, with normalised integers scaled.
    pub(super) fn floats(&mut self, index: usize, reading: &mut Reading) -> Parsed<Rc<Table<f32>>> {
        if let Some(table) = self.tables.get(&index) {
            return Ok(table.clone());
        }
        let accessor = entry(&self.document.accessors, index, "accessor")?;
        let mut table =
            self.table(accessor, |value| value as f32, reading).map_err(|f| f.within(format!("accessor {index}")))?;
        normalize(&mut table.values, accessor);
        Ok(self.tables.entry(index).or_insert(Rc::new(table)).clone())
    }

    pub(super) fn indices(&mut self, index: usize, reading: &mut Reading) -> Parsed<Vec<u32>> {
        let accessor = entry(&self.document.accessors, index, "accessor")?;
        let table = self.table(accessor, |value| value as u32, reading);
        Ok(table.map_err(|fault| fault.within(format!("accessor {index}")))?.values)
    }

    fn table<T: Copy>(
        &mut self,
        accessor: &Accessor,
        convert: impl Fn(f64) -> T + Copy,
        reading: &mut Reading,
    ) -> Parsed<Table<T>> {
        let width = match accessor.r#type.as_str() {
            "SCALAR" => 1,
            "VEC2" => 2,
            "VEC3" => 3,
            "VEC4" => 4,
            "MAT4" => 16,
            other => return Err(Fault::because(format!("type {other:?} cannot be used here"))),
        };
        let Accessor { byte_offset, component_type, count, .. } = *accessor;
        let mut values = match accessor.buffer_view {
            Some(buffer_view) => {
                self.rows(&SparseArray { buffer_view, byte_offset, component_type }, count, width, convert, reading)?
            }
            None => {
                let known: usize = self.buffers.values().map(|bytes| bytes.len()).sum();
                if count > known * ZEROS_PER_BYTE + FREE_ELEMENTS {
                    return Err(Fault::because(format!("it has a count of {count}, but no data")));
                }
                vec![convert(0.0); count * width]
            }
        };
        if let Some(sparse) = &accessor.sparse {
            let rows = self.rows(&sparse.indices, sparse.count, 1, |value| value as usize, reading)?;
            let changes =
                self.rows(&SparseArray { component_type, ..sparse.values }, sparse.count, width, convert, reading)?;
            for (row, change) in rows.into_iter().zip(changes.chunks(width)) {
                let target = values.get_mut(row * width..(row + 1) * width);
                target
                    .ok_or_else(|| Fault::because(format!("sparse index {row} is past its {count} elements")))?
                    .copy_from_slice(change);
            }
        }
        Ok(Table { values, width })
    }

    fn rows<T>(
        &mut self,
        at: &SparseArray,
        count: usize,
        width: usize,
        convert: impl Fn(f64) -> T,
        reading: &mut Reading,
    ) -> Parsed<Vec<T>> {
        let view = self.view(at.buffer_view, reading)?;
        let stride = self.document.buffer_views[at.buffer_view].byte_stride;
        let rows = Rows { bytes: view.get(at.byte_offset..).unwrap_or_default(), count, width, stride };
        match at.component_type {
            5120 => rows.read(|b| convert(i8::from_le_bytes(b).into())),
            5121 => rows.read(|b| convert(u8::from_le_bytes(b).into())),
            5122 => rows.read(|b| convert(i16::from_le_bytes(b).into())),
            5123 => rows.read(|b| convert(u16::from_le_bytes(b).into())),
            5124 | 5125 => rows.read(|b| convert(u32::from_le_bytes(b).into())),
            5126 => rows.read(|b| convert(f32::from_le_bytes(b).into())),
            other => Err(Fault::because(format!("component type {other} is unknown"))),
        }
    }
}

struct Rows<'a> {
    bytes: &'a [u8],
    count: usize,
    width: usize,
    stride: usize,
}

impl Rows<'_> {
    fn read<const N: usize, T>(&self, convert: impl Fn([u8; N]) -> T) -> Parsed<Vec<T>> {
        let size = N * self.width;
        let stride = self.stride.max(size);
        let held = self.bytes.len().checked_sub(size).map_or(0, |rest| rest / stride + 1);
        if self.count > held {
            return Err(Fault::because(format!("it has a count of {}, but its buffer view holds {held}", self.count)));
        }
        let mut values = Vec::with_capacity(self.count * self.width);
        for row in self.bytes.chunks(stride).take(self.count) {
            values.extend(row[..size].as_chunks().0.iter().map(|&bytes| convert(bytes)));
        }
        Ok(values)
    }
}

/// Scales an accessor's integers to the range -1 to 1 if it asks for that.
pub(super) fn normalize(values: &mut [f32], accessor: &Accessor) {
    let greatest = match (accessor.normalized, accessor.component_type) {
        (true, 5120) => 127.0,
        (true, 5121) => 255.0,
        (true, 5122) => 32767.0,
        (true, 5123) => 65535.0,
        _ => return,
    };
    values.iter_mut().for_each(|value| *value = (*value / greatest).max(-1.0));
}
