//! The ontology, the validators, the heuristics and the search.

use super::blocks;
use crate::testing::{assert_mistake, refusals_of_damage, run};
use crate::{Attachment, Error, Generator, NoDesign, Scene, Settings};

/// Rooms around a hall. What is added to it starts at line 14.
const STAR: &str = "start hall|shape hall {|size 6 by 6|walls outer entry, solid, solid, solid|\
    marker door on wall 2; marker door on wall 3; marker door on wall 4|}|\
    shape room {|size element.participants by 4|walls entry, outer, outer, outer|}|\
    rule add: hall at door -> room|map activity to room|step intersect: not intersect()|";
const THREE: &str = r#"element "a": participants 3|element "b": participants 4|element "c": participants 5|"#;

fn star(more: &str, seed: u64) -> Result<Scene, Error> {
    run(Generator::World, &format!("{STAR}{more}"), &Settings::with_seed(seed))
}

fn refused(outcome: Result<Scene, Error>) -> NoDesign {
    let Err(Error::NoDesign(why)) = outcome else { panic!("{:?}", outcome.map(|_| "there is a design")) };
    *why
}

fn with_sheet(more: &str, text: &str) -> Result<Scene, Error> {
    let activities = Some(Attachment { name: "a.csv".to_owned(), text: text.to_owned() });
    run(Generator::World, &format!("{STAR}{more}"), &Settings { activities, ..Settings::default() })
}

#[test]
fn the_search_backs_up_until_the_end_is_valid() {
    for seed in 0..20 {
        let scene = star(&format!("{THREE}end north for room: element.name != \"c\" or block.z < -6"), seed).unwrap();
        assert_eq!(blocks(&scene)[3].outline[0][1], -6.0, "{seed}");
    }
}

