use super::document::{Document, fixed, matrix};
use super::geometry::{Piece, pieces};
use super::materials::material;
use super::skin::Skin;
use crate::error::{Fault, Parsed};
use crate::read::reading::{Reading, Z_UP};
use crate::read::text::narrow;
use crate::read::xml::{Element, Tree, decode_xml};
use rustc_hash::FxHashMap;
use shapewright_mesh::{Animation, Surface, Transform, Vector};

const X_UP: Transform = Transform::new(0., -1., 0., 0., 1., 0., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.);

pub(in crate::read) fn read(bytes: &[u8], reading: &mut Reading) -> Parsed<()> {
    let text = narrow(bytes);
    let text = decode_xml(&text);
    let tree = Tree::parse(&text)?;
    let root = tree.root().filter(|root| root.name().eq_ignore_ascii_case("COLLADA"));
    let document = Document::new(root.ok_or_else(|| Fault::new("line 1", "expected a <COLLADA> element"))?);
    let frame = frame(document.root, document.root);
    let mut scene = Scene {
        document: &document,
        nodes: Vec::new(),
        geometries: FxHashMap::default(),
        materials: FxHashMap::default(),
    };

    let chosen = document.root.child("scene").and_then(|scene| scene.child("instance_visual_scene"));
    let chosen = chosen.and_then(|used| document.follow(used, "url", &["visual_scene"]).ok());
    match chosen.or_else(|| document.root.descendant("visual_scene")) {
        Some(visual_scene) => scene.add_nodes(visual_scene, &frame, reading)?,
        None => {
            for geometry in document.root.descendants().filter(|element| element.name() == "geometry") {
                let node = reading.add_node(&label(geometry), None, &frame)?;
                scene.place_geometry(geometry, geometry, node, reading)?;
            }
        }
    }
    for (index, node) in scene.nodes.clone().into_iter().enumerate() {
        for instance in node.children() {
            match instance.name() {
                "instance_geometry" | "instance_controller" => scene.place(instance, index, reading)?,
                "instance_camera" => reading.leave_out("cameras"),
                "instance_light" => reading.leave_out("lights"),
                _ => {}
            }
        }
    }
    let has_own_frame = |element: &Element| {
        matches!(element.name(), "node" | "geometry") && self::frame(*element, document.root) != frame
    };
    if let Some(element) = document.root.descendants().find(has_own_frame) {
        reading.warn(format!("{} has a unit or an up axis of its own, and the document's is used", label(element)));
    }
    reading.model.animations = animations(&document);
    Ok(())
}

/// From an element's units and axes, or else the document's, to ours.
fn frame<'a>(element: Element<'a>, root: Element<'a>) -> Transform {
    let setting = |name: &str| [element, root].into_iter().find_map(|owner| owner.child("asset")?.child(name));
    let unit = setting("unit").and_then(|unit| unit.attribute("meter")?.trim().replace(',', ".").parse::<f64>().ok());
    let axes = match setting("up_axis").map(|axis| axis.text().to_uppercase()).as_deref() {
        Some("Z_UP") => Z_UP,
        Some("X_UP") => X_UP,
        _ => Transform::identity(),
    };
    axes.append_scaling(unit.filter(|unit| unit.is_normal() && *unit > 0.0).unwrap_or(1.0))
}

fn label(element: Element) -> String {
    element.attribute("name").or_else(|| element.attribute("id")).unwrap_or_default().into_owned()
}

struct Scene<'a, 'b> {
    document: &'b Document<'a>,
    /// The element of each of the model's nodes.
    nodes: Vec<Element<'a>>,
    geometries: FxHashMap<usize, Vec<Piece>>,
    materials: FxHashMap<usize, usize>,
}

