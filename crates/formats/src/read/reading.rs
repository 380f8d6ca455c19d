use crate::error::{Fault, Parsed};
use crate::limits::{MAX_DEPTH, MAX_NODES, MAX_TRIANGLES};
use crate::{Reference, ResourceKind, Resources, images};
use rustc_hash::FxHashMap;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Image, Material, Mesh, Model, Node, Point, Surface, Transform};
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

/// More warnings than this about one file help nobody.
const MAX_WARNINGS: usize = 50;

/// A model in the making: what every reader shares.
pub(super) struct Reading<'a> {
    /// Readers add materials and animations here, and everything else through methods.
    pub(super) model: Model,
    resources: &'a mut dyn Resources,
    warnings: Vec<String>,
    left_out: BTreeSet<&'static str>,
    image_files: FxHashMap<String, Result<usize, String>>,
    images_by_contents: FxHashMap<Arc<[u8]>, usize>,
    depths: Vec<usize>,
    /// Instances are copied only at the end, so that too many of them are refused before they take memory.
    instances: Vec<Instance>,
    triangles: usize,
    vertices: usize,
}

struct Instance {
    surface: Rc<Surface>,
    node: Option<usize>,
    material: Option<usize>,
    transform: Transform,
}

impl<'a> Reading<'a> {
    pub(super) fn new(resources: &'a mut dyn Resources) -> Self {
        Self {
            model: Model::default(),
            resources,
            warnings: Vec::new(),
            left_out: BTreeSet::new(),
            image_files: FxHashMap::default(),
            images_by_contents: FxHashMap::default(),
            depths: Vec::new(),
            instances: Vec::new(),
            triangles: 0,
            vertices: 0,
        }
    }

    pub(super) fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if self.warnings.len() < MAX_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Notes that the file has something other than surfaces, such as "points".
    pub(super) fn leave_out(&mut self, what: &'static str) {
        self.left_out.insert(what);
    }

    pub(super) fn why_no_surface(&self) -> String {
        match self.left_out.iter().copied().collect::<Vec<_>>().as_slice() {
            [] => "it has no triangles".to_owned(),
            [only] => format!("it has only {only}, and no triangles"),
            [most @ .., last] => format!("it has only {} and {last}, and no triangles", most.join(", ")),
        }
    }

    pub(super) fn open(&mut self, kind: ResourceKind, path: &str) -> Result<Arc<[u8]>, String> {
        checkpoint();
        self.resources.open(&Reference { kind, path: path.to_owned() })
    }

    /// Adds the first of several spellings of an image file that opens. If none does, it warns.
    pub(super) fn image_file(&mut self, spellings: &[&str]) -> Option<usize> {
        let mut first_failure = None;
        for &path in spellings.iter().filter(|path| !path.is_empty()) {
            if !self.image_files.contains_key(path) {
                let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
                let added = self.open(ResourceKind::Image, path).and_then(|bytes| self.add_image(name, bytes));
                self.image_files.insert(path.to_owned(), added);
            }
            match &self.image_files[path] {
                Ok(index) => return Some(*index),
                Err(why) => _ = first_failure.get_or_insert_with(|| format!("texture {path}: {why}")),
            }
        }
        self.warn(first_failure?);
        None
    }

    /// Adds an image that the file holds. If it is none, it warns.
    pub(super) fn embedded_image(&mut self, name: &str, bytes: &[u8]) -> Option<usize> {
        let added = self.add_image(name, bytes.into());
        added.inspect_err(|why| self.warn(format!("embedded texture {name}: {why}"))).ok()
    }

    fn add_image(&mut self, name: &str, bytes: Arc<[u8]>) -> Result<usize, String> {
        if let Some(&index) = self.images_by_contents.get(&bytes) {
            return Ok(index);
        }
        let image = Image { name: name.to_owned(), bytes };
        images::image_size(&image)?;
        let index = self.model.images.len();
        self.images_by_contents.insert(image.bytes.clone(), index);
        self.model.images.push(image);
        Ok(index)
    }

    pub(super) fn add_material(&mut self, material: Material) -> usize {
        self.model.materials.push(material);
        self.model.materials.len() - 1
    }

    /// Adds a node, given its transform within its parent.
    pub(super) fn add_node(&mut self, name: &str, parent: Option<usize>, local: &Transform) -> Parsed<usize> {
        checkpoint();
        let depth = parent.map_or(1, |parent| self.depths[parent] + 1);
        if depth > MAX_DEPTH {
            return Err(Fault::because(format!(
                "nodes contain themselves, or nest deeper than the limit of {MAX_DEPTH}"
            )));
        }
        if self.depths.len() == MAX_NODES {
            return Err(Fault::because(format!("the scene has more than the limit of {MAX_NODES} nodes")));
        }
        self.depths.push(depth);
        self.model.nodes.push(Node::new(name, parent, self.transform_of(parent) * local));
        Ok(self.depths.len() - 1)
    }

