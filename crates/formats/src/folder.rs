use crate::{Reference, ResourceKind, portable_file_name};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use unicode_normalization::UnicodeNormalization;

/// Folders in which artists keep the textures of the models beside them.
const TEXTURE_FOLDERS: &[&str] = &["textures", "texture", "tex", "maps", "images", "sourceimages", "materials"];
/// How many folders above a model are searched. Further up, a file of the same name belongs to another pack.
const LEVELS_UP: usize = 3;
/// How many folders one search below a folder may list, so that a model in a home folder still opens at once.
const MAX_FOLDERS_SEARCHED: usize = 200;

/// A folder's entries by their folded names, each with whether it is a folder.
type Listing = std::collections::BTreeMap<String, (PathBuf, bool)>;

/// A folder within which models may refer to other files. Nothing outside it is ever opened.
///
/// It remembers the listings that it reads, so make a new one for each pass over the files.
#[derive(Debug)]
pub struct Folder {
    root: PathBuf,
    /// On Windows, the root with the prefix `\\?\`, which the real path of a file keeps if it is very long.
    verbatim_root: PathBuf,
    listings: Mutex<FxHashMap<PathBuf, Arc<Listing>>>,
}

impl Folder {
    /// Confines references to `root`.
    pub fn new(root: &Path) -> io::Result<Self> {
        #[expect(clippy::disallowed_methods, reason = "the prefix is wanted here")]
        let verbatim_root = root.canonicalize()?;
        let root = dunce::simplified(&verbatim_root).to_owned();
        Ok(Self { root, verbatim_root, listings: Mutex::default() })
    }

    /// The real path of a file or a folder, if that lies within the root.
    fn real_path_within(&self, path: &Path) -> Option<PathBuf> {
        let real = dunce::canonicalize(path).ok()?;
        (real.starts_with(&self.root) || real.starts_with(&self.verbatim_root)).then_some(real)
    }

    /// Confines references to the parent of a single file's parent, which reaches `../textures`.
    pub fn around(file: &Path) -> io::Result<Self> {
        let file = dunce::canonicalize(file)?;
        Self::new(file.ancestors().take(3).last().unwrap_or(&file))
    }

    /// The folder, as an absolute path.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Finds the file that `model` means by `reference`, or says why there is none.
    ///
    /// The path may use backslashes, percent escapes or another letter case. If it leads nowhere, as the artist's
    /// absolute paths do, its tail is tried from the model's folder. Materials and images are then looked for in
    /// the folders above, and images also below the model, in nearby texture folders, and with other extensions.
    pub fn locate(&self, model: &Path, reference: &Reference) -> Result<PathBuf, String> {
        let kind = reference.kind;
        let model = dunce::canonicalize(model).map_err(|error| error.to_string())?;
        let home = model.parent().unwrap_or(&model);
        let written = reference.path.trim().trim_matches('"').replace('\\', "/");
        let written = written.strip_prefix("file://").unwrap_or(&written);
        let mut spellings = vec![written.to_owned()];
        spellings.push(percent_encoding::percent_decode_str(written).decode_utf8_lossy().replace('\\', "/"));
        spellings.dedup();
        let mut found = spellings.iter().find_map(|path| self.search(home, path, kind));
        if found.is_none() && kind == ResourceKind::Image {
            let converted = |extension| Path::new(&spellings[spellings.len() - 1]).with_extension(extension);
            found = kind.extensions().iter().find_map(|e| self.search(home, &converted(e).to_string_lossy(), kind));
        }
        found.ok_or_else(|| match kind.admits(Path::new(written)) {
            true => format!("not found within {}", without_verbatim_prefix(&self.root.to_string_lossy())),
            false => format!("not opened, because its extension is none of .{}", kind.extensions().join(", .")),
        })
    }

