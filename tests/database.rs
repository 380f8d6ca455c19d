//! A database of a test's own, on the server in `$SHAPEWRIGHT_TEST_POSTGRES`, such as `postgres://postgres@127.0.0.1:5432`.

use std::process::Command;

pub(crate) struct Database(pub(crate) String);

impl Database {
    pub(crate) fn new(name: &str) -> Self {
        let server = std::env::var("SHAPEWRIGHT_TEST_POSTGRES").expect("$SHAPEWRIGHT_TEST_POSTGRES names a server");
        let (first, name) = (Self(format!("{server}/postgres")), format!("shapewright_test_{name}"));
        first.ask(&format!("DROP DATABASE IF EXISTS {name} WITH (FORCE)"));
        first.ask(&format!("CREATE DATABASE {name}"));
        Self(format!("{server}/{name}"))
    }

    pub(crate) fn ask(&self, sql: &str) -> String {
        let output = Command::new("psql").args([&self.0, "-XAtc", sql]).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }
}
