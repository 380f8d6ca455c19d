use crate::analyze::analyze_within;
use crate::{Analysis, Budget};
use shapewright_features::Frame;
use shapewright_mesh::interrupt::{Cancellation, Interrupted};
use shapewright_mesh::{Model, Transform, Vector, shapes};
use shapewright_render::{Picture, View};

/// Two balls on a rod.
fn dumbbell() -> Model {
    let mut mesh = shapes::cylinder(0.15, 4.0, 16);
    for height in [-2.0, 2.0] {
        let place = Transform::new_translation(&(Vector::y() * height));
        mesh.append(&shapes::sphere(1.0, 24, 16).transformed(&place).unwrap());
    }
    mesh.into()
}

fn analyzed(budget: Budget) -> Analysis {
    analyze_within(&dumbbell(), budget, &mut |_| {}).unwrap()
}

#[test]
fn past_either_budget_a_model_gets_the_same_coarse_analysis_and_a_warning() {
    let late = analyzed(Budget { seconds: 0, ..Budget::default() });
    let large = analyzed(Budget { megabytes: 0, ..Budget::default() });
    assert!(matches!(&late.warnings[..], [warning] if warning.contains("0 s (SHAPEWRIGHT_FILE_SECONDS)")));
    assert!(matches!(&large.warnings[..], [warning] if warning.contains("0 MB (SHAPEWRIGHT_FILE_MEGABYTES)")));
    assert_eq!(late.parts, large.parts);

    let model = dumbbell();
    let labels = late.parts.labels();
    assert_eq!(labels.len(), model.triangle_count());
    assert_ne!(labels[100], labels[labels.len() - 1], "the balls are two parts");
    assert_eq!(late.bearings.upright_bounds(&Frame::default()), model.bounds());
    assert_eq!(late.thumbnail, crate::thumbnail(&model, &late.frame, late.view).picture.to_png());

    let full = analyzed(Budget::default());
    assert!(full.warnings.is_empty());
    assert!(late.descriptor.similarity(&full.descriptor) > 0.8);
}

#[test]
fn past_the_time_for_drawing_the_picture_shows_the_rough_shape() {
    let no_time = Budget { seconds: 0, ..Budget::default() };
    let rough = crate::thumbnail::draw(&dumbbell(), &Frame::default(), View::default(), &no_time);
    let exact = crate::thumbnail(&dumbbell(), &Frame::default(), View::default());
    let covered = |picture: &Picture| picture.pixels().chunks(4).filter(|pixel| pixel[3] > 0).count() as f64;
    assert_eq!(rough.warnings.len(), 1);
    assert!((0.9..1.4).contains(&(covered(&rough.picture) / covered(&exact.picture))));
}

#[test]
fn a_cancelled_analysis_stops_within_the_next_stage() {
    for last_stage in ["repair", "segment", "find a body", "describe", "choose a view"] {
        let cancellation = Cancellation::default();
        let mut ended = |stage| {
            assert!(!cancellation.is_cancelled(), "{stage} has no checkpoint");
            if stage == last_stage {
                cancellation.cancel();
            }
        };
        let outcome = cancellation.run(|| analyze_within(&dumbbell(), Budget::default(), &mut ended));
        assert_eq!(outcome.err(), Some(Interrupted));
    }
}