    pub(super) fn transform_of(&self, node: Option<usize>) -> Transform {
        node.map_or_else(Transform::identity, |node| self.model.nodes[node].transform)
    }

    /// Adds a surface that is given in its node's frame.
    pub(super) fn place(
        &mut self,
        surface: impl Into<Rc<Surface>>,
        node: Option<usize>,
        material: Option<usize>,
    ) -> Parsed<()> {
        self.place_at(surface, node, material, self.transform_of(node))
    }

    /// Adds a surface with a transform of its own.
    pub(super) fn place_at(
        &mut self,
        surface: impl Into<Rc<Surface>>,
        node: Option<usize>,
        material: Option<usize>,
        transform: Transform,
    ) -> Parsed<()> {
        let surface: Rc<Surface> = surface.into();
        checkpoint();
        if surface.mesh().triangles().is_empty() {
            return Ok(());
        }
        self.triangles += surface.mesh().triangles().len();
        self.vertices += surface.mesh().positions().len();
        check_triangle_count(self.triangles.max(self.vertices / 3))?;
        if self.instances.len() == MAX_NODES {
            return Err(Fault::because(format!("the scene has more than the limit of {MAX_NODES} objects")));
        }
        self.instances.push(Instance { surface, node, material, transform });
        Ok(())
    }

    /// Makes a mesh. Scanners write NaN where they saw nothing, so triangles that touch one are left out.
    pub(super) fn mesh(&mut self, mut positions: Vec<Point>, mut triangles: Vec<[u32; 3]>) -> Parsed<Mesh> {
        if !positions.iter().all(Mesh::is_valid_position) {
            let before = triangles.len();
            triangles.retain(|t| t.iter().all(|&v| positions.get(v as usize).is_none_or(Mesh::is_valid_position)));
            positions.iter_mut().filter(|p| !Mesh::is_valid_position(p)).for_each(|p| *p = Point::origin());
            if triangles.len() < before {
                self.warn(format!(
                    "left out {} triangles whose corners are not finite numbers",
                    before - triangles.len()
                ));
            }
        }
        Ok(Mesh::new(positions, triangles)?)
    }

    pub(super) fn finish(mut self) -> Parsed<(Model, Vec<String>)> {
        for Instance { surface, node, material, transform } in self.instances {
            checkpoint();
            let place = || node.map_or(String::new(), |node| format!("node \"{}\"", self.model.nodes[node].name));
            let mut surface =
                Rc::unwrap_or_clone(surface).transformed(&transform).map_err(|e| Fault::new(place(), e))?;
            (surface.node, surface.material) = (node, material);
            self.model.surfaces.push(surface);
        }
        Ok((self.model, self.warnings))
    }
}

pub(super) fn check_triangle_count(count: usize) -> Parsed<()> {
    match count <= MAX_TRIANGLES {
        true => Ok(()),
        false => Err(Fault::because(format!("the model has more than the limit of {MAX_TRIANGLES} triangles"))),
    }
}

/// Turns a z-up frame into ours.
pub(super) const Z_UP: Transform = Transform::new(1., 0., 0., 0., 0., 0., 1., 0., 0., -1., 0., 0., 0., 0., 0., 1.);

/// Decodes a colour as it is shown on screen.
pub(super) fn from_srgb([red, green, blue, alpha]: [f32; 4]) -> [f32; 4] {
    let [red, green, blue] = [red, green, blue].map(shapewright_mesh::srgb_to_linear);
    [red, green, blue, alpha]
}

/// Decodes the colour of an OBJ, FBX or COLLADA material. These formats name no colour space: Blender writes
/// linear values, and other tools write what their colour picker shows.
pub(super) fn material_color(color: [f32; 4], by_blender: bool) -> [f32; 4] {
    let color = color.map(|channel| if channel.is_nan() { 1.0 } else { channel.clamp(0.0, 1.0) });
    if by_blender { color } else { from_srgb(color) }
}

/// Sets the opacity of an OBJ, FBX or COLLADA material. Exporters disagree on whether zero means clear or solid,
/// and nobody ships an invisible model, so zero is taken as solid.
pub(super) fn set_opacity(material: &mut Material, opacity: f32, has_cut_out: bool) {
    let opacity = if opacity > 0.0 && opacity < 1.0 { opacity } else { 1.0 };
    material.base_color[3] = opacity;
    if opacity < 1.0 {
        material.alpha_mode = shapewright_mesh::AlphaMode::Blend;
    } else if has_cut_out {
        material.alpha_mode = shapewright_mesh::AlphaMode::Mask(0.5);
    }
}
