//! From a manifold with boundary to a solid: each open shell is capped or thickened, and all are united.

mod cap;
mod holes;
mod plan;
mod rims;
mod thicken;

pub(crate) use plan::enclose;
