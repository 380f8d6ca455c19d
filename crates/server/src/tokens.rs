use shapewright_library::{Error, Library};
use std::io::{ErrorKind, Write};
use std::path::PathBuf;

/// In characters.
const MAX_NAME_LENGTH: usize = 100;

/// Somebody's right to use a library's server.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Token {
    /// Whose it is. The history puts their edits down to this name.
    pub name: String,
    /// Whether it allows edits.
    pub can_write: bool,
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    #[serde(flatten)]
    token: Token,
    hash: String,
}

/// A library's tokens. Only their hashes are kept, and a change holds for a running server at once.
#[derive(Clone, Debug)]
pub struct Tokens {
    path: PathBuf,
}

impl Tokens {
    /// Those of a library.
    pub fn of(library: &Library) -> Self {
        Self { path: library.path().join("tokens.json") }
    }

    /// In the order in which they were made.
    pub fn list(&self) -> Result<Vec<Token>, Error> {
        Ok(self.read()?.into_iter().map(|stored| stored.token).collect())
    }

    /// Makes a token and gives its secret, which cannot be had again.
    pub fn add(&self, name: &str, can_write: bool) -> Result<String, Error> {
        let (name, mut random) = (name.trim(), [0; 32]);
        if !(1..=MAX_NAME_LENGTH).contains(&name.chars().count()) || name.contains(char::is_control) {
            return Err(Error::InvalidInput(format!(
                "a token's name has from 1 to {MAX_NAME_LENGTH} characters, on one line"
            )));
        }
        getrandom::fill(&mut random).map_err(|error| self.failed(std::io::Error::other(error.to_string())))?;
        let secret = format!("sw_{:.40}", blake3::Hash::from(random).to_hex());
        self.change(|all| {
            if all.iter().any(|stored| stored.token.name == name) {
                return Err(Error::InvalidInput(format!("{name:?} has a token; remove it first")));
            }
            all.push(Stored { token: Token { name: name.to_owned(), can_write }, hash: hash(&secret) });
            Ok(secret)
        })
    }

    /// Withdraws a token.
    pub fn remove(&self, name: &str) -> Result<Token, Error> {
        self.change(|all| {
            let removed = all.extract_if(.., |stored| stored.token.name == name.trim()).last();
            removed.map(|stored| stored.token).ok_or_else(|| Error::InvalidInput(format!("{name:?} has no token")))
        })
    }

    pub(crate) fn find(&self, secret: &str) -> Result<Option<Token>, Error> {
        let hash = hash(secret.trim());
        Ok(self.read()?.into_iter().find(|stored| stored.hash == hash).map(|stored| stored.token))
    }

    fn read(&self) -> Result<Vec<Stored>, Error> {
        match std::fs::read(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Vec::new()),
            read => read.and_then(|bytes| Ok(serde_json::from_slice(&bytes)?)).map_err(|error| self.failed(error)),
        }
    }

    fn change<T>(&self, work: impl FnOnce(&mut Vec<Stored>) -> Result<T, Error>) -> Result<T, Error> {
        let lock = std::fs::File::create(self.path.with_extension("lock"));
        let _lock = lock.and_then(|file| file.lock().map(|()| file)).map_err(|error| self.failed(error))?;
        let mut all = self.read()?;
        let result = work(&mut all)?;
        let write = || {
            let new = self.path.with_extension("new");
            let mut file = std::fs::File::create(&new)?;
            file.write_all(&serde_json::to_vec_pretty(&all)?)?;
            file.sync_all()?;
            std::fs::rename(&new, &self.path)
        };
        write().map(|()| result).map_err(|error| self.failed(error))
    }

    fn failed(&self, source: std::io::Error) -> Error {
        Error::Io { path: self.path.clone(), source }
    }
}

fn hash(secret: &str) -> String {
    blake3::hash(secret.as_bytes()).to_string()
}
