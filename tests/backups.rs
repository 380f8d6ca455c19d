//! Export and import of a whole library.

use crate::annotating::annotated_knight;
use crate::studio::Studio;
use std::sync::atomic::{AtomicBool, Ordering};

/// With a tagged crate and a barrel, and their backup in `backup`.
fn backed_up() -> Studio {
    let studio = Studio::with_boxes(&["crate.ply", "barrel.ply"]);
    studio.script(&["annotate|crate|--tag|keepsake", "annotate|barrel|--tag|oak", "export|-o|backup"]);
    studio
}

fn text(studio: &Studio, name: &str) -> String {
    String::from_utf8(studio.read(name)).unwrap()
}

fn first_file(studio: &Studio, folder: &str) -> String {
    format!("{folder}/{}", studio.snapshot(folder)[0].0.display())
}

#[test]
fn a_library_comes_back_from_its_export_with_the_same_graph_and_history() {
    let studio = annotated_knight();
    let other = Studio::new();
    studio
        .write("mine.ttl", "<urn:x:Hero> a <http://www.w3.org/2002/07/owl#Class> ; <urn:x:note> [ <urn:x:by> 'me' ] .");
    studio.script(&[
        "ontology|add|mine.ttl",
        "segment|Knight|--method|plumber|--save|tubes",
        "annotate|Knight|--class|hero",
        "export|-o|backup",
    ]);
    let backup = studio.path("backup").to_string_lossy().into_owned();
    other.script(&[&format!("import|{backup}"), "check", "export|-o|backup"]);
    assert_eq!((other.quads(), other.json(&["history"])), (studio.quads(), studio.json(&["history"])));
    assert!(other.snapshot("backup") == studio.snapshot("backup"));
    assert_eq!(other.names(&["search", "hero"]), ["Knight"]);
    other.fails(&["import", &backup], 1, "is not empty");
    studio.fails(&["export", "-o", "assets"], 1, "holds other files");

    let facts = text(&studio, "backup/facts.nq");
    assert!(facts.lines().filter(|line| !line.starts_with('#')).is_sorted());
    studio.write("backup/facts.nq", facts.replace("urn:shapewright:version:", "urn:shapewright:version:../../"));
    Studio::new().fails(&["import", &backup], 1, "no library holds");
}

#[test]
fn a_damaged_store_replaces_no_backup_and_is_rescued_to_a_new_folder() {
    let studio = backed_up();
    let good = studio.snapshot("backup");
    studio.corrupt_store(b"keepsake", b"keepsakd");
    studio.fails(&["export", "-o", "backup"], 1, "is left as it is");
    assert!(studio.snapshot("backup") == good);

    studio.fails(&["export", "-o", "rescue"], 1, "the backup is not whole");
    studio.fails(&["--library", "new", "import", "rescue"], 0, "rescued from a damaged library");
    assert_eq!(studio.names(&["--library", "new", "search", "oak"]), ["barrel"]);
}

#[test]
fn a_damaged_copy_is_taken_from_elsewhere_or_named() {
    let studio = backed_up();
    studio.write(&first_file(&studio, "library/files"), "rot");
    studio.ok(&["export", "-o", "from-source"]);
    assert!(studio.snapshot("from-source") == studio.snapshot("backup"));

    std::fs::remove_dir_all(studio.path("assets")).unwrap();
    studio.script(&["annotate|crate|--tag|later", "export|-o|backup", "--library|whole|import|backup"]);

    let (code, out, _) = studio.run(&["export", "-o", "rescue"]);
    assert!(code == 1 && out.contains("is damaged") && out.contains("Wrote 2 assets"), "{out}");
    studio.fails(&["--library", "new", "import", "rescue"], 1, "Imported 1 asset");
    assert_eq!(studio.json(&["--library", "new", "show", "crate"])["tags"], serde_json::json!(["keepsake", "later"]));
}

