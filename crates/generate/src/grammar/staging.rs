//! A level of detail as a scene.

use super::derivation::Derivation;
use super::face::{Face, plan};
use super::meshing::model_of;
use super::shape::{Body, Fate, Shape, extent, frame_towards};
use super::solids::widened;
use crate::error::{Result, invalid};
use crate::lang::Words;
use crate::plane::{Pose, Segment, Spot, angle_of};
use crate::scene::{Fixture, Item, Place, PlaceKind, Scene};
use crate::stock::Wish;
use crate::survey::{ROADS, SURFACE, is_cover, road_width};
use crate::{Generator, Stock};
use shapewright_maps::Sort;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Point, Vector};
use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;

/// In metres. A shape that is thinner along an axis sets no size there.
const THIN: f64 = 0.005;
const MAX_ITEMS: usize = 500_000;

impl Derivation {
    /// The shapes that there are after so many iterations.
    fn level(&self, level: usize) -> impl Iterator<Item = &Shape> {
        let shapes = self.shapes.iter().take_while(move |shape| usize::from(shape.iteration) <= level);
        shapes.filter(move |shape| {
            self.roots[shape.root as usize].is_own
                && (shape.fate != Fate::Replaced || usize::from(shape.iteration) == level)
        })
    }

    /// As it is after so many iterations, or else at the end. Each layer is one mesh.
    pub fn scene(&self, stock: &Stock, level: Option<usize>) -> Result<Scene> {
        let (mut scene, mut layers) =
            (Scene::new(Generator::Grammar, &self.name, self.seed), BTreeMap::<_, Vec<&Face>>::new());
        let mut heights = vec![[f64::MAX, f64::MIN]; self.roots.len()];
        for shape in self.level(level.unwrap_or(usize::MAX)) {
            checkpoint();
            match shape.body.asset.as_deref() {
                Some((class, height)) => self.insert(shape, class, *height, stock, &mut scene)?,
                None if shape.body.sort == Sort::Area => {
                    layers.entry(self.shapes[shape.root as usize].symbol).or_default().extend(&shape.body.faces)
                }
                None => continue,
            }
            let own = &mut heights[shape.root as usize];
            *own = shape.body.corners().fold(*own, |[low, high], corner| [low.min(corner.y), high.max(corner.y)]);
        }
        for (layer, faces) in layers {
            let model = model_of(&faces, self.ground.as_deref()).map_err(invalid)?;
            scene.fixtures.push(Fixture { name: self.grammar.symbols[layer].clone(), model, outward: None });
        }
        scene.places = self.places(&heights);
        (scene.view, scene.site) = ([28.0, 36.0], self.site.public());
        self.ground.iter().for_each(|ground| scene.set_ground(ground.clone()));
        self.find_viewpoint(&mut scene);
        scene.notes = self.all_notes();
        scene.note_stand_ins();
        Ok(scene)
    }

    fn places(&self, heights: &[[f64; 2]]) -> Vec<Place> {
        let mut places = vec![Place::new(
            PlaceKind::Ground,
            SURFACE,
            &self.bounds.corners(),
            if heights[0][0] > heights[0][1] { [0.0; 2] } else { heights[0] },
        )];
        for ((shape, root), &heights) in
            self.shapes.iter().zip(&self.roots).zip(heights).skip(1).filter(|(_, [low, high])| low <= high)
        {
            checkpoint();
            let (layer, body) = (&self.grammar.symbols[shape.symbol], &shape.body);
            let kind = match layer.as_str() {
                "Water" => PlaceKind::Water,
                "Green" => PlaceKind::Ground,
                _ if is_cover(layer) => PlaceKind::Path,
                _ => PlaceKind::Building,
            };
            let strips = (body.sort == Sort::Lines).then(|| {
                Body::new(Sort::Area, widened(&body.faces, road_width(&root.record))).cut_to(&self.bounds).faces
            });
            for face in strips.as_ref().unwrap_or(&body.faces).iter().filter(|_| body.sort != Sort::Points) {
                let mut rings = face.rings().map(|ring| Vec::from_iter(ring.iter().rev().map(plan)));
                let place = Place::new(kind, &root.id, &rings.next().unwrap_or_default(), heights);
                places.push(Place {
                    rule: Some(layer.clone()),
                    holes: rings.map(|hole| crate::plane::tidied(&hole)).collect(),
                    ..place
                });
            }
        }
        // A plan draws them in this order.
        places.sort_by_key(|place| {
            [PlaceKind::Ground, PlaceKind::Water, PlaceKind::Path]
                .iter()
                .position(|kind| *kind == place.kind)
                .unwrap_or(3)
        });
        places
    }

