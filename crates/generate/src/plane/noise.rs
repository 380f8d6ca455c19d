//! Chance that depends on a place alone, and so not on the order of work.

/// A seed with a number stirred into it (SplitMix64).
pub(crate) fn mixed(seed: u64, number: u64) -> u64 {
    let stir = |value: u64, shift: u32, factor: u64| (value ^ (value >> shift)).wrapping_mul(factor);
    let start = seed.rotate_left(23).wrapping_add(number.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
    stir(stir(stir(start, 30, 0xBF58_476D_1CE4_E5B9), 27, 0x94D0_49BB_1331_11EB), 31, 1)
}

/// From 0 to 1, for a cell of a lattice.
pub(crate) fn share(seed: u64, [column, row]: [i64; 2]) -> f64 {
    (mixed(seed, (column as u64) << 32 ^ row as u64 & 0xFFFF_FFFF) >> 11) as f64 / (1u64 << 53) as f64
}
