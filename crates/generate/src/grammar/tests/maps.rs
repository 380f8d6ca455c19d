use super::whole;
use crate::testing::{STOCK, recipe};
use crate::{Derivation, MapLayer, PlaceKind, Recipe, Settings, Source, Tiles};
use serde_json::{Value, json};

/// Rows of houses wall to wall along a street, in Lambert 93, on ground that rises by a tenth to the east.
fn town() -> Settings {
    let at = |x: f64, y: f64| json!([700_000.0 + x, 6_600_000.0 + y, 50.0 + x / 10.0]);
    let feature = |kind: &str, coordinates: Value, record: Value| json!({ "type": "Feature", "properties": record, "geometry": { "type": kind, "coordinates": coordinates } });
    let records = [
        json!({ "HEIGHT": 14.25 }),
        json!({ "height": "12 m" }),
        json!({ "hauteur": "12,5" }),
        json!({ "building:levels": "2", "height": -1 }),
        json!({}),
    ];
    let mut features = Vec::from_iter((0..30).map(|house| {
        let (x, y) = (f64::from(house % 15) * 9.0, f64::from(house / 15) * 60.0);
        feature(
            "Polygon",
            json!([[at(x, y), at(x + 9.0, y), at(x + 9.0, y + 11.0), at(x, y + 11.0)]]),
            records[house as usize % 5].clone(),
        )
    }));
    features.push(feature("LineString", json!([at(-400.0, 30.0), at(400.0, 30.0)]), json!({})));
    features.extend((0..400).map(|index| {
        feature("Point", at(f64::from(index % 20 - 7) * 20.0, f64::from(index / 20 - 8) * 20.0), json!({}))
    }));
    let (text, mut settings) = (
        json!({ "type": "FeatureCollection", "features": features, "crs": { "properties": { "name": "EPSG:2154" } } }),
        Settings::with_seed(1),
    );
    settings.maps.layers = vec![MapLayer { symbol: None, source: Source::text("town", &text.to_string()) }];
    settings
}

#[test]
fn buildings_stand_on_the_ground_as_high_as_their_records() {
    let scene = STOCK.with(|stock| {
        Derivation::run(&Recipe::built_in("grammar", "map").unwrap(), &town()).unwrap().scene(stock, None).unwrap()
    });
    let (buildings, site) =
        (Vec::from_iter(scene.places.iter().filter(|place| place.kind == PlaceKind::Building)), scene.site.unwrap());
    assert!(buildings.len() == 30 && (site.origin[0] - 3.0).abs() < 0.01 && (site.origin[1] - 46.5).abs() < 0.01);
    for (index, place) in buildings.iter().enumerate() {
        let [bottom, top] = place.heights;
        assert!(
            [14.25, 12.0, 12.5, 6.0].get(index % 5).is_none_or(|height| (top - bottom - height).abs() < 1e-3),
            "{place:?}"
        );
        assert!((site.origin[2] + bottom - 50.0 - 0.9 * (index % 15) as f64).abs() < 0.02, "{place:?}");
    }
    assert!(scene.notes[0].contains("neither a height nor floors, which got the rule's own: 6"), "{:?}", scene.notes);
}

#[test]
fn a_grammar_for_its_own_shapes_says_that_a_map_has_none_of_them() {
    let rules = format!("{} Lot -> extrude(3);", super::LOT);
    assert!(whole(&rules, &town()).notes[0].ends_with("try `--map Lot=FILE`"));
    assert!(whole(&format!("{rules} BuildingFootprint -> extrude(3);"), &town()).notes.is_empty());
}

#[test]
fn a_draped_road_follows_the_ground_and_a_shape_may_stand_on_another() {
    let rules = "Roads -> surfaceOptimize(20, 20) placeVertexOnCustomSurface('Surface') Roads;
        BuildingFootprint -> Cap placePolygonOnCustomSurface('Surface') extrude(5) Block;  Cap -> scale(0.5) stand('Block') Set;";
    let own = whole(rules, &town());
    let (road, ground) = (own.all("Roads").pop().unwrap(), own.ground.as_ref().unwrap());
    assert!(road.body.corners().all(|at| (at.y - ground.height(at.xz().coords) - 0.05).abs() < 1e-6));
    assert!((road.body.faces.iter().map(|face| face.area().y).sum::<f64>() - 6.0 * own.bounds.size().x).abs() < 1.0);
    assert!(own.boxes("Set").iter().zip(own.boxes("Block")).all(|(cap, block)| cap[1] == block[4]));
}

#[test]
fn tiles_hold_what_the_whole_does_and_go_on_where_they_stopped() {
    let text = "BuildingFootprint -> stand() extrude(between(3, 20)) {side %each : Wall};  Wall -> IF isBlocked(1) THEN NIL ENDIF;";
    let (rules, settings, folder) = (recipe(text), town(), tempfile::tempdir().unwrap());
    let plan = |settings| Tiles::plan(&rules, settings, folder.path(), 50.0, None);
    let corners = |model: &shapewright_mesh::Model| {
        Vec::from_iter(
            model.mesh().faces().flat_map(|face| model.mesh().corners(face)).map(|at| at.x + 3.0 * at.y + 7.0 * at.z),
        )
    };
    STOCK.with(|stock| {
        for count in [2, usize::MAX] {
            let mut tiles = plan(&settings).unwrap();
            assert_eq!(tiles.all().len() - tiles.left().len(), if count == 2 { 0 } else { 2 });
            tiles.left().iter().take(count).for_each(|tile| tiles.build(tile, stock).unwrap());
        }
        let files = Vec::from_iter(
            plan(&settings).unwrap().all().iter().map(|tile| folder.path().join(format!("{}.glb", tile.name))),
        );
        let parts = Vec::from_iter(
            files.iter().filter_map(|path| shapewright_formats::read(path).ok()).flat_map(|own| corners(&own.model)),
        );
        let all = corners(&whole(text, &settings).scene(stock, None).unwrap().fixtures[0].model);
        assert!(
            files.len() >= 8
                && parts.len() == all.len()
                && (parts.iter().sum::<f64>() - all.iter().sum::<f64>()).abs() < 0.1
        );
    });
    let other = Settings { seed: 2, ..town() };
    assert!(plan(&other).err().unwrap().to_string().contains("another recipe, map or seed"));
}
