//! Chance that depends on a place alone, and so not on the order of work.

use super::Spot;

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

/// Gradient noise (Perlin 2002), from about −1 to 1, with about one hill to each unit.
pub(crate) fn noise(seed: u64, at: Spot) -> f64 {
    const WAYS: [[f64; 2]; 8] =
        [[1.4, 0.6], [0.6, 1.4], [-0.6, 1.4], [-1.4, 0.6], [-1.4, -0.6], [-0.6, -1.4], [0.6, -1.4], [1.4, -0.6]];
    let cell = [at.x as i64 - i64::from(at.x < 0.0), at.y as i64 - i64::from(at.y < 0.0)];
    let [x, z] = [at.x - cell[0] as f64, at.y - cell[1] as f64];
    let corner = |right: i64, down: i64| {
        let way = WAYS[(mixed(seed, ((cell[0] + right) << 32 ^ (cell[1] + down) & 0xFFFF_FFFF) as u64) >> 61) as usize];
        way[0] * (x - right as f64) + way[1] * (z - down as f64)
    };
    let blend = |from: f64, to: f64, share: f64| {
        from + (to - from) * share * share * share * (share * (6.0 * share - 15.0) + 10.0)
    };
    blend(blend(corner(0, 0), corner(1, 0), x), blend(corner(0, 1), corner(1, 1), x), z)
}

/// From 0 to 1 as a value goes from one end to the other, with no kink.
pub(crate) fn eased(value: f64, [from, to]: [f64; 2]) -> f64 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}
