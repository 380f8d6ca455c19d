use nalgebra::Matrix3;
use shapewright_mesh::{Point, Vector};

const TERMS: usize = 35;

/// The exponents of x, y and z in every monomial up to degree four, by ascending degree.
const EXPONENTS: [[usize; 3]; TERMS] = {
    let (mut all, mut count, mut code) = ([[0; 3]; TERMS], 0, 0);
    while code < 125 {
        let (degree, y, z) = (code / 25, code / 5 % 5, code % 5);
        if y + z <= degree {
            all[count] = [degree - y - z, y, z];
            count += 1;
        }
        code += 1;
    }
    all
};

const PLACES: [[[u8; 5]; 5]; 5] = {
    let (mut places, mut term) = ([[[0; 5]; 5]; 5], 0);
    while term < TERMS {
        places[EXPONENTS[term][0]][EXPONENTS[term][1]][EXPONENTS[term][2]] = term as u8;
        term += 1;
    }
    places
};

/// Moving the origin along one axis is Pascal's triangle: 35 steps that each add a multiple of one moment to another.
const SHIFTS: [[(u8, u8); TERMS]; 3] = {
    let (mut steps, mut axis) = ([[(0, 0); TERMS]; 3], 0);
    while axis < 3 {
        let (mut count, mut code) = (0, 0);
        while code < 4 * TERMS {
            let (round, term) = (code / TERMS, TERMS - 1 - code % TERMS);
            let mut lower = EXPONENTS[term];
            if lower[axis] > round {
                lower[axis] -= 1;
                steps[axis][count] = (term as u8, PLACES[lower[0]][lower[1]][lower[2]]);
                count += 1;
            }
            code += 1;
        }
        axis += 1;
    }
    steps
};

/// A piece of surface, summed up in constant space. Two patches merge in constant time.
///
/// It holds the integrals of all monomials up to degree four, which is what a least-squares fit of any quadric
/// needs. They are taken about its own centroid, so that small patches keep their precision.
#[derive(Clone, Debug)]
pub struct Patch {
    centroid: Point,
    moments: [f64; TERMS],
    bending: Matrix3<f64>,
}

impl Patch {
    /// Integrates over a triangle with Dunavant's six points, which is exact up to degree four.
    pub(super) fn of_triangle([a, b, c]: [Point; 3]) -> Self {
        let (centroid, area) = (a + ((b - a) + (c - a)) / 3.0, (b - a).cross(&(c - a)).norm() / 2.0);
        let mut moments = [0.0; TERMS];
        for (reach, weight) in
            [(-0.337_845_472_747_895, 0.223_381_589_678_011), (0.725_271_359_470_688, 0.109_951_743_655_322)]
        {
            for offset in [a, b, c].map(|corner| (corner - centroid) * reach) {
                let [x, y, z] = [offset.x, offset.y, offset.z].map(|t| [1.0, t, t * t, t * t * t, t * t * t * t]);
                for (moment, [i, j, k]) in moments.iter_mut().zip(EXPONENTS) {
                    *moment += area * weight * x[i] * y[j] * z[k];
                }
            }
        }
        Self { centroid, moments, bending: Matrix3::zeros() }
    }

    /// Both patches as one. `seam` is the bending of the edges between them.
    pub(super) fn merged(&self, other: &Self, seam: &Matrix3<f64>) -> Self {
        let area = self.area() + other.area();
        let centroid =
            self.centroid + (other.centroid - self.centroid) * if area > 0.0 { other.area() / area } else { 0.5 };
        let (first, second) = (self.moments_about(&centroid), other.moments_about(&centroid));
        Self {
            centroid,
            moments: std::array::from_fn(|i| first[i] + second[i]),
            bending: self.bending + other.bending + seam,
        }
    }

    fn moments_about(&self, origin: &Point) -> [f64; TERMS] {
        let mut moments = self.moments;
        for (steps, offset) in SHIFTS.iter().zip((self.centroid - origin).iter()) {
            for &(term, lower) in steps {
                moments[usize::from(term)] += offset * moments[usize::from(lower)];
            }
        }
        moments
    }

    /// Its area.
    pub fn area(&self) -> f64 {
        self.moments[0]
    }

    /// Its centre of area.
    pub fn centroid(&self) -> Point {
        self.centroid
    }

    /// The integral of xⁱ yʲ zᵏ, measured from the centroid.
    ///
    /// # Panics
    /// If the exponents add up to more than four.
    #[inline]
    pub fn moment(&self, [i, j, k]: [usize; 3]) -> f64 {
        assert!(i + j + k <= 4, "a patch has moments up to degree four");
        self.moments[usize::from(PLACES[i][j][k])]
    }

    /// The sum over its inner edges of length × bend angle × the outer product of the direction.
    /// On a cylinder, the greatest eigenvector is the axis.
    pub fn bending(&self) -> &Matrix3<f64> {
        &self.bending
    }

    /// The integral of p pᵀ, with p measured from the centroid.
    #[inline]
    pub fn scatter(&self) -> Matrix3<f64> {
        let [xx, xy, xz, yy, yz, zz] = SQUARES.map(|exponents| self.moment(exponents));
        Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz)
    }

    /// For q = pᵀ `form` p, the integrals of q p and of q².
    #[inline]
    pub(super) fn quadric_moments(&self, form: &Matrix3<f64>) -> (Vector, f64) {
        let factors = [form.m11, 2.0 * form.m12, 2.0 * form.m13, form.m22, 2.0 * form.m23, form.m33];
        let times = |[i, j, k]: [usize; 3]| -> f64 {
            (0..6).map(|n| factors[n] * self.moment([i + SQUARES[n][0], j + SQUARES[n][1], k + SQUARES[n][2]])).sum()
        };
        (
            Vector::new(times([1, 0, 0]), times([0, 1, 0]), times([0, 0, 1])),
            (0..6).map(|n| factors[n] * times(SQUARES[n])).sum(),
        )
    }
}

const SQUARES: [[usize; 3]; 6] = [[2, 0, 0], [1, 1, 0], [1, 0, 1], [0, 2, 0], [0, 1, 1], [0, 0, 2]];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_triangles_give_the_moments_of_their_rectangle() {
        let [a, b, c, d] = [[5.0, 1.0], [7.0, 1.0], [7.0, 5.0], [5.0, 5.0]].map(|[x, y]| Point::new(x, y, 9.0));
        let patch = Patch::of_triangle([a, b, c]).merged(&Patch::of_triangle([a, c, d]), &Matrix3::zeros());
        assert!((patch.centroid() - Point::new(6.0, 3.0, 9.0)).norm() < 1e-12);
        let along = |half: f64, power: usize| {
            if power % 2 == 1 { 0.0 } else { 2.0 * half.powi(power as i32 + 1) / (power + 1) as f64 }
        };
        for [i, j, k] in EXPONENTS {
            let expected = if k > 0 { 0.0 } else { along(1.0, i) * along(2.0, j) };
            assert!((patch.moment([i, j, k]) - expected).abs() < 1e-9, "{i} {j} {k}");
        }
    }
}
