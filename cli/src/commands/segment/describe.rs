use crate::text::{counted, grouped, rounded, table};
use shapewright_segment::{Fit, Landform, ReebGraph, Segment, Segmentation};

pub(super) fn describe(parts: &Segmentation) -> Vec<String> {
    let mut neighbors = vec![Vec::new(); parts.segments().len()];
    for [a, b] in parts.adjacent().flat_map(|[a, b]| [[a, b], [b, a]]) {
        neighbors[a as usize].push(b.to_string());
    }
    let row = |(label, segment): (usize, &Segment)| {
        vec![
            label.to_string(),
            grouped(segment.triangles),
            rounded(segment.area),
            shape(segment, parts.graph()),
            crate::text::some_of(&neighbors[label]),
        ]
    };
    let mut lines =
        table(&["LABEL", "TRIANGLES", "AREA", "SHAPE", "JOINS"], parts.segments().iter().enumerate().map(row));
    lines.extend(parts.graph().into_iter().flat_map(|graph| [String::new(), summary(graph)]));
    if let Some(features) = parts.features() {
        let radii: Vec<String> = features.radii.iter().map(|&radius| rounded(radius)).collect();
        lines.extend([
            String::new(),
            format!("The regions are at radius {} of {}.", radii[features.scale], radii.join(", ")),
        ]);
    }
    lines
}

fn shape(segment: &Segment, graph: Option<&ReebGraph>) -> String {
    let measures = match (&segment.fit, &segment.tube, segment.volume, graph.zip(segment.arc)) {
        (Some(Fit::Sphere { radius, .. }), ..) => format!(", radius {}", rounded(*radius)),
        (Some(Fit::Cylinder { radius, height, .. }), ..) => {
            format!(", radius {}, height {}", rounded(*radius), rounded(*height))
        }
        (_, Some(tube), ..) => {
            let [length, least, mean, most] =
                [tube.length, tube.min_section, tube.mean_section, tube.max_section].map(rounded);
            format!(
                "{}, length {length}, section {mean} ({least} to {most})",
                if tube.is_hollow { ", hollow" } else { "" }
            )
        }
        (_, _, Some(volume), _) => format!(", volume {}", rounded(volume)),
        (.., Some((graph, arc))) => {
            format!("from {}", graph.arcs[arc].nodes.map(|node| rounded(graph.nodes[node].value)).join(" to "))
        }
        _ => String::new(),
    };
    format!("{}{measures}", segment.kind().unwrap_or_default())
}

fn summary(graph: &ReebGraph) -> String {
    let count = |landform: Landform| graph.nodes.iter().filter(|node| node.landform == Some(landform)).count();
    let mut text = format!(
        "The graph has {}, {} and {}.",
        counted(graph.nodes.len(), "node"),
        counted(graph.arcs.len(), "arc"),
        counted(graph.loops, "loop")
    );
    if count(Landform::Peak) + count(Landform::Pit) > 0 {
        text += &format!(
            " Peaks: {}. Pits: {}. Passes: {}.",
            count(Landform::Peak),
            count(Landform::Pit),
            count(Landform::Pass)
        );
    }
    text
}