impl<'a> Scene<'a, '_> {
    fn add_nodes(&mut self, visual_scene: Element<'a>, frame: &Transform, reading: &mut Reading) -> Parsed<()> {
        let mut waiting = vec![(visual_scene.children(), None)];
        while let Some((siblings, parent)) = waiting.last_mut() {
            let node = match siblings.next() {
                None => {
                    waiting.pop();
                    continue;
                }
                Some(child) if child.name() == "node" => child,
                Some(child) if child.name() == "instance_node" => match self.target(child, &["node"], reading) {
                    Some(node) => node,
                    None => continue,
                },
                Some(_) => continue,
            };
            let local = if parent.is_none() { frame * local_transform(node)? } else { local_transform(node)? };
            let index = reading.add_node(&label(node), *parent, &local).map_err(|fault| node.fault(fault.cause))?;
            reading.model.nodes[index].is_joint = node.attribute("type").as_deref() == Some("JOINT");
            self.nodes.push(node);
            waiting.push((node.children(), Some(index)));
        }
        Ok(())
    }

    /// What an instance refers to. Other documents are never opened.
    fn target(&self, instance: Element, kinds: &[&str], reading: &mut Reading) -> Option<Element<'a>> {
        let url = instance.attribute("url").unwrap_or_default();
        let found = self.document.find(&url, kinds);
        if found.is_none() {
            reading.warn(format!("left out {url}, which is not in this document"));
        }
        found
    }

    fn place(&mut self, instance: Element<'a>, node: usize, reading: &mut Reading) -> Parsed<()> {
        let kinds = if instance.name() == "instance_geometry" { ["geometry"; 2] } else { ["controller", "geometry"] };
        let Some(mut target) = self.target(instance, &kinds, reading) else { return Ok(()) };
        // A skin may wrap a morph, which wraps the geometry.
        let mut skin = None;
        for _ in 0..2 {
            if let Some(wrapper) = target.children().find(|child| matches!(child.name(), "skin" | "morph")) {
                skin = skin.or(Some(wrapper).filter(|wrapper| wrapper.name() == "skin"));
                target = self.document.follow(wrapper, "source", &["geometry", "controller"])?;
            }
        }
        match skin {
            Some(skin) => self.place_skinned(Skin::read(self.document, skin)?, target, instance, node, reading),
            None => self.place_geometry(target, instance, node, reading),
        }
    }

    fn place_geometry(
        &mut self,
        geometry: Element<'a>,
        instance: Element<'a>,
        node: usize,
        reading: &mut Reading,
    ) -> Parsed<()> {
        if !self.geometries.contains_key(&geometry.index) {
            self.geometries.insert(geometry.index, pieces(self.document, geometry, Vec::new(), reading)?);
        }
        for (surface, symbol) in self.geometries[&geometry.index].clone() {
            let material = self.material(instance, &symbol, reading);
            reading.place(surface, Some(node), material)?;
        }
        Ok(())
    }

    fn place_skinned(
        &mut self,
        skin: Skin,
        geometry: Element<'a>,
        instance: Element<'a>,
        node: usize,
        reading: &mut Reading,
    ) -> Parsed<()> {
        // Sids are unique only within a skeleton, so the search starts at the first of this instance's roots.
        let roots: Vec<usize> = instance
            .all("skeleton")
            .filter_map(|root| self.document.find(&root.text(), &["node"]))
            .map(|root| root.index)
            .collect();
        let start = self.nodes.iter().position(|node| roots.contains(&node.index)).unwrap_or(0);
        let mut by_name = FxHashMap::default();
        for attribute in ["sid", "id", "name"] {
            for index in (start..self.nodes.len()).chain(0..start) {
                self.nodes[index].attribute(attribute).map(|name| by_name.entry(name).or_insert(index));
            }
        }
        let joints: Option<Vec<usize>> =
            skin.joints.iter().map(|(name, _)| by_name.get(name.as_str()).copied()).collect();
        let joints = joints.unwrap_or_else(|| {
            reading.warn(format!("left out the skin of {}, whose joints are not in the scene", label(geometry)));
            Vec::new()
        });
        joints.iter().for_each(|&joint| reading.model.nodes[joint].is_joint = true);
        let poses: Vec<Transform> =
            joints.iter().zip(&skin.joints).map(|(&j, (_, bind))| reading.transform_of(Some(j)) * bind).collect();
        let unweighted = reading.transform_of(Some(node)) * skin.bind_shape;
        let influences = if joints.is_empty() { Vec::new() } else { skin.influences };
        for (surface, symbol) in pieces(self.document, geometry, influences, reading)? {
            let posed = Surface::clone(&surface).skinned(|joint| poses[joint as usize], &unweighted);
            let mut posed = posed.map_err(|error| instance.fault(error))?;
            posed.rename_joints(|joint| joints[joint as usize] as u32);
            let material = self.material(instance, &symbol, reading);
            reading.place_at(posed, Some(node), material, Transform::identity())?;
        }
        Ok(())
    }

    fn material(&mut self, instance: Element<'a>, symbol: &str, reading: &mut Reading) -> Option<usize> {
        let bindings = || instance.descendants().filter(|element| element.name() == "instance_material");
        let bound = bindings().find(|binding| binding.attribute("symbol").as_deref() == Some(symbol));
        let target = |binding: Element| self.document.follow(binding, "target", &["material"]).ok();
        let source = bound
            .and_then(target)
            .or_else(|| self.document.find(symbol, &["material"]))
            .or_else(|| target(bindings().next()?))?;
        Some(*self.materials.entry(source.index).or_insert_with(|| {
            let material = material(self.document, source, reading);
            reading.add_material(material)
        }))
    }
}

