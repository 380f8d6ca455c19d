//! The files that a scene is written to.

use super::command::numbers;
use crate::failure::{Failure, Outcome};
use shapewright_generate::{Scene, SceneFormat};
use shapewright_render::View;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(super) struct Outputs {
    /// A .glb, .dae, .svg, .png, .json, .ttl, .geojson, .height.png or .r16 file; may be repeated
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Vec<PathBuf>,
    /// A picture's side in pixels
    #[arg(long, value_name = "N", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(16..=2048))]
    size: u32,
    /// A picture's view: degrees around and above, such as 35,40, or top
    #[arg(long, allow_hyphen_values = true)]
    view: Option<View>,
    /// A picture at eye level, from the scene's own viewpoint or from a point along an angle
    #[arg(long, value_name = "X,Z,ANGLE", conflicts_with = "view", value_parser = numbers::<3>)]
    eye: Option<Option<[f64; 3]>>,
}

impl Outputs {
    /// Refuses a file of no known format.
    pub(super) fn check(&self) -> Outcome {
        self.output.iter().try_for_each(|path| format_of(path).map(drop))
    }

    /// The files of a level of detail have its number in their names.
    pub(super) fn write(&self, scene: &Scene, level: Option<usize>) -> Outcome {
        for path in &self.output {
            let format = match format_of(path)? {
                // Where the ground is level, such a name is a picture's like any other.
                SceneFormat::HeightPng if scene.height_map.is_none() => SceneFormat::Png,
                format => format,
            };
            let path =
                &level.map_or(path.clone(), |level| path.with_extension(format!("lod{level}.{}", format.extension())));
            let bytes = match (format, self.eye) {
                (SceneFormat::Png, Some(eye)) => scene.picture_from(self.size, eye),
                (SceneFormat::Png, None) => scene.picture(self.size, self.view),
                (SceneFormat::Collada, _) => {
                    let mut files = scene.to_collada(&path.file_stem().unwrap_or_default().to_string_lossy())?;
                    for (texture, bytes) in
                        files.split_off(1).into_iter().map(|(name, bytes)| (path.with_file_name(name), bytes))
                    {
                        std::fs::write(&texture, bytes).map_err(Failure::of(&texture))?;
                    }
                    Ok(files.swap_remove(0).1)
                }
                _ => scene.to_bytes(format),
            }?;
            std::fs::write(path, bytes).map_err(Failure::of(path))?;
        }
        Ok(())
    }
}

fn format_of(path: &Path) -> Outcome<SceneFormat> {
    let known = Vec::from_iter(SceneFormat::ALL.iter().map(|format| format.extension()));
    let unknown =
        || Failure::Usage(format!("{}: the output must end in one of .{}", path.display(), known.join(", .")));
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.match_indices('.').find_map(|(dot, _)| SceneFormat::of(&name[dot + 1..])).ok_or_else(unknown)
}

/// A run may be saved over the one that it came from, which a failure must not cost.
pub(super) fn write_whole(path: &Path, text: &str) -> Outcome {
    let part = path.with_added_extension("part");
    std::fs::write(&part, text).and_then(|()| std::fs::rename(&part, path)).map_err(Failure::of(path))
}

/// Refuses an output that is one of some other files, which are `what`.
pub(super) fn check_apart<'a>(output: &Path, mut others: impl Iterator<Item = &'a Path>, what: &str) -> Outcome {
    let place = |path: &Path| dunce::canonicalize(path).or_else(|_| std::path::absolute(path)).ok();
    match others.any(|other| place(other) == place(output)) {
        true => Err(Failure::Usage(format!("{}: this is {what}, so it is not written over", output.display()))),
        false => Ok(()),
    }
}