    /// On the street in the midst of the buildings, looking along it.
    fn find_viewpoint(&self, scene: &mut Scene) {
        let buildings = Vec::from_iter(
            scene
                .places
                .iter()
                .filter(|place| place.kind == PlaceKind::Building)
                .map(|place| Spot::from(place.outline[0])),
        );
        let mean = buildings.iter().sum::<Spot>() / buildings.len().max(1) as f64;
        let middle = buildings.iter().copied().min_by_key(|own| (own - mean).norm().to_bits()).unwrap_or(mean);
        let roads = self.shapes.iter().zip(&self.roots).filter(|(shape, root)| {
            shape.body.sort == Sort::Lines
                && self.grammar.symbols[shape.symbol] == ROADS
                && road_width(&root.record) > 4.0
        });
        let segments = roads
            .flat_map(|(shape, _)| &shape.body.faces)
            .flat_map(|line| line.corners.windows(2))
            .map(|ends| Segment(plan(&ends[0]), plan(&ends[1])));
        match segments.filter(|own| own.length() > 15.0).min_by_key(|own| own.distance(middle).to_bits()) {
            Some(street) => {
                let along = (street.measure(middle).x - 20.0).clamp(0.0, street.length() - 15.0);
                scene.stand(street.between(along, along).0, street.along());
            }
            None => scene.stand(Spot::new(middle.x, self.bounds.max.y), -Spot::y()),
        }
    }

    fn all_notes(&self) -> Vec<String> {
        let mut notes = self.notes.clone();
        let lacking = self.roots.iter().filter(|root| root.is_own && root.lacks_height.load(Relaxed));
        if let Some(first) = lacking.clone().next() {
            notes.push(format!(
                "Records with neither a height nor floors, which got the rule's own: {}, such as {:.60}",
                lacking.count(),
                first.id
            ));
        }
        if let count @ 1.. = self.left_flat.load(Relaxed) {
            notes.push(format!(
                "Outlines that were left flat, being too long or tangled for a roof or an offset: {count}"
            ));
        }
        if let Some(keys) = self.missing_keys.lock().ok().filter(|keys| !keys.is_empty()) {
            let keys = Vec::from_iter(keys.iter().map(String::as_str)).join(", ");
            notes.push(format!("Numbers that a record lacks, which counted as 0: {keys}"));
        }
        notes
    }

    /// An asset stands on each point. It fills an upright face, and keeps its proportions on a level one and in a solid.
    fn insert(
        &self,
        shape: &Shape,
        class: &Words,
        height: Option<f64>,
        stock: &Stock,
        scene: &mut Scene,
    ) -> Result<()> {
        let (kind, body, mut random) =
            (stock.class(class, || None)?, &shape.body, fastrand::Rng::with_seed(shape.seed));
        let front = (body.frame * Vector::z()).xz().try_normalize(1e-6).unwrap_or_else(Spot::y);
        let frame = frame_towards(Vector::new(front.x, 0.0, front.y));
        for faces in body.faces.chunks(if body.sort == Sort::Points { 1 } else { body.faces.len() }) {
            let extent = extent(faces, &frame);
            let room = <[f64; 3]>::from(extent.size()).map(|side| (side > THIN).then_some(side));
            let (is_point, wish) =
                (room == [None; 3], Wish { size: [room[0], height.or(room[1]), room[2]], ..Wish::any(&kind) });
            // All that fill the same space on one building are alike.
            let mut chosen = match is_point {
                true => stock.choose(&wish, true, &mut random)?,
                false => {
                    stock.choose(&wish, false, &mut fastrand::Rng::with_seed(self.shapes[shape.root as usize].seed))?
                }
            };
            if room[2].is_some() || is_point && height.is_some() {
                let factor =
                    (0..3).filter_map(|axis| Some(wish.size[axis]? / chosen.piece.size[axis])).fold(f64::MAX, f64::min);
                chosen.size = chosen.piece.size.map(|side| side * factor);
            }
            let foot = frame * Point::new(extent.center().x, extent.min.y, extent.center().z);
            let pose = Pose {
                at: plan(&foot),
                angle: if is_point && kind.is_plant() { random.f64() * std::f64::consts::TAU } else { angle_of(front) },
            };
            let item = Item::new(&kind.label, &kind, chosen, pose, foot.y);
            scene.items.push(Item {
                room: self.roots[shape.root as usize].id.clone(),
                rules: self.ancestry(shape),
                ..item
            });
            if scene.items.len() > MAX_ITEMS {
                return Err(class
                    .span
                    .mistake(format!("a scene has at most {MAX_ITEMS} assets; build it in tiles"))
                    .into());
            }
        }
        Ok(())
    }
}
