use axum::routing::get;
use axum::{Extension, Router};
use sensitive_http::{EncryptionLayer, KeySet, Protect, ServerKey, Verified};
use serde_json::json;

use crate::client::{self, Client};
use crate::support::*;

#[tokio::test]
async fn the_handler_sees_plain_http_in_every_key_mode() {
    let app = echo_app(builder());
    for client in every_mode() {
        let draft = client.draft("PUT", "/accounts/1?name=Maria%20Example&x=1", SECRET.as_bytes());
        let answer = send(&app, draft.request()).await;
        let (header, body) = answer.open(&draft);
        assert_eq!(body, SECRET.as_bytes());
        assert_eq!(header["cty"], "application/json");
        assert_eq!(answer.header("saw-query"), Some("name=Maria%20Example&x=1"));
        assert_eq!(answer.header("saw-uri"), Some("/accounts/1?name=Maria%20Example&x=1"));
        assert_eq!(answer.header("saw-length"), Some(&*SECRET.len().to_string()));
        assert_eq!(answer.header("content-length"), Some(&*answer.body.len().to_string()));
    }
}

#[tokio::test]
async fn any_content_comes_back_with_its_type() {
    let app = echo_app(builder());
    let binary: Vec<u8> = (0..=255).cycle().take(70_001).collect();
    let cases: [(&str, &[u8]); 6] = [
        ("application/json", b"[1,2]"),
        ("application/json", b"7"),
        ("application/json", b"null"),
        ("application/json; charset=utf-8", "\"José 张\"".as_bytes()),
        ("multipart/form-data; boundary=\"a b\"", b"--a b--"),
        ("application/pdf", &binary),
    ];
    for (content_type, content) in cases {
        let mut draft = shared().draft("POST", "/", content);
        draft.claims["cty"] = content_type.into();
        let (header, body) = send(&app, draft.request()).await.open(&draft);
        assert_eq!((header["cty"].as_str(), &body[..]), (Some(content_type), content));
    }
}

#[tokio::test]
async fn bodies_of_every_small_length_survive() {
    let (app, mut dice) = (echo_app(builder()), Dice(1));
    for length in 0..200 {
        let content: Vec<u8> = (0..length).map(|_| dice.below(256) as u8).collect();
        let draft = shared().draft("POST", "/", &content);
        assert_eq!(send(&app, draft.request()).await.open(&draft).1, content);
    }
}

#[tokio::test]
async fn body_query_and_response_are_demanded_independently() {
    for bits in 0..8 {
        let [body, query, response] = [1, 2, 4].map(|bit| bits & bit != 0);
        let parts = [(body, Protect::BODY), (query, Protect::QUERY), (response, Protect::RESPONSE)];
        let protect = parts
            .iter()
            .filter(|(on, _)| *on)
            .fold(Protect::INTEGRITY, |all, (_, part)| all | *part);
        let app = echo_app(builder().include("/**", protect));

        for (demanded, target, content) in [(body, "/", SECRET), (query, "/?card=4111", "")] {
            let answer =
                send(&app, shared().clear_draft("POST", target, content.as_bytes()).request())
                    .await;
            if demanded {
                answer.assert_problem(400, "encryption_required");
            } else {
                assert_eq!(answer.status, 200);
            }
        }

        let draft = shared().draft("POST", "/?a=1", SECRET.as_bytes());
        let answer = send(&app, draft.request()).await;
        assert_eq!(answer.header("saw-query"), Some("a=1"));
        if response {
            assert_eq!(answer.open(&draft).1, SECRET.as_bytes());
        } else {
            assert_eq!(answer.text(), SECRET);
            assert_eq!(answer.receipt(&draft)["digest"], client::sha256(SECRET.as_bytes()));
        }
    }
}

#[tokio::test]
async fn old_and_new_keys_work_side_by_side_until_the_old_is_removed() {
    let [new, old] = ["new", "old"].map(|id| ServerKey::generate_ec(id).unwrap());
    let both = KeySet::new([new.clone(), old]).unwrap();
    let app = |keys: &KeySet| {
        let whose = async |Extension(verified): Extension<Verified>| verified.key_id().to_owned();
        Router::new()
            .route("/", get(whose))
            .layer(EncryptionLayer::builder(keys.clone()).build().unwrap())
    };
    for kid in ["new", "old"] {
        let draft = Client::public(&both, kid).draft("GET", "/", b"");
        assert_eq!(send(&app(&both), draft.request()).await.open(&draft).1, kid.as_bytes());
    }
    let retired = Client::public(&both, "old").draft("GET", "/", b"");
    send(&app(&KeySet::new([new]).unwrap()), retired.request())
        .await
        .assert_problem(400, "invalid_envelope");
}

#[tokio::test]
async fn the_jwks_route_serves_public_members_only() {
    let answer =
        send(&Router::new().route("/jwks", KEYS.jwks_route()), plain("GET", "/jwks", "")).await;
    assert_eq!(answer.header("content-type"), Some("application/jwk-set+json"));
    let jwks = answer.json();
    let members = |key: &serde_json::Value| {
        let mut names: Vec<_> = key.as_object().unwrap().keys().cloned().collect();
        names.sort();
        names
    };
    assert_eq!(
        json!(jwks["keys"].as_array().unwrap().iter().map(members).collect::<Vec<_>>()),
        json!([
            ["alg", "e", "kid", "kty", "n", "use"],
            ["alg", "crv", "kid", "kty", "use", "x", "y"]
        ])
    );
}
