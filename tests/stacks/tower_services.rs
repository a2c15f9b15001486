//! The encryption layer beside tower-http's file service and compression.

#[allow(dead_code)]
#[path = "../../sensitive-http/tests/http/client.rs"]
mod client;
#[allow(dead_code)]
#[path = "../../sensitive-http/tests/http/support.rs"]
mod support;

use std::io::Read;

use axum::Router;
use axum::routing::get;
use tower_http::compression::CompressionLayer;
use tower_http::services::ServeFile;

use crate::support::{SECRET, builder, send, shared};

#[tokio::test]
async fn a_file_is_served_whole_whatever_range_is_asked() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    let app =
        Router::new().route_service("/", ServeFile::new(path)).layer(builder().build().unwrap());
    let draft = shared().draft("GET", "/", b"").with("range", "bytes=0-3");
    let answer = send(&app, draft.request()).await;
    assert_eq!((answer.status.as_u16(), answer.header("accept-ranges")), (200, None));
    assert_eq!(answer.open(&draft).1, std::fs::read(path).unwrap());
}

#[tokio::test]
async fn compression_outside_shrinks_the_ciphertext_and_inside_does_nothing() {
    let text = SECRET.repeat(200);
    let (routes, layer) = (Router::new().route("/", get(text.clone())), builder().build().unwrap());
    let gzip_draft = || shared().draft("GET", "/", b"").with("accept-encoding", "gzip");

    let draft = gzip_draft();
    let mut outside =
        send(&routes.clone().layer(layer.clone()).layer(CompressionLayer::new()), draft.request())
            .await;
    assert_eq!(outside.header("content-encoding"), Some("gzip"));
    let compressed = std::mem::take(&mut outside.body);
    flate2::read::GzDecoder::new(&compressed[..]).read_to_end(&mut outside.body).unwrap();
    assert!(compressed.len() < outside.body.len());
    assert_eq!(outside.open(&draft).1, text.as_bytes());

    let draft = gzip_draft();
    let inside = send(&routes.layer(CompressionLayer::new()).layer(layer), draft.request()).await;
    assert_eq!(
        (inside.header("content-encoding"), inside.open(&draft).1),
        (None, text.into_bytes())
    );
}
