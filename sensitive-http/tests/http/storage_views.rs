use std::sync::LazyLock;

use axum::Router;
use axum::routing::{get, post};
use sensitive_core::{
    Audience, Context, Deserialize, Key, Keyring, Plain, Sensitive, Serialize, Stored,
};
use sensitive_http::{ContextLayer, LogLayer, SensitiveJson, SensitivePath, SensitiveQuery};
use serde_json::json;

use crate::logging::logged;
use crate::support::*;

const SUPPORT: Audience = Audience::new("support");

static FIELD_KEYS: LazyLock<Keyring> = LazyLock::new(|| Keyring::new(Key::generate()));

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(explicit)]
struct User {
    #[encrypt(at_rest, label = "user.ssn")]
    #[sensitive(id_number, reveal = [SUPPORT])]
    ssn: String,
    #[encrypt(at_rest, label = "user.salary")]
    salary: u32,
    #[sensitive(email, log_only)]
    email: String,
}

const CLEAR: &str = r#"{"ssn":"078-05-1120","salary":90000,"email":"ana@example.com"}"#;
const PLAIN: &str = r#"{"ssn":"***-**-1120","salary":90000,"email":"ana@example.com"}"#;
const MASKED: &str = r#"{"ssn":"***-**-1120","salary":"****","email":"a****@example.com"}"#;

fn app(context: Context) -> Router {
    let summary = |user: &User| format!("{} {}", user.ssn, user.salary);
    let context = context.keyring(FIELD_KEYS.clone());
    Router::new()
        .route("/bare", post(async |user: SensitiveJson<User>| user))
        .route("/plain", post(async |user: SensitiveJson<Plain<User>>| user))
        .route(
            "/save",
            post(async |SensitiveJson(user): SensitiveJson<User>| SensitiveJson(Stored(user))),
        )
        .route(
            "/load",
            post(async |SensitiveJson(Stored(user)): SensitiveJson<Stored<User>>| {
                SensitiveJson(user)
            }),
        )
        .route(
            "/query",
            get(move |SensitiveQuery(user): SensitiveQuery<User>| async move { summary(&user) }),
        )
        .route(
            "/path/{ssn}/{salary}/{email}",
            get(move |SensitivePath(user): SensitivePath<User>| async move { summary(&user) }),
        )
        .layer(ContextLayer::new(move |_| Some(context.clone())))
        .layer(LogLayer::builder().build().unwrap())
}

/// The answer, once both bodies are shown to be logged masked.
async fn exchange(context: Context, path: &str, body: &str) -> Answer {
    let (answer, lines) = logged(&app(context), plain("POST", path, body)).await;
    let bodies: Vec<_> =
        lines.iter().filter_map(|line| Some(line.split_once("body=")?.1)).collect();
    assert_eq!(bodies, [MASKED; 2], "{path}: {lines:?}");
    answer
}

#[tokio::test]
async fn an_explicit_type_with_at_rest_fields_follows_the_callers_context() {
    let views = [
        (Context::new(), PLAIN),
        (Context::new().audience(SUPPORT), CLEAR),
        (Context::revealed(), CLEAR),
        (Context::masked(), MASKED),
    ];
    for (context, expected) in views {
        assert_eq!(exchange(context, "/bare", CLEAR).await.text(), expected);
    }
}

#[tokio::test]
async fn a_plain_body_is_sent_in_the_plain_view_and_logged_masked() {
    for context in [Context::new(), Context::new().audience(SUPPORT), Context::stored()] {
        assert_eq!(exchange(context, "/plain", CLEAR).await.text(), PLAIN);
    }
}

#[tokio::test]
async fn a_stored_body_carries_the_callers_tokens_and_is_logged_masked() {
    let acme = || Context::new().bind("acme").audience(SUPPORT);
    let saved = exchange(acme(), "/save", CLEAR).await;
    let ssn = FIELD_KEYS.field("user.ssn").bind("acme");
    assert_eq!(
        ssn.decrypt::<String>(saved.json()["ssn"].as_str().unwrap()).unwrap(),
        "078-05-1120"
    );
    assert_eq!(exchange(acme(), "/load", saved.text()).await.text(), CLEAR);

    let globex = app(Context::new().bind("globex"));
    send(&globex, plain("POST", "/load", saved.text())).await.assert_problem(422, "invalid_body");
}

#[tokio::test]
async fn a_body_in_the_wrong_view_is_refused_by_field_and_not_logged() {
    let token = FIELD_KEYS.field("user.ssn").encrypt(&"078-05-1120").unwrap();
    let with_token = json!({ "ssn": token, "salary": 1, "email": "ana@example.com" }).to_string();
    for (path, body) in [("/bare", &*with_token), ("/plain", &with_token), ("/load", CLEAR)] {
        let (answer, lines) = logged(&app(Context::new()), plain("POST", path, body)).await;
        answer.assert_problem(422, "invalid_body");
        assert!(answer.text().contains("ssn`"), "{}", answer.text());
        let said = lines.concat() + answer.text();
        assert!(!["078", "ana@", &token].iter().any(|value| said.contains(value)), "{said}");
    }
}

#[tokio::test]
async fn at_rest_parameters_are_read_in_the_clear() {
    let token = FIELD_KEYS.field("user.ssn").encrypt(&"078-05-1120").unwrap();
    for target in ["/query?ssn=SSN&salary=90000&email=a", "/path/SSN/90000/a"] {
        let with = async |ssn: &str| {
            send(&app(Context::new()), plain("GET", &target.replace("SSN", ssn), "")).await
        };
        assert_eq!(with("078-05-1120").await.text(), "078-05-1120 90000");
        with(&token).await.assert_problem(400, "invalid_parameter");
    }
}

#[test]
fn debug_of_a_wrapped_body_is_masked() {
    let user = || serde_json::from_str::<Plain<User>>(CLEAR).unwrap().0;
    let expected = format!("SensitiveJson({MASKED})");
    assert_eq!(format!("{:?}", SensitiveJson(Plain(user()))), expected);
    assert_eq!(format!("{:?}", SensitiveJson(Stored(user()))), expected);
}
