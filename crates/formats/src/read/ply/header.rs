use crate::error::Parsed;
use crate::read::scanner::Scanner;
use crate::read::text::{decode, excerpt};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Scalar {
    fn parse(scanner: &mut Scanner) -> Parsed<Self> {
        let start = scanner.clone();
        Ok(match scanner.word().unwrap_or_default().to_ascii_lowercase().as_slice() {
            b"char" | b"int8" => Self::I8,
            b"uchar" | b"uint8" => Self::U8,
            b"short" | b"int16" => Self::I16,
            b"ushort" | b"uint16" => Self::U16,
            b"int" | b"int32" => Self::I32,
            b"uint" | b"uint32" => Self::U32,
            b"int64" => Self::I64,
            b"uint64" => Self::U64,
            b"float" | b"float32" => Self::F32,
            b"double" | b"float64" => Self::F64,
            _ => return Err(start.unexpected("a type such as float or int")),
        })
    }

    pub(super) fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }
}

pub(super) struct Property {
    pub(super) name: String,
    /// The type of the length, if this is a list.
    pub(super) length: Option<Scalar>,
    pub(super) scalar: Scalar,
}

pub(super) struct Element {
    pub(super) name: String,
    pub(super) count: usize,
    pub(super) properties: Vec<Property>,
    /// Where it is declared.
    offset: usize,
}

pub(super) struct Header {
    pub(super) encoding: Encoding,
    pub(super) elements: Vec<Element>,
    pub(super) textures: Vec<String>,
}

impl Header {
    /// Reads the header, and leaves the scanner at the first byte of the body.
    pub(super) fn parse(scanner: &mut Scanner) -> Parsed<Self> {
        scanner.skip_empty_lines();
        if !scanner.clone().word().is_some_and(|word| word.eq_ignore_ascii_case(b"ply")) {
            return Err(scanner.unexpected("\"ply\""));
        }
        scanner.skip_line();
        let ends_with_return_alone = matches!(scanner.rest(), [b'\r', next, ..] if *next != b'\n');
        let mut header = Self { encoding: Encoding::Text, elements: Vec::new(), textures: Vec::new() };
        let lower = |scanner: &mut Scanner| decode(scanner.word().unwrap_or_default(), None).to_lowercase();
        loop {
            scanner.skip_line();
            if !scanner.skip_empty_lines() {
                return Err(scanner.unexpected("\"end_header\""));
            }
            match lower(scanner).as_str() {
                "format" => {
                    header.encoding = match lower(scanner).as_str() {
                        "ascii" => Encoding::Text,
                        "binary_little_endian" => Encoding::LittleEndian,
                        "binary_big_endian" => Encoding::BigEndian,
                        other => return Err(scanner.fault(format!("unknown format {}", excerpt(other.as_bytes())))),
                    }
                }
                "element" => {
                    let (name, count) = (lower(scanner), scanner.count("a count")?);
                    header.elements.push(Element { name, count, properties: Vec::new(), offset: scanner.offset() });
                }
                "property" => {
                    let is_list = lower(&mut scanner.clone()) == "list" && scanner.word().is_some();
                    let length = is_list.then(|| Scalar::parse(scanner)).transpose()?;
                    let (scalar, name) = (Scalar::parse(scanner)?, lower(scanner));
                    let element = header
                        .elements
                        .last_mut()
                        .ok_or_else(|| scanner.fault("a property comes before any element"))?;
                    element.properties.push(Property { name, length, scalar });
                }
                "comment" if lower(scanner) == "texturefile" => header.textures.push(scanner.name()),
                "end_header" => break,
                _ => {}
            }
        }
        // Exactly one line end, since a binary body may begin with the same bytes.
        scanner.skip_line();
        if !(scanner.take(b'\r') && ends_with_return_alone) {
            scanner.take(b'\n');
        }
        header.check_counts(scanner)?;
        Ok(header)
    }

    fn check_counts(&self, scanner: &Scanner) -> Parsed<()> {
        let mut left = scanner.rest().len();
        for element in &self.elements {
            let least =
                |p: &Property| if self.encoding == Encoding::Text { 1 } else { p.length.unwrap_or(p.scalar).size() };
            let needed = element.count.saturating_mul(element.properties.iter().map(least).sum());
            left = left.checked_sub(needed).ok_or_else(|| {
                let Element { name, count, offset, .. } = element;
                scanner.fault_at(
                    *offset,
                    format!(
                        "{count} of element \"{name}\" cannot fit in the {left} bytes left; the file may be cut short"
                    ),
                )
            })?;
        }
        Ok(())
    }
}
