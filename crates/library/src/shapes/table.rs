//! The shapes of all assets, or of all their parts, side by side to be scanned.
//!
//! A file holds them as of some change of the store's log, and is mapped. The assets that changed since are read from
//! the store, until they are so many that the file is written anew.

use crate::AssetId;
use crate::error::Result;
use crate::files::write_whole;
use rayon::prelude::*;
use shapewright_store::View;
use std::collections::BTreeMap;
use std::path::Path;
use tantivy::Directory;
use tantivy::directory::{MmapDirectory, OwnedBytes};

/// The version of the analysis, the last change that was seen, the width of a row and their number.
const HEADER: usize = 4 * 8;
/// Fewer are not worth another thread.
const ROWS_A_THREAD: usize = 16_384;
/// A row starts with the asset's id, the part's hash and the length of its shape.
const KEY: usize = AssetId::LENGTH + 8 + 2;

/// An asset's shapes, each with the hash of its part. That of a whole asset is zero.
pub(crate) type Rows = Vec<(u64, Vec<u8>)>;
/// A score, an asset and a part's hash.
pub(crate) type Scored = (f32, AssetId, u64);

type Row<'a> = (&'a [u8], u64, &'a [u8]);

#[derive(Clone)]
pub(crate) struct Table {
    /// The last change that it has seen.
    pub(super) seen: u64,
    /// Sorted.
    packed: OwnedBytes,
    width: usize,
    /// These take the place of any packed rows of the same assets.
    recent: BTreeMap<Vec<u8>, Rows>,
}

impl Table {
    pub(super) fn empty() -> Self {
        Self { seen: 0, packed: OwnedBytes::empty(), width: KEY, recent: BTreeMap::new() }
    }

    /// There is none if the file is missing, cut short or of another release.
    pub(super) fn open(file: &Path) -> Option<Self> {
        let bytes =
            MmapDirectory::open(file.parent()?).ok()?.open_read(file.file_name()?.as_ref()).ok()?.read_bytes().ok()?;
        let header: [[u8; 8]; 4] = bytes.get(..HEADER)?.as_chunks().0.try_into().ok()?;
        let ([version, seen, width, count], packed) =
            (header.map(u64::from_le_bytes), bytes.slice(HEADER..bytes.len()));
        let is_whole = width >= KEY as u64 && width.checked_mul(count) == Some(packed.len() as u64);
        (is_whole && version == u64::from(shapewright_analysis::VERSION)).then(|| Self {
            seen,
            packed,
            width: width as usize,
            ..Self::empty()
        })
    }

    pub(super) fn catch_up(&mut self, view: View, rows_of: impl Fn(&AssetId) -> Result<Rows>) -> Result<()> {
        for id in view.topics_since(self.seen)?.into_iter().filter(|id| id.len() == AssetId::LENGTH).map(AssetId) {
            let rows = rows_of(&id)?;
            self.recent.insert(id.0.into_bytes(), rows);
        }
        self.seen = view.last_change()?;
        Ok(())
    }

    pub(super) fn recent_count(&self) -> usize {
        self.recent.len()
    }

    /// All that it holds, in the form of its file.
    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let packed = rows(&self.packed, self.width);
        let mut rows = Vec::from_iter(packed.filter(|row| !self.recent.contains_key(row.0)).chain(self.recent_rows()));
        rows.sort();
        let width = KEY + rows.iter().map(|row| row.2.len()).max().unwrap_or(0);
        let mut bytes = Vec::with_capacity(HEADER + width * rows.len());
        let header = [shapewright_analysis::VERSION.into(), self.seen, width as u64, rows.len() as u64];
        bytes.extend(header.into_iter().flat_map(u64::to_le_bytes));
        for (id, hash, shape) in rows {
            let end = bytes.len() + width;
            [id, &hash.to_be_bytes(), &(shape.len() as u16).to_le_bytes(), shape]
                .iter()
                .for_each(|field| bytes.extend(*field));
            bytes.resize(end, 0);
        }
        bytes
    }

    /// Packs the recent rows too. Where the file cannot be written, it stays as it is, and is only slower.
    pub(super) fn pack(&mut self, file: &Path) {
        let saved = write_whole(file, &self.to_bytes(), true).ok().and_then(|()| Self::open(file));
        if let Some(saved) = saved.filter(|saved| saved.seen == self.seen) {
            *self = saved;
        }
    }

    fn recent_rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.recent.iter().flat_map(|(id, rows)| rows.iter().map(|(hash, shape)| (&id[..], *hash, &shape[..])))
    }

    /// The best so many of the shapes that pass a test, by some score.
    pub(crate) fn best(
        &self,
        count: usize,
        is_wanted: impl Fn(&AssetId, u64) -> bool + Sync,
        score: impl Fn(&[u8]) -> f32 + Sync,
    ) -> Vec<Scored> {
        let is_current =
            |id: &AssetId, hash: u64| !self.recent.contains_key(id.as_str().as_bytes()) && is_wanted(id, hash);
        let pieces = self.packed.par_chunks(ROWS_A_THREAD * self.width);
        let mut best: Vec<Scored> =
            pieces.flat_map_iter(|piece| shortlist(rows(piece, self.width), count, is_current, &score)).collect();
        best.extend(shortlist(self.recent_rows(), count, &is_wanted, &score));
        best.sort_by(by_rank);
        best.truncate(count);
        best
    }
}

