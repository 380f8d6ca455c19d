use super::header::Scalar;
use crate::error::{Fault, Parsed};
use crate::read::scanner::Scanner;

/// The numbers of a body, one after another.
pub(super) trait Values {
    fn next(&mut self, scalar: Scalar) -> Parsed<f64>;
    fn end_record(&mut self) {}
    fn has_more(&self) -> bool;
    fn fault(&self, cause: String) -> Fault;
}

/// With a line for each record, what is left on a line is passed over. Without, the text is a stream of numbers.
pub(super) struct Text<'a> {
    pub(super) scanner: Scanner<'a>,
    pub(super) by_line: bool,
}

impl Values for Text<'_> {
    #[inline]
    fn next(&mut self, _: Scalar) -> Parsed<f64> {
        self.scanner.skip_empty_lines();
        self.scanner.float()
    }

    fn end_record(&mut self) {
        if self.by_line {
            self.scanner.skip_line();
        }
    }

    fn has_more(&self) -> bool {
        self.scanner.has_lines(1)
    }

    fn fault(&self, cause: String) -> Fault {
        self.scanner.fault(cause)
    }
}

pub(super) struct Binary<'a, const BIG_ENDIAN: bool> {
    pub(super) file_size: usize,
    pub(super) rest: &'a [u8],
}

impl<const BIG_ENDIAN: bool> Binary<'_, BIG_ENDIAN> {
    #[inline(always)]
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (first, rest) = self.rest.split_first_chunk::<N>()?;
        let mut bytes = *first;
        if BIG_ENDIAN {
            bytes.reverse();
        }
        self.rest = rest;
        Some(bytes)
    }

    #[cold]
    fn ended(&self) -> Fault {
        self.fault("the file ends early; it may be cut short".to_owned())
    }
}

impl<const BIG_ENDIAN: bool> Values for Binary<'_, BIG_ENDIAN> {
    #[inline(always)]
    fn next(&mut self, scalar: Scalar) -> Parsed<f64> {
        let value = match scalar {
            Scalar::I8 => self.take().map(|b| i8::from_le_bytes(b).into()),
            Scalar::U8 => self.take().map(|b| u8::from_le_bytes(b).into()),
            Scalar::I16 => self.take().map(|b| i16::from_le_bytes(b).into()),
            Scalar::U16 => self.take().map(|b| u16::from_le_bytes(b).into()),
            Scalar::I32 => self.take().map(|b| i32::from_le_bytes(b).into()),
            Scalar::U32 => self.take().map(|b| u32::from_le_bytes(b).into()),
            Scalar::I64 => self.take().map(|b| i64::from_le_bytes(b) as f64),
            Scalar::U64 => self.take().map(|b| u64::from_le_bytes(b) as f64),
            Scalar::F32 => self.take().map(|b| f32::from_le_bytes(b).into()),
            Scalar::F64 => self.take().map(f64::from_le_bytes),
        };
        value.ok_or_else(|| self.ended())
    }

    fn has_more(&self) -> bool {
        !self.rest.trim_ascii().is_empty()
    }

    fn fault(&self, cause: String) -> Fault {
        Fault::new(format!("byte {}", self.file_size - self.rest.len()), cause)
    }
}
