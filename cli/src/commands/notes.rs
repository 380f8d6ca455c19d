//! Annotations as text.

use crate::text::{counted, rounded};
use shapewright_library::Notes;

/// A line that says what it is, and indented lines for the rest.
pub(super) fn lines(asset: &str, notes: &Notes) -> Vec<String> {
    let listed = |before: &str, words: &[String]| (!words.is_empty()).then(|| format!("{before}{}", words.join(", ")));
    let values = notes.values.iter().map(|(property, values)| listed(&format!("{property} "), values));
    let said = Vec::from_iter(
        [listed("", &notes.classes), listed("probably ", &notes.suggested_classes), listed("tagged ", &notes.tags)]
            .into_iter()
            .chain(values)
            .flatten(),
    );
    let title = if notes.part.is_some() { format!("{asset}, {}", notes.name) } else { asset.to_owned() };
    let mut details = vec![listed("also ", &notes.inferred_classes)];
    if let Some(found) = &notes.measures {
        let [length, girth, area, volume] = [found.length, found.girth, found.area, found.volume].map(rounded);
        let size = format!(
            "{}, length {length}, girth {girth}, area {area}, volume {volume}",
            counted(found.triangles, "triangle")
        );
        details.extend([
            Some(size),
            listed("adjacent to ", &found.adjacent),
            listed("overlaps ", &found.overlaps),
            listed("contains ", &found.contains),
        ]);
    }
    details.push(notes.needs_review.then(|| "needs review: it was mapped from an earlier version".to_owned()));
    details.extend(notes.conflicts.iter().map(|conflict| Some(format!("conflict: {conflict}"))));
    let first = format!("{title}: {}", if said.is_empty() { "no annotations".to_owned() } else { said.join("; ") });
    [first].into_iter().chain(details.into_iter().flatten().map(|line| format!("  {line}"))).collect()
}
