//! `place` and `area`: from a statement to things in a room.

use super::choice::Spotted;
use super::planner::{Outcome, Planner, Stop};
use super::request::{Bound, Inherited, LONGEST, Request};
use super::rules::{Aim, Rule, Verb};
use super::shape::{Fill, Shape, Volume};
use super::state::{COLOURS, Role, Space, State, Thing};
use super::syntax::{Block, Order};
use crate::error::Result;
use crate::lang::{Expression, Span};
use crate::plane::{Pose, Rect, Spot};
use crate::stock::{Kind, Stock, Wish};
use std::rc::Rc;

pub(super) const MAX_THINGS: usize = 5_000;
/// Things in one pile.
const MAX_STACK: usize = 8;
/// An area is lower than a window's sill.
pub(super) const AREA_HEIGHT: f64 = 0.5;
/// In metres from its first thing, how far a block may reach.
const BLOCK_REACH: f64 = 25.0;

/// Things that are placed as one, in the frame of its shape.
pub(super) struct Parcel {
    things: Vec<Thing>,
    shape: Rc<Shape>,
}

impl From<Thing> for Parcel {
    fn from(thing: Thing) -> Self {
        Self { shape: thing.shape.clone(), things: vec![thing] }
    }
}

/// A `place` with its words looked up.
pub(super) struct Prepared<'a> {
    order: &'a Order,
    kind: Option<Rc<Kind>>,
    name: String,
    rules: Vec<Inherited>,
}

