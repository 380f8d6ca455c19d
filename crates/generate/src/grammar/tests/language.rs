use super::{LOT, derive, whole};
use crate::testing::{STOCK, assert_mistake, refusals_of_damage, run, settings};
use crate::{Generator, SceneFormat, Settings};

#[test]
fn each_symbol_keeps_the_shape_as_the_operations_before_it_left_it() {
    let own = derive("Lot → translate(vector3(0,2,4)) A scale(vector3(2,2,2)) B colorShape(rgba(9,8,7,255)) C;");
    assert_eq!(
        (own.boxes("A"), own.boxes("B")),
        (vec![[0.0, 2.0, 4.0, 10.0, 2.0, 10.0]], vec![[-5.0, 2.0, 1.0, 15.0, 2.0, 13.0]])
    );
    assert_eq!(["B", "C"].map(|name| own.all(name)[0].body.faces[0].look.colour), [None, Some([9, 8, 7, 255])]);
}

#[test]
fn parameters_conditions_constants_and_the_stack_work_together() {
    let own = derive(
        "@step = 2; /* a tower */ Lot -> Tier(3);
        Tier(n) -> PUSH extrude(@step) Box POP IF n > 1 && !(n == 7) THEN translate(0, step, 0) Tier(n - 1) ELSEIF n == 1 THEN Last ENDIF; // done",
    );
    assert_eq!(
        Vec::from_iter(own.boxes("Box").iter().map(|own| [own[1], own[4]])),
        [[0.0, 2.0], [2.0, 4.0], [4.0, 6.0]]
    );
    assert_eq!((own.all("Last").len(), own.iterations()), (1, 4));
}

#[test]
fn chances_follow_their_shares() {
    let own = derive("Lot -> repeat(x, 0.1) {repeat(z, 0.1) {STOC 15% A 60% B ELSE C ENDSTOC}};");
    for (symbol, share) in [("A", 0.15), ("B", 0.6), ("C", 0.25)] {
        assert!((own.all(symbol).len() as f64 / 6000.0 - share).abs() < 0.02, "{symbol}");
    }
}

#[test]
fn records_tags_and_selections_pick_faces_and_corners() {
    let own = derive(
        "Lot -> extrude(double(record(%p), 'HEIGHT')) tag('north', bearing(%p) < 1 and side) translate(0, 1, 0, y(%v) > 5 and x(%v) > 5)
            {hasTag(%p, 'Lot.Top')} %each : Top, north : North, y(%v) < 1 : Base, %rest %each : IF string('use') == 'shop' THEN Wall ENDIF};",
    );
    assert_eq!(own.boxes("Top"), [[0.0, 12.5, 0.0, 10.0, 13.5, 6.0]]);
    assert_eq!(
        (own.boxes("North"), own.all("Base").len(), own.all("Wall").len()),
        (vec![[0.0, 0.0, 0.0, 10.0, 13.5, 0.0]], 1, 3)
    );
}

#[test]
fn a_boundary_changes_the_rule_and_lends_its_record() {
    let own = derive(
        "boundary West = polygon (-1, -1) (4, -1) (4, 9) (-1, 9) : style 'old';
        Lot -> repeat(x, 2) {House};  House -> New;  House IN West -> IF recordAt('West', 'style') == 'old' and inBoundary(%s, 'West') THEN Old ENDIF;",
    );
    assert_eq!(["Old", "New"].map(|symbol| own.all(symbol).len()), [2, 3]);
}

#[test]
fn a_wall_with_another_before_it_is_blocked_and_the_front_faces_the_street() {
    for (gap, blocked) in [(0.0, 2), (2.9, 2), (3.1, 0)] {
        let own = derive(&format!(
            "Lot = polygon (10 + {gap}, 0) (20, 0) (20, 6) (10 + {gap}, 6);  Roads = line (-50, -9) (50, -9);
            Lot -> extrude(5) tagFacing('Roads') {{side %each : Wall}};
            Wall -> IF isBlocked(%s, 3) THEN Blind ELSEIF facing THEN Front ENDIF;"
        ));
        assert!(
            own.all("Blind").len() == blocked
                && own.boxes("Blind").iter().all(|wall| wall[0] == wall[3] && (10.0..14.0).contains(&wall[0]))
        );
        assert_eq!(Vec::from_iter(own.boxes("Front").iter().map(|wall| wall[5])), [0.0; 2]);
    }
}

