use crate::app::AppFiles;
use crate::jobs::Jobs;
use crate::lanes::{Lanes, THREADS};
use crate::sparql::Pool;
use crate::tokens::Tokens;
use crate::{api, app, connections, guard, limits, log, route, sparql};
use axum::extract::DefaultBodyLimit;
use axum::routing::any;
use shapewright_library::Library;
use std::ffi::OsString;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

/// Where and for whom to serve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ServerOptions {
    /// Any but a loopback address needs tokens. Port zero takes a free one.
    pub address: SocketAddr,
    /// Ask for tokens on a loopback address too, as behind a proxy.
    pub tokens: bool,
    /// The names by which it may be addressed, beside `localhost` and addresses.
    pub hosts: Vec<String>,
    /// The origins of other sites whose pages may use it, such as `https://wiki.example`.
    pub origins: Vec<String>,
    /// How long a SPARQL request may take.
    pub sparql_time: Duration,
    /// How long a connection may be idle, or its client leave an answer unread, before it is closed.
    pub idle_time: Duration,
    /// A program with its arguments, which calls [`answer_sparql`](crate::answer_sparql) on the same library.
    pub worker: Vec<OsString>,
    /// The web app.
    pub app: AppFiles,
}

impl ServerOptions {
    /// The usual port.
    pub const PORT: u16 = 7450;

    /// For this machine alone, on the usual port.
    pub fn new(worker: Vec<OsString>) -> Self {
        Self {
            address: (Ipv4Addr::LOCALHOST, Self::PORT).into(),
            tokens: false,
            hosts: Vec::new(),
            origins: Vec::new(),
            sparql_time: limits::SPARQL_TIME,
            idle_time: limits::IDLE,
            worker,
            app: &[],
        }
    }

    pub(crate) fn needs_token(&self) -> bool {
        self.tokens || !self.address.ip().is_loopback()
    }

    /// Whether all who can reach it are on this machine.
    pub(crate) fn is_private(&self) -> bool {
        !self.needs_token() && self.hosts.is_empty() && self.origins.is_empty()
    }
}

/// Why a server could not start or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages describe the variants")]
pub enum ServerError {
    #[error("serving on {0} needs tokens, and the library has none; `shapewright token add NAME` makes one")]
    NoTokens(SocketAddr),
    #[error("cannot listen on {0}: {1}")]
    Listen(SocketAddr, std::io::Error),
    #[error("the server failed: {0}")]
    Io(#[from] std::io::Error),
    #[error(transparent)]
    Library(#[from] shapewright_library::Error),
}

/// What all requests share.
pub(crate) struct Shared {
    pub(crate) library: Library,
    pub(crate) options: ServerOptions,
    pub(crate) jobs: Jobs,
    pub(crate) lanes: Lanes,
    pub(crate) pool: Pool,
}

/// A server that has its port.
#[derive(Debug)]
pub struct Server {
    listener: TcpListener,
    library: Library,
    options: ServerOptions,
}

impl Server {
    /// Takes the port. Clients can connect from then on, and are answered once it [runs](Self::run).
    pub fn bind(library: Library, mut options: ServerOptions) -> Result<Self, ServerError> {
        if options.needs_token() && Tokens::of(&library).list()?.is_empty() {
            return Err(ServerError::NoTokens(options.address));
        }
        let listener =
            TcpListener::bind(options.address).map_err(|error| ServerError::Listen(options.address, error))?;
        listener.set_nonblocking(true)?;
        options.address = listener.local_addr()?;
        Ok(Self { listener, library, options })
    }

    /// Where a browser on this machine finds it.
    pub fn url(&self) -> String {
        match self.options.address {
            address if address.ip().is_unspecified() => format!("http://localhost:{}/", address.port()),
            address => format!("http://{address}/"),
        }
    }

    /// Serves until the process is interrupted or told to end. `ready` is called once it listens for that, and `tell` gets what an operator should know.
    ///
    /// Failures and jobs are logged through `tracing`.
    ///
    /// It then finishes the requests and jobs that it has. A second signal ends those too.
    pub fn run(self, ready: impl FnOnce(), tell: impl Fn(&str)) -> Result<(), ServerError> {
        let runtime = tokio::runtime::Builder::new_multi_thread().enable_all().max_blocking_threads(THREADS).build()?;
        let shared = Arc::new(Shared {
            library: self.library,
            options: self.options,
            jobs: Jobs::new()?,
            lanes: Lanes::default(),
            pool: Pool::default(),
        });
        shared.jobs.tidy_up(shared.library.clone());
        let outcome = runtime.block_on(serve(self.listener, shared, ready, tell));
        runtime.shutdown_timeout(Duration::from_secs(1));
        Ok(outcome?)
    }
}

async fn serve(
    listener: TcpListener,
    shared: Arc<Shared>,
    ready: impl FnOnce(),
    tell: impl Fn(&str),
) -> std::io::Result<()> {
    let router = route::router(api::routes())
        .route("/sparql", any(sparql::protocol))
        .route("/store", any(sparql::graph_store))
        .fallback(app::serve)
        .layer(DefaultBodyLimit::disable())
        .layer(axum::middleware::from_fn_with_state(shared.clone(), guard::guard))
        .layer(axum::middleware::from_fn(log::log_request))
        .with_state(shared.clone());
    let listener = tokio::net::TcpListener::from_std(listener)?;
    let (stop, stopped) = tokio::sync::watch::channel(());
    let serving = tokio::spawn(connections::accept_all(listener, router, shared.options.idle_time, stopped));
    let first = signal()?;
    ready();
    first.await;
    drop(stop);
    let finish = async {
        _ = tokio::time::timeout(limits::GRACE, serving).await;
        for job in shared.jobs.unfinished() {
            tell(&format!("Finishing a job ({}). Interrupt again to stop at once.", job.borrow().kind));
            Jobs::finished(job).await;
        }
    };
    tokio::select! { () = finish => {}, () = signal()? => {} }
    Ok(())
}

/// Listens from now on for the next interrupt or request to end.
#[cfg(unix)]
fn signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! { _ = interrupt.recv() => {}, _ = terminate.recv() => {} }
    })
}

#[cfg(windows)]
fn signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::windows::{ctrl_break, ctrl_c, ctrl_close};
    let mut interrupt = ctrl_c()?;
    let mut terminate = ctrl_break()?;
    let mut window_closed = ctrl_close()?;
    Ok(async move {
        tokio::select! { _ = interrupt.recv() => {}, _ = terminate.recv() => {}, _ = window_closed.recv() => {} }
    })
}
