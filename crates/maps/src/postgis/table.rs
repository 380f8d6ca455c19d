use crate::MapError;
use crate::error::Caused;
use shapewright_postgres::{Address, cause_of, connect};
use tokio::runtime::Runtime;
use tokio_postgres::Client;

/// A table, as `postgres://USER@HOST/DATABASE#SCHEMA.TABLE`. It is shown without its password.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    address: Address,
    name: String,
}

pub(super) fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

impl Table {
    pub(crate) fn is_meant(text: &str) -> bool {
        text.trim().split_once("://").is_some_and(|(scheme, _)| ["postgres", "postgresql"].contains(&scheme))
    }

    pub(crate) fn parse(text: &str) -> Result<Self, MapError> {
        let refuse = |cause: &str| MapError::new("the table", cause);
        let form = || refuse("expected a URL and a name, such as postgres://USER@HOST/DATABASE#buildings");
        let (url, name) = text
            .trim()
            .rsplit_once('#')
            .filter(|(_, name)| !name.is_empty() && !name.contains('@'))
            .ok_or_else(form)?;
        Ok(Self { address: url.parse().map_err(|cause: String| refuse(&cause))?, name: name.to_owned() })
    }

    pub(super) fn open(&self) -> Caused<(Runtime, Client)> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let client = runtime.block_on(connect(&self.address))?;
        Ok((runtime, client))
    }

    /// Its name as SQL.
    pub(super) fn sql(&self) -> String {
        Vec::from_iter(self.name.splitn(2, '.').map(quoted)).join(".")
    }

    pub(super) fn error(&self, error: Box<dyn std::error::Error>) -> MapError {
        MapError::new(self, cause_of(&*error))
    }
}

impl std::fmt::Display for Table {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}#{}", self.address, self.name)
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.address.config() == other.address.config() && self.name == other.name
    }
}

impl Eq for Table {}
