use shapewright_mesh::{DisjointSets, FaceId, Mesh, Point, Vector};

/// Where a triangle comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Origin {
    /// The source triangle that it lies in, or else one of the piece that it was made for.
    pub(crate) source: FaceId,
    /// Whether it closes a hole.
    pub(crate) is_cap: bool,
}

/// A mesh under repair.
#[derive(Clone, Default)]
pub(crate) struct Draft {
    pub(crate) positions: Vec<Point>,
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) origins: Vec<Origin>,
}

impl Draft {
    pub(crate) fn new(source: Mesh) -> Self {
        let origins = source.faces().map(|source| Origin { source, is_cap: false }).collect();
        let (positions, triangles) = source.into_parts();
        Self { positions, triangles, origins }
    }

    /// A draft that is no valid mesh gives an empty one, which then fails verification.
    pub(crate) fn mesh(&self) -> Mesh {
        Mesh::new(self.positions.clone(), self.triangles.clone()).unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn corners(&self, triangle: [u32; 3]) -> [Point; 3] {
        corners(&self.positions, triangle)
    }

    #[inline(always)]
    pub(crate) fn cross(&self, triangle: [u32; 3]) -> Vector {
        cross(&self.corners(triangle))
    }

    pub(crate) fn add_vertex(&mut self, position: Point) -> u32 {
        self.positions.push(position);
        self.positions.len() as u32 - 1
    }

    pub(crate) fn push(&mut self, triangle: [u32; 3], origin: Origin) {
        self.triangles.push(triangle);
        self.origins.push(origin);
    }

    pub(crate) fn append(&mut self, other: Draft) {
        let offset = self.positions.len() as u32;
        self.positions.extend(other.positions);
        self.triangles.extend(other.triangles.into_iter().map(|[a, b, c]| [a + offset, b + offset, c + offset]));
        self.origins.extend(other.origins);
    }

    /// Drops the marked triangles, and gives their count.
    pub(crate) fn remove(&mut self, marked: &[bool]) -> usize {
        let before = self.triangles.len();
        let (mut first, mut second) = (marked.iter(), marked.iter());
        self.triangles.retain(|_| first.next() != Some(&true));
        self.origins.retain(|_| second.next() != Some(&true));
        before - self.triangles.len()
    }

    /// Drops the vertices that no triangle uses. The others keep their order.
    pub(crate) fn compact(&mut self) {
        let mut is_used = vec![false; self.positions.len()];
        self.triangles.as_flattened().iter().for_each(|&vertex| is_used[vertex as usize] = true);
        let index: Vec<u32> =
            is_used.iter().scan(0, |count, &used| Some(std::mem::replace(count, *count + u32::from(used)))).collect();
        let mut is_used = is_used.into_iter();
        self.positions.retain(|_| is_used.next() == Some(true));
        self.triangles.as_flattened_mut().iter_mut().for_each(|vertex| *vertex = index[*vertex as usize]);
    }

    pub(crate) fn shells(&self) -> Shells {
        Shells::new(&self.positions, &self.triangles)
    }
}

/// The pieces of a mesh that share no vertex, numbered in the order of their first triangles.
pub(crate) struct Shells {
    pub(crate) of_face: Vec<u32>,
    pub(crate) all: Vec<Shell>,
}

pub(crate) struct Shell {
    pub(crate) area: f64,
    /// Measured from `anchor`, which matters only if the shell is open.
    pub(crate) volume: f64,
    pub(crate) anchor: Point,
    /// Its largest triangle, with that one's area.
    pub(crate) largest: (f64, FaceId),
}

impl Shells {
    pub(crate) fn new(positions: &[Point], triangles: &[[u32; 3]]) -> Self {
        let mut sets = DisjointSets::new(positions.len());
        for &[a, b, c] in triangles {
            _ = (sets.join(a, b), sets.join(a, c));
        }
        let (mut numbers, mut all) = (vec![u32::MAX; positions.len()], Vec::new());
        let add = |(&triangle, face): (&[u32; 3], u32)| {
            let (number, corners) = (&mut numbers[sets.find(triangle[0]) as usize], corners(positions, triangle));
            if *number == u32::MAX {
                *number = all.len() as u32;
                all.push(Shell { area: 0.0, volume: 0.0, anchor: corners[0], largest: (0.0, FaceId(face)) });
            }
            let (shell, cross) = (&mut all[*number as usize], cross(&corners));
            let area = cross.norm() / 2.0;
            shell.area += area;
            shell.volume += (corners[0] - shell.anchor).dot(&cross) / 6.0;
            if area > shell.largest.0 {
                shell.largest = (area, FaceId(face));
            }
            *number
        };
        Self { of_face: triangles.iter().zip(0..).map(add).collect(), all }
    }

    /// For each triangle, a value of its shell.
    pub(crate) fn spread<T: Copy>(&self, values: &[T]) -> Vec<T> {
        self.of_face.iter().map(|&shell| values[shell as usize]).collect()
    }
}

#[inline(always)]
pub(crate) fn corners(positions: &[Point], [a, b, c]: [u32; 3]) -> [Point; 3] {
    [positions[a as usize], positions[b as usize], positions[c as usize]]
}

/// A triangle's normal, with twice its area as the length.
#[inline(always)]
pub(crate) fn cross([a, b, c]: &[Point; 3]) -> Vector {
    (b - a).cross(&(c - a))
}

/// A triangle's height over its longest side.
#[inline]
pub(crate) fn height(corners @ [a, b, c]: &[Point; 3]) -> f64 {
    let longest = (b - a).norm_squared().max((c - b).norm_squared()).max((a - c).norm_squared());
    if longest > 0.0 { (cross(corners).norm_squared() / longest).sqrt() } else { 0.0 }
}

/// Below this height, as a share of the diagonal, a triangle's normal is the noise of 32-bit coordinates.
pub(crate) const SLIVER: f64 = 1e-6;
