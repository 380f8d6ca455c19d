//! Bringing suggestions up to date.

use super::body::PartGuess;
use super::context::{Context, LIKELY, Subject};
use super::draft::{Draft, Reading};
use super::kinds::Kinds;
use super::learn::{Lesson, MAX_EXAMPLES, named_parts};
use super::names::Lexicon;
use super::placement::PLACEMENT;
use super::study::{STUDIES, Study};
use crate::catalogue::all_ids;
use crate::error::{Error, Result};
use crate::files::write_whole;
use crate::parts::replace_graph;
use crate::pipeline::{self, Memory};
use crate::results::is_outdated;
use crate::shapes::{PartShapes, lacking_shapes, parts_of};
use crate::vocabulary::{KEPT_PARTS, human, smart, sw};
use crate::{AddOptions, AssetId, Library, Progress, RebuildReport};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, Quad};
use shapewright_analysis::{solid_of, thumbnail};
use shapewright_features::Survey;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_store::{Transaction, View};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

/// The assets whose suggestions are stale, each with the number of the change that made them so.
const UNSETTLED: &str = "unsettled";
/// So many assets are settled from one snapshot.
const BATCH: usize = 1_024;

/// How to make suggestions again.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SuggestOptions {
    /// Name parts after these assets, at most twelve, and not after those of each asset's class.
    pub examples: Vec<AssetId>,
    /// How many assets are worked on at once.
    pub work: AddOptions,
}

pub(crate) fn unsettle(transaction: &mut Transaction, id: &AssetId) -> Result<()> {
    transaction.log(id.as_str())?;
    let change = transaction.view().last_change()?.to_be_bytes();
    Ok(transaction.shelve(UNSETTLED, id.as_str().as_bytes(), Some(&change))?)
}

/// Whether an asset's suggestions are missing or stale. Those of one that an earlier release analysed wait for its analysis.
pub(crate) fn is_unsettled(view: View, id: &AssetId) -> Result<bool> {
    Ok(view.shelved(UNSETTLED, id.as_str().as_bytes())?.is_some() && !is_outdated(view, id)?)
}

/// Logs the assets whose suggestions could not be made, where no report names them.
pub(crate) fn warn_of_failures(failed: &BTreeMap<AssetId, String>) {
    for (id, reason) in failed {
        tracing::warn!("the suggestions for the asset {id} could not be made: {reason}");
    }
}

/// The result of work on one asset, or why it failed. Neither an error nor a panic in it stops the other assets.
fn isolated<T>(work: impl FnOnce() -> Result<T>) -> std::result::Result<T, String> {
    pipeline::guarded(work)?.map_err(|error| error.to_string())
}

/// Takes an asset that is being removed off the shelves.
pub(crate) fn forget(transaction: &mut Transaction, id: &AssetId) -> Result<()> {
    Ok([UNSETTLED, STUDIES].iter().try_for_each(|shelf| transaction.shelve(shelf, id.as_str().as_bytes(), None))?)
}

/// Whether a quad that people made or took back could change what is suggested. A tag cannot.
pub(crate) fn bears_on_suggestions(quad: &Quad) -> bool {
    let others = [rdf::TYPE, sw::REJECTED, sw::BODY_PLAN, human::HAS_LANDMARK, human::HAS_SKELETON, smart::HAS_FEATURE];
    let is_measure = quad.object.is_literal() && quad.predicate.as_str().starts_with(crate::vocabulary::HUMAN);
    quad.graph_name == KEPT_PARTS.into()
        || is_measure
        || PLACEMENT.iter().chain(&others).any(|property| *property == quad.predicate)
}

/// Whether to learn the names of parts, which takes as long as analysing does.
#[derive(Clone, Copy)]
enum Learning<'a> {
    Not,
    FromClass,
    From(&'a [AssetId]),
}

/// What has been learnt so far, by the class of the examples.
type Lessons = BTreeMap<Option<NamedNode>, Arc<Lesson>>;

struct Job {
    subject: Subject,
    mark: Vec<u8>,
    reading: Reading,
    /// `None` keeps what was learnt before, and `Some(None)` drops it.
    lesson: Option<Option<Arc<Lesson>>>,
    /// The `sw:triangles` of its kept parts that cannot be searched by shape yet.
    shapeless: Vec<String>,
}

