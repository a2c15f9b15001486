use axum::Router;
use axum::extract::Request;
use axum::response::IntoResponse;
use axum::routing::get;
use sensitive_http::{EncryptionBuilder, Protect};
use tower::Layer;
use tower_http::normalize_path::NormalizePathLayer;

use crate::support::*;

fn api() -> EncryptionBuilder {
    builder().include("/api/**", Protect::ALL).exclude("/api/health")
}

async fn is_protected(app: &Router, path: &str) -> bool {
    let answer = send(app, plain("GET", path, "")).await;
    answer.status == 400 && answer.json()["code"] == "envelope_required"
}

async fn assert_paths(app: &Router, protected: &[&str], open: &[&str]) {
    for path in protected {
        assert!(is_protected(app, path).await, "{path} is open");
    }
    for path in open {
        assert!(!is_protected(app, path).await, "{path} is protected");
    }
}

async fn encrypts_response(app: &Router, path: &str) -> bool {
    let draft = shared().draft("GET", path, b"");
    let answer = send(app, draft.request()).await;
    assert_eq!(answer.status, 200);
    answer.header("content-type") == Some("application/jose")
}

#[tokio::test]
async fn with_no_include_everything_but_the_excludes_is_protected() {
    assert_paths(
        &echo_app(builder().exclude("/docs/**")),
        &["/", "/a/b", "/docsx"],
        &["/docs", "/docs/", "/docs/a"],
    )
    .await;
}

#[tokio::test]
async fn globs_choose_the_routes() {
    let app =
        echo_app(api().include("/users/*/card", Protect::ALL).include("/**/*.pdf", Protect::ALL));
    let protected = ["/api", "/api/a/b", "/users/7/card", "/a.pdf", "/a/b/c.pdf"];
    let open = [
        "/",
        "/apiary",
        "/api/health",
        "/users/7",
        "/users/7/8/card",
        "/a.pdf/b",
        "/files/50%25%20off/",
    ];
    assert_paths(&app, &protected, &open).await;
}

#[tokio::test]
async fn other_spellings_of_a_protected_path_are_protected() {
    let app = echo_app(builder().include("/api/*/card", Protect::ALL));
    let spellings = [
        "/api/7/card/",
        "//api/7/card",
        "/api//7///card//",
        "/api//card",
        "/%61pi/7/c%61rd",
        "/%2561pi/7/card",
        "/api%2F7%2fcard",
        "/%61pi/a%2Fb/card/",
        "/api%5C7%5Ccard",
        "/API/7/Card",
        "/x/../api/./7/card",
        "/x/%2e%2e/api/7/card",
        "/api/../card",
        "/api;v=1/7/card;x",
        "http://example.test/api/7/card",
    ];
    assert_paths(&app, &spellings, &[]).await;
    assert_paths(&echo_app(builder().include("/myCard", Protect::ALL)), &["/mycard"], &[]).await;
}

#[tokio::test]
async fn only_the_exact_spelling_of_an_exclude_is_excluded() {
    // A router sends each of these to `/api/{id}` or `/api/{*rest}`, not to `/api/health`.
    let near_misses = [
        "/api/%68ealth",
        "/api/HEALTH",
        "/api/health/",
        "/api/x/../health",
        "/api/health;x",
        "/api//health",
    ];
    assert_paths(&echo_app(api()), &near_misses, &["/api/health", "/api/health?verbose"]).await;
    let app = echo_app(builder().exclude("/public/**"));
    assert_paths(
        &app,
        &["/public/../api", "/public/%2e%2e/api", "/public/..%2Fapi", "/public/..;/api"],
        &[],
    )
    .await;
}

#[tokio::test]
async fn random_respellings_never_open_a_protected_path() {
    let (app, mut dice) =
        (echo_app(builder().include("/api/*/card", Protect::ALL).exclude("/pub/**")), Dice(3));
    for _ in 0..2000 {
        let mut path = dice.pick(&["", "/pub/..", "/."]).to_owned();
        for segment in ["api", "7", "card"] {
            path += if path.is_empty() {
                "/"
            } else {
                dice.pick(&["/", "//", "/./", "%2F", "/x/../", "%5c"])
            };
            for letter in segment.chars() {
                let forms = [
                    letter.into(),
                    letter.to_uppercase().to_string(),
                    format!("%{:x}", letter as u32),
                ];
                path += &forms[dice.pick(&[0, 0, 0, 1, 2])];
            }
        }
        path += dice.pick(&["", "/", "//", ";a=b", "/."]);
        assert!(is_protected(&app, &path).await, "{path}");
    }
}

#[tokio::test]
async fn a_normalizer_on_either_side_opens_nothing() {
    let layer = builder().include("/card", Protect::ALL).build().unwrap();
    let (routes, trim) =
        (Router::new().route("/card", get(SECRET)), NormalizePathLayer::trim_trailing_slash());
    let inside = Router::new().fallback_service(layer.layer(trim.layer(routes.clone())));
    let outside = Router::new().fallback_service(trim.layer(layer.layer(routes)));
    for app in [inside, outside] {
        assert_paths(&app, &["/card/", "//card"], &[]).await;
        let draft = shared().draft("GET", "/card/", b"");
        assert_eq!(send(&app, draft.request()).await.open(&draft).1, SECRET.as_bytes());
    }
}

