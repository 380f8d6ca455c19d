use super::schema::Document;
use crate::error::{Fault, Parsed};
use crate::read::text::{decode, narrow};
use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use serde_json::Value;

const OLD_VERSION: &str = "this is glTF 1.0, and only 2.0 is read; export it again";

/// The JSON of a `.gltf` or `.glb` file, and a GLB's binary chunk.
pub(super) fn open(bytes: &[u8]) -> Parsed<(Document, Option<&[u8]>)> {
    let (json, binary) = if bytes.starts_with(b"glTF") { chunks(bytes)? } else { (bytes, None) };
    let json = narrow(json);
    let json = decode(&json, None);
    let document: Document =
        serde_json::from_str(&json).or_else(|error| forgiving(&json).ok_or(error)).map_err(|error| {
            let version = serde_json::from_str::<Value>(&json).ok().map(|root| root["asset"]["version"].to_string());
            if version.is_some_and(|version| version.trim_start_matches('"').starts_with('1')) {
                return Fault::because(OLD_VERSION);
            }
            let message = error.to_string();
            let cause = if error.is_eof() {
                "the JSON ends early; it may be cut short"
            } else {
                message.split(" at line ").next().unwrap_or_default()
            };
            Fault::new(format!("line {}, column {}", error.line(), error.column()), cause)
        })?;
    if document.asset.is_none() && document.meshes.is_empty() {
        return Err(Fault::because("this JSON is not glTF: it has no \"asset\""));
    }
    // Extensions to lights, materials and textures change only the look. Unknown compression hides the shape.
    let known = ["KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression"];
    match document
        .extensions_required
        .iter()
        .find(|name| name.contains("compression") && !known.contains(&name.as_str()))
    {
        Some(name) => Err(Fault::new("extensionsRequired", format!("{name} is not supported"))),
        None => Ok((document, binary)),
    }
}

/// A second try, for exporters that write NaN, null for what is absent, -1 for no index, or 8.0 for 8.
fn forgiving(json: &str) -> Option<Document> {
    fn mend(value: &mut Value) {
        match value {
            Value::Number(number) => {
                *value = number
                    .as_f64()
                    .filter(|n| n.fract() == 0.0 && n.abs() < 1e15)
                    .map_or(value.clone(), |n| (n as i64).into())
            }
            Value::Array(items) => items.iter_mut().for_each(mend),
            Value::Object(members) => members.retain(|key, member| {
                mend(member);
                let has_null = member.as_array().is_some_and(|items| items.contains(&Value::Null));
                !(member.is_null() || has_null || *member == -1 && key != "rotation")
            }),
            _ => {}
        }
    }
    let finite =
        || ["-Infinity", "Infinity", "NaN"].into_iter().fold(json.to_owned(), |json, word| json.replace(word, "null"));
    let mut root: Value = serde_json::from_str(json).or_else(|_| serde_json::from_str(&finite())).ok()?;
    mend(&mut root);
    serde_json::from_value(root).ok()
}

fn chunks(bytes: &[u8]) -> Parsed<(&[u8], Option<&[u8]>)> {
    let cut_short = |at: usize, what: String| {
        Fault::new(format!("byte {at}"), format!("{what}, but the file has {} bytes; it may be cut short", bytes.len()))
    };
    let word =
        |at: usize| bytes.get(at..).and_then(|rest| rest.first_chunk()).map(|word| u32::from_le_bytes(*word) as usize);
    if word(4) == Some(1) {
        return Err(Fault::because(OLD_VERSION));
    }
    let (mut json, mut binary, mut at) = (None, None, 12);
    while let Some((length, kind)) = word(at).zip(bytes.get(at + 4..at + 8)).filter(|_| binary.is_none()) {
        let chunk = bytes
            .get(at + 8..at + 8 + length)
            .ok_or_else(|| cut_short(at, format!("a chunk of {length} bytes starts here")))?;
        match kind {
            b"JSON" => json = json.or(Some(chunk)),
            b"BIN\0" => binary = Some(chunk),
            _ => {}
        }
        at += 8 + length;
        // Chunks are padded to four bytes, which some exporters leave out of the length.
        if bytes.get(at.next_multiple_of(4) + 4..).is_some_and(|rest| rest.starts_with(b"BIN\0")) {
            at = at.next_multiple_of(4);
        }
    }
    Ok((json.ok_or_else(|| cut_short(12, "a JSON chunk should start here".to_owned()))?, binary))
}

/// The contents of a `data:` URI, or `None` if it is another kind.
pub(super) fn data_uri(uri: &str) -> Option<Parsed<Vec<u8>>> {
    const LENIENT: GeneralPurposeConfig = GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true);
    let (kind, data) = uri.strip_prefix("data:")?.split_once(',')?;
    let mut data: Vec<u8> = percent_encoding::percent_decode_str(data).collect();
    if !kind.ends_with("base64") {
        return Some(Ok(data));
    }
    data.retain(|byte| !byte.is_ascii_whitespace());
    let decoded = GeneralPurpose::new(&base64::alphabet::STANDARD, LENIENT).decode(data);
    Some(decoded.map_err(|error| Fault::because(format!("its base64 data is damaged: {error}"))))
}
