//! The REST routes. Each does what a command does, and gives the same JSON.

mod about;
mod annotations;
mod assets;
mod geometry;
mod jobs;
mod ontologies;
mod page;
mod pictures;
mod scenes;
mod search;
mod segmentations;
mod suggestions;
mod upkeep;

use crate::route::Route;

pub(crate) fn routes() -> Vec<Route> {
    let tables = [
        about::routes,
        search::routes,
        assets::routes,
        pictures::routes,
        geometry::routes,
        segmentations::routes,
        annotations::routes,
        suggestions::routes,
        ontologies::routes,
        scenes::routes,
        upkeep::routes,
        jobs::routes,
    ];
    tables.into_iter().flat_map(|table| table()).collect()
}
