//! Who may ask: the host that was addressed, the page that asks, and the token.

use crate::problem::{Problem, Result};
use crate::server::{ServerOptions, Shared};
use crate::tokens::{Token, Tokens};
use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use base64::Engine;
use std::net::IpAddr;
use std::sync::Arc;

pub(crate) const COOKIE: &str = "shapewright_token";

pub(crate) fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name).map(|value| value.to_str().unwrap_or("?"))
}

/// Stands before every route.
pub(crate) async fn guard(State(shared): State<Arc<Shared>>, request: Request, next: Next) -> Response {
    let origin = request.headers().get(header::ORIGIN).cloned();
    let mut response = match check(request.headers(), &shared.options) {
        Err(problem) => return problem.into_response(),
        Ok(()) if request.method() == Method::OPTIONS => {
            let allowed = [
                (header::ACCESS_CONTROL_ALLOW_METHODS, "GET, HEAD, POST, PUT, PATCH, DELETE"),
                (header::ACCESS_CONTROL_ALLOW_HEADERS, "Authorization, Content-Type"),
                (header::ACCESS_CONTROL_MAX_AGE, "600"),
            ];
            (StatusCode::NO_CONTENT, allowed).into_response()
        }
        Ok(()) => next.run(request).await,
    };
    let headers = response.headers_mut();
    headers.extend(origin.map(|origin| (header::ACCESS_CONTROL_ALLOW_ORIGIN, origin)));
    headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, HeaderValue::from_static(crate::revisions::EDIT_HEADER));
    headers.append(header::VARY, HeaderValue::from_static("Origin"));
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("private, no-cache"));
    // Users' text in an answer must not run, whatever a browser takes it for.
    headers
        .entry(header::CONTENT_SECURITY_POLICY)
        .or_insert(HeaderValue::from_static("default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"));
    response
}

fn check(headers: &HeaderMap, options: &ServerOptions) -> Result<()> {
    let refuse = |why: String| Err(Problem::new(StatusCode::FORBIDDEN, why));
    let host = text(headers, "host").unwrap_or("localhost");
    let name = without_port(host);
    // Whoever owns a name can point it at this machine, and so bring their pages to it. An address has no owner.
    let is_own = match name.trim_matches(['[', ']']).parse::<IpAddr>() {
        Ok(address) => address.is_loopback() || !options.address.ip().is_loopback(),
        Err(_) => name.eq_ignore_ascii_case("localhost"),
    };
    if !is_own && !options.hosts.iter().any(|allowed| without_port(allowed).eq_ignore_ascii_case(name)) {
        return refuse(format!("this server is not called {name:.200?}; `serve --allow-host NAME` allows a name"));
    }
    let is_allowed = |origin: &str| {
        origin.split_once("://").is_some_and(|(_, own)| own.eq_ignore_ascii_case(host))
            || options.origins.iter().any(|allowed| allowed.trim_end_matches('/').eq_ignore_ascii_case(origin))
    };
    // A picture or a script on a page names no origin. A link that a person follows does no harm.
    let is_embedded = matches!(text(headers, "sec-fetch-site"), Some("cross-site" | "same-site"))
        && text(headers, "sec-fetch-dest") != Some("document");
    let referrer = text(headers, "referer").map(|page| Vec::from_iter(page.split('/').take(3)).join("/"));
    match text(headers, "origin").or(is_embedded.then(|| referrer.as_deref().unwrap_or("another site"))) {
        Some(origin) if !is_allowed(origin) => refuse(format!(
            "pages of {origin:.200?} may not use this server; `serve --allow-origin ORIGIN` allows them"
        )),
        _ => Ok(()),
    }
}

fn without_port(host: &str) -> &str {
    host.rsplit_once(':')
        .filter(|(_, port)| port.bytes().all(|byte| byte.is_ascii_digit()))
        .map_or(host, |(name, _)| name)
}

