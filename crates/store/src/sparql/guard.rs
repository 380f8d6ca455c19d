//! What is checked before the recursive parser sees a request, and how its errors are told.

use crate::error::{Result, StoreError};
use crate::panics::bug;
use spareval::QueryEvaluator;

const MAX_BYTES: usize = 16 << 20;
const MAX_NESTING: usize = 64;
/// Chains of operators and patterns become trees as deep as they are long. Plain data does not.
const MAX_OPERATORS: usize = 5_000;
/// The parser tries these twice at each level, so its time doubles with each one within another.
const TRIED_TWICE: [&str; 5] = ["replace", "substr", "regex", "group_concat", "!"];
const MAX_TRIED_TWICE: usize = 16;
/// The planner's time grows with the cube of the patterns. With more operators than this, they run as written.
const MAX_PLANNED: usize = 300;
/// Enough for the deepest tree that the limits allow. It is address space, and only what is used takes memory.
const STACK_BYTES: usize = 512 << 20;

/// Checks a request against the limits, and runs `work` on a stack that is large enough for it.
pub(super) fn within_limits<T: Send>(text: &str, work: impl FnOnce(QueryEvaluator) -> Result<T> + Send) -> Result<T> {
    let refuse = |what: String| Err(StoreError::Refused(format!("the request is past the limit of {what}")));
    if text.len() > MAX_BYTES {
        return refuse(format!("{} MiB", MAX_BYTES >> 20));
    }
    let (mut open, mut pending, mut operators, mut is_data) = (Vec::new(), 0, 0, is_update(text));
    for token in tokens(text) {
        match token {
            "(" | "[" | "{" => open.push(std::mem::take(&mut pending)),
            ")" | "]" | "}" => _ = open.pop(),
            _ if TRIED_TWICE.iter().any(|costly| token.eq_ignore_ascii_case(costly)) => pending += 1,
            _ if token.starts_with(char::is_alphabetic) => is_data &= !token.eq_ignore_ascii_case("where"),
            _ => pending = 0,
        }
        operators +=
            usize::from(matches!(token, "{" | "+" | "-" | "*" | "/" | "|" | "&" | "!" | "^" | "." | ";" | ","));
        operators +=
            usize::from(["filter", "bind", "values"].iter().any(|keyword| token.eq_ignore_ascii_case(keyword)));
        if open.iter().sum::<usize>() + pending > MAX_TRIED_TWICE {
            return refuse(format!("{MAX_TRIED_TWICE} nested uses of REPLACE, SUBSTR, REGEX, GROUP_CONCAT and !"));
        }
        if open.len() > MAX_NESTING {
            return refuse(format!("{MAX_NESTING} nested brackets"));
        }
    }
    if operators > MAX_OPERATORS && !is_data {
        return refuse(format!("{MAX_OPERATORS} operators and patterns"));
    }
    let evaluator =
        if operators > MAX_PLANNED { QueryEvaluator::new().without_optimizations() } else { QueryEvaluator::new() };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || work(evaluator));
        let joined = thread.map_err(|error| StoreError::Refused(format!("no thread for the request: {error}")))?.join();
        joined.unwrap_or_else(|payload| Err(bug(payload)))
    })
}

/// Reads SPARQL from a file or a stream, in UTF-8 or, with a byte-order mark, in UTF-16.
pub fn read_sparql(source: impl std::io::Read) -> std::io::Result<String> {
    let mut bytes = Vec::new();
    // Whatever is cut off here was past the limit, and what is left still is.
    std::io::Read::read_to_end(&mut source.take(2 * MAX_BYTES as u64 + 4), &mut bytes)?;
    crate::decode_text(&bytes).map_err(std::io::Error::other)
}

/// Whether some SPARQL is an update rather than a query, by its first keyword.
pub fn is_update(text: &str) -> bool {
    tokens(text).find_map(keyword).unwrap_or(false)
}

