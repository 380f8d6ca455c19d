//! Polygons of any shape. Their corners run so that their area is positive.

use super::{Spot, inward};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Segment(pub(crate) Spot, pub(crate) Spot);

impl Segment {
    pub(crate) fn length(&self) -> f64 {
        (self.1 - self.0).norm()
    }

    pub(crate) fn along(&self) -> Spot {
        (self.1 - self.0).try_normalize(0.0).unwrap_or_else(Spot::x)
    }

    pub(crate) fn inward(&self) -> Spot {
        inward(self.along())
    }

    pub(crate) fn middle(&self) -> Spot {
        (self.0 + self.1) / 2.0
    }

    /// The stretch between two distances from its start.
    pub(crate) fn between(&self, from: f64, to: f64) -> Self {
        Self(self.0 + self.along() * from, self.0 + self.along() * to)
    }

    /// How far along it a point is, and how far inward.
    pub(crate) fn measure(&self, point: Spot) -> Spot {
        Spot::new((point - self.0).dot(&self.along()), (point - self.0).dot(&self.inward()))
    }

    pub(crate) fn nearest(&self, point: Spot) -> Spot {
        let way = self.1 - self.0;
        self.0 + way * ((point - self.0).dot(&way) / way.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
    }

    pub(crate) fn distance(&self, point: Spot) -> f64 {
        (self.nearest(point) - point).norm()
    }

    pub(crate) fn gap(&self, other: &Self) -> f64 {
        let from = |a: &Self, b: &Self| b.distance(a.0).min(b.distance(a.1));
        if self.crosses(other) { 0.0 } else { from(self, other).min(from(other, self)) }
    }

    /// How far along it the line of another cuts its own line.
    pub(crate) fn cut_by(&self, other: &Self) -> f64 {
        (other.0 - self.0).perp(&other.along()) / self.along().perp(&other.along())
    }

    pub(crate) fn crosses(&self, other: &Self) -> bool {
        let parts = |a: &Self, b: &Self| (a.1 - a.0).perp(&(b.0 - a.0)) * (a.1 - a.0).perp(&(b.1 - a.0)) < 0.0;
        parts(self, other) && parts(other, self)
    }
}

pub(crate) fn edges(corners: &[Spot]) -> impl Iterator<Item = Segment> + Clone {
    corners.iter().zip(corners.iter().skip(1).chain(corners.first())).map(|(&from, &to)| Segment(from, to))
}

pub(crate) fn area(corners: &[Spot]) -> f64 {
    edges(corners).map(|Segment(a, b)| (a - corners[0]).perp(&(b - corners[0]))).sum::<f64>() / 2.0
}

pub(crate) fn contains(corners: &[Spot], point: Spot) -> bool {
    let is_passed = |Segment(a, b): &Segment| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
    };
    edges(corners).filter(is_passed).count() % 2 == 1
}

/// Whether no edge crosses another, or comes within a millimetre of a corner that is not its own.
pub(crate) fn is_simple(corners: &[Spot]) -> bool {
    edges(corners).enumerate().all(|(index, edge)| {
        let mut others = corners.iter().cycle().skip(index + 2).take(corners.len().saturating_sub(2));
        others.all(|&corner| (edge.nearest(corner) - corner).norm() > 1e-3)
            && !edges(corners).any(|other| edge.crosses(&other))
    })
}

/// What of it lies in a convex window (Sutherland and Hodgman 1974).
pub(crate) fn clipped(corners: Vec<Spot>, window: &[Spot]) -> Vec<Spot> {
    edges(window).fold(corners, |corners, side| {
        let kept = |Segment(a, b): Segment| {
            let [from, to] = [a, b].map(|end| side.measure(end).y);
            [(from >= 0.0).then_some(a), ((from < 0.0) != (to < 0.0)).then(|| a.lerp(&b, from / (from - to)))]
        };
        edges(&corners).flat_map(kept).flatten().collect()
    })
}

/// With each edge moved inward by a distance that is small beside its length.
pub(crate) fn inset(corners: &[Spot], distance: f64) -> Vec<Spot> {
    let before = edges(corners).cycle().skip(corners.len().saturating_sub(1));
    let mitred = |(a, b): (Segment, Segment)| {
        b.0 + (a.inward() + b.inward()) * distance / (1.0 + a.inward().dot(&b.inward())).max(0.1)
    };
    before.zip(edges(corners)).map(mitred).collect()
}
