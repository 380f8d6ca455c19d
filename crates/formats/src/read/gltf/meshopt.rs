//! `EXT_meshopt_compression` and `KHR_meshopt_compression`.

use super::schema::Meshopt;
use crate::error::{Fault, Parsed};
use crate::limits::MAX_BYTES;
use meshopt::ffi;

/// The codec spends at least two bits on 256 bytes of vertices.
const MAX_EXPANSION: usize = 1024;

/// Unpacks a buffer view.
#[expect(unsafe_code, reason = "the safe wrappers need the stride at compile time")]
pub(super) fn decode(packed: &[u8], view: &Meshopt) -> Parsed<Vec<u8>> {
    let Meshopt { count, byte_stride: stride, .. } = *view;
    let size = count.saturating_mul(stride);
    if size > packed.len() * MAX_EXPANSION || size as u64 > MAX_BYTES {
        return Err(Fault::because(format!(
            "{count} elements cannot come from {} bytes of meshopt data",
            packed.len()
        )));
    }
    let unfit = || {
        Fault::because(format!(
            "meshopt mode {:?} and filter {:?} do not fit {count} elements of {stride} bytes",
            view.mode, view.filter
        ))
    };
    let decode = match (view.mode.as_str(), stride) {
        ("ATTRIBUTES", 4..=256) if stride % 4 == 0 => ffi::meshopt_decodeVertexBuffer,
        ("TRIANGLES", 2 | 4) if count % 3 == 0 => ffi::meshopt_decodeIndexBuffer,
        ("INDICES", 2 | 4) => ffi::meshopt_decodeIndexSequence,
        _ => return Err(unfit()),
    };
    let filter: Option<unsafe extern "C" fn(*mut std::ffi::c_void, usize, usize)> = match (view.filter.as_str(), stride)
    {
        ("" | "NONE", _) => None,
        ("OCTAHEDRAL", 4 | 8) => Some(ffi::meshopt_decodeFilterOct),
        ("QUATERNION", 8) => Some(ffi::meshopt_decodeFilterQuat),
        ("EXPONENTIAL", 4..=256) if stride % 4 == 0 => Some(ffi::meshopt_decodeFilterExp),
        ("COLOR", 4 | 8) => Some(ffi::meshopt_decodeFilterColor),
        _ => return Err(unfit()),
    };
    let mut words = vec![0u32; size.div_ceil(4)];
    // SAFETY: `words` is aligned and holds `count * stride` bytes, the stride suits the mode as checked above,
    // and the decoders are documented as safe on untrusted input.
    if unsafe { decode(words.as_mut_ptr().cast(), count, stride, packed.as_ptr(), packed.len()) } != 0 {
        return Err(Fault::because("its meshopt data is damaged"));
    }
    if let Some(filter) = filter {
        // SAFETY: as above; a filter works in place on the same bytes.
        unsafe { filter(words.as_mut_ptr().cast(), count, stride) };
    }
    Ok(words.into_iter().flat_map(u32::to_ne_bytes).take(size).collect())
}
