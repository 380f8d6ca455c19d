use crate::AssetId;
use crate::error::Result;
use crate::properties::Properties;
use crate::vocabulary::{CORE, PEOPLE, sw};
use oxrdf::NamedNode;
use oxrdf::vocab::rdf;
use shapewright_mesh::Vector;
use shapewright_store::View;

/// What people said of an asset that bears on its suggestions.
pub(super) struct Said {
    pub(super) classes: Vec<NamedNode>,
    pub(super) up: Option<Vector>,
    pub(super) front: Option<Vector>,
    pub(super) view: Option<shapewright_render::View>,
    pub(super) scale: Option<f64>,
    /// Its real width, height and depth.
    pub(super) size: [Option<f64>; 3],
    pub(super) is_body: bool,
    rejected: Vec<String>,
}

impl Said {
    pub(super) fn read(view: View, id: &AssetId) -> Result<Self> {
        let said = Properties::within(view, &id.node(), PEOPLE)?;
        // SPARQL may have put anything there.
        let direction = |property| said.point(property).and_then(|point| Vector::from(point).try_normalize(0.0));
        let length = |property| said.number(property).filter(|length: &f64| (1e-12..1e12).contains(length));
        Ok(Self {
            classes: said.nodes(rdf::TYPE).into_iter().filter(|class| !class.as_str().starts_with(CORE)).collect(),
            up: direction(sw::UP),
            front: direction(sw::FRONT),
            view: said.text(sw::VIEW).and_then(|text| text.parse().ok()),
            scale: length(sw::SCALE),
            size: [sw::REAL_WIDTH, sw::REAL_HEIGHT, sw::REAL_DEPTH].map(length),
            is_body: said.text(sw::BODY_PLAN).is_some(),
            rejected: said.texts(sw::REJECTED),
        })
    }

    pub(super) fn rejects(&self, key: &str) -> bool {
        self.rejected.iter().any(|rejected| rejected == key)
    }

    /// The rest of each rejected key that starts with a word.
    pub(super) fn rejected_of<'a>(&'a self, start: &'a str) -> impl Iterator<Item = &'a str> {
        self.rejected.iter().filter_map(move |key| key.strip_prefix(start)?.strip_prefix(' '))
    }
}
