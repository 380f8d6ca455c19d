use crate::error::{StoreError, at};
use crate::inference::infer;
use crate::panics::{bug, in_storage};
use crate::tables::{open_to_read, open_to_write};
use crate::{Inference, Transaction, View};
use redb::{
    CompactionError, CompactionMode, ConcurrencyMode, Database, ReadOnlyDatabase, ReadableDatabase, TransactionError,
};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

const CACHE_BYTES: usize = 256 << 20;
/// Compacting needs a moment in which nobody reads. It looks for one so many times, with this pause between.
const COMPACTION_TRIES: usize = 50;
const COMPACTION_PAUSE: Duration = Duration::from_millis(100);

/// A file of quads.
pub struct Store {
    path: PathBuf,
    /// Reading alone never takes the writers' lock, and works on a read-only disk.
    reader: OnceLock<ReadOnlyDatabase>,
    writer: Mutex<Option<Arc<Database>>>,
    inference: Option<Inference>,
}

impl Store {
    /// Opens a store, or makes an empty one.
    pub fn create(path: &Path) -> Result<Self, StoreError> {
        let writer = in_storage(|| builder().create(path).map_err(at(path)))?;
        let store = Self { writer: Some(writer.into()).into(), ..Self::unopened(path) };
        store.write(|_| Ok::<_, StoreError>(()))?;
        Ok(store)
    }

    /// Opens a store. If its last writer was killed, this recovers it.
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        let store = Self::unopened(path);
        if store.reader().is_none() {
            store.writer()?;
        }
        Ok(store)
    }

    fn unopened(path: &Path) -> Self {
        Self { path: path.to_owned(), reader: OnceLock::new(), writer: Mutex::default(), inference: None }
    }

    /// Makes every write end by bringing the conclusions up to date.
    pub fn inferring(self, inference: Inference) -> Self {
        Self { inference: Some(inference), ..self }
    }

    fn reader(&self) -> Option<&ReadOnlyDatabase> {
        self.reader.get().or_else(|| {
            let opened = in_storage(|| Ok(builder().open_read_only(&self.path)?)).ok()?;
            Some(self.reader.get_or_init(|| opened))
        })
    }

    fn open_writer(&self) -> MutexGuard<'_, Option<Arc<Database>>> {
        self.writer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn writer(&self) -> Result<Arc<Database>, StoreError> {
        if let Some(writer) = self.open_writer().clone() {
            return Ok(writer);
        }
        // Opening may wait for another process, and readers must not wait with it.
        let opened = in_storage(|| builder().open(&self.path).map_err(at(&self.path)))?;
        Ok(self.open_writer().get_or_insert_with(|| opened.into()).clone())
    }

    /// Runs `work` on a snapshot, which has every write that had returned when it began.
    ///
    /// A panic in `work` becomes [`StoreError::Bug`].
    pub fn read<T, E: From<StoreError>>(&self, work: impl FnOnce(View) -> Result<T, E>) -> Result<T, E> {
        let mut writer = self.open_writer().clone();
        let reader = if writer.is_none() { self.reader() } else { None };
        let snapshot = in_storage(|| match reader {
            Some(reader) => Ok(reader.begin_read()?),
            None => Ok(writer.insert(self.writer()?).begin_read()?),
        })?;
        let tables = open_to_read(&snapshot)?;
        catch_unwind(AssertUnwindSafe(|| work(View(&tables)))).unwrap_or_else(|payload| Err(bug(payload).into()))
    }

    /// Waits for other writers, runs `work`, and if that succeeds, makes its changes durable.
    ///
    /// A panic in `work` becomes [`StoreError::Bug`], and changes nothing.
    pub fn write<T, E: From<StoreError>>(&self, work: impl FnOnce(&mut Transaction) -> Result<T, E>) -> Result<T, E> {
        let writer = self.writer()?;
        let written = self.write_with(&writer, work);
        // After an error of the disk, such as a full one, redb refuses all until it is opened again.
        let is_spent = || Ok(matches!(writer.try_begin_write(), Err(TransactionError::Storage(_))));
        if written.is_err() && in_storage(is_spent).unwrap_or(true) {
            self.open_writer().take_if(|open| Arc::ptr_eq(open, &writer));
        }
        written
    }

    fn write_with<T, E: From<StoreError>>(
        &self,
        writer: &Database,
        work: impl FnOnce(&mut Transaction) -> Result<T, E>,
    ) -> Result<T, E> {
        let begun = in_storage(|| writer.begin_write().map_err(at(&self.path)))?;
        let mut transaction = Transaction::new(open_to_write(&begun).map_err(at(&self.path))?, &self.path);
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let result = work(&mut transaction)?;
            if let Some(inference) = &self.inference {
                infer(&mut transaction, inference)?;
            }
            Ok(result)
        }));
        if let Ok(Ok(result)) = outcome {
            transaction.drop_unused_terms().map_err(at(&self.path))?;
            in_storage(|| begun.commit().map_err(at(&self.path)))?;
            return Ok(result);
        }
        // redb does not roll back while a thread unwinds, so that comes first. The failure of the work says more than its own.
        _ = in_storage(move || {
            drop(transaction);
            Ok(())
        });
        _ = in_storage(move || {
            drop(begun);
            Ok(())
        });
        outcome.unwrap_or_else(|payload| Err(bug(payload).into()))
    }

    /// Checks every page against its checksum, and that the indexes and the terms agree. Gives the number of quads.
    pub fn verify(&self) -> Result<u64, StoreError> {
        in_storage(|| {
            let mut checking = builder();
            checking.set_check_integrity_on_open(true);
            // Only a writer can recover the file after a crash.
            Ok(checking.open_read_only(&self.path).map(drop).or_else(|_| checking.open(&self.path).map(drop))?)
        })?;
        self.read(crate::verify::verify)
    }

    /// Gives the file's unused space back to the disk. Others wait meanwhile, and a kill loses nothing.
    ///
    /// It gives false, and does nothing, if others were reading for all of five seconds.
    pub fn compact(&self) -> Result<bool, StoreError> {
        in_storage(|| {
            let mut database = builder().open(&self.path).map_err(at(&self.path))?;
            for _ in 0..COMPACTION_TRIES {
                match database.compact(CompactionMode::Maximum) {
                    Err(CompactionError::TransactionInProgress) => std::thread::sleep(COMPACTION_PAUSE),
                    outcome => return outcome.map(|_| true).map_err(at(&self.path)),
                }
            }
            Ok(false)
        })
    }
}

