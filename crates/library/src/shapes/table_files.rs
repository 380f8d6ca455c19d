//! The files of one table of shapes.
//!
//! Other processes have the table's file mapped, and Windows lets nobody replace a mapped file. So each new state is a new
//! file with a higher number, such as `assets.7`, and the older ones are deleted once that is possible.

use super::table::Table;
use std::path::PathBuf;

pub(super) struct TableFiles {
    pub(super) folder: PathBuf,
    pub(super) name: &'static str,
}

impl TableFiles {
    /// Each with its number, the newest last. A file with the bare name has the number zero.
    fn all(&self) -> Vec<(u32, PathBuf)> {
        let mut files = Vec::new();
        for path in self.folder.read_dir().into_iter().flatten().flatten().map(|file| file.path()) {
            let number = path.extension().map_or(Some(0), |number| number.to_str()?.parse().ok());
            if let Some(number) = number
                && path.file_stem().is_some_and(|stem| stem == self.name)
            {
                files.push((number, path));
            }
        }
        files.sort();
        files
    }

    /// The newest, unless there is none that can be used.
    pub(super) fn open(&self) -> Option<Table> {
        Table::open(&self.all().pop()?.1)
    }

    /// Packs a table into a new file. Where that cannot be written, the table stays as it is, and is only slower.
    pub(super) fn save(&self, table: &mut Table) {
        let older = self.all();
        let number = older.last().map_or(1, |(newest, _)| newest.saturating_add(1));
        let path = self.folder.join(format!("{}.{number}", self.name));
        table.pack(&path);
        if path.exists() {
            for (_, file) in older.iter().filter(|(_, file)| *file != path) {
                _ = std::fs::remove_file(file);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_saved_table_takes_a_new_name_and_the_old_file_goes() {
        let folder = tempfile::tempdir().unwrap();
        let files = TableFiles { folder: folder.path().to_owned(), name: "assets" };
        let mut table = Table::empty();
        table.pack(&folder.path().join("assets"));
        assert_eq!(files.open().unwrap().seen, 0);
        for change in 1..=11 {
            table.seen = change;
            files.save(&mut table);
        }
        assert_eq!(files.open().unwrap().seen, 11);
        assert_eq!(files.all(), [(11, folder.path().join("assets.11"))]);
    }
}
