//! Annotations from a spreadsheet.

use super::{Annotation, Edits};
use crate::error::{Error, Result, at};
use crate::{AssetId, Library};
use shapewright_formats::{decode_text, read_file};
use shapewright_store::is_formula;
use std::collections::HashMap;
use std::path::Path;

impl Library {
    /// Reads a sheet of CSV for [`annotate`](Self::annotate), with commas, semicolons or tabs, in UTF-8, UTF-16 or
    /// Windows-1252.
    ///
    /// Its header names the columns `asset`, `part`, `class` and `tag`, and any other column is a property. Only `asset`
    /// is needed, a column may come more than once, and an empty cell says nothing.
    pub fn read_sheet(&self, path: &Path) -> Result<Vec<Annotation>> {
        let refuse = |cause: &dyn std::fmt::Display| Error::InvalidInput(format!("{}: {cause}", path.display()));
        let text = decode_text(&read_file(path).map_err(at(path))?);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let rows = |delimiter: u8| {
            let mut reader = csv::ReaderBuilder::new();
            reader.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
            // A title may stand above the header.
            let is_header = |row: &csv::StringRecord| row.iter().any(|cell| cell.eq_ignore_ascii_case("asset"));
            let mut rows =
                reader.from_reader(text.as_bytes()).into_records().flatten().skip_while(move |row| !is_header(row));
            rows.next().map(|header| (header, rows))
        };
        let (header, rows) = b",;\t"
            .iter()
            .find_map(|&delimiter| rows(delimiter))
            .ok_or_else(|| refuse(&"no row names a column \"asset\""))?;
        let mut assets: HashMap<String, AssetId> = HashMap::new();
        let annotation = |row: csv::StringRecord| {
            let origin = format!("{}: line {}", path.display(), row.position().map_or(0, csv::Position::line));
            let (mut asset, mut part, mut edits) = ("", None, Edits::default());
            for (index, cell) in row.iter().map(unguarded).enumerate().filter(|(_, cell)| !cell.is_empty()) {
                match header.get(index).unwrap_or_default().to_lowercase().as_str() {
                    "asset" => asset = cell,
                    "part" => part = Some(cell.to_owned()),
                    "class" => edits.classes.push(cell.to_owned()),
                    "tag" => edits.tags.push(cell.to_owned()),
                    "" => return Err(Error::InvalidInput(format!("{origin}: column {} has no heading", index + 1))),
                    _ => edits.values.push((header[index].to_owned(), cell.to_owned())),
                }
            }
            if !assets.contains_key(asset) {
                let id = self.find(asset).map_err(|error| Error::InvalidInput(format!("{origin}: {error}")))?;
                assets.insert(asset.to_owned(), id);
            }
            Ok(Annotation { asset: assets[asset].clone(), part, edits, origin: Some(origin) })
        };
        rows.filter(|row| row.iter().any(|cell| !cell.is_empty())).map(annotation).collect()
    }
}

/// A cell without the apostrophe that keeps a spreadsheet from running it.
fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| is_formula(text)).unwrap_or(cell)
}
