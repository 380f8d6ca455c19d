use crate::Address;
use std::error::Error;
use tokio_postgres::Client;

/// The starts of the SQLSTATEs by which a server says that it is stopping, starting, cut off or full.
const OUTAGE_STATES: [&str; 5] = ["08", "53300", "57P01", "57P02", "57P03"];

/// Words in the errors of rustls, each with what to do about it.
const HINTS: [(&str, &str); 3] = [
    ("UnknownIssuer", "name the file of its authority as sslrootcert or in $PGSSLROOTCERT"),
    ("not valid for", "use a host among its subject alternative names, or sslmode=verify-ca"),
    ("UnsupportedCertVersion", "give the server an X.509 v3 certificate, or on a trusted network use sslmode=disable"),
];

/// One connection, which lives on the current runtime.
pub async fn connect(address: &Address) -> Result<Client, Box<dyn Error>> {
    let connector = address.tls_connector()?;
    let (client, connection) = address.config().connect(connector).await?;
    tokio::spawn(connection);
    Ok(client)
}

fn causes<'a>(error: &'a (dyn Error + 'static)) -> impl Iterator<Item = &'a (dyn Error + 'static)> {
    std::iter::successors(Some(error), |&error| error.source())
}

/// The first cause of an error, which says most, with a hint where one helps.
pub fn cause_of(error: &(dyn Error + 'static)) -> String {
    let cause = causes(error).last().unwrap_or(error).to_string();
    match HINTS.iter().find(|(words, _)| cause.contains(words)) {
        Some((_, hint)) => format!("{cause}; {hint}"),
        None => cause,
    }
}

/// Whether an error says that the server is out of reach, so that the same request may succeed later.
pub fn is_outage(error: &(dyn Error + 'static)) -> bool {
    causes(error).any(|cause| match cause.downcast_ref::<tokio_postgres::Error>() {
        Some(error) => {
            let state = error.code().map_or("", |state| state.code());
            error.is_closed() || OUTAGE_STATES.iter().any(|start| state.starts_with(start))
        }
        None => cause.is::<std::io::Error>(),
    })
}
