use aws_lc_rs::aead::{AES_256_GCM_SIV, Aad, LessSafeKey, Nonce, UnboundKey};
use aws_lc_rs::hkdf::{HKDF_SHA256, Salt};
use axum::Router;
use http::{HeaderMap, StatusCode};

use crate::client::{Client, Draft, SHARED, b64};
use crate::support::*;

const TAG: &str = "\"version-1\"";

/// Every resource has the same tag, so only the layer can tell them apart. The request's `x-`
/// headers say how to answer.
async fn resource(request: HeaderMap) -> (StatusCode, HeaderMap) {
    let mut headers = HeaderMap::from_iter([(http::header::ETAG, TAG.parse().unwrap())]);
    for name in ["location", "content-location"] {
        request.get(format!("x-{name}")).map(|value| headers.insert(name, value.clone()));
    }
    let status = match (request.get("if-match"), request.get("if-none-match")) {
        (Some(tag), _) if tag != TAG => &b"412"[..],
        (_, Some(tag)) if tag == TAG => b"304",
        _ => request.get("x-status").map_or(&b"200"[..], |status| status.as_bytes()),
    };
    (StatusCode::from_bytes(status).unwrap(), headers)
}

async fn answer(draft: Draft) -> Answer {
    send(&Router::new().fallback(resource).layer(builder().build().unwrap()), draft.request()).await
}

async fn tag_of(draft: Draft) -> String {
    answer(draft).await.header("etag").unwrap().to_owned()
}

async fn put(client: &Client, target: &str, tag: &str) -> StatusCode {
    answer(client.draft("PUT", target, b"1").with("if-match", tag)).await.status
}

#[tokio::test]
async fn the_tag_of_a_201_guards_a_write_to_what_was_created() {
    let locations = [
        ("/api/users/7", "/api/users/7"),
        ("https://api.example/api/users/7#top", "/api/users/7"),
        ("//api.example:8443/api/users/7", "/api/users/7"),
        ("users/7", "/api/users/7"),
        ("./users/7/.", "/api/users/7/"),
        ("../people/7", "/people/7"),
        ("users//7", "/api/users//7"),
        ("/api/user?id=7&back=http://a/b", "/api/user?id=7"),
    ];
    for client in every_mode() {
        for (location, target) in locations {
            let create = client.draft("POST", "/api/users", b"1").with("x-status", "201");
            let tag = tag_of(create.with("x-location", location)).await;
            assert_eq!(put(&client, target, &tag).await, 200, "{location}");
            assert_eq!(put(&client, "/api/users/8", &tag).await, 412, "{location}");
        }
    }
}

#[tokio::test]
async fn the_tag_of_a_201_revalidates_what_was_created() {
    let create = shared().draft("POST", "/users", b"1").with("x-status", "201");
    let tag = tag_of(create.with("x-location", "/users/7")).await;
    for (target, status) in [("/users/7", 304), ("/users/7?fields=name", 200), ("/users/8", 200)] {
        let read = shared().draft("GET", target, b"").with("if-none-match", &tag);
        assert_eq!(answer(read).await.status, status, "{target}");
    }
}

#[tokio::test]
async fn the_tag_of_a_write_guards_its_target_and_its_content_location() {
    let write = shared().draft("PATCH", "/me", b"1").with("x-content-location", "/users/7");
    let tag = tag_of(write).await;
    for (target, status) in [("/me", 200), ("/users/7", 200), ("/users/8", 412)] {
        assert_eq!(put(&shared(), target, &tag).await, status, "{target}");
    }
}

#[tokio::test]
async fn a_query_on_either_side_does_not_fail_a_write() {
    for client in every_mode() {
        for read in ["/users/7", "/users/7?fields=name"] {
            let tag = tag_of(client.draft("GET", read, b"")).await;
            for write in ["/users/7", "/users/7?fields=name", "/users/7?notify=false"] {
                assert_eq!(put(&client, write, &tag).await, 200, "{read} {write}");
                assert_eq!(put(&client, &write.replace('7', "8"), &tag).await, 412);
            }
        }
    }
}

/// The tag as the first release hides it.
fn released_tag(path_and_query: &str) -> String {
    let extracted = Salt::new(HKDF_SHA256, &[]).extract(&SHARED);
    let key = extracted.expand(&[b"sensitive-http v1 etag"], &AES_256_GCM_SIV).unwrap();
    let (mut data, nonce) = (TAG.as_bytes().to_vec(), Nonce::assume_unique_for_key([0; 12]));
    let key = LessSafeKey::new(UnboundKey::from(key));
    key.seal_in_place_append_tag(nonce, Aad::from(path_and_query), &mut data).unwrap();
    format!("W/\"{}\"", b64(data))
}

#[tokio::test]
async fn released_tags_still_guard_writes() {
    assert_eq!(tag_of(shared().draft("GET", "/users/7", b"")).await, released_tag("/users/7?"));

    let tag = released_tag("/users/7?a=1");
    assert_eq!(put(&shared(), "/users/7?a=1", &tag).await, 200);
    // A 304 would name a tag that the browser's stored copy does not have.
    let read = shared().draft("GET", "/users/7?a=1", b"").with("if-none-match", tag);
    assert_eq!(answer(read).await.status, 200);
}
