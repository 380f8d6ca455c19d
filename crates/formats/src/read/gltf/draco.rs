//! `KHR_draco_mesh_compression`.

use super::accessors::{Table, normalize};
use super::schema::Accessor;
use crate::error::{Fault, Parsed};
use crate::limits::{MAX_BYTES, MAX_TRIANGLES};
use draco_core::{DataType, DecodeLimits, DecoderBuffer, MeshDecoder};

pub(super) struct Unpacked(draco_core::Mesh);

impl Unpacked {
    pub(super) fn new(packed: &[u8]) -> Parsed<Self> {
        let limits =
            DecodeLimits::default().with_max_faces(MAX_TRIANGLES as u64).with_max_points(3 * MAX_TRIANGLES as u64);
        let mut buffer = DecoderBuffer::new(packed).with_limits(limits.with_max_decoded_bytes(MAX_BYTES));
        let mut mesh = draco_core::Mesh::new();
        let decoded = MeshDecoder::new().decode(&mut buffer, &mut mesh);
        decoded.map_err(|error| Fault::because(format!("its Draco data is damaged: {error}")))?;
        Ok(Self(mesh))
    }

    pub(super) fn indices(&self) -> Vec<u32> {
        self.0.faces().iter().flatten().map(|point| point.0).collect()
    }

    pub(super) fn attribute(&self, id: usize, accessor: &Accessor) -> Parsed<Table<f32>> {
        let attribute = self.0.attribute_by_unique_id(id as u32).filter(|attribute| attribute.num_components() > 0);
        let attribute = attribute.ok_or_else(|| Fault::because(format!("its Draco data has no attribute {id}")))?;
        let width = usize::from(attribute.num_components()).min(4);
        let mut values = attribute.read_f32s(self.0.num_points(), width);
        if attribute.data_type() != DataType::Float32 {
            normalize(&mut values, accessor);
        }
        Ok(Table { values, width })
    }
}
