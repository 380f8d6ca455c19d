//! Each zone's agenda of buildings, on plots along its roads.

use super::land::Use;
use super::memory::Atom;
use super::said::Said;
use super::town::{Assortment, Town, VARIETY};
use crate::error::Result;
use crate::lang::{Attributes, Words};
use crate::plane::{Convex, Pose, Rect, Segment, Spot, angle_of};
use crate::scene::{Builder, Item, Place, PlaceKind};
use shapewright_mesh::interrupt::checkpoint;

/// In metres: the step between the sites that are tried, and how far behind a pavement a site's zone is looked up.
const STEP: f64 = 3.0;
const BEHIND: f64 = 8.0;
/// How far a plot is from others of its building, if that is to be apart.
const APART: f64 = 20.0;
/// How far a plot is from the pavement at least, and where a bend or a junction is in the way.
const PUSHES: [f64; 2] = [0.05, 1.2];
/// How far the middle of a plot may lie beyond the end of its road, where that is a junction or a turning circle.
const OVERRUN: f64 = 2.0;
const PATH: f64 = 1.6;
/// So many buildings are tried at one site.
const TRIES: usize = 3;

struct Building {
    name: String,
    /// A plot with none stays empty.
    assets: Option<Assortment>,
    /// The most that it is wide and deep.
    size: [f64; 2],
    /// The land before it, beside it in all, and behind it where there is room.
    setback: f64,
    gap: f64,
    garden: f64,
    ground: Option<[u8; 3]>,
}

struct Entry {
    said: Said,
    zone: usize,
    building: usize,
    /// Without one, it fills what the others leave.
    count: Option<usize>,
    is_special: bool,
    is_apart: bool,
    weight: f64,
}

/// A way, and how far along it a plot on its right starts.
type Site = (usize, f64);

/// A building of which there is a set number, for the rules that look along the road.
pub(super) struct Landmark {
    pub(super) name: String,
    pub(super) way: usize,
    pub(super) station: f64,
}

