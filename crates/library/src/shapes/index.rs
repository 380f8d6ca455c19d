//! Each asset's likeness in the store, and the tables in which shapes are sought.

use super::parts::part_shapes;
use super::table::{Rows, Table};
use super::table_files::TableFiles;
use crate::error::{Error, Result};
use crate::files::delete_index_folder;
use crate::{AssetId, Library};
use shapewright_describe::Likeness;
use shapewright_store::{StoreError, Transaction, View};
use std::sync::{Arc, PoisonError};

/// Each asset's likeness, by id, after the version of the analysis that made it.
const LIKENESSES: &str = "likenesses";
/// The folder's number rises whenever the form of a table changes.
const FOLDER: &str = "shapes-1";
/// A new process reads at most so many assets from the store, which takes it some milliseconds.
const MAX_RECENT: usize = 512;

/// What a table holds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shapes {
    Assets,
    Parts,
}

impl Shapes {
    pub(crate) const ALL: [Self; 2] = [Self::Assets, Self::Parts];

    fn rows_of(self, view: View, id: &AssetId) -> Result<Rows> {
        Ok(match self {
            Self::Assets => Vec::from_iter(likeness_of(view, id)?.map(|found| (0, found.profile.as_bytes().to_vec()))),
            Self::Parts => part_shapes(view, id)?,
        })
    }
}

/// With `None`, takes it off the shelf.
pub(crate) fn store_likeness(transaction: &mut Transaction, id: &AssetId, likeness: Option<&Likeness>) -> Result<()> {
    let bytes =
        likeness.map(|likeness| postcard::to_extend(likeness, shapewright_analysis::VERSION.to_le_bytes().to_vec()));
    let bytes = bytes.transpose().map_err(|error| StoreError::Storage(error.to_string()))?;
    Ok(transaction.shelve(LIKENESSES, id.as_str().as_bytes(), bytes.as_deref())?)
}

fn decode(bytes: &[u8]) -> Option<Likeness> {
    postcard::from_bytes(bytes.strip_prefix(&shapewright_analysis::VERSION.to_le_bytes())?).ok()
}

/// There is none if an earlier release analysed the asset.
pub(crate) fn likeness_of(view: View, id: &AssetId) -> Result<Option<Likeness>> {
    Ok(view.shelved(LIKENESSES, id.as_str().as_bytes())?.and_then(|bytes| decode(&bytes)))
}

pub(super) fn all_likenesses(view: View) -> Result<Vec<(AssetId, Likeness)>> {
    let read = |(id, bytes): (Vec<u8>, Vec<u8>)| Some((AssetId(String::from_utf8(id).ok()?), decode(&bytes)?));
    Ok(view
        .shelf_from(LIKENESSES, &[])?
        .filter_map(|entry| entry.map(read).transpose())
        .collect::<std::result::Result<_, _>>()?)
}

impl Library {
    fn table_files(&self, shapes: Shapes) -> TableFiles {
        let name = match shapes {
            Shapes::Assets => "assets",
            Shapes::Parts => "parts",
        };
        TableFiles { folder: self.derived().join(FOLDER), name }
    }

    /// The table as of this view, or later.
    pub(crate) fn shape_table(&self, view: View, shapes: Shapes) -> Result<Arc<Table>> {
        let last = view.last_change()?;
        let files = self.table_files(shapes);
        let mut cached = self.caches.shapes[shapes as usize].lock().unwrap_or_else(PoisonError::into_inner);
        let table = cached
            .get_or_insert_with(|| files.open().filter(|table| table.seen <= last).unwrap_or_else(Table::empty).into());
        if table.seen < last {
            let table = Arc::make_mut(table);
            table.catch_up(view, |id| shapes.rows_of(view, id))?;
            if table.recent_count() > MAX_RECENT {
                files.save(table);
            }
        }
        Ok(table.clone())
    }

    /// Makes the tables again from the store.
    pub(crate) fn rebuild_shape_tables(&self) -> Result<()> {
        self.caches.shapes.iter().for_each(|cached| *cached.lock().unwrap_or_else(PoisonError::into_inner) = None);
        delete_index_folder(&self.derived().join(FOLDER));
        for shapes in Shapes::ALL {
            let files = self.table_files(shapes);
            // A file that could not be deleted is outdated by a newer one.
            if files.open().is_some() {
                let mut table = Table::empty();
                self.store.read(|view| table.catch_up(view, |id| shapes.rows_of(view, id)))?;
                files.save(&mut table);
            }
        }
        Ok(())
    }

    /// Compares the files with the store.
    pub(crate) fn check_shape_tables(&self) -> Result<()> {
        for shapes in Shapes::ALL {
            let Some(mut saved) = self.table_files(shapes).open() else { continue };
            let mut fresh = Table::empty();
            self.store.read(|view| {
                [&mut saved, &mut fresh]
                    .into_iter()
                    .try_for_each(|table| table.catch_up(view, |id| shapes.rows_of(view, id)))
            })?;
            if saved.to_bytes() != fresh.to_bytes() {
                return Err(Error::Derived("the index of shapes is damaged".to_owned()));
            }
        }
        Ok(())
    }
}
