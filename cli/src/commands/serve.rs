use crate::console::{Console, tell};
use crate::failure::{Failure, Outcome};
use crate::place::{Place, this_program};
use shapewright_library::Library;
use shapewright_server::{Server, ServerError, ServerOptions};
use std::io::ErrorKind;
use std::net::{IpAddr, Ipv4Addr};
use std::time::Duration;

/// Without --port, so many after the usual one are tried too.
const SPARE_PORTS: u16 = 20;

/// Serve the library: the web app, REST and SPARQL
#[derive(clap::Args, Default)]
pub(crate) struct Serve {
    /// The port; 0 takes any that is free [default: the first free one from 7450]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// The address to listen on, such as 0.0.0.0 for all. Any but this machine's own needs tokens [default: 127.0.0.1]
    #[arg(long, value_name = "ADDRESS")]
    bind: Option<IpAddr>,
    /// Ask for tokens on this machine's own address too, as behind a proxy
    #[arg(long)]
    tokens: bool,
    /// A name by which clients may address it; may be repeated
    #[arg(long, value_name = "NAME")]
    allow_host: Vec<String>,
    /// Another site whose pages may use it, such as https://wiki.example; may be repeated
    #[arg(long, value_name = "ORIGIN", value_parser = origin)]
    allow_origin: Vec<String>,
    /// How long a SPARQL request may take [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(1..=86_400))]
    timeout: Option<u64>,
    /// How long a connection may be idle before it is closed [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(1..=86_400))]
    idle_timeout: Option<u64>,
}

fn origin(text: &str) -> Result<String, &'static str> {
    let host =
        text.trim_end_matches('/').split_once("://").filter(|(_, host)| !host.is_empty() && !host.contains(['/', '*']));
    host.map(|_| text.to_owned()).ok_or("expected a scheme and a host, such as https://wiki.example")
}

impl Serve {
    pub(super) fn on(port: Option<u16>) -> Self {
        Self { port, ..Self::default() }
    }

    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        self.serve(&place.open_or_create()?, console)
    }

    pub(super) fn serve(self, library: &Library, console: &Console) -> Outcome {
        let program = this_program()?;
        let mut options =
            ServerOptions::new(vec![program.into(), "--library".into(), library.path().into(), "sparql-worker".into()]);
        (options.tokens, options.hosts, options.origins) = (self.tokens, self.allow_host, self.allow_origin);
        options.sparql_time = self.timeout.map_or(options.sparql_time, Duration::from_secs);
        options.idle_time = self.idle_timeout.map_or(options.idle_time, Duration::from_secs);
        #[cfg(feature = "web")]
        {
            options.app = shapewright_web::FILES;
        }
        let mut port = self.port.unwrap_or(ServerOptions::PORT);
        let server = loop {
            options.address = (self.bind.unwrap_or(Ipv4Addr::LOCALHOST.into()), port).into();
            let may_move = self.port.is_none() && port < ServerOptions::PORT + SPARE_PORTS;
            match Server::bind(library.clone(), options.clone()) {
                Err(ServerError::Listen(_, error)) if may_move && error.kind() == ErrorKind::AddrInUse => port += 1,
                bound => break bound?,
            }
        };
        let url = server.url();
        let announce = || {
            console.print(&serde_json::json!({ "url": url }), |_| {
                vec![format!("Serving {} at {url}", library.path().display())]
            })?;
            tell(format!("REST is at {url}api and SPARQL at {url}sparql. Ctrl-C stops it."));
            Ok::<_, Failure>(())
        };
        Ok(server.run(|| _ = announce(), |message| tell(message))?)
    }
}

pub(crate) fn work(place: &Place) -> Outcome {
    Ok(shapewright_server::answer_sparql(&place.open()?)?)
}
