use crate::Address;
use graphile_worker::WorkerUtils;
use graphile_worker::tokio_postgres::TokioPostgresDatabase;
use std::time::Duration;
use tokio::runtime::Runtime;
use tokio_postgres::Row;
use tokio_postgres::types::ToSql;

/// Our own, for graphile_worker's tables too, so that no other queue in the database is touched.
pub(crate) const SCHEMA: &str = "shapewright";
pub(crate) const HEARTBEAT: Duration = Duration::from_secs(2);
/// A worker that is silent for so long is taken for dead. If it is not, its tasks are only done twice.
pub(crate) const SILENCE: Duration = Duration::from_secs(10);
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

#[derive(Clone, Debug)]
pub(crate) struct Database {
    pub(crate) address: Address,
    pub(crate) pool: TokioPostgresDatabase,
}

impl QueueError {
    pub(crate) fn at(address: &Address, error: &(dyn std::error::Error + 'static)) -> Self {
        Self { address: address.to_string(), cause: shapewright_postgres::cause_of(error) }
    }
}

impl Database {
    /// Connects, and makes the tables that are missing.
    pub(crate) fn open(address: &Address) -> Result<(Runtime, Self), QueueError> {
        let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(2).enable_all().build();
        let runtime = runtime.map_err(|error| QueueError::at(address, &error))?;
        let database = runtime.block_on(async {
            let pool = TokioPostgresDatabase::from_config(address.config().clone(), CONNECTIONS);
            let database =
                Self { address: address.clone(), pool: pool.map_err(|error| QueueError::at(address, &error))? };
            let client = database.pool.pool().get().await.map_err(|error| QueueError::at(address, &error))?;
            database.jobs().migrate().await.map_err(|error| QueueError::at(address, &error))?;
            client.batch_execute(TABLE).await.map_err(|error| QueueError::at(address, &error))?;
            Ok::<_, QueueError>(database)
        })?;
        Ok((runtime, database))
    }

    pub(crate) fn jobs(&self) -> WorkerUtils {
        WorkerUtils::new(self.pool.clone(), SCHEMA)
    }

    pub(crate) async fn query(&self, sql: &str, values: &[&(dyn ToSql + Sync)]) -> Result<Vec<Row>, QueueError> {
        let client = self.pool.pool().get().await.map_err(|error| QueueError::at(&self.address, &error))?;
        client.query(sql, values).await.map_err(|error| QueueError::at(&self.address, &error))
    }
}
