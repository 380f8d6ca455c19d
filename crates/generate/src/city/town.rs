//! A town in the making, once it has its zones and its roads.

use super::growth::Growth;
use super::land::Land;
use super::memory::{Atom, Memory};
use super::network::{Network, RoadSet, SHORTEST, WIDEST};
use super::river::River;
use super::said::Said;
use super::site::Site;
use super::streets::Streets;
use super::syntax::{Points, Program};
use super::templates;
use super::zones::Zones;
use crate::error::Result;
use crate::lang::{Attributes, Globals, Span, Words, spot};
use crate::plane::{Line, Pose, Rect, Segment, Spot, rounded};
use crate::scene::{Item, Paint, Place, Scene};
use crate::stock::{Chosen, Kind, Stock, Wish};
use std::collections::BTreeMap;
use std::rc::Rc;

/// In metres, of a town.
const SIDES: std::ops::RangeInclusive<f64> = 100.0..=5_000.0;
const MAX_ITEMS: usize = 500_000;
/// So many assets take turns for one sort of building, tree or car.
pub(super) const VARIETY: usize = 8;

pub(super) type Assortment = Rc<(Rc<Kind>, Vec<Chosen>)>;

pub(super) struct Town<'a> {
    pub(super) program: &'a Program,
    pub(super) stock: &'a Stock,
    pub(super) globals: Globals,
    pub(super) memory: Memory,
    pub(super) river: River,
    pub(super) zones: Zones,
    pub(super) streets: Streets,
    pub(super) land: Land,
    /// The terrain that it is on, if any.
    pub(super) site: Option<Site>,
    /// 1 where traffic keeps to the right, and else −1.
    pub(super) side: f64,
    pub(super) scene: Scene,
    /// For each item and each place, the fact that it is there for.
    pub(super) item_facts: Vec<usize>,
    pub(super) place_facts: Vec<Option<usize>>,
    assortments: BTreeMap<String, Assortment>,
}

