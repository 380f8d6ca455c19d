//! The fields of the text index. It has a document for each asset, and one for each part that has a name or a class.

use super::syntax::NUMBERS;
use tantivy::schema::{FAST, Field, IndexRecordOption, STORED, STRING, Schema, TextFieldIndexing, TextOptions};

/// The folder's number rises whenever the fields or the splitting of words change.
pub(super) const FOLDER: &str = "text-3";

/// The asset's id, also on its parts.
pub(super) const ID: Field = Field::from_field_id(0);
pub(super) const NAME: Field = Field::from_field_id(1);
/// Tags, and the labels and synonyms of classes.
pub(super) const TAGS: Field = Field::from_field_id(2);
pub(super) const FOLDERS: Field = Field::from_field_id(3);
/// The names of nodes, materials and animations, what is said of parts, and the format. For a part, its asset's words.
pub(super) const CONTENTS: Field = Field::from_field_id(4);
/// Each name and tag as one term.
pub(super) const PHRASES: Field = Field::from_field_id(5);
/// Every word as it is spelt, for prefixes and typing errors.
pub(super) const SPELLINGS: Field = Field::from_field_id(6);
/// Terms such as `class:sofa`, for filters, and `file:sofa.glb` and `end:afos`, for names.
pub(super) const FILTERS: Field = Field::from_field_id(7);
/// Values such as `class:coffee table`, to count.
pub(super) const FACETS: Field = Field::from_field_id(8);
/// A part's name after the prefix `part:`.
pub(super) const PART: Field = Field::from_field_id(9);
/// The start of the name in three words, by which equal scores are sorted, then the asset's id, and a part's hash.
pub(super) const ORDER: [&str; 5] = ["order0", "order1", "order2", "asset", "hash"];

pub(super) fn order_field(index: usize) -> Field {
    Field::from_field_id(10 + index as u32)
}

pub(super) fn number_field(index: usize) -> Field {
    order_field(ORDER.len() + index)
}

/// A mark for each of an asset's suggestions and each word that it is called by.
pub(super) const MARKS: &str = "marks";

pub(super) fn marks_field() -> Field {
    number_field(NUMBERS.len())
}

/// An asset's [`Brief`](crate::brief::Brief).
pub(super) fn brief_field() -> Field {
    number_field(NUMBERS.len() + 1)
}

pub(super) fn schema() -> Schema {
    let words = |record| {
        TextOptions::default()
            .set_indexing_options(TextFieldIndexing::default().set_tokenizer("whitespace").set_index_option(record))
    };
    let mut schema = Schema::builder();
    schema.add_text_field("id", STRING);
    ["name", "tags", "folders", "contents"]
        .iter()
        .for_each(|name| _ = schema.add_text_field(name, words(IndexRecordOption::WithFreqsAndPositions)));
    ["phrases", "spellings"].iter().for_each(|name| _ = schema.add_text_field(name, words(IndexRecordOption::Basic)));
    schema.add_text_field("filters", STRING);
    schema.add_text_field("facets", FAST);
    schema.add_text_field("part", STORED);
    ORDER.iter().for_each(|name| _ = schema.add_u64_field(name, FAST));
    NUMBERS.iter().for_each(|name| _ = schema.add_f64_field(name, FAST));
    schema.add_u64_field(MARKS, FAST);
    schema.add_bytes_field("brief", STORED);
    schema.build()
}
