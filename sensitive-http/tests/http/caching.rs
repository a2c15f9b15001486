use axum::Router;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use http::{HeaderMap, StatusCode};
use sensitive_http::{EncryptionLayer, KeySet, Protect, ServerKey};

use crate::client::{Client, SHARED, unb64};
use crate::support::*;

const TAG: &str = "\"digest-of-the-plaintext\"";

async fn read(headers: HeaderMap) -> Response {
    let listed = headers
        .get("if-none-match")
        .is_some_and(|tags| tags.to_str().unwrap().split(", ").any(|tag| tag == TAG));
    if listed || headers.contains_key("if-modified-since") {
        return StatusCode::NOT_MODIFIED.into_response();
    }
    (
        [
            ("etag", TAG),
            ("cache-control", "public, max-age=600"),
            ("cdn-cache-control", "max-age=600"),
        ],
        SECRET,
    )
        .into_response()
}

async fn write(headers: HeaderMap) -> StatusCode {
    match headers.get("if-match") {
        Some(tag) if tag != TAG && tag != "*" => StatusCode::PRECONDITION_FAILED,
        _ => StatusCode::NO_CONTENT,
    }
}

fn routes() -> Router {
    Router::new().route("/{id}", get(read).put(write))
}

fn app() -> Router {
    routes().layer(builder().build().unwrap())
}

async fn tag_for(client: &Client, target: &str) -> String {
    send(&app(), client.draft("GET", target, b"").request())
        .await
        .header("etag")
        .unwrap()
        .to_owned()
}

#[tokio::test]
async fn a_shared_key_gives_304_tied_to_the_cached_body() {
    let first = shared().draft("GET", "/1?a=1", b"");
    let full = send(&app(), first.request()).await;
    let tag = full.header("etag").unwrap();
    assert_eq!(full.open(&first).0["etag"], tag);

    let second =
        shared().draft("GET", "/1?a=1", b"").with("if-none-match", format!("\"other\", {tag}"));
    let revalidated = send(&app(), second.request()).await;
    assert_eq!((revalidated.status.as_u16(), revalidated.header("etag")), (304, Some(tag)));
    assert_eq!(revalidated.receipt(&second)["etag"], tag);
    for answer in [&full, &revalidated] {
        assert_eq!(answer.header("cache-control"), Some("private, no-cache"));
        assert_eq!(
            (answer.header("vary"), answer.header("cdn-cache-control")),
            (Some("sensitive-envelope"), None)
        );
    }
}

#[tokio::test]
async fn the_handlers_tag_can_be_neither_read_nor_guessed_nor_compared() {
    let tag = tag_for(&shared(), "/1").await;
    assert!(!String::from_utf8_lossy(&unb64(&tag[3..tag.len() - 1])).contains("digest"));
    assert_ne!(tag, tag_for(&shared(), "/2").await);
    assert_ne!(tag, tag_for(&shared(), "/1?a=1").await);

    let guess = shared().draft("GET", "/1", b"").with("if-none-match", TAG);
    assert_eq!(send(&app(), guess.request()).await.status, 200);
}

#[tokio::test]
async fn a_copy_under_another_key_is_never_revalidated() {
    let keys = [ServerKey::shared("next", &[8; 32]), ServerKey::shared("shared", &SHARED)]
        .map(Result::unwrap);
    let rotated =
        routes().layer(EncryptionLayer::builder(KeySet::new(keys).unwrap()).build().unwrap());
    let draft = Client::Shared("next", [8; 32])
        .draft("GET", "/1", b"")
        .with("if-none-match", tag_for(&shared(), "/1").await)
        .with("if-modified-since", "Thu, 01 Jan 2026 00:00:00 GMT");
    assert_eq!(send(&rotated, draft.request()).await.open(&draft).1, SECRET.as_bytes());
}

#[tokio::test]
async fn a_response_under_a_request_key_is_never_stored_or_revalidated() {
    let client = Client::public(&KEYS, "ec");
    let draft = client.draft("GET", "/1", b"").with("if-none-match", tag_for(&client, "/1").await);
    let answer = send(&app(), draft.request()).await;
    assert_eq!(
        (answer.open(&draft).1, answer.header("cache-control")),
        (SECRET.into(), Some("no-store"))
    );
}

#[tokio::test]
async fn if_match_guards_a_write_in_every_key_mode() {
    for client in every_mode() {
        let cases = [
            (tag_for(&client, "/1").await, 204),
            ("*".into(), 204),
            (tag_for(&client, "/2").await, 412),
            (TAG.into(), 412),
        ];
        for (tag, status) in cases {
            let draft = client.draft("PUT", "/1", b"1").with("if-match", tag);
            assert_eq!(send(&app(), draft.request()).await.status, status);
        }
    }
}

#[tokio::test]
async fn nothing_is_stored_that_the_handler_forbids_or_that_cannot_be_revalidated() {
    let forbidding = Router::new()
        .route("/1", get(([("etag", TAG), ("cache-control", "private, No-Store")], SECRET)));
    let apps = [
        forbidding.layer(builder().build().unwrap()),
        echo_app(builder()),
        routes().layer(builder().include("/**", Protect::INTEGRITY).build().unwrap()),
    ];
    for app in apps {
        assert_eq!(
            send(&app, shared().draft("GET", "/1", b"").request()).await.header("cache-control"),
            Some("no-store")
        );
    }
}

#[tokio::test]
async fn no_transform_is_kept() {
    let headers = [("etag", TAG), ("cache-control", "max-age=60, No-Transform")];
    let cases = [
        (Protect::INTEGRITY, "no-store, no-transform"),
        (Protect::ALL, "private, no-cache, no-transform"),
    ];
    for (protect, expected) in cases {
        let layer = builder().include("/**", protect).build().unwrap();
        let app = Router::new().route("/", get((headers, SECRET))).layer(layer);
        let answer = send(&app, shared().draft("GET", "/", b"").request()).await;
        assert_eq!(answer.header("cache-control"), Some(expected));
    }
}

#[tokio::test]
async fn a_tag_earns_a_304_only_at_its_own_query() {
    let targets = ["/1", "/1?a=1", "/1?a=2"];
    for from in targets {
        for to in targets {
            let draft = shared()
                .draft("GET", to, b"")
                .with("if-none-match", tag_for(&shared(), from).await);
            let expected = if from == to { 304 } else { 200 };
            assert_eq!(send(&app(), draft.request()).await.status, expected, "{from} {to}");
        }
    }
}
