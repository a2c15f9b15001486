use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::response::{IntoResponse, Response};
use axum::routing::{any, get};
use futures_util::{StreamExt, stream};
use http::{HeaderMap, HeaderValue, Request, StatusCode};
use sensitive_http::{ENVELOPE_HEADER, EncryptionBuilder, Protect};
use serde_json::json;
use tower::Layer;
use tower_http::cors::CorsLayer;

use crate::client::sha256;
use crate::support::*;

type Respond = fn() -> Response;

fn answering(builder: EncryptionBuilder, response: Respond) -> Router {
    Router::new().route("/", any(move || async move { response() })).layer(builder.build().unwrap())
}

fn chunk() -> io::Result<Bytes> {
    Ok(Bytes::from(SECRET))
}

fn never_ending() -> Body {
    Body::from_stream(stream::iter([chunk()]).chain(stream::pending()))
}

#[tokio::test]
async fn statuses_without_content_stay_empty_and_are_vouched_for() {
    let responses: [Respond; 2] = [
        || StatusCode::NO_CONTENT.into_response(),
        || (StatusCode::NOT_MODIFIED, SECRET).into_response(),
    ];
    for response in responses {
        let draft = shared().draft("GET", "/", b"");
        let answer = send(&answering(builder(), response), draft.request()).await;
        assert_eq!((answer.status, answer.text()), (response().status(), ""));
        assert_eq!((answer.header("content-type"), answer.header("content-length")), (None, None));
        assert_eq!(answer.receipt(&draft)["digest"], sha256(b""));
    }
}

#[tokio::test]
async fn empty_and_error_responses_are_encrypted_with_their_status() {
    let draft = shared().draft("GET", "/", b"");
    let empty = send(&answering(builder(), || ().into_response()), draft.request()).await;
    let (header, body) = empty.open(&draft);
    assert_eq!((header.get("cty"), body.len()), (None, 0));

    let error = send(
        &answering(builder(), || (StatusCode::NOT_FOUND, SECRET).into_response()),
        draft.request(),
    )
    .await;
    assert_eq!((error.status.as_u16(), error.open(&draft).1), (404, SECRET.into()));
}