/// The token of a request that may go ahead, if it has one.
pub(crate) fn admit(headers: &HeaderMap, shared: &Shared, writes: bool) -> Result<Option<Token>> {
    let needs_token = shared.options.needs_token();
    let given = text(headers, "authorization").map(|value| match value.trim().split_once(' ') {
        Some((scheme, encoded)) if scheme.eq_ignore_ascii_case("basic") => {
            let decoded = base64::engine::general_purpose::STANDARD.decode(encoded.trim()).unwrap_or_default();
            String::from_utf8_lossy(&decoded).rsplit(':').find(|half| !half.is_empty()).unwrap_or_default().to_owned()
        }
        other => other.map_or(value, |(_, secret)| secret).to_owned(),
    });
    // Cookies are shared by all the ports of a host, so one may be meant for another server.
    let cookies = text(headers, "cookie").filter(|_| needs_token).unwrap_or_default().split(';');
    let cookie = cookies.filter_map(|pair| pair.trim().split_once('=')).find(|(name, _)| *name == COOKIE);
    let token = match given.as_deref().or(cookie.map(|(_, secret)| secret)) {
        Some(secret) => Some(known(secret, shared)?),
        None if needs_token => {
            return Err(Problem::new(
                StatusCode::UNAUTHORIZED,
                "this server needs a token: send `Authorization: Bearer TOKEN`",
            ));
        }
        None => None,
    };
    match token {
        Some(Token { name, can_write: false }) if writes => Err(read_only(&name)),
        token => Ok(token),
    }
}

pub(crate) fn known(secret: &str, shared: &Shared) -> Result<Token> {
    Tokens::of(&shared.library)
        .find(secret)?
        .ok_or_else(|| Problem::new(StatusCode::UNAUTHORIZED, "this token is not known"))
}

fn read_only(name: &str) -> Problem {
    Problem::new(StatusCode::FORBIDDEN, format!("the token of {name} is read-only"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn passes(headers: &[(&'static str, &str)], change: impl Fn(&mut ServerOptions)) -> bool {
        let mut options = ServerOptions::new(Vec::new());
        change(&mut options);
        let headers = headers.iter().map(|&(name, value)| (name.parse().unwrap(), value.parse().unwrap()));
        check(&headers.collect(), &options).is_ok()
    }

    #[test]
    fn only_its_own_names_pass() {
        for host in ["localhost", "LOCALHOST:7450", "127.0.0.1:1", "[::1]:7450", "[::1]"] {
            assert!(passes(&[("host", host)], |_| {}), "{host}");
        }
        for host in ["shop.example", "localhost.shop.example:7450", "192.0.2.1:7450", "127.0.0.1.shop.example"] {
            assert!(!passes(&[("host", host)], |_| {}), "{host}");
        }
        assert!(passes(&[("host", "192.0.2.1:7450")], |options| options.address.set_ip([0, 0, 0, 0].into())));
        assert!(passes(&[("host", "Assets.example:80")], |options| options.hosts.push("assets.example".into())));
    }

    #[test]
    fn only_its_own_pages_and_allowed_ones_pass() {
        let (host, allow) = (("host", "localhost:7450"), |options: &mut ServerOptions| {
            options.origins.push("https://wiki.example/".into())
        });
        assert!(passes(&[host, ("origin", "http://localhost:7450")], |_| {}));
        for origin in ["http://localhost:3000", "null", "https://wiki.example.org"] {
            assert!(!passes(&[host, ("origin", origin)], allow), "{origin}");
        }
        let picture = [
            host,
            ("sec-fetch-site", "cross-site"),
            ("sec-fetch-dest", "image"),
            ("referer", "https://wiki.example/page"),
        ];
        assert_eq!([passes(&picture, |_| {}), passes(&picture, allow)], [false, true]);
        assert!(passes(&[host, ("sec-fetch-site", "cross-site"), ("sec-fetch-dest", "document")], |_| {}));
    }
}
