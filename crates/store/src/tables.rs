//! The tables in the file. Their names and layouts are part of the library's format.

use crate::error::{Result, StoreError};
use crate::keys::{Id, Key};
use crate::memo::{Memo, remember};
use crate::panics::{in_storage, scan_in_storage};
use crate::terms;
use oxrdf::Term;
use redb::{ReadOnlyTable, ReadableTable, ReadableTableMetadata, Table, TableDefinition};
use std::cell::RefCell;
use std::ops::Bound;

type Bytes = &'static [u8];

const INDEXES: [TableDefinition<&Key, ()>; 4] = [
    TableDefinition::new("spog"),
    TableDefinition::new("posg"),
    TableDefinition::new("ospg"),
    TableDefinition::new("gspo"),
];
const TERMS: TableDefinition<Id, Bytes> = TableDefinition::new("terms");
const IDS: TableDefinition<Bytes, Id> = TableDefinition::new("ids");
/// Each key is a shelf's name, a zero, and the key on that shelf.
const SHELVES: TableDefinition<Bytes, Bytes> = TableDefinition::new("shelves");

pub(crate) struct Tables<Index, Terms, Ids, Shelves> {
    pub(crate) indexes: [Index; 4],
    pub(crate) terms: Terms,
    pub(crate) ids: Ids,
    pub(crate) shelves: Shelves,
    pub(crate) memo: RefCell<Memo>,
}

pub(crate) type ReadTables = Tables<
    ReadOnlyTable<&'static Key, ()>,
    ReadOnlyTable<Id, Bytes>,
    ReadOnlyTable<Bytes, Id>,
    ReadOnlyTable<Bytes, Bytes>,
>;
pub(crate) type WriteTables<'a> =
    Tables<Table<'a, &'static Key, ()>, Table<'a, Id, Bytes>, Table<'a, Bytes, Id>, Table<'a, Bytes, Bytes>>;

/// redb's two kinds of transaction share no trait.
macro_rules! open_tables {
    ($from:expr) => {{
        let [a, b, c, d] = INDEXES.map(|index| $from.open_table(index));
        Ok(Tables {
            indexes: [a?, b?, c?, d?],
            terms: $from.open_table(TERMS)?,
            ids: $from.open_table(IDS)?,
            shelves: $from.open_table(SHELVES)?,
            memo: RefCell::default(),
        })
    }};
}

pub(crate) fn open_to_read(transaction: &redb::ReadTransaction) -> Result<ReadTables> {
    in_storage(|| open_tables!(transaction))
}

pub(crate) fn open_to_write(transaction: &redb::WriteTransaction) -> Result<WriteTables<'_>> {
    in_storage(|| open_tables!(transaction))
}

pub(crate) type Scan<'a, T> = Box<dyn Iterator<Item = Result<T>> + 'a>;

/// Reading, the same in either kind of transaction.
pub(crate) trait Read {
    fn keys(&self, index: usize, first: Key, last: Key) -> Result<Scan<'_, Key>>;
    fn term(&self, id: Id) -> Result<Term>;
    fn id(&self, key: &[u8]) -> Result<Option<Id>>;
    fn shelved(&self, from: &[u8]) -> Result<Scan<'_, (Vec<u8>, Vec<u8>)>>;
    fn value(&self, key: &[u8]) -> Result<Option<Vec<u8>>>;
    /// The number of entries in each index, then in the two tables of terms.
    fn lengths(&self) -> Result<([u64; 4], [u64; 2])>;
}

impl<Index, Terms, Ids, Shelves> Read for Tables<Index, Terms, Ids, Shelves>
where
    Index: ReadableTable<&'static Key, ()>,
    Terms: ReadableTable<Id, Bytes>,
    Ids: ReadableTable<Bytes, Id>,
    Shelves: ReadableTable<Bytes, Bytes>,
{
    fn keys(&self, index: usize, first: Key, last: Key) -> Result<Scan<'_, Key>> {
        let entries = in_storage(|| Ok(self.indexes[index].range(&first..=&last)?))?;
        Ok(scan_in_storage(entries.map(|entry| Ok(*entry?.0.value()))))
    }

    fn term(&self, id: Id) -> Result<Term> {
        let known = &mut self.memo.borrow_mut().terms;
        if let Some(term) = known.get(&id) {
            return Ok(term.clone());
        }
        let term = in_storage(|| match self.terms.get(id)? {
            Some(stored) => terms::decode(stored.value()),
            None => Err(StoreError::Damaged(format!("term {id} is missing"))),
        })?;
        remember(known, id, term.clone());
        Ok(term)
    }

    fn id(&self, key: &[u8]) -> Result<Option<Id>> {
        let known = &mut self.memo.borrow_mut().ids;
        if let Some(&id) = known.get(key) {
            return Ok(Some(id));
        }
        let id = in_storage(|| Ok(self.ids.get(key)?.map(|id| id.value())))?;
        Ok(id.inspect(|&id| remember(known, key.into(), id)))
    }

    fn value(&self, key: &[u8]) -> Result<Option<Vec<u8>>> {
        in_storage(|| Ok(self.shelves.get(key)?.map(|value| value.value().to_vec())))
    }

    fn shelved(&self, from: &[u8]) -> Result<Scan<'_, (Vec<u8>, Vec<u8>)>> {
        let entries = in_storage(|| Ok(self.shelves.range((Bound::Included(from), Bound::Unbounded))?))?;
        Ok(scan_in_storage(entries.map(|entry| {
            let (key, value) = entry?;
            Ok((key.value().to_vec(), value.value().to_vec()))
        })))
    }

    fn lengths(&self) -> Result<([u64; 4], [u64; 2])> {
        in_storage(|| {
            let [a, b, c, d] = self.indexes.each_ref().map(ReadableTableMetadata::len);
            Ok(([a?, b?, c?, d?], [self.terms.len()?, self.ids.len()?]))
        })
    }
}

pub(crate) fn shelf_key(shelf: &str, key: &[u8]) -> Vec<u8> {
    [shelf.as_bytes(), &[0], key].concat()
}
