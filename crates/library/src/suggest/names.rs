//! The classes that a name speaks of: `Couch_Large1`, `loungeSofa` and `SM_Sofa_01` all speak of a sofa.

use super::kinds::Wording;
use crate::text::{singular, split};
use oxrdf::NamedNode;
use std::collections::{BTreeMap, HashMap};

/// What follows one of these tells what comes with the thing, or does not.
const ASIDES: [&str; 5] = ["with", "without", "no", "for", "on"];
const MAX_WORDS: usize = 24;
/// A word within another is at least this long.
const MIN_PIECE: usize = 4;
/// The worth of a hint, and of a word within another, against that of a label.
const HINT: f64 = 0.78;
const PIECE: f64 = 0.8;
/// What a phrase gains for each word after its first, and loses with each word before it.
const LONGER: f64 = 0.5;
const LATER: f64 = 0.07;

struct Phrase {
    words: Vec<String>,
    /// As it is written, without spaces.
    exact: String,
    worth: f64,
    class: NamedNode,
}

/// A word of a name, or a piece of one.
struct Word {
    text: String,
    place: usize,
    worth: f64,
}

pub(super) struct Lexicon {
    phrases: Vec<Phrase>,
    /// The phrases that have a word, and those that are that word when joined.
    by_word: HashMap<String, Vec<usize>>,
}

impl Lexicon {
    pub(super) fn new(names: Vec<(String, Wording, NamedNode)>) -> Self {
        let mut lexicon = Self { phrases: Vec::new(), by_word: HashMap::new() };
        for (name, wording, class) in names {
            let (words, exact) =
                (Vec::from_iter(split(&name).iter().map(|word| singular(word))), split(&name).concat());
            for key in words.iter().cloned().chain((words.len() > 1).then(|| singular(&exact))) {
                lexicon.by_word.entry(key).or_default().push(lexicon.phrases.len());
            }
            lexicon.phrases.push(Phrase {
                words,
                exact,
                worth: if wording == Wording::Hint { HINT } else { 1.0 },
                class,
            });
        }
        lexicon
    }

    /// Each class that a name speaks of, with how strongly: about one for a label. The words may come in any order.
    pub(super) fn meanings(&self, name: &str) -> BTreeMap<NamedNode, f64> {
        let all =
            Vec::from_iter(split(name).into_iter().filter(|word| !word.starts_with(char::is_numeric)).take(MAX_WORDS));
        let main = &all[..all
            .iter()
            .skip(1)
            .position(|word| ASIDES.contains(&word.as_str()))
            .map_or(all.len(), |aside| aside + 1)];
        let (words, mut found) = (self.words(main), Vec::new());
        for &index in words.iter().flat_map(|word| self.by_word.get(&word.text)).flatten() {
            let (phrase, find) = (&self.phrases[index], |text: &str| words.iter().find(|word| word.text == text));
            let apart: Option<Vec<&Word>> = phrase.words.iter().map(|word| find(word)).collect();
            if let Some(used) = find(&singular(&phrase.exact)).map(|joined| vec![joined]).or(apart) {
                // "Shelves" is a bookcase, and "shelf" is not.
                let is_exact = phrase.words.len() > 1 || main.contains(&phrase.exact);
                let worth = phrase.worth
                    * used.iter().map(|word| word.worth).fold(2.0, f64::min)
                    * if is_exact { 1.0 } else { 0.9 };
                let is_plural_only = !is_exact && phrase.words[0] != phrase.exact;
                let place = used.iter().map(|word| word.place).min().unwrap_or(0);
                found.push((
                    &phrase.class,
                    place,
                    worth * if is_plural_only { 0.8 } else { 1.0 } * (1.0 + LONGER * (phrase.words.len() - 1) as f64),
                ));
            }
        }
        // Artists put the thing first and its variant after: `chair_stool`, `cabinetTelevision`.
        let (first, mut meanings) = (found.iter().map(|(_, place, _)| *place).min().unwrap_or(0), BTreeMap::new());
        for (class, place, worth) in found {
            let known: &mut f64 = meanings.entry(class.clone()).or_default();
            *known = known.max(worth - LATER * (place - first).min(2) as f64);
        }
        meanings
    }

    /// The words, each two of them joined, and the pieces of those that are not known whole.
    fn words(&self, all: &[String]) -> Vec<Word> {
        let (mut words, is_known) = (Vec::new(), |text: &str| self.by_word.contains_key(&singular(text)));
        for (place, text) in all.iter().enumerate() {
            let mut add = |text: &str, worth: f64| words.push(Word { text: singular(text), place, worth });
            add(text, 1.0);
            all.get(place + 1)
                .filter(|next| text.len().min(next.len()) > 2)
                .into_iter()
                .for_each(|next| add(&format!("{text}{next}"), 1.2));
            let cuts = (MIN_PIECE - 1..text.len().min(40))
                .filter(|&cut| !is_known(text) && text.is_char_boundary(cut))
                .map(|cut| text.split_at(cut));
            // In a compound the thing comes last: `kitchencabinet`.
            if let Some((start, end)) = cuts.into_iter().find(|(_, end)| end.len() >= MIN_PIECE && is_known(end)) {
                add(end, PIECE);
                add(start, PIECE - LATER);
            }
        }
        words
    }
}
