use sensitive_http::Protect;
use serde_json::{Value, json};

use crate::client::{self, Client, Draft, b64};
use crate::support::*;

fn draft(client: &Client) -> Draft {
    client.draft("POST", "/pay?to=1", SECRET.as_bytes())
}

fn reseal_body(draft: &mut Draft, header: &Value, key: [u8; 32]) {
    draft.set_body(client::seal(header, &[], &key, SECRET.as_bytes()).into_bytes());
}

type Spoil = fn(&mut Draft);

const SPOILS: &[(&str, Spoil)] = &[
    ("another method", |d| d.method = "PUT".into()),
    ("another path", |d| d.target = d.target.replace("/pay", "/refund")),
    ("a trailing slash", |d| d.target = d.target.replace("/pay", "/pay/")),
    ("an added parameter", |d| d.target.push_str("&to=2")),
    ("a dropped query", |d| d.target = "/pay".into()),
    ("a dropped body", |d| d.body.clear()),
    ("another request's body", |d| d.body = draft(&shared()).body),
    ("a body under another key", |d| {
        reseal_body(d, &json!({"alg":"dir","enc":"A256GCM","typ":"sensitive-body"}), [9; 32])
    }),
    ("a query sent as a body", |d| {
        reseal_body(d, &json!({"alg":"dir","enc":"A256GCM","typ":"sensitive-query"}), d.key)
    }),
    ("a body with another alg", |d| {
        reseal_body(d, &json!({"alg":"ECDH-ES","enc":"A256GCM","typ":"sensitive-body"}), d.key)
    }),
    ("a plain body called encrypted", |d| d.set_body(SECRET.into())),
    ("a wrong key", |d| d.envelope_key = [9; 32]),
    ("an unknown kid", |d| d.header["kid"] = "other".into()),
    ("no kid", |d| d.header["kid"] = Value::Null),
    ("alg none", |d| d.header["alg"] = "none".into()),
    ("alg RSA1_5", |d| d.header["alg"] = "RSA1_5".into()),
    ("alg RSA-OAEP", |d| d.header["alg"] = "RSA-OAEP".into()),
    ("alg as an object", |d| d.header["alg"] = json!({ d.header["alg"].as_str().unwrap(): null })),
    ("an alg of another key", |d| {
        d.header["kid"] = if d.header["kid"] == "ec" { "shared" } else { "ec" }.into()
    }),
    ("another enc", |d| d.header["enc"] = "A128GCM".into()),
    ("zip", |d| d.header["zip"] = "DEF".into()),
    ("crit", |d| d.header["crit"] = json!(["exp"])),
    ("a receipt's typ", |d| d.header["typ"] = "sensitive-receipt".into()),
    ("a huge header", |d| d.header["x"] = "x".repeat(4000).into()),
    ("a longer encrypted key", |d| d.encrypted_key.push(0)),
    ("a short id", |d| d.claims["jti"] = "1".into()),
    ("an id with a line end", |d| d.claims["jti"] = "0123456789abcdef\r\n".into()),
    ("an id of 15 characters", |d| d.claims["jti"] = "a".repeat(15).into()),
    ("an id of 65 characters", |d| d.claims["jti"] = "a".repeat(65).into()),
    ("an id that would add to the response's header", |d| {
        d.claims["jti"] = r#"0123456789abcdef","etag":"x"#.into()
    }),
    ("an id that is not ASCII", |d| d.claims["jti"] = "é".repeat(16).into()),
    ("no timestamp", |d| d.claims["iat"] = Value::Null),
    ("a negative timestamp", |d| d.claims["iat"] = (-1).into()),
    ("an endless timestamp", |d| d.claims["iat"] = 1e300.into()),
    ("no digest", |d| d.claims["digest"] = "".into()),
    ("a short key", |d| d.claims["key"] = b64([1; 16]).into()),
    ("a long key", |d| d.claims["key"] = b64([1; 33]).into()),
    ("a type with a line end", |d| d.claims["cty"] = "a\r\nb: c".into()),
    ("an unknown part", |d| d.claims["encrypted"] = json!(["body", "query", "cookies"])),
    ("two envelopes", |d| d.headers.push(("sensitive-envelope", d.envelope()))),
];

