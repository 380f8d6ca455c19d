use super::document::{Document, matrix, numbers, whole};
use crate::error::Parsed;
use crate::read::xml::Element;
use shapewright_mesh::{Influences, Transform};

/// A `<skin>`. Its influences name its own joints.
pub(super) struct Skin {
    /// Each joint's sid, id or name, and the map from the mesh into the joint's frame.
    pub(super) joints: Vec<(String, Transform)>,
    pub(super) influences: Vec<Influences>,
    pub(super) bind_shape: Transform,
}

impl Skin {
    pub(super) fn read<'a>(document: &Document<'a>, skin: Element<'a>) -> Parsed<Self> {
        let bind_shape = skin.child("bind_shape_matrix").map(matrix).transpose()?.unwrap_or_else(Transform::identity);
        let input = |parent: &str, semantic: &str| document.input(skin.child(parent)?, semantic);
        let names =
            input("joints", "JOINT").and_then(|source| source.children().find(|c| c.name().ends_with("_array")));
        let names = names.map(Element::text).unwrap_or_default();
        let inverse_binds =
            input("joints", "INV_BIND_MATRIX").map(|source| document.rows(source, [0.0; 16])).transpose()?;
        let joint = |(name, inverse_bind): (&str, [f64; 16])| {
            (name.to_owned(), Transform::from_row_slice(&inverse_bind) * bind_shape)
        };
        let joints: Vec<_> = names.split_whitespace().zip(inverse_binds.unwrap_or_default()).map(joint).collect();

        let mut influences = Vec::new();
        if let Some(list) = skin.child("vertex_weights")
            && let Some(weights) = document.input(list, "WEIGHT")
        {
            let weights = document.rows(weights, [0.0])?;
            let offset = |semantic: &str| {
                let input = list.all("input").find(|input| input.attribute("semantic").as_deref() == Some(semantic));
                input.and_then(|input| whole(input, "offset")).unwrap_or(0)
            };
            let (joint_at, weight_at) = (offset("JOINT"), offset("WEIGHT"));
            let values = |name: &str| list.child(name).map(numbers).transpose().map(Option::unwrap_or_default);
            let indices = values("v")?;
            let mut pulls = indices.chunks_exact(joint_at.max(weight_at) + 1);
            // Joint -1 is the bind shape itself.
            let pull = |pull: &[f64]| {
                let joint = Some(pull[joint_at]).filter(|joint| (0.0..joints.len() as f64).contains(joint))?;
                Some((joint as u32, weights.get(pull[weight_at] as usize)?[0] as f32))
            };
            let vertex = |count: f64| Influences::strongest(pulls.by_ref().take(count as usize).filter_map(pull));
            influences = values("vcount")?.into_iter().map(vertex).collect();
        }
        Ok(Self { joints, influences, bind_shape })
    }
}
