//! A tenant's data never falls back on the process's keys. These tests install some, so they have
//! a process of their own.

use std::convert::Infallible;
use std::sync::LazyLock;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::middleware::{self, Next};
use axum::response::IntoResponse;
use axum::routing::get;
use futures_util::{FutureExt, StreamExt, stream};
use sensitive_core::{
    BlindIndex, Context, Key, KeyScope, Keyring, Sensitive, Serialize, Stored, stored,
};
use sensitive_http::{ContextLayer, SensitiveJson};
use tower::ServiceExt;

static PROCESS: LazyLock<Keyring> = LazyLock::new(|| {
    let keys = Keyring::new(Key::generate());
    keys.clone().install();
    keys
});

#[derive(Serialize, Sensitive)]
struct AtRest(#[encrypt(at_rest, label = "pin")] u32);

#[derive(Serialize, Sensitive)]
struct Always(#[encrypt(label = "pin")] u32);

const EMAIL: BlindIndex = BlindIndex::new("email");

/// The token, or the error, from some polls into the request.
async fn write(value: impl Serialize) -> String {
    for _ in 0..3 {
        tokio::task::yield_now().await;
    }
    serde_json::to_string(&value).unwrap_or_else(|error| error.to_string())
}

fn rows() -> impl futures_util::Stream<Item = Result<String, Infallible>> + Unpin {
    stream::once(write(Stored(AtRest(1234))).map(Ok)).boxed()
}

/// The ways in which a handler can write a row.
const ROWS: [&str; 3] = ["/row", "/spawned", "/streamed"];

fn app(context: Context) -> Router {
    LazyLock::force(&PROCESS);
    let spawned = || tokio::spawn(KeyScope::current().run(|| write(Stored(AtRest(1234)))));
    Router::new()
        .route("/row", get(|| write(Stored(AtRest(1234)))))
        .route("/spawned", get(move || spawned().map(Result::unwrap)))
        .route("/streamed", get(async || Body::from_stream(rows())))
        .route(
            "/index",
            get(async || EMAIL.of("ana").map_err(|error| error.to_string()).into_response()),
        )
        .route("/own", get(|| write(stored(Always(1234)))))
        .route("/body", get(async || SensitiveJson(Always(1234))))
        .layer(ContextLayer::new(move |_| Some(context.clone())))
}

fn in_scope(app: Router, keys: &Keyring, tenant: &str) -> Router {
    let scope = keys.scope().bind(tenant);
    app.layer(middleware::from_fn(move |request: Request, next: Next| {
        scope.run(|| next.run(request))
    }))
}

async fn text(app: Router, path: &str) -> String {
    let response = app.oneshot(Request::get(path).body(Body::empty()).unwrap()).await.unwrap();
    let body = to_bytes(response.into_body(), 1024).await.unwrap();
    str::from_utf8(&body).unwrap().trim_matches('"').to_owned()
}

fn pin(keys: &Keyring, binding: &str, token: &str) -> Option<u32> {
    keys.field("pin").bind(binding).decrypt(token).ok()
}

async fn assert_storage_fails(app: Router, cause: &str) {
    for path in ROWS.into_iter().chain(["/index"]) {
        let error = text(app.clone(), path).await;
        assert!(error.contains(cause) && !error.contains("1234"), "{path}: {error}");
    }
    assert_eq!(pin(&PROCESS, "", write(Stored(AtRest(1))).await.trim_matches('"')), Some(1));
}

#[tokio::test]
async fn storage_fails_under_other_keys_than_the_context_names() {
    let app = app(Context::new().keyring(Keyring::new(Key::generate())));
    assert_storage_fails(app.clone(), "`keyring.scope()`").await;
    assert_storage_fails(in_scope(app, &PROCESS, ""), "`keyring.scope()`").await;
}

#[tokio::test]
async fn storage_fails_under_another_binding_than_the_context_names() {
    let app = app(Context::new().bind("acme"));
    assert_storage_fails(app.clone(), "the same `bind`").await;
    for binding in ["", "globex"] {
        assert_storage_fails(in_scope(app.clone(), &PROCESS, binding), "the same `bind`").await;
    }
}

#[tokio::test]
async fn a_scope_inside_the_layer_decides_only_what_it_names() {
    let inside = |scope: KeyScope| {
        let context = Context::new().keyring(Keyring::new(Key::generate())).bind("acme");
        Router::new()
            .route("/", get(move || scope.run(|| write(Stored(AtRest(1234))))))
            .layer(ContextLayer::new(move |_| Some(context.clone())))
    };
    assert!(text(inside(PROCESS.scope()), "/").await.contains("the same `bind`"));
    assert_eq!(pin(&PROCESS, "", &text(inside(PROCESS.scope().bind("")), "/").await), Some(1234));
}

#[tokio::test]
async fn a_stream_is_scoped_by_hand_where_there_is_no_layer() {
    let export = async || {
        let (scope, mut rows) = (KeyScope::current(), rows());
        Body::from_stream(stream::poll_fn(move |task| {
            scope.run_sync(|| rows.poll_next_unpin(task))
        }))
    };
    let keys = Keyring::new(Key::generate());
    let app = in_scope(Router::new().route("/", get(export)), &keys, "acme");
    assert_eq!(pin(&keys, "acme", &text(app, "/").await), Some(1234));
}

#[tokio::test]
async fn a_scope_gives_rows_and_bodies_each_tenants_keys() {
    let requests = (0..16).map(|number| {
        tokio::spawn(async move {
            let (keys, tenant) = (Keyring::new(Key::generate()), format!("tenant-{number}"));
            let (plain, keyed) = (Context::new(), Context::new().keyring(keys.clone()));
            for context in [plain.clone(), keyed.clone(), plain.bind(&tenant), keyed.bind(&tenant)]
            {
                for path in ROWS.into_iter().chain(["/body"]) {
                    let token = text(in_scope(app(context.clone()), &keys, &tenant), path).await;
                    assert_eq!(pin(&keys, &tenant, &token), Some(1234));
                }
            }
        })
    });
    for request in requests.collect::<Vec<_>>() {
        request.await.unwrap();
    }
}

#[tokio::test]
async fn a_service_with_one_keyring_needs_no_scope() {
    assert_eq!(pin(&PROCESS, "", &text(app(Context::new()), "/row").await), Some(1234));
}

#[tokio::test]
async fn a_handlers_own_encrypt_fields_stay_under_the_installed_keys() {
    let app = app(Context::new().keyring(Keyring::new(Key::generate())).bind("acme"));
    assert_eq!(pin(&PROCESS, "", &text(app, "/own").await), Some(1234));
}
