//! FBX, through ufbx. Triangles are ordered by node, then by material.

use super::polygons::{ABSENT, Corner, Polygons, Pools, flip_v};
use super::reading::{Reading, check_triangle_count, from_srgb, material_color, set_opacity};
use super::text::{line_at, narrow, with_line_feeds};
use crate::error::{Fault, Parsed};
use crate::limits::{MAX_BYTES, MAX_DEPTH};
use rustc_hash::FxHashMap;
use shapewright_mesh::{Animation, Influences, Material, Point, Surface, Texture, Transform, Wrap};
use std::rc::Rc;

/// Deflate packs at most about 1,000 to 1, so a file that asks for more memory than this is lying.
const MAX_MEMORY_PER_BYTE: usize = 2_000;

pub(super) fn read(bytes: &[u8], reading: &mut Reading) -> Parsed<()> {
    let scene = match bytes.starts_with(b"Kaydara") {
        true => load(bytes)?,
        false => load(whole_text(&with_line_feeds(narrow(bytes)))?)?,
    };
    let by_blender = scene.metadata.creator.contains("Blender");

    let mut nodes = vec![None; scene.nodes.len()];
    let mut by_depth: Vec<&ufbx::Node> = scene.nodes.into_iter().filter(|node| !node.is_root).collect();
    by_depth.sort_by_key(|node| node.node_depth);
    let id = |node: &ufbx::Node| node.element.typed_id as usize;
    let bind_pose =
        |cluster: &ufbx::SkinCluster| Some((id(cluster.bone_node.as_ref()?), matrix(&cluster.bind_to_world)));
    let bind_poses: FxHashMap<usize, Transform> =
        scene.skin_clusters.into_iter().filter_map(bind_pose).filter(|(_, pose)| pose.determinant() != 0.0).collect();
    let mut to_rest: Vec<Transform> = Vec::new();
    for node in &by_depth {
        let parent = node.parent.as_ref().and_then(|parent| nodes[id(parent)]);
        let index = reading.add_node(&node.element.name, parent, &Transform::identity())?;
        // A file is saved at some frame of its animation. Bones go back to where the skin was bound to them, and
        // take along what they hold.
        let (posed, carried) =
            (matrix(&node.node_to_world), parent.map_or_else(Transform::identity, |parent| to_rest[parent]));
        let bound = bind_poses.get(&id(node)).copied();
        to_rest.push(bound.zip(posed.try_inverse()).map_or(carried, |(bound, inverse)| bound * inverse));
        reading.model.nodes[index].transform = bound.unwrap_or(carried * posed);
        reading.model.nodes[index].is_joint = node.bone.is_some();
        nodes[id(node)] = Some(index);
    }

    let (mut meshes, mut materials) = (FxHashMap::default(), FxHashMap::default());
    for node in &by_depth {
        let Some(mesh) = &node.mesh else { continue };
        let within = |fault: Fault| fault.within(format!("node \"{}\"", node.element.name));
        let parts = match meshes.get(&mesh.element.typed_id) {
            Some(parts) => parts,
            None => meshes.entry(mesh.element.typed_id).or_insert(surfaces(mesh, reading).map_err(within)?),
        };
        for (slot, surface) in parts.iter().enumerate().filter(|(_, surface)| !surface.mesh().triangles().is_empty()) {
            let material = node.materials.get(slot).map(|material| {
                *materials
                    .entry(material.element.typed_id)
                    .or_insert_with(|| add_material(material, mesh, by_blender, reading))
            });
            let to_world = reading.transform_of(nodes[id(node)]) * matrix(&node.geometry_to_node);
            let Some(skin) = mesh.skin_deformers.first().filter(|skin| !skin.clusters.is_empty()) else {
                reading.place_at(surface.clone(), nodes[id(node)], material, to_world)?;
                continue;
            };
            let joints: Vec<Option<usize>> = skin.clusters.iter().map(|c| nodes[id(c.bone_node.as_ref()?)]).collect();
            let pose = |(cluster, &joint): (&ufbx::SkinCluster, _)| {
                reading.transform_of(joint) * matrix(&cluster.geometry_to_bone)
            };
            let poses: Vec<Transform> = skin.clusters.into_iter().zip(&joints).map(pose).collect();
            joints.iter().flatten().for_each(|&joint| reading.model.nodes[joint].is_joint = true);
            let posed = Surface::clone(surface).skinned(|cluster| poses[cluster as usize], &to_world);
            let mut posed = posed.map_err(|error| within(error.into()))?;
            posed.rename_joints(|cluster| joints[cluster as usize].unwrap_or(0) as u32);
            reading.place_at(posed, nodes[id(node)], material, Transform::identity())?;
        }
    }

    let clip = |stack: &ufbx::AnimStack| Animation {
        name: stack.element.name.to_string(),
        seconds: stack.time_end - stack.time_begin,
    };
    let moves = |stack: &&ufbx::AnimStack| stack.layers.iter().any(|layer| !layer.anim_props.is_empty());
    reading.model.animations = scene.anim_stacks.into_iter().filter(moves).map(clip).collect();
    let curves = scene.line_curves.len() + scene.nurbs_curves.len() + scene.nurbs_surfaces.len();
    let others = [
        ("cameras", scene.cameras.len()),
        ("lights", scene.lights.len()),
        ("bones", scene.bones.len()),
        ("curves or patches", curves),
    ];
    others.into_iter().filter(|(_, count)| *count > 0).for_each(|(what, _)| reading.leave_out(what));
    Ok(())
}

