use super::block::{Block, extent};
use super::contacts::Passages;
use super::elements::{Element, Reader};
use super::grammar::Grammar;
use super::looks::Look;
use super::ontology::Values;
use super::roofs::roof;
use super::run::{Focus, Run};
use super::walls::{Gap, LINING, Shell};
use crate::error::{Error, Result};
use crate::lang::{Cursor, Globals, spot};
use crate::layout::{Doorway, Furnisher, Site};
use crate::plane::{Convex, Pose, Rect, Segment, Spot, area, inset};
use crate::scene::{Builder, Filling, Place, PlaceKind};
use crate::{Generator, Recipe, Scene, Settings, Stock};
use shapewright_mesh::interrupt::checkpoint;

/// In metres: the land around a design, how much of it stays free beside a block and before an entrance, and a floor's thickness.
const MARGIN: f64 = 9.0;
const BESIDE: f64 = 0.6;
const FORECOURT: f64 = 3.0;
const FLOOR: f64 = 0.06;

/// The floor plan that a Virtual World Grammar gives to some activities.
pub struct World<'a> {
    stock: &'a Stock,
    recipe: String,
    seed: u64,
    grammar: Grammar,
    variables: Values,
    elements: Vec<Element>,
    looks: Vec<Look>,
    blocks: Vec<Block>,
    notes: Vec<String>,
}

impl<'a> World<'a> {
    /// Finds a plan. If there is none, the error says which validator rejected what.
    pub fn plan(recipe: &Recipe, stock: &'a Stock, settings: &Settings) -> Result<Self> {
        Generator::World.check(settings)?;
        let grammar = Grammar::parse(Cursor::new(&recipe.source)?)?;
        let mut globals = Globals::of(&grammar.lets, recipe, settings)?;
        let looks = grammar.looks(&mut globals)?;
        let mut reader =
            Reader { ontology: &grammar.ontology, globals: &mut globals, elements: Vec::new(), notes: Vec::new() };
        reader.read(&grammar, settings.activities.as_ref(), stock)?;
        let Reader { elements, notes, .. } = reader;
        let variables = globals.variables.clone();
        let mut world = Self {
            stock,
            recipe: recipe.stem(),
            seed: settings.seed,
            grammar,
            variables,
            elements,
            looks,
            blocks: Vec::new(),
            notes,
        };
        let mut run = world.run(&mut globals);
        let kept = settings.keep.as_ref().map(|earlier| run.keep(earlier)).transpose()?;
        if kept.is_none() {
            run.add_block(run.grammar.start, None, None, false)?;
        }
        run.search()?;
        world.blocks = run.blocks;
        world.notes.extend(kept);
        Ok(world)
    }

    fn run<'b>(&'b self, globals: &'b mut Globals) -> Run<'b> {
        let Self { grammar, elements, looks, blocks, .. } = self;
        Run {
            grammar,
            globals,
            elements,
            looks,
            blocks: blocks.clone(),
            focus: Focus::default(),
            locals: Values::new(),
            culprit: None,
            calls: 0,
        }
    }

    /// Builds the plan in 3D, and furnishes it.
    pub fn scene(&self) -> Result<Scene> {
        let (mut scene, passages) = (Scene::new(Generator::World, &self.recipe, self.seed), Passages::of(&self.blocks));
        let mut globals = Globals { variables: self.variables.clone(), ..Globals::new(self.seed) };
        let style = self.grammar.theme(&mut globals)?.and_then(|theme| theme.style.as_ref());
        let has_roofs = self.grammar.choices.get("roofs").map_or(Ok(true), |choice| choice.holds(&mut globals))?;
        let (mut furnisher, mut run) =
            (Furnisher::new(self.stock, self.grammar.plans.clone(), style)?, self.run(&mut globals));
        let (mut roofs, mut openings) = (Builder::default(), Vec::new());
        let land = extent(&self.blocks).widened(MARGIN).corners();
        scene.notes.clone_from(&self.notes);
        scene.places.push(Place::new(PlaceKind::Ground, "grounds", &land, [0.0; 2]));
        for (index, block) in self.blocks.iter().enumerate() {
            checkpoint();
            let (look, mut builder) = (&self.looks[block.shape], Builder::default());
            let shell = Shell { blocks: &self.blocks, looks: &self.looks, passages: &passages, index };
            let gaps = if block.is_outdoors { Vec::new() } else { shell.gaps() };
            builder.prism(&block.outline, [-FLOOR, 0.0], look.floor);
            if !block.is_outdoors {
                shell.build(&gaps, &mut builder);
                has_roofs.then(|| roof(block, look, &mut roofs));
            }
            let (kind, height) =
                if block.is_outdoors { (PlaceKind::Path, 0.0) } else { (PlaceKind::Room, look.height) };
            scene.places.push(Place {
                rule: block.record.rule.clone(),
                ..Place::new(kind, block.name(), &block.outline, [0.0, height])
            });
            scene.fixtures.push(builder.finish(block.name(), None));
            openings.extend(gaps.iter().map(|gap| opening(block, gap)));
            self.furnish(index, &gaps, &mut run, &mut furnisher).map_err(|mut error| {
                if let Error::Recipe(mistake) = &mut error {
                    mistake.message += &format!(", in furnishing {:?}", block.name());
                }
                error
            })?;
            furnisher.leave(block.pose, &mut scene);
        }
        let mut lawn = Builder::default();
        lawn.floor(&land, -FLOOR, self.looks[self.blocks[0].shape].land);
        scene.fixtures.extend([lawn.finish("land", None), roofs.finish("roofs", None)]);
        if let Some(filling) = self.grammar.choices.get("grounds") {
            let (first, variables) = (scene.items.len(), self.variables.clone());
            let (obstacles, outline) = (self.obstacles(&passages), land.into());
            furnisher.enter(Site {
                name: "grounds".to_owned(),
                outline,
                ceiling: None,
                openings: Vec::new(),
                obstacles,
                variables,
                seed: self.seed,
            });
            run.focus = Focus::default();
            furnisher.fill(&filling.name(&mut run)?, None)?;
            furnisher.leave(Pose::default(), &mut scene);
            scene.items[first..].iter_mut().for_each(|item| item.position[1] -= FLOOR);
        }
        // At the way in, or at the door of the largest room.
        let rooms = self.blocks.iter().filter(|block| block.element.is_some() && !self.blocks[0].is_outdoors);
        let start = rooms.max_by_key(|block| area(&block.outline) as u64).unwrap_or(&self.blocks[0]);
        scene
            .stand(start.pose.at + start.pose.front() * if start.is_outdoors { -2.0 } else { 0.4 }, start.pose.front());
        scene.places.extend(openings);
        scene.design = serde_json::to_value(Vec::from_iter(self.blocks.iter().map(|block| &block.record))).ok();
        scene.view = [20.0, if has_roofs { 42.0 } else { 60.0 }];
        scene.note_stand_ins();
        Ok(scene)
    }

