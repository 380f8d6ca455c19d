//! A scene in a few lines.

use crate::text::{counted, table};
use shapewright_generate::{Explanation, Item, Origin, PlaceKind, Scene};

pub(crate) fn headline(scene: &Scene) -> String {
    let from_library = scene.items.iter().filter(|item| item.origin == Origin::Library).count();
    let buildings = scene.places.iter().filter(|place| place.kind == PlaceKind::Building).count();
    format!(
        "{}, seed {}: {}{}, {from_library} of them from the library",
        scene.recipe,
        scene.seed,
        if buildings > 0 { counted(buildings, "building") + ", " } else { String::new() },
        counted(scene.items.len(), "object")
    )
}

/// A line for each name, with what answered it.
pub(super) fn describe(scene: &Scene) -> Vec<String> {
    let mut groups = Vec::<Vec<&Item>>::new();
    for item in &scene.items {
        match groups.iter_mut().find(|group| group[0].name == item.name) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
    }
    let row = |group: &Vec<&Item>| {
        let source = |item: &&Item| match item.origin {
            Origin::Library => item.asset_name.clone(),
            Origin::Box => "(labelled box)".to_owned(),
            Origin::Built => "(built)".to_owned(),
            _ => "(starter shape)".to_owned(),
        };
        let sources = Vec::from_iter(std::collections::BTreeSet::from_iter(group.iter().map(source)));
        vec![group.len().to_string(), group[0].name.clone(), crate::text::some_of(&sources)]
    };
    let things =
        if groups.is_empty() { Vec::new() } else { table(&["count", "thing", "asset"], groups.iter().map(row)) };
    let site = scene.site.map(|site| {
        format!("The origin is at {}, {}, at a height of {} m", site.origin[0], site.origin[1], site.origin[2])
    });
    [vec![headline(scene)], things, Vec::from_iter(site), scene.notes.clone()].concat()
}

pub(super) fn describe_places(explanation: &Explanation) -> Vec<String> {
    let row = |step: &shapewright_generate::Step| {
        vec![
            step.rule.clone(),
            step.extent().map_or("none".to_owned(), |[[x, z], [to_x, to_z]]| {
                format!("x {x:.2} to {to_x:.2}, z {z:.2} to {to_z:.2}")
            }),
        ]
    };
    [vec![explanation.to_string()], table(&["rule", "places left lie within"], explanation.steps.iter().map(row))]
        .concat()
}