#[tokio::test]
async fn every_alteration_gets_the_very_same_refusal() {
    let app = echo_app(builder());
    let refusal = send(&app, draft(&shared()).request_with("garbage")).await;
    refusal.assert_problem(400, "invalid_envelope");
    for client in every_mode() {
        assert_eq!(send(&app, draft(&client).request()).await.status, 200);
        for (name, spoil) in SPOILS {
            let mut draft = draft(&client);
            spoil(&mut draft);
            assert_eq!(send(&app, draft.request()).await, refusal, "{name}");
        }
    }
}

#[tokio::test]
async fn no_changed_character_of_an_envelope_is_accepted() {
    let (app, mut dice) = (echo_app(builder()), Dice(2));
    for client in every_mode() {
        let draft = client.draft("GET", "/", b"");
        let envelope = draft.envelope();
        for index in 0..envelope.len() {
            let mut changed = envelope.clone();
            changed.replace_range(index..=index, dice.pick(&["A", "B", "_", ".", "=", "", "AA"]));
            if changed != envelope {
                send(&app, draft.request_with(&changed))
                    .await
                    .assert_problem(400, "invalid_envelope");
            }
        }
        assert_eq!(
            send(&app, draft.request_with(&envelope)).await.status,
            200,
            "the real one is still unused"
        );
    }
}

#[tokio::test]
async fn an_envelope_with_too_few_or_too_many_parts_is_refused() {
    let (app, draft) = (echo_app(builder()), draft(&shared()));
    let envelope = draft.envelope();
    let parts: Vec<_> = envelope.split('.').collect();
    for index in 0..parts.len() {
        let (before, after) = parts.split_at(index);
        for changed in [before, after.split_at(1).1, &[before, &[""], after].concat()] {
            let request = draft.request_with(&changed.join("."));
            send(&app, request).await.assert_problem(400, "invalid_envelope");
        }
    }
}

#[tokio::test]
async fn an_ephemeral_key_off_the_curve_is_refused() {
    let app = echo_app(builder());
    let bad = [
        json!({"crv":"P-256","x":b64([1; 32]),"y":b64([1; 32])}),
        json!({"crv":"P-256","x":"","y":""}),
        json!(null),
    ];
    for epk in bad {
        let mut draft = draft(&Client::public(&KEYS, "ec"));
        draft.header["epk"] = epk;
        send(&app, draft.request()).await.assert_problem(400, "invalid_envelope");
    }
}

#[tokio::test]
async fn a_response_cannot_be_sent_back_as_a_request() {
    let app = echo_app(builder());
    let answer = send(&app, draft(&shared()).request()).await;

    let mut as_body = draft(&shared());
    as_body.set_body(answer.body.clone());
    send(&app, as_body.request()).await.assert_problem(400, "invalid_envelope");

    let head = send(&app, shared().draft("HEAD", "/", b"").request()).await;
    for reflected in [answer.text(), head.header("sensitive-receipt").unwrap()] {
        send(&app, draft(&shared()).request_with(reflected))
            .await
            .assert_problem(400, "invalid_envelope");
    }
}

#[tokio::test]
async fn an_integrity_route_covers_the_body_the_query_and_the_content_type() {
    let app = echo_app(builder().include("/**", Protect::INTEGRITY));
    let honest = shared().clear_draft("POST", "/pay?to=1", b"100");

    let mut altered = [honest.clone(), honest.clone()];
    (altered[0].body, altered[1].target) = (b"900".to_vec(), "/pay?to=2".into());
    for draft in altered {
        send(&app, draft.request()).await.assert_problem(400, "invalid_envelope");
    }
    let answer = send(&app, honest.with("content-type", "text/csv").request()).await;
    assert_eq!((answer.text(), answer.header("content-type")), ("100", Some("application/json")));
}

#[tokio::test]
async fn a_decrypted_query_that_a_uri_cannot_hold_is_refused_not_cut() {
    let app = echo_app(builder());
    for target in ["/?a=1#b=2", "/?a=1 2", "/?a=\n"] {
        send(&app, shared().draft("GET", target, b"").request())
            .await
            .assert_problem(400, "invalid_envelope");
    }
}
