use crate::catalogue::{Entry, ids_with};
use crate::error::{Error, Result};
use crate::properties::literal;
use crate::text::fold;
use crate::vocabulary::{ASSETS, sw};
use crate::{AssetId, Library, paths};
use shapewright_store::View;
use std::collections::BTreeSet;
use std::path::Path;

/// A shorter start of an id could be a word.
const MIN_ID_PREFIX: usize = 6;

impl Library {
    /// The asset that has this source path, if any.
    pub fn at_path(&self, path: &Path) -> Result<Option<AssetId>> {
        Ok(self.store.read(|view| Entry::at(view, &paths::resolve(path)))?.map(|entry| entry.id))
    }

    /// The one asset that a user means by an id, a source path or a name.
    ///
    /// Failing those, it tries a name in any letter case, the end of a path such as `dungeon/chair.glb`, and the
    /// start of an id.
    pub fn find(&self, query: &str) -> Result<AssetId> {
        self.store.read(|view| self.find_in(view, query))
    }

    pub(crate) fn find_in(&self, view: View, query: &str) -> Result<AssetId> {
        let mut ids = exactly(view, query)?;
        if ids.is_empty() {
            ids = loosely(self, view, query)?;
        }
        match <[AssetId; 1]>::try_from(ids) {
            Ok([id]) => Ok(id),
            Err(ids) => {
                let mut matches = ids.iter().map(|id| self.asset_in(view, id)).collect::<Result<Vec<_>>>()?;
                matches.sort_by(|a, b| a.source.cmp(&b.source));
                Err(Error::Ambiguous { query: query.to_owned(), matches })
            }
        }
    }
}

fn exactly(view: View, query: &str) -> Result<Vec<AssetId>> {
    let by_id = ids_with(view, sw::ID, literal(query.trim_start_matches(ASSETS).trim_start_matches("asset:")))?;
    if !by_id.is_empty() {
        return Ok(by_id);
    }
    match Entry::at(view, &paths::resolve(query.as_ref()))? {
        Some(entry) => Ok(vec![entry.id]),
        None => ids_with(view, sw::NAME, literal(query)),
    }
}

fn loosely(library: &Library, view: View, query: &str) -> Result<Vec<AssetId>> {
    let wanted = fold(query.trim());
    let read = |ids: Vec<AssetId>| {
        BTreeSet::from_iter(ids)
            .iter()
            .filter_map(|id| Entry::try_read(view, id).transpose())
            .collect::<Result<Vec<_>>>()
    };
    let by_id = if wanted.len() >= MIN_ID_PREFIX { library.with_id_start(&wanted)? } else { Vec::new() };
    let entries = read([library.with_file_name(&wanted)?, by_id].concat())?;
    let ends_so = |path: &Path| {
        let path = fold(&path.to_string_lossy());
        let mut cuts =
            path.match_indices('.').map(|(dot, _)| dot).filter(|&dot| !path[dot..].contains('/')).chain([path.len()]);
        cuts.any(|cut| path[..cut].strip_suffix(&wanted).is_some_and(|rest| rest.ends_with('/')))
    };
    let fits = |entry: &&Entry| {
        entry.paths().any(|path| ends_so(path)) || wanted.len() >= MIN_ID_PREFIX && entry.id.0.starts_with(&wanted)
    };
    let ids: Vec<AssetId> = entries.iter().filter(fits).map(|entry| entry.id.clone()).collect();
    if !ids.is_empty() {
        return Ok(ids);
    }
    let mut suggestions = Vec::new();
    for stem in library.stems_like(&wanted, 3)? {
        let names = read(library.with_file_name(&stem)?)?.into_iter().map(|entry| entry.name);
        suggestions.extend(names.filter(|name| fold(name) == stem).min());
    }
    Err(Error::NoSuchAsset { query: query.to_owned(), suggestions })
}
