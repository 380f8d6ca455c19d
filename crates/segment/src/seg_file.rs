//! `.seg` files: one whole number a line for each source triangle.

/// Why some text is no `.seg` file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: expected one whole number, found {found:?}")]
#[non_exhaustive]
pub struct SegError {
    /// From 1.
    pub line: usize,
    /// The start of that line.
    pub found: String,
}

/// The labels as a `.seg` file.
pub fn to_seg(labels: &[u32]) -> String {
    labels.iter().map(|label| format!("{label}\n")).collect()
}

/// Reads a `.seg` file in UTF-8 or UTF-16, with any line end. Empty lines and `#` comments are passed over, and a
/// number may be written as NumPy does, such as `3.000e+00`.
pub fn parse_seg(bytes: &[u8]) -> Result<Vec<i64>, SegError> {
    let encoding = match bytes {
        [1..=126, 0, ..] => encoding_rs::UTF_16LE,
        [0, 1..=126, ..] => encoding_rs::UTF_16BE,
        _ => encoding_rs::UTF_8,
    };
    let text = encoding.decode(bytes).0.replace("\r\n", "\n");
    let label = |(line, number): (&str, usize)| {
        let word =
            line.split('#').next().unwrap_or_default().trim_matches(|c: char| c.is_whitespace() || c == '\u{1A}');
        let value = word.parse::<f64>().ok().filter(|value| value.fract() == 0.0 && value.abs() < 9e15);
        (!word.is_empty()).then(|| {
            value
                .map(|value| value as i64)
                .ok_or_else(|| SegError { line: number, found: word.chars().take(24).collect() })
        })
    };
    text.split(['\n', '\r']).zip(1..).filter_map(label).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_as_other_tools_write_them() {
        let wide: Vec<u8> = "\u{FEFF}3\r\n-1\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [&b"3\n-1"[..], b"# labels\r 3 \r\r-1\r", b"\xEF\xBB\xBF3.000e+00\n-1.0\n\x1A", &wide] {
            assert_eq!(parse_seg(bytes), Ok(vec![3, -1]));
        }
        assert_eq!(
            parse_seg(b"1\r\n\r\n2.5").unwrap_err().to_string(),
            "line 3: expected one whole number, found \"2.5\""
        );
    }
}
