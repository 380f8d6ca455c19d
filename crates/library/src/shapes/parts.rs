//! The shapes of parts. Each is kept under its asset and its triangles, so it serves whatever that part is called.

use super::table::Rows;
use crate::AssetId;
use crate::error::Result;
use crate::parts::triangles_of;
use crate::properties::Properties;
use crate::vocabulary::sw;
use oxrdf::NamedNode;
use shapewright_describe::PartShape;
use shapewright_mesh::Mesh;
use shapewright_store::{Transaction, View};

const PART_SHAPES: &str = "part-shapes";

/// Of a value of `sw:triangles`.
pub(crate) fn part_hash(triangles: &str) -> u64 {
    u64::from_be_bytes(blake3::hash(triangles.as_bytes()).as_bytes().as_chunks().0[0])
}

fn key(id: &AssetId, hash: u64) -> Vec<u8> {
    [id.as_str().as_bytes(), &hash.to_be_bytes()].concat()
}

/// An asset's parts in some graphs, each with its `sw:triangles` in the first that has it.
pub(crate) fn parts_of(view: View, id: &AssetId, graphs: &[NamedNode]) -> Result<Vec<(NamedNode, String)>> {
    let mut parts: Vec<(NamedNode, String)> = Vec::new();
    for graph in graphs {
        for node in Properties::within(view, &id.node(), graph)?.nodes(sw::HAS_PART) {
            let triangles = Properties::within(view, &node, graph)?
                .text(sw::TRIANGLES)
                .filter(|_| parts.iter().all(|(known, _)| *known != node));
            parts.extend(triangles.map(|triangles| (node, triangles)));
        }
    }
    Ok(parts)
}

/// The stored shape of an asset's part.
pub(crate) fn part_shape(view: View, id: &AssetId, triangles: &str) -> Result<Option<PartShape>> {
    Ok(view.shelved(PART_SHAPES, &key(id, part_hash(triangles)))?.map(PartShape::from_bytes))
}

/// Those of some sets of triangles that have no shape yet.
pub(crate) fn lacking_shapes(view: View, id: &AssetId, parts: impl Iterator<Item = String>) -> Result<Vec<String>> {
    parts
        .filter_map(|triangles| {
            part_shape(view, id, &triangles).map(|shape| shape.is_none().then_some(triangles)).transpose()
        })
        .collect()
}

/// All that are stored of an asset.
pub(super) fn part_shapes(view: View, id: &AssetId) -> Result<Rows> {
    let (start, mut rows) = (id.as_str().as_bytes(), Vec::new());
    for entry in view.shelf_from(PART_SHAPES, start)? {
        let (key, shape) = entry?;
        let Some(hash) = key.strip_prefix(start).and_then(|hash| hash.try_into().ok()) else { break };
        rows.push((u64::from_be_bytes(hash), shape));
    }
    Ok(rows)
}

pub(crate) fn clear_part_shapes(transaction: &mut Transaction, id: &AssetId) -> Result<()> {
    let rows = part_shapes(transaction.view(), id)?;
    Ok(rows.iter().try_for_each(|(hash, _)| transaction.shelve(PART_SHAPES, &key(id, *hash), None))?)
}

/// Shapes that wait to be stored.
#[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct PartShapes(pub(crate) Rows);

impl PartShapes {
    /// Given each part's `sw:triangles`.
    pub(crate) fn of<'a>(source: &Mesh, parts: impl Iterator<Item = &'a String>) -> Self {
        let faces = |triangles: &str| triangles_of(triangles, source.triangles().len());
        Self(
            parts
                .map(|triangles| {
                    (part_hash(triangles), PartShape::of(&source.select(faces(triangles)).0).as_bytes().to_vec())
                })
                .collect(),
        )
    }

    pub(crate) fn read(view: View, id: &AssetId) -> Result<Self> {
        part_shapes(view, id).map(Self)
    }

    pub(crate) fn store(&self, transaction: &mut Transaction, id: &AssetId) -> Result<()> {
        Ok(self.0.iter().try_for_each(|(hash, shape)| transaction.shelve(PART_SHAPES, &key(id, *hash), Some(shape)))?)
    }
}