    /// In the block's own frame, where its plans see its values and its element's attributes.
    fn furnish(&self, index: usize, gaps: &[Gap], run: &mut Run, furnisher: &mut Furnisher) -> Result<()> {
        let (block, mut variables) = (&self.blocks[index], self.variables.clone());
        let outline = inset(&block.own_outline, if block.is_outdoors { 0.0 } else { LINING });
        let attributes = block.element.iter().flat_map(|&element| &self.elements[element].values);
        variables.extend(
            block
                .record
                .values
                .clone()
                .into_iter()
                .chain(attributes.map(|(name, value)| (format!("element.{name}"), value.clone()))),
        );
        let doorway = |gap: &Gap| {
            let side = Segment(block.own_outline[gap.wall], block.own_outline[(gap.wall + 1) % outline.len()]);
            Doorway { is_door: gap.filling != Some(Filling::Glass), segment: gap.inside(side), heights: gap.heights }
        };
        let (openings, seed) = (gaps.iter().map(doorway).collect(), block.record.seed.into());
        let ceiling = (!block.is_outdoors).then_some(self.looks[block.shape].height);
        furnisher.enter(Site {
            name: block.name().to_owned(),
            outline,
            ceiling,
            openings,
            obstacles: Vec::new(),
            variables,
            seed,
        });
        run.focus = Focus { element: block.element, block: Some(index), ..Focus::default() };
        (run.locals, run.globals.random) = (block.record.values.clone(), fastrand::Rng::with_seed(seed));
        for space in &self.grammar.shapes[block.shape].spaces {
            let mut part = None;
            if let Some((middle, [width, depth], angle)) = &space.part {
                let degrees = angle.as_ref().map_or(Ok(0.0), |angle| angle.number_within(-360.0..=360.0, run))?;
                let size = Spot::new(width.number_within(0.01..=200.0, run)?, depth.number_within(0.01..=200.0, run)?);
                part = Some((Pose { at: spot(middle, run)?, angle: degrees.to_radians() }, size));
            }
            furnisher.fill(&space.filling.name(run)?, part)?;
        }
        Ok(())
    }

    /// The blocks, and the way to each entrance.
    fn obstacles(&self, passages: &Passages) -> Vec<Convex> {
        let around = Rect::centred(Spot::repeat(BESIDE)).corners();
        let forecourt = |side: Segment| {
            let middle = side.length() / 2.0;
            Convex::band(side.between(middle - FORECOURT, middle + FORECOURT), [-MARGIN, 0.0])
        };
        let entrances = (0..self.blocks.len())
            .flat_map(|index| passages.entrances(&self.blocks, index).map(move |wall| self.blocks[index].side(wall)));
        let pieces = self.blocks.iter().flat_map(|block| &block.pieces).map(|piece| piece.plus(&around));
        pieces.chain(entrances.chain([self.blocks[0].side(0)]).map(forecourt)).collect()
    }
}

fn opening(block: &Block, gap: &Gap) -> Place {
    let Segment(from, to) = block.side(gap.wall).between(gap.span[0], gap.span[1]);
    let (kind, name) = match gap.filling {
        Some(Filling::Glass) => (PlaceKind::Window, "window"),
        Some(_) => (PlaceKind::Door, if gap.is_outer { "entrance" } else { "door" }),
        None => (PlaceKind::Passage, "passage"),
    };
    Place::new(kind, name, &[from, to], gap.heights)
}
