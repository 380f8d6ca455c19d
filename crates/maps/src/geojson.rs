//! GeoJSON (RFC 7946) with the older `crs`, sequences of it, and the places of a generated scene.

use crate::error::Caused;
use crate::feature::Sink;
use crate::{Coordinates, Crs, Feature, Record, Sort};
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};
use std::io::BufRead;

pub(crate) fn read(text: impl BufRead, sink: &mut Sink) -> Caused<()> {
    let (mut json, mut reader) = (serde_json::Deserializer::from_reader(text), Reader { sink, count: 0 });
    loop {
        reader.deserialize(&mut json)?;
        if json.end().is_ok() {
            return Ok(());
        }
    }
}

/// Reads a document, or an array of features, with one feature in memory at a time.
struct Reader<'a, 'b> {
    sink: &'a mut Sink<'b>,
    count: usize,
}

impl<'de> DeserializeSeed<'de> for &mut Reader<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Reader<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("GeoJSON")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut features: A) -> Result<(), A::Error> {
        while let Some(feature) = features.next_element::<Value>()? {
            self.feature(&feature);
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        let (mut rest, mut has_features) = (Map::new(), false);
        while let Some(key) = members.next_key::<String>()? {
            match key.to_lowercase().as_str() {
                "features" | "places" => (members.next_value_seed(&mut *self)?, has_features = true).0,
                key => _ = rest.insert(key.to_owned(), members.next_value()?),
            }
        }
        let rest = Value::Object(rest);
        match &rest["crs"]["properties"] {
            Value::Null => {}
            named => {
                let name = named["name"].as_str().map_or_else(|| named["code"].to_string(), String::from);
                self.sink.summary.crs = Some(Crs::named(&name).map_err(A::Error::custom)?);
            }
        }
        match rest["type"].as_str() {
            _ if has_features => {}
            Some("Topology") => return Err(A::Error::custom("this is TopoJSON; save it as GeoJSON")),
            Some(_) => self.feature(&rest),
            None if rest["elements"].is_array() => {
                return Err(A::Error::custom("this is Overpass's JSON; ask it for XML, with `[out:xml]`"));
            }
            None => return Err(A::Error::custom("expected GeoJSON, but this has neither `type` nor `features`")),
        }
        Ok(())
    }
}

impl Reader<'_, '_> {
    fn feature(&mut self, feature: &Value) {
        self.count += 1;
        let id = match &feature["id"] {
            Value::String(id) => id.clone(),
            Value::Number(id) => id.to_string(),
            _ => self.count.to_string(),
        };
        if let Some(outline) = feature.get("outline").and_then(line) {
            self.sink.summary.is_local = true;
            let ring = Vec::from_iter(outline.into_iter().map(|[x, z, y]| [x, -z, y]));
            if ring.len() > 2 {
                self.sink.give(Feature::new(id, Sort::Area, vec![ring], Record::of_json(feature)));
            }
        } else {
            give(&id, feature.get("geometry").unwrap_or(feature), &Record::of_json(&feature["properties"]), self.sink);
        }
    }
}

fn each<T>(array: &Value, read: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    array.as_array()?.iter().map(read).collect()
}

fn point(numbers: &Value) -> Option<Coordinates> {
    let at = |axis: usize| numbers[axis].as_f64().or_else(|| numbers[axis].as_str()?.trim().parse().ok());
    Some([at(0)?, at(1)?, at(2).unwrap_or(f64::NAN)])
}

fn line(points: &Value) -> Option<Vec<Coordinates>> {
    each(points, point)
}

/// A collection of geometries gives a feature for each.
pub(crate) fn give(id: &str, geometry: &Value, record: &Record, sink: &mut Sink) {
    let all = &geometry["coordinates"];
    let (sort, parts) = match geometry["type"].as_str().unwrap_or_default().to_lowercase().as_str() {
        "point" => (Sort::Points, point(all).map(|only| vec![vec![only]])),
        "multipoint" => (Sort::Points, line(all).map(|points| vec![points])),
        "linestring" => (Sort::Lines, line(all).map(|only| vec![only])),
        "multilinestring" => (Sort::Lines, each(all, line)),
        "polygon" => (Sort::Area, each(all, line)),
        "multipolygon" => (Sort::Area, each(all, |polygon| each(polygon, line)).map(|polygons| polygons.concat())),
        "geometrycollection" => {
            return geometry["geometries"].as_array().into_iter().flatten().for_each(|own| give(id, own, record, sink));
        }
        _ => return sink.skip(id, "it has no geometry"),
    };
    match parts {
        Some(parts) => sink.give(Feature::new(id, sort, parts, record.clone())),
        None => sink.skip(id, "its coordinates are not those of its type"),
    }
}
