//! Numbers, paths and tables for people to read.

use std::path::Path;
use unicode_width::UnicodeWidthStr;

/// Text that cannot move the cursor or break a line.
pub(crate) fn printable(text: &str) -> String {
    text.chars().flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] }).collect()
}

/// A path from the current folder, if it lies within.
pub(crate) fn short_path(path: &Path) -> String {
    let here = std::env::current_dir().ok().filter(|here| here.parent().is_some());
    here.and_then(|here| path.strip_prefix(here).ok()).unwrap_or(path).display().to_string()
}

/// 1,234,567.
pub(crate) fn grouped(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// "1 part", "2 parts".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// To four significant digits.
pub(crate) fn rounded(value: f64) -> String {
    format!("{value:.3e}").parse().unwrap_or(value).to_string()
}

pub(crate) fn dimensions(size: [f64; 3]) -> String {
    size.map(rounded).join(" × ")
}

/// The first few of some names, and how many more there are.
pub(crate) fn some_of(names: &[String]) -> String {
    const SHOWN: usize = 8;
    match names.split_at_checked(SHOWN) {
        Some((first, rest)) if rest.len() > 1 => format!("{} and {} more", first.join(", "), grouped(rest.len())),
        _ => names.join(", "),
    }
}

/// Labelled values, without those that are empty.
pub(crate) fn fields(fields: &[(&str, String)]) -> Vec<String> {
    let shown = fields.iter().filter(|(_, value)| !value.is_empty());
    let width = shown.clone().map(|(label, _)| label.chars().count() + 1).fold(11, usize::max);
    shown.map(|(label, value)| format!("{label:<width$} {value}")).collect()
}

/// Aligned columns under their headings. A column of numbers is aligned to the right, and an empty one is left out.
pub(crate) fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Vec<String> {
    let rows: Vec<Vec<String>> = rows.into_iter().map(|row| row.iter().map(|cell| printable(cell)).collect()).collect();
    let mut lines = vec![String::new(); if rows.is_empty() { 0 } else { rows.len() + 1 }];
    for (column, heading) in headings.iter().enumerate() {
        let cells = || rows.iter().map(|row| row[column].as_str());
        if cells().all(str::is_empty) && !heading.starts_with('?') {
            continue;
        }
        let width = cells().chain([*heading]).map(UnicodeWidthStr::width).max().unwrap_or(0);
        let is_numeric = cells().all(|cell| cell.chars().all(|c| c.is_ascii_digit() || ",.-%".contains(c)));
        for (line, cell) in lines.iter_mut().zip([*heading].into_iter().chain(cells())) {
            let padding = " ".repeat(width - cell.width());
            line.extend(if is_numeric { [&padding, cell, "  "] } else { [cell, &padding, "  "] });
        }
    }
    lines
}
