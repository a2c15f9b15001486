//! The layer and its builder.

use std::sync::Arc;

use sensitive_core::Rules;
use tower_layer::Layer;
use tracing::level_filters::LevelFilter;

use super::service::Log;
use super::settings::{Settings, Untyped};
use crate::shared::config_error::ConfigError;
use crate::shared::routes::Routes;

/// Sends request and response bodies to `tracing`, masked, with the target `sensitive_http::body`.
///
/// A [`SensitiveJson`](crate::SensitiveJson) body is logged in its masked view, and other JSON
/// and forms through the [`rules`](LogBuilder::rules). Of anything else, only the type and length
/// are logged, and the path, the query and other headers never are. Put the layer inside any
/// middleware that reads or encrypts bodies.
///
/// ```
/// use sensitive_http::LogLayer;
/// use tracing::{Level, level_filters::LevelFilter};
///
/// let layer = LogLayer::builder()
///     .rules(serde_json::from_str(r#"{ "$..password": "redact" }"#)?)
///     .route("/api/payments/**", Level::INFO)
///     .route("/health", LevelFilter::OFF)
///     .build()?;
/// let app: axum::Router = axum::Router::new().layer(layer);
/// # Ok::<(), axum::BoxError>(())
/// ```
#[derive(Debug, Clone)]
pub struct LogLayer(Arc<Settings>);

impl LogLayer {
    /// Starts from the defaults: `DEBUG`, 16 KiB, and no rules, so that only typed bodies are
    /// shown.
    ///
    /// ```
    /// assert!(sensitive_http::LogLayer::builder().build().is_ok());
    /// ```
    pub fn builder() -> LogBuilder {
        LogBuilder {
            level: LevelFilter::DEBUG,
            routes: Vec::new(),
            untyped_routes: None,
            rules: None,
            body_limit: 16 * 1024,
        }
    }
}

impl<S> Layer<S> for LogLayer {
    type Service = Log<S>;

    fn layer(&self, inner: S) -> Log<S> {
        Log { inner, settings: Arc::clone(&self.0) }
    }
}

/// Configures a [`LogLayer`].
///
/// ```
/// let layer = sensitive_http::LogLayer::builder()
///     .level(tracing::Level::INFO).body_limit(4096)
///     .build()?;
/// # Ok::<(), sensitive_http::ConfigError>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct LogBuilder {
    level: LevelFilter,
    routes: Vec<(String, LevelFilter)>,
    untyped_routes: Option<Vec<(String, Untyped)>>,
    rules: Option<Rules>,
    body_limit: usize,
}

impl LogBuilder {
    /// Logs untyped JSON through `rules`, and URL-encoded forms too if the rules have `names` or
    /// `scan`. What no rule names or finds is logged as it is. The rules also apply to a typed
    /// body's masked view.
    ///
    /// In a form, `user[password]` and `user.password` become nested objects, so a rule for
    /// `password` finds them. A form is left out if it has over 1,000 fields, is not UTF-8, or has a
    /// name that does not look like a field's, as when JSON is sent with a form's content type.
    ///
    /// ```
    /// let builder = sensitive_http::LogLayer::builder()
    ///     .rules(serde_json::from_str(r#"{ "$..email": "email" }"#)?);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    pub fn rules(mut self, rules: Rules) -> Self {
        self.rules = Some(rules);
        self
    }

    /// Logs untyped bodies only on the paths that match one of `patterns`, which may be none.
    /// Elsewhere a body is logged only if a [`SensitiveJson`](crate::SensitiveJson) read or wrote it.
    ///
    /// Without this, a body meant for a typed handler counts as untyped when a middleware reads it
    /// and answers by itself, and what only its type would mask is logged, unless the answer was
    /// 401, 403 or a [`Problem`](crate::Problem).
    ///
    /// ```
    /// let builder = sensitive_http::LogLayer::builder()
    ///     .rules(serde_json::from_str(r#"{ "$..email": "email" }"#)?)
    ///     .untyped_routes(["/webhooks/**"]);
    /// # Ok::<(), serde_json::Error>(())
    /// ```
    pub fn untyped_routes<'a>(mut self, patterns: impl IntoIterator<Item = &'a str>) -> Self {
        let routes =
            patterns.into_iter().map(|pattern| (pattern.to_owned(), Untyped::ThroughRules));
        self.untyped_routes.get_or_insert_default().extend(routes);
        self
    }

    /// The level for paths that no [`route`](Self::route) matches.
    ///
    /// ```
    /// let builder = sensitive_http::LogLayer::builder().level(tracing::Level::TRACE);
    /// ```
    pub fn level(mut self, level: impl Into<LevelFilter>) -> Self {
        self.level = level.into();
        self
    }

    /// The level, or `OFF`, for paths that match `pattern`, which reads as in
    /// [`include`](crate::EncryptionBuilder::include). Where patterns overlap, the quieter level
    /// applies.
    ///
    /// ```
    /// let builder = sensitive_http::LogLayer::builder()
    ///     .route("/login", tracing::level_filters::LevelFilter::OFF);
    /// ```
    pub fn route(mut self, pattern: impl Into<String>, level: impl Into<LevelFilter>) -> Self {
        self.routes.push((pattern.into(), level.into()));
        self
    }

    /// A longer body is logged as its type and length.
    ///
    /// ```
    /// let builder = sensitive_http::LogLayer::builder().body_limit(1024);
    /// ```
    pub fn body_limit(mut self, bytes: usize) -> Self {
        self.body_limit = bytes;
        self
    }

    /// Checks the patterns and makes the layer.
    ///
    /// ```
    /// assert!(sensitive_http::LogLayer::builder().route("login", tracing::Level::INFO).build().is_err());
    /// ```
    pub fn build(self) -> Result<LogLayer, ConfigError> {
        let levels = Routes::new(&self.routes, self.level, &[], LevelFilter::OFF)?;
        let untyped = match &self.untyped_routes {
            Some(routes) => {
                Routes::new(routes, Untyped::TypeAndLength, &[], Untyped::TypeAndLength)?
            }
            None => Routes::uniform(Untyped::ThroughRules),
        };
        let Self { rules, body_limit, .. } = self;
        Ok(LogLayer(Arc::new(Settings { levels, untyped, rules, body_limit })))
    }
}
