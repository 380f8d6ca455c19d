use serde_json::Value;

/// In metres. The longer of two names that start alike comes first.
const UNITS: [(&str, f64); 9] = [
    ("mm", 0.001),
    ("cm", 0.01),
    ("km", 1e3),
    ("ft", FOOT),
    ("feet", FOOT),
    ("foot", FOOT),
    ("'", FOOT),
    ("′", FOOT),
    ("’", FOOT),
];
const FOOT: f64 = 0.3048;

/// A feature's attributes, as text. The letter case of their names does not matter.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Record(Vec<(String, String)>);

impl Record {
    /// An empty value is none.
    pub fn set(&mut self, name: &str, value: &str) {
        if !value.trim().is_empty() {
            self.0.push((name.trim().to_lowercase(), value.trim().to_owned()));
        }
    }

    /// The value of an attribute.
    pub fn get(&self, name: &str) -> Option<&str> {
        let name = name.to_lowercase();
        self.0.iter().rev().find(|(own, _)| *own == name).map(|(_, value)| value.as_str())
    }

    /// The [number in](number_in) an attribute.
    pub fn number(&self, name: &str) -> Option<f64> {
        self.get(name).and_then(number_in)
    }

    /// Names, in lower case, with their values.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// Converters from OpenStreetMap keep its tags in an object of their own.
    pub(crate) fn of_json(properties: &Value) -> Self {
        let (mut record, all) = (Self::default(), [&properties["tags"], properties]);
        for (name, value) in all.into_iter().filter_map(Value::as_object).flatten() {
            match value {
                Value::String(text) => record.set(name, text),
                Value::Number(_) | Value::Bool(_) => record.set(name, &value.to_string()),
                _ => {}
            }
        }
        record
    }
}

/// The first number in a text, as people write lengths, in metres.
///
/// ```
/// use shapewright_maps::number_in;
///
/// assert_eq!(["12 m", "12,5", "ca. 7", "3;4", "tall"].map(number_in), [Some(12.0), Some(12.5), Some(7.0), Some(3.0), None]);
/// ```
pub fn number_in(text: &str) -> Option<f64> {
    let text = text.trim().to_lowercase();
    if let Ok(plain) = text.parse::<f64>() {
        return plain.is_finite().then_some(plain);
    }
    let (before, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
    let (digits, after) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(rest.len()));
    // Of several marks, the last is the decimal one.
    let digits = digits.trim_end_matches(['.', ',']);
    let (whole, fraction) = match digits.rsplit_once(['.', ',']) {
        None if matches!(before, "." | ",") => ("0", digits),
        parts => parts.unwrap_or((digits, "0")),
    };
    let number: f64 = format!("{}.{fraction}", whole.replace(['.', ','], "")).parse().ok()?;
    let number = match UNITS.iter().find_map(|(unit, metres)| Some((after.trim_start().strip_prefix(unit)?, *metres))) {
        Some((inches, FOOT)) => {
            let inches = inches.trim().trim_end_matches(['"', '″', '”', 'i', 'n', ' ']).parse().unwrap_or(0.0);
            (number + inches / 12.0) * FOOT
        }
        unit => number * unit.map_or(1.0, |(_, metres)| metres),
    };
    number.is_finite().then_some(if matches!(before.trim(), "-" | "−") { -number } else { number })
}
