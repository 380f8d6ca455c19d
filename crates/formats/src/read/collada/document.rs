use crate::error::Parsed;
use crate::read::scanner::Scanner;
use crate::read::xml::Element;
use rustc_hash::FxHashMap;
use shapewright_mesh::Transform;
use std::borrow::Cow;

/// A document's elements by id.
pub(super) struct Document<'a> {
    pub(super) root: Element<'a>,
    /// Ids should be unique, but exporters give a node and its geometry the same one.
    ids: FxHashMap<Cow<'a, str>, Vec<Element<'a>>>,
}

impl<'a> Document<'a> {
    pub(super) fn new(root: Element<'a>) -> Self {
        let mut ids: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for element in root.descendants() {
            if let Some(id) = element.attribute("id") {
                ids.entry(id).or_default().push(element);
            }
        }
        Self { root, ids }
    }

    /// The element of one of these kinds that a URL or a bare id names.
    pub(super) fn find(&self, url: &str, kinds: &[&str]) -> Option<Element<'a>> {
        let id = url.trim().trim_start_matches('#');
        let decoded = percent_encoding::percent_decode_str(id).decode_utf8_lossy();
        let candidates = self.ids.get(id).or_else(|| self.ids.get(&*decoded))?;
        candidates.iter().copied().find(|element| kinds.contains(&element.name()))
    }

    /// Follows an attribute of `from`.
    pub(super) fn follow(&self, from: Element, attribute: &str, kinds: &[&str]) -> Parsed<Element<'a>> {
        let url = from.attribute(attribute).unwrap_or_default();
        self.find(&url, kinds).ok_or_else(|| from.fault(format!("no <{}> has the id {url:?}", kinds[0])))
    }

    /// The `<source>` of the input of `parent` that has this semantic.
    pub(super) fn input(&self, parent: Element<'a>, semantic: &str) -> Option<Element<'a>> {
        let input = parent.all("input").find(|input| input.attribute("semantic").as_deref() == Some(semantic))?;
        self.follow(input, "source", &["source"]).ok()
    }

    /// The rows of a `<source>`, each cut or filled to the length of `default`.
    pub(super) fn rows<const N: usize>(&self, source: Element<'a>, default: [f64; N]) -> Parsed<Vec<[f64; N]>> {
        let accessor = source.descendant("accessor");
        let array = source.children().find(|child| child.name().ends_with("_array"));
        let shared = || self.follow(accessor?, "source", &["float_array", "int_array"]).ok();
        let values = array.or_else(shared).map(numbers).transpose()?.unwrap_or_default();
        let setting = |name: &str| accessor.and_then(|accessor| whole(accessor, name));
        let stride = setting("stride").unwrap_or(if N == 16 || accessor.is_none() { N } else { 1 }).max(1);
        // A parameter without a name is a value to pass over, unless none has a name.
        let parameters = accessor.into_iter().flat_map(|accessor| accessor.all("param"));
        let named = parameters.enumerate().filter(|(_, parameter)| parameter.attribute("name").is_some());
        let mut places: Vec<usize> = named.map(|(place, _)| place).collect();
        if places.len() < 2 {
            places = (0..N).collect();
        }
        let row = |values: &[f64]| {
            std::array::from_fn(|i| places.get(i).and_then(|&at| values.get(at)).copied().unwrap_or(default[i]))
        };
        Ok(values.get(setting("offset").unwrap_or(0)..).unwrap_or_default().chunks_exact(stride).map(row).collect())
    }
}

/// An attribute that is a whole number.
pub(super) fn whole(element: Element, attribute: &str) -> Option<usize> {
    element.attribute(attribute)?.trim().parse::<u32>().ok().map(|value| value as usize)
}

/// The numbers within an element.
pub(super) fn numbers(element: Element) -> Parsed<Vec<f64>> {
    let text = element.text();
    let (mut scanner, mut values) = (Scanner::new(text.as_bytes()), Vec::new());
    while scanner.skip_empty_lines() {
        values.push(scanner.float().map_err(|fault| element.fault(fault.cause))?);
    }
    Ok(values)
}

/// The numbers within an element, which must be at least `N`.
pub(super) fn fixed<const N: usize>(element: Element) -> Parsed<[f64; N]> {
    let values = numbers(element)?;
    values.first_chunk().copied().ok_or_else(|| element.fault(format!("expected {N} numbers, found {}", values.len())))
}

pub(super) fn matrix(element: Element) -> Parsed<Transform> {
    Ok(Transform::from_row_slice(&fixed::<16>(element)?))
}