fn local_transform(node: Element) -> Parsed<Transform> {
    let mut transform = Transform::identity();
    for step in node.children() {
        transform *= match step.name() {
            "matrix" => matrix(step)?,
            "translate" => Transform::new_translation(&Vector::from(fixed::<3>(step)?)),
            "scale" => Transform::new_nonuniform_scaling(&Vector::from(fixed::<3>(step)?)),
            "rotate" => {
                let [x, y, z, degrees] = fixed(step)?;
                Transform::new_rotation(
                    Vector::new(x, y, z).try_normalize(0.0).unwrap_or_default() * degrees.to_radians(),
                )
            }
            "skew" => {
                let values = fixed::<7>(step)?;
                let [turned, along] = [1, 4]
                    .map(|at| Vector::from_column_slice(&values[at..at + 3]).try_normalize(0.0).unwrap_or_default());
                let across = (turned - along * turned.dot(&along)).try_normalize(0.0).unwrap_or_default();
                let lean = turned.dot(&along).atan2(turned.dot(&across));
                (nalgebra::Matrix3::identity()
                    + along * across.transpose() * ((lean + values[0].to_radians()).tan() - lean.tan()))
                .to_homogeneous()
            }
            "lookat" => {
                let values = fixed::<9>(step)?;
                let [eye, target, up] = [0, 3, 6].map(|at| Vector::from_column_slice(&values[at..at + 3]));
                let view = Transform::look_at_rh(&eye.into(), &target.into(), &up);
                view.try_inverse()
                    .filter(|m| m.iter().all(|c| c.is_finite()))
                    .unwrap_or_else(|| Transform::new_translation(&eye))
            }
            _ => continue,
        };
    }
    Ok(transform)
}

/// The clips, or without any, all animation as one.
fn animations(document: &Document) -> Vec<Animation> {
    let length = |animation: Element<'_>| {
        let inputs =
            animation.descendants().filter(|e| e.name() == "sampler").filter_map(|s| document.input(s, "INPUT"));
        inputs.filter_map(|source| Some(document.rows(source, [0.0]).ok()?.last()?[0])).reduce(f64::max)
    };
    let clip = |clip: Element| {
        let time = |name: &str| clip.attribute(name)?.trim().parse::<f64>().ok();
        let used = clip.all("instance_animation").filter_map(|used| document.follow(used, "url", &["animation"]).ok());
        let end = time("end").or_else(|| used.filter_map(length).reduce(f64::max)).unwrap_or(0.0);
        Animation { name: label(clip), seconds: (end - time("start").unwrap_or(0.0)).max(0.0) }
    };
    let clips: Vec<Animation> =
        document.root.all("library_animation_clips").flat_map(|all| all.all("animation_clip")).map(clip).collect();
    let whole = || document.root.all("library_animations").filter_map(length).reduce(f64::max);
    if clips.is_empty() {
        whole().map(|seconds| Animation { name: String::new(), seconds }).into_iter().collect()
    } else {
        clips
    }
}
