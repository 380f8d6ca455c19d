//! Parts and annotations inside PLY and GLB files, where other readers pass over them.

use serde_json::Value;
use shapewright_segment::Selection;

const GLB_HEADER: usize = 20;

/// A binary PLY with one more element: `part`, with a list of triangles for each. A comment names each.
pub(super) fn ply_with_parts(ply: &[u8], parts: &[(String, &Selection)]) -> Option<Vec<u8>> {
    let end = ply.windows(11).position(|line| line == b"end_header\n")?;
    let comment = |(name, _): &(String, &Selection)| {
        format!("comment part {}\n", name.replace("end_header", "end header").escape_default())
    };
    let header = format!(
        "{}element part {}\nproperty list uint uint face_indices\n",
        String::from_iter(parts.iter().map(comment)),
        parts.len()
    );
    let lists =
        parts.iter().flat_map(|(_, faces)| [faces.len() as u32].into_iter().chain(faces.iter().map(|face| face.0)));
    Some(
        [&ply[..end], header.as_bytes(), &ply[end..]]
            .concat()
            .into_iter()
            .chain(lists.flat_map(u32::to_le_bytes))
            .collect(),
    )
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
