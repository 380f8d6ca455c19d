use crate::{Bounds, Image, Material, Mesh, Surface, Transform};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// A file's default scene, flattened: every instance is placed, and skins are in their rest pose.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// The geometry, in the fixed order that numbers the source triangles.
    pub surfaces: Vec<Surface>,
    /// The objects, groups and joints. A parent comes before its children.
    pub nodes: Vec<Node>,
    /// The materials that surfaces refer to.
    pub materials: Vec<Material>,
    /// The images that materials refer to.
    pub images: Vec<Image>,
    /// The animation clips. Their keys are not kept.
    pub animations: Vec<Animation>,
}

/// An object, group or joint of a scene.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// The artist's name for it, or empty.
    pub name: String,
    /// An index into the model's nodes.
    pub parent: Option<usize>,
    /// From the node's own frame to the model's. Surfaces have it applied already.
    pub transform: Transform,
    /// Whether it is a bone of a skin.
    pub is_joint: bool,
}

impl Node {
    /// A node that is not a joint.
    pub fn new(name: impl Into<String>, parent: Option<usize>, transform: Transform) -> Self {
        Self { name: name.into(), parent, transform, is_joint: false }
    }
}

/// An animation clip.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
pub struct Animation {
    /// The artist's name for it, or empty.
    pub name: String,
    /// Its length.
    pub seconds: f64,
}

impl Model {
    /// The source mesh: all surfaces as one. A part is a set of its triangles.
    pub fn mesh(&self) -> Cow<'_, Mesh> {
        if let [only] = self.surfaces.as_slice() {
            return Cow::Borrowed(only.mesh());
        }
        let mut mesh = Mesh::default();
        self.surfaces.iter().for_each(|surface| mesh.append(surface.mesh()));
        Cow::Owned(mesh)
    }

    /// The number of source triangles.
    pub fn triangle_count(&self) -> usize {
        self.surfaces.iter().map(|surface| surface.mesh().triangles().len()).sum()
    }

    /// The box around all surfaces.
    pub fn bounds(&self) -> Bounds {
        self.surfaces.iter().map(|surface| surface.mesh().bounds()).fold(Bounds::EMPTY, Bounds::union)
    }

    /// The material of one of this model's surfaces, if it has one.
    pub fn material_of(&self, surface: &Surface) -> Option<&Material> {
        self.materials.get(surface.material?)
    }

    /// A model of the chosen source triangles, with only the materials and images that they use, and no skin.
    pub fn select(&self, is_chosen: impl Fn(crate::FaceId) -> bool) -> Self {
        let (mut chosen, mut first) = (Self::default(), 0);
        let mut materials = Renumbering::default();
        let mut images = Renumbering::default();
        let mut nodes = Renumbering::default();
        for surface in &self.surfaces {
            let piece = surface.select(surface.mesh().faces().filter(|face| is_chosen(crate::FaceId(first + face.0))));
            first += surface.mesh().triangles().len() as u32;
            if let Some(mut piece) =
                piece.with_influences(Vec::new()).ok().filter(|piece| !piece.mesh().triangles().is_empty())
            {
                piece.material = surface.material.map(|material| materials.new_number(material));
                piece.node = surface.node.map(|node| nodes.new_number(node));
                chosen.surfaces.push(piece);
            }
        }
        chosen.nodes = nodes
            .old_numbers
            .iter()
            .map(|&node| Node::new(&self.nodes[node].name, None, Transform::identity()))
            .collect();
        chosen.materials = materials.old_numbers.iter().map(|&material| self.materials[material].clone()).collect();
        for texture in chosen.materials.iter_mut().flat_map(Material::textures_mut) {
            texture.image = images.new_number(texture.image);
        }
        chosen.images = images.old_numbers.iter().map(|&image| self.images[image].clone()).collect();
        chosen
    }

    /// Adds another model's surfaces, moved and without their skin, under one new node. Equal images and materials are shared.
    pub fn append(&mut self, name: &str, other: &Self, transform: &Transform) -> Result<(), crate::MeshError> {
        fn intern<T: PartialEq>(all: &mut Vec<T>, own: T) -> usize {
            all.iter().position(|known| *known == own).unwrap_or_else(|| (all.len(), all.push(own)).0)
        }
        let images = Vec::from_iter(other.images.iter().map(|image| intern(&mut self.images, image.clone())));
        let mut renumbered = |mut material: Material| {
            material
                .textures_mut()
                .for_each(|texture| texture.image = images.get(texture.image).copied().unwrap_or(usize::MAX));
            intern(&mut self.materials, material)
        };
        let materials = Vec::from_iter(other.materials.iter().cloned().map(&mut renumbered));
        for surface in &other.surfaces {
            let mut moved = surface.clone().with_influences(Vec::new())?.transformed(transform)?;
            (moved.node, moved.material) =
                (Some(self.nodes.len()), surface.material.and_then(|old| materials.get(old).copied()));
            self.surfaces.push(moved);
        }
        self.nodes.push(Node::new(name, None, Transform::identity()));
        Ok(())
    }

    /// The nodes that are bones of a skin.
    pub fn joints(&self) -> impl Iterator<Item = &Node> {
        self.nodes.iter().filter(|node| node.is_joint)
    }
}

/// Numbers things from zero, in the order in which they first come.
#[derive(Default)]
struct Renumbering {
    old_numbers: Vec<usize>,
    new_numbers: FxHashMap<usize, usize>,
}

impl Renumbering {
    fn new_number(&mut self, old: usize) -> usize {
        *self.new_numbers.entry(old).or_insert_with(|| {
            self.old_numbers.push(old);
            self.old_numbers.len() - 1
        })
    }
}

impl From<Mesh> for Model {
    fn from(mesh: Mesh) -> Self {
        Self { surfaces: vec![Surface::new(mesh)], ..Self::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Texture, shapes};

    #[test]
    fn a_selection_keeps_its_own_texture_and_no_other() {
        let mut model = Model::default();
        for (index, name) in ["oak", "steel"].into_iter().enumerate() {
            let mut surface = Surface::new(shapes::cuboid([1.0; 3]));
            surface.material = Some(index);
            model.surfaces.push(surface);
            model.materials.push(Material { base_color_texture: Some(Texture::new(index)), ..Material::new(name) });
            model.images.push(Image { name: name.to_owned(), bytes: name.as_bytes().into() });
        }
        let chosen = model.select(|face| face.0 >= 20);
        let material = chosen.material_of(&chosen.surfaces[0]).unwrap();
        assert_eq!((chosen.triangle_count(), chosen.materials.len(), &*material.name), (4, 1, "steel"));
        assert_eq!(material.base_color_texture.as_ref().unwrap().image, 0);
        assert_eq!(Vec::from_iter(chosen.images.iter().map(|image| &*image.name)), ["steel"]);
    }
}