struct Restudied {
    /// As it must be for what the asset is now taken for.
    study: Study,
    /// A new thumbnail, if it needs one.
    picture: Option<Vec<u8>>,
    shapes: PartShapes,
}

impl Library {
    /// Makes the suggestions for some assets again, or for all if none is given, from all that is known by now: the
    /// classes of similar shapes, the habits of each pack, the ontologies, and the parts that people have named.
    pub fn suggest(
        &self,
        ids: &[AssetId],
        options: &SuggestOptions,
        mut progress: impl FnMut(Progress),
    ) -> Result<RebuildReport> {
        if options.examples.len() > MAX_EXAMPLES {
            return Err(Error::InvalidInput(format!("parts are learnt from up to {MAX_EXAMPLES} examples")));
        }
        let (_reading, ids) =
            (self.files.hold()?, if ids.is_empty() { self.store.read(all_ids)? } else { ids.to_vec() });
        let mut outdated = Vec::new();
        self.store.write(|transaction| {
            // A bad example is refused before anything is unsettled.
            Lesson::new(transaction.view(), &Kinds::default(), options.examples.clone(), None)?;
            for id in &ids {
                outdated.extend(is_outdated(transaction.view(), id)?.then(|| id.clone()));
                unsettle(transaction, id)?;
            }
            Ok::<_, Error>(())
        })?;
        let mut failed = self.analyse_again(&outdated, &options.work, &mut progress)?;
        let learning =
            if options.examples.is_empty() { Learning::FromClass } else { Learning::From(&options.examples) };
        failed.extend(self.settle(&ids, learning, &options.work, &mut progress)?);
        self.update_indexes()?;
        Ok(RebuildReport { rebuilt: ids.len().saturating_sub(failed.len()), failed })
    }

    /// Settles every asset that needs it. Gives those for which it failed, each with the reason.
    pub(crate) fn settle_all(
        &self,
        options: &AddOptions,
        progress: &mut impl FnMut(Progress),
    ) -> Result<BTreeMap<AssetId, String>> {
        let mut marked: Vec<_> = self.store.read(|view| view.shelf_from(UNSETTLED, &[])?.collect())?;
        // Assets that came together lie together in the store, and are of one pack.
        marked.sort_by(|a, b| a.1.cmp(&b.1));
        let ids = Vec::from_iter(marked.into_iter().map(|(id, _)| AssetId(String::from_utf8_lossy(&id).into_owned())));
        self.settle(&ids, Learning::FromClass, options, progress)
    }

    /// Makes the suggestions that an interrupted `add` or `rebuild` left unmade, and logs any that fail.
    ///
    /// It does nothing while files are being added, since whoever adds them ends by doing this.
    pub fn finish_suggestions(&self) -> Result<()> {
        let has_any = self.store.read(|view| view.shelf_from(UNSETTLED, &[]).map(|mut all| all.next().is_some()))?;
        if has_any && self.files.try_take()?.is_some() {
            warn_of_failures(&self.settle_all(&AddOptions::default(), &mut |_| {})?);
            self.update_indexes()?;
        }
        Ok(())
    }

    /// The edit itself is safe by now. If this fails, the assets stay unsettled, which `check` reports.
    pub(crate) fn settle_after_edit(&self, ids: &[AssetId]) {
        match self.settle(ids, Learning::Not, &AddOptions::default(), &mut |_| {}) {
            Ok(failed) => warn_of_failures(&failed),
            Err(error) => tracing::warn!("the edit is saved, but its suggestions could not be made: {error}"),
        }
    }

