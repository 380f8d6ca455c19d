//! A run is the same however it is taken.

use super::all;
use crate::testing::recipe;
use crate::{Attachment, Recipe, Settings, Swarm};

fn steps(recipe: &Recipe, count: usize, saved: Option<String>) -> Result<Swarm, crate::Error> {
    let resume = saved.map(|text| Attachment { name: "run.json".to_owned(), text });
    Swarm::run(recipe, &Settings { iterations: Some(count), resume, ..Settings::with_seed(3) })
}

#[test]
fn threads_and_pauses_change_nothing() {
    let valley = Recipe::built_in("swarm", "valley").unwrap();
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| steps(&valley, 260, None).unwrap().to_json())
    };
    let paused =
        [41, 160, 59].into_iter().fold(None, |saved, count| Some(steps(&valley, count, saved).unwrap().to_json()));
    let whole = on(1);
    assert!(whole.lines().count() > 1_000 && on(5) == whole && paused == Some(whole));
}

#[test]
fn an_edited_run_goes_on_and_a_broken_one_is_refused() {
    let hive = recipe("agent bee|artifact comb|start bee|rule bee -> persist comb");
    let saved = steps(&hive, 2, None).unwrap().to_json();
    let edited = |line: &str| steps(&hive, 2, Some(saved.replace("\n]}", &format!(",\r\n{line}\n]}}"))));
    let swarm = edited(r#"{"type": "Bee", "position": [7, 0, 0]}"#).unwrap();
    assert_eq!(
        (swarm.step(), Vec::from_iter(all(&swarm, "comb").iter().map(|own| own.position.x))),
        (4, vec![0.0, 0.0, 7.0])
    );
    assert_eq!(edited("").unwrap().census(), [("bee", 1), ("comb", 2)]);
    for (line, words) in [
        (r#"{"type": "wasp", "position": [0, 0, 0]}"#, "run.json, actor 3: the recipe has no type \"wasp\""),
        (r#"{"id": 1, "type": "bee", "position": [0, 0, 0]}"#, "another has the id 1"),
        (r#"{"type": "bee", "position": [1e30, 0, 0]}"#, "past the limit"),
        (r#"{"type": "bee", "place": [0, 0, 0]}"#, "line 4"),
        (r#"{"type": "bee", "position": [0, 0, 0], "values": {"age": 1}}"#, "no parameter \"age\""),
    ] {
        let error = edited(line).err().unwrap().to_string();
        assert!(error.contains(words), "{error}");
    }
}
