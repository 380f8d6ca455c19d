use shapewright_mesh::Point;

pub(crate) fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum()
}

/// The point at a share of a line's length. The line has at least one point.
pub(crate) fn along(line: &[Point], share: f64) -> Point {
    let mut left = share * length(line);
    for pair in line.windows(2) {
        let step = (pair[1] - pair[0]).norm();
        if left < step {
            return pair[0].lerp(&pair[1], left / step);
        }
        left -= step;
    }
    line[line.len() - 1]
}

/// How far a point is from the segment between two others.
pub(crate) fn distance_to_segment(point: &Point, [from, to]: [Point; 2]) -> f64 {
    let share = (point - from).dot(&(to - from)) / (to - from).norm_squared().max(f64::MIN_POSITIVE);
    (point - from.lerp(&to, share.clamp(0.0, 1.0))).norm()
}
