//! The one place where the encoding of a text file is found.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// A text file in a form where ASCII is ASCII: without a byte-order mark or trailing padding, and not in UTF-16.
pub(super) fn narrow(bytes: &[u8]) -> Cow<'_, [u8]> {
    let (encoding, skip) = Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=126, 0, 1..=126, 0, ..] => (UTF_16LE, 0),
        [0, 1..=126, 0, 1..=126, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    // DOS ends files with 0x1A, and some exporters pad them with zeros.
    let end = |bytes: &[u8]| bytes.iter().rposition(|byte| !matches!(byte, 0 | 0x1A)).map_or(0, |last| last + 1);
    let bytes = &bytes[skip..];
    if encoding == UTF_8 {
        return Cow::Borrowed(&bytes[..end(bytes)]);
    }
    let mut text = encoding.decode_without_bom_handling(bytes).0.into_owned().into_bytes();
    text.truncate(end(&text));
    Cow::Owned(text)
}

/// Narrow text for a parser that does not know the old Mac line end.
pub(super) fn with_line_feeds(text: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
    if text.contains(&b'\n') {
        text
    } else {
        text.iter().map(|&byte| if byte == b'\r' { b'\n' } else { byte }).collect()
    }
}

/// Narrow text as a string: UTF-8 if it is valid, else in the declared encoding, else in Windows-1252.
pub(super) fn decode<'a>(bytes: &'a [u8], declared: Option<&[u8]>) -> Cow<'a, str> {
    std::str::from_utf8(bytes).map(Cow::Borrowed).unwrap_or_else(|_| {
        let declared = declared.and_then(Encoding::for_label).filter(|e| e.is_ascii_compatible() && *e != UTF_8);
        declared.unwrap_or(WINDOWS_1252).decode_without_bom_handling(bytes).0
    })
}

/// The text of a file that a person saved, as model files are read: in UTF-8 or UTF-16, and else in Windows-1252.
pub fn decode_text(bytes: &[u8]) -> String {
    decode(&narrow(bytes), None).into_owned()
}

/// The number of the line that holds a byte, with any kind of line end.
pub(super) fn line_at(bytes: &[u8], offset: usize) -> usize {
    let ends = memchr::memchr2_iter(b'\n', b'\r', &bytes[..offset.min(bytes.len())]);
    1 + ends.filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n')).count()
}

/// Some of a file's text, short and printable enough for a message.
pub(super) fn excerpt(bytes: &[u8]) -> String {
    format!("{:?}", decode(&bytes[..bytes.len().min(24)], None))
}
