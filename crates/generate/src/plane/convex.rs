use super::{Pose, Segment, Spot, area, edges, inward};

/// A piece with less area than this, in square metres, is rounding.
const SLIVER: f64 = 1e-8;

/// A box along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub(crate) min: Spot,
    pub(crate) max: Spot,
}

impl Rect {
    pub(crate) fn around<'a>(points: impl IntoIterator<Item = &'a Spot>) -> Self {
        let none = Self { min: Spot::repeat(f64::INFINITY), max: Spot::repeat(f64::NEG_INFINITY) };
        points.into_iter().fold(none, |Self { min, max }, point| Self { min: min.inf(point), max: max.sup(point) })
    }

    pub(crate) fn spanning([left, right]: [f64; 2], [back, front]: [f64; 2]) -> Self {
        Self::around(&[Spot::new(left, back), Spot::new(right, front)])
    }

    pub(crate) fn centred(half: Spot) -> Self {
        Self { min: -half, max: half }
    }

    pub(crate) fn size(&self) -> Spot {
        self.max - self.min
    }

    pub(crate) fn middle(&self) -> Spot {
        (self.min + self.max) / 2.0
    }

    pub(crate) fn widened(self, margin: f64) -> Self {
        Self { min: self.min.add_scalar(-margin), max: self.max.add_scalar(margin) }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self { min: self.min + other.min, max: self.max + other.max }
    }

    /// What lies in both, if that has any area.
    pub(crate) fn shared(&self, other: &Self) -> Option<Self> {
        Some(Self { min: self.min.sup(&other.min), max: self.max.inf(&other.max) }).filter(|own| own.size().min() > 0.0)
    }

    pub(crate) fn has(&self, point: Spot) -> bool {
        self.meets(&Self { min: point, max: point })
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        self.min.x < other.max.x && other.min.x < self.max.x && self.min.y < other.max.y && other.min.y < self.max.y
    }

    pub(crate) fn corners(&self) -> [Spot; 4] {
        [self.min, Spot::new(self.max.x, self.min.y), self.max, Spot::new(self.min.x, self.max.y)]
    }

    pub(crate) fn placed(&self, pose: Pose) -> Convex {
        Convex::new(self.corners().iter().map(pose.placer()).collect())
    }
}

/// A convex polygon, which may be a mere segment or point.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Convex {
    corners: Vec<Spot>,
    bounds: Rect,
}

impl From<Rect> for Convex {
    fn from(bounds: Rect) -> Self {
        Self { corners: bounds.corners().into(), bounds }
    }
}

impl Convex {
    fn new(corners: Vec<Spot>) -> Self {
        Self { bounds: Rect::around(&corners), corners }
    }

    /// By Andrew's monotone chain. There is at least one point.
    pub(crate) fn hull(mut points: Vec<Spot>) -> Self {
        points.sort_unstable_by(|a, b| (a.x + 0.0).total_cmp(&(b.x + 0.0)).then(a.y.total_cmp(&b.y)));
        let mut corners: Vec<Spot> = Vec::with_capacity(10);
        for _ in 0..2 {
            let start = corners.len();
            for &point in &points {
                while matches!(corners[start..], [.., a, b] if (b - a).perp(&(point - a)) <= 0.0) {
                    corners.pop();
                }
                corners.push(point);
            }
            corners.pop();
            points.reverse();
        }
        corners.dedup_by(|a, b| (*a - *b).norm_squared() < 1e-18);
        if corners.len() > 1 && (corners[0] - corners[corners.len() - 1]).norm_squared() < 1e-18 {
            corners.pop();
        }
        Self::new(if corners.is_empty() { points } else { corners })
    }

    /// The band beside a segment, between two distances inward.
    pub(crate) fn band(segment: Segment, [near, far]: [f64; 2]) -> Self {
        let [near, far] = [near.min(far), near.max(far)].map(|distance| segment.inward() * distance);
        Self::new(vec![segment.0 + near, segment.1 + near, segment.1 + far, segment.0 + far])
    }

    pub(crate) fn corners(&self) -> &[Spot] {
        &self.corners
    }

    pub(crate) fn bounds(&self) -> &Rect {
        &self.bounds
    }

    pub(crate) fn area(&self) -> f64 {
        area(&self.corners)
    }

    pub(crate) fn middle(&self) -> Spot {
        self.corners.iter().sum::<Spot>() / self.corners.len() as f64
    }

    pub(crate) fn placed(&self, pose: Pose) -> Self {
        Self::new(self.corners.iter().map(pose.placer()).collect())
    }

    /// The Minkowski sum: every point of this plus every point of the other.
    pub(crate) fn plus(&self, other: &[Spot]) -> Self {
        Self::hull(self.corners.iter().flat_map(|a| other.iter().map(move |b| a + b)).collect())
    }

    /// The places from which another shape lies wholly in this.
    pub(crate) fn holding(&self, other: &Self) -> Option<Self> {
        edges(&self.corners).try_fold(self.clone(), |piece, edge| {
            let reach = other.corners.iter().map(|corner| corner.dot(&edge.inward())).fold(f64::INFINITY, f64::min);
            piece.split(edge.0 - edge.inward() * reach, edge.inward()).0
        })
    }

