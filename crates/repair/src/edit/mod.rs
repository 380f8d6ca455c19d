//! Local changes to a solid, which keep it one.

mod editor;
mod refine;
mod resample;
mod simplify;
mod tidy;

pub(crate) use editor::Editor;
pub(crate) use refine::refine;
pub(crate) use resample::resample;
pub(crate) use simplify::simplify;
pub(crate) use tidy::tidy;
