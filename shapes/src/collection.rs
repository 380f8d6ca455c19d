use crate::{fox, furniture, knight, objects, villager};
use shapewright_mesh::Model;

/// A model of the starter collection.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shape {
    /// Its name, fit for a file.
    pub name: &'static str,
    /// "characters", "objects" or "furniture", or "stand-ins" for one that is not in the collection.
    pub folder: &'static str,
    /// The model.
    pub model: Model,
}

/// The whole collection.
pub fn collection() -> Vec<Shape> {
    let shapes = [
        ("characters", "Knight", knight::knight()),
        ("characters", "Villager", villager::villager()),
        ("characters", "Fox", fox::fox()),
        ("objects", "Mug", objects::mug()),
        ("objects", "Gear", objects::gear()),
        ("furniture", "FloorLamp", furniture::floor_lamp()),
        ("furniture", "Bookshelf", furniture::bookshelf()),
        ("furniture", "DiningChair", furniture::dining_chair()),
        ("furniture", "Stool", furniture::stool()),
        ("furniture", "Armchair", furniture::armchair()),
        ("furniture", "Sofa", furniture::sofa()),
        ("furniture", "DiningTable", furniture::dining_table()),
        ("furniture", "CoffeeTable", furniture::coffee_table()),
        ("furniture", "Bed", furniture::bed()),
    ];
    shapes.map(|(folder, name, model)| Shape { name, folder, model }).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use shapewright_mesh::inspect;

    #[test]
    fn all_stand_on_the_ground_and_only_the_knight_is_open() {
        for Shape { name, model, .. } in collection() {
            let (mesh, topology) = (model.mesh(), inspect(&model.mesh()));
            assert!(mesh.bounds().min.y.abs() < 1e-9 && mesh.volume() > 0.0, "{name}");
            assert_eq!(topology.boundaries > 0, name == "Knight", "{name}: {topology:?}");
            if ["Villager", "Fox", "Gear"].contains(&name) {
                assert!(topology.is_closed_manifold(), "{name}: {topology:?}");
            }
        }
    }
}
