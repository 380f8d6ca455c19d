//! The collection's palette.

/// A material's name, and its colour in sRGB.
pub(crate) type Paint = (&'static str, u32);

pub(crate) fn linear(color: u32) -> [f32; 4] {
    let [red, green, blue] =
        [16, 8, 0].map(|shift| shapewright_mesh::srgb_to_linear((color >> shift & 255) as f32 / 255.0));
    [red, green, blue, 1.0]
}

pub(crate) const OAK: Paint = ("oak", 0xD9A566);
pub(crate) const WALNUT: Paint = ("walnut", 0x96623F);
pub(crate) const LEATHER: Paint = ("leather", 0x6F4A33);
pub(crate) const STEEL: Paint = ("steel", 0xB9C3CF);
pub(crate) const IRON: Paint = ("iron", 0x5D6675);
pub(crate) const BRASS: Paint = ("brass", 0xE8B84A);
pub(crate) const INK: Paint = ("ink", 0x2A2B33);
pub(crate) const CREAM: Paint = ("cream", 0xF7EFDD);
pub(crate) const RED: Paint = ("red", 0xD14B45);
pub(crate) const RUST: Paint = ("rust", 0xE8833A);
pub(crate) const MUSTARD: Paint = ("mustard", 0xE6B03F);
pub(crate) const GREEN: Paint = ("green", 0x5FA36B);
pub(crate) const TEAL: Paint = ("teal", 0x3F9C9C);
pub(crate) const BLUE: Paint = ("blue", 0x4A78BD);
pub(crate) const SKIN: Paint = ("skin", 0xEDB48E);
pub(crate) const WHITE: Paint = ("white", 0xF4F5F2);
pub(crate) const SAGE: Paint = ("sage", 0x9DB5A0);
pub(crate) const PINE: Paint = ("pine", 0x3F7D58);
pub(crate) const CARD: Paint = ("cardboard", 0xC9A070);
pub(crate) const STONE: Paint = ("stone", 0xCFC8B8);
pub(crate) const SKY: Paint = ("sky", 0xA9D3E8);

/// Paints that differ from one stand-in of a crowd to the next.
pub(crate) const FACADE: Paint = ("facade", 0xF7EFDD);
pub(crate) const ROOFING: Paint = ("roofing", 0xB5573F);
pub(crate) const BODYWORK: Paint = ("bodywork", 0xD14B45);
pub(crate) const LEAVES: Paint = ("leaves", 0x5FA36B);
pub(crate) const ALTERNATIVES: [(Paint, &[u32]); 4] = [
    (FACADE, &[0xC9805F, 0xF4F5F2, 0xEBD49C, 0xB9C8B4, 0xB86F55]),
    (ROOFING, &[0x5D6675, 0x8A5440, 0x6B6F78, 0xA8503C, 0x4E5561]),
    (BODYWORK, &[0x4A78BD, 0xF4F5F2, 0xE6B03F, 0x3F9C9C, 0x5D6675]),
    (LEAVES, &[0x76AE5C, 0x4F9460, 0x8DB85E]),
];