fn rows(packed: &[u8], width: usize) -> impl Iterator<Item = Row<'_>> {
    packed.chunks_exact(width).filter_map(|row| {
        let (id, rest) = row.split_at_checked(AssetId::LENGTH)?;
        let (hash, rest) = rest.split_first_chunk()?;
        let (length, shape) = rest.split_first_chunk()?;
        Some((id, u64::from_be_bytes(*hash), shape.get(..u16::from_le_bytes(*length).into())?))
    })
}

fn by_rank(a: &Scored, b: &Scored) -> std::cmp::Ordering {
    b.0.total_cmp(&a.0).then_with(|| (&a.1, a.2).cmp(&(&b.1, b.2)))
}

/// The best so many in no order, with at most as many more.
fn shortlist<'a>(
    rows: impl Iterator<Item = Row<'a>>,
    count: usize,
    is_wanted: impl Fn(&AssetId, u64) -> bool,
    score: impl Fn(&[u8]) -> f32,
) -> Vec<Scored> {
    let (mut best, mut least) = (Vec::new(), f32::MIN);
    for (id, hash, shape) in rows {
        let score = score(shape);
        if score >= least {
            let id = AssetId(String::from_utf8_lossy(id).into_owned());
            best.extend(is_wanted(&id, hash).then_some((score, id, hash)));
            if best.len() > count.saturating_mul(2) {
                least = best.select_nth_unstable_by(count, by_rank).1.0;
                best.truncate(count);
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn random_changes_and_packings_agree_with_a_map() {
        let folder = tempfile::tempdir().unwrap();
        let mut file = folder.path().join("table");
        let mut random = fastrand::Rng::with_seed(3);
        let (mut table, mut expected) = (Table::empty(), BTreeMap::<String, Rows>::new());
        for round in 1..300 {
            let id = format!("{:012x}", random.u8(..40));
            let rows =
                Vec::from_iter((0..random.u64(..4)).map(|hash| (hash, vec![random.u8(..9); random.usize(1..6)])));
            table.recent.insert(id.clone().into_bytes(), rows.clone());
            expected.insert(id, rows);
            table.seen = round;
            if random.u8(..10) == 0 {
                file.set_extension(round.to_string());
                table.pack(&file);
                assert_eq!((table.recent_count(), Table::open(&file).unwrap().seen), (0, round));
            }
            let score = |shape: &[u8]| shape.iter().map(|&byte| f32::from(byte)).sum::<f32>();
            let all = expected
                .iter()
                .flat_map(|(id, rows)| rows.iter().map(|row| (score(&row.1), AssetId(id.clone()), row.0)));
            let (mut all, count) = (Vec::from_iter(all.filter(|row| row.2 != 1)), random.usize(..12));
            all.sort_by(|a, b| b.0.total_cmp(&a.0));
            all.truncate(count);
            assert_eq!(table.best(count, |_, hash| hash != 1, score), all);
        }
        let bytes = std::fs::read(&file).unwrap();
        drop(table);
        std::fs::write(&file, &bytes[..bytes.len() - 1]).unwrap();
        assert!(Table::open(&file).is_none());
    }
}
