use crate::Address;
use std::error::Error;
use std::path::PathBuf;
use tokio_postgres::Client;

/// One connection, which lives on the current runtime. It trusts the public authorities, and those in `$PGSSLROOTCERT`.
pub async fn connect(address: &Address) -> Result<Client, Box<dyn Error>> {
    let roots = std::env::var_os("PGSSLROOTCERT").map(PathBuf::from);
    let (client, connection) =
        address.config().connect(graphile_worker_postgres_tls::connector(roots.as_deref())?).await?;
    tokio::spawn(connection);
    Ok(client)
}

/// The first cause of an error, which says most, with a hint where one helps.
pub fn cause_of(error: &(dyn Error + 'static)) -> String {
    let cause = std::iter::successors(Some(error), |&error| error.source()).last().unwrap_or(error).to_string();
    // Many servers come with a certificate that they signed themselves.
    let hint = "; name its authority in $PGSSLROOTCERT, or on a network that you trust, add ?sslmode=disable";
    if cause.contains("certificate") { cause + hint } else { cause }
}
