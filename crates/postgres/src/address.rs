use std::time::Duration;
use tokio_postgres::Config;
use tokio_postgres::config::Host;

const CONNECT_TIME: Duration = Duration::from_secs(10);

/// Where a PostgreSQL database is, and how to sign in. It is shown without its password.
///
/// ```
/// let address: shapewright_postgres::Address = "postgres://ada:secret@db.example:5433/assets".parse()?;
/// assert_eq!(address.to_string(), "postgres://ada@db.example:5433/assets");
/// # Ok::<(), String>(())
/// ```
#[derive(Clone)]
pub struct Address(Box<Config>);

impl Address {
    /// What a driver connects with.
    pub fn config(&self) -> &Config {
        &self.0
    }
}

impl std::str::FromStr for Address {
    type Err = String;

    /// Reads a URL or `key=value` pairs. Without a password there, it takes `$PGPASSWORD`.
    fn from_str(text: &str) -> Result<Self, String> {
        const FORM: &str = "expected a URL such as postgres://USER@HOST:5432/DATABASE";
        let mut config: Config = text.trim().parse().map_err(|_| FORM)?;
        if config.get_hosts().is_empty() && config.get_hostaddrs().is_empty() {
            return Err(format!("it names no host; {FORM}"));
        }
        if let (None, Ok(password)) = (config.get_password(), std::env::var("PGPASSWORD")) {
            config.password(password);
        }
        config.connect_timeout(config.get_connect_timeout().copied().unwrap_or(CONNECT_TIME));
        Ok(Self(config.into()))
    }
}

impl std::fmt::Display for Address {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let host = match self.0.get_hosts().first() {
            Some(Host::Tcp(name)) => name.clone(),
            #[cfg(unix)]
            Some(Host::Unix(folder)) => folder.display().to_string(),
            None => String::from_iter(self.0.get_hostaddrs().first().map(ToString::to_string)),
        };
        let user = String::from_iter(self.0.get_user().map(|user| format!("{user}@")));
        let port = String::from_iter(self.0.get_ports().first().map(|port| format!(":{port}")));
        write!(f, "postgres://{user}{host}{port}/{}", self.0.get_dbname().unwrap_or_default())
    }
}

impl std::fmt::Debug for Address {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}
