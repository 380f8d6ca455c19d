use crate::bench::Result;
use std::time::{Duration, Instant};

/// Figures that belong together.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Section {
    /// "add", "fill", "disk", "server", "commands" or "generate".
    pub topic: &'static str,
    /// What was measured, in words.
    pub title: String,
    /// The size of the library.
    pub assets: usize,
    /// What was timed many times.
    pub timings: Vec<Timing>,
    /// What was measured once.
    pub amounts: Vec<Amount>,
}

/// The times of several runs, in milliseconds.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Timing {
    /// What was run.
    pub name: String,
    /// How often.
    pub runs: usize,
    /// Half of the runs took no longer.
    pub median: f64,
    /// Nineteen in twenty took no longer.
    pub p95: f64,
    /// The longest.
    pub most: f64,
}

/// One number.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Amount {
    /// What it is of.
    pub name: String,
    /// How much.
    pub value: f64,
    /// Such as "MB".
    pub unit: &'static str,
}

impl Section {
    pub(crate) fn new(topic: &'static str, title: &str, assets: usize) -> Self {
        Self { topic, title: title.to_owned(), assets, timings: Vec::new(), amounts: Vec::new() }
    }

    /// Times `run` once for each input.
    pub(crate) fn time<I, T>(
        &mut self,
        name: &str,
        inputs: impl IntoIterator<Item = I>,
        mut run: impl FnMut(I) -> Result<T>,
    ) -> Result<()> {
        let timed = |input: I| {
            let start = Instant::now();
            run(input).map(|_| milliseconds(start.elapsed()))
        };
        self.timings.extend(Timing::of(name, inputs.into_iter().map(timed).collect::<Result<_>>()?));
        Ok(())
    }

    pub(crate) fn note(&mut self, name: &str, value: f64, unit: &'static str) {
        self.amounts.push(Amount { name: name.to_owned(), value, unit });
    }
}

impl Timing {
    fn of(name: &str, mut times: Vec<f64>) -> Option<Self> {
        times.sort_by(f64::total_cmp);
        let percentile = |percent: usize| times.get((percent * times.len()).div_ceil(100).checked_sub(1)?).copied();
        Some(Self {
            name: name.to_owned(),
            runs: times.len(),
            median: percentile(50)?,
            p95: percentile(95)?,
            most: percentile(100)?,
        })
    }
}

pub(crate) fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_are_by_nearest_rank() {
        let timing = Timing::of("", (1..=200).rev().map(f64::from).collect()).unwrap();
        assert_eq!([timing.median, timing.p95, timing.most], [100.0, 190.0, 200.0]);
        assert_eq!(Timing::of("", vec![7.0]).unwrap().p95, 7.0);
        assert_eq!(Timing::of("", Vec::new()), None);
    }
}
