use axum::Router;
use axum::routing::get;
use http::{HeaderMap, StatusCode};

use crate::client::Draft;
use crate::support::*;

async fn answer(status: u16, range: &'static str, draft: &Draft) -> Answer {
    let response = (StatusCode::from_u16(status).unwrap(), [("content-range", range)], SECRET);
    let app = Router::new().route("/", get(response)).layer(builder().build().unwrap());
    send(&app, draft.request()).await
}

#[tokio::test]
async fn a_page_is_encrypted_with_its_content_range() {
    let pages = [
        (200, "items 0-24/319"),
        (200, "0-24/*"),
        (200, "bytes 0-26/27"),
        (206, "items 0-24/319"),
        (206, "0-24/319"),
        (416, "items */319"),
    ];
    for (status, range) in pages {
        let draft = shared().draft("GET", "/", b"");
        let answer = answer(status, range, &draft).await;
        assert_eq!((answer.status.as_u16(), answer.header("content-range")), (status, Some(range)));
        assert_eq!(answer.open(&draft).1, SECRET.as_bytes());
    }
}

#[tokio::test]
async fn some_bytes_of_a_body_are_still_withheld() {
    for range in ["bytes 0-26/90", "Bytes 0-26/90"] {
        let draft = shared().draft("GET", "/", b"");
        answer(206, range, &draft).await.assert_problem(500, "response_withheld");
    }
}

#[tokio::test]
async fn the_handler_sees_a_range_of_items_and_no_range_of_bytes() {
    let handler = async |headers: HeaderMap| {
        let seen = ["range", "if-range"]
            .map(|name| headers.get(name).map_or("-", |value| value.to_str().unwrap()));
        ([("etag", "\"7\"")], seen.join(" "))
    };
    let app = Router::new().route("/", get(handler)).layer(builder().build().unwrap());
    let first = send(&app, shared().draft("GET", "/", b"").request()).await;
    let tag = first.header("etag").unwrap();
    let cases = [
        ("items=25-49", tag, r#"items=25-49 "7""#),
        ("25-49", "\"7\"", r#"25-49 "sensitive-http-unknown""#),
        ("bytes=0-3", tag, "- -"),
        ("BYTES=0-3", tag, "- -"),
    ];
    for (range, condition, seen) in cases {
        let draft =
            shared().draft("GET", "/", b"").with("range", range).with("if-range", condition);
        assert_eq!(send(&app, draft.request()).await.open(&draft).1, seen.as_bytes());
    }
}
