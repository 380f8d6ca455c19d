use serde::{Deserialize, Serialize};
use shapewright_mesh::Topology;

/// What a repair found and did.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// How much the model needed.
    pub treatment: Treatment,
    /// The source mesh.
    pub before: Condition,
    /// The solid.
    pub after: Condition,
    /// The steps that changed something, in order.
    pub steps: Vec<Step>,
    /// How far the solid is from the source.
    pub deviation: Deviation,
}

/// How much a model needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Treatment {
    /// Nothing: it was a clean solid.
    Kept,
    /// Triangles were dropped, turned or added, and none was cut.
    Mended,
    /// Shells were cut and united, or sheets thickened.
    Rebuilt,
}

impl Treatment {
    /// "kept", "mended" or "rebuilt".
    pub fn name(self) -> &'static str {
        match self {
            Self::Kept => "kept",
            Self::Mended => "mended",
            Self::Rebuilt => "rebuilt",
        }
    }
}

/// A mesh's counts and defects.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Condition {
    /// How it hangs together.
    #[serde(flatten)]
    pub topology: Topology,
    /// Triangles that cross or touch another, apart from where they share vertices.
    pub self_intersections: usize,
}

/// How far a solid is from its source, from samples of both. Distances are shares of the source's diagonal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Deviation {
    /// The mean distance from the solid's surface to the source.
    pub mean: f64,
    /// The greatest. It is usually in the middle of a hole's cap.
    pub max: f64,
    /// The share of the solid's surface that is further than [`TOLERANCE`](Self::TOLERANCE) from the source.
    pub added: f64,
    /// The share of the source's visible surface that is further than that from the solid.
    pub lost: f64,
}

impl Deviation {
    /// Surfaces nearer than this share of the diagonal count as the same.
    pub const TOLERANCE: f64 = 0.005;
}

/// One step of a repair, with the number of elements that it touched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "step", content = "count", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Step {
    /// Vertices merged into others at the same place.
    Weld(usize),
    /// Vertices joined to a vertex or an edge across a hairline crack.
    CloseCracks(usize),
    /// Triangles dropped for having no area.
    DropDegenerate(usize),
    /// Triangles dropped for repeating another.
    DropDuplicate(usize),
    /// Triangles turned over.
    Orient(usize),
    /// Vertices added to part sheets that met at an edge or a point.
    SplitNonManifold(usize),
    /// Holes closed.
    FillHoles(usize),
    /// Sheets given a back and a rim.
    Thicken(usize),
    /// Triangles cut where they crossed others.
    Unite(usize),
    /// Triangles dropped for lying inside.
    DropHidden(usize),
    /// Triangles too tangled or too many to unite, replaced by a skin around them.
    Wrap(usize),
    /// Bridges added between separate solids.
    Bridge(usize),
    /// Triangles removed by collapsing edges.
    Simplify(usize),
    /// Triangles added by splitting edges.
    Refine(usize),
}

impl Step {
    /// Its name in JSON, such as "fill_holes".
    pub fn name(self) -> &'static str {
        self.parts().0
    }

    /// The number of elements that it touched.
    pub fn count(self) -> usize {
        self.parts().1
    }

    /// The name, the count, and the words around the count. A noun's endings are in brackets.
    fn parts(self) -> (&'static str, usize, &'static str) {
        match self {
            Self::Weld(count) => ("weld", count, "welded # vert[ex|ices]"),
            Self::CloseCracks(count) => ("close_cracks", count, "closed cracks at # vert[ex|ices]"),
            Self::DropDegenerate(count) => ("drop_degenerate", count, "dropped # degenerate triangle[|s]"),
            Self::DropDuplicate(count) => ("drop_duplicate", count, "dropped # doubled triangle[|s]"),
            Self::Orient(count) => ("orient", count, "turned over # triangle[|s]"),
            Self::SplitNonManifold(count) => ("split_non_manifold", count, "split off # non-manifold vert[ex|ices]"),
            Self::FillHoles(count) => ("fill_holes", count, "filled # hole[|s]"),
            Self::Thicken(count) => ("thicken", count, "thickened # sheet[|s]"),
            Self::Unite(count) => ("unite", count, "cut and united # crossing triangle[|s]"),
            Self::DropHidden(count) => ("drop_hidden", count, "dropped # hidden triangle[|s]"),
            Self::Wrap(count) => ("wrap", count, "wrapped # tangled triangle[|s]"),
            Self::Bridge(count) => ("bridge", count, "added # bridge[|s]"),
            Self::Simplify(count) => ("simplify", count, "simplified by # triangle[|s]"),
            Self::Refine(count) => ("refine", count, "refined by # triangle[|s]"),
        }
    }
}

impl std::fmt::Display for Step {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (_, count, words) = self.parts();
        let pieces: Vec<&str> = words.split(['#', '[', '|', ']']).collect();
        write!(f, "{}{count}{}{}", pieces[0], pieces[1], pieces[if count == 1 { 2 } else { 3 }])
    }
}

/// The steps so far.
#[derive(Clone, Default)]
pub(crate) struct Log(pub(crate) Vec<Step>);

impl Log {
    /// Records a step, unless it did nothing. A step that comes again adds to its count.
    pub(crate) fn note(&mut self, step: fn(usize) -> Step, count: usize) {
        match self.0.iter_mut().find(|known| known.name() == step(0).name()) {
            Some(known) => *known = step(known.count() + count),
            None => self.0.extend((count > 0).then(|| step(count))),
        }
    }
}
