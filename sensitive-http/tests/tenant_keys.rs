//! A tenant's data never falls back on the process's keys. These tests install some, so they have
//! a process of their own.

use std::sync::LazyLock;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::middleware::{self, Next};
use axum::response::IntoResponse;
use axum::routing::get;
use sensitive_core::{BlindIndex, Context, Key, Keyring, Sensitive, Serialize, Stored, stored};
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

fn app(context: Context) -> Router {
    LazyLock::force(&PROCESS);
    Router::new()
        .route("/row", get(|| write(Stored(AtRest(1234)))))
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

#[tokio::test]
async fn with_tenant_keys_in_the_context_alone_storage_is_an_error() {
    let app = app(Context::new().keyring(Keyring::new(Key::generate())));
    for path in ["/row", "/index"] {
        let error = text(app.clone(), path).await;
        assert!(error.contains("`keyring.scope()`") && !error.contains("1234"), "{error}");
    }
    assert_eq!(pin(&PROCESS, "", write(Stored(AtRest(1))).await.trim_matches('"')), Some(1));
}

#[tokio::test]
async fn a_scope_gives_rows_and_bodies_each_tenants_keys() {
    let requests = (0..16).map(|number| {
        tokio::spawn(async move {
            let (keys, tenant) = (Keyring::new(Key::generate()), format!("tenant-{number}"));
            for context in [Context::new(), Context::new().keyring(keys.clone())] {
                for path in ["/row", "/body"] {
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
