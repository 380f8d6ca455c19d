use crate::Budget;
use shapewright_features::Frame;
use shapewright_mesh::Model;
use shapewright_render::{RenderOptions, Rendered, View, render};
use shapewright_repair::approximate;

/// Drawing has the time budget to itself, and at least so many seconds. A small budget thus keeps the true picture.
const MIN_DRAWING_SECONDS: u64 = 60;

/// The thumbnail that [`analyze`](crate::analyze) would give in this frame and view.
pub fn thumbnail(model: &Model, frame: &Frame, view: View) -> Rendered {
    draw(model, frame, view, &drawing_budget(Budget::from_environment().unwrap_or_default()))
}

pub(crate) fn drawing_budget(budget: Budget) -> Budget {
    Budget { seconds: budget.seconds.max(MIN_DRAWING_SECONDS), ..budget }
}

/// Past the budget, it draws the model's coarse solid in its place, with a warning.
pub(crate) fn draw(model: &Model, frame: &Frame, view: View, budget: &Budget) -> Rendered {
    let mut options = RenderOptions::default();
    options.upright = frame.to_upright();
    options.view = view;
    budget.run(|| render(model, &options)).unwrap_or_else(|exceeded| {
        let coarse = approximate(&model.mesh()).map(|repaired| repaired.solid.mesh().clone());
        let mut rendered = render(&coarse.unwrap_or_default().into(), &options);
        rendered.warnings.push(format!("drawing it {exceeded}, so its picture shows only its rough shape"));
        rendered
    })
}
