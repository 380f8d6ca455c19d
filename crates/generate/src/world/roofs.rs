use super::block::Block;
use super::looks::Look;
use crate::plane::{Convex, edges, inset};
use crate::scene::{Builder, TRIM, raised};

/// In metres: how far eaves reach out, and how thick a roof is.
const EAVES: f64 = 0.4;
const THICKNESS: f64 = 0.2;

/// A hipped roof, or a flat one if it has no pitch or the block is not convex.
pub(super) fn roof(block: &Block, look: &Look, builder: &mut Builder) {
    let (outline, top) = (inset(&block.outline, -EAVES), look.height + THICKNESS);
    builder.prism(&outline, [look.height, top], ("ceiling", TRIM.1, 1.0));
    if look.pitch == 0.0 || block.pieces.len() > 1 {
        return builder.floor(&inset(&block.outline, -EAVES / 2.0), top + 0.02, look.roof);
    }
    // Each slope covers the points that are nearer to its own edge than to any other.
    for edge in edges(&outline) {
        let slope = edges(&outline).filter(|other| (other.inward() - edge.inward()).norm() > 1e-6).try_fold(
            Convex::hull(outline.clone()),
            |piece, other| {
                let normal = other.inward() - edge.inward();
                let level = other.0.dot(&other.inward()) - edge.0.dot(&edge.inward());
                piece.split(normal * level / normal.norm_squared(), normal).0
            },
        );
        let height = |corner| raised(corner, top + edge.measure(*corner).y * look.pitch.to_radians().tan());
        builder
            .face(&Vec::from_iter(slope.iter().flat_map(|slope| slope.corners().iter().rev()).map(height)), look.roof);
    }
}
