//! The solver at work in the rooms of another generator.

use super::order::AREA_HEIGHT;
use super::planner::{Planner, Stop};
use super::shape::{Fill, Shape, Volume};
use super::state::{COLOURS, Opening, Role, Space, Thing};
use super::syntax::Program;
use crate::error::Result;
use crate::lang::{Expression, Value, Words};
use crate::plane::{Convex, Pose, Segment, Spot};
use crate::scene::Scene;
use crate::stock::{Stock, Wish};
use std::collections::BTreeMap;
use std::rc::Rc;

/// So often a plan is tried before it is left out.
const TRIES: usize = 3;
/// What the plans call the design space that they fill.
const SPACE: &str = "space";

/// A room or a piece of ground, in a frame of its own.
pub(crate) struct Site {
    pub(crate) name: String,
    pub(crate) outline: Vec<Spot>,
    pub(crate) ceiling: Option<f64>,
    pub(crate) openings: Vec<Doorway>,
    /// What nothing may stand on.
    pub(crate) obstacles: Vec<Convex>,
    pub(crate) variables: BTreeMap<String, Value>,
    pub(crate) seed: u64,
}

/// A door or a window.
pub(crate) struct Doorway {
    pub(crate) is_door: bool,
    pub(crate) segment: Segment,
    pub(crate) heights: [f64; 2],
}

/// It keeps to the same assets from site to site.
pub(crate) struct Furnisher<'a>(Planner<'a>);

impl Program {
    /// With no plans yet.
    pub(crate) fn for_spaces() -> Self {
        Self { names: [SPACE.to_owned()].into(), ..Self::default() }
    }
}

impl<'a> Furnisher<'a> {
    pub(crate) fn new(stock: &'a Stock, plans: Rc<Program>, style: Option<&Expression>) -> Result<Self> {
        let mut planner = Planner::new(stock, plans, 0);
        planner.style = style.map(|search| planner.assets(search, Stock::found_by)).transpose()?;
        Ok(Self(planner))
    }

    /// Starts on an empty site. A hundred sites together may work twice as long as one layout.
    pub(crate) fn enter(&mut self, site: Site) {
        let Self(planner) = self;
        let mut space = Space::new(&site.name, site.outline, site.ceiling, COLOURS);
        space
            .volumes
            .extend(site.obstacles.into_iter().map(|plan| (Volume::new(Fill::Solid, plan, [0.0, f64::MAX]), None)));
        (planner.state.spaces, planner.state.things, planner.state.openings) = (vec![space], Vec::new(), Vec::new());
        (planner.variables, planner.random) = (site.variables, fastrand::Rng::with_seed(site.seed));
        planner.full_cells.clear();
        planner.work = planner.work.saturating_sub(crate::lang::MAX_WORK / 100);
        for Doorway { is_door, segment, heights } in site.openings {
            let name = if is_door { "door" } else { "window" }.to_owned();
            planner.state.add_opening(Opening { name, is_door, segment, heights, space: 0, is_inner: false });
        }
    }

    /// Fills the site, or a rectangle of it, by a plan or else with an asset of a class.
    pub(crate) fn fill(&mut self, what: &Words, part: Option<(Pose, Spot)>) -> Result<()> {
        let Self(planner) = self;
        let Some(plan) = planner.program.plans.get(&what.text).cloned() else { return self.put(what, part) };
        if let Some((pose, size)) = part {
            planner.state.add(Thing {
                pose,
                ..Thing::new(SPACE, Role::Area, Shape::plain(Fill::Area, size / 2.0, AREA_HEIGHT))
            });
            planner.each.push((SPACE.to_owned(), planner.state.things.len() - 1));
            planner.area = Some(Words { text: SPACE.to_owned(), span: what.span.clone() });
        }
        let outcome = planner.attempt(&plan, TRIES, &what.span);
        (planner.area, planner.each) = (None, Vec::new());
        match outcome {
            Err(Stop::NoRoom(failure)) => planner.left_out.push(failure.into()),
            outcome => outcome?,
        }
        Ok(())
    }

    /// In the middle, and made smaller if it does not fit.
    fn put(&mut self, what: &Words, part: Option<(Pose, Spot)>) -> Result<()> {
        let Self(planner) = self;
        let (kind, whole) = (planner.kind(what)?, crate::plane::Rect::around(&planner.state.space().outline));
        let (pose, size) = part.unwrap_or((Pose { at: whole.middle(), angle: 0.0 }, whole.size()));
        let wish = Wish { style: planner.style.as_deref(), packs: &planner.state.packs, ..Wish::any(&kind) };
        let chosen = planner.stock.choose(&wish, false, &mut planner.random)?;
        let headroom = planner.state.space().ceiling.unwrap_or(f64::MAX) / chosen.size[1];
        let chosen = chosen.scaled((size.x / chosen.size[0]).min(size.y / chosen.size[2]).min(headroom).min(1.0));
        let (shape, name) = (Shape::of(&chosen, &[]), kind.label.clone());
        let role = Role::Item { kind, chosen, has_top: false, has_storage: false };
        let thing = Thing { pose, ..Thing::new(&name, role, shape) };
        planner.state.spaces[0].walk.iter_mut().for_each(|walk| walk.add(&thing));
        planner.state.add(thing);
        Ok(())
    }

    /// Moves what was placed into a scene, where the site has this pose.
    pub(crate) fn leave(&mut self, origin: Pose, scene: &mut Scene) {
        let Self(planner) = self;
        scene.items.extend(planner.state.items(origin, scene.items.len()));
        for failure in planner.left_out.drain(..) {
            if scene.notes.len() < super::solved::MAX_EXPLAINED {
                scene.notes.push(format!("Left out of {} at {}", planner.state.spaces[0].name, failure.explain()));
            }
        }
    }
}
