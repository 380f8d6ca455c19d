use serde_json::{Value, json};
use shapewright_mesh::interrupt::checkpoint;
use std::io;

pub(super) const VERTICES: Option<u32> = Some(34962);
pub(super) const INDICES: Option<u32> = Some(34963);
pub(super) const U16: u32 = 5123;
pub(super) const U32: u32 = 5125;
const F32: u32 = 5126;

/// The binary chunk, with the views and accessors that describe it.
#[derive(Default)]
pub(super) struct Buffer {
    /// The bytes of each view, padded. One vector of them all would be copied each time that it grew.
    parts: Vec<Vec<u8>>,
    length: usize,
    views: Vec<Value>,
    pub(super) accessors: Vec<Value>,
}

impl Buffer {
    pub(super) fn view(&mut self, mut bytes: Vec<u8>, target: Option<u32>) -> usize {
        checkpoint();
        self.views.push(json!({ "buffer": 0, "byteOffset": self.length, "byteLength": bytes.len(), "target": target }));
        bytes.resize(bytes.len().next_multiple_of(4), 0);
        self.length += bytes.len();
        self.parts.push(bytes);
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
        let view = self.view(Vec::from_iter(finite.map(f32::to_le_bytes)).into_flattened(), target);
        self.accessor(view, F32, rows.len(), N)
    }

    /// The file, in pieces. Members of the document that are null or empty are left out, as glTF demands.
    pub(super) fn finish(self, mut document: Value) -> io::Result<Vec<Vec<u8>>> {
        document["buffers"] = if self.length == 0 { Value::Null } else { json!([{ "byteLength": self.length }]) };
        (document["bufferViews"], document["accessors"]) = (self.views.into(), self.accessors.into());
        prune(&mut document);
        let mut json = serde_json::to_vec(&document)?;
        json.resize(json.len().next_multiple_of(4), b' ');
        let mut file = Vec::new();
        for (length, kind, parts) in [(json.len(), b"JSON", vec![json]), (self.length, b"BIN\0", self.parts)] {
            if length > 0 {
                file.push([(length as u32).to_le_bytes(), *kind].concat());
                file.extend(parts);
            }
        }
        let size = u32::try_from(12 + file.iter().map(Vec::len).sum::<usize>())
            .map_err(|_| io::Error::other("a GLB cannot hold more than 4 GiB"))?;
        file.insert(0, [*b"glTF", 2u32.to_le_bytes(), size.to_le_bytes()].concat());
        Ok(file)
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
