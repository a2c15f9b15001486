//! The layer and its builder.

use std::sync::Arc;
use std::time::Duration;

use axum::response::{IntoResponse, Response};
use http::request::Parts;
use tower_layer::Layer;

use super::freshness::Freshness;
use super::keys::KeySet;
use super::protect::Protect;
use super::replay::{MemoryStore, ReplayStore};
use super::service::Encryption;
use super::settings::Settings;
use crate::shared::config_error::ConfigError;
use crate::shared::problem::Problem;
use crate::shared::routes::Routes;

const LONGEST_WINDOW: Duration = Duration::from_secs(24 * 60 * 60);

/// Opens enveloped requests and encrypts their responses, so that handlers see only plain HTTP.
///
/// This adds to TLS and does not replace it. An envelope under a public key does not authenticate
/// the client.
///
/// ```
/// use axum::{Router, body::Body, http::Request, routing::get};
/// use sensitive_http::{EncryptionLayer, KeySet, Protect, ServerKey};
/// use tower::ServiceExt;
///
/// # #[tokio::main] async fn main() -> Result<(), axum::BoxError> {
/// let keys = KeySet::new([ServerKey::generate_ec("2026-01")?])?;
/// let app = Router::new()
///     .route("/api/balance", get(|| async { "1200" }))
///     .route("/.well-known/jwks.json", keys.jwks_route())
///     .layer(EncryptionLayer::builder(keys).include("/api/**", Protect::ALL).build()?);
///
/// let without_envelope = Request::get("/api/balance").body(Body::empty())?;
/// assert_eq!(app.oneshot(without_envelope).await?.status(), 400);
/// # Ok(()) }
/// ```
#[derive(Debug, Clone)]
pub struct EncryptionLayer(Arc<Settings>);

impl EncryptionLayer {
    /// Starts from the defaults: every route fully encrypted, a five-minute window, a
    /// [`MemoryStore`] and 16 MiB.
    ///
    /// ```
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
    /// # use sensitive_http::EncryptionLayer;
    /// let layer = EncryptionLayer::builder(keys).build()?;
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn builder(keys: KeySet) -> EncryptionBuilder {
        let settings = Settings {
            keys,
            routes: Routes::uniform(Some(Protect::ALL)),
            enabled: true,
            tolerant: false,
            pass_preflights: true,
            required: Box::new(|_| true),
            on_error: Box::new(Problem::into_response),
            freshness: Freshness {
                window: Duration::from_secs(5 * 60),
                store: Box::new(MemoryStore::default()),
            },
            body_limit: 16 * 1024 * 1024,
            response_timeout: Duration::from_secs(30),
        };
        EncryptionBuilder { settings, includes: Vec::new(), excludes: Vec::new() }
    }
}

impl<S> Layer<S> for EncryptionLayer {
    type Service = Encryption<S>;

    fn layer(&self, inner: S) -> Encryption<S> {
        Encryption { inner, settings: Arc::clone(&self.0) }
    }
}

/// Configures an [`EncryptionLayer`].
///
/// ```
/// use sensitive_http::Protect;
///
/// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
/// # use sensitive_http::EncryptionLayer;
/// let layer = EncryptionLayer::builder(keys)
///     .include("/api/**", Protect::ALL)
///     .include("/api/events", Protect::INTEGRITY)
///     .exclude("/api/health")
///     .build()?;
/// # Ok::<(), sensitive_http::ConfigError>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct EncryptionBuilder {
    settings: Settings,
    includes: Vec<(String, Option<Protect>)>,
    excludes: Vec<String>,
}

impl EncryptionBuilder {
    /// Protects the paths that match `pattern`. Once there is an include, paths that match none are
    /// left alone.
    ///
    /// Patterns name the full path, even inside a nested router. `*` matches within a segment and
    /// `**` any number of segments. A pattern that lies wholly inside another replaces it; where
    /// two merely overlap, both apply.
    ///
    /// ```
    /// use sensitive_http::Protect;
    ///
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
    /// # use sensitive_http::EncryptionLayer;
    /// let layer = EncryptionLayer::builder(keys)
    ///     .include("/api/*/card", Protect::BODY | Protect::RESPONSE)
    ///     .build()?;
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn include(mut self, pattern: impl Into<String>, protect: Protect) -> Self {
        self.includes.push((pattern.into(), Some(protect)));
        self
    }

    /// Leaves the paths that match `pattern` alone, whatever includes them.
    ///
    /// Routers and proxies read a path in different ways, so a path gets the strictest setting of
    /// all its readings: percent-decoded, in any case, and with `//`, `\`, `.`, `..`, `;params` or a
    /// trailing slash resolved. To exclude `/api/health` is therefore not to exclude `/api/health/`
    /// or `/api/%68ealth`.
    ///
    /// ```
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
    /// # use sensitive_http::EncryptionLayer;
    /// let layer = EncryptionLayer::builder(keys).exclude("/.well-known/**").build()?;
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn exclude(mut self, pattern: impl Into<String>) -> Self {
        self.excludes.push(pattern.into());
        self
    }

