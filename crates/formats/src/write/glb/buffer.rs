use serde_json::{Value, json};
use std::io::{self, Write};

pub(super) const VERTICES: Option<u32> = Some(34962);
pub(super) const INDICES: Option<u32> = Some(34963);
pub(super) const U16: u32 = 5123;
pub(super) const U32: u32 = 5125;
const F32: u32 = 5126;

/// The binary chunk, with the views and accessors that describe it.
#[derive(Default)]
pub(super) struct Buffer {
    bytes: Vec<u8>,
    views: Vec<Value>,
    pub(super) accessors: Vec<Value>,
}

impl Buffer {
    pub(super) fn view(&mut self, bytes: impl IntoIterator<Item = u8>, target: Option<u32>) -> usize {
        let start = self.bytes.len();
        self.bytes.extend(bytes);
        self.views.push(
            json!({ "buffer": 0, "byteOffset": start, "byteLength": self.bytes.len() - start, "target": target }),
        );
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.views.len() - 1
    }

    /// Describes a view as `count` rows of `width` components.
    pub(super) fn accessor(&mut self, view: usize, component: u32, count: usize, width: usize) -> usize {
        let kind = match width {
            1 => "SCALAR".to_owned(),
            16 => "MAT4".to_owned(),
            _ => format!("VEC{width}"),
        };
        self.accessors.push(json!({ "bufferView": view, "componentType": component, "count": count, "type": kind }));
        self.accessors.len() - 1
    }

    /// Adds rows of floats. glTF allows no NaN, so those become zero.
    pub(super) fn floats<const N: usize>(&mut self, rows: &[[f32; N]], target: Option<u32>) -> usize {
        let finite = rows.as_flattened().iter().map(|&value| if value.is_finite() { value } else { 0.0 });
        let view = self.view(finite.flat_map(f32::to_le_bytes), target);
        self.accessor(view, F32, rows.len(), N)
    }

    /// Writes the file. Members of the document that are null or empty are left out, as glTF demands.
    pub(super) fn finish(self, mut document: Value, out: &mut impl Write) -> io::Result<()> {
        document["buffers"] =
            if self.bytes.is_empty() { Value::Null } else { json!([{ "byteLength": self.bytes.len() }]) };
        (document["bufferViews"], document["accessors"]) = (self.views.into(), self.accessors.into());
        prune(&mut document);
        let mut json = serde_json::to_vec(&document)?;
        json.resize(json.len().next_multiple_of(4), b' ');
        let chunks: Vec<(&[u8], &[u8; 4])> =
            [(&json[..], b"JSON"), (&self.bytes, b"BIN\0")].into_iter().filter(|c| !c.0.is_empty()).collect();
        let size = u32::try_from(12 + chunks.iter().map(|(bytes, _)| 8 + bytes.len()).sum::<usize>());
        out.write_all(b"glTF\x02\0\0\0")?;
        out.write_all(&size.map_err(|_| io::Error::other("a GLB cannot hold more than 4 GiB"))?.to_le_bytes())?;
        chunks.into_iter().try_for_each(|(bytes, kind)| {
            [&(bytes.len() as u32).to_le_bytes(), kind, bytes].iter().try_for_each(|b| out.write_all(b))
        })
    }
}

fn prune(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(prune),
        Value::Object(members) => members.retain(|_, member| {
            prune(member);
            !(member.is_null() || *member == "" || *member == json!([]) || *member == json!({}))
        }),
        _ => {}
    }
}
