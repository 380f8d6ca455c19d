use super::accessors::{Data, Table};
use super::draco::Unpacked;
use super::schema::{Primitive, entry};
use crate::error::{Fault, Parsed};
use crate::read::polygons::{fan, is_proper, strip};
use crate::read::reading::{Reading, check_triangle_count};
use shapewright_mesh::{Influences, MeshError, Point, Surface, Vector};
use std::rc::Rc;

/// A primitive in its node's frame, with its morph targets at `weights`. Skin weights name the skin's joints.
pub(super) fn surface(
    primitive: &Primitive,
    weights: &[f32],
    data: &mut Data,
    reading: &mut Reading,
) -> Parsed<Surface> {
    let mode = primitive.mode.unwrap_or(4);
    if mode < 4 {
        reading.leave_out(if mode == 0 { "points" } else { "lines" });
        return Ok(Surface::default());
    }
    let packing = primitive.extensions.draco.as_ref();
    let unpacked = packing.map(|packing| Unpacked::new(&data.view(packing.buffer_view, reading)?)).transpose()?;
    let mut attribute = |name: &str| -> Parsed<Option<Rc<Table<f32>>>> {
        let Some(&accessor) = primitive.attributes.get(name) else { return Ok(None) };
        Ok(Some(match packing.and_then(|packing| packing.attributes.get(name)).zip(unpacked.as_ref()) {
            Some((&id, unpacked)) => {
                Rc::new(unpacked.attribute(id, entry(&data.document.accessors, accessor, "accessor")?)?)
            }
            None => data.floats(accessor, reading)?,
        }))
    };
    let Some(positions) = attribute("POSITION")? else { return Ok(Surface::default()) };
    let (normals, colors) = (attribute("NORMAL")?, attribute("COLOR_0")?);
    let mut sets =
        |name: &str| (0..).map_while(|set| attribute(&format!("{name}_{set}")).transpose()).collect::<Parsed<Vec<_>>>();
    let (uv_sets, joints, joint_weights) = (sets("TEXCOORD")?, sets("JOINTS")?, sets("WEIGHTS")?);

    let indices = match (&unpacked, primitive.indices) {
        (Some(unpacked), _) => unpacked.indices(),
        (None, Some(accessor)) => data.indices(accessor, reading)?,
        (None, None) => (0..positions.len() as u32).collect(),
    };
    let mut triangles = triangles(&indices, if unpacked.is_some() { 4 } else { mode }, positions.len())?;
    let vertices = used_vertices(&mut triangles, positions.len());

    let vector = |table: &Table<f32>, vertex: usize| Vector::from(table.row(vertex, [0.0; 3]).map(f64::from));
    let mut points: Vec<Point> = vertices.iter().map(|&v| vector(&positions, v).into()).collect();
    for (target, &weight) in primitive.targets.iter().zip(weights).filter(|(_, weight)| **weight != 0.0) {
        if let Some(&accessor) = target.get("POSITION") {
            let offsets = data.floats(accessor, reading)?;
            points.iter_mut().zip(&vertices).for_each(|(point, &v)| *point += vector(&offsets, v) * f64::from(weight));
        }
    }
    let influences = |&vertex: &usize| {
        let set = |(joints, weights): (&Rc<Table<f32>>, &Rc<Table<f32>>)| {
            joints.row(vertex, [0.0; 4]).map(|joint| joint as u32).into_iter().zip(weights.row(vertex, [0.0; 4]))
        };
        Influences::strongest(joints.iter().zip(&joint_weights).flat_map(set))
    };
    let mut surface = Surface::new(reading.mesh(points, triangles)?)
        .with_normals(rows(normals.as_deref(), &vertices, [0.0; 3]))?
        .with_colors(rows(colors.as_deref(), &vertices, [1.0; 4]))?
        .with_influences(if joints.is_empty() { Vec::new() } else { vertices.iter().map(influences).collect() })?;
    for uvs in uv_sets {
        surface = surface.with_uv_set(rows(Some(&uvs), &vertices, [0.0; 2]))?;
    }
    Ok(surface)
}

fn rows<const N: usize>(table: Option<&Table<f32>>, vertices: &[usize], default: [f32; N]) -> Vec<[f32; N]> {
    table.map_or_else(Vec::new, |table| vertices.iter().map(|&vertex| table.row(vertex, default)).collect())
}

fn triangles(indices: &[u32], mode: u32, count: usize) -> Parsed<Vec<[u32; 3]>> {
    check_triangle_count(indices.len() / 3)?;
    // glTF forbids restarting a strip with the greatest index, but exporters do it.
    let runs = || indices.split(|&index| index as usize >= count && [0xFF, 0xFFFF, u32::MAX].contains(&index));
    let triangles: Vec<[u32; 3]> = match mode {
        4 => indices.as_chunks().0.to_vec(),
        5 => runs().flat_map(strip).filter(is_proper).collect(),
        6 => runs().flat_map(fan).filter(is_proper).collect(),
        _ => return Err(Fault::because(format!("mode {mode} is unknown"))),
    };
    match triangles.as_flattened().iter().enumerate().find(|(_, vertex)| **vertex as usize >= count) {
        Some((corner, &vertex)) => Err(MeshError::IndexOutOfRange { triangle: corner / 3, vertex, count }.into()),
        None => Ok(triangles),
    }
}

/// Primitives often share one large array of vertices. Gives those used, in order, and renumbers the triangles.
fn used_vertices(triangles: &mut [[u32; 3]], count: usize) -> Vec<usize> {
    let corners = triangles.as_flattened_mut();
    let first = corners.iter().min().map_or(0, |&least| least as usize);
    let end = corners.iter().max().map_or(0, |&greatest| greatest as usize + 1).min(count);
    let mut new_index = vec![u32::MAX; end - first];
    corners.iter().for_each(|&vertex| new_index[vertex as usize - first] = 0);
    let used: Vec<usize> = (first..end).filter(|vertex| new_index[vertex - first] == 0).collect();
    used.iter().enumerate().for_each(|(index, vertex)| new_index[vertex - first] = index as u32);
    corners.iter_mut().for_each(|vertex| *vertex = new_index[*vertex as usize - first]);
    used
}
