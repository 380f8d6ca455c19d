//! What the library guesses about an asset, for people to accept or reject.
//!
//! Analysis leaves a *study* of each asset, which depends on its file alone. *Settling* turns that into suggestions, in
//! the light of the asset's name, its siblings, the ontologies and what people said. It reads no model unless the asset
//! turns out to stand another way, so it is cheap enough to follow every edit. Whatever could change an asset's
//! suggestions marks it *unsettled* in the same transaction, so no interruption leaves stale ones for good.

mod body;
mod class;
mod context;
mod draft;
mod features;
mod kinds;
mod learn;
mod names;
mod page;
mod placement;
mod review;
mod said;
mod settle;
mod size;
mod stand;
mod study;

pub use body::BodyFacts;
pub use features::NamedFeature;
pub(crate) use features::features_of;
pub(crate) use page::marks;
pub(crate) use placement::{PLACEMENT, check_placement, direction_name, make_way, placement_value, real_size_for};
pub use placement::{Placement, parse_length};
pub use review::{Review, Suggestion, Verdict};
pub(crate) use review::{drop_accepted, lapse_accepted, reject_class, suggestions_of};
pub use settle::SuggestOptions;
pub(crate) use settle::{bears_on_suggestions, forget, is_unsettled, unsettle, warn_of_failures};
pub(crate) use study::Study;
