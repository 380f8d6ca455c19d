use crate::Address;
use crate::driver::Driver;
use deadpool_postgres::{Manager, Pool, PoolError};
use graphile_worker::WorkerUtils;
use graphile_worker::tokio_postgres::TokioPostgresDatabase;
use shapewright_postgres::{cause_of, is_outage};
use std::error::Error;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use tokio::runtime::Runtime;
use tokio_postgres::Row;
use tokio_postgres::types::ToSql;

/// Our own, for graphile_worker's tables too, so that no other queue in the database is touched.
pub(crate) const SCHEMA: &str = "shapewright";
pub(crate) const HEARTBEAT: Duration = Duration::from_secs(2);
/// A worker that is silent for so long is taken for dead. If it is not, its tasks are only done twice.
pub(crate) const SILENCE: Duration = Duration::from_secs(10);
/// The pause between two tries to reach a server that is down.
pub(crate) const RECONNECT_DELAY: Duration = Duration::from_secs(1);
const CONNECTIONS: usize = 4;

/// A task is `waiting`, `done`, `failed` where another worker might succeed, or set `aside`.
/// The lock keeps two processes from making the table at once.
const TABLE: &str = "
    SELECT pg_advisory_xact_lock(hashtext('shapewright.tasks'));
    CREATE TABLE IF NOT EXISTS shapewright.tasks (
        key text PRIMARY KEY,
        file text NOT NULL,
        task bytea NOT NULL,
        state text NOT NULL DEFAULT 'waiting',
        starts integer NOT NULL DEFAULT 0,
        result bytea,
        reason text
    )";

/// Why the queue cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("the queue at {address} cannot be used: {cause}")]
pub struct QueueError {
    address: String,
    cause: String,
}

impl QueueError {
    pub(crate) fn at(address: &Address, error: &(dyn Error + 'static)) -> Self {
        Self { address: address.to_string(), cause: cause_of(error) }
    }
}

/// What hears the news of a worker or a coordinator.
pub(crate) type Tell = Box<dyn Fn(&str) + Send + Sync>;

pub(crate) struct Database {
    pub(crate) address: Address,
    pub(crate) tell: Tell,
    pool: Pool,
    /// Whether the server is out of reach, which is told only once.
    is_down: AtomicBool,
    /// Whether a query waits for a server that is out of reach.
    waits: AtomicBool,
}

impl Database {
    /// Connects, and makes the tables that are missing. It does not wait, since the address may be mistyped.
    pub(crate) fn open(address: &Address, tell: Tell) -> Result<(Runtime, Self), QueueError> {
        let failed = |error: &(dyn Error + 'static)| QueueError::at(address, error);
        let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(2).enable_all().build();
        let runtime = runtime.map_err(|error| failed(&error))?;
        let connector = address.tls_connector().map_err(|cause| QueueError { address: address.to_string(), cause })?;
        let manager = Manager::new(address.config().clone(), connector);
        let pool = Pool::builder(manager).max_size(CONNECTIONS).build().map_err(|error| failed(&error))?;
        let database = Self { address: address.clone(), tell, pool, is_down: false.into(), waits: true.into() };
        runtime.block_on(async {
            let client = database.pool.get().await.map_err(|error| failed(&error))?;
            database.jobs().migrate().await.map_err(|error| failed(&error))?;
            client.batch_execute(TABLE).await.map_err(|error| failed(&error))
        })?;
        Ok((runtime, database))
    }

    pub(crate) fn driver(&self) -> graphile_worker::Database {
        let pool = TokioPostgresDatabase::new(self.pool.clone());
        graphile_worker::Database::new(Driver { address: self.address.clone(), pool })
    }

    pub(crate) fn jobs(&self) -> WorkerUtils {
        WorkerUtils::new(self.driver(), SCHEMA)
    }

    /// From now on, a query fails if the server is out of reach.
    pub(crate) fn stop_waiting(&self) {
        self.waits.store(false, Ordering::Relaxed);
    }

    /// It waits out an outage and then asks again, so the statement must be safe to repeat.
    pub(crate) async fn query(&self, sql: &str, values: &[&(dyn ToSql + Sync)]) -> Result<Vec<Row>, QueueError> {
        loop {
            match self.query_once(sql, values).await {
                Ok(rows) => {
                    if self.is_down.swap(false, Ordering::Relaxed) {
                        (self.tell)("The database is back.");
                    }
                    return Ok(rows);
                }
                Err(error) if is_outage(&error) && self.waits.load(Ordering::Relaxed) => {
                    if !self.is_down.swap(true, Ordering::Relaxed) {
                        (self.tell)(&format!("Waiting for the database at {}: {}", self.address, cause_of(&error)));
                    }
                }
                Err(error) => return Err(QueueError::at(&self.address, &error)),
            }
            tokio::time::sleep(RECONNECT_DELAY).await;
        }
    }

    async fn query_once(&self, sql: &str, values: &[&(dyn ToSql + Sync)]) -> Result<Vec<Row>, PoolError> {
        let client = self.pool.get().await?;
        Ok(client.query(sql, values).await?)
    }
}
