use crate::studio::Studio;
use std::process::Stdio;
use std::time::Duration;

#[test]
fn several_processes_make_and_use_one_library_at_once() {
    let studio = Studio::new();
    (1..=6).for_each(|height| studio.write_box(&format!("assets/box{height}.ply"), height));
    std::thread::scope(|scope| {
        for writer in 0..4 {
            let studio = &studio;
            scope.spawn(move || {
                studio.ok(&["add", "assets"]);
                for tag in (0..5).map(|edit| format!("w{writer}e{edit}")) {
                    studio.ok(&["annotate", "box1", "--tag", &tag]);
                    assert_eq!(studio.names(&["search", &tag]), ["box1"]);
                }
            });
        }
    });
    assert_eq!(studio.json(&["show", "box1"])["tags"].as_array().unwrap().len(), 20);
    assert_eq!(studio.json(&["check"])["assets"], 6);
}

#[test]
fn a_killed_add_leaves_a_whole_library_and_resumes() {
    let studio = Studio::with_boxes(&["first.ply"]);
    (2..=60).for_each(|height| studio.write_box(&format!("assets/box{height}.ply"), height));
    let mut interrupted = 0;
    for (round, wait) in [5, 40, 150, 500].into_iter().enumerate() {
        let mut adder = studio.command(&["add", "assets"]).stdout(Stdio::null()).spawn().unwrap();
        studio.ok(&["annotate", "first", "--tag", &format!("round {round}")]);
        std::thread::sleep(Duration::from_millis(wait));
        adder.kill().unwrap();
        interrupted += usize::from(!adder.wait().unwrap().success());
        studio.ok(&["check"]);
        assert_eq!(studio.json(&["show", "first"])["tags"].as_array().unwrap().len(), round + 1);
    }
    assert!(interrupted > 0, "every add had ended before it was killed");
    let kept = studio.names(&["list"]).len();
    let report = studio.json(&["add", "assets"]);
    assert_eq!((&report["unchanged"], &report["added"]), (&kept.into(), &(60 - kept).into()));
}
