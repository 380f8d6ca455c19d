//! What section 4 of the paper reports of its three models.

use super::{all, built_in};
use crate::swarm::actor::plan;
use crate::testing::STOCK;

#[test]
fn a_high_influence_gives_plateaus_and_a_low_one_peaks() {
    for seed in 1..=5 {
        // The share of the land that is as high as its nearest mark, and the mean slope within 4 m of the marks.
        let [peaks, plateaus] = ["1", "12"].map(|influence| {
            let swarm = built_in("swarm-terrain", seed, &[("influence", influence)]);
            let (marks, land) = (all(&swarm, "mark"), &swarm.terrain.as_ref().unwrap().relief);
            let (mut level, mut slopes) = (0, Vec::new());
            for index in 0..land.heights.len() {
                let far = |mark: &&&crate::swarm::actor::Actor| (plan(&mark.position) - land.spot(index)).norm();
                let nearest = marks.iter().min_by(|a, b| far(a).total_cmp(&far(b))).unwrap();
                level += usize::from((nearest.position.y - land.heights[index]).abs() < 1.0);
                slopes.extend((far(&nearest) < 4.0).then(|| land.gradient(land.spot(index)).norm()));
            }
            slopes.sort_by(f64::total_cmp);
            (level as f64 / land.heights.len() as f64, slopes[slopes.len() / 2])
        });
        assert!(plateaus.0 > 0.4 && peaks.0 < 0.2, "{seed}: {plateaus:?} {peaks:?}");
        assert!(plateaus.1 < 0.05 && peaks.1 > 0.3, "{seed}: {plateaus:?} {peaks:?}");
    }
}

#[test]
fn cohesion_narrows_a_tree() {
    let breadth = |cohesion: &str, seed: u64| {
        let swarm = built_in("swarm-tree", seed, &[("cohesion", cohesion)]);
        let wood = all(&swarm, "wood");
        let middle = wood.iter().map(|own| plan(&own.position)).sum::<crate::plane::Spot>() / wood.len() as f64;
        wood.iter().map(|own| (plan(&own.position) - middle).norm()).sum::<f64>() / wood.len() as f64
    };
    let means = ["0", "0.1", "0.4"].map(|cohesion| (1..=6).map(|seed| breadth(cohesion, seed)).sum::<f64>() / 6.0);
    assert!(means[1] < means[0] && means[2] < means[1] && means[2] < 0.7 * means[0], "{means:?}");
}

#[test]
fn water_gathers_in_basins() {
    for seed in 1..=3 {
        let swarm = built_in("swarm-water", seed, &[]);
        let (water, mut heights) = (all(&swarm, "water"), swarm.terrain.as_ref().unwrap().relief.heights.clone());
        heights.sort_by(f32::total_cmp);
        let low = water.iter().filter(|own| swarm.height(plan(&own.position)) < heights[heights.len() / 10]).count();
        assert!(water.len() > 100 && low * 10 > water.len() * 8, "{seed}: {low} of {} lie low", water.len());
        let ground = swarm.ground().unwrap();
        assert!(ground.water.iter().flatten().count() > 50);
        assert!(ground.water.iter().flatten().all(|level| *level < heights[heights.len() / 5]));
    }
}

#[test]
fn the_valley_has_a_lake_and_trees_that_stand_on_its_dry_ground() {
    for seed in 1..=2 {
        let swarm = built_in("valley", seed, &[]);
        let roots = all(&swarm, "root");
        assert!(
            roots.len() > 30
                && roots.iter().all(|own| (own.position.y - swarm.height(plan(&own.position))).abs() < 0.01)
        );
        let (ground, scene) = (swarm.ground().unwrap(), STOCK.with(|stock| swarm.scene(stock)).unwrap());
        let wood = scene.fixtures.iter().find(|own| own.name == "wood").unwrap().model.mesh();
        let is_drowned = |point: &shapewright_mesh::Point| {
            ground.water[ground.relief.nearest(point.xz().coords)].is_some_and(|level| point.y < level.into())
        };
        assert!(ground.water.iter().flatten().count() > 300 && !wood.positions().iter().any(is_drowned));
    }
}