    fn search(&self, home: &Path, path: &str, kind: ResourceKind) -> Option<PathBuf> {
        let steps: Vec<&str> = path.split('/').filter(|step| !step.is_empty() && *step != ".").collect();
        let name = steps.last().filter(|name| kind.admits(Path::new(name)))?;
        let admit = |path: PathBuf| self.real_path_within(&path).filter(|real| real.is_file() && kind.admits(real));
        let levels = if kind == ResourceKind::Buffer { 0 } else { LEVELS_UP };
        let bases = || home.ancestors().take(levels + 1).take_while(|base| base.starts_with(&self.root));
        let by_tail = |base: &Path| (0..steps.len()).find_map(|skip| admit(self.follow(base, &steps[skip..])?));
        let by_name = |base: &Path| self.find_below(base, &fold(name)).and_then(admit);
        let in_texture_folder = |base: &Path| {
            let listing = self.list(base);
            TEXTURE_FOLDERS.iter().find_map(|folder| by_name(&listing.get(*folder)?.0))
        };
        let as_written = || is_ordinary_path(path).then(|| admit(home.join(path))).flatten();
        as_written().or_else(|| bases().find_map(by_tail)).or_else(|| match kind {
            ResourceKind::Image => bases().find_map(in_texture_folder).or_else(|| by_name(home)),
            _ => None,
        })
    }

    /// Walks down from `base`, ignoring letter case, and never leaves the root.
    fn follow(&self, base: &Path, steps: &[&str]) -> Option<PathBuf> {
        steps.iter().try_fold(base.to_owned(), |here, &step| match step {
            ".." => here.parent().filter(|parent| parent.starts_with(&self.root)).map(Path::to_owned),
            _ => self.list(&here).get(&fold(step)).map(|(path, _)| path.clone()),
        })
    }

    /// The shallowest file of this name.
    fn find_below(&self, base: &Path, name: &str) -> Option<PathBuf> {
        let mut waiting = VecDeque::from([base.to_owned()]);
        for _ in 0..MAX_FOLDERS_SEARCHED {
            let listing = self.list(&waiting.pop_front()?);
            if let Some((path, false)) = listing.get(name) {
                return Some(path.clone());
            }
            let folders = listing.iter().filter(|(name, (_, is_folder))| *is_folder && !name.starts_with('.'));
            waiting.extend(folders.map(|(_, (path, _))| path.clone()).take(MAX_FOLDERS_SEARCHED));
        }
        None
    }

    fn list(&self, folder: &Path) -> Arc<Listing> {
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        let read = || {
            let inside = self.real_path_within(folder);
            let mut entries: Vec<_> =
                inside.and_then(|real| real.read_dir().ok()).into_iter().flatten().flatten().collect();
            entries.sort_by_key(std::fs::DirEntry::file_name);
            let entry = |e: &std::fs::DirEntry| {
                (fold(&e.file_name().to_string_lossy()), (e.path(), e.file_type().is_ok_and(|t| t.is_dir())))
            };
            Arc::new(entries.iter().map(entry).collect())
        };
        listings.entry(folder.to_owned()).or_insert_with(read).clone()
    }
}

/// Whether the system may be asked about a path that a model gives, with forward slashes. On Windows, two slashes at
/// the start name another machine, `CON.png` a device, and `notes.txt:a.png` a stream within another file. Files of
/// such names are still found in the listings of their folders.
fn is_ordinary_path(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path);
    !path.starts_with("//") && portable_file_name(name) == name
}

/// A path as people write it. On Windows, `canonicalize` gives `\\?\C:\art` or `\\?\UNC\server\art`.
fn without_verbatim_prefix(path: &str) -> String {
    match path.strip_prefix(r"\\?\UNC\") {
        Some(share) => format!(r"\\{share}"),
        None => path.strip_prefix(r"\\?\").unwrap_or(path).to_owned(),
    }
}

/// A name as Windows and macOS compare it.
fn fold(name: &str) -> String {
    name.to_lowercase().nfc().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn machines_devices_and_streams_are_no_ordinary_paths() {
        assert!(["oak.png", "../maps/oak.png", "C:/art/oak.png"].into_iter().all(is_ordinary_path));
        assert!(!["//server/art/oak.png", "C:/art/COM1.png", "notes.txt:oak.png"].into_iter().any(is_ordinary_path));
    }

    #[test]
    fn messages_have_no_verbatim_prefix() {
        assert_eq!(without_verbatim_prefix(r"\\?\C:\art"), r"C:\art");
        assert_eq!(without_verbatim_prefix(r"\\?\UNC\server\art"), r"\\server\art");
        assert_eq!(without_verbatim_prefix("/art"), "/art");
    }
}
