//! The height of the ground, from rasters or from measured points.

use crate::plane::{Rect, Spot};
use shapewright_maps::{Projection, Raster};
use spade::{DelaunayTriangulation, FloatTriangulation, HasPosition, HierarchyHintGenerator, Point2, Triangulation};

pub(super) struct Sample(pub(super) Spot, pub(super) f64);

impl HasPosition for Sample {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        spade::mitigate_underflow(Point2::new(self.0.x, self.0.y))
    }
}

#[derive(Default)]
pub(super) struct Elevation {
    pub(super) rasters: Vec<(Raster, Projection)>,
    points: DelaunayTriangulation<Sample, (), (), (), HierarchyHintGenerator<f64>>,
}

fn corners((raster, projection): &(Raster, Projection)) -> Vec<Spot> {
    raster.corners().iter().filter_map(|&[x, y]| projection.to_local([x, y, 0.0])).map(Spot::from).collect()
}

impl Elevation {
    pub(super) fn set_points(&mut self, mut points: Vec<Sample>) {
        points.sort_by_key(|Sample(at, height)| [at.x, at.y, *height].map(f64::to_bits));
        self.points = Triangulation::bulk_load(points).unwrap_or_default();
    }

    fn point_bounds(&self) -> Rect {
        Rect::around(&Vec::from_iter(self.points.vertices().map(|vertex| vertex.data().0)))
    }

    /// A box that has heights all over, if there are any.
    pub(super) fn bounds(&self) -> Option<Rect> {
        // Within the middle two of a raster's corners along each axis, since it may lie askew.
        let inner = |mut corners: Vec<Spot>| {
            let [x, z] = [0, 1].map(|axis| {
                (corners.sort_by(|a, b| a[axis].total_cmp(&b[axis])), [corners[1][axis], corners[2][axis]]).1
            });
            Rect::spanning(x, z).corners()
        };
        let mut all = Vec::from_iter(self.rasters.iter().map(corners).filter(|own| own.len() == 4).flat_map(inner));
        all.extend((self.points.num_vertices() > 0).then(|| self.point_bounds().corners()).into_iter().flatten());
        (!all.is_empty()).then(|| Rect::around(&all))
    }

    /// In metres, how far apart the closest heights are.
    pub(super) fn spacing(&self) -> f64 {
        let of_raster = |own: &(Raster, Projection)| {
            (crate::plane::area(&corners(own)).abs()
                / own.0.size().map(|side| side as f64 - 1.0).iter().product::<f64>())
            .sqrt()
        };
        let of_points = (self.points.num_vertices() > 0)
            .then(|| (self.point_bounds().size().product() / self.points.num_vertices() as f64).sqrt() / 2.0);
        self.rasters.iter().map(of_raster).chain(of_points).fold(f64::MAX, f64::min)
    }

    /// Beyond the points, that is the height of the nearest.
    pub(super) fn height(&self, at: Spot) -> Option<f64> {
        let point = Sample(at, 0.0).position();
        let between = || self.points.barycentric().interpolate(|vertex| vertex.data().1, point);
        let nearest = || self.points.nearest_neighbor(point).map(|vertex| vertex.data().1);
        self.rasters
            .iter()
            .find_map(|(raster, projection)| raster.height_at(projection.to_source(at.into())?))
            .or_else(between)
            .or_else(nearest)
    }
}
