use std::convert::Infallible;
use std::sync::LazyLock;

use axum::extract::{DefaultBodyLimit, Request};
use axum::middleware::{self, Next};
use axum::response::IntoResponse;
use axum::routing::{get, post, put};
use axum::{Extension, Router};
use http::StatusCode;
use sensitive_core::{Audience, Context, Deserialize, Key, Keyring, Sensitive, Serialize};
use sensitive_http::{ContextLayer, SensitiveJson, SensitivePath, SensitiveQuery};
use serde_json::{Value, json};
use tower::Layer;

use crate::support::*;

const SUPPORT: Audience = Audience::new("support");

static FIELD_KEYS: LazyLock<Keyring> = LazyLock::new(|| Keyring::new(Key::generate()));

#[derive(Serialize, Deserialize, Sensitive)]
struct Account {
    #[encrypt(deterministic, label = "account.id")]
    id: u64,
    #[sensitive(card, reveal = [SUPPORT])]
    card: String,
    age: u8,
}

#[derive(Deserialize, Sensitive)]
struct Id {
    #[encrypt(deterministic, label = "account.id")]
    id: u64,
}

#[derive(Deserialize, Sensitive)]
struct Page {
    #[encrypt(deterministic, label = "account.id")]
    after: Option<u64>,
    limit: Option<u8>,
}

fn account() -> Account {
    Account { id: 23, card: "4111111111111111".into(), age: 40 }
}

/// The tenant is the `x-user` header; a tenant named `support` also sees cards.
async fn authenticate(mut request: Request, next: Next) -> impl IntoResponse {
    if let Some(user) = request.headers().get("x-user").cloned() {
        let context = Context::new().keyring(FIELD_KEYS.clone()).bind(user.as_bytes());
        request.extensions_mut().insert(if user == "support" {
            context.audience(SUPPORT)
        } else {
            context
        });
    }
    next.run(request).await
}

fn routes() -> Router {
    let list = async || {
        for _ in 0..3 {
            tokio::task::yield_now().await;
        }
        SensitiveJson([account()])
    };
    let update = async |SensitivePath(path): SensitivePath<Id>, body: SensitiveJson<Account>| {
        format!("{} {}", path.id, body.id)
    };
    Router::new()
        .route("/accounts", get(list))
        .route("/accounts/{id}", put(update))
        .route(
            "/page",
            get(async |SensitiveQuery(page): SensitiveQuery<Page>| {
                format!("{:?} {:?}", page.after, page.limit)
            }),
        )
        .route(
            "/read",
            post(async |body: Option<SensitiveJson<Account>>| body.is_some().to_string()),
        )
}

fn authenticated(routes: Router) -> Router {
    routes.layer(ContextLayer::from_extension()).layer(middleware::from_fn(authenticate))
}

async fn as_user(app: &Router, user: &str, method: &str, target: &str, body: &str) -> Answer {
    let mut request = plain(method, target, body);
    request.headers_mut().insert("x-user", user.parse().unwrap());
    send(app, request).await
}

async fn listed(app: &Router, user: &str) -> Value {
    as_user(app, user, "GET", "/accounts", "").await.json()[0].take()
}

#[tokio::test]
async fn an_id_goes_out_encrypted_and_comes_back_in_a_path_a_query_and_a_body() {
    let app = authenticated(routes());
    let account = listed(&app, "acme").await;
    let id = account["id"].as_str().unwrap();
    assert!(id.starts_with("enc1_"));
    assert_eq!(
        as_user(&app, "acme", "PUT", &format!("/accounts/{id}"), &account.to_string()).await.text(),
        "23 23"
    );
    assert_eq!(
        as_user(&app, "acme", "GET", &format!("/page?after={id}&limit=5"), "").await.text(),
        "Some(23) Some(5)"
    );
    assert_eq!(as_user(&app, "acme", "GET", "/page", "").await.text(), "None None");
}