#[tokio::test]
async fn any_id_and_content_type_come_back_in_the_protected_header() {
    let types: [(&[u8], &str); 3] = [
        (br#"text/plain; a="b\"c""#, r#"text/plain; a="b\"c""#),
        ("text/plain;\ta=é".as_bytes(), "text/plain;\ta=é"),
        (b"text/plain; a=\xff", "text/plain; a=\u{fffd}"),
    ];
    for (sent, expected) in types {
        let content_type = [("content-type", HeaderValue::from_bytes(sent).unwrap())];
        let app = Router::new().route("/", get((content_type, SECRET)));
        let app = app.layer(builder().build().unwrap());
        for id in ["aZ0-".repeat(4), "_9zA".repeat(16)] {
            let mut draft = shared().draft("GET", "/", b"");
            draft.claims["jti"] = id.clone().into();
            let header = json!({
                "alg": "dir", "enc": "A256GCM", "typ": "sensitive-response",
                "jti": id, "status": 200, "cty": expected,
            });
            assert_eq!(send(&app, draft.request()).await.open(&draft), (header, SECRET.into()));
        }
    }
}

#[tokio::test]
async fn head_gives_the_length_that_get_would() {
    let (routes, layer) = (Router::new().route("/", get(SECRET)), builder().build().unwrap());
    for app in
        [routes.clone().layer(layer.clone()), Router::new().fallback_service(layer.layer(routes))]
    {
        let full = send(&app, shared().draft("GET", "/", b"").request()).await;
        let draft = shared().draft("HEAD", "/", b"");
        let head = send(&app, draft.request()).await;
        assert_eq!(head.header("content-length"), Some(&*full.body.len().to_string()));
        assert_eq!((head.text(), head.header("content-type")), ("", Some("application/jose")));
        assert_eq!(head.receipt(&draft)["digest"], sha256(b""));
    }
    let unknown = answering(builder(), || never_ending().into_response());
    assert_eq!(
        send(&unknown, shared().draft("HEAD", "/", b"").request()).await.header("content-length"),
        None
    );
}

#[tokio::test]
async fn what_cannot_be_encrypted_is_withheld() {
    let responses: [(&str, Respond); 7] = [
        ("event stream", || {
            ([("content-type", "Text/Event-Stream; x=1")], never_ending()).into_response()
        }),
        ("did not end", || never_ending().into_response()),
        ("over the limit", || Body::from_stream(stream::repeat_with(chunk)).into_response()),
        ("broke off", || {
            Body::from_stream(stream::iter([chunk(), Err(io::Error::other(SECRET))]))
                .into_response()
        }),
        ("upgraded", || StatusCode::SWITCHING_PROTOCOLS.into_response()),
        ("range", || (StatusCode::PARTIAL_CONTENT, SECRET).into_response()),
        ("Content-Encoding", || ([("content-encoding", "gzip")], SECRET).into_response()),
    ];
    for (cause, response) in responses {
        let app = answering(
            builder().body_limit(1000).response_timeout(Duration::from_millis(50)),
            response,
        );
        let answer = send(&app, shared().draft("GET", "/", b"").request()).await;
        answer.assert_problem(500, "response_withheld");
        assert!(answer.text().contains(cause), "{}", answer.text());
    }
}

#[tokio::test]
async fn a_stream_flows_on_a_route_that_does_not_encrypt_responses() {
    let app = answering(builder().include("/", Protect::BODY), || never_ending().into_response());
    let draft = shared().draft("GET", "/", b"");
    let (head, body) = tower::ServiceExt::oneshot(app, draft.request()).await.unwrap().into_parts();
    assert_eq!(body.into_data_stream().next().await.unwrap().unwrap(), SECRET);
    let receipt =
        Answer { status: head.status, headers: head.headers, body: Vec::new() }.receipt(&draft);
    assert_eq!((receipt["streamed"].as_bool(), receipt.get("digest")), (Some(true), None));
}

#[tokio::test]
async fn digests_of_the_plaintext_are_removed() {
    let app = answering(builder(), || {
        ([("content-digest", "x"), ("repr-digest", "x"), ("x-mine", "x")], SECRET).into_response()
    });
    let answer = send(&app, shared().draft("GET", "/", b"").request()).await;
    assert_eq!(
        ["content-digest", "repr-digest", "x-mine"].map(|name| answer.header(name)),
        [None, None, Some("x")]
    );
}

#[tokio::test]
async fn a_declared_length_over_16_mib_is_refused_without_reading_the_body() {
    let mut request = shared().draft("POST", "/", b"1").request().map(|_| never_ending());
    request.headers_mut().insert("content-length", (16 * 1024 * 1024 + 1).into());
    send(&echo_app(builder()), request).await.assert_problem(413, "body_too_large");
}

#[tokio::test]
async fn an_undeclared_length_is_cut_off_at_the_limit() {
    let draft = shared().draft("POST", "/", b"1");
    let streamed = |body| {
        let mut request = draft.request().map(|_| body);
        request.headers_mut().remove("content-length");
        request
    };
    let app = echo_app(builder().body_limit(draft.body.len()));
    send(&app, streamed(Body::from_stream(stream::repeat_with(chunk))))
        .await
        .assert_problem(413, "body_too_large");
    let limited_outside = Body::new(http_body_util::Limited::new(never_ending(), 1));
    send(&app, streamed(limited_outside)).await.assert_problem(413, "body_too_large");
    let broken = Body::from_stream(stream::iter([chunk(), Err(io::Error::other(SECRET))]));
    send(&app, streamed(broken)).await.assert_problem(400, "unreadable_body");

    let byte_by_byte = stream::iter(draft.body.clone()).map(|byte| io::Result::Ok(vec![byte]));
    assert_eq!(send(&app, streamed(Body::from_stream(byte_by_byte))).await.open(&draft).1, b"1");
}

fn preflight(target: &str) -> http::request::Builder {
    Request::options(target)
        .header("origin", "https://app.example")
        .header("access-control-request-method", "PUT")
        .header("access-control-request-headers", "sensitive-envelope")
}

#[tokio::test]
async fn a_preflight_is_answered_with_cors_on_either_side() {
    let cors =
        CorsLayer::new().allow_origin(tower_http::cors::Any).allow_headers([ENVELOPE_HEADER]);
    let (routes, layer) = (Router::new().route("/", any(SECRET)), builder().build().unwrap());
    for app in
        [routes.clone().layer(cors.clone()).layer(layer.clone()), routes.layer(layer).layer(cors)]
    {
        let answer = send(&app, preflight("/?jwe=x").body(Body::empty()).unwrap()).await;
        assert_eq!(
            (answer.status.as_u16(), answer.header("access-control-allow-headers")),
            (200, Some("sensitive-envelope"))
        );
    }
}

#[tokio::test]
async fn a_forged_preflight_carries_nothing_in_or_out() {
    let handler = async |uri: http::Uri, headers: HeaderMap, body: String| {
        assert_eq!((uri.query(), headers.get("authorization"), &*body), (None, None, ""));
        ([("x-card", "4111")], SECRET)
    };
    let app = Router::new().route("/", any(handler)).layer(builder().build().unwrap());
    let forged =
        preflight("/?to=2").header("authorization", "Bearer x").body("100".into()).unwrap();
    let answer = send(&app, forged).await;
    assert_eq!((answer.status.as_u16(), answer.text(), answer.header("x-card")), (200, "", None));
    send(&app, plain("OPTIONS", "/", "")).await.assert_problem(400, "envelope_required");
}

#[tokio::test]
async fn with_preflights_not_passed_no_handler_runs_without_an_envelope() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let handler = async || CALLS.fetch_add(1, Ordering::SeqCst).to_string();
    let app = Router::new()
        .route("/any", any(handler))
        .route("/options", axum::routing::options(handler))
        .fallback(handler)
        .layer(builder().pass_preflights(false).build().unwrap());
    for target in ["/any", "/options", "/other"] {
        let forged = || preflight(target).body(Body::empty()).unwrap();
        send(&app, forged()).await.assert_problem(400, "envelope_required");
        assert_eq!(send(&app.clone().layer(CorsLayer::permissive()), forged()).await.status, 200);
    }
    let draft = shared().draft("OPTIONS", "/options", b"");
    assert_eq!(send(&app, draft.request()).await.open(&draft).1, b"0");
}
