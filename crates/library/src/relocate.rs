//! Following a project that was moved or copied with its library.
//!
//! Sources are absolute paths. The library notes its own folder, its *home*, and when it is opened in another, it looks
//! for each source at the same place relative to itself. A source that is not found there stays as it was.

use crate::add::move_stamp;
use crate::catalogue::{Entry, all_ids};
use crate::error::{Error, Result};
use crate::files::has_hash;
use crate::version::Manifest;
use crate::{Library, paths};
use shapewright_store::{Transaction, View};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

const HOMES: &str = "homes";
const PRESENT: &[u8] = b"present";
const FORMER: &[u8] = b"former";
/// So many assets are asked where a library that has not noted its home was.
const SAMPLE: usize = 32;

fn home(view: View, which: &[u8]) -> Result<Option<String>> {
    Ok(view.shelved(HOMES, which)?.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()))
}

/// Has the former home be worked out from the sources, as it must for those that a backup brought.
pub(crate) fn forget_home(transaction: &mut Transaction) -> Result<()> {
    Ok(transaction.shelve(HOMES, PRESENT, None)?)
}

/// The components of an absolute path, which may be of another system. The first is its drive, or empty.
fn steps(path: &str) -> Vec<&str> {
    if path.starts_with('/') { path.split('/').collect() } else { path.split(['\\', '/']).collect() }
}

/// The path that lies as far from the folder `to` as `path` lies from the folder `from`.
fn rebase(path: &str, from: &str, to: &Path) -> Option<PathBuf> {
    let path = steps(path);
    let from = steps(from);
    let shared = path.iter().zip(&from).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return None;
    }
    let mut rebased = to.ancestors().nth(from.len() - shared)?.to_owned();
    rebased.extend(path[shared..].iter().map(|step| paths::from_text(step)));
    Some(rebased)
}

/// Gives an asset's sources the paths that `moved` has for them.
fn move_sources(transaction: &mut Transaction, entry: &Entry, moved: impl Fn(&Path) -> Option<PathBuf>) -> Result<()> {
    let mut new = entry.clone();
    for old in entry.paths() {
        let Some(path) = moved(old) else { continue };
        let holder = Entry::at(transaction.view(), &path)?;
        if holder.is_some_and(|holder| holder.id != entry.id) {
            continue;
        }
        move_stamp(transaction, old, &path)?;
        if new.missing.remove(old) {
            new.missing.insert(path);
        } else if new.sources.contains(&path) {
            new.release(old);
        } else if let Some(source) = new.sources.iter_mut().find(|source| *source == old) {
            *source = path;
        }
    }
    if new == *entry { Ok(()) } else { new.write_paths(transaction) }
}

impl Library {
    /// Has the sources follow, if the library is not where it was last opened.
    pub(crate) fn follow_move(&self) -> Result<()> {
        let here = paths::to_text(&self.root);
        if self.store.read(|view| home(view, PRESENT))?.as_ref() == Some(&here) {
            return Ok(());
        }
        self.store.write(|transaction| {
            let former = match home(transaction.view(), PRESENT)? {
                Some(noted) => Some(noted),
                None => self.guess_former_home(transaction.view())?,
            };
            if let Some(former) = former.filter(|former| *former != here) {
                tracing::info!("the library was in {former}, and its sources follow it to {here}");
                self.move_all_sources(transaction, &former)?;
                transaction.shelve(HOMES, FORMER, Some(former.as_bytes()))?;
            }
            Ok(transaction.shelve(HOMES, PRESENT, Some(here.as_bytes()))?)
        })
    }

    fn move_all_sources(&self, transaction: &mut Transaction, former: &str) -> Result<()> {
        let view = transaction.view();
        let entries = all_ids(view)?.iter().map(|id| Entry::read(view, id)).collect::<Result<Vec<Entry>>>()?;
        let rebased = |path: &Path| rebase(&paths::to_text(path), former, &self.root).filter(|new| new != path);
        // A file that was renamed or deleted since the move belongs where its neighbours went.
        let found = entries.iter().flat_map(Entry::paths).filter_map(|path| rebased(path)).filter(|new| new.is_file());
        let folders: HashSet<PathBuf> = found.filter_map(|new| Some(new.parent()?.to_owned())).collect();
        let moved = |path: &Path| rebased(path).filter(|new| new.parent().is_some_and(|own| folders.contains(own)));
        entries.iter().try_for_each(|entry| move_sources(transaction, entry, moved))
    }

    /// Has sources follow to those of these files that arrived only after the library was opened in its new home.
    pub(crate) fn follow_late_files<'a>(&self, files: impl Iterator<Item = &'a Path>) -> Result<()> {
        let Some(former) = self.store.read(|view| home(view, FORMER))? else { return Ok(()) };
        let here = paths::to_text(&self.root);
        let mut late = Vec::new();
        self.store.read(|view| {
            for file in files {
                if let Some(old) = rebase(&paths::to_text(file), &here, &paths::from_text(&former))
                    && Entry::at(view, file)?.is_none()
                    && Entry::at(view, &old)?.is_some()
                {
                    late.push((old, file));
                }
            }
            Ok::<_, Error>(())
        })?;
        if late.is_empty() {
            return Ok(());
        }
        self.store.write(|transaction| {
            for (old, new) in &late {
                if let Some(entry) = Entry::at(transaction.view(), old)? {
                    move_sources(transaction, &entry, |path| (path == old).then(|| new.to_path_buf()))?;
                }
            }
            Ok(())
        })
    }

    /// Where the library would have lain, if the end of a source's path is found beside it now.
    fn guess_former_home(&self, view: View) -> Result<Option<String>> {
        let (Some(project), Some(name)) = (self.root.parent(), self.root.file_name()) else { return Ok(None) };
        for id in all_ids(view)?.iter().take(SAMPLE) {
            let entry = Entry::read(view, id)?;
            let Some(source) = entry.sources.first().filter(|source| !source.starts_with(project)) else { continue };
            let Ok(manifest) = Manifest::read(view, &entry.version) else { continue };
            let text = paths::to_text(source);
            let steps = steps(&text);
            let separator = if text.starts_with('/') { "/" } else { "\\" };
            for (start, end) in (1..steps.len()).map(|cut| steps.split_at(cut)) {
                let beside = project.join(paths::from_text(&end.join("/")));
                let former = [&start.join(separator), separator, &paths::to_text(name.as_ref())].concat();
                let was_copied = beside.is_file() && Library::is_in(&paths::from_text(&former));
                let was_moved = !source.exists() && has_hash(&beside, &manifest.model);
                if was_copied || was_moved {
                    return Ok(Some(former));
                }
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_keeps_its_place_relative_to_the_library() {
        for (path, from, expected) in [
            ("/old/game/art/a.glb", "/old/game/.shapewright", Some("/new/copy/art/a.glb")),
            ("/old/game/lib/uploads/a.glb", "/old/game/lib", Some("/new/copy/lib/uploads/a.glb")),
            ("/old/packs/a.glb", "/old/game/lib", Some("/new/packs/a.glb")),
            (r"C:\game\art\a.glb", r"C:\game\lib", Some("/new/copy/art/a.glb")),
            (r"D:\art\a.glb", r"C:\game\lib", None),
            ("/a.glb", "/very/deep/old/game/lib", None),
        ] {
            assert_eq!(rebase(path, from, Path::new("/new/copy/lib")), expected.map(PathBuf::from), "{path}");
        }
    }
}
