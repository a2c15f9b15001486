//! Choosing the request's `Context`.

use std::cell::RefCell;
use std::fmt;
use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;

use axum::body::Body;
use axum::extract::Request;
use axum::response::Response;
use http::request::Parts;
use sensitive_core::__private::require_scope;
use sensitive_core::Context;
use tower_layer::Layer;

use crate::shared::middleware::middleware;
use crate::shared::problem::{Problem, ProblemKind};
use crate::shared::task_local::scoped;

thread_local! {
    static CONTEXT: RefCell<Option<Context>> = const { RefCell::new(None) };
}

/// The context of the request being served. There is no default: it would have no tenant's key or
/// binding.
pub(super) fn current() -> Result<Context, Problem> {
    CONTEXT.with_borrow(Clone::clone).ok_or_else(|| {
        let detail = "the request has no context; add a ContextLayer inside the middleware that authenticates it";
        Problem::new(ProblemKind::Misconfigured, detail)
    })
}

/// Gives each request the [`Context`] under which its typed bodies and parameters are read and
/// written.
///
/// Put it inside your authentication middleware. Where layers are nested, the innermost decides.
///
/// The context does not reach a handler's database calls; run the request in `keyring.scope()` for
/// those. If the context has a keyring and there is no scope, columns, `at_rest` fields and blind
/// indexes fail rather than use the process's keys.
///
/// ```
/// use axum::{Router, routing::get};
/// use sensitive_core::Context;
/// use sensitive_http::{ContextLayer, SensitiveJson};
///
/// /// Put in the request's extensions by your own middleware.
/// #[derive(Clone)]
/// struct User { tenant: String }
///
/// let app: Router = Router::new()
///     .route("/", get(|| async { SensitiveJson([1, 2]) }))
///     .layer(ContextLayer::new(|request| {
///         let user = request.extensions.get::<User>()?;
///         Some(Context::new().bind(user.tenant.as_bytes()))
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
    let guard = context.clone().unwrap_or_default();
    let mut handler = pin!(scoped(&CONTEXT, context, || next(Request::from_parts(head, body))));
    // The context's keys are not put in force for the handler, which may keep data of its own under
    // the process's. Storage that would take those for the tenant's is refused instead.
    let mut response = poll_fn(|cx| require_scope(&guard, || handler.as_mut().poll(cx))).await?;
    // In `(StatusCode::CREATED, SensitiveJson(value))`, axum sets the status even if the value
    // could not be written.
    if let Some(problem) =
        response.extensions().get::<Problem>().filter(|_| response.status().is_success())
    {
        *response.status_mut() = problem.status();
    }
    Ok(response)
}
