use std::path::Path;
use std::sync::Arc;

/// The only kinds of file that a model may pull in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ResourceKind {
    /// An OBJ's material file.
    Material,
    /// A glTF's binary data.
    Buffer,
    /// A texture.
    Image,
}

impl ResourceKind {
    /// The extensions that such a file may have.
    pub(crate) fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Material => &["mtl"],
            Self::Buffer => &["bin", "glbin", "glbuf", "drc"],
            Self::Image => &["png", "jpg", "jpeg", "tga", "webp", "tif", "tiff", "bmp", "dds", "gif"],
        }
    }

    pub(crate) fn admits(self, path: &Path) -> bool {
        path.extension().is_some_and(|found| self.extensions().iter().any(|known| found.eq_ignore_ascii_case(known)))
    }
}

/// A model's mention of another file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct Reference {
    /// What the file should be.
    pub kind: ResourceKind,
    /// The path as the model spells it, from the model's folder.
    pub path: String,
}

/// Where a model's other files come from. Any closure of the same form will do.
pub trait Resources {
    /// The contents of a file, or why it is not to be had, such as "not found".
    fn open(&mut self, reference: &Reference) -> Result<Arc<[u8]>, String>;
}

impl<F: FnMut(&Reference) -> Result<Arc<[u8]>, String>> Resources for F {
    fn open(&mut self, reference: &Reference) -> Result<Arc<[u8]>, String> {
        self(reference)
    }
}
