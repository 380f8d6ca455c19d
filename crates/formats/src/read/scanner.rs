use super::text::{decode, excerpt, line_at};
use crate::error::{Fault, Parsed};
use shapewright_mesh::interrupt::light_checkpoint;
use std::fmt::Display;

/// Reads words and numbers from narrow text, line by line, without copying.
#[derive(Clone)]
pub(super) struct Scanner<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0 }
    }

    pub(super) fn offset(&self) -> usize {
        self.at
    }

    #[inline]
    pub(super) fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    pub(super) fn fault(&self, cause: impl Display) -> Fault {
        self.fault_at(self.at, cause)
    }

    pub(super) fn fault_at(&self, offset: usize, cause: impl Display) -> Fault {
        Fault::new(format!("line {}", line_at(self.bytes, offset)), cause)
    }

    /// A fault that says what stands here in place of `expected`.
    #[cold]
    pub(super) fn unexpected(&self, expected: &str) -> Fault {
        match self.clone().word() {
            Some(word) => self.fault(format!("expected {expected}, found {}", excerpt(word))),
            None if self.clone().skip_empty_lines() => self.fault(format!("expected {expected}, but the line ends")),
            None => self.fault(format!("expected {expected}, but the file ends; it may be cut short")),
        }
    }

    /// Skips blanks, and tells whether the line has more on it. A comment ends a line; a final backslash does not.
    #[inline]
    pub(super) fn has_more(&mut self) -> bool {
        loop {
            match self.rest() {
                [] | [b'\n' | b'\r' | b'#', ..] => return false,
                [0..=b' ', ..] => self.at += 1,
                [b'\\', b'\r', b'\n', ..] | [0xEF, 0xBB, 0xBF, ..] => self.at += 3,
                [b'\\', b'\n' | b'\r', ..] | [0xC2, 0xA0, ..] => self.at += 2,
                _ => return true,
            }
        }
    }

    /// Skips to the end of the line.
    #[inline]
    pub(super) fn skip_line(&mut self) {
        if !matches!(self.rest(), [b'\n' | b'\r', ..]) {
            self.at += memchr::memchr2(b'\n', b'\r', self.rest()).unwrap_or(self.rest().len());
        }
    }

    /// Skips to the next word on any line, and tells whether there is one.
    #[inline]
    pub(super) fn skip_empty_lines(&mut self) -> bool {
        while !self.has_more() {
            self.skip_line();
            if self.at == self.bytes.len() {
                return false;
            }
            self.at += 1;
            light_checkpoint();
        }
        true
    }

    /// Whether the rest of the text has at least this many lines with something on them.
    pub(super) fn has_lines(&self, count: usize) -> bool {
        let mut ahead = self.clone();
        (0..count).all(|_| (ahead.skip_empty_lines(), ahead.skip_line()).0)
    }

    /// Takes `byte` if it comes next.
    #[inline]
    pub(super) fn take(&mut self, byte: u8) -> bool {
        let found = self.rest().first() == Some(&byte);
        self.at += usize::from(found);
        found
    }

    /// The next word on this line.
    #[inline]
    pub(super) fn word(&mut self) -> Option<&'a [u8]> {
        self.has_more().then(|| self.take_while(|byte| byte > b' '))
    }

    #[inline]
    pub(super) fn take_while(&mut self, keep: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().position(|&byte| !keep(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// The rest of the line as a name. It may hold spaces and `#`.
    pub(super) fn name(&mut self) -> String {
        decode(self.take_while(|byte| !matches!(byte, b'\n' | b'\r')), None).trim().to_owned()
    }

    /// The next number on this line.
    #[inline]
    pub(super) fn float(&mut self) -> Parsed<f64> {
        self.try_float().ok_or_else(|| self.unexpected("a number"))
    }

    /// The next word on this line, if it is a number.
    #[inline]
    pub(super) fn try_float(&mut self) -> Option<f64> {
        if !self.has_more() {
            return None;
        }
        if let Ok((value, length)) = fast_float2::parse_partial(self.rest())
            && self.rest().get(length).is_none_or(|&byte| byte <= b' ')
        {
            self.at += length;
            return Some(value);
        }
        let (value, length) = unusual_float(self.clone().word()?)?;
        self.at += length;
        Some(value)
    }

    /// As many of the next numbers on this line as fit, and their count.
    #[inline]
    pub(super) fn floats<const N: usize>(&mut self) -> ([f64; N], usize) {
        let mut values = [0.0; N];
        let count = values.iter_mut().map_while(|value| self.try_float().map(|found| *value = found)).count();
        (values, count)
    }

    /// The digits that come next, with their sign. They need not end a word.
    #[inline]
    pub(super) fn try_integer(&mut self) -> Option<i64> {
        let (sign, digits) = match self.rest() {
            [b'-', digits @ ..] => (-1, digits),
            [b'+', digits @ ..] | digits => (1, digits),
        };
        let (mut value, mut length) = (0i64, 0);
        while let Some(digit) = digits.get(length).filter(|byte| byte.is_ascii_digit()) {
            value = value.saturating_mul(10).saturating_add(i64::from(digit - b'0'));
            length += 1;
        }
        (length > 0).then(|| {
            self.at = self.bytes.len() - digits.len() + length;
            sign * value
        })
    }

    /// The next number on this line, which must be whole and not negative.
    pub(super) fn count(&mut self, what: &str) -> Parsed<usize> {
        let start = self.clone();
        self.try_float()
            .filter(|n| *n >= 0.0 && n.fract() == 0.0)
            .map(|n| n as usize)
            .ok_or_else(|| start.unexpected(what))
    }
}

/// Numbers as other locales, Fortran and old Microsoft runtimes print them, with the length that they take.
#[cold]
fn unusual_float(word: &[u8]) -> Option<(f64, usize)> {
    let text = std::str::from_utf8(word).ok()?.to_ascii_lowercase();
    if [".#inf", ".#ind", ".#qnan", ".#snan", "nan("].iter().any(|mark| text.contains(mark)) {
        return Some((f64::NAN, word.len()));
    }
    let number = text.split(['#', '\\', '\u{a0}']).next()?;
    let value = fast_float2::parse(number.trim_end_matches(',').replace(',', ".").replace('d', "e")).ok()?;
    Some((value, number.len()))
}