#[test]
fn no_design_says_which_validator_rejected_what() {
    let why =
        refused(star(r#"element "a": participants 20|element "b": participants 20|element "c": participants 20"#, 1));
    assert_eq!((why.element.as_deref(), why.is_exhaustive, why.rejections.len()), (Some("c"), true, 1));
    assert!(why.to_string().contains("`intersect` (test, line 13: not intersect()) rejected 2"), "{why}");
    assert!(
        why.rejections[0].examples[0]
            .starts_with("room of 20 by 4 m for \"c\" at (0, -8), by the rule `add`, against \""),
        "{why}"
    );

    let why = refused(star(&format!("{THREE}end small: floor_area() < 50"), 1));
    assert_eq!((why.element, &why.rejections[0].validator[..], why.rejections[0].count), (None, "small", 6));
    assert!(
        refused(star(&format!("{THREE}element \"d\""), 1))
            .to_string()
            .ends_with("no rule adds a shape for \"d\" at a free marker")
    );
    let sealed = run(Generator::World, &(STAR.replace("walls entry", "walls solid") + THREE), &Settings::default());
    assert_eq!(refused(sealed).rejections[0].validator, "reachable");
}

#[test]
fn blocks_may_touch_but_not_by_an_outer_wall() {
    let in_a_row = |sides: &str| {
        let text = STAR.replace(
            "marker door on wall 2; marker door on wall 3; marker door on wall 4",
            "marker door on wall 3 at 0.25; marker door on wall 3 at 0.75",
        );
        let text = text.replace("entry, outer, outer, outer", sides)
            + r#"element "a": participants 3|element "b": participants 3"#;
        run(Generator::World, &text, &Settings::default())
    };
    assert!(in_a_row("entry, window, outer, solid").is_ok());
    assert_eq!(refused(in_a_row("entry, outer, outer, solid")).rejections[0].validator, "intersect");
}

#[test]
fn heuristics_choose_the_order_and_the_node() {
    let order = |heuristics: &str| {
        let scene = star(&format!("{THREE}{heuristics}"), 1).unwrap();
        Vec::from_iter(
            blocks(&scene)[1..].iter().map(|room| format!("{}{:+.0}", room.name, room.outline[2][0].clamp(-1.0, 1.0))),
        )
    };
    assert_eq!(order("heuristic exec by marker.x")[0], "a-1");
    assert_eq!(order("heuristic exec by -marker.x|heuristic next by -element.participants")[0], "c+1");
    assert_eq!(order("heuristic exec first|heuristic next last")[0], "c-1");
}

#[test]
fn attributes_are_typed_inherited_and_lead_to_other_elements() {
    let classes = "class talk is activity: after talk, topics string list, stage real by integer = (1.5, 2)|class keynote is talk|";
    let check = "function twice(n) = 2 * n|step chain: element.after = \"\" or element.participants = twice(element.after.participants) and in(\"x\", element.topics)|";
    assert!(star(&format!(r#"{classes}{check}element "a" is talk: participants 2|element "b" is keynote: participants 4, after "A", topics ("x", "y")"#), 1).is_ok());
    assert!(
        with_sheet(
            &format!("{classes}{check}"),
            "name,class,participants,after,topics,stage\na,talk,2\nb,keynote,4,a,y|x,2.5 by 1"
        )
        .is_ok()
    );
    assert_eq!(
        refused(with_sheet(&format!("{classes}{check}"), "name,class,participants,after\na,talk,2\nb,talk,4,a"))
            .rejections[0]
            .validator,
        "chain"
    );
    for (rows, words) in [
        (
            "name,participants\n\na,2\n\nb,many",
            "a.csv, line 5: `participants` is of the type integer, but this is \"many\"",
        ),
        ("name\na\nA", "line 3: \"A\" is at a.csv, line 2 already"),
        ("name,class,after\na,talk,b\nb,activity", "there is no such talk"),
        ("name,class\na,dance", "there are activity, keynote, talk"),
        ("title\na", "no row names a column"),
    ] {
        let error = with_sheet(classes, rows).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    assert!(
        with_sheet("", "name,class,participants\na,activity,2\nTotal,,2").unwrap().notes[0]
            .contains("line 3: \"Total\" has no class")
    );
    assert!(
        with_sheet("", "name,participants,participents\na,2,2").unwrap().notes[0]
            .ends_with("did you mean participants?")
    );
}

#[test]
fn a_sheet_is_read_as_spreadsheets_save_it() {
    let places = |text: &str| with_sheet("", text).unwrap().places;
    for text in ["\u{FEFF}Name;Participants\r\na;3\r\nb;4,0\r\n;\r\n", "Rooms\n\nNAME\tparticipants\r a \t3\r\"b\"\t4"]
    {
        assert_eq!(places(text), places("name,participants\na,3\nb,4"), "{text:?}");
    }
}

#[test]
fn a_mistake_has_its_line_and_a_hint() {
    for (text, words) in [
        ("rul x: hall at door -> room", "did you mean rule?"),
        ("rule x: hall at dor -> room", "did you mean door?"),
        ("rule x: hall at door -> rom", "did you mean room?"),
        ("rule x: hall -> room", "SHAPE at MARKER"),
        ("element \"a\": participants 2.5", "of the type integer"),
        ("element \"a\": people 2", "there are participants"),
        ("class a is activity: size float", "there are integer, real"),
        ("class a: size real", "below `activity`"),
        ("shape x { size 1 by 1; walls solid }", "4 sides, but 1 walls"),
        ("step x: block.widht > 1|element \"a\"", "did you mean width?"),
        ("use theme \"none\"", "there is no theme"),
        ("function f(n) = f(n)|end x: f(1)", "limit of 8"),
    ] {
        assert_mistake(star(text, 1), 14, words);
    }
}

#[test]
fn a_hopeless_search_gives_up_and_says_so() {
    let text = crate::Recipe::built_in("world", "auction-house").unwrap().text().to_owned() + "end never: false";
    let why = refused(run(Generator::World, &text, &Settings::default()));
    assert!(!why.is_exhaustive && why.rejections.iter().any(|own| own.validator == "never"), "{why}");
}

#[test]
fn no_damage_to_a_recipe_panics() {
    assert!((60..150).contains(&refusals_of_damage(Generator::World, &["auction-house", "auction-campus"], 150)));
}
