//! Where a thing may go, rule by rule, and which rule leaves it no room.

use super::locate::Search;
use super::request::{Bound, Request};
use super::rules::Verb;
use super::state::State;
use crate::lang::Span;
use crate::plane::{Pose, Rect, Spot, tidied};
use crate::scene::{Scene, Sheet, escaped};
use schemars::JsonSchema;
use serde::Serialize;

/// In pixels: the longer side of one step's drawing, and the height of a line of text.
const PANEL: f64 = 400.0;
const LINE: f64 = 30.0;
const COLUMNS: usize = 3;

/// A layout as it was when something had no room. It is explained only if somebody asks.
#[derive(Debug)]
pub(super) struct Failure {
    pub(super) state: State,
    pub(super) cause: Cause,
}

#[derive(Debug)]
pub(super) enum Cause {
    /// With whether it had places, but each would have barred the way.
    Rules {
        request: Request,
        is_walk: bool,
    },
    Other {
        name: String,
        span: Span,
        why: String,
    },
}

/// Where a thing may go in a layout, or why it may go nowhere.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Explanation {
    /// What was to be placed.
    pub name: String,
    /// Where that was asked, such as "kitchen, line 12".
    pub asked: String,
    /// Why it has no room, if it has none.
    pub why_not: Option<String>,
    /// Its ground, what is in the way, and then each rule.
    pub steps: Vec<Step>,
    #[serde(skip)]
    scene: Scene,
}

/// What one rule does to the places of a thing's middle, at all its angles together.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Step {
    /// The rule.
    pub rule: String,
    /// What it allows by itself, as convex outlines in x and z.
    pub allowed: Vec<Vec<[f64; 2]>>,
    /// What is left of all the steps so far.
    pub left: Vec<Vec<[f64; 2]>>,
}

impl Step {
    /// The least and the greatest x and z of what is left.
    pub fn extent(&self) -> Option<[[f64; 2]; 2]> {
        let corners = Vec::from_iter(self.left.iter().flatten().map(|&corner| Spot::from(corner)));
        (!corners.is_empty()).then(|| Rect::around(&corners)).map(|bounds| [bounds.min.into(), bounds.max.into()])
    }
}

impl std::fmt::Display for Explanation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.why_not {
            Some(why) => write!(f, "{}: no room for {}: {why}", self.asked, self.name),
            None => write!(f, "There is room for {}", self.name),
        }
    }
}

impl Failure {
    pub(super) fn explain(&self) -> Explanation {
        let scene = self.state.scene("", 0);
        match &self.cause {
            Cause::Other { name, span, why } => Explanation {
                name: name.clone(),
                asked: span.place(),
                why_not: Some(why.clone()),
                steps: Vec::new(),
                scene,
            },
            Cause::Rules { request, is_walk } => {
                let mut explanation = explain(&self.state, request, scene);
                // A grid rule is tried at random points, so a second look may find a place that the first did not.
                let otherwise = if *is_walk {
                    "each place that its rules allow would bar the way from the door to something"
                } else {
                    "its rules leave next to none"
                };
                explanation.why_not.get_or_insert(otherwise.to_owned());
                explanation
            }
        }
    }
}

