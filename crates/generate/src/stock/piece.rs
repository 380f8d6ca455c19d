use crate::error::{Error, Result};
use crate::plane::{Rect, Spot};
use crate::scene::Origin;
use shapewright_features::FeatureKind;
use shapewright_library::Library;
use shapewright_mesh::{Model, Point, Transform, Vector};

/// A model's plan is looked at in so many cells each way.
pub(crate) const CELLS: usize = 12;
/// The lowest share of a model, which it stands on.
const FOOT: f64 = 0.12;

/// A model that is ready to be placed: upright, facing +z, in metres, and standing on the middle of its plan.
#[derive(Debug)]
pub(crate) struct Piece {
    /// An asset's id, or the name of a stand-in.
    pub(crate) id: String,
    pub(crate) name: String,
    pub(crate) origin: Origin,
    pub(crate) model: Model,
    /// None is zero.
    pub(crate) size: [f64; 3],
    pub(crate) foot: Rect,
    /// For each cell of its plan, by rows from the back, the lowest and the highest of it there, as shares of its height.
    pub(crate) columns: Vec<[f64; 2]>,
    /// Its detected support surfaces, and the floors of its storage.
    pub(crate) tops: Vec<Level>,
    pub(crate) stores: Vec<Level>,
}

/// A level place for things to stand.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    /// The outline, and then any holes.
    pub(crate) rings: Vec<Vec<Spot>>,
    pub(crate) height: f64,
    pub(crate) headroom: f64,
}

impl Piece {
    pub(super) fn of_asset(library: &Library, id: &str) -> Result<Self> {
        let id = library.find(id)?;
        let (placement, model) = (library.placement(&id)?, library.model(&id)?.model);
        let (mut piece, transform) = Self::new(
            &library.asset(&id)?.name,
            Origin::Library,
            &model,
            placement.frame().to_upright().append_scaling(placement.scale),
        )?;
        piece.id = id.to_string();
        for feature in
            library.features(&id)?.into_iter().map(|found| found.feature).filter(|feature| feature.outline.len() > 2)
        {
            let place = |point: &[f64; 3]| transform.transform_point(&Point::from(*point));
            let rings = [&feature.outline]
                .into_iter()
                .chain(&feature.holes)
                .map(|ring| ring.iter().map(|point| place(point).xz().coords).collect());
            let headroom = feature.headroom.map_or(f64::INFINITY, |room| room * placement.scale);
            let level = Level { rings: rings.collect(), height: place(&feature.position).y, headroom };
            match feature.kind {
                FeatureKind::Support => piece.tops.push(level),
                FeatureKind::Storage => piece.stores.push(level),
                _ => {}
            }
        }
        Ok(piece)
    }

    /// The share of its height at which most of its plan ends.
    pub(crate) fn top_share(&self) -> f64 {
        let mut highs = Vec::from_iter(self.columns.iter().filter(|[low, high]| low <= high).map(|[_, high]| *high));
        highs.sort_by(f64::total_cmp);
        highs.get(highs.len() * 7 / 10).map_or(1.0, |share| share.clamp(0.5, 1.0))
    }

    /// Also gives what moved the model to where it now is.
    pub(crate) fn new(name: &str, origin: Origin, source: &Model, upright: Transform) -> Result<(Self, Transform)> {
        let refuse = |error: shapewright_mesh::MeshError| Error::InvalidInput(format!("{name}: {error}"));
        let bounds = source.mesh().into_owned().transformed(&upright).map_err(refuse)?.bounds();
        let transform = upright.append_translation(&-Vector::new(bounds.center().x, bounds.min.y, bounds.center().z));
        let (mut model, size) = (Model::default(), <[f64; 3]>::from(bounds.size()).map(|side| side.max(1e-3)));
        model.append(name, source, &transform).map_err(refuse)?;
        let (mesh, mut columns, mut foot) = (model.mesh(), vec![[1.0f64, 0.0f64]; CELLS * CELLS], vec![Spot::zeros()]);
        for corners in mesh.faces().map(|face| mesh.corners(face)) {
            let own = shapewright_mesh::Bounds::of_triangle(&corners);
            let cell = |place: f64, axis: usize| (((place / size[axis] + 0.5) * CELLS as f64) as usize).min(CELLS - 1);
            for row in cell(own.min.z, 2)..=cell(own.max.z, 2) {
                for [low, high] in &mut columns[row * CELLS..][cell(own.min.x, 0)..=cell(own.max.x, 0)] {
                    (*low, *high) = (low.min(own.min.y / size[1]), high.max(own.max.y / size[1]));
                }
            }
            foot.extend(corners.iter().filter(|corner| corner.y <= FOOT * size[1]).map(|corner| corner.xz().coords));
        }
        drop(mesh);
        let (id, name, foot) = (name.to_owned(), name.to_owned(), Rect::around(&foot).widened(0.002));
        Ok((Self { id, name, origin, model, size, foot, columns, tops: Vec::new(), stores: Vec::new() }, transform))
    }
}
