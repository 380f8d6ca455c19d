use shapewright_mesh::Vector;

/// The same direction with a length of one, or zero.
pub(crate) fn unit(vector: Vector) -> Vector {
    vector.try_normalize(0.0).unwrap_or_default()
}

/// The part of a vector that is square to a unit vector.
pub(crate) fn square_to(vector: Vector, axis: Vector) -> Vector {
    vector - axis * vector.dot(&axis)
}

/// The item with the greatest score, the first of equals.
pub(crate) fn best_by<T>(items: impl IntoIterator<Item = T>, score: impl Fn(&T) -> f64) -> Option<T> {
    let scored = items.into_iter().map(|item| (score(&item), item)).filter(|(score, _)| !score.is_nan());
    scored.reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|(_, item)| item)
}