impl<'a> Town<'a> {
    pub(super) fn found(
        program: &'a Program,
        stock: &'a Stock,
        mut globals: Globals,
        scene: Scene,
        start: &Span,
        settings: &crate::Settings,
    ) -> Result<Self> {
        let [width, depth] =
            program.size.as_ref().ok_or_else(|| start.mistake("this recipe has no `town WIDTH by DEPTH`"))?;
        let size = Spot::new(width.number_within(SIDES, &mut globals)?, depth.number_within(SIDES, &mut globals)?);
        let (bounds, mut memory) = (Rect { min: Spot::zeros(), max: size }, Memory::new(program.rules.clone()));
        let (mut river, mut highway) = (River::new(Vec::new(), 0.0, 0.0), Vec::new());
        memory.state(["area".into(), size.product().into()]);
        if let Some((span, points, own)) = &program.river {
            let (width, bridges) = (
                own.number("width", [2.0, 20.0, 300.0], &mut globals)?,
                own.number("bridges", [50.0, 250.0, 2_000.0], &mut globals)?,
            );
            river =
                River::new(beyond_edges(course(points, span, bounds, &mut globals)?, bounds, width), width, bridges);
        }
        // A terrain's own river takes the place of the recipe's.
        let site = Site::find(
            program,
            settings,
            size,
            if river.line.is_empty() { 250.0 } else { river.bridges },
            &mut globals,
        )?;
        let (river, is_barred) = (site.as_ref().map_or(river, |site| site.river.clone()), |own: Segment| {
            site.as_ref().is_some_and(|site| site.is_barred(own))
        });
        if !river.line.is_empty() {
            memory.state(["river".into()]);
        }
        if let Some((points, set)) = &program.highway {
            highway = course(points, &set.span, bounds, &mut globals)?;
            if let Some(site) = &site {
                highway = site.divert(highway, bounds);
            }
            memory.state(["highway".into()]);
        }
        memory.infer(&mut globals)?;
        let zones = Zones::grow(size, &memory.said("nuclei"), &river, &highway, &is_barred, &mut globals.random)?;
        if zones.all.is_empty() {
            return Err(start
                .mistake("no rule gives this town a nucleus")
                .with_hint("write `fact nuclei suburban 1 1 centre`".to_owned())
                .into());
        }
        for (index, zone) in zones.all.iter().enumerate() {
            memory.state(["zone".into(), Atom::id(index), zone.kind.as_str().into(), zones.area(index).round().into()]);
        }
        memory.infer(&mut globals)?;
        let (names, mut styles) = (program.roads.iter().map(|own| own.0.text.as_str()), vec![None; zones.all.len()]);
        for said in memory.said("roads") {
            styles[said.index(1, zones.all.len())?].get_or_insert((said.choice(2, names.clone())?, said.fact));
        }
        let sets =
            program.roads.iter().map(|(name, own, _)| road_set(name, own, &mut globals)).collect::<Result<_>>()?;
        let (network, patterns) = (Network::new(sets), program.roads.iter().map(|own| &own.2[..]).collect());
        let mut growth = Growth {
            network,
            patterns,
            zones: &zones,
            styles,
            river: &river,
            bounds,
            is_barred: &is_barred,
            globals: &mut globals,
            streets: 0,
        };
        let set = |(_, Words { text, span }): &(Points, Words)| span.among("set of roads", text, names.clone());
        let main = program.highway.as_ref().map(set).transpose()?;
        let streets = Streets::new(match template(program, size, growth.globals)? {
            Some((template, angle)) => growth.lay_template(template, Pose { at: zones.all[0].nucleus, angle }, main),
            None => {
                if let Some(set) = main.filter(|_| !highway.is_empty()) {
                    growth.lay_highway(&Line::new(highway), set);
                }
                growth.grow()?
            }
        });
        let is_left =
            memory.said("drive").first().map(|said| said.word(1, &["left", "right"])).transpose()? == Some("left");
        let (mut land, side, (item_facts, place_facts, assortments)) =
            (Land::new(bounds), if is_left { -1.0 } else { 1.0 }, Default::default());
        site.iter().for_each(|site| site.claim(&mut land));
        Ok(Self {
            program,
            stock,
            globals,
            memory,
            river,
            zones,
            streets,
            land,
            site,
            side,
            scene,
            item_facts,
            place_facts,
            assortments,
        })
    }

    /// That of a `colour` fact, or else the usual one.
    pub(super) fn colour(&self, what: &str) -> Result<Option<[u8; 3]>> {
        let all = self.memory.said("colour");
        all.iter().find(|said| said.text(1).is_ok_and(|own| own == what)).map(|said| said.colour(2)).transpose()
    }

    pub(super) fn paint(&self, name: &'static str, usual: [u8; 3]) -> Result<Paint> {
        Ok((name, self.colour(name)?.unwrap_or(usual), 1.0))
    }

    /// So many assets of a class, as near to a size as there are.
    pub(super) fn assortment(
        &mut self,
        class: &Words,
        size: [Option<f64>; 3],
        count: usize,
        is_strict: bool,
    ) -> Result<Assortment> {
        let key = format!("{} {size:?} {count} {is_strict}", class.text);
        if !self.assortments.contains_key(&key) {
            self.globals.charge(20_000, &class.span)?;
            let kind = self.stock.class(class, || None)?;
            let wish = Wish { size, is_strict, ..Wish::any(&kind) };
            let all = (0..count)
                .map(|_| self.stock.choose(&wish, count > 1, &mut self.globals.random))
                .collect::<Result<_>>()?;
            self.assortments.insert(key.clone(), (kind, all).into());
        }
        Ok(self.assortments[&key].clone())
    }

    pub(super) fn add_item(&mut self, item: Item, zone: usize, said: &Said) -> Result<()> {
        if self.scene.items.len() == MAX_ITEMS {
            return Err(said.span.mistake(format!("a town has at most {MAX_ITEMS} things")).into());
        }
        self.scene.items.push(Item {
            room: self.zones.all[zone].name.clone(),
            rules: vec![said.rule.to_string()],
            ..item
        });
        self.item_facts.push(said.fact);
        Ok(())
    }