impl std::fmt::Debug for Store {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Store({})", self.path.display())
    }
}

fn builder() -> redb::Builder {
    let mut builder = Database::builder();
    builder.set_concurrency_mode(ConcurrencyMode::MultiWriter).set_cache_size(CACHE_BYTES);
    builder
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Pattern;
    use oxrdf::{Literal, NamedNode, Quad, Term, TripleRef};
    use std::collections::HashSet;

    #[test]
    fn random_edits_and_patterns_agree_with_a_set() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::create(&folder.path().join("store")).unwrap();
        let nodes: Vec<NamedNode> = (0..3).map(|i| NamedNode::new_unchecked(format!("urn:n:{i}"))).collect();
        let literals = [
            Literal::from("a \"b\"\n椅子"),
            Literal::from("x".repeat(500)),
            Literal::from(7),
            Literal::new_typed_literal("07", oxrdf::vocab::xsd::INTEGER),
            Literal::new_typed_literal("a b", nodes[0].clone()),
            Literal::new_language_tagged_literal_unchecked("a b", "de"),
        ];
        let objects: Vec<Term> = nodes.iter().cloned().map(Term::from).chain(literals.map(Term::from)).collect();
        let (mut random, mut expected) = (fastrand::Rng::with_seed(6), HashSet::new());
        for _ in 0..20 {
            let round = |transaction: &mut Transaction| {
                for _ in 0..40 {
                    let [s, p, g] = [(); 3].map(|()| random.choice(&nodes).unwrap().as_ref());
                    let o = random.choice(&objects).unwrap().as_ref();
                    assert_eq!(transaction.insert(TripleRef::new(s, p, o), g)?, expected.insert(Quad::new(s, p, o, g)));
                    let [a, b, c, d] = [(); 4].map(|()| random.bool());
                    let pattern = Pattern {
                        subject: a.then_some(s.into()),
                        predicate: b.then_some(p),
                        object: c.then_some(o),
                        graph: d.then_some(g),
                    };
                    let fits = |q: &Quad| {
                        (!a || q.subject == s.into())
                            && (!b || q.predicate == p)
                            && (!c || q.object == o.into())
                            && (!d || q.graph_name == g.into())
                    };
                    let found: HashSet<Quad> = transaction.view().quads(pattern)?.into_iter().collect();
                    assert_eq!(found, expected.iter().filter(|quad| fits(quad)).cloned().collect());
                    if random.u8(..8) == 0 {
                        assert_eq!(transaction.remove(pattern)?, found.len());
                        expected.retain(|quad| !fits(quad));
                    }
                }
                Ok::<_, StoreError>(())
            };
            store.write(round).unwrap();
            assert_eq!(store.verify().unwrap(), expected.len() as u64);
        }
    }

    #[test]
    fn a_common_pattern_finds_its_own_in_a_small_graph_and_in_a_large_one() {
        let folder = tempfile::tempdir().unwrap();
        let (store, node) = (Store::create(&folder.path().join("store")).unwrap(), |name: usize| {
            NamedNode::new_unchecked(format!("urn:{name}"))
        });
        let (kind, graphs) = (node(0), [(node(1), 3), (node(2), 5_000)]);
        let triples = |count: usize| {
            Vec::from_iter((0..count).map(|name| oxrdf::Triple::new(node(name), kind.clone(), node(name % 2))))
        };
        store
            .write(|transaction| {
                graphs.iter().try_for_each(|(graph, count)| transaction.insert_all(&triples(*count), graph.as_ref()))
            })
            .unwrap();
        for (graph, count) in &graphs {
            assert_eq!(
                store.read(|view| view.subjects(Pattern::within(graph).with(&kind).to(&kind))).unwrap().len(),
                count.div_ceil(2)
            );
        }
    }

    #[test]
    fn a_panic_in_a_transaction_is_a_bug_and_leaves_the_store_whole() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::create(&folder.path().join("store")).unwrap();
        let written: Result<(), StoreError> = store.write(|transaction| {
            transaction.log("lost")?;
            panic!("index {} is out of bounds", 7)
        });
        assert!(matches!(written, Err(StoreError::Bug(message)) if message == "index 7 is out of bounds"));
        assert!(matches!(store.read::<(), _>(|_| panic!("oh")), Err(StoreError::Bug(_))));

        let cancelled = catch_unwind(AssertUnwindSafe(|| {
            store.write::<(), StoreError>(|transaction| {
                transaction.log("cancelled")?;
                std::panic::resume_unwind(Box::new(7u8))
            })
        }));
        assert_eq!(cancelled.unwrap_err().downcast_ref(), Some(&7u8));

        store.write(|transaction| transaction.log("kept")).unwrap();
        assert_eq!(store.read(|view| view.topics_since(0)).unwrap(), ["kept"]);
        assert_eq!(store.verify().unwrap(), 0);
    }

    #[test]
    fn the_log_keeps_each_topic_once_and_a_failed_write_leaves_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::create(&folder.path().join("store")).unwrap();
        store.write(|transaction| ["a", "b", "a"].iter().try_for_each(|topic| transaction.log(topic))).unwrap();
        assert!(
            store
                .write(|transaction| transaction.log("c").and(Err::<(), _>(StoreError::Refused(String::new()))))
                .is_err()
        );
        assert_eq!(store.read(|view| view.topics_since(0)).unwrap(), ["b", "a"]);
        assert_eq!(store.read(|view| view.topics_since(2)).unwrap(), ["a"]);
    }
}