/// For a word that starts a request, whether that is an update.
fn keyword(token: &str) -> Option<bool> {
    let is_among = |keywords: &[&str]| keywords.iter().any(|keyword| token.eq_ignore_ascii_case(keyword));
    let updates = is_among(&["insert", "delete", "with", "load", "clear", "drop", "create", "add", "move", "copy"]);
    (updates || is_among(&["select", "ask", "construct", "describe"])).then_some(updates)
}

/// Words, strings, IRIs and single marks, without comments.
pub(super) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        let first = text.chars().next()?;
        let until = |from: usize, end: &dyn Fn(char) -> bool| text[from..].find(end).map_or(text.len(), |at| from + at);
        let length = match first {
            '#' => until(0, &|c| c == '\n' || c == '\r'),
            '"' | '\'' => string_length(text),
            '<' => Some(until(1, &|c| "<>\"{}|^`".contains(c) || c <= ' '))
                .filter(|&end| text[end..].starts_with('>'))
                .map_or(1, |end| end + 1),
            '0'..='9' => until(0, &|c| !c.is_ascii_digit() && c != '.'),
            '\\' => 1 + text[1..].chars().next().map_or(0, char::len_utf8),
            '?' | '$' => until(1, &|c| !c.is_alphanumeric() && c != '_'),
            _ if first.is_alphabetic() || first == ':' => until(0, &|c| !c.is_alphanumeric() && !"_:-".contains(c)),
            _ => first.len_utf8(),
        };
        let token;
        (token, text) = text.split_at(length);
        Some(token)
    })
    .filter(|token| !token.starts_with('#'))
}

fn string_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let quote = if bytes.starts_with(&[bytes[0]; 3]) { &bytes[..3] } else { &bytes[..1] };
    let mut at = quote.len();
    while at < bytes.len() && !bytes[at..].starts_with(quote) {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    (at + quote.len()).min(bytes.len())
}

/// The parser's message, with the line that it points at and without its long list of possible characters.
pub(super) fn syntax_error(
    text: &str,
    error: &spargebra::SparqlSyntaxError,
    prefixes: &[(String, String)],
) -> StoreError {
    let message = error.to_string();
    let located = || {
        let (place, expected) = message.strip_prefix("error at ")?.split_once(": ")?;
        let [line, column] =
            <[&str; 2]>::from(place.split_once(':')?).map(|number| number.parse::<usize>().unwrap_or(1).max(1));
        let is_declared = |prefix: &str| {
            let declares =
                |(a, b): (&str, &str)| a.eq_ignore_ascii_case("prefix") && b.strip_suffix(':') == Some(prefix);
            prefix.is_empty()
                || prefixes.iter().any(|(known, _)| known == prefix)
                || tokens(text).zip(tokens(text).skip(1)).any(declares)
        };
        let mut used = tokens(text)
            .filter(|token| token.starts_with(char::is_alphabetic))
            .filter_map(|token| token.split_once(':'));
        let cause = match used.find(|(prefix, _)| !is_declared(prefix)) {
            Some((prefix, _)) => format!("the prefix {prefix}: is not declared"),
            None if !tokens(text).any(|token| keyword(token).is_some()) => {
                "expected SELECT, ASK, CONSTRUCT, DESCRIBE or an update".to_owned()
            }
            None if text.lines().nth(line - 1).is_some_and(|line| line.contains('\u{A0}')) => {
                "a no-break space is no space in SPARQL".to_owned()
            }
            None if expected.contains("unbound") => "a selected variable is neither grouped nor aggregated".to_owned(),
            None if expected.len() <= 60 && !expected.contains('[') => expected.to_owned(),
            None => "this is not valid SPARQL".to_owned(),
        };
        let skipped = column.saturating_sub(60);
        let shown: String = text.lines().nth(line - 1).unwrap_or_default().chars().skip(skipped).take(100).collect();
        Some(format!(
            "line {line}, column {column}: {cause}\n  {}\n  {:>2$}",
            shown.replace('\t', " "),
            "^",
            column - skipped
        ))
    };
    StoreError::Syntax(located().unwrap_or(message.clone()))
}