    fn settle(
        &self,
        ids: &[AssetId],
        learning: Learning,
        options: &AddOptions,
        progress: &mut impl FnMut(Progress),
    ) -> Result<BTreeMap<AssetId, String>> {
        let (mut failed, mut lessons, memory) = (BTreeMap::new(), BTreeMap::new(), Memory::default());
        if ids.is_empty() {
            return Ok(failed);
        }
        let kinds = self.store.read(Kinds::read)?;
        let lexicon = Lexicon::new(self.store.read(|view| kinds.names(view))?);
        for (batch, before) in ids.chunks(BATCH).zip((0..).step_by(BATCH)) {
            let mut jobs = Vec::new();
            let mut laps = options.laps();
            self.store.read(|view| {
                let context = Context::new(self, view, &kinds, &lexicon);
                for id in batch {
                    checkpoint();
                    match isolated(|| Job::read(&context, id, learning, &mut lessons)) {
                        Ok(job) => jobs.extend(job),
                        Err(reason) => _ = failed.insert(id.clone(), reason),
                    }
                }
                Ok::<_, Error>(())
            })?;
            laps.end("suggest");
            let finished = |done, job: &Job| {
                progress(Progress {
                    stage: "Suggesting",
                    done: before + done,
                    total: ids.len(),
                    file: Path::new(&job.subject.entry.name),
                })
            };
            pipeline::run(
                &jobs,
                options.jobs,
                |job| options.timed("draw again, upright", || self.restudy(job, &memory)),
                finished,
                |done| {
                    options.timed("store suggestions", || {
                        self.store.write(|transaction| {
                            for (job, result) in done {
                                let failure = match result.and_then(|done| done.map_err(|error| error.to_string())) {
                                    Ok(done) => self.commit_suggestions(transaction, &kinds, job, done)?.err(),
                                    Err(reason) => Some(reason),
                                };
                                failed.extend(failure.map(|reason| (job.subject.entry.id.clone(), reason)));
                            }
                            Ok(())
                        })
                    })
                },
            )?;
        }
        Ok(failed)
    }

    /// Does what needs the model, if anything does.
    fn restudy(&self, Job { subject, reading, lesson, shapeless, .. }: &Job, memory: &Memory) -> Result<Restudied> {
        let mut done = Restudied { study: subject.study.clone(), picture: None, shapes: PartShapes::default() };
        let (study, (frame, view)) = (&mut done.study, subject.study.drawn);
        let is_turned = (frame.to_upright() - reading.frame.to_upright()).amax() > 1e-6 || view != reading.view;
        if lesson.is_some() {
            study.learnt.clear();
        }
        if !is_turned && !matches!(lesson, Some(Some(_))) && shapeless.is_empty() {
            return Ok(done);
        }
        let model = self.store.read(|view| self.load(view, &subject.entry.version))?.model;
        let _working = memory.triangles.take(model.triangle_count());
        if !study.survey.suits(&reading.frame) {
            study.survey =
                Survey::of(&solid_of(&model).map_err(|error| Error::InvalidInput(error.to_string()))?, reading.frame);
        }
        if let Some(Some(lesson)) = lesson {
            study.learnt = lesson.apply(self, &model)?;
        }
        done.shapes =
            PartShapes::of(&model.mesh(), shapeless.iter().chain(study.learnt.iter().map(|part| &part.triangles)));
        if is_turned {
            study.drawn = (reading.frame, reading.view);
            done.picture = Some(thumbnail(&model, &reading.frame, reading.view).picture.to_png());
        }
        Ok(done)
    }

    /// The inner error concerns this asset alone, and the outer the library.
    fn commit_suggestions(
        &self,
        transaction: &mut Transaction,
        kinds: &Kinds,
        job: &Job,
        Restudied { study, picture, shapes }: Restudied,
    ) -> Result<std::result::Result<(), String>> {
        let (view, Job { subject, reading, .. }) = (transaction.view(), job);
        let id = &subject.entry.id;
        // Whoever changed it meanwhile settles it too.
        if view.shelved(UNSETTLED, id.as_str().as_bytes())?.as_ref() != Some(&job.mark) {
            return Ok(Ok(()));
        }
        let triples = match isolated(|| all_triples(view, kinds, subject, &study, reading)) {
            Ok(triples) => triples,
            Err(reason) => return Ok(Err(reason)),
        };
        picture.iter().try_for_each(|png| write_whole(&self.thumbnail_path(&subject.entry.version), png, false))?;
        replace_graph(transaction, &id.suggestion_graph(), &triples)?;
        shapes.store(transaction, id)?;
        if study != subject.study {
            study.write(transaction, id)?;
        }
        transaction.shelve(UNSETTLED, id.as_str().as_bytes(), None)?;
        transaction.log(id.as_str())?;
        Ok(Ok(()))
    }
}

