//! Text as a stream of UTF-8, whatever it was saved as.

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{BufRead, BufReader, Read, Result};

const CHUNK: usize = 1 << 16;

/// Unpacks gzip, and decodes UTF-16. A byte that is not UTF-8 is taken as Windows-1252.
pub(crate) fn decoded<'a>(bytes: impl Read + 'a) -> Result<BufReader<Decoded<'a>>> {
    let mut bytes: Box<dyn BufRead + 'a> = Box::new(BufReader::with_capacity(CHUNK, bytes));
    if bytes.fill_buf()?.starts_with(&[0x1F, 0x8B]) {
        bytes = Box::new(BufReader::with_capacity(CHUNK, flate2::bufread::MultiGzDecoder::new(bytes)));
    }
    let head = bytes.fill_buf()?;
    let (encoding, mark) = Encoding::for_bom(head).unwrap_or(match head {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    });
    bytes.consume(mark);
    let wide = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
    Ok(BufReader::with_capacity(CHUNK, Decoded { bytes, wide, raw: Vec::new(), ready: Default::default() }))
}

pub(crate) struct Decoded<'a> {
    bytes: Box<dyn BufRead + 'a>,
    wide: Option<Decoder>,
    raw: Vec<u8>,
    ready: std::io::Cursor<Vec<u8>>,
}

impl Read for Decoded<'_> {
    fn read(&mut self, into: &mut [u8]) -> Result<usize> {
        if self.ready.fill_buf()?.is_empty() {
            let is_last = self.bytes.by_ref().take(CHUNK as u64).read_to_end(&mut self.raw)? < CHUNK;
            let mut text = String::with_capacity(2 * self.raw.len() + 16);
            let used = match &mut self.wide {
                Some(decoder) => decoder.decode_to_string(&self.raw, &mut text, false).1,
                None => {
                    // The last character may go on in the next chunk.
                    let start = self.raw.iter().rev().take(4).position(|byte| byte & 0xC0 != 0x80).filter(|_| !is_last);
                    let whole = self.raw.len() - start.map_or(0, |back| back + 1);
                    for chunk in self.raw[..whole].utf8_chunks() {
                        text += chunk.valid();
                        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
                    }
                    whole
                }
            };
            self.raw.drain(..used);
            // These pad a file's end, or part the records of a sequence.
            let spaced = text.bytes().map(|byte| if matches!(byte, 0 | 0x1A | 0x1E) { b' ' } else { byte });
            self.ready = std::io::Cursor::new(spaced.collect());
        }
        self.ready.read(into)
    }
}
