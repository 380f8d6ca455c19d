use std::path::Path;

/// A kind of model file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// glTF 2.0 as JSON.
    Gltf,
    /// glTF 2.0 in one binary file.
    Glb,
    /// Autodesk FBX, binary or text.
    Fbx,
    /// Wavefront OBJ, with MTL.
    Obj,
    /// Stanford PLY, binary or text.
    Ply,
    /// STL, binary or text.
    Stl,
    /// Geomview OFF, binary or text.
    Off,
    /// COLLADA 1.4 and 1.5.
    Collada,
    /// The 3D Manufacturing Format.
    ThreeMf,
}

impl Format {
    /// The formats that can be read.
    pub const READABLE: &[Self] =
        &[Self::Gltf, Self::Glb, Self::Fbx, Self::Obj, Self::Ply, Self::Stl, Self::Off, Self::Collada, Self::ThreeMf];
    /// The formats that can be written.
    pub const WRITABLE: &[Self] = &[Self::Glb, Self::Ply, Self::Obj, Self::Stl, Self::Off];

    /// The format that a file's extension names, in any letter case.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::READABLE.iter().copied().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    /// The extension, in lower case and without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Gltf => "gltf",
            Self::Glb => "glb",
            Self::Fbx => "fbx",
            Self::Obj => "obj",
            Self::Ply => "ply",
            Self::Stl => "stl",
            Self::Off => "off",
            Self::Collada => "dae",
            Self::ThreeMf => "3mf",
        }
    }

    /// The format that a file's first bytes prove, for files that were given the wrong extension.
    pub(crate) fn by_signature(bytes: &[u8]) -> Option<Self> {
        let signatures: [(&[u8], Self); 4] = [
            (b"glTF\x02\0\0\0", Self::Glb),
            (b"Kaydara FBX Binary", Self::Fbx),
            (b"ply\nformat ", Self::Ply),
            (b"ply\r\nformat ", Self::Ply),
        ];
        signatures.into_iter().find(|(signature, _)| bytes.starts_with(signature)).map(|(_, format)| format)
    }

    pub(crate) fn list(formats: &[Self]) -> String {
        formats.iter().map(|format| format!(".{}", format.extension())).collect::<Vec<_>>().join(", ")
    }
}
