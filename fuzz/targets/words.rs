//! The small languages: searches, selections, names, values, sheets and so on. An input's first byte chooses one.
#![no_main]

use shapewright_library::{AddOptions, AssetId, Error, Library, SearchOptions, StoreError};
use std::path::PathBuf;
use std::sync::LazyLock;

static LIBRARY: LazyLock<(Library, AssetId, PathBuf)> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap().keep();
    let (library, model) = (Library::open_or_create(&folder.join("library")).unwrap(), folder.join("Crate.glb"));
    shapewright_formats::write(&shapewright_mesh::shapes::cuboid([1.0, 2.0, 3.0]).into(), &model).unwrap();
    library.add(&[model], &AddOptions::default(), |_| {}).unwrap();
    let id = library.find("Crate").unwrap();
    (library, id, folder.join("sheet.csv"))
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((language, bytes)) = data.split_first() else { return };
    let ((library, id, sheet), text, mut options) =
        (&*LIBRARY, String::from_utf8_lossy(bytes), SearchOptions::default());
    (options.is_unfinished, options.parts) = (*language == b'S', *language == b'S');
    let outcome = match language {
        b's' | b'S' => library.find_all(&text, &options).map(drop),
        b'p' => library.extract(id, &text).map(drop),
        b'n' => library.find(&text).map(drop),
        b'w' => library.define(&text).map(drop),
        b'c' => {
            std::fs::write(sheet, bytes).unwrap();
            library
                .read_sheet(sheet)
                .and_then(|annotations| library.annotate(&annotations))
                .and_then(|_| library.undo())
                .map(drop)
        }
        _ => {
            _ = (shapewright_library::is_update(&text), shapewright_library::decode_text(bytes));
            _ = (shapewright_library::parse_background(&text), shapewright_segment::parse_seg(bytes));
            assert!(shapewright_library::parse_length(&text).is_none_or(f64::is_finite));
            assert!(
                text.parse::<shapewright_render::View>().ok().is_none_or(|view| view.direction().norm().is_finite())
            );
            Ok(())
        }
    };
    assert!(
        !matches!(outcome, Err(Error::Store(StoreError::Damaged(_) | StoreError::Bug(_)) | Error::Derived(_))),
        "{outcome:?}"
    );
});
