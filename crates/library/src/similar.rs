use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::results::DESCRIPTORS;
use crate::{AssetId, Hit, Library};
use shapewright_describe::Descriptor;
use shapewright_mesh::Model;
use shapewright_store::View;

impl Library {
    /// The assets whose shape is most like an asset's, best first, without itself.
    pub fn similar(&self, id: &AssetId, limit: usize) -> Result<Vec<Hit>> {
        self.store.read(|view| {
            let entry = Entry::read(view, id)?;
            let descriptor =
                view.shelved(DESCRIPTORS, id.as_str().as_bytes())?.and_then(|bytes| Descriptor::from_bytes(&bytes));
            let descriptor =
                descriptor.ok_or_else(|| Error::Derived(format!("{} has no current shape descriptor", entry.name)))?;
            self.most_like(view, &descriptor, Some(id), limit)
        })
    }

    /// The assets whose shape is most like that of any model, best first.
    pub fn similar_to_model(&self, model: &Model, limit: usize) -> Result<Vec<Hit>> {
        let descriptor =
            shapewright_analysis::describe_model(model).map_err(|error| Error::InvalidInput(error.to_string()))?;
        self.store.read(|view| self.most_like(view, &descriptor, None, limit))
    }

    fn most_like(&self, view: View, query: &Descriptor, except: Option<&AssetId>, limit: usize) -> Result<Vec<Hit>> {
        let scores = ranked(view, query, except)?;
        scores.into_iter().take(limit).map(|(score, id)| Ok(Hit { asset: self.asset_in(view, &id)?, score })).collect()
    }
}

/// The other assets with their likeness to one, best first.
pub(crate) fn neighbors(view: View, id: &AssetId) -> Result<Vec<(f32, AssetId)>> {
    let descriptor =
        view.shelved(DESCRIPTORS, id.as_str().as_bytes())?.and_then(|bytes| Descriptor::from_bytes(&bytes));
    descriptor.map_or(Ok(Vec::new()), |descriptor| ranked(view, &descriptor, Some(id)))
}

fn ranked(view: View, query: &Descriptor, except: Option<&AssetId>) -> Result<Vec<(f32, AssetId)>> {
    let mut scores = Vec::new();
    for entry in view.shelf_from(DESCRIPTORS, &[])? {
        let (key, bytes) = entry?;
        let id = Some(AssetId(String::from_utf8_lossy(&key).into_owned())).filter(|id| Some(id) != except);
        scores.extend(Descriptor::from_bytes(&bytes).map(|descriptor| query.similarity(&descriptor)).zip(id));
    }
    scores.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(scores)
}