impl Planner<'_> {
    pub(super) fn place(&mut self, order: &Order, span: &Span) -> Outcome {
        let space = self.state.current;
        let outcome = self.prepare(order).map_err(Stop::from).and_then(|prepared| self.place_all(&prepared, span));
        self.state.current = space;
        outcome
    }

    /// It also moves to the room that a rule names.
    pub(super) fn prepare<'a>(&mut self, order: &'a Order) -> Result<Prepared<'a>> {
        let kind = (!self.program.plans.contains_key(&order.what.text)).then(|| self.kind(&order.what)).transpose()?;
        let name =
            order.name.clone().unwrap_or_else(|| kind.as_ref().map_or(&order.what.text, |kind| &kind.label).clone());
        let mut rules = self.inherit(&order.rules, kind.as_deref())?;
        let is_named = |space: &Space| {
            order.rules.iter().any(|rule| {
                rule.verb == Verb::Inside && matches!(&rule.aim, Some(Aim::Words(words)) if words.text == space.name)
            })
        };
        self.state.current = self.state.spaces.iter().position(is_named).unwrap_or(self.state.current);
        self.keep_to_area(&mut rules);
        Ok(Prepared { order, kind, name, rules })
    }

    /// Within an `inside` block, all that stands on the floor stands in its area.
    fn keep_to_area(&self, rules: &mut Vec<Inherited>) {
        let area = self.area.clone().filter(|_| rules.iter().all(|(rule, _)| !rule.verb.is_ground()));
        rules.extend(area.map(|area| {
            (
                Rule { verb: Verb::Inside, span: area.span.clone(), aim: Some(Aim::Words(area)), numbers: Vec::new() },
                false,
            )
        }));
    }

    fn place_all(&mut self, prepared: &Prepared, span: &Span) -> Outcome {
        let order = prepared.order;
        let count = order.count.as_ref().map(|count| count.number_within(0.0..=MAX_THINGS as f64, self)).transpose()?;
        let count = count
            .map_or(if order.allows_fewer || order.until.is_some() { usize::MAX } else { 1 }, |count| count as usize);
        let mut pile: Vec<Spotted> = Vec::new();
        for number in 0..count {
            if order.until.as_ref().map_or(Ok(false), |condition| condition.holds(self))? {
                break;
            }
            let placed = self.request(prepared, count, span).and_then(|(parcel, request)| {
                let above = pile.last().filter(|_| request.rule(Verb::Stacked).is_some() && pile.len() < MAX_STACK);
                match above.and_then(|below| self.on_top_of(below, &request)) {
                    Some(spot) => self.settle(&parcel, request, Some(spot)),
                    None => (self.settle(&parcel, request, None), pile.clear()).0,
                }
            });
            match placed {
                Err(Stop::NoRoom(failure)) if order.allows_fewer => {
                    // Fewer will do, but none at all is worth a note.
                    self.left_out.extend((number == 0 && order.count.is_some()).then(|| failure.into()));
                    break;
                }
                placed => pile.push(placed?),
            }
        }
        Ok(())
    }

    /// The next thing or block of an order, and what the solver is to do with it.
    pub(super) fn request(&mut self, prepared: &Prepared, company: usize, span: &Span) -> Outcome<(Parcel, Request)> {
        let rules = self.bind(&prepared.rules)?;
        let parcel = match &prepared.kind {
            Some(kind) => self.item(prepared, kind, &rules)?.into(),
            None => self.block(&self.program.plans[&prepared.order.what.text].clone(), &prepared.order.what.span)?,
        };
        let request =
            Request { name: prepared.name.clone(), span: span.clone(), shape: parcel.shape.clone(), rules, company };
        Ok((parcel, request))
    }

    fn item(&mut self, Prepared { order, name, .. }: &Prepared, kind: &Rc<Kind>, rules: &[Bound]) -> Result<Thing> {
        let has = |verb| rules.iter().find(|rule| rule.verb == verb);
        let size = [Verb::Wide, Verb::High, Verb::Deep].map(|verb| has(verb).and_then(|rule| rule.numbers[0]));
        let asks = [(&order.search, Stock::found_by as fn(&Stock, &str) -> _), (&order.query, Stock::selected_by)];
        let filters = asks
            .into_iter()
            .filter_map(|(text, ask)| Some(self.assets(text.as_ref()?, ask)))
            .collect::<Result<Vec<_>>>()?;
        let key = format!("{} {size:?} {:?}", kind.iri(), Vec::from_iter(filters.iter().map(Rc::as_ptr)));
        let chosen = match self.state.picks.get(&key).filter(|_| has(Verb::Mixed).is_none()) {
            Some(known) => known.clone(),
            None => {
                let wish = Wish {
                    kind,
                    filters: &filters,
                    size,
                    style: self.style.as_deref(),
                    packs: &self.state.packs,
                    is_strict: false,
                };
                let mut chosen = self.stock.choose(&wish, has(Verb::Mixed).is_some(), &mut self.random)?;
                // The height of a thing with a top is that of the top, and not that of a tap on it.
                if size[1].and(has(Verb::Top)).is_some() {
                    chosen.size[1] /= chosen.piece.top_share();
                }
                if self.state.picks.insert(key, chosen.clone()).is_none() {
                    self.state.packs.extend(chosen.pack.clone());
                }
                chosen
            }
        };
        let shape = Shape::of(&chosen, rules);
        Ok(Thing::new(
            name,
            Role::Item {
                kind: kind.clone(),
                chosen,
                has_top: has(Verb::Top).is_some(),
                has_storage: has(Verb::Storage).is_some(),
            },
            shape,
        ))
    }

    /// Solves a plan on an empty floor. To the room it is then one box for each thing that stands there, with their clearances.
    fn block(&mut self, plan: &Block, span: &Span) -> Outcome<Parcel> {
        let floor = Space::new("", Rect::centred(Spot::repeat(BLOCK_REACH)).corners().into(), None, COLOURS);
        let empty = State {
            spaces: vec![floor],
            picks: self.state.picks.clone(),
            packs: self.state.packs.clone(),
            ..State::default()
        };
        let outer = (
            std::mem::replace(&mut self.state, empty),
            self.area.take(),
            std::mem::take(&mut self.each),
            std::mem::replace(&mut self.is_in_block, true),
        );
        let (outcome, inner) = (self.run(plan), std::mem::take(&mut self.state));
        (self.state, self.area, self.each, self.is_in_block) = outer;
        outcome?;
        let plans = Vec::from_iter(inner.things.iter().map(|thing| thing.plan()));
        if plans.is_empty() {
            return Err(span.mistake("this plan places nothing").into());
        }
        let bounds = Rect::around(plans.iter().flat_map(|plan| plan.corners()));
        let (centring, mut volumes) = (Pose { at: -bounds.middle(), angle: 0.0 }, Vec::new());
        let things = Vec::from_iter(
            inner.things.iter().map(|thing| Thing { pose: centring.then(thing.pose), ..(**thing).clone() }),
        );
        for thing in &things {
            volumes.push(Volume::new(
                thing.shape.volumes[0].fill,
                thing.plan(),
                [thing.bottom, thing.bottom + thing.shape.height],
            ));
            volumes.extend(
                thing
                    .shape
                    .volumes
                    .iter()
                    .filter(|own| own.fill == Fill::Clearance)
                    .map(|own| own.placed(thing.pose, thing.bottom)),
            );
        }
        let (half, height) =
            (bounds.size() / 2.0, things.iter().map(|thing| thing.bottom + thing.shape.height).fold(0.0, f64::max));
        (self.state.picks, self.state.packs) = (inner.picks, inner.packs);
        Ok(Parcel { things, shape: Shape { half, height, foot: Rect::centred(half), volumes }.into() })
    }

    pub(super) fn place_area(&mut self, name: &str, size: &[Expression; 2], rules: &[Rule], span: &Span) -> Outcome {
        let size = Spot::new(size[0].number_within(0.1..=LONGEST, self)?, size[1].number_within(0.1..=LONGEST, self)?);
        let parcel = Parcel::from(Thing::new(name, Role::Area, Shape::plain(Fill::Area, size / 2.0, AREA_HEIGHT)));
        let rules = self.inherit(rules, None).and_then(|rules| self.bind(&rules))?;
        self.settle(
            &parcel,
            Request { name: name.to_owned(), span: span.clone(), shape: parcel.shape.clone(), rules, company: 1 },
            None,
        )
        .map(drop)
    }

    /// The place on top of the last of a pile, if there is room.
    fn on_top_of(&self, below: &Spotted, request: &Request) -> Option<Spotted> {
        let (mut ground, height) = ((*below.ground).clone(), self.state.things.last()?.shape.height);
        (ground.level.height, ground.level.headroom) = (ground.level.height + height, ground.level.headroom - height);
        let (own, hosts) = (
            request.shape.volumes[0].placed(below.pose, ground.level.height),
            Vec::from_iter(self.state.hosts(ground.host)),
        );
        let mut others =
            self.state.space().volumes.iter().filter(|(_, owner)| owner.is_none_or(|owner| !hosts.contains(&owner)));
        let is_free = !others.any(|(placed, _)| own.avoids(0.0, placed) && own.plan.overlaps(&placed.plan));
        (is_free && ground.level.headroom >= request.shape.height)
            .then(|| Spotted { ground: ground.into(), pose: below.pose })
    }
}

impl Parcel {
    pub(super) fn len(&self) -> usize {
        self.things.len()
    }

    /// Its things at a place, where the first will have this index.
    pub(super) fn at(&self, spot: &Spotted, request: &Request, first: usize) -> Vec<Thing> {
        let placed = |thing: &Thing| {
            let mut thing = Thing {
                pose: spot.pose.then(thing.pose),
                bottom: thing.bottom + spot.ground.level.height,
                ..thing.clone()
            };
            thing.host = thing.host.map(|host| host + first).or(spot.ground.host);
            if self.things.len() == 1 {
                thing.rules = request
                    .rules
                    .iter()
                    .filter(|rule| rule.verb as u8 <= Verb::Turned as u8)
                    .map(Bound::wording)
                    .collect();
            }
            thing
        };
        self.things.iter().map(placed).collect()
    }
}
