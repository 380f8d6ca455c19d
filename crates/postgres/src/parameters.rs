//! Takes parameters out of a connection string, since `tokio-postgres` refuses those that it does not know.

use percent_encoding::percent_decode_str;
use std::collections::BTreeMap;

/// Gives a URL or `key=value` pairs without some keys, and the values that those had.
pub(crate) fn extract(text: &str, keys: &[&str]) -> (String, BTreeMap<String, String>) {
    let is_url = text.starts_with("postgres://") || text.starts_with("postgresql://");
    if is_url { extract_from_url(text, keys) } else { extract_from_pairs(text, keys) }
}

fn extract_from_url(url: &str, keys: &[&str]) -> (String, BTreeMap<String, String>) {
    let mut values = BTreeMap::new();
    let Some((start, query)) = url.rsplit_once('?') else { return (url.to_owned(), values) };
    let mut kept = Vec::new();
    for pair in query.split('&') {
        match pair.split_once('=') {
            Some((key, value)) if keys.contains(&key) => {
                values.insert(key.to_owned(), percent_decode_str(value).decode_utf8_lossy().into_owned());
            }
            _ => kept.push(pair),
        }
    }
    let rest = if kept.is_empty() { start.to_owned() } else { format!("{start}?{}", kept.join("&")) };
    (rest, values)
}

fn extract_from_pairs(mut text: &str, keys: &[&str]) -> (String, BTreeMap<String, String>) {
    let mut values = BTreeMap::new();
    let mut kept = String::new();
    while let Some((key, after_key)) = text.split_once('=') {
        let (value, after_value) = split_value(after_key.trim_start());
        if keys.contains(&key.trim()) {
            values.insert(key.trim().to_owned(), value);
        } else {
            kept += &text[..text.len() - after_value.len()];
        }
        text = after_value;
    }
    (kept + text, values)
}

/// A value ends at a space, unless it is in single quotes. A backslash escapes the next character.
fn split_value(text: &str) -> (String, &str) {
    let is_quoted = text.starts_with('\'');
    let mut characters = text[usize::from(is_quoted)..].chars();
    let mut value = String::new();
    while let Some(character) = characters.next() {
        match character {
            '\\' => value.extend(characters.next()),
            '\'' if is_quoted => break,
            _ if character.is_whitespace() && !is_quoted => break,
            _ => value.push(character),
        }
    }
    (value, characters.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_is_taken_from_either_form_and_the_rest_stays_as_it_was() {
        for (text, rest) in [
            ("postgres://h/d?sslrootcert=my%20ca.pem", "postgres://h/d"),
            ("postgres://u:a?b@h/d?port=1&sslrootcert=my%20ca.pem&user=x", "postgres://u:a?b@h/d?port=1&user=x"),
            ("host=h sslrootcert = 'my ca.pem' password='sslrootcert=\\' x'", "host=h  password='sslrootcert=\\' x'"),
        ] {
            let (found, values) = extract(text, &["sslrootcert"]);
            assert_eq!(found, rest);
            assert_eq!(values["sslrootcert"], "my ca.pem");
        }
    }
}
