use super::search::chosen;
use crate::call::{Call, Json, Query};
use crate::jobs::Started;
use crate::lanes::Lane;
use crate::problem::{Problem, Result};
use crate::reply::Download;
use crate::route::{Access, Route};
use schemars::JsonSchema;
use serde::Deserialize;
use shapewright_library::{PictureOptions, ThumbnailOptions, ThumbnailReport, parse_background};
use shapewright_render::PictureFormat;

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new("GET /api/assets/{asset}/thumbnail", thumbnail, "A picture of an asset").in_lane(Lane::Drawing),
        Route::new("POST /api/thumbnails", thumbnails, "Draw many assets, into an archive").open_to(Access::Readers),
    ]
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Look {
    /// The side in pixels, from 16 to 2,048. It is usually 256.
    size: Option<u32>,
    /// png, webp, jpeg or gif.
    format: Option<String>,
    /// Such as #f4f2ee, white or black. It is usually transparent.
    background: Option<String>,
    /// Degrees around and above, such as 35,20, or front, back, left, right, top or bottom.
    view: Option<String>,
    /// Show the parts in colour.
    parts: bool,
    /// Show only this part in colour.
    part: Option<String>,
    /// Show how good every viewpoint is.
    scores: bool,
    /// Turn it once round in so many frames.
    turntable: Option<usize>,
}

impl Look {
    fn options(self) -> Result<PictureOptions> {
        let (mut options, expected) = (PictureOptions::default(), |name: &str, what: &dyn std::fmt::Display| {
            Problem::bad(format!("{name}: {what}"))
        });
        (options.size, options.frames) = (self.size.unwrap_or(options.size), self.turntable.unwrap_or(1));
        (options.parts, options.part, options.scores) = (self.parts, self.part, self.scores);
        let usual = if options.frames > 1 { PictureFormat::Gif } else { PictureFormat::Png };
        options.format =
            self.format.map_or(Ok(usual), |text| text.parse()).map_err(|error| expected("format", &error))?;
        options.view = self.view.map(|text| text.parse()).transpose().map_err(|error| expected("view", &error))?;
        options.background = self
            .background
            .map_or(Ok(None), |text| parse_background(&text))
            .map_err(|error| expected("background", &error))?;
        Ok(options)
    }
}

fn thumbnail(call: &Call, Query(look): Query<Look>) -> Result<Download> {
    let (asset, options) = (call.library.asset(&call.asset()?)?, look.options()?);
    let stored = (options == PictureOptions::default()).then(|| std::fs::read(&asset.thumbnail).ok()).flatten();
    let bytes = stored.map_or_else(|| call.library.picture(&asset.id, &options), Ok)?;
    Ok(Download::new(format!("{}.{}", asset.name, options.format.extension()), bytes))
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
struct Batch {
    /// Ids, names or source paths.
    assets: Option<Vec<String>>,
    /// Or every asset that this search finds; `*` finds all.
    search: Option<String>,
    /// Also lay them out on a contact sheet.
    sheet: bool,
}

fn thumbnails(call: &Call, (Query(look), Json(batch)): (Query<Look>, Json<Batch>)) -> Result<Started<ThumbnailReport>> {
    let ids = chosen(&call.library, batch.assets.as_deref(), batch.search.as_deref())?
        .ok_or_else(|| Problem::bad("give assets or a search"))?;
    let mut options = ThumbnailOptions::default();
    (options.picture, options.sheet) = (look.options()?, batch.sheet);
    call.start("thumbnails", move |library, reporter| {
        let folder = tempfile::tempdir()?;
        let report = library.draw_assets(&ids, folder.path(), &options, reporter.progress())?;
        reporter.offer(folder.path(), "thumbnails.zip").map(|()| report)
    })
}