#[test]
fn every_iteration_is_a_level_and_the_same_as_stopping_there() {
    let text = format!("{LOT} Lot -> extrude(6) Block; Block -> {{top : Roof, side : Walls}}; Roof -> roofHipped(45);");
    let (all, glb) =
        (whole(&text, &Settings::default()), |scene: crate::Scene| scene.to_bytes(SceneFormat::Glb).unwrap());
    STOCK.with(|stock| {
        for (level, top) in [0.0, 6.0, 6.0, 9.0].into_iter().enumerate() {
            let stopped =
                whole(&text, &Settings { iterations: Some(level), ..Settings::default() }).scene(stock, None).unwrap();
            assert_eq!(stopped.places[1].heights, [0.0, top]);
            assert!(glb(stopped) == glb(all.scene(stock, Some(level)).unwrap()));
        }
    });
    assert_eq!(all.tree_at([1.0, 1.0]).unwrap().to_string(), "Lot 1\n  Block\n    Roof\n    Walls\n");
}

#[test]
fn an_asset_fills_its_opening_and_faces_out() {
    let rules = "Lot -> extrude(3) {bearing(%p) == 90 and side %each : split(x) {~1 : NIL, 1.2 : split(y) {2 : Door}, ~1 : NIL}}; Door -> insert('door');";
    let scene = run(Generator::Grammar, &format!("{LOT} {rules}"), &Settings::default()).unwrap();
    let [door] = &scene.items[..] else { panic!("{:?}", scene.items) };
    assert_eq!(
        (door.position, door.angle, &door.size[..2], door.rules.join(" ")),
        ([10.0, 0.0, 3.0], 90.0, &[1.2, 2.0][..], "Lot Door".to_owned())
    );
}

#[test]
fn mistakes_name_their_line() {
    for (rules, words) in [
        ("Lot -> extrud(3) A;", "did you mean extrude?"),
        ("Lot -> extrude('a');", "`extrude` takes a distance"),
        ("Lot -> A B -> C;", "has not ended"),
        ("Lot -> POP;", "no PUSH"),
        ("Lot -> STOC 70% A 70% B ENDSTOC;", "add up to 140%"),
        ("Lot -> A(1); A -> B;", "takes 0"),
        ("Lot -> A; Lot -> B;", "already"),
        ("Lot IN Nowhere -> A;", "no symbol or layer"),
        ("Lot -> drape('SurfaceDump');", "there are Surface"),
        ("Lot -> {hasTag(%p, 'tpo') : A};", "did you mean top?"),
        ("Lot -> {tpo : A};", "did you mean top?"),
        ("Lot -> texture('/etc/a.png');", "only a recipe that is a file"),
        ("Lot -> A; A -> Lot;", "200 iterations"),
        ("Lot -> repeat(x, 0) {A};", "pieces"),
        ("Lot -> scale(1000) scatter(0.01);", "million shapes"),
        ("Lot -> insert('dorr');", "no class"),
    ] {
        assert_mistake(run(Generator::Grammar, &format!("{LOT}|{rules}"), &Settings::default()), 2, words);
    }
    assert!(derive("Lto -> A;").notes[0].contains("No layer or rule makes Lto"));
    let misspelt = format!("{LOT}|Lot -> extrude(double('hieght') + double('floors', 2));");
    let notes = run(Generator::Grammar, &misspelt, &Settings::default()).unwrap().notes;
    assert_eq!(notes, ["Numbers that a record lacks, which counted as 0: hieght"]);
}

#[test]
fn the_built_in_recipes_do_not_depend_on_threads_and_survive_damage() {
    for (name, values) in [("townhouses", [("library_doors", "true")]), ("map", [("facades", "true")])] {
        let glb = |threads: usize, seed: u64| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let own = pool
                .install(|| {
                    crate::Derivation::run(&crate::Recipe::built_in("grammar", name).unwrap(), &settings(seed, &values))
                        .ok()
                })
                .unwrap();
            assert!(own.notes.is_empty() && own.all("Door").len() > 4);
            STOCK.with(|stock| own.scene(stock, None).unwrap().to_bytes(SceneFormat::Glb).unwrap())
        };
        assert!(glb(1, 1) == glb(3, 1) && glb(1, 1) != glb(1, 2));
    }
    assert!(refusals_of_damage(Generator::Grammar, &["townhouses", "map"], 120) > 40);
}
