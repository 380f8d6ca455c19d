use crate::call::{Call, Json, Query};
use crate::problem::Result;
use crate::route::Route;
use crate::upload::Upload;
use schemars::JsonSchema;
use serde::Deserialize;
use shapewright_library::{Concept, Definition, OntologyReport, OntologySummary};

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new("GET /api/ontologies", ontologies, "List the ontologies"),
        Route::new(
            "POST /api/ontologies",
            add_ontology,
            "Add an ontology or a BibTeX file. Further files are what it imports",
        ),
        Route::new(
            "DELETE /api/ontologies/{name}",
            remove_ontology,
            "Remove an ontology that was added, and list the rest",
        ),
        Route::new(
            "GET /api/concepts",
            concepts,
            "Every class, property and value, with its place in the hierarchy and its use",
        ),
        Route::new("GET /api/definitions", define, "What a word means"),
        Route::new("POST /api/bindings", bind, "Make a property take the value of a measure on annotated parts"),
    ]
}

fn ontologies(call: &Call, (): ()) -> Result<Json<Vec<OntologySummary>>> {
    Ok(Json(call.library.ontologies()?))
}

fn add_ontology(call: &Call, upload: Upload) -> Result<Json<OntologyReport>> {
    call.library.add_ontology(&upload.files[0]).map(Json).map_err(|error| upload.explain(error))
}

fn remove_ontology(call: &Call, (): ()) -> Result<Json<Vec<OntologySummary>>> {
    call.library.remove_ontology(call.named("name"))?;
    ontologies(call, ())
}

fn concepts(call: &Call, (): ()) -> Result<Json<Vec<Concept>>> {
    Ok(Json(call.library.concepts()?))
}

#[derive(Deserialize, JsonSchema)]
struct Word {
    /// A label, a synonym or an IRI.
    word: String,
}

fn define(call: &Call, Query(Word { word }): Query<Word>) -> Result<Json<Vec<Definition>>> {
    Ok(Json(call.library.define(&word)?))
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Binding {
    /// A property, or a name for a new one.
    property: String,
    /// length, girth, radius, area or volume.
    measure: String,
    /// Only on parts of this class.
    class: Option<String>,
}

fn bind(call: &Call, Json(binding): Json<Binding>) -> Result<Json<Definition>> {
    Ok(Json(call.library.bind(&binding.property, &binding.measure, binding.class.as_deref())?))
}
