//! The union of closed shells, cut along the lines where they cross.
//!
//! Exact booleans are hard where faces touch or lie in one plane, which in game art they do all the time. So each
//! shell is first swollen by a different hair's breadth and every vertex is shaken a little. Then whatever touched
//! overlaps, nothing is coplanar, and two triangles either miss each other or cross along a segment. The union is the
//! surface at which the winding number falls to zero, and in that general position it is always a manifold. Last, the
//! slivers that the swelling made are removed, and the vertices go back onto the planes that they came from.

mod crossings;
mod denoise;
mod hidden;
mod settle;
mod subdivide;
mod union;
mod winding;

pub(crate) use denoise::{MIN_NOISY_TRIANGLES, denoise};
pub(crate) use hidden::is_properly_nested;
pub(crate) use union::{Tangled, Touching, shells_touch, unite};
