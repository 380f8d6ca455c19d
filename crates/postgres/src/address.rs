use crate::parameters;
use crate::tls::{self, Tls};
use std::time::Duration;
use tokio_postgres::Config;
use tokio_postgres::config::Host;
use tokio_postgres_rustls::MakeRustlsConnect;

const CONNECT_TIME: Duration = Duration::from_secs(10);

/// Where a PostgreSQL database is, and how to sign in. It is shown without its password.
///
/// ```
/// let address: shapewright_postgres::Address = "postgres://ada:secret@db.example:5433/assets".parse()?;
/// assert_eq!(address.to_string(), "postgres://ada@db.example:5433/assets");
/// # Ok::<(), String>(())
/// ```
#[derive(Clone)]
pub struct Address {
    config: Box<Config>,
    tls: Box<Tls>,
}

impl Address {
    /// What a driver connects with.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// What a driver needs to check the server as `sslmode` asks. It fails if a certificate's file cannot be read.
    pub fn tls_connector(&self) -> Result<MakeRustlsConnect, String> {
        self.tls.connector()
    }
}

impl std::str::FromStr for Address {
    type Err = String;

    /// Reads a URL or `key=value` pairs. `$PGPASSWORD` and libpq's `$PGSSL…` variables give what is not there.
    fn from_str(text: &str) -> Result<Self, String> {
        const FORM: &str = "expected a URL such as postgres://USER@HOST:5432/DATABASE";
        let (rest, tls_values) = parameters::extract(text.trim(), &tls::KEYS);
        let mut config: Config = rest.parse().map_err(|_| FORM)?;
        if config.get_hosts().is_empty() && config.get_hostaddrs().is_empty() {
            return Err(format!("it names no host; {FORM}"));
        }
        if let (None, Ok(password)) = (config.get_password(), std::env::var("PGPASSWORD")) {
            config.password(password);
        }
        config.connect_timeout(config.get_connect_timeout().copied().unwrap_or(CONNECT_TIME));
        let tls = Tls::new(&tls_values)?;
        config.ssl_mode(tls.negotiation());
        Ok(Self { config: config.into(), tls: tls.into() })
    }
}

impl std::fmt::Display for Address {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let host = match self.config.get_hosts().first() {
            Some(Host::Tcp(name)) => name.clone(),
            #[cfg(unix)]
            Some(Host::Unix(folder)) => folder.display().to_string(),
            None => String::from_iter(self.config.get_hostaddrs().first().map(ToString::to_string)),
        };
        let user = String::from_iter(self.config.get_user().map(|user| format!("{user}@")));
        let port = String::from_iter(self.config.get_ports().first().map(|port| format!(":{port}")));
        write!(f, "postgres://{user}{host}{port}/{}", self.config.get_dbname().unwrap_or_default())
    }
}

impl std::fmt::Debug for Address {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}