#[tokio::test]
async fn a_rewrite_into_a_protected_path_is_protected() {
    let rewrite = tower::util::MapRequestLayer::new(|mut request: Request| {
        *request.uri_mut() = "/api/card".parse().unwrap();
        request
    });
    let app = Router::new().fallback_service(rewrite.layer(echo_app(api())));
    assert_paths(&app, &["/old/card", "/api/health"], &[]).await;
}

#[tokio::test]
async fn a_nested_router_is_matched_by_its_full_path() {
    let app = Router::new().nest("/api", echo_app(api()));
    assert_paths(&app, &["/api", "/api/card", "/api/api/health"], &["/api/health"]).await;

    let draft = shared().draft("GET", "/api/card?a=1", b"");
    let answer = send(&app, draft.request()).await;
    assert_eq!(
        (answer.header("saw-uri"), answer.header("saw-query")),
        (Some("/api/card?a=1"), Some("a=1"))
    );
}

#[tokio::test]
async fn a_pattern_written_for_the_nested_router_tightens_but_never_loosens() {
    let nested = |builder| Router::new().nest("/v1", echo_app(builder));
    assert_paths(
        &nested(builder().include("/card", Protect::ALL)),
        &["/v1/card", "/v1/card/"],
        &["/v1/x"],
    )
    .await;
    assert_paths(&nested(builder().exclude("/health")), &["/v1/health"], &[]).await;

    let wide = |protect| builder().include("/**", protect);
    assert!(
        encrypts_response(
            &nested(wide(Protect::INTEGRITY).include("/card", Protect::ALL)),
            "/v1/card"
        )
        .await
    );
    assert!(
        encrypts_response(
            &nested(wide(Protect::ALL).include("/card", Protect::INTEGRITY)),
            "/v1/card"
        )
        .await
    );
    assert!(
        !encrypts_response(
            &nested(wide(Protect::ALL).include("/v1/card", Protect::INTEGRITY)),
            "/v1/card"
        )
        .await
    );
}

#[tokio::test]
async fn a_narrower_pattern_replaces_a_wider_one_and_overlapping_ones_add_up() {
    let mut rules = [
        ("/api/**", Protect::ALL),
        ("/api/feed/**", Protect::INTEGRITY),
        ("/**/card", Protect::RESPONSE),
    ];
    for _ in 0..2 {
        let app =
            echo_app(rules.iter().fold(builder(), |builder, (pattern, protect)| {
                builder.include(*pattern, *protect)
            }));
        assert!(!encrypts_response(&app, "/api/feed/1").await);
        for path in ["/api/other", "/api/feed/card", "/api/feed/../other", "/api/%66eed/1"] {
            assert!(encrypts_response(&app, path).await, "{path}");
        }
        rules.reverse();
    }
}

#[test]
fn a_pattern_that_would_match_nothing_is_an_error() {
    for pattern in [
        "",
        "api/**",
        "/api/{id}",
        "/api/:id",
        "/api/",
        "/a//b",
        "/api**",
        "/a?b",
        "/café",
        "/a%20b",
        "/a/../b",
        "/a ",
    ] {
        let error = builder().include(pattern, Protect::ALL).build().unwrap_err();
        assert!(error.to_string().contains(&format!("`{pattern}`")), "{error}");
        assert!(builder().exclude(pattern).build().is_err());
    }
}

#[tokio::test]
async fn tolerant_mode_passes_no_envelope_but_refuses_a_bad_one() {
    let app = echo_app(builder().tolerant(true));
    let answer = send(&app, plain("POST", "/", SECRET)).await;
    assert_eq!((answer.text(), answer.header("vary")), (SECRET, Some("sensitive-envelope")));

    let draft = shared().draft("POST", "/", SECRET.as_bytes());
    for bad in ["", "x"] {
        send(&app, draft.request_with(bad)).await.assert_problem(400, "invalid_envelope");
    }
    assert_eq!(send(&app, draft.request()).await.open(&draft).1, SECRET.as_bytes());
}

#[tokio::test]
async fn a_predicate_exempts_old_clients_but_cannot_downgrade_an_envelope() {
    let app =
        echo_app(builder().require_when(|request| request.headers.contains_key("x-app-version")));
    assert_eq!(send(&app, plain("POST", "/", SECRET)).await.text(), SECRET);

    let mut new_client = plain("POST", "/", SECRET);
    new_client.headers_mut().insert("x-app-version", 2.into());
    send(&app, new_client).await.assert_problem(400, "envelope_required");
    assert!(encrypts_response(&app, "/").await);
}

#[tokio::test]
async fn switched_off_the_layer_changes_nothing() {
    let (off, bare) = (echo_app(builder().enabled(false)), Router::new().fallback(echo));
    let draft = shared().draft("POST", "/?a=1", SECRET.as_bytes());
    assert_eq!(send(&off, draft.request()).await, send(&bare, draft.request()).await);
    assert_eq!(send(&off, plain("POST", "/", SECRET)).await.text(), SECRET);
}

#[tokio::test]
async fn the_hook_makes_every_refusal() {
    let layer = builder()
        .body_limit(8)
        .on_error(|problem| (problem.status(), problem.kind().code()).into_response());
    let app = Router::new().route("/", get(SECRET)).layer(layer.build().unwrap());
    assert_eq!(send(&app, plain("GET", "/", "")).await.text(), "envelope_required");
    assert_eq!(
        send(&app, shared().draft("GET", "/", b"").request()).await.text(),
        "response_withheld"
    );
}
