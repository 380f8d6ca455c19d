//! graphile_worker's way to the database. Its own driver hears of new jobs only with its own settings for TLS.

use crate::Address;
use crate::database::RECONNECT_DELAY;
use graphile_worker::tokio_postgres::TokioPostgresDatabase;
use graphile_worker::{
    BoxFuture, DatabaseDriver, DbError, DbExecutor, DbParams, DbRow, DbTransaction, Notification, NotificationStream,
    escape_identifier,
};
use std::any::Any;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tokio_postgres::AsyncMessage;

type Notifications = UnboundedSender<Result<Notification, DbError>>;

#[derive(Clone, Debug)]
pub(crate) struct Driver {
    pub(crate) address: Address,
    pub(crate) pool: TokioPostgresDatabase,
}

impl DbExecutor for Driver {
    fn execute<'a>(&'a self, sql: &'a str, values: DbParams) -> BoxFuture<'a, Result<u64, DbError>> {
        DbExecutor::execute(&self.pool, sql, values)
    }

    fn fetch_all<'a>(&'a self, sql: &'a str, values: DbParams) -> BoxFuture<'a, Result<Vec<DbRow>, DbError>> {
        DbExecutor::fetch_all(&self.pool, sql, values)
    }
}

impl DatabaseDriver for Driver {
    fn as_any(&self) -> &dyn Any {
        self
    }

    fn begin(&self) -> BoxFuture<'_, Result<DbTransaction, DbError>> {
        self.pool.begin()
    }

    fn listen<'a>(&'a self, channel: &'a str) -> BoxFuture<'a, Result<Option<NotificationStream>, DbError>> {
        let (sender, mut receiver) = unbounded_channel();
        let address = self.address.clone();
        let statement = format!("LISTEN {}", escape_identifier(channel));
        Box::pin(async move {
            tokio::spawn(async move {
                tokio::select! {
                    () = keep_listening(&address, &statement, &sender) => {}
                    () = sender.closed() => {}
                }
            });
            let stream = futures_util::stream::poll_fn(move |context| receiver.poll_recv(context));
            Ok(Some(Box::pin(stream) as NotificationStream))
        })
    }
}

async fn keep_listening(address: &Address, statement: &str, sender: &Notifications) {
    loop {
        // Without this connection the worker still polls, and its other connections tell of an outage.
        _ = listen_until_cut_off(address, statement, sender).await;
        tokio::time::sleep(RECONNECT_DELAY).await;
    }
}

async fn listen_until_cut_off(address: &Address, statement: &str, sender: &Notifications) -> Result<(), DbError> {
    let connector = address.tls_connector().map_err(DbError::new)?;
    let (client, mut connection) = address.config().connect(connector).await?;
    let forward = async move {
        while let Some(Ok(message)) = std::future::poll_fn(|context| connection.poll_message(context)).await {
            if let AsyncMessage::Notification(news) = message {
                _ = sender.send(Ok(Notification { channel: news.channel().into(), payload: news.payload().into() }));
            }
        }
    };
    let (outcome, ()) = tokio::join!(client.batch_execute(statement), forward);
    Ok(outcome?)
}
