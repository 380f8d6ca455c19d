//! Export and import, of one asset with its annotations or of the whole library.

mod asset;
mod backup;
mod containers;
