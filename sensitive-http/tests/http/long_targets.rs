use serde_json::Value;

use crate::client::{Draft, sha256};
use crate::support::*;

fn by_digest(mut draft: Draft) -> Draft {
    draft.claims.as_object_mut().unwrap().remove("target");
    draft.claims["target_digest"] = sha256(draft.target.as_bytes()).into();
    draft
}

#[tokio::test]
async fn a_digest_names_a_long_target_in_a_short_envelope() {
    let query = format!("ids={}", "1,".repeat(2100));
    for client in every_mode() {
        for (target, query) in [(format!("/a?{query}"), &*query), ("/a".to_owned(), "")] {
            let draft = by_digest(client.draft("POST", &target, b"1"));
            assert!(draft.envelope().len() < 1024);
            let answer = send(&echo_app(builder()), draft.request()).await;
            assert_eq!(
                (answer.header("saw-query"), &*answer.open(&draft).1),
                (Some(query), &b"1"[..])
            );
        }
    }
}

#[tokio::test]
async fn a_question_mark_with_nothing_after_it_is_not_digested() {
    let mut draft = by_digest(shared().clear_draft("GET", "/a", b""));
    draft.target.push('?');
    assert_eq!(send(&echo_app(builder()), draft.request()).await.status, 200);
}

#[tokio::test]
async fn the_target_must_be_named_and_each_claim_must_fit() {
    let (right, wrong) = (Value::from(sha256(b"/a")), Value::from(sha256(b"/b")));
    let cases = [
        ("/a".into(), right.clone(), 200),
        ("/a".into(), wrong.clone(), 400),
        ("/b".into(), right, 400),
        (Value::Null, wrong, 400),
        (Value::Null, "".into(), 400),
        (Value::Null, Value::Null, 400),
    ];
    for (target, digest, status) in cases {
        let mut draft = shared().draft("GET", "/a", b"");
        (draft.claims["target"], draft.claims["target_digest"]) = (target, digest);
        assert_eq!(
            send(&echo_app(builder()), draft.request()).await.status,
            status,
            "{}",
            draft.claims
        );
    }
}

#[tokio::test]
async fn a_digest_covers_the_query() {
    let mut draft = by_digest(shared().draft("GET", "/a?to=1", b""));
    for other in [shared().draft("GET", "/a?to=2", b"").target, "/a".to_owned()] {
        draft.target = other;
        send(&echo_app(builder()), draft.request()).await.assert_problem(400, "invalid_envelope");
    }
}
