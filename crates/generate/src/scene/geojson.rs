use crate::plane::Spot;
use serde_json::{Value, json};

/// In metres, the radius of the equator, and the square of the eccentricity (WGS 84).
const EQUATOR: f64 = 6_378_137.0;
const ECCENTRICITY: f64 = 0.006_694_379_990_14;

/// Points and lines with properties, on a plane that touches the earth.
#[derive(Clone, Debug)]
pub(crate) struct Map {
    /// The longitude and latitude of the scene's origin.
    pub(crate) origin: [f64; 2],
    pub(crate) features: Vec<(Vec<Spot>, Value)>,
}

impl Map {
    pub(super) fn to_geojson(&self) -> String {
        let (sin, cos) = self.origin[1].to_radians().sin_cos();
        let squash = 1.0 - ECCENTRICITY * sin * sin;
        let radii = [EQUATOR * cos / squash.sqrt(), -EQUATOR * (1.0 - ECCENTRICITY) / squash.powf(1.5)];
        let degrees = |point: &Spot| {
            [0, 1].map(|axis| ((self.origin[axis] + (point[axis] / radii[axis]).to_degrees()) * 1e8).round() / 1e8)
        };
        let feature = |(points, properties): &(Vec<Spot>, Value)| {
            let geometry = match &points[..] {
                [only] => json!({ "type": "Point", "coordinates": degrees(only) }),
                _ => json!({ "type": "LineString", "coordinates": Vec::from_iter(points.iter().map(degrees)) }),
            };
            format!(r#"{{"type":"Feature","properties":{properties},"geometry":{geometry}}}"#)
        };
        let features = Vec::from_iter(self.features.iter().map(feature)).join(",\n");
        format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{features}\n]}}\n")
    }
}