    pub(super) fn add_place(&mut self, place: Place, fact: Option<usize>) {
        let rule = fact.and_then(|fact| Some(self.memory.rules[self.memory.facts[fact].source.as_ref()?.0].title()));
        self.scene.places.push(Place { rule, ..place });
        self.place_facts.push(fact);
    }
}

/// The pattern of the streets and its angle, unless they grow.
fn template(program: &Program, size: Spot, globals: &mut Globals) -> Result<Option<(templates::Template, f64)>> {
    let Some((name, own)) = &program.streets else { return Ok(None) };
    let (Words { text, span }, spacing) = (name.name(globals)?, own.number("spacing", [50.0, 72.0, 300.0], globals)?);
    let template = match text.as_str() {
        "grown" => return Ok(None),
        "grid" => templates::grid(spacing, size.norm()),
        "radial" => templates::radial(spacing, size.norm()),
        other => return Err(span.unknown("pattern of streets", other, ["grown", "grid", "radial"]).into()),
    };
    Ok(Some((template, own.number("angle", [-360.0, 0.0, 360.0], globals)?.to_radians())))
}

fn road_set(name: &Words, own: &Attributes, globals: &mut Globals) -> Result<RoadSet> {
    let set = RoadSet {
        class: own.text("class", globals)?.unwrap_or_else(|| name.clone()).text,
        width: own.number("width", [3.0, 6.5, 28.0], globals)?,
        pavement: own.number("pavement", [0.3, 2.0, 10.0], globals)?,
        lanes: own.number("lanes", [1.0, 1.0, 4.0], globals)? as usize,
        speed: own.number("speed", [1.0, 30.0, 300.0], globals)?,
        spacing: own.number("spacing", [40.0, 65.0, 500.0], globals)?,
        access: own.number("access", [1.3 * SHORTEST, 1.3 * SHORTEST, 1_000.0], globals)?,
    };
    match set.width / 2.0 / set.lanes as f64 {
        _ if set.halves()[1] > WIDEST => {
            Err(name.span.mistake(format!("with its pavements, a road is at most {} m wide", 2.0 * WIDEST)).into())
        }
        ..1.5 => Err(name.span.mistake("a lane is at least 1.5 m wide, and `lanes` is for each direction").into()),
        _ => Ok(set),
    }
}

/// The smooth line of a river or a highway.
fn course(points: &Points, span: &Span, bounds: Rect, globals: &mut Globals) -> Result<Vec<Spot>> {
    let mut line = points.iter().map(|point| spot(point, globals)).collect::<Result<Vec<_>>>()?;
    line.dedup_by(|a, b| (*a - *b).norm() < 1.0);
    let segments = Vec::from_iter(line.windows(2).map(|ends| Segment(ends[0], ends[1])));
    let fault = match () {
        () if line.iter().any(|point| !bounds.widened(0.01).has(*point)) => "its points must lie in the town",
        () if segments.iter().map(Segment::length).sum::<f64>() < 3.0 * SHORTEST => "it is too short",
        () if segments.iter().any(|one| segments.iter().any(|other| one.crosses(other))) => "it crosses itself",
        () if segments.windows(2).any(|two| two[0].along().dot(&two[1].along()) < -0.2) => {
            "it turns by much more than a right angle"
        }
        () => return Ok(rounded(line, 3)),
    };
    Err(span.mistake(format!("this course will not do: {fault}")).into())
}

/// A river that ends at the town's edge goes on a little, so that its banks do too.
fn beyond_edges(mut line: Vec<Spot>, bounds: Rect, width: f64) -> Vec<Spot> {
    for _ in 0..2 {
        let last = Segment(line[line.len() - 2], line[line.len() - 1]);
        line.extend((!bounds.widened(-1.0).has(last.1)).then(|| last.1 + last.along() * (2.0 * width + 20.0)));
        line.reverse();
    }
    line
}