impl Town<'_> {
    pub(super) fn build_up(&mut self) -> Result<Vec<Landmark>> {
        let mut sites = vec![Vec::new(); self.zones.all.len()];
        for (way, own) in self.streets.ways.iter().enumerate() {
            for site in (0..(own.line.length() / STEP) as u32).map(|step| (way, f64::from(step) * STEP)) {
                sites[self.zones.at(self.behind(site))].push(site);
            }
        }
        for (zone, own) in sites.iter().enumerate() {
            self.memory.state(["frontage".into(), Atom::id(zone), (own.len() as f64 * STEP).into()]);
        }
        self.memory.infer(&mut self.globals)?;
        let mut agenda =
            self.memory.said("agenda").into_iter().map(|said| self.entry(said)).collect::<Result<Vec<_>>>()?;
        let buildings =
            self.program.buildings.iter().map(|(name, own)| self.building(name, own)).collect::<Result<Vec<_>>>()?;
        // The special ones choose first, and of those the largest.
        agenda.sort_by_key(|entry| (!entry.is_special, -buildings[entry.building].size.iter().product::<f64>() as i64));
        let (mut landmarks, mut ground) = (Vec::new(), Builder::default());
        for (entry, count) in agenda.iter().filter_map(|entry| Some((entry, entry.count?))) {
            let (building, nucleus, own) =
                (&buildings[entry.building], self.zones.all[entry.zone].nucleus, &mut sites[entry.zone]);
            match entry.is_special {
                true => own.sort_by_cached_key(|&site| (self.behind(site) - nucleus).norm() as u64),
                false => self.globals.random.shuffle(own),
            }
            let before = landmarks.len();
            for &site in own.iter() {
                if landmarks.len() - before < count
                    && let Some(width) = self.try_plot(site, entry, building, &mut ground)?
                {
                    landmarks.push(Landmark {
                        name: building.name.clone(),
                        way: site.0,
                        station: site.1 + width / 2.0,
                    });
                }
            }
            if landmarks.len() - before < count {
                let (zone, found) = (&self.zones.all[entry.zone].name, landmarks.len() - before);
                self.scene.notes.push(format!(
                    "Left out: {zone} has room for only {found} of {count} {} ({})",
                    building.name, entry.said.rule
                ));
            }
        }
        let mut fillers = vec![Vec::new(); sites.len()];
        agenda.iter().filter(|entry| entry.count.is_none()).for_each(|entry| fillers[entry.zone].push(entry));
        for way in 0..self.streets.ways.len() {
            self.fill(way, &fillers, &buildings, &mut ground)?;
        }
        self.scene.fixtures.push(ground.finish("plots", None));
        Ok(landmarks)
    }

    fn behind(&self, (way, station): Site) -> Spot {
        let ray = self.streets.ways[way].line.at(station + 2.0 * STEP);
        ray.0 + ray.inward() * (self.streets.set(way).halves()[1] + BEHIND)
    }

    fn entry(&self, said: Said) -> Result<Entry> {
        let is_any = ["any", "-1"].contains(&said.text(3)?.as_str());
        Ok(Entry {
            zone: said.index(1, self.zones.all.len())?,
            building: said.choice(2, self.program.buildings.iter().map(|(name, _)| name.text.as_str()))?,
            count: (!is_any).then(|| said.number(3, 0.0, 1e5)).transpose()?.map(|count| count as usize),
            is_special: said.word(4, &["special", "ordinary"])? == "special",
            is_apart: said.word(5, &["adjacent", "apart"])? == "apart",
            weight: if said.has(6) { said.number(6, 0.0, 1e6)? } else { 1.0 },
            said,
        })
    }

    fn building(&mut self, name: &Words, own: &Attributes) -> Result<Building> {
        let globals = &mut self.globals;
        let size =
            [own.number("width", [2.0, 10.0, 200.0], globals)?, own.number("depth", [2.0, 10.0, 200.0], globals)?];
        let (class, height) = (own.text("class", globals)?, own.number("height", [1.0, 8.0, 500.0], globals)?);
        let is_strict = own.get("strict").map_or(Ok(false), |strict| strict.holds(globals))?;
        Ok(Building {
            name: name.text.clone(),
            size,
            setback: own.number("setback", [0.0, 3.0, 100.0], globals)?,
            gap: own.number("gap", [0.0, 3.0, 100.0], globals)?,
            garden: own.number("garden", [0.0, 3.0, 100.0], globals)?,
            ground: own.colour("ground", globals)?,
            assets: class
                .map(|class| self.assortment(&class, [size[0], height, size[1]].map(Some), VARIETY, is_strict))
                .transpose()?,
        })
    }

    fn fill(
        &mut self,
        way: usize,
        fillers: &[Vec<&Entry>],
        buildings: &[Building],
        ground: &mut Builder,
    ) -> Result<()> {
        checkpoint();
        let mut station = -BEHIND;
        while station < self.streets.ways[way].line.length() {
            let (own, mut width) = (&fillers[self.zones.at(self.behind((way, station)))], None);
            for _ in 0..TRIES {
                let mut left = self.globals.random.f64() * own.iter().map(|entry| entry.weight).sum::<f64>();
                if let Some(entry) =
                    own.iter().find(|entry| (left -= entry.weight, left < 0.0).1).filter(|_| width.is_none())
                {
                    width = self.try_plot((way, station), entry, &buildings[entry.building], ground)?;
                }
            }
            station += width.map_or(STEP / 2.0, |width| width + 0.05);
        }
        Ok(())
    }

    /// Gives the width of the plot, if it has room.
    fn try_plot(
        &mut self,
        (way, station): Site,
        entry: &Entry,
        building: &Building,
        ground: &mut Builder,
    ) -> Result<Option<f64>> {
        self.globals.charge(20, &entry.said.span)?;
        let chosen =
            building.assets.as_ref().map(|own| own.1[self.globals.random.usize(..own.1.len())].fitted(building.size));
        let [width, depth] = chosen.as_ref().map_or(building.size, |chosen| [chosen.size[0], chosen.size[2]]);
        let (line, whole) = (&self.streets.ways[way].line, width + building.gap);
        let is_paved = |junction: usize| !self.streets.junctions[junction].borders.is_empty();
        let [before, after] = self.streets.ways[way].junctions.map(|end| if is_paved(end) { OVERRUN } else { 0.0 });
        if !(-before..line.length() + after).contains(&(station + whole / 2.0)) {
            return Ok(None);
        }
        let chord = Segment(line.at(station).0, line.at(station + whole).0);
        let front = chord.between((chord.length() - whole) / 2.0, (chord.length() + whole) / 2.0);
        let half = self.streets.set(way).halves()[1];
        let edge = half
            + line.between(station, station + whole).iter().map(|&point| front.measure(point).y).fold(0.0, f64::max);
        let shapes = PUSHES
            .iter()
            .flat_map(|push| [building.garden, building.garden.min(0.5)].map(|garden| (edge + push, garden)));
        let plots =
            shapes.map(|(near, garden)| (near, Convex::band(front, [near, near + building.setback + depth + garden])));
        let is_free = |plot: &Convex| {
            self.land.is_free(plot, |_| true)
                && (!entry.is_apart || self.land.is_far(plot, APART, Use::Plot(entry.building)))
        };
        let Some((near, plot)) = plots.into_iter().find(|(_, plot)| is_free(plot)) else { return Ok(None) };
        building.ground.iter().for_each(|&colour| ground.floor(plot.corners(), -0.04, ("plot", colour, 1.0)));
        if let Some((chosen, assets)) = chosen.zip(building.assets.as_ref()) {
            let pose = Pose {
                at: front.middle() + front.inward() * (near + building.setback + depth / 2.0),
                angle: angle_of(-front.inward()),
            };
            let path = Convex::band(
                front.between((whole - PATH) / 2.0, (whole + PATH) / 2.0),
                [half, near + building.setback + depth / 2.0],
            );
            ground.floor(path.corners(), -0.01, ("path", [196, 192, 182], 1.0));
            self.land.claim(Use::Taken, path);
            self.land.claim(Use::Building, Rect::centred(Spot::new(width, depth) / 2.0).placed(pose));
            self.add_item(Item::new(&building.name, &assets.0, chosen, pose, -0.05), entry.zone, &entry.said)?;
        }
        self.add_place(Place::new(PlaceKind::Plot, &building.name, plot.corners(), [0.0; 2]), Some(entry.said.fact));
        self.land.claim(Use::Plot(entry.building), plot);
        Ok(Some(whole))
    }
}