pub(super) fn explain(state: &State, request: &Request, scene: Scene) -> Explanation {
    let (narrowing, standing): (Vec<&Bound>, Vec<&Bound>) = request.rules.iter().partition(|rule| rule.verb.narrows());
    let region = |rules: &[&Bound], minds_others: bool| {
        let mut search = Search { rules: [&standing, rules].concat(), minds_others, ..Search::new(state, request) };
        search.rules.retain(|rule| ![Verb::Near, Verb::Away].contains(&rule.verb));
        let patches = search.patches();
        let cells = search.cells(&patches, &mut fastrand::Rng::with_seed(0));
        let kept = cells.iter().filter(|(patch, _, at)| search.passes(Pose { at: *at, angle: patch.angle }));
        Vec::from_iter(kept.map(|(_, cell, _)| tidied(cell.corners())))
    };
    let grounds = Vec::from_iter(standing.iter().filter(|rule| rule.verb.is_ground()));
    let ground = if grounds.is_empty() {
        "on the floor".to_owned()
    } else {
        Vec::from_iter(grounds.iter().map(|rule| rule.wording())).join(" or ")
    };
    let (bare, free) = (region(&[], false), region(&[], true));
    let mut steps = vec![
        Step { rule: ground.clone(), allowed: bare.clone(), left: bare.clone() },
        Step { rule: "clear of what is there".to_owned(), allowed: bare, left: free },
    ];
    steps.extend((0..narrowing.len()).map(|last| Step {
        rule: narrowing[last].wording(),
        allowed: region(&narrowing[last..=last], false),
        left: region(&narrowing[..=last], true),
    }));
    let (size, lacking) = (2.0 * request.shape.half, |rule: &Bound| {
        Some(format!("`{}` needs a {}, and there is none", rule.wording(), rule.lacks.as_ref()?))
    });
    let why_not = steps.last().is_some_and(|last| last.left.is_empty()).then(|| {
        match steps.iter().rposition(|step| !step.left.is_empty()) {
            None => grounds.iter().map(|rule| lacking(rule)).reduce(Option::and).flatten().unwrap_or_else(|| {
                format!(
                    "at {:.2} × {:.2} m and {:.2} m high, with its clearances, it does not fit {ground}",
                    size.x, size.y, request.shape.height
                )
            }),
            Some(0) => format!("all the space {ground} is taken by other things, clearances, doors and windows"),
            Some(before) => lacking(narrowing[before - 1]).unwrap_or_else(|| match &steps[before + 1] {
                Step { rule, allowed, .. } if allowed.is_empty() => format!("`{rule}` allows no place"),
                Step { rule, .. } if before == 1 => format!("each place that `{rule}` allows is taken"),
                Step { rule, .. } => format!("`{rule}` allows none of the free places that the rules before it leave"),
            }),
        }
    });
    Explanation { name: request.name.clone(), asked: request.span.place(), why_not, steps, scene }
}

impl Explanation {
    /// A plan for each step, with what its rule allows in blue and what is left in green.
    pub fn to_svg(&self) -> String {
        let none = [Step { rule: String::new(), allowed: Vec::new(), left: Vec::new() }];
        let (steps, mut body) = (if self.steps.is_empty() { &none[..] } else { &self.steps }, String::new());
        let cell = Sheet::of(&self.scene, PANEL, false).size().sup(&Spot::new(PANEL, 0.0)) + Spot::new(0.0, LINE);
        for (index, Step { rule, allowed, left }) in steps.iter().enumerate() {
            let (mut sheet, class) = (Sheet::of(&self.scene, PANEL, true), if left.is_empty() { "bad" } else { "" });
            sheet.shapes("allowed", "allowed by this rule", allowed);
            sheet.shapes("left", "left", left);
            let (x, y) = (
                (index % COLUMNS) as f64 * cell.x + (cell.x - sheet.size().x) / 2.0,
                (index / COLUMNS) as f64 * cell.y + 2.5 * LINE,
            );
            let caption = format!(
                "<text class=\"{class}\" font-size=\"15\" x=\"{}\" y=\"-8\">{}. {}</text>",
                sheet.size().x / 2.0,
                index + 1,
                escaped(rule)
            );
            body += &format!("<g transform=\"translate({x} {y})\">{caption}\n{}</g>\n", sheet.body);
        }
        let (title, size) = (
            self.to_string(),
            Spot::new(COLUMNS as f64 * cell.x, steps.len().div_ceil(COLUMNS) as f64 * cell.y + 1.5 * LINE),
        );
        body += &format!(
            "<text font-size=\"16\" font-weight=\"600\" x=\"{}\" y=\"22\">{}</text>\n",
            size.x / 2.0,
            escaped(&title)
        );
        Sheet::document(&title, size, &body)
    }
}
