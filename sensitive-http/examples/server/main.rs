//! A small account API on loopback: `cargo run -p sensitive-http --example server`.
//!
//! Keys are made at start and die with the process, unless the environment gives some:
//!
//! | Variable | Meaning |
//! |---|---|
//! | `PORT` | default 3000; 0 picks a free one |
//! | `SHARED_KEY` | also accept this shared key, with the id `shared` |
//! | `JWKS_FILE` | use the private keys in this JWK set instead |
//! | `SENSITIVE_KEYS` | the keys of field tokens |
//!
//! With `--features redis`, the variables in `redis_store.rs` keep request ids in Redis.

mod accounts;
mod auth;
#[cfg(feature = "redis")]
mod redis_store;

use std::env;

use axum::routing::get;
use axum::{BoxError, Router, middleware};
use http::header::{AUTHORIZATION, CONTENT_TYPE, ETAG, IF_MATCH, IF_NONE_MATCH, RANGE};
use sensitive_core::{Key, Keyring, Mask, Rules};
use sensitive_http::{
    ContextLayer, ENVELOPE_HEADER, EncryptionBuilder, EncryptionLayer, KeySet, LogLayer, Protect,
    RECEIPT_HEADER, ServerKey,
};
use tower_http::cors::{Any, CorsLayer};
use tracing::Level;

fn envelope_keys() -> Result<KeySet, BoxError> {
    if let Some(path) = env::var_os("JWKS_FILE") {
        return Ok(KeySet::from_jwks(std::fs::read(path)?)?);
    }
    let mut keys = vec![ServerKey::generate_ec("ec")?, ServerKey::generate_rsa("rsa")?];
    if let Some(text) = env::var_os("SHARED_KEY") {
        keys.push(ServerKey::shared_from_text("shared", text.as_encoded_bytes())?);
    }
    Ok(KeySet::new(keys)?)
}

fn field_keys() -> Result<Keyring, BoxError> {
    match env::var_os("SENSITIVE_KEYS") {
        Some(text) => Ok(text.to_string_lossy().parse()?),
        None => Ok(Keyring::new(Key::generate())),
    }
}

async fn encryption(keys: KeySet) -> Result<EncryptionLayer, BoxError> {
    let builder = EncryptionLayer::builder(keys)
        .include("/api/**", Protect::ALL)
        .include("/api/feedback", Protect::INTEGRITY)
        // The CORS layer is outside, and answers the real ones.
        .pass_preflights(false);
    let Some(urls) = env::var_os("REDIS_URL") else { return Ok(builder.build()?) };
    let urls = urls.into_string().map_err(|_| "REDIS_URL must be text")?;
    with_redis(builder, &urls).await
}

#[cfg(feature = "redis")]
async fn with_redis(builder: EncryptionBuilder, urls: &str) -> Result<EncryptionLayer, BoxError> {
    Ok(builder.replay_store(redis_store::connect(urls).await?).build()?)
}

#[cfg(not(feature = "redis"))]
async fn with_redis(_: EncryptionBuilder, _: &str) -> Result<EncryptionLayer, BoxError> {
    Err("REDIS_URL needs `--features redis`".into())
}

#[tokio::main]
async fn main() -> Result<(), BoxError> {
    tracing_subscriber::fmt().init();
    let keys = envelope_keys()?;
    let rules = Rules::common().extend().name("name", Mask::name()).build()?;
    let log = LogLayer::builder()
        .level(Level::INFO)
        .rules(rules)
        .untyped_routes(["/api/echo", "/api/feedback"])
        .build()?;
    let cors = CorsLayer::new()
        .allow_origin(Any)
        .allow_methods(Any)
        .allow_headers([
            ENVELOPE_HEADER,
            AUTHORIZATION,
            CONTENT_TYPE,
            IF_MATCH,
            IF_NONE_MATCH,
            RANGE,
        ])
        .expose_headers([RECEIPT_HEADER, ETAG]);

    // A request meets these layers from the last to the first.
    let api = accounts::routes()
        .layer(ContextLayer::from_extension())
        .layer(middleware::from_fn_with_state(field_keys()?, auth::authenticate))
        .layer(log);
    let app = Router::new()
        .nest("/api", api)
        .route("/health", get("ok"))
        .route("/.well-known/jwks.json", keys.jwks_route())
        .layer(encryption(keys).await?)
        .layer(cors);

    let port = env::var("PORT")
        .map_or(Ok(3000), |port| port.parse())
        .map_err(|_| "PORT must be a port number")?;
    let listener = tokio::net::TcpListener::bind(("127.0.0.1", port)).await?;
    println!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app).await?)
}