    /// Demands an envelope only of the requests for which `predicate` is true. One that is sent is
    /// always checked.
    ///
    /// The sender chooses the headers, so this is a way to migrate clients and not a defence.
    ///
    /// ```
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
    /// # use sensitive_http::EncryptionLayer;
    /// let layer = EncryptionLayer::builder(keys)
    ///     .require_when(|request| request.headers.get("x-app-version").is_none_or(|version| version != "1"))
    ///     .build()?;
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn require_when(
        mut self,
        predicate: impl Fn(&Parts) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.settings.required = Box::new(predicate);
        self
    }

    /// Lets a request with no envelope pass as plain HTTP, with a plain response. A bad envelope is
    /// still refused.
    ///
    /// ```
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
    /// # use sensitive_http::EncryptionLayer;
    /// let layer = EncryptionLayer::builder(keys).tolerant(true).build()?;
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn tolerant(mut self, tolerant: bool) -> Self {
        self.settings.tolerant = tolerant;
        self
    }

    /// With `false`, a CORS preflight is refused like any other request that has no envelope. Set
    /// that unless your CORS layer is inside this one.
    ///
    /// By default a preflight is passed on without its body, query and credentials, and only its
    /// status and CORS headers come back. Anyone can send one, and so call a handler that is routed
    /// with `any`, `options` or `fallback`.
    ///
    /// ```
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
    /// # use sensitive_http::EncryptionLayer;
    /// let app: axum::Router = axum::Router::new()
    ///     .layer(EncryptionLayer::builder(keys).pass_preflights(false).build()?)
    ///     .layer(tower_http::cors::CorsLayer::permissive());
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn pass_preflights(mut self, pass: bool) -> Self {
        self.settings.pass_preflights = pass;
        self
    }

    /// With `false`, the layer passes everything through untouched, and says so in a warning when
    /// it is built.
    ///
    /// ```
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
    /// # use sensitive_http::EncryptionLayer;
    /// let layer = EncryptionLayer::builder(keys).enabled(!cfg!(debug_assertions)).build()?;
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn enabled(mut self, enabled: bool) -> Self {
        self.settings.enabled = enabled;
        self
    }

    /// Makes the response for each of this layer's refusals. That response is sent unencrypted.
    ///
    /// ```
    /// use axum::response::IntoResponse;
    ///
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
    /// # use sensitive_http::EncryptionLayer;
    /// let layer = EncryptionLayer::builder(keys)
    ///     .on_error(|problem| (problem.status(), problem.kind().code()).into_response())
    ///     .build()?;
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn on_error(mut self, hook: impl Fn(Problem) -> Response + Send + Sync + 'static) -> Self {
        self.settings.on_error = Box::new(hook);
        self
    }

    /// How far an envelope's timestamp may be from the server's clock, either way: one second to
    /// one day.
    ///
    /// ```
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
    /// # use sensitive_http::EncryptionLayer;
    /// let layer = EncryptionLayer::builder(keys)
    ///     .window(std::time::Duration::from_secs(60))
    ///     .build()?;
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn window(mut self, window: Duration) -> Self {
        self.settings.freshness.window = window;
        self
    }

    /// Where request ids are remembered. A store that fails, or takes over two seconds, refuses the
    /// request.
    ///
    /// ```
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
    /// # use sensitive_http::EncryptionLayer;
    /// let layer = EncryptionLayer::builder(keys)
    ///     .replay_store(sensitive_http::MemoryStore::new(50_000))
    ///     .build()?;
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn replay_store(mut self, store: impl ReplayStore) -> Self {
        self.settings.freshness.store = Box::new(store);
        self
    }

    /// The most bytes held of one body: a request's as sent, a response's before encryption.
    ///
    /// ```
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
    /// # use sensitive_http::EncryptionLayer;
    /// let layer = EncryptionLayer::builder(keys).body_limit(1024 * 1024).build()?;
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn body_limit(mut self, bytes: usize) -> Self {
        self.settings.body_limit = bytes;
        self
    }

    /// How long to wait for a response body to end before withholding it. The default is 30
    /// seconds.
    ///
    /// ```
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
    /// # use sensitive_http::EncryptionLayer;
    /// let layer = EncryptionLayer::builder(keys)
    ///     .response_timeout(std::time::Duration::from_secs(120))
    ///     .build()?;
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn response_timeout(mut self, timeout: Duration) -> Self {
        self.settings.response_timeout = timeout;
        self
    }

    /// Checks the patterns and the window, and makes the layer.
    ///
    /// ```
    /// # let keys = sensitive_http::KeySet::new([sensitive_http::ServerKey::generate_ec("a")?])?;
    /// # use sensitive_http::EncryptionLayer;
    /// let error = EncryptionLayer::builder(keys).exclude("/users/{id}").build().unwrap_err();
    /// assert!(error.to_string().contains("write `*` for a parameter"));
    /// # Ok::<(), sensitive_http::ConfigError>(())
    /// ```
    pub fn build(self) -> Result<EncryptionLayer, ConfigError> {
        let Self { mut settings, includes, excludes } = self;
        if !(Duration::from_secs(1)..=LONGEST_WINDOW).contains(&settings.freshness.window) {
            return Err(ConfigError::new("the time window must be between one second and one day"));
        }
        let unmatched = includes.is_empty().then_some(Protect::ALL);
        settings.routes = Routes::new(&includes, unmatched, &excludes, None)?;
        if !settings.enabled {
            tracing::warn!("the encryption layer is switched off");
        }
        Ok(EncryptionLayer(Arc::new(settings)))
    }
}
