//! Every reader of models. An input is an extension on a line, a file, and after a mark, what any other file holds.
#![no_main]

use shapewright_formats::{Reference, read_bytes};

const MARK: &[u8] = b"\n--other--\n";

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(end) = data.iter().take(5).position(|&byte| byte == b'\n') else { return };
    let (name, rest) = (format!("model.{}", String::from_utf8_lossy(&data[..end])), &data[end + 1..]);
    let mark = rest.windows(MARK.len()).position(|window| window == MARK);
    let (file, other) = mark.map_or((rest, rest), |at| (&rest[..at], &rest[at + MARK.len()..]));
    if let Ok(loaded) = read_bytes(name.as_ref(), file, &mut |_: &Reference| Ok(other.into())) {
        let mesh = loaded.model.mesh();
        assert!(!mesh.triangles().is_empty());
        assert!(mesh.faces().flat_map(|face| mesh.corners(face)).all(|corner| corner.coords.norm().is_finite()));
    }
});
