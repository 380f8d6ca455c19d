//! The recipes of every generator. An input is a generator's name on a line, a recipe, and after a mark, its activities.
#![no_main]

use shapewright_generate::{Attachment, Generator, Recipe, Settings, Stock};
use shapewright_library::Library;

thread_local! {
    static STOCK: Stock = Stock::new(&Library::open_or_create(&tempfile::tempdir().unwrap().keep()).unwrap()).unwrap();
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    let Some((Ok(generator), rest)) = text.split_once('\n').map(|(name, rest)| (name.parse::<Generator>(), rest))
    else {
        return;
    };
    let (mut settings, (recipe, sheet)) =
        (Settings::with_seed(1), rest.split_once("\n--other--\n").unwrap_or((rest, "")));
    settings.activities = (!sheet.is_empty()).then(|| Attachment { name: "sheet".to_owned(), text: sheet.to_owned() });
    let scene =
        Recipe::new("recipe", recipe).and_then(|recipe| STOCK.with(|stock| generator.run(&recipe, stock, &settings)));
    _ = scene.map_err(|error| error.to_string());
});
