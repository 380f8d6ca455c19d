use super::ReebFunction;
use super::simplify::Simplifier;
use super::sweep::sweep;
use crate::Segmentation;
use crate::dual::Dual;
use crate::regions::absorb;
use shapewright_mesh::Mesh;
use shapewright_repair::Solid;

/// In a simplified graph, an arc with less than this share of the area has no region of its own.
const MIN_REGION: f32 = 0.002;

/// How to build a Reeb graph.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReebOptions {
    /// The function.
    pub function: ReebFunction,
    /// Branches and loops that span less than this share of the function's range are cancelled. Zero keeps all.
    pub persistence: f64,
}

impl Default for ReebOptions {
    fn default() -> Self {
        Self { function: ReebFunction::default(), persistence: 0.06 }
    }
}

/// A graph with a point for each contour of a function.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct ReebGraph {
    /// The function.
    pub function: ReebFunction,
    /// Where contours appear, vanish, split or join, ascending by value.
    pub nodes: Vec<ReebNode>,
    /// The runs of contours between those.
    pub arcs: Vec<ReebArc>,
    /// The number of independent loops. Unsimplified, it is the solid's genus.
    pub loops: usize,
}

/// A critical point.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct ReebNode {
    /// Its kind.
    pub kind: Critical,
    /// Where it is.
    pub position: [f64; 3],
    /// The function's value there, in the model's units.
    pub value: f64,
    /// What it is on a terrain: for height, where the ground all around it faces up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub landform: Option<Landform>,
}

/// A kind of critical point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Critical {
    /// A contour appears.
    Minimum,
    /// Contours split or join.
    Saddle,
    /// A contour vanishes.
    Maximum,
}

/// A critical point of a terrain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Landform {
    /// The bottom of a hollow.
    Pit,
    /// The low point of a ridge, or where a hollow spills over.
    Pass,
    /// The top of a hill.
    Peak,
}

/// A run of contours.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct ReebArc {
    /// Its lower and its upper node.
    pub nodes: [usize; 2],
}

/// Builds the Reeb graph of a function, and gives the region of each arc.
///
/// It takes O(n log n), plus the length of a contour at each saddle.
pub fn segment_by_reeb(solid: &Solid, options: &ReebOptions) -> Segmentation {
    let (mesh, values) = (solid.mesh(), options.function.values(solid));
    let raw = sweep(solid, &values);
    let levels: Vec<f64> = raw.nodes.iter().map(|&vertex| values[vertex as usize]).collect();
    let mut simplifier = Simplifier::new(&levels, &raw.arcs);
    simplifier.simplify(options.persistence * levels.last().zip(levels.first()).map_or(0.0, |(high, low)| high - low));
    let (arcs, hosts) = simplifier.finish();

    let mut regions: Vec<u32> = raw.of_face.iter().map(|&arc| hosts[arc as usize]).collect();
    if options.persistence > 0.0 {
        absorb(&Dual::plain(solid), &mut regions, |_, area, _| area < MIN_REGION);
    }
    let mut segmentation = Segmentation::new("reeb", solid, &regions, |arc, segment| segment.arc = Some(arc as usize));

    let mut sides = vec![[false; 2]; raw.nodes.len()];
    arcs.iter().for_each(|&[low, high]| (sides[low as usize][1], sides[high as usize][0]) = (true, true));
    let kept: Vec<usize> = (0..sides.len()).filter(|&node| sides[node].contains(&true)).collect();
    let is_ground = ground(mesh);
    let node = |&node: &usize| {
        let (kind, landform) = match sides[node] {
            [false, _] => (Critical::Minimum, Landform::Pit),
            [_, false] => (Critical::Maximum, Landform::Peak),
            _ => (Critical::Saddle, Landform::Pass),
        };
        let vertex = raw.nodes[node] as usize;
        let landform = (options.function == ReebFunction::Height && is_ground[vertex]).then_some(landform);
        ReebNode { kind, position: mesh.positions()[vertex].into(), value: levels[node], landform }
    };
    segmentation.graph = Some(ReebGraph {
        function: options.function,
        nodes: kept.iter().map(node).collect(),
        loops: (arcs.len() + solid.half_edges().shells().1).saturating_sub(kept.len()),
        arcs: arcs
            .iter()
            .map(|ends| ReebArc { nodes: ends.map(|end| kept.partition_point(|&node| node < end as usize)) })
            .collect(),
    });
    segmentation
}

/// For each vertex, whether all its triangles face up. The sides and the underside of a terrain's solid do not.
fn ground(mesh: &Mesh) -> Vec<bool> {
    let mut is_ground = vec![true; mesh.positions().len()];
    let steep = mesh.faces().filter(|&face| mesh.normal(face).y <= 1e-6);
    steep.flat_map(|face| mesh.triangles()[face.index()]).for_each(|vertex| is_ground[vertex as usize] = false);
    is_ground
}