    /// What lies on the side of a line that `normal` points to, and what on the other.
    pub(crate) fn split(self, on_line: Spot, normal: Spot) -> (Option<Self>, Option<Self>) {
        let side = |point: &Spot| (point - on_line).dot(&normal);
        if self.corners.iter().all(|corner| side(corner) >= 0.0) {
            return (Some(self), None);
        } else if self.corners.iter().all(|corner| side(corner) <= 0.0) {
            return (None, Some(self));
        }
        let mut halves = [(); 2].map(|()| Vec::with_capacity(self.corners.len() + 1));
        for Segment(a, b) in edges(&self.corners) {
            let (from, to) = (side(&a), side(&b));
            halves[usize::from(from < 0.0)].push(a);
            if (from < 0.0) != (to < 0.0) {
                halves.iter_mut().for_each(|half| half.push(a + (b - a) * from / (from - to)));
            }
        }
        let whole = |mut corners: Vec<Spot>| {
            corners.dedup_by(|a, b| (*a - *b).norm_squared() < 1e-18);
            (area(&corners) > SLIVER).then(|| Self::new(corners))
        };
        halves.map(whole).into()
    }

    /// Whether the two share some area.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let is_beyond = |a: &Self, b: &Self| {
            let mut sides = edges(&a.corners).filter(|Segment(from, to)| (to - from).norm_squared() > 1e-16);
            sides.any(|Segment(from, to)| b.corners.iter().all(|corner| (to - from).perp(&(corner - from)) <= 0.0))
        };
        self.bounds.meets(&other.bounds) && !is_beyond(self, other) && !is_beyond(other, self)
    }

    pub(crate) fn within(&self, other: &Self) -> Option<Self> {
        let whole = self.bounds.meets(&other.bounds).then(|| self.clone())?;
        edges(&other.corners).try_fold(whole, |piece, Segment(from, to)| piece.split(from, inward(to - from)).0)
    }

    /// Takes this out of a region.
    pub(crate) fn cut_from(&self, region: &mut Vec<Self>) {
        for piece in Vec::from_iter(region.extract_if(.., |piece| piece.overlaps(self))) {
            edges(&self.corners).try_fold(piece, |rest, Segment(from, to)| {
                let (inner, outer) = rest.split(from, inward(to - from));
                region.extend(outer);
                inner
            });
        }
    }

    /// Cut along the lines of a square grid.
    pub(crate) fn cells(self, side: f64) -> Vec<Self> {
        let slices = |mut rest: Self, axis: usize| {
            let (mut slices, mut line) = (Vec::new(), (rest.bounds.min[axis] / side).floor());
            loop {
                line += 1.0;
                let (beyond, slice) = rest.split(Spot::ith(axis, line * side), Spot::ith(axis, 1.0));
                slices.extend(slice);
                let Some(beyond) = beyond else { return slices };
                rest = beyond;
            }
        };
        slices(self, 0).into_iter().flat_map(|column| slices(column, 1)).collect()
    }

    pub(crate) fn nearest(&self, point: Spot) -> Spot {
        if self.corners.len() > 2 && super::contains(&self.corners, point) {
            return point;
        }
        let on_edges = edges(&self.corners).map(|edge| edge.nearest(point));
        on_edges.min_by(|a, b| (a - point).norm_squared().total_cmp(&(b - point).norm_squared())).unwrap_or(point)
    }

    pub(crate) fn distance(&self, other: &Self) -> f64 {
        let from = |a: &Self, b: &Self| {
            a.corners.iter().map(|&corner| (b.nearest(corner) - corner).norm_squared()).fold(f64::INFINITY, f64::min)
        };
        if self.corners.len().min(other.corners.len()) > 1 && self.overlaps(other) {
            0.0
        } else {
            from(self, other).min(from(other, self)).sqrt()
        }
    }

    /// Any of its points is as likely as any other.
    pub(crate) fn random_point(&self, random: &mut fastrand::Rng) -> Spot {
        let (first, mut left) = (self.corners[0], random.f64() * 2.0 * self.area());
        let mut fan = self.corners[1..].windows(2).map(|pair| (pair[0] - first, pair[1] - first));
        let Some((a, b)) = fan.find(|(a, b)| (left -= a.perp(b), left <= 0.0).1) else { return self.middle() };
        let (far, across) = (random.f64().sqrt(), random.f64());
        first + a.lerp(&b, across) * far
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plane::contains;

    fn any_box(random: &mut fastrand::Rng) -> Convex {
        let angle =
            if random.bool() { f64::from(random.u8(..4)) * std::f64::consts::FRAC_PI_2 } else { 7.0 * random.f64() };
        let mut spot = |reach: f64| Spot::new(random.f64(), random.f64()) * reach;
        Rect::centred(spot(1.0).add_scalar(0.05)).placed(Pose { at: spot(3.0), angle })
    }

    #[test]
    fn what_is_left_of_a_region_is_just_where_a_shape_meets_no_obstacle() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let (shape, obstacles) = (any_box(&mut random), [(); 4].map(|()| any_box(&mut random)));
            let ground = Convex::from(Rect::centred(Spot::repeat(4.0)));
            let (mut region, mirrored) =
                (vec![ground.clone()], Vec::from_iter(shape.corners().iter().map(|corner| -corner)));
            obstacles.iter().for_each(|obstacle| obstacle.plus(&mirrored).cut_from(&mut region));
            for at in [(); 50].map(|()| ground.random_point(&mut random)) {
                let is_free =
                    obstacles.iter().all(|obstacle| obstacle.distance(&shape.placed(Pose { at, angle: 0.0 })) > 0.0);
                assert_eq!(region.iter().filter(|piece| contains(piece.corners(), at)).count(), usize::from(is_free));
            }
            let in_cells: f64 = region.iter().flat_map(|piece| piece.clone().cells(0.7)).map(|cell| cell.area()).sum();
            assert!((in_cells - region.iter().map(Convex::area).sum::<f64>()).abs() < 1e-5);
        }
    }
}
