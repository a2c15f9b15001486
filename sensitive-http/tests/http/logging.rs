use std::cell::RefCell;
use std::io;
use std::sync::Once;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::Request;
use axum::middleware::{self, Next};
use axum::response::IntoResponse;
use axum::routing::post;
use futures_util::{StreamExt, stream};
use http::StatusCode;
use sensitive_core::{Context, Deserialize, Sensitive, Serialize};
use sensitive_http::{ContextLayer, LogBuilder, LogLayer, SensitiveJson};
use tracing::level_filters::LevelFilter;
use tracing::{Instrument, Level};

use crate::support::*;

thread_local! {
    static WRITTEN: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

struct ThisThread;

impl io::Write for ThisThread {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        WRITTEN.with_borrow_mut(|written| written.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The answer, and every line logged on the way to it.
pub async fn logged(app: &Router, request: Request) -> (Answer, Vec<String>) {
    static SUBSCRIBE: Once = Once::new();
    SUBSCRIBE.call_once(|| {
        tracing_subscriber::fmt()
            .with_max_level(Level::DEBUG)
            .without_time()
            .with_ansi(false)
            .with_target(false)
            .with_writer(|| ThisThread)
            .init();
    });
    WRITTEN.take();
    let answer = send(app, request).await;
    (
        answer,
        String::from_utf8(WRITTEN.take())
            .unwrap()
            .lines()
            .map(|line| line.trim().to_owned())
            .collect(),
    )
}

#[track_caller]
fn assert_no_body(lines: &[String]) {
    assert!(lines.iter().any(|line| line.contains("request method=")), "{lines:?}");
    assert!(
        !lines.iter().any(|line| line.contains("4111")
            || line.contains("request method=") && line.contains("body=")),
        "{lines:?}"
    );
}

#[derive(Serialize, Deserialize, Sensitive)]
struct Payment {
    #[sensitive(card)]
    number: String,
    extra: Option<serde_json::Value>,
}

const PAYMENT: &str = r#"{"number":"4111111111111111","extra":null}"#;

fn with_rules() -> LogBuilder {
    LogLayer::builder().rules(serde_json::from_str(r#"{ "$..card": "card" }"#).unwrap())
}

/// `/typed` writes the revealed view, so that the wire holds what the log must not.
fn routes() -> Router {
    Router::new()
        .route("/typed", post(async |payment: SensitiveJson<Payment>| payment))
        .route("/raw/{name}", post(echo))
        .route("/unread", post(StatusCode::NOT_FOUND))
        .layer(ContextLayer::new(|_| Some(Context::revealed())))
}

fn app(builder: LogBuilder) -> Router {
    routes().layer(builder.build().unwrap())
}

#[tokio::test]
async fn typed_bodies_are_logged_masked_whatever_the_client_is_shown() {
    let (answer, lines) = logged(&app(LogLayer::builder()), plain("POST", "/typed", PAYMENT)).await;
    assert_eq!(answer.text(), PAYMENT);
    let rest = r#"content_type="application/json" length=42 body={"number":"************1111","extra":null}"#;
    assert_eq!(
        lines,
        [
            format!(r#"DEBUG request method="POST" route="/typed" {rest}"#),
            format!(r#"DEBUG response method="POST" route="/typed" status=200 {rest}"#)
        ]
    );
}

#[tokio::test]
async fn other_json_goes_through_the_rules_on_one_line_without_the_path_or_query() {
    let sent = "{\n\"card\":\"4111111111111111\",\r\n\"n\":1}";
    let (answer, lines) =
        logged(&app(with_rules()), plain("POST", "/raw/maria?card=4111", sent)).await;
    assert_eq!((answer.text(), lines.len()), (sent, 2));
    for line in lines {
        assert!(line.ends_with(r#"body={"card":"************1111","n":1}"#), "{line}");
        assert!(
            line.contains(r#"route="/raw/{name}""#)
                && !line.contains("maria")
                && !line.contains("4111"),
            "{line}"
        );
    }
}

#[tokio::test]
async fn rules_run_in_the_masked_view_and_need_no_key() {
    let rules = r#"{ "$.card": { "encrypt": { "label": "card" } } }"#;
    let app = app(LogLayer::builder().rules(serde_json::from_str(rules).unwrap()));
    let (_, lines) = logged(&app, plain("POST", "/raw/a", SECRET)).await;
    assert!(lines[0].ends_with(r#"body={"card":"****"}"#), "{lines:?}");
}

#[tokio::test]
async fn rules_reach_free_form_json_inside_a_typed_body() {
    let sent = format!(r#"{{"number":"","extra":{SECRET}}}"#);
    let (_, lines) = logged(&app(with_rules()), plain("POST", "/typed", &sent)).await;
    assert_eq!(
        lines.iter().filter(|line| line.contains(r#"{"card":"************1111"}"#)).count(),
        2,
        "{lines:?}"
    );
}

#[tokio::test]
async fn what_cannot_be_masked_is_logged_as_type_and_length() {
    let cases = [
        (LogLayer::builder(), "/raw/a", "application/json", SECRET),
        (with_rules(), "/raw/a", "text/plain", SECRET),
        (with_rules(), "/raw/a", "application/json", r#"{"x":"4111"#),
        (with_rules(), "/raw/a", "application/json", r#"{} "4111""#),
        (with_rules().body_limit(SECRET.len() - 1), "/raw/a", "application/json", SECRET),
        (with_rules().body_limit(PAYMENT.len() - 1), "/typed", "application/json", PAYMENT),
        (with_rules(), "/typed", "application/json", r#"{"nubmer":"4111111111111111"}"#),
        (with_rules(), "/unread", "application/json", PAYMENT),
    ];
    for (builder, path, content_type, body) in cases {
        let request = || {
            Request::post(path)
                .header("content-type", format!("{content_type}; x=4111"))
                .body(body.into())
                .unwrap()
        };
        let (answer, lines) = logged(&app(builder), request()).await;
        assert_no_body(&lines);
        assert!(
            lines.iter().any(|line| line
                .ends_with(&format!(r#"content_type="{content_type}" length={}"#, body.len()))),
            "{lines:?}"
        );
        assert_eq!(answer, send(&routes(), request()).await);
    }
}

#[tokio::test]
async fn a_typed_body_refused_by_a_middleware_that_read_it_is_not_logged_raw() {
    let refuse = async |_: Bytes, _: Next| StatusCode::UNAUTHORIZED;
    let app = routes().layer(middleware::from_fn(refuse)).layer(with_rules().build().unwrap());
    assert_no_body(&logged(&app, plain("POST", "/typed", PAYMENT)).await.1);
}

#[tokio::test]
async fn a_body_that_a_middleware_answers_is_logged_only_on_the_untyped_routes() {
    for status in [StatusCode::OK, StatusCode::BAD_REQUEST, StatusCode::TOO_MANY_REQUESTS] {
        let answer_from_cache = move |body: Bytes, _: Next| async move {
            (status, [("content-type", "application/json")], body)
        };
        let routes = routes().layer(middleware::from_fn(answer_from_cache));
        for untyped in [&["/raw/**"][..], &[]] {
            let layer = with_rules().untyped_routes(untyped.iter().copied()).build().unwrap();
            let app = routes.clone().layer(layer);
            for path in ["/typed", "/raw/../typed"] {
                assert_no_body(&logged(&app, plain("POST", path, PAYMENT)).await.1);
            }
            let (_, lines) = logged(&app, plain("POST", "/raw/a", SECRET)).await;
            let shown =
                lines.iter().filter(|line| line.ends_with(r#"{"card":"************1111"}"#));
            assert_eq!(shown.count(), 2 * untyped.len(), "{lines:?}");
        }
    }
}

#[tokio::test]
async fn typed_bodies_are_logged_outside_the_untyped_routes() {
    let app = app(with_rules().untyped_routes([]));
    let (_, lines) = logged(&app, plain("POST", "/typed", PAYMENT)).await;
    let masked = r#"body={"number":"************1111","extra":null}"#;
    assert_eq!(lines.iter().filter(|line| line.ends_with(masked)).count(), 2, "{lines:?}");
}

#[tokio::test]
async fn a_typed_body_stays_masked_behind_a_second_layer_another_task_or_a_rebuilt_response() {
    let spawning =
        async |request: Request, next: Next| tokio::spawn(next.run(request)).await.unwrap();
    let rebuilding = async |request: Request, next: Next| {
        ([("content-type", "application/json")], next.run(request).await.into_body())
            .into_response()
    };
    for inner in [
        app(with_rules()),
        routes().layer(middleware::from_fn(spawning)),
        routes().layer(middleware::from_fn(rebuilding)),
    ] {
        let (answer, lines) =
            logged(&inner.layer(with_rules().build().unwrap()), plain("POST", "/typed", PAYMENT))
                .await;
        assert_eq!(answer.text(), PAYMENT);
        assert!(lines.len() >= 2 && !lines.concat().contains("4111"), "{lines:?}");
    }
}

#[tokio::test]
async fn streams_pass_as_they_come_and_are_logged_once_whole() {
    let pieces = stream::iter(SECRET.bytes()).map(|byte| io::Result::Ok(vec![byte]));
    let (answer, lines) =
        logged(&app(with_rules()), plain("POST", "/raw/a", "").map(|_| Body::from_stream(pieces)))
            .await;
    assert_eq!(answer.text(), SECRET);
    assert!(lines[0].ends_with(r#"length=27 body={"card":"************1111"}"#), "{lines:?}");

    let endless =
        || Body::from_stream(stream::iter([io::Result::Ok("4111")]).chain(stream::pending()));
    let app = Router::new()
        .route("/", post(async move || ([("content-type", "application/json")], endless())));
    let response = tower::ServiceExt::oneshot(
        app.layer(with_rules().build().unwrap()),
        plain("POST", "/", ""),
    )
    .await;
    assert_eq!(
        response.unwrap().into_body().into_data_stream().next().await.unwrap().unwrap(),
        "4111"
    );
    let written = String::from_utf8(WRITTEN.take()).unwrap();
    assert!(
        written.ends_with("status=200 content_type=\"application/json\" length=4\n"),
        "{written}"
    );
}

#[tokio::test]
async fn an_outer_length_limit_still_gives_413() {
    let limited = plain("POST", "/raw/a", SECRET)
        .map(|body| Body::new(http_body_util::Limited::new(body, 1)));
    assert_eq!(logged(&app(with_rules()), limited).await.0.status, 413);
}

#[tokio::test]
async fn the_level_follows_the_route() {
    let builder = with_rules().level(Level::WARN).route("/raw/**", Level::INFO);
    let app = app(builder.route("/raw/login", LevelFilter::OFF).route("/raw/noisy", Level::TRACE));
    for (path, level) in [("/typed", "WARN"), ("/raw/a", "INFO")] {
        let (_, lines) = logged(&app, plain("POST", path, PAYMENT)).await;
        assert_eq!(lines.iter().map(|line| &line[..4]).collect::<Vec<_>>(), [level; 2]);
    }
    for path in ["/raw/login", "/raw/%6cogin", "/raw/noisy"] {
        let (answer, lines) = logged(&app, plain("POST", path, SECRET)).await;
        assert_eq!((answer.text(), lines.len()), (SECRET, 0));
    }
}

#[tokio::test]
async fn events_belong_to_the_requests_span() {
    let traced = async |request: Request, next: Next| {
        next.run(request).instrument(tracing::info_span!("exchange")).await
    };
    let (_, lines) = logged(
        &app(with_rules()).layer(middleware::from_fn(traced)),
        plain("POST", "/raw/a", SECRET),
    )
    .await;
    assert_eq!(
        lines.iter().filter(|line| line.starts_with("DEBUG exchange:")).count(),
        2,
        "{lines:?}"
    );
}

#[tokio::test]
async fn with_encryption_the_log_holds_masked_bodies_and_the_cause_of_a_refusal() {
    let app = app(with_rules()).layer(builder().build().unwrap());
    let mut draft = shared().draft("POST", "/typed", PAYMENT.as_bytes());
    let (answer, lines) = logged(&app, draft.request()).await;
    assert_eq!(answer.open(&draft).1, PAYMENT.as_bytes());
    assert_eq!(
        lines.iter().filter(|line| line.contains(r#""number":"************1111""#)).count(),
        2
    );

    draft.header["kid"] = "4111".into();
    let log = logged(&app, draft.request()).await.1.concat();
    assert!(log.contains("kid is missing or names no key") && !log.contains("4111"), "{log}");
}

#[tokio::test]
async fn a_response_that_carries_its_own_view_is_logged_masked() {
    let export = async || {
        SensitiveJson(sensitive_core::revealed(Payment {
            number: "4111111111111111".into(),
            extra: None,
        }))
    };
    let app = Router::new()
        .route("/export", post(export))
        .layer(ContextLayer::new(|_| Some(Context::new())))
        .layer(LogLayer::builder().build().unwrap());

    let (answer, lines) = logged(&app, Request::post("/export").body(Body::empty()).unwrap()).await;
    assert_eq!(answer.body, br#"{"number":"4111111111111111","extra":null}"#);
    assert!(lines[1].ends_with(r#"body={"number":"************1111","extra":null}"#), "{lines:?}");
}
