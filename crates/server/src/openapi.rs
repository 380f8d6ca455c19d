//! The OpenAPI description, from the types that the handlers take and give.

use crate::problem::Problem;
use crate::route::{Access, Route};
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Value, json};

const PLACEHOLDERS: [(&str, &str); 5] = [
    ("generator", "A generator's name, such as layout"),
    ("asset", "An id, a name or a source path"),
    ("part", "A part's name"),
    ("name", "Its name in the list"),
    ("job", "A job's id"),
];

/// One route's description, while it is being written.
pub(crate) struct Operation<'a> {
    schemas: &'a mut SchemaGenerator,
    parameters: Vec<Value>,
    value: Value,
}

impl Operation<'_> {
    pub(crate) fn query<T: JsonSchema>(&mut self) {
        let whole = T::json_schema(self.schemas).to_value();
        for (name, schema) in whole["properties"].as_object().into_iter().flatten() {
            let is_required = whole["required"].as_array().is_some_and(|names| names.contains(&json!(name)));
            let mut schema = schema.clone();
            let description = schema.as_object_mut().and_then(|members| {
                // A query string has no null: a parameter is left out.
                members.retain(|_, member| !member.is_null());
                members.get_mut("type").into_iter().for_each(|kind| *kind = kind.get(0).unwrap_or(kind).clone());
                members.remove("description")
            });
            self.parameters.push(json!({ "name": name, "in": "query", "required": is_required, "description": description.unwrap_or("".into()), "schema": schema }));
        }
    }

    pub(crate) fn json_body<T: JsonSchema>(&mut self) {
        self.value["requestBody"] =
            json!({ "content": { "application/json": { "schema": self.schemas.subschema_for::<T>() } } });
    }

    pub(crate) fn upload(&mut self) {
        let files = json!({ "type": "array", "items": { "type": "string", "format": "binary" }, "description": "A file's name may start with folders" });
        let schema = json!({ "type": "object", "required": ["file"], "properties": { "file": files } });
        self.value["requestBody"] =
            json!({ "required": true, "content": { "multipart/form-data": { "schema": schema } } });
    }

    pub(crate) fn json_reply<T: JsonSchema>(&mut self, status: impl ToString, description: &str) {
        let content = json!({ "application/json": { "schema": self.schemas.subschema_for::<T>() } });
        self.value["responses"][status.to_string()] = json!({ "description": description, "content": content });
    }

    /// Says what a job gives.
    pub(crate) fn result<T: JsonSchema>(&mut self) {
        self.value["x-result"] = self.schemas.subschema_for::<T>().into();
    }

    pub(crate) fn file_reply(&mut self) {
        let content = json!({ "*/*": { "schema": { "type": "string", "format": "binary" } } });
        self.value["responses"]["200"] = json!({ "description": "The file", "content": content });
    }
}

pub(crate) fn document(routes: &[Route]) -> Value {
    let settings =
        SchemaSettings::draft2020_12().with(|settings| settings.definitions_path = "/components/schemas".into());
    let (mut schemas, mut paths) = (settings.into_generator(), json!({}));
    for route in routes {
        let placeholders = PLACEHOLDERS.iter().filter(|(name, _)| route.path.contains(&format!("{{{name}}}")));
        let parameters = placeholders.map(|(name, description)| {
            json!({ "name": name, "in": "path", "required": true, "description": description, "schema": { "type": "string" } })
        });
        let value =
            json!({ "operationId": route.name, "summary": route.summary, "x-writes": route.access == Access::Writers });
        let mut operation = Operation { schemas: &mut schemas, parameters: parameters.collect(), value };
        (route.describe)(&mut operation);
        operation.json_reply::<Problem>("default", "Why it was not done");
        operation.value["parameters"] = operation.parameters.into();
        paths[route.path][route.method.as_str().to_lowercase()] = operation.value;
    }
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "Shapewright",
            "version": env!("CARGO_PKG_VERSION"),
            "description": "A library of 3D assets. The SPARQL 1.1 protocol is at /sparql, and the Graph Store protocol at /store.",
        },
        "security": [{}, { "token": [] }],
        "paths": paths,
        "components": { "schemas": schemas.take_definitions(true), "securitySchemes": { "token": { "type": "http", "scheme": "bearer" } } },
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn every_route_is_described_once_and_every_reference_resolves() {
        let routes = crate::api::routes();
        let document = document(&routes);
        assert_eq!(BTreeSet::from_iter(routes.iter().map(|route| route.name)).len(), routes.len());
        for route in &routes {
            let parameters =
                document["paths"][route.path][route.method.as_str().to_lowercase()]["parameters"].as_array().unwrap();
            assert_eq!(
                parameters.iter().filter(|found| found["in"] == "path").count(),
                route.path.matches('{').count(),
                "{}",
                route.path
            );
        }
        for reference in document.to_string().split("\"$ref\":\"#").skip(1) {
            assert!(document.pointer(reference.split('"').next().unwrap()).is_some(), "{reference:.60}");
        }
    }
}
