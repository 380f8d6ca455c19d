//! Parts and annotations inside PLY and GLB files, where other readers pass over them.

use serde_json::Value;
use shapewright_segment::Selection;

const GLB_HEADER: usize = 20;

/// A binary PLY with one more element, whose rows each put a triangle in a part. A comment names each part.
///
/// A list of triangles for each part would be shorter, but some readers refuse lists of unequal length.
pub(super) fn ply_with_parts(ply: &[u8], parts: &[(String, &Selection)]) -> Option<Vec<u8>> {
    let end = ply.windows(11).position(|line| line == b"end_header\n")?;
    let comment = |(number, (name, _)): (usize, &(String, &Selection))| {
        format!("comment part {number} {}\n", name.replace("end_header", "end header").escape_default())
    };
    let rows = Vec::from_iter(
        parts.iter().zip(0..).flat_map(|((_, faces), part)| faces.iter().map(move |face| [part, face.0])),
    );
    let comments = String::from_iter(parts.iter().enumerate().map(comment));
    let header = format!("{comments}element part_face {}\nproperty uint part\nproperty uint face\n", rows.len());
    let rows = Vec::from_iter(rows.into_iter().flatten().flat_map(u32::to_le_bytes));
    Some([&ply[..end], header.as_bytes(), &ply[end..], &rows].concat())
}

/// A GLB's JSON, and the chunks after it.
pub(super) fn split_glb(glb: &[u8]) -> Option<(Value, &[u8])> {
    let length = u32::from_le_bytes(*glb.strip_prefix(b"glTF")?.get(8..)?.first_chunk()?) as usize;
    let (json, rest) = glb.get(GLB_HEADER..)?.split_at_checked(length)?;
    Some((serde_json::from_slice(json).ok()?, rest))
}

pub(super) fn glb_with_extras(glb: &[u8], extras: Value) -> Option<Vec<u8>> {
    let (mut document, rest) = split_glb(glb)?;
    document.as_object_mut()?.insert("extras".to_owned(), extras);
    let mut json = document.to_string().into_bytes();
    json.resize(json.len().next_multiple_of(4), b' ');
    let [total, length] =
        [GLB_HEADER + json.len() + rest.len(), json.len()].map(|length| u32::try_from(length).map(u32::to_le_bytes));
    Some([&glb[..8], &total.ok()?, &length.ok()?, b"JSON", &json, rest].concat())
}
