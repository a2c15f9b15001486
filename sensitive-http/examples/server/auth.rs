//! Stands in for real authentication: the bearer token is just `acme-user`, `acme-support` or
//! `globex-user`.

use axum::extract::{Request, State};
use axum::middleware::Next;
use axum::response::Response;
use http::StatusCode;
use http::header::AUTHORIZATION;
use sensitive_core::{Audience, Context, Keyring};

pub const SUPPORT: Audience = Audience::new("support");

#[derive(Clone, Copy)]
pub struct Caller {
    pub tenant: &'static str,
    pub is_support: bool,
}

pub async fn authenticate(
    State(keys): State<Keyring>,
    mut request: Request,
    next: Next,
) -> Result<Response, StatusCode> {
    let (tenant, is_support) =
        match request.headers().get(AUTHORIZATION).and_then(|value| value.to_str().ok()) {
            Some("Bearer acme-user") => ("acme", false),
            Some("Bearer acme-support") => ("acme", true),
            Some("Bearer globex-user") => ("globex", false),
            _ => return Err(StatusCode::UNAUTHORIZED),
        };
    let context = Context::new().keyring(keys).bind(tenant.as_bytes());
    request.extensions_mut().insert(if is_support { context.audience(SUPPORT) } else { context });
    request.extensions_mut().insert(Caller { tenant, is_support });
    Ok(next.run(request).await)
}
