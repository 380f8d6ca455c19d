//! libpq's `sslmode`, `sslrootcert`, `sslcert` and `sslkey`.

use crate::verifier::{Check, Verifier};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ClientConfig, RootCertStore};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tokio_postgres::config::SslMode;
use tokio_postgres_rustls::MakeRustlsConnect;

/// Each has an environment variable too: `PG` and its name in capitals.
pub(crate) const KEYS: [&str; 4] = ["sslmode", "sslrootcert", "sslcert", "sslkey"];
/// As `sslrootcert`, this stands for the public authorities.
const PUBLIC_ROOTS: &str = "system";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Disable,
    Prefer,
    Require,
    VerifyCa,
    VerifyFull,
}

#[derive(Clone)]
enum Roots {
    Public,
    File(PathBuf),
}

#[derive(Clone)]
pub(crate) struct Tls {
    mode: Mode,
    roots: Option<Roots>,
    /// The client's certificate and its key.
    identity: Option<(PathBuf, PathBuf)>,
}

impl Tls {
    /// From the values of [`KEYS`] in an address, and else from the environment.
    pub(crate) fn new(given: &BTreeMap<String, String>) -> Result<Self, String> {
        let value = |key: &str| {
            let value = given.get(key).cloned().or_else(|| std::env::var(format!("PG{}", key.to_uppercase())).ok());
            value.filter(|value| !value.is_empty())
        };
        let roots = match value("sslrootcert") {
            Some(name) if name == PUBLIC_ROOTS => Some(Roots::Public),
            Some(path) => Some(Roots::File(path.into())),
            None => default_root_file().map(Roots::File),
        };
        let mode = match value("sslmode").as_deref() {
            None if matches!(roots, Some(Roots::Public)) => Mode::VerifyFull,
            None | Some("allow" | "prefer") => Mode::Prefer,
            Some("disable") => Mode::Disable,
            Some("require") => Mode::Require,
            Some("verify-ca") => Mode::VerifyCa,
            Some("verify-full") => Mode::VerifyFull,
            Some(_) => {
                return Err("sslmode is one of disable, allow, prefer, require, verify-ca and verify-full".into());
            }
        };
        if mode == Mode::VerifyCa && roots.is_none() {
            return Err("sslmode=verify-ca needs the authority's certificate; name its file as sslrootcert".into());
        }
        let identity = match (value("sslcert"), value("sslkey")) {
            (Some(certificate), Some(key)) => Some((certificate.into(), key.into())),
            (None, None) => None,
            _ => return Err("sslcert and sslkey must be given together".into()),
        };
        Ok(Self { mode, roots, identity })
    }

    /// Whether to ask the server for TLS, and whether to insist.
    pub(crate) fn negotiation(&self) -> SslMode {
        match self.mode {
            Mode::Disable => SslMode::Disable,
            Mode::Prefer => SslMode::Prefer,
            Mode::Require | Mode::VerifyCa | Mode::VerifyFull => SslMode::Require,
        }
    }

    pub(crate) fn connector(&self) -> Result<MakeRustlsConnect, String> {
        #[allow(
            deprecated,
            reason = "graphile_worker brings this provider already, and the other is a large C library"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let verifier = Verifier { check: self.check()?, algorithms: provider.signature_verification_algorithms };
        let builder = ClientConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .map_err(|error| error.to_string())?
            .dangerous()
            .with_custom_certificate_verifier(Arc::new(verifier));
        let config = match &self.identity {
            Some((certificate, key_file)) if self.mode != Mode::Disable => {
                let of_key = |error: &dyn std::error::Error| format!("sslkey {}: {error}", key_file.display());
                let key = PrivateKeyDer::from_pem_file(key_file).map_err(|error| of_key(&error))?;
                let chain = certificates("sslcert", certificate)?;
                builder.with_client_auth_cert(chain, key).map_err(|error| of_key(&error))?
            }
            _ => builder.with_no_client_auth(),
        };
        Ok(MakeRustlsConnect::new(config))
    }

    /// Unlike libpq, `prefer` and `require` check as much as `verify-full`, so no password goes to an impostor over TLS.
    fn check(&self) -> Result<Check, String> {
        match &self.roots {
            Some(Roots::File(path)) if self.mode != Mode::Disable => {
                let listed = certificates("sslrootcert", path)?;
                let mut roots = RootCertStore::empty();
                for certificate in &listed {
                    roots
                        .add(certificate.clone())
                        .map_err(|error| format!("sslrootcert {}: {error}", path.display()))?;
                }
                if matches!(self.mode, Mode::Prefer | Mode::Require) {
                    roots.extend(webpki_roots::TLS_SERVER_ROOTS.iter().cloned());
                }
                Ok(Check { roots, listed, minds_host: self.mode != Mode::VerifyCa })
            }
            // A public authority vouches for anyone's server, so only the host's name tells ours from the others.
            _ => {
                let roots = RootCertStore { roots: webpki_roots::TLS_SERVER_ROOTS.to_vec() };
                Ok(Check { roots, listed: Vec::new(), minds_host: true })
            }
        }
    }
}

/// Where libpq looks, if there is a file.
fn default_root_file() -> Option<PathBuf> {
    let folder = if cfg!(windows) {
        PathBuf::from(std::env::var_os("APPDATA")?).join("postgresql")
    } else {
        std::env::home_dir()?.join(".postgresql")
    };
    Some(folder.join("root.crt")).filter(|path| path.is_file())
}

fn certificates(key: &str, path: &Path) -> Result<Vec<CertificateDer<'static>>, String> {
    let read = CertificateDer::pem_file_iter(path).and_then(|all| all.collect::<Result<Vec<_>, _>>());
    match read {
        Ok(all) if all.is_empty() => Err(format!("{key} {}: it holds nothing in PEM form", path.display())),
        Ok(all) => Ok(all),
        Err(error) => Err(format!("{key} {}: {error}", path.display())),
    }
}
