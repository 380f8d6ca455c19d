use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::properties::{literal, text_of};
use crate::vocabulary::{PEOPLE, sw};
use crate::{Asset, AssetId, Library};
use oxrdf::TripleRef;
use shapewright_store::Pattern;

/// In characters.
const MAX_TAG_LENGTH: usize = 1_000;

impl Library {
    /// Takes the tags in `remove` from an asset and gives it those in `add`, all or none.
    ///
    /// A tag is any text of up to 1,000 characters, and is kept without the space around it.
    pub fn tag(&self, id: &AssetId, add: &[String], remove: &[String]) -> Result<Asset> {
        if let Some(tag) = add.iter().find(|tag| !(1..=MAX_TAG_LENGTH).contains(&tag.trim().chars().count())) {
            let length = tag.trim().chars().count();
            return Err(Error::InvalidInput(format!(
                "a tag has from 1 to {MAX_TAG_LENGTH} characters, and this one has {length}"
            )));
        }
        self.store.write(|transaction| {
            let asset = Entry::read(transaction.view(), id)?.id.node();
            let tags = Pattern::about(&asset).with(sw::TAG);
            for known in transaction.view().objects(tags)? {
                if remove.iter().any(|tag| text_of(&known).map(str::trim) == Some(tag.trim())) {
                    transaction.remove(tags.to(&known))?;
                }
            }
            for tag in add {
                transaction.insert(TripleRef::new(&asset, sw::TAG, literal(tag.trim())), PEOPLE)?;
            }
            transaction.log(id.as_str())?;
            self.asset_in(transaction.view(), id)
        })
    }
}
