//! Choosing the request's `Context`.

use std::fmt;
use std::sync::Arc;

use axum::body::Body;
use axum::extract::Request;
use axum::response::Response;
use http::request::Parts;
use sensitive_core::{Context, KeyScope};
use tower_layer::Layer;

use super::scoped_body::ScopedBody;
use crate::shared::middleware::middleware;
use crate::shared::problem::{Problem, ProblemKind};

tokio::task_local! {
    /// For `IntoResponse`, which is not given the request.
    static CONTEXT: Option<Context>;
}

/// The context of the request being served. There is no default: it would have no tenant's key or
/// binding.
pub(super) fn current() -> Result<Context, Problem> {
    CONTEXT.try_with(Clone::clone).ok().flatten().ok_or_else(|| {
        let detail = "the request has no context; add a ContextLayer inside the middleware that authenticates it";
        Problem::new(ProblemKind::Misconfigured, detail)
    })
}

/// Gives each request the [`Context`] under which its typed bodies and parameters are read and
/// written.
///
/// Put it inside your authentication middleware. Where layers are nested, the innermost decides.
///
/// A handler's database calls use the [`KeyScope`] that the request runs in, and a streamed response
/// keeps the scope that is around this layer. If the context names a keyring or a binding which
/// that scope lacks, columns, `at_rest` fields and blind indexes fail. A scope or a context inside
/// the layer may name others on purpose. A bare `#[encrypt]` field that a handler serializes by
/// itself is not checked, and uses the scope's keys or else the process's.
///
/// ```
/// use axum::{Router, routing::get};
/// use sensitive_core::{Audience, Context};
/// use sensitive_http::{ContextLayer, SensitiveJson};
///
/// /// Put in the request's extensions by your own middleware.
/// #[derive(Clone)]
/// struct User { role: Audience }
///
/// let app: Router = Router::new()
///     .route("/", get(|| async { SensitiveJson([1, 2]) }))
///     .layer(ContextLayer::new(|request| {
///         let user = request.extensions.get::<User>()?;
///         Some(Context::new().audience(user.role))
///     }));
/// ```
#[derive(Clone)]
pub struct ContextLayer(Arc<Choose>);

type Choose = dyn Fn(&Parts) -> Option<Context> + Send + Sync;

impl ContextLayer {
    /// Asks `choose` for each request's context. After `None`, typed bodies and parameters answer
    /// 500.
    ///
    /// ```
    /// let same_for_all = sensitive_http::ContextLayer::new(|_| Some(sensitive_core::Context::new()));
    /// ```
    pub fn new(choose: impl Fn(&Parts) -> Option<Context> + Send + Sync + 'static) -> Self {
        Self(Arc::new(choose))
    }

    /// Uses the [`Context`] that an outer middleware put in the request's extensions.
    ///
    /// ```
    /// let app: axum::Router = axum::Router::new()
    ///     .layer(sensitive_http::ContextLayer::from_extension())
    ///     .layer(axum::Extension(sensitive_core::Context::new()));
    /// ```
    pub fn from_extension() -> Self {
        Self::new(|request| request.extensions.get().cloned())
    }
}

impl fmt::Debug for ContextLayer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ContextLayer").finish_non_exhaustive()
    }
}

impl<S> Layer<S> for ContextLayer {
    type Service = WithContext<S>;

    fn layer(&self, inner: S) -> WithContext<S> {
        WithContext { inner, settings: self.clone() }
    }
}

/// The service that [`ContextLayer`] makes.
///
/// ```
/// use sensitive_http::{ContextLayer, WithContext};
/// use tower::Layer;
///
/// let service: WithContext<axum::Router> = ContextLayer::from_extension().layer(axum::Router::new());
/// ```
#[derive(Debug, Clone)]
pub struct WithContext<S> {
    inner: S,
    settings: ContextLayer,
}

middleware!(WithContext, serve);

async fn serve<F, E>(
    layer: ContextLayer,
    head: Parts,
    body: Body,
    next: impl FnOnce(Request) -> F,
) -> Result<Response, E>
where
    F: Future<Output = Result<Response, E>>,
{
    let context = (layer.0)(&head);
    // The context's keys are only checked. To put them in force would move a running service's new
    // rows to another key or binding unasked, and its lookups would silently miss the old ones.
    let scope = KeyScope::current().checked_against(context.as_ref().unwrap_or(&Context::new()));
    let handler = CONTEXT.scope(context, async { next(Request::from_parts(head, body)).await });
    let mut response = scope.run(|| handler).await?;
    // In `(StatusCode::CREATED, SensitiveJson(value))`, axum sets the status even if the value
    // could not be written.
    if let Some(problem) =
        response.extensions().get::<Problem>().filter(|_| response.status().is_success())
    {
        *response.status_mut() = problem.status();
    }
    Ok(response.map(|body| Body::new(ScopedBody { body, scope })))
}
