//! How much time and memory one model may take.

use shapewright_mesh::interrupt::{within, within_memory};
use std::ffi::OsString;
use std::time::Duration;

const SECONDS_VARIABLE: &str = "SHAPEWRIGHT_FILE_SECONDS";
const MEGABYTES_VARIABLE: &str = "SHAPEWRIGHT_FILE_MEGABYTES";
/// Over ten times what 5 million triangles take. Only a runaway should meet the clock, which differs between machines.
const DEFAULT_SECONDS: u64 = 600;
/// It admits a clean model of about 14 million triangles.
const DEFAULT_MEGABYTES: u64 = 8_192;

/// The time and the memory that the full analysis of one model may take. Past either, the model gets a coarse one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// By the clock.
    pub seconds: u64,
    /// Counted from the numbers of triangles, and so the same on any machine.
    pub megabytes: u64,
}

/// An environment variable that should set a budget, and holds no whole number.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{variable} must be a whole number, such as {example}, but is {value:?}")]
pub struct BudgetError {
    variable: &'static str,
    example: u64,
    value: String,
}

/// The limit that some work ran into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Exceeded {
    #[error("takes longer than the limit of {0} s ({SECONDS_VARIABLE})")]
    Time(u64),
    #[error("needs more memory than the limit of {0} MB ({MEGABYTES_VARIABLE})")]
    Memory(u64),
}

impl Default for Budget {
    fn default() -> Self {
        Self { seconds: DEFAULT_SECONDS, megabytes: DEFAULT_MEGABYTES }
    }
}

impl Budget {
    /// The budget that `SHAPEWRIGHT_FILE_SECONDS` and `SHAPEWRIGHT_FILE_MEGABYTES` set. One that is unset or empty
    /// keeps its default.
    pub fn from_environment() -> Result<Self, BudgetError> {
        Ok(Self {
            seconds: parse(SECONDS_VARIABLE, std::env::var_os(SECONDS_VARIABLE), DEFAULT_SECONDS)?,
            megabytes: parse(MEGABYTES_VARIABLE, std::env::var_os(MEGABYTES_VARIABLE), DEFAULT_MEGABYTES)?,
        })
    }

    /// Runs `work`, and stops it at the first checkpoint past this budget.
    pub(crate) fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, Exceeded> {
        let bytes = self.megabytes.saturating_mul(1 << 20);
        let in_time = within(Duration::from_secs(self.seconds), || within_memory(bytes, work));
        in_time.map_err(|_| Exceeded::Time(self.seconds))?.map_err(|_| Exceeded::Memory(self.megabytes))
    }
}

fn parse(variable: &'static str, value: Option<OsString>, default: u64) -> Result<u64, BudgetError> {
    let value = value.unwrap_or_default();
    match value.to_string_lossy().trim() {
        "" => Ok(default),
        text => text.parse().map_err(|_| BudgetError { variable, example: default, value: text.to_owned() }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_a_whole_number_or_nothing() {
        assert_eq!(parse("LIMIT", None, 7), Ok(7));
        assert_eq!(parse("LIMIT", Some(" 30 ".into()), 7), Ok(30));
        let error = parse("LIMIT", Some("2G".into()), 7).unwrap_err();
        assert_eq!(error.to_string(), r#"LIMIT must be a whole number, such as 7, but is "2G""#);
    }

    #[test]
    fn the_largest_budget_stops_nothing() {
        let endless = Budget { seconds: u64::MAX, megabytes: u64::MAX };
        assert_eq!(endless.run(|| shapewright_mesh::interrupt::expect_memory(u64::MAX)), Ok(()));
    }
}
