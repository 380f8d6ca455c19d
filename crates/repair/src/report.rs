use shapewright_mesh::Topology;

/// What a repair found and did.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The source mesh.
    pub before: Topology,
    /// The solid.
    pub after: Topology,
    /// The steps that changed something, in order.
    pub steps: Vec<Step>,
}

/// One step of a repair, with the number of elements that it touched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(tag = "step", content = "count", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Step {
    /// Vertices merged into others at the same place.
    Weld(usize),
    /// Triangles dropped for repeating a vertex.
    DropDegenerate(usize),
    /// Triangles dropped for repeating another.
    DropDuplicate(usize),
    /// Triangles turned over.
    Orient(usize),
    /// Vertices added to part sheets that met at an edge or a point.
    SplitNonManifold(usize),
    /// Holes closed.
    FillHoles(usize),
}

impl std::fmt::Display for Step {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (verb, count, one, many) = match *self {
            Self::Weld(count) => ("welded", count, "vertex", "vertices"),
            Self::DropDegenerate(count) => ("dropped", count, "degenerate triangle", "degenerate triangles"),
            Self::DropDuplicate(count) => ("dropped", count, "doubled triangle", "doubled triangles"),
            Self::Orient(count) => ("turned over", count, "triangle", "triangles"),
            Self::SplitNonManifold(count) => ("split off", count, "non-manifold vertex", "non-manifold vertices"),
            Self::FillHoles(count) => ("filled", count, "hole", "holes"),
        };
        write!(f, "{verb} {count} {}", if count == 1 { one } else { many })
    }
}
