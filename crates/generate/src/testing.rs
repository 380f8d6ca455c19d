//! What the tests of all generators share. Its geometry is not the generators' own, so that it can judge them.

use crate::{Error, Generator, Item, Recipe, Scene, Settings, Stock};
use shapewright_library::Library;
use std::sync::LazyLock;

/// An empty one, so that starter shapes stand in.
static LIBRARY: LazyLock<(Library, tempfile::TempDir)> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    (Library::open_or_create(folder.path()).unwrap(), folder)
});

thread_local! {
    pub(crate) static STOCK: Stock = Stock::new(&LIBRARY.0).unwrap();
}

/// A bar stands for a line's end.
pub(crate) fn recipe(text: &str) -> Recipe {
    Recipe::new("test", &text.replace('|', "\n")).unwrap()
}

pub(crate) fn run(generator: Generator, text: &str, settings: &Settings) -> Result<Scene, Error> {
    STOCK.with(|stock| generator.run(&recipe(text), stock, settings))
}

pub(crate) fn settings(seed: u64, values: &[(&str, &str)]) -> Settings {
    Settings {
        values: values.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect(),
        ..Settings::with_seed(seed)
    }
}

/// With the library at `$SHAPEWRIGHT_TEST_LIBRARY`, if that is set.
pub(crate) fn assert_no_faults(seeds: u64, faults: impl Fn(&Stock, u64) -> Result<Vec<String>, Error>) {
    let library = std::env::var_os("SHAPEWRIGHT_TEST_LIBRARY")
        .map_or(LIBRARY.0.clone(), |path| Library::open(path.as_ref()).unwrap());
    let stock = Stock::new(&library).unwrap();
    let of = |seed| faults(&stock, seed).unwrap_or_else(|error| vec![error.to_string()]);
    let all = Vec::from_iter(
        (1..=seeds).flat_map(|seed| of(seed).into_iter().map(move |fault| format!("seed {seed}: {fault}"))),
    );
    assert!(all.is_empty(), "{} faults, such as {:#?}", all.len(), &all[..all.len().min(8)]);
}

/// Runs built-in recipes with one word changed, and counts those that are refused.
pub(crate) fn refusals_of_damage(generator: Generator, names: &[&str], tries: usize) -> usize {
    let mut random = fastrand::Rng::with_seed(1);
    let is_refused = |seed: &usize| {
        let own = Recipe::built_in(generator.name(), names[seed % names.len()]).unwrap();
        let mut words = Vec::from_iter(own.text().split(' '));
        let [at, from] = [(); 2].map(|()| random.usize(..words.len()));
        words[at] = [words[from], words[from], "", "0", "-1", "999", "1e99", "{", "\"", "é"][random.usize(..10)];
        run(generator, &words.join(" "), &Settings::with_seed(*seed as u64)).is_err()
    };
    (0..tries).filter(is_refused).count()
}

pub(crate) fn assert_mistake(outcome: Result<Scene, Error>, line: usize, words: &str) {
    match outcome {
        Err(Error::Recipe(mistake)) => {
            assert!(mistake.line == line && mistake.to_string().contains(words), "{words}: {mistake}")
        }
        other => panic!("{words}: {:?}", other.map(|_| "no mistake")),
    }
}

pub(crate) type P = [f64; 2];
/// In metres, what is forgiven.
pub(crate) const SLACK: f64 = 0.004;

pub(crate) fn minus(a: P, b: P) -> P {
    [a[0] - b[0], a[1] - b[1]]
}

pub(crate) fn dot(a: P, b: P) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub(crate) fn sides(ring: &[P]) -> impl Iterator<Item = [P; 2]> + Clone {
    (0..ring.len()).map(|at| [ring[at], ring[(at + 1) % ring.len()]])
}

pub(crate) fn to_border(point: P, ring: &[P]) -> f64 {
    let to_side = |[a, b]: [P; 2]| {
        let (along, own) = (minus(b, a), minus(point, a));
        let share = (dot(own, along) / dot(along, along).max(1e-12)).clamp(0.0, 1.0);
        (own[0] - share * along[0]).hypot(own[1] - share * along[1])
    };
    sides(ring).map(to_side).fold(f64::MAX, f64::min)
}

pub(crate) fn is_in(point: P, ring: &[P]) -> bool {
    let crosses = |[a, b]: &[P; 2]| {
        (a[1] > point[1]) != (b[1] > point[1]) && point[0] < a[0] + (point[1] - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
    };
    sides(ring).filter(crosses).count() % 2 == 1
}

/// Whether no side of two convex outlines parts them.
pub(crate) fn overlap(first: &[P], second: &[P]) -> bool {
    sides(first).chain(sides(second)).all(|[a, b]| {
        let (across, length) = ([a[1] - b[1], b[0] - a[0]], dot(minus(a, b), minus(a, b)).sqrt());
        let span = |ring: &[P]| {
            ring.iter()
                .map(|&p| dot(p, across) / length)
                .fold([f64::MAX, f64::MIN], |[low, high], at| [low.min(at), high.max(at)])
        };
        span(first)[1] > span(second)[0] + SLACK && span(second)[1] > span(first)[0] + SLACK
    })
}

pub(crate) fn gap(first: &[P], second: &[P]) -> f64 {
    let to = |from: &[P], ring: &[P]| {
        from.iter().map(|&p| if is_in(p, ring) { 0.0 } else { to_border(p, ring) }).fold(f64::MAX, f64::min)
    };
    to(first, second).min(to(second, first))
}

pub(crate) fn holds_all(ring: &[P], inner: &[P]) -> bool {
    let is_deep_in = |&corner: &P| is_in(corner, inner) && to_border(corner, inner) > SLACK;
    inner.iter().all(|&corner| is_in(corner, ring) || to_border(corner, ring) < SLACK) && !ring.iter().any(is_deep_in)
}

pub(crate) fn middle(item: &Item) -> P {
    [item.position[0], item.position[2]]
}

pub(crate) fn front(item: &Item) -> P {
    item.angle.to_radians().sin_cos().into()
}

/// A point to an item's left and to its front.
pub(crate) fn seen_from(item: &Item, point: P) -> P {
    let (way, own) = (front(item), minus(point, middle(item)));
    [dot(own, [way[1], -way[0]]), dot(own, way)]
}
