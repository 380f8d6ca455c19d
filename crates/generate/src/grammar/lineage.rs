//! Which shape came from which: for people, and for PostGIS.

use super::derivation::Derivation;
use super::face::plan;
use super::shape::{Fate, Shape};
use crate::error::Result;
use crate::plane::Spot;
use shapewright_maps::{ShapeRow, ShapeTable, Sort};
use std::collections::BTreeMap;

/// The shapes of one symbol that descend from a feature by the same symbols.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Branch {
    /// Their symbol. At the root, the feature's id follows it.
    pub symbol: String,
    /// The iteration that made them.
    pub iteration: usize,
    /// Their number.
    pub count: usize,
    /// What replaces them.
    pub branches: Vec<Branch>,
}

impl std::fmt::Display for Branch {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let count = if self.count > 1 { format!(" × {}", self.count) } else { String::new() };
        writeln!(f, "{}{}{count}", "  ".repeat(self.iteration), self.symbol)?;
        self.branches.iter().try_for_each(|branch| branch.fmt(f))
    }
}

impl Derivation {
    /// The symbols from its layer's down to its own.
    pub(super) fn ancestry(&self, shape: &Shape) -> Vec<String> {
        let line = std::iter::successors(Some(shape), |shape| Some(&self.shapes[shape.parent? as usize]));
        let mut symbols = Vec::from_iter(line.map(|shape| self.grammar.symbols[shape.symbol].clone()));
        symbols.dedup();
        symbols.reverse();
        symbols
    }

    /// All that descends from the smallest feature at an x and a z.
    pub fn tree_at(&self, at: [f64; 2]) -> Option<Branch> {
        let area = |root: &usize| {
            crate::plane::ranked(self.shapes[*root].body.faces.iter().map(|face| face.area().norm()).sum())
        };
        let is_there = |root: &usize| {
            let body = &self.shapes[*root].body;
            self.roots[*root].is_own
                && body.sort == Sort::Area
                && body.faces.iter().any(|face| face.holds(Spot::from(at), plan))
        };
        let (root, mut children) =
            ((0..self.roots.len()).filter(is_there).min_by_key(area)?, BTreeMap::<usize, Vec<usize>>::new());
        for (index, shape) in self
            .shapes
            .iter()
            .enumerate()
            .filter(|(_, shape)| shape.root as usize == root && shape.fate != Fate::Finished)
        {
            shape.parent.into_iter().for_each(|parent| children.entry(parent as usize).or_default().push(index));
        }
        let tree = self.branch(&[root], &children);
        Some(Branch { symbol: format!("{} {}", tree.symbol, self.roots[root].id).trim().to_owned(), ..tree })
    }

    fn branch(&self, shapes: &[usize], children: &BTreeMap<usize, Vec<usize>>) -> Branch {
        let mut next = Vec::from_iter(shapes.iter().filter_map(|shape| children.get(shape)).flatten().copied());
        next.sort_by_key(|&shape| self.shapes[shape].symbol);
        let alike = next.chunk_by(|&a, &b| self.shapes[a].symbol == self.shapes[b].symbol);
        let Shape { symbol, iteration, .. } = self.shapes[shapes[0]];
        Branch {
            symbol: self.grammar.symbols[symbol].clone(),
            iteration: iteration.into(),
            count: shapes.len(),
            branches: alike.map(|shapes| self.branch(shapes, children)).collect(),
        }
    }

    /// Writes the shapes of every iteration to a table, in the place of all that it had, and gives their number.
    pub fn store(&self, table: &mut ShapeTable) -> Result<usize> {
        self.store_tile(table, "", true)
    }

    pub(super) fn store_tile(&self, table: &mut ShapeTable, tile: &str, is_first: bool) -> Result<usize> {
        let (projection, elevation) = (self.site.projection()?, self.site.elevation);
        let place = |corner: &shapewright_mesh::Point| {
            let [east, north] = projection.to_source([corner.x, corner.z]).unwrap_or_default();
            [east, north, corner.y + elevation]
        };
        let own = self.shapes.iter().enumerate().filter(|(_, shape)| self.roots[shape.root as usize].is_own);
        let rows = own.clone().map(|(id, shape)| ShapeRow {
            id,
            parent: shape.parent.map(|parent| parent as usize),
            symbol: &self.grammar.symbols[shape.symbol],
            iteration: shape.iteration.into(),
            is_final: shape.fate != Fate::Replaced,
            feature: &self.roots[shape.root as usize].id,
            sort: shape.body.sort,
            parts: shape
                .body
                .faces
                .iter()
                .map(|face| face.rings().map(|ring| ring.iter().map(place).collect()).collect())
                .collect(),
        });
        table.write(tile, is_first, if self.site.is_on_earth { 4326 } else { 0 }, rows)?;
        Ok(own.count())
    }
}
