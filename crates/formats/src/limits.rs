//! The sizes past which a file is refused.

/// Bytes in one file, or in one buffer or archive once it is unpacked.
pub const MAX_BYTES: u64 = 4 << 30;
/// Triangles in a model, counting every instance.
pub const MAX_TRIANGLES: usize = 50_000_000;
/// Nodes in a scene, counting every instance.
pub const MAX_NODES: usize = 1_000_000;
/// Levels of nodes, or of XML elements, within each other.
pub const MAX_DEPTH: usize = 1_000;
/// Pixels along either side of an image.
pub const MAX_IMAGE_SIDE: u32 = 16_384;
