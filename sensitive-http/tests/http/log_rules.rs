use axum::Router;
use axum::routing::post;
use http::Request;
use sensitive_core::{Context, Rules};
use sensitive_http::{ContextLayer, LogLayer, SensitiveJson};
use serde_json::Value;

use crate::logging::logged;
use crate::support::*;

const JSON: &str = "application/json";
const FORM: &str = "application/x-www-form-urlencoded; charset=UTF-8";

fn rules(json: &str) -> Rules {
    serde_json::from_str(json).unwrap()
}

/// What is logged of a body, which is echoed unchanged and so logged alike in both directions.
async fn logged_body(rules: Rules, path: &str, content_type: &str, body: &str) -> Option<String> {
    let app = Router::new()
        .route("/raw", post(echo))
        .route("/typed", post(async |body: SensitiveJson<Value>| body))
        .layer(ContextLayer::new(|_| Some(Context::new())))
        .layer(LogLayer::builder().rules(rules).build().unwrap());
    let request = Request::post(path).header("content-type", content_type);
    let (answer, lines) = logged(&app, request.body(body.to_owned().into()).unwrap()).await;
    assert_eq!(answer.text(), body);
    let bodies: Vec<_> =
        lines.iter().map(|line| Some(line.split_once(" body=")?.1.to_owned())).collect();
    let [request, response] = <[_; 2]>::try_from(bodies).unwrap();
    assert_eq!(request, response);
    request
}

#[tokio::test]
async fn names_scan_pairs_and_embedded_apply_to_typed_and_untyped_json() {
    let cases = [
        (r#"{"DB_Password":"hunter2","n":1}"#, r#"{"DB_Password":"****","n":1}"#),
        (r#"{"note":"ask ana@example.com"}"#, r#"{"note":"ask a****@example.com"}"#),
        (
            r#"[{"name":"DB_PASSWORD","value":"hunter2"}]"#,
            r#"[{"name":"DB_PASSWORD","value":"****"}]"#,
        ),
        (r#"{"event":"{\"password\":\"hunter2\"}"}"#, r#"{"event":"{\"password\":\"****\"}"}"#),
    ];
    for (sent, expected) in cases {
        for path in ["/raw", "/typed"] {
            assert_eq!(logged_body(Rules::common(), path, JSON, sent).await.unwrap(), expected);
        }
    }
}

#[tokio::test]
async fn invalid_json_is_left_out_whatever_the_rules_do_with_bad_lines() {
    assert_eq!(logged_body(Rules::common(), "/raw", JSON, r#"{"pass":"hunter2"#).await, None);
}

#[tokio::test]
async fn a_form_is_logged_as_json_through_the_rules() {
    let cases = [
        ("user=Jos%C3%A9+L&password=hunter2", r#"{"user":"José L","password":"****"}"#),
        ("Pass%77ord=hunter2&password=x%26y=z&", r#"{"Password":"****","password":"****"}"#),
        ("note=ask+ana%40example.com%0Anow", r#"{"note":"ask a****@example.com\nnow"}"#),
        ("user%5Bpin%5D=1234&n=1&user[age]=40", r#"{"user":{"pin":"****","age":"40"},"n":"1"}"#),
        ("user.pin=1234", r#"{"user":{"pin":"****"}}"#),
        ("pin[]=1234&pin[]=5678", r#"{"pin":"****"}"#),
        ("to[]=ana%40example.com&to[]=all", r#"{"to":["a****@example.com","all"]}"#),
        ("card[number]=4111&number=7", r#"{"card":{"number":"****"},"number":"7"}"#),
        ("payload=%7B%22pin%22%3A%221234%22%7D", r#"{"payload":"{\"pin\":\"****\"}"}"#),
        ("value=1234&name=pin", r#"{"value":"****","name":"pin"}"#),
        ("env[0][name]=pin&env[0][value]=1234", r#"{"env":{"0":{"name":"pin","value":"****"}}}"#),
        (
            "env[][name]=a&env[][value]=1&env[][name]=pin&env[][value]=1234",
            r#"{"env":[{"name":"a","value":"1"},{"name":"pin","value":"****"}]}"#,
        ),
    ];
    let rules = rules(
        r#"{ "extends": "common", "names": { "pin": "redact" }, "$.card.number": "redact" }"#,
    );
    for (sent, expected) in cases {
        assert_eq!(logged_body(rules.clone(), "/raw", FORM, sent).await.unwrap(), expected);
    }
}

#[tokio::test]
async fn a_pair_in_a_form_is_hidden_however_its_fields_repeat() {
    for sent in
        ["name=a&value=1&name=password&value=hunter2", "name=password&value=hunter2&name=a&value=1"]
    {
        let body = logged_body(Rules::common(), "/raw", FORM, sent).await.unwrap();
        assert!(!body.contains("hunter2"), "{body}");
    }
}

#[tokio::test]
async fn what_is_not_plainly_a_form_is_left_out() {
    let (many, deep) = ("a=1&".repeat(1001), format!("a{}=1", "[a]".repeat(16)));
    let long = format!("{}==", "c2VjcmV0".repeat(9));
    let bodies = [
        r#"{"password":"hunter2"}"#,
        r#"{"password":"hunter2=","n":1}"#,
        "hunter2",
        "a=1&hunter2",
        "my password is hunter2=",
        "ana%40example.com=on",
        "=hunter2",
        "a=%FF",
        "",
        &many,
        &deep,
        &long,
    ];
    for sent in bodies {
        assert_eq!(logged_body(Rules::common(), "/raw", FORM, sent).await, None, "{sent}");
    }
}

#[tokio::test]
async fn paths_alone_do_not_turn_on_the_logging_of_forms() {
    let paths = rules(r#"{ "$..email": "email" }"#);
    assert_eq!(logged_body(paths, "/raw", FORM, "password=hunter2").await, None);
}
