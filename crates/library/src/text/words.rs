use tantivy::tokenizer::{Language, RawTokenizer, Stemmer, TextAnalyzer};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Plurals that no stemmer undoes, as the ends of words.
const IRREGULAR: &[(&str, &str)] = &[
    ("elves", "elf"),
    ("olves", "olf"),
    ("arves", "arf"),
    ("knives", "knife"),
    ("leaves", "leaf"),
    ("loaves", "loaf"),
    ("women", "woman"),
    ("children", "child"),
    ("feet", "foot"),
    ("teeth", "tooth"),
    ("mice", "mouse"),
    ("cacti", "cactus"),
];

/// Letters that Unicode does not take apart, as they are typed without them.
const WHOLE_LETTERS: &[(char, &str)] =
    &[('ß', "ss"), ('ø', "o"), ('æ', "ae"), ('œ', "oe"), ('ł', "l"), ('đ', "d"), ('ı', "i")];

/// Turns names and queries into the terms by which they meet.
pub(crate) struct Words(TextAnalyzer);

impl Words {
    pub(crate) fn new() -> Self {
        Self(TextAnalyzer::builder(RawTokenizer::default()).filter(Stemmer::new(Language::English)).build())
    }

    /// The stem of each word: `loungeSofa_Long2` is lounge, sofa, long and 2.
    pub(crate) fn of(&mut self, text: &str) -> Vec<String> {
        split(text).iter().map(|word| self.stem(word)).collect()
    }

    /// All the words as one term, which `loungesofa` and `lounge sofas` share with `loungeSofa`.
    pub(crate) fn joined(&mut self, text: &str) -> String {
        match &split(text)[..] {
            // Else `hand L` would be the stem of `handle`.
            [start @ .., last] if !start.is_empty() && last.len() == 1 => {
                format!("{}_{last}", self.stem(&start.concat()))
            }
            words => self.stem(&words.concat()),
        }
    }

    fn stem(&mut self, word: &str) -> String {
        let regular = irregular_singular(word);
        self.0
            .token_stream(regular.as_deref().unwrap_or(word))
            .next()
            .map_or_else(String::new, |token| token.text.clone())
    }
}

fn irregular_singular(word: &str) -> Option<String> {
    let regular =
        IRREGULAR.iter().find_map(|(plural, singular)| Some(format!("{}{singular}", word.strip_suffix(plural)?)));
    regular.or_else(|| (word == "men").then(|| "man".to_owned()))
}

/// A lower-case word without the ending of a plural. Unlike its stem, that of `building` is not that of `build`.
pub(crate) fn singular(word: &str) -> String {
    let endings = [
        ("ss", "ss"),
        ("us", "us"),
        ("ies", "y"),
        ("sses", "ss"),
        ("xes", "x"),
        ("ches", "ch"),
        ("shes", "sh"),
        ("oes", "o"),
        ("s", ""),
    ];
    let regular = || {
        endings.iter().find_map(|(plural, singular)| {
            Some(format!("{}{singular}", word.strip_suffix(plural).filter(|rest| rest.len() > 1)?))
        })
    };
    irregular_singular(word).or_else(regular).unwrap_or_else(|| word.to_owned())
}

/// Words in lower case and without accents.
pub(crate) fn split(text: &str) -> Vec<String> {
    let is_accent = |c: char| ('\u{300}'..='\u{36F}').contains(&c);
    let letters: Vec<char> = text.nfkd().filter(|&c| !is_accent(c)).nfc().collect();
    // Ideographs and pictures stand alone, since nothing marks where their words end.
    let stands_alone =
        |c: char| matches!(c, '\u{2600}'..='\u{27BF}' | '\u{3040}'..='\u{9FFF}' | '\u{1F300}'..='\u{3FFFF}');
    let is_letter = |c: char| c.is_alphanumeric() || is_combining_mark(c) || stands_alone(c);
    let mut words: Vec<String> = Vec::new();
    for (index, &c) in letters.iter().enumerate().filter(|(_, c)| is_letter(**c)) {
        let before = index.checked_sub(1).map_or(' ', |before| letters[before]);
        // The last capital of `TVStand` starts a word, but not that of `TVs`.
        let starts_lower = letters.get(index + 1).is_some_and(|c| c.is_lowercase())
            && letters.get(index + 2).is_some_and(|c| c.is_lowercase());
        let starts = !is_letter(before)
            || stands_alone(c)
            || stands_alone(before)
            || c.is_numeric() != before.is_numeric()
            || c.is_uppercase() && (before.is_lowercase() || starts_lower);
        match words.last_mut().filter(|_| !starts) {
            Some(word) => word.extend(c.to_lowercase()),
            None => words.push(c.to_lowercase().collect()),
        }
    }
    let plain = |word: String| WHOLE_LETTERS.iter().fold(word, |word, (letter, plain)| word.replace(*letter, plain));
    words.into_iter().map(|word| if word.is_ascii() { word } else { plain(word) }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_split_as_artists_mean_them() {
        assert_eq!(split("loungeSofa_Long2"), ["lounge", "sofa", "long", "2"]);
        assert_eq!(split("Straße Ørn"), ["strasse", "orn"]);
        assert_eq!(split("SM_TVStand-01.fbx"), ["sm", "tv", "stand", "01", "fbx"]);
        assert_eq!(split("Cafe\u{301} CAFÉ 木の椅子"), ["cafe", "cafe", "木", "の", "椅", "子"]);
    }

    #[test]
    fn plurals_meet_their_singulars() {
        let mut words = Words::new();
        assert_eq!(words.of("chairs boxes bookshelves knives stoves"), words.of("Chair box bookshelf knife stove"));
    }
}
