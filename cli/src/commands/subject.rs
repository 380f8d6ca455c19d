//! A model that a command works on: any file, or an asset of the library.

use super::files;
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use shapewright_features::Frame;
use shapewright_formats::{Format, Loaded};
use shapewright_library::{AssetId, Library};
use shapewright_mesh::Model;
use std::path::Path;

pub(super) struct Subject {
    pub(super) loaded: Loaded,
    pub(super) asset: Option<(Library, AssetId)>,
}

impl Subject {
    /// A file is read as it is, unless the library is needed. What is neither gets the error of a missing file.
    /// An output that would replace the source of an asset is refused.
    pub(super) fn open(input: &Path, needs_library: bool, output: Option<&Path>, place: &Place) -> Outcome<Self> {
        let find = || {
            let library = place.open()?;
            Ok::<_, Failure>(
                Some((library.find(&input.to_string_lossy())?, library)).map(|(id, library)| (library, id)),
            )
        };
        let asset = match (needs_library, input.exists()) {
            (false, true) => None,
            (false, false) if Format::of(input).is_some() => find().unwrap_or(None),
            _ => find()?,
        };
        if let Some(((library, _), output)) = asset.as_ref().zip(output) {
            files::check_no_source(library, output)?;
        }
        let loaded = asset.as_ref().map_or_else(|| files::read(input), |(library, id)| Ok(library.model(id)?))?;
        Ok(Self { loaded, asset })
    }

    /// Which way an asset faces. Of a file that is not known.
    pub(super) fn front(&self) -> Outcome<Option<shapewright_mesh::Vector>> {
        Ok(self
            .asset
            .as_ref()
            .map(|(library, id)| library.placement(id))
            .transpose()?
            .map(|placement| placement.front.into()))
    }

    /// Writes a model that was made from it. A picture shows it upright in this frame.
    pub(super) fn write(&self, model: &Model, frame: &Frame, output: &Path) -> Outcome {
        files::write_upright(model, frame, output, &self.loaded)
    }
}