#[test]
fn a_backup_that_is_cut_anywhere_is_refused_whole() {
    let studio = backed_up();
    for name in ["backup/facts.nq", "backup/history.jsonl", &first_file(&studio, "backup/files")] {
        let whole = studio.read(name);
        let line_ends = Vec::from_iter((1..whole.len()).filter(|&end| whole[end - 1] == b'\n'));
        let at_line_ends = line_ends.iter().take(2).chain(line_ends.iter().rev().take(2)).copied();
        for length in at_line_ends.chain([0, 40, whole.len() / 2, whole.len() - 3]) {
            studio.write(name, &whole[..length]);
            studio.fails(&["--library", "new", "import", "backup"], 1, "cut short");
            assert_eq!(studio.json(&["--library", "new", "check"])["assets"], 0, "{name} at {length}");
        }
        studio.write(name, whole);
    }
    std::fs::remove_file(studio.path(&first_file(&studio, "backup/files"))).unwrap();
    studio.fails(&["--library", "new", "import", "backup"], 1, "--allow-missing-files");
    studio.fails(&["--library", "new", "import", "backup", "--allow-missing-files"], 1, "Imported 1 asset");
}

#[test]
fn a_backup_is_read_with_other_line_ends_after_an_edit_and_without_a_seal() {
    let studio = backed_up();
    let facts = text(&studio, "backup/facts.nq");
    let import = |library: &str, facts: String| {
        studio.write("backup/facts.nq", facts);
        studio.run(&["--library", library, "import", "backup"])
    };
    let (code, _, errors) = import("windows", format!("\u{FEFF}{}", facts.replace('\n', "\r\n")));
    assert!(code == 0 && !errors.contains("warning"), "{errors}");
    let (code, _, errors) = import("edited", facts.replace("\"oak\"", "\"elm\""));
    assert!(code == 0 && errors.contains("facts.nq was edited or damaged"), "{errors}");

    let mut unsealed = Vec::from_iter(facts.lines());
    unsealed.remove(1);
    unsealed.pop();
    assert_eq!(import("unsealed", unsealed.join("\n")).0, 0);
    let (code, _, errors) = import("cut", unsealed[..unsealed.len() / 2].join("\n"));
    assert!(code == 1 && errors.contains("cut short"), "{errors}");
}

#[test]
fn an_export_that_was_killed_leaves_the_old_backup_or_the_new() {
    let studio = backed_up();
    studio.script(&["annotate|crate|--tag|later", "export|-o|newer"]);
    let edits_in = |library: &str| {
        let (code, _, errors) = studio.run(&["--library", library, "import", "backup"]);
        assert!(code == 0 && !errors.contains("warning"), "{errors}");
        studio.json(&["--library", library, "history"]).as_array().unwrap().len()
    };
    studio.write("backup/.facts.nq.new", studio.read("newer/facts.nq"));
    studio.write("backup/.history.jsonl.new", studio.read("newer/history.jsonl"));
    assert_eq!(edits_in("before"), 2);
    studio.rename("backup/.facts.nq.new", "backup/facts.nq");
    assert_eq!(edits_in("between"), 3);
    studio.ok(&["export", "-o", "backup"]);
    assert!(studio.snapshot("backup") == studio.snapshot("newer"));
}

#[test]
fn during_edits_the_facts_and_the_history_of_a_backup_agree() {
    let studio = backed_up();
    let is_done = AtomicBool::new(false);
    let counts = std::thread::scope(|scope| {
        scope.spawn(|| {
            let library = shapewright_library::Library::open(&studio.path("library")).unwrap();
            let id = library.find("crate").unwrap();
            for number in (0..2_000).take_while(|_| !is_done.load(Ordering::Relaxed)) {
                library.tag(&id, &[format!("busy {number}")], &[]).unwrap();
            }
        });
        let counts = [(); 4].map(|()| {
            let code = studio.run(&["export", "-o", "backup"]).0;
            let facts = text(&studio, "backup/facts.nq").matches("\"busy ").count();
            (code, facts, text(&studio, "backup/history.jsonl").lines().count() - 2)
        });
        is_done.store(true, Ordering::Relaxed);
        counts
    });
    assert!(counts.iter().all(|(code, facts, edits)| *code == 0 && facts == edits) && counts[3].1 > 0, "{counts:?}");
}

#[test]
fn a_killed_import_can_be_run_again() {
    let studio = backed_up();
    (3..=16).for_each(|height| studio.write_box(&format!("assets/box{height}.ply"), height));
    studio.script(&["add|assets", "export|-o|backup"]);
    let import = ["--library", "new", "import", "backup", "--jobs", "1"];
    assert!(studio.kill_when(&import, || studio.has_files("new/files")));
    assert!(studio.kill_when(&import, || studio.path("new/derived/thumbnails").exists()));
    assert_eq!(studio.json(&import)["rebuilt"], 16);
    studio.script(&["--library|new|check", "--library|new|export|-o|again"]);
    assert!(studio.snapshot("again") == studio.snapshot("backup"));
}