/// ufbx takes a text file that stops early for a smaller scene.
fn whole_text(text: &[u8]) -> Parsed<&[u8]> {
    let (mut depth, mut until) = (0i64, None);
    for &byte in text {
        match (until, byte) {
            (Some(end), _) => until = until.filter(|_| byte != end && byte != b'\n'),
            (None, b'"') => until = Some(b'"'),
            (None, b';') => until = Some(b'\n'),
            (None, _) => depth += i64::from(byte == b'{') - i64::from(byte == b'}'),
        }
    }
    let has = |section: &[u8]| memchr::memmem::find(text, section).is_some();
    if depth > 0 || has(b"Objects:") && !has(b"Connections:") {
        return Err(Fault::new(
            format!("line {}", line_at(text, text.len())),
            "the file ends early; it may be cut short",
        ));
    }
    Ok(text)
}

fn load(bytes: &[u8]) -> Parsed<ufbx::SceneRoot> {
    if bytes.starts_with(b"Kaydara FBX Binary   ") {
        return Err(Fault::new(
            "byte 20",
            "its zero bytes have become spaces, as when a text editor saves a binary file",
        ));
    }
    let memory_limit = (bytes.len() * MAX_MEMORY_PER_BYTE).clamp(64 << 20, 2 * MAX_BYTES as usize);
    let allocator = || ufbx::AllocatorOpts { memory_limit, ..Default::default() };
    let options = |ignore_geometry: bool| ufbx::LoadOpts {
        temp_allocator: allocator(),
        result_allocator: allocator(),
        file_format: ufbx::FileFormat::Fbx,
        target_axes: ufbx::CoordinateAxes::right_handed_y_up(),
        target_unit_meters: 1.0,
        node_depth_limit: MAX_DEPTH as u32,
        clean_skin_weights: true,
        ignore_geometry,
        ..Default::default()
    };
    // ufbx gives no place, so the most that can be told is whether the rest of the file is sound.
    ufbx::load_memory(bytes, options(false)).map_err(|error| match error.type_ {
        ufbx::ErrorType::TruncatedFile => {
            Fault::new(format!("byte {}", bytes.len()), "the file ends early; it may be cut short")
        }
        _ if ufbx::load_memory(bytes, options(true)).is_ok() => {
            Fault::new("geometry", "a face uses a vertex that does not exist, or an array is damaged")
        }
        _ => Fault::because(format!("damaged, cut short or not an FBX file ({})", error.description)),
    })
}

fn matrix(m: &ufbx::Matrix) -> Transform {
    Transform::new(m.m00, m.m01, m.m02, m.m03, m.m10, m.m11, m.m12, m.m13, m.m20, m.m21, m.m22, m.m23, 0., 0., 0., 1.)
}

