//! What the crates log goes to stderr: as plain warnings from a command, and with times and requests from a service.

use crate::console::tell;
use std::fmt::Write as _;
use tracing::field::Field;
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};
use tracing_subscriber::util::SubscriberInitExt;

/// A level, or a list such as `shapewright=info,shapewright_server=debug`.
const VARIABLE: &str = "SHAPEWRIGHT_LOG";
/// All our crates' names start with this.
const OUR_CRATES: &str = "shapewright";

/// A service is a command that runs until it is stopped, with nobody watching it.
pub(crate) fn start(is_service: bool) {
    let chosen = chosen_filter();
    let is_full = is_service || chosen.is_some();
    let usual = Targets::new().with_target(OUR_CRATES, if is_service { Level::INFO } else { Level::WARN });
    let registry = tracing_subscriber::registry().with(chosen.unwrap_or(usual));
    if is_full {
        // A closed stderr must not end a service.
        registry.with(tracing_subscriber::fmt::layer().log_internal_errors(false).with_writer(std::io::stderr)).init();
    } else {
        registry.with(PlainWarnings).init();
    }
    // A panic is caught where it can be tied to a file or a request, and is told there. The log has its place in the code.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(move |panic| {
            if is_full {
                let place = panic.location().map(ToString::to_string);
                tracing::error!(place, cause = panic.payload_as_str(), "panicked");
            }
        }));
    }
}

fn chosen_filter() -> Option<Targets> {
    let text = std::env::var(VARIABLE).ok().filter(|text| !text.trim().is_empty())?;
    if let Ok(level) = text.trim().parse::<LevelFilter>() {
        return Some(Targets::new().with_target(OUR_CRATES, level));
    }
    let filter = if text.contains('=') { text.parse().ok() } else { None };
    if filter.is_none() {
        tell(format!("warning: ${VARIABLE} is {text:?}; expected off, error, warn, info, debug, or CRATE=LEVEL,..."));
    }
    filter
}

/// Shows an event as the command's other warnings are shown.
struct PlainWarnings;

impl<S: Subscriber> Layer<S> for PlainWarnings {
    fn on_event(&self, event: &Event, _: Context<S>) {
        let mut line = "warning:".to_owned();
        event.record(&mut |field: &Field, value: &dyn std::fmt::Debug| {
            _ = match field.name() {
                "message" => write!(line, " {value:?}"),
                name => write!(line, " {name}={value:?}"),
            };
        });
        tell(line);
    }
}
