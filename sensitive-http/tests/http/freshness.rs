use std::convert::Infallible;
use std::time::{Duration, SystemTime};

use axum::BoxError;
use axum::body::Body;
use sensitive_http::{MemoryStore, ReplayStore, Seen};

use crate::client::{Draft, now};
use crate::support::*;

fn aged(seconds: f64) -> Draft {
    let mut draft = shared().draft("POST", "/", SECRET.as_bytes());
    draft.claims["iat"] = (now() - seconds).into();
    draft
}

#[tokio::test]
async fn the_default_window_is_five_minutes_either_way() {
    let app = echo_app(builder());
    for age in [280.0, -280.0] {
        assert_eq!(send(&app, aged(age).request()).await.status, 200);
    }
    for age in [301.0, -320.0, -now() * 999.0] {
        send(&app, aged(age).request()).await.assert_problem(400, "stale");
    }
}

#[test]
fn a_window_must_be_of_a_sane_length() {
    for window in [Duration::ZERO, Duration::MAX] {
        assert!(builder().window(window).build().unwrap_err().to_string().contains("time window"));
    }
}

#[tokio::test]
async fn a_request_is_served_once_in_every_key_mode() {
    let app = echo_app(builder());
    for client in every_mode() {
        let draft = client.draft("POST", "/", b"1");
        assert_eq!(send(&app, draft.request()).await.status, 200);
        send(&app, draft.request()).await.assert_problem(409, "replayed");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn of_many_simultaneous_copies_one_is_served() {
    let (app, draft) = (echo_app(builder()), aged(0.0));
    let mut copies = tokio::task::JoinSet::new();
    for _ in 0..64 {
        let (app, request) = (app.clone(), draft.request());
        copies.spawn(async move { send(&app, request).await.status.as_u16() });
    }
    let mut statuses = copies.join_all().await;
    statuses.sort_unstable();
    assert_eq!(statuses, [&[200][..], &[409; 63]].concat());
}

#[tokio::test]
async fn an_altered_copy_does_not_use_up_the_id() {
    let (app, honest) = (echo_app(builder()), aged(0.0));
    let mut altered = honest.clone();
    altered.body.push(b'A');
    assert_eq!(send(&app, altered.request()).await.status, 400);
    assert_eq!(send(&app, honest.request()).await.status, 200);
}

#[tokio::test]
async fn a_body_held_back_past_the_window_is_stale() {
    let draft = aged(299.5);
    let content = draft.body.clone();
    let late = futures_util::stream::once(async {
        tokio::time::sleep(Duration::from_millis(600)).await;
        Ok::<_, Infallible>(content)
    });
    let request = draft.request().map(|_| Body::from_stream(late));
    send(&echo_app(builder()), request).await.assert_problem(400, "stale");
}

#[tokio::test]
async fn a_full_store_refuses_and_still_remembers() {
    let (app, first) = (echo_app(builder().replay_store(MemoryStore::new(1))), aged(0.0));
    assert_eq!(send(&app, first.request()).await.status, 200);
    send(&app, aged(0.0).request()).await.assert_problem(503, "store_unavailable");
    send(&app, first.request()).await.assert_problem(409, "replayed");
}

enum Faulty {
    Down,
    Hung,
    Slow,
}

impl ReplayStore for Faulty {
    async fn remember(&self, _: &str, until: SystemTime) -> Result<Seen, BoxError> {
        match self {
            Self::Down => Err("connection to db-7 refused".into()),
            Self::Hung => std::future::pending().await,
            Self::Slow => {
                let left = until.duration_since(SystemTime::now()).unwrap_or_default();
                tokio::time::sleep(left + Duration::from_millis(10)).await;
                Ok(Seen::Never)
            }
        }
    }
}

#[tokio::test]
async fn a_store_that_is_down_or_hung_refuses() {
    for store in [Faulty::Down, Faulty::Hung] {
        let answer = send(&echo_app(builder().replay_store(store)), aged(0.0).request()).await;
        answer.assert_problem(503, "store_unavailable");
        assert!(!answer.text().contains("db-7"));
    }
}

#[tokio::test]
async fn an_answer_that_comes_after_the_id_could_have_expired_is_not_trusted() {
    send(&echo_app(builder().replay_store(Faulty::Slow)), aged(299.5).request())
        .await
        .assert_problem(400, "stale");
}

#[cfg(feature = "redis")]
#[tokio::test]
async fn a_redis_error_does_not_repeat_the_password() {
    // A server of our own that hangs up on whoever connects.
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let rude = format!("redis://:hunter2@{}", listener.local_addr().unwrap());
    tokio::spawn(async move { while listener.accept().await.is_ok() {} });
    for url in [&rude, "hunter2://"] {
        let error = sensitive_http::RedisStore::connect(url).await.unwrap_err().to_string();
        assert!(error.contains("Redis") && !error.contains("hunter2"), "{error}");
    }
}