/// A surface for each material slot, with skin weights that name the skin's clusters.
fn surfaces(mesh: &ufbx::Mesh, reading: &mut Reading) -> Parsed<Vec<Rc<Surface>>> {
    check_triangle_count(mesh.num_triangles)?;
    if mesh.num_triangles == 0 && mesh.num_vertices > 0 {
        reading.leave_out(if mesh.num_line_faces > 0 { "lines" } else { "points" });
    }
    let uv_set = |set: usize| mesh.uv_sets.get(set).map(|set| &set.vertex_uv);
    let influences = |skin: &ufbx::SkinDeformer, vertex: &ufbx::SkinVertex| {
        let weights = skin.weights.iter().skip(vertex.weight_begin as usize).take(vertex.num_weights as usize);
        Influences::strongest(weights.map(|weight| (weight.cluster_index, weight.weight as f32)))
    };
    let skin = mesh.skin_deformers.first().filter(|skin| !skin.clusters.is_empty());
    let mut polygons = Polygons::new(Pools {
        positions: mesh.vertices.iter().map(|v| Point::new(v.x, v.y, v.z)).collect(),
        normals: mesh.vertex_normal.values.iter().map(|n| [n.x, n.y, n.z].map(|c| c as f32)).collect(),
        uvs: [0, 1]
            .map(|set| uv_set(set).iter().flat_map(|set| set.values.iter()).map(|uv| flip_v(uv.x, uv.y)).collect()),
        colors: mesh.vertex_color.values.iter().map(|c| from_srgb([c.x, c.y, c.z, c.w].map(|c| c as f32))).collect(),
        influences: skin.iter().flat_map(|skin| skin.vertices.iter().map(|vertex| influences(skin, vertex))).collect(),
    });
    let corner = |i: u32| {
        let of = |indices: &[u32]| indices.get(i as usize).copied().unwrap_or(ABSENT);
        Corner {
            position: mesh.vertex_indices[i as usize],
            normal: of(&mesh.vertex_normal.indices),
            uvs: [0, 1].map(|set| uv_set(set).map_or(ABSENT, |set| of(&set.indices))),
            color: of(&mesh.vertex_color.indices),
        }
    };
    let mut part = |part: &ufbx::MeshPart| {
        for face in part.face_indices.iter().map(|&face| mesh.faces[face as usize]).filter(|face| face.num_indices >= 3)
        {
            polygons.add((face.index_begin..face.index_begin + face.num_indices).map(corner), &[]);
        }
        polygons.finish(reading).map(Rc::new)
    };
    mesh.material_parts.iter().map(&mut part).collect()
}

fn add_material(source: &ufbx::Material, mesh: &ufbx::Mesh, by_blender: bool, reading: &mut Reading) -> usize {
    let (pbr, mut material) = (&source.pbr, Material::new(&*source.element.name));
    let value = |map: &ufbx::MaterialMap| map.has_value.then_some(map.value_vec4.x as f32);
    let color = |map: &ufbx::MaterialMap| {
        let ufbx::Vec4 { x, y, z, .. } = map.value_vec4;
        map.has_value.then(|| material_color([x, y, z, 1.0].map(|c| c as f32), by_blender))
    };
    let mut texture = |map: &ufbx::MaterialMap| add_texture(map.texture.as_ref()?, mesh, reading);
    material.base_color_texture = texture(&pbr.base_color).or_else(|| texture(&source.fbx.diffuse_color));
    material.normal_texture = texture(&pbr.normal_map);
    material.emissive_texture = texture(&pbr.emission_color);
    material.occlusion_texture = texture(&pbr.ambient_occlusion);
    // A map replaces the colour, which is often left black or grey.
    if material.base_color_texture.is_none() {
        let stands_in = |color: &[f32; 4]| pbr.base_color.texture.is_none() || color[..3] != [0.0; 3];
        material.base_color = color(&pbr.base_color).filter(stands_in).unwrap_or([0.6; 4]);
    }
    let glow = if material.emissive_texture.is_some() {
        [1.0; 4]
    } else {
        color(&pbr.emission_color).filter(|_| pbr.emission_color.texture.is_none()).unwrap_or_default()
    };
    material.emissive = [0, 1, 2].map(|i| glow[i] * value(&pbr.emission_factor).unwrap_or(1.0).clamp(0.0, 1.0));
    if source.features.pbr.enabled {
        material.metallic = value(&pbr.metalness).unwrap_or(0.0).clamp(0.0, 1.0);
        material.roughness = value(&pbr.roughness).unwrap_or(material.roughness).clamp(0.0, 1.0);
    }
    let opacity =
        source.element.props.find_prop("Opacity").map(|prop| prop.value_vec4.x as f32).or(value(&pbr.opacity));
    let cut_outs = [&pbr.opacity, &source.fbx.transparency_color, &source.fbx.transparency_factor];
    set_opacity(&mut material, opacity.unwrap_or(1.0), cut_outs.iter().any(|map| map.texture.is_some()));
    reading.add_material(material)
}

fn add_texture(source: &ufbx::Texture, mesh: &ufbx::Mesh, reading: &mut Reading) -> Option<Texture> {
    let file = source.file_textures.first().map_or(source, |file| file);
    let mut texture = Texture::new(match file.content.is_empty() {
        true => reading.image_file(&[&file.relative_filename, &file.absolute_filename])?,
        false => reading.embedded_image(file.filename.rsplit(['/', '\\']).next()?, &file.content)?,
    });
    texture.uv_set = mesh.uv_sets.iter().take(2).position(|set| *set.name == *file.uv_set).unwrap_or(0);
    texture.wrap =
        [file.wrap_u, file.wrap_v].map(|wrap| if wrap == ufbx::WrapMode::Clamp { Wrap::Clamp } else { Wrap::Repeat });
    let ufbx::Transform { translation, scale, .. } = file.uv_transform;
    texture.scale = [scale.x as f32, scale.y as f32];
    texture.offset = flip_v(translation.x, translation.y + scale.y);
    Some(texture)
}