#[tokio::test]
async fn a_tampered_foreign_or_plain_id_gets_400() {
    let app = authenticated(routes());
    let (ours, theirs) = (listed(&app, "acme").await, listed(&app, "globex").await);
    let mut tampered = ours["id"].as_str().unwrap().to_owned();
    tampered.replace_range(20..21, if &tampered[20..21] == "A" { "B" } else { "A" });
    for id in [&tampered, theirs["id"].as_str().unwrap(), "4111", "%ff"] {
        let in_path =
            as_user(&app, "acme", "PUT", &format!("/accounts/{id}"), &ours.to_string()).await;
        let in_query = as_user(&app, "acme", "GET", &format!("/page?after={id}"), "").await;
        for answer in [in_path, in_query] {
            answer.assert_problem(400, "invalid_parameter");
            assert!(!answer.text().contains(id));
        }
    }
    let unknown_key = Keyring::new(Key::generate()).field("account.id").encrypt(&23).unwrap();
    for id in [&tampered, &unknown_key] {
        let answer = as_user(&app, "acme", "PUT", &format!("/accounts/{id}"), "").await;
        assert_eq!(answer.json()["detail"], "the field `id` in the path is not valid");
    }
    as_user(&app, "acme", "POST", "/read", &theirs.to_string())
        .await
        .assert_problem(422, "invalid_body");
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn interleaved_requests_keep_their_own_contexts() {
    let app = authenticated(routes());
    let mut requests = tokio::task::JoinSet::new();
    for (user, card) in [("support", "4111111111111111"), ("acme", "************1111")].repeat(100)
    {
        let app = app.clone();
        requests.spawn(async move {
            let account = listed(&app, user).await;
            let field = FIELD_KEYS.field("account.id").bind(user.as_bytes());
            account["card"] == card
                && field.decrypt::<u64>(account["id"].as_str().unwrap()).is_ok_and(|id| id == 23)
        });
    }
    assert_eq!(requests.join_all().await, [true; 200]);
}

#[tokio::test]
async fn without_a_context_nothing_is_read_or_written() {
    let wrong_order =
        routes().layer(middleware::from_fn(authenticate)).layer(ContextLayer::from_extension());
    let inner_declines = authenticated(routes().layer(ContextLayer::new(|_| None)));
    for app in [routes(), wrong_order, inner_declines] {
        for (method, target) in
            [("GET", "/accounts"), ("PUT", "/accounts/1"), ("GET", "/page"), ("POST", "/read")]
        {
            as_user(&app, "support", method, target, "{}")
                .await
                .assert_problem(500, "misconfigured");
        }
    }
}

#[tokio::test]
async fn a_service_that_answers_before_it_is_polled_has_the_context() {
    let eager = tower::service_fn(|_: Request| {
        std::future::ready(Ok::<_, Infallible>(SensitiveJson(account()).into_response()))
    });
    let layer = ContextLayer::new(|_| Some(Context::new().keyring(FIELD_KEYS.clone())));
    let app = Router::new().fallback_service(layer.layer(eager));
    let answer = send(&app, plain("GET", "/", "")).await;
    assert_eq!((answer.status.as_u16(), &answer.json()["age"]), (200, &json!(40)));
}

#[tokio::test]
async fn a_panicking_handler_leaves_no_context_behind() {
    let app = authenticated(
        Router::new().route("/", get(async || -> () { std::panic::resume_unwind(Box::new(())) })),
    );
    assert!(
        tokio::spawn(async move { as_user(&app, "support", "GET", "/", "").await }).await.is_err()
    );
    assert_eq!(SensitiveJson(account()).into_response().status(), 500);
}

#[tokio::test]
async fn a_value_that_cannot_be_written_is_a_500_whatever_status_the_handler_chose() {
    let keyless = Router::new()
        .route("/", get(async || (StatusCode::CREATED, SensitiveJson(account()))))
        .layer(ContextLayer::from_extension())
        .layer(Extension(Context::new()));
    send(&keyless, plain("GET", "/", "")).await.assert_problem(500, "misconfigured");
}

#[tokio::test]
async fn a_missing_key_is_the_servers_fault() {
    let account = listed(&authenticated(routes()), "acme").await;
    let id = account["id"].as_str().unwrap();
    let keyless = routes().layer(ContextLayer::new(|_| Some(Context::new())));
    for (method, target) in [
        ("PUT", format!("/accounts/{id}")),
        ("GET", format!("/page?after={id}")),
        ("POST", "/read".into()),
    ] {
        send(&keyless, plain(method, &target, &account.to_string()))
            .await
            .assert_problem(500, "misconfigured");
    }
}

#[tokio::test]
async fn a_bad_body_is_refused_by_cause_and_never_quoted() {
    let app = authenticated(routes()).layer(DefaultBodyLimit::max(200));
    let id = listed(&app, "acme").await["id"].take();
    let cases = [
        (r#"{"card": "4111"#.to_owned(), 400, "invalid_json", "line 1"),
        (
            format!("{} 4111", json!({ "id": id, "card": "", "age": 1 })),
            400,
            "invalid_json",
            "line 1",
        ),
        (r#"{"age": "4111"}"#.to_owned(), 422, "invalid_body", "column 14"),
        (r#"{"age": 4111}"#.to_owned(), 422, "invalid_body", "column 12"),
        (r#""4111""#.to_owned(), 422, "invalid_body", "line 1"),
        (json!({ "id": id, "card": "4111" }).to_string(), 422, "invalid_body", "`age` is missing"),
        ("4111".repeat(100), 413, "body_too_large", "limit"),
    ];
    for (body, status, code, cause) in cases {
        let answer = as_user(&app, "acme", "POST", "/read", &body).await;
        answer.assert_problem(status, code);
        assert!(answer.text().contains(cause), "{}", answer.text());
    }
    as_user(&app, "acme", "GET", "/page?limit=4111", "")
        .await
        .assert_problem(400, "invalid_parameter");
}

#[tokio::test]
async fn any_json_content_type_is_read_and_no_other() {
    let app = authenticated(routes());
    let body = listed(&app, "acme").await.to_string();
    let post = async |content_type: Option<&str>| {
        let request = Request::post("/read").header("x-user", "acme");
        let request = content_type
            .into_iter()
            .fold(request, |request, name| request.header("content-type", name));
        send(&app, request.body(body.clone().into()).unwrap()).await
    };
    for name in
        ["application/json; charset=utf-8", "Application/JSON", "application/merge-patch+json"]
    {
        assert_eq!(post(Some(name)).await.text(), "true");
    }
    for name in ["text/plain", "application/jsonp", "text/plain; x=application/json"] {
        post(Some(name)).await.assert_problem(415, "unsupported_media_type");
    }
    assert_eq!(post(None).await.text(), "false");
}

#[test]
fn debug_shows_no_protected_value() {
    let shown = format!(
        "{:?} {:?} {:?}",
        SensitiveJson(account()),
        SensitivePath(4111),
        SensitiveQuery(4111)
    );
    assert!(
        shown.contains("************1111") && !shown.contains("4111") && !shown.contains("23"),
        "{shown}"
    );
}
