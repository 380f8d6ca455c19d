//! Plain models for generators to use where a library has nothing of a class.

mod buildings;
mod fittings;
mod furnishings;
mod ornaments;
mod outdoors;
mod works;

use crate::paints::{ALTERNATIVES, linear};
use crate::{Shape, furniture, objects};
use shapewright_mesh::{Mesh, Model, Surface};

type Make = fn() -> Model;

const ALL: &[(&str, Make)] = &[
    ("Armchair", furniture::armchair),
    ("Bed", furniture::bed),
    ("DoubleBed", furniture::bed),
    // A generator knows only its lowest shelf.
    ("Bookcase", || furniture::shelves(0.114, [0, 11, 5, 9, 0])),
    ("Chair", furniture::dining_chair),
    ("CoffeeTable", furniture::coffee_table),
    ("DiningTable", furniture::dining_table),
    ("Table", furniture::dining_table),
    ("FloorLamp", furniture::floor_lamp),
    ("Sofa", furniture::sofa),
    ("Stool", furniture::stool),
    ("Cup", objects::mug),
    ("Mug", objects::mug),
    ("BedsideTable", furnishings::bedside_table),
    ("Cabinet", furnishings::cabinet),
    ("ChestOfDrawers", furnishings::chest_of_drawers),
    ("Desk", furnishings::desk),
    ("FilingCabinet", furnishings::filing_cabinet),
    ("Locker", furnishings::locker),
    ("OfficeChair", furnishings::office_chair),
    ("SideTable", furnishings::side_table),
    ("Sideboard", furnishings::sideboard),
    ("TvCabinet", furnishings::tv_cabinet),
    ("Wardrobe", furnishings::wardrobe),
    ("Bath", fittings::bath),
    ("Cooker", fittings::cooker),
    ("CookerHood", fittings::hood),
    ("Counter", fittings::counter),
    ("Refrigerator", fittings::refrigerator),
    ("Sink", fittings::sink),
    ("Toilet", fittings::toilet),
    ("Bin", ornaments::bin),
    ("Book", ornaments::book),
    ("Bottle", ornaments::bottle),
    ("Bowl", ornaments::bowl),
    ("CookingPot", ornaments::pot),
    ("Houseplant", ornaments::houseplant),
    ("Keyboard", ornaments::keyboard),
    ("Monitor", ornaments::monitor),
    ("Picture", ornaments::picture),
    ("Plate", ornaments::plate),
    ("Rug", ornaments::rug),
    ("TableLamp", ornaments::table_lamp),
    ("Television", ornaments::television),
    ("Vase", ornaments::vase),
    ("Barrel", works::barrel),
    ("Box", works::carton),
    ("Conveyor", works::conveyor),
    ("Crate", works::wooden_crate),
    ("Forklift", works::forklift),
    ("Machine", works::machine),
    ("Pallet", works::pallet),
    ("Workbench", works::workbench),
    ("Bench", outdoors::bench),
    ("Bollard", outdoors::bollard),
    ("Bush", outdoors::bush),
    ("Car", outdoors::car),
    ("Conifer", outdoors::conifer),
    ("Fountain", outdoors::fountain),
    ("PalmTree", outdoors::palm),
    ("TrafficLight", outdoors::traffic_light),
    ("Rock", outdoors::rock),
    ("Signpost", outdoors::signpost),
    ("StreetLight", outdoors::street_light),
    ("Tree", outdoors::tree),
    ("Lectern", works::lectern),
    ("BlockOfFlats", buildings::flats),
    ("Church", buildings::church),
    ("Factory", buildings::factory),
    ("House", buildings::house),
    ("PublicBuilding", buildings::hall),
    ("Shop", buildings::shop),
    ("Door", fittings::door),
    ("Window", fittings::window),
    ("Skyscraper", buildings::tower),
];

/// The model for a built-in class, by its name without a prefix, such as "DiningTable".
pub fn stand_in(class: &str) -> Option<Shape> {
    ALL.iter().find(|(name, _)| *name == class).map(|&(name, make)| Shape {
        name,
        folder: "stand-ins",
        model: merged(make()),
    })
}

/// With one surface for each material, which an engine draws in one call.
fn merged(model: Model) -> Model {
    let mut meshes = vec![Mesh::default(); model.materials.len()];
    for surface in &model.surfaces {
        meshes[surface.material.unwrap_or(0)].append(surface.mesh());
    }
    let mut whole = Model::default();
    for (material, mesh) in meshes.into_iter().enumerate() {
        whole.surfaces.push_mut(Surface::new(mesh)).material = Some(material);
    }
    whole.materials = model.materials;
    whole
}

impl Shape {
    /// With other colours for its walls, roof, bodywork or leaves. Number 0 has its own.
    pub fn recoloured(mut self, number: usize) -> Self {
        for material in &mut self.model.materials {
            let others = ALTERNATIVES.iter().find(|((name, _), _)| *name == material.name).map(|(_, others)| *others);
            if let Some(color) = others.and_then(|others| others.get((number % (others.len() + 1)).checked_sub(1)?)) {
                material.base_color = linear(*color);
            }
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_stands_on_the_ground_with_its_faces_outward() {
        for (name, _) in ALL {
            let model = stand_in(name).unwrap().model;
            assert!(model.bounds().min.y.abs() < 1e-9 && model.mesh().volume() > 0.0, "{name}");
        }
        assert!(stand_in("Dragon").is_none());
    }
}
