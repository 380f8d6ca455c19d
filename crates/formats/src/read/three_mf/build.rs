use super::package::{Package, key};
use super::part::{Group, Object, Part, Triangle, Use};
use crate::error::{Fault, Parsed};
use crate::read::polygons::{ABSENT, Corner, Polygons, Pools};
use crate::read::reading::{Reading, Z_UP, set_opacity};
use crate::read::text::narrow;
use crate::read::xml::decode_xml;
use rustc_hash::FxHashMap;
use shapewright_mesh::{Material, Surface, Texture, Transform};
use std::collections::BTreeMap;
use std::rc::Rc;

pub(in crate::read) fn read(bytes: &[u8], reading: &mut Reading) -> Parsed<()> {
    let mut package = Package::open(bytes)?;
    let root_name = package.root_part()?;
    let mut build =
        Build { package, parts: FxHashMap::default(), meshes: FxHashMap::default(), materials: FxHashMap::default() };
    let root = build.part(&root_name)?;
    let frame = Z_UP.append_scaling(root.metres_per_unit);
    let mut items = root.items.clone();
    if items.is_empty() {
        let meshes = root.objects.iter().filter(|(_, object)| !object.triangles.is_empty());
        items = meshes.map(|(&object, _)| Use { object, part: None, transform: Transform::identity() }).collect();
        items.sort_by_key(|item| item.object);
    }
    let mut waiting = vec![(items.into_iter(), root_name, None)];
    while let Some((siblings, home, parent)) = waiting.last_mut() {
        let Some(used) = siblings.next() else {
            waiting.pop();
            continue;
        };
        let name = used.part.unwrap_or_else(|| home.clone());
        let part = build.part(&name)?;
        let object = part
            .objects
            .get(&used.object)
            .ok_or_else(|| Fault::new(&name, format!("object {} does not exist", used.object)))?;
        let local = if parent.is_none() { frame * used.transform } else { used.transform };
        let node = reading
            .add_node(&object.name, *parent, &local)
            .map_err(|fault| fault.within(format!("object {}", used.object)))?;
        let id = (key(&name), used.object);
        if !build.meshes.contains_key(&id) {
            let surfaces = build.surfaces(&id.0, &part, object, reading)?;
            build.meshes.insert(id.clone(), surfaces);
        }
        build.meshes[&id]
            .iter()
            .try_for_each(|surface| reading.place(surface.clone(), Some(node), surface.material))?;
        if part.has_beams {
            reading.leave_out("a lattice of lines");
        }
        waiting.push((object.components.clone().into_iter(), name, Some(node)));
    }
    Ok(())
}

/// What tells a triangle's material: its group, and its entry if the group is one of materials.
type Look = (u32, u32);

struct Build<'a> {
    package: Package<'a>,
    parts: FxHashMap<String, Rc<Part>>,
    meshes: FxHashMap<(String, u32), Vec<Rc<Surface>>>,
    materials: FxHashMap<(String, Look), Option<usize>>,
}

impl Build<'_> {
    fn part(&mut self, name: &str) -> Parsed<Rc<Part>> {
        if !self.parts.contains_key(&key(name)) {
            let part =
                Part::parse(&decode_xml(&narrow(&self.package.part(name)?))).map_err(|fault| fault.within(name))?;
            self.parts.insert(key(name), Rc::new(part));
        }
        Ok(self.parts[&key(name)].clone())
    }

    fn surfaces(
        &mut self,
        part_key: &str,
        part: &Part,
        object: &Object,
        reading: &mut Reading,
    ) -> Parsed<Vec<Rc<Surface>>> {
        let mut by_look: BTreeMap<Look, Vec<Triangle>> = BTreeMap::new();
        for triangle in &object.triangles {
            let (group, entries) = top_layer(part, triangle);
            let entry = if matches!(part.groups.get(&group), Some(Group::Materials(_))) { entries[0] } else { 0 };
            by_look.entry((group, entry)).or_default().push(Triangle { group, entries, ..*triangle });
        }
        let mut polygons = Polygons::new(Pools { positions: object.positions.clone(), ..Pools::default() });
        let mut surfaces = Vec::new();
        for (look, triangles) in by_look {
            let group = part.groups.get(&look.0);
            polygons.pools.colors = if let Some(Group::Colors(colors)) = group { colors.clone() } else { Vec::new() };
            polygons.pools.uvs[0] = if let Some(Group::Texture(_, uvs)) = group { uvs.clone() } else { Vec::new() };
            for Triangle { vertices, entries, .. } in triangles {
                polygons.add(
                    [0, 1, 2].map(|i| Corner {
                        uvs: [entries[i], ABSENT],
                        color: entries[i],
                        ..Corner::at(vertices[i])
                    }),
                    &[],
                );
            }
            let mut surface = polygons.finish(reading)?;
            let known = self.materials.entry((part_key.to_owned(), look));
            surface.material = *known
                .or_insert_with(|| material(part, look, &mut self.package, reading).map(|m| reading.add_material(m)));
            surfaces.push(Rc::new(surface));
        }
        Ok(surfaces)
    }
}

/// A triangle's group and entries. Of several layers, the top one is kept.
fn top_layer(part: &Part, triangle: &Triangle) -> (u32, [u32; 3]) {
    match part.groups.get(&triangle.group) {
        Some(Group::Layers(layers, entries)) if !layers.is_empty() => {
            let top = layers.len() - 1;
            (
                layers[top],
                triangle
                    .entries
                    .map(|entry| entries.get(entry as usize).and_then(|e| e.get(top)).copied().unwrap_or(0)),
            )
        }
        _ => (triangle.group, triangle.entries),
    }
}

fn material(part: &Part, (group, entry): Look, package: &mut Package, reading: &mut Reading) -> Option<Material> {
    match part.groups.get(&group)? {
        Group::Materials(all) => {
            let (name, color) = all.get(entry as usize)?;
            let mut material = Material::new(name);
            material.base_color = *color;
            set_opacity(&mut material, color[3], false);
            Some(material)
        }
        Group::Texture(texture, _) => {
            let path = part.textures.get(texture)?;
            let bytes = package.part(path).inspect_err(|fault| reading.warn(format!("texture {fault}"))).ok()?;
            let mut material = Material::new("");
            material.base_color_texture = Some(Texture::new(reading.embedded_image(path.rsplit('/').next()?, &bytes)?));
            Some(material)
        }
        Group::Colors(_) | Group::Layers(..) => None,
    }
}