impl Job {
    /// There is none for an asset that is settled or gone, or that has no study.
    fn read(context: &Context, id: &AssetId, learning: Learning, lessons: &mut Lessons) -> Result<Option<Self>> {
        let view = context.view;
        let Some(mark) = view.shelved(UNSETTLED, id.as_str().as_bytes())? else { return Ok(None) };
        let Some(subject) = Subject::read(view, id)? else { return Ok(None) };
        let reading = context.read(&subject)?;
        let kept = parts_of(view, id, &[KEPT_PARTS.into()])?.into_iter().map(|(_, triangles)| triangles);
        Ok(Some(Self {
            shapeless: lacking_shapes(view, id, kept)?,
            lesson: lesson(context, &subject, &reading, learning, lessons)?,
            subject,
            mark,
            reading,
        }))
    }
}

fn all_triples(
    view: View,
    kinds: &Kinds,
    subject: &Subject,
    study: &Study,
    reading: &Reading,
) -> Result<Vec<oxrdf::Triple>> {
    let mut draft = Draft { id: &subject.entry.id, said: &subject.said, triples: reading.triples.clone() };
    let (words, named): (Vec<String>, Vec<_>) =
        named_parts(view, &subject.entry)?.into_iter().map(|named| (named.word, named.part)).unzip();
    for part in study.learnt.iter().filter(|part| !words.contains(&part.name)) {
        let is_of_kind = |kind: &String| {
            reading.class.as_ref().is_some_and(|class| kinds.is_a(class, NamedNode::new_unchecked(kind).as_ref()))
        };
        if part.kind.as_ref().is_none_or(is_of_kind) {
            let (classes, method) = (
                part.classes.iter().map(NamedNode::new_unchecked).collect(),
                format!("{} example{}", part.examples, if part.examples == 1 { "" } else { "s" }),
            );
            draft.part(
                &subject.entry,
                &named,
                PartGuess {
                    name: &part.name,
                    classes,
                    side: None,
                    triangles: &part.triangles,
                    confidence: part.confidence,
                    method: &method,
                },
            );
        }
    }
    draft.body(view, subject, reading, &named)?;
    if reading.body_confidence < LIKELY {
        draft.features(view, kinds, &study.survey, reading)?;
    }
    Ok(draft.triples)
}

/// What to name an asset's parts after: the examples of its class, or of the nearest class above it that has any.
fn lesson(
    context: &Context,
    subject: &Subject,
    reading: &Reading,
    learning: Learning,
    known: &mut Lessons,
) -> Result<Option<Option<Arc<Lesson>>>> {
    let (view, kinds) = (context.view, context.kinds);
    let classes = match learning {
        Learning::Not => return Ok(None),
        Learning::From(_) => vec![None],
        Learning::FromClass => {
            let line = reading.class.iter().flat_map(|class| kinds.lineage(class));
            line.filter(|&class| Some(class) == reading.class.as_ref() || !kinds.is_vague(class))
                .map(|class| Some(class.clone()))
                .collect()
        }
    };
    for class in classes {
        if !known.contains_key(&class) {
            let examples = match (&class, learning) {
                (Some(class), _) => Lesson::examples_of(view, class)?,
                (None, Learning::From(examples)) => examples.to_vec(),
                _ => Vec::new(),
            };
            known.insert(class.clone(), Arc::new(Lesson::new(view, kinds, examples, class.clone())?));
        }
        let lesson = &known[&class];
        if !lesson.examples.is_empty() {
            // A person may be halfway through an example.
            let own = named_parts(view, &subject.entry)?;
            let is_done = lesson.words.iter().all(|word| own.iter().any(|part| part.word == *word));
            let is_needless = is_done || class.is_some() && lesson.is_anatomy && reading.body_confidence >= LIKELY;
            return Ok(Some((!is_needless).then(|| lesson.clone())));
        }
    }
    Ok(subject.study.learnt.iter().all(|part| part.kind.is_some()).then_some(None))
}
