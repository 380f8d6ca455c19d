//! Varied copies of assets, which make a library of any size for benchmarks.

use crate::catalogue::{Entry, all_ids};
use crate::error::{Error, Result, at};
use crate::files::{hash_bytes, write_whole};
use crate::results::DESCRIPTORS;
use crate::shapes::{PartShapes, likeness_of, store_likeness};
use crate::suggest::Study;
use crate::version::{Manifest, VersionId};
use crate::{AddOptions, AssetId, Library, Progress};
use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNode, NamedOrBlankNode, Term, Triple};
use shapewright_describe::{Likeness, Profile};
use shapewright_store::{Pattern, Transaction, View};
use std::collections::BTreeSet;

/// The made-up folder, in the library's, that their sources lie in.
const FOLDER: &str = "variants";
/// So many are committed at once.
const BATCH: usize = 500;
/// The most by which a measure changes, as a share, and a byte of a shape, in steps.
const STRETCH: f64 = 0.1;
const NOISE: i8 = 3;

/// All that analysis stored of an asset.
struct Original {
    entry: Entry,
    manifest: Manifest,
    facts: Vec<Triple>,
    descriptor: Option<Vec<u8>>,
    likeness: Option<Likeness>,
    part_shapes: PartShapes,
    study: Option<Study>,
    thumbnail: Vec<u8>,
}

impl Library {
    /// Fills a scratch library up to so many assets with variants of those that were added to it.
    ///
    /// Each has a name, a folder, measures and shapes of its own, and is stored, reasoned about, given suggestions and
    /// indexed as any new asset. It shares its original's files and lists of triangles.
    #[doc(hidden)]
    pub fn fill_with_variants(
        &self,
        total: usize,
        options: &AddOptions,
        mut progress: impl FnMut(Progress),
    ) -> Result<()> {
        let (count, originals) = self.store.read(|view| {
            let (ids, mut originals) = (all_ids(view)?, Vec::new());
            for id in &ids {
                let entry = Some(Entry::read(view, id)?)
                    .filter(|entry| entry.paths().all(|path| !path.starts_with(self.root.join(FOLDER))));
                originals.extend(entry.map(|entry| self.original(view, entry)).transpose()?);
            }
            Ok::<_, Error>((ids.len(), originals))
        })?;
        if originals.is_empty() {
            return Err(Error::InvalidInput("there is no asset to make variants of".to_owned()));
        }
        for first in (count..total).step_by(BATCH) {
            let mut numbers = first..total.min(first + BATCH);
            let done = numbers.end - count;
            options.timed("store", || {
                self.store.write(|transaction| {
                    numbers.try_for_each(|number| {
                        self.store_variant(
                            transaction,
                            &originals[number % originals.len()],
                            number / originals.len(),
                            number,
                        )
                    })
                })
            })?;
            progress(Progress { stage: "Varying", done, total: total - count, file: "".as_ref() });
        }
        self.settle_all(options, &mut progress)?;
        options.timed("index", || self.update_indexes())
    }

    fn original(&self, view: View, entry: Entry) -> Result<Original> {
        let (id, thumbnail) = (&entry.id, self.thumbnail_path(&entry.version));
        Ok(Original {
            manifest: Manifest::read(view, &entry.version)?,
            facts: view.quads(Pattern::within(&id.analysis_graph()))?.into_iter().map(Triple::from).collect(),
            descriptor: view.shelved(DESCRIPTORS, id.as_str().as_bytes())?,
            likeness: likeness_of(view, id)?,
            part_shapes: PartShapes::read(view, id)?,
            study: Study::read(view, id)?,
            thumbnail: std::fs::read(&thumbnail).map_err(at(&thumbnail))?,
            entry,
        })
    }

    fn store_variant(
        &self,
        transaction: &mut Transaction,
        original: &Original,
        pack: usize,
        number: usize,
    ) -> Result<()> {
        let (of, mut random) = (&original.entry, fastrand::Rng::with_seed(number as u64));
        let id = AssetId(hash_bytes(format!("{} {number}", of.id).as_bytes())[..AssetId::LENGTH].to_owned());
        let (version, name) = (VersionId::new(&id, &original.manifest), format!("{}_{}", of.name, word(&mut random)));
        let folder = format!("{}/{}", word(&mut fastrand::Rng::with_seed(pack as u64)), of.folder);
        let source = self.root.join(FOLDER).join(&folder).join(format!("{name}.{}", original.manifest.extension));
        let stretch = 1.0 + STRETCH * (2.0 * random.f64() - 1.0);
        let rename = |node: &NamedNode| NamedNode::new_unchecked(node.as_str().replace(of.id.as_str(), id.as_str()));
        let vary = |fact: &Triple| {
            let NamedOrBlankNode::NamedNode(subject) = &fact.subject else { return fact.clone() };
            let object = match &fact.object {
                Term::NamedNode(node) => rename(node).into(),
                Term::Literal(measure) if measure.datatype() == xsd::DOUBLE => {
                    Literal::from((measure.value().parse().unwrap_or(0.0) * stretch * 1e7).round() / 1e7).into()
                }
                other => other.clone(),
            };
            Triple::new(rename(subject), fact.predicate.clone(), object)
        };
        original.manifest.write(transaction, &version)?;
        transaction.insert_all(&Vec::from_iter(original.facts.iter().map(vary)), id.analysis_graph().as_ref())?;
        transaction.shelve(DESCRIPTORS, id.as_str().as_bytes(), original.descriptor.as_deref())?;
        let mut shaken = |shape: &[u8]| {
            Vec::from_iter(shape.iter().map(|byte| byte.saturating_add_signed(random.i8(-NOISE..=NOISE))))
        };
        let (mut likeness, mut part_shapes) = (original.likeness.clone(), original.part_shapes.clone());
        likeness
            .iter_mut()
            .for_each(|likeness| likeness.profile = Profile::from_bytes(shaken(likeness.profile.as_bytes())));
        part_shapes.0.iter_mut().for_each(|(_, shape)| *shape = shaken(shape));
        store_likeness(transaction, &id, likeness.as_ref())?;
        part_shapes.store(transaction, &id)?;
        original.study.iter().try_for_each(|study| study.write(transaction, &id))?;
        write_whole(&self.thumbnail_path(&version), &original.thumbnail, false)?;
        Entry { id, name, folder, version, sources: vec![source], missing: BTreeSet::new() }.write(transaction)
    }
}

/// One of 125,000 that mean nothing.
fn word(random: &mut fastrand::Rng) -> String {
    (0..3).flat_map(|_| [b"dfgjknqvxz"[random.usize(..10)], b"aeiou"[random.usize(..5)]]).map(char::from).collect()
}
