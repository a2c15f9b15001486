//! Each kind of rule means for a field what it means in a JSON document.

use std::sync::atomic::{AtomicU8, Ordering};

use sensitive_core::{Context, Key, Keyring, Mask, PathRule, Rules, masked};
use serde_json::{Value, json};
use tracing::{info, info_span};

use crate::capture::{Format, Setup, bridge_log, fields, line};

fn rule(path: &str, rule: impl Into<PathRule>) -> Rules {
    Rules::builder().path(path, rule).build().unwrap()
}

#[test]
fn omit_leaves_the_field_out() {
    let rules = rule("$.note", PathRule::omit());
    // The pretty format gives each event's line in this file.
    for setup in Setup::all().filter(|setup| !matches!(setup.format, Format::Pretty)) {
        let ours = setup.output(Some(&rules), || {
            let span = info_span!("job", note = "a", id = 1);
            span.record("note", 2).in_scope(|| info!(note = %masked(&[1]), id = 3, "done"));
        });
        let stock =
            setup.output(None, || info_span!("job", id = 1).in_scope(|| info!(id = 3, "done")));
        assert_eq!(ours, stock, "{setup:?}");
    }
}

#[test]
fn a_wildcard_omits_every_type_of_value() {
    let rules = rule("$.user.*", PathRule::omit());
    let log = || info!(user.a = "x", user.b = ?"x", user.c = "[1]", user.d = 1, id = 3);
    assert_eq!(fields(&rules, log), json!({ "id": 3 }));
    assert_eq!(fields(&rule("$.*", PathRule::omit()), log), json!({}));
}

#[test]
fn round_and_replace_keep_the_type() {
    let rules = Rules::builder()
        .path("$.lat", PathRule::round(1))
        .path("$.age", PathRule::replace(0).unwrap())
        .path("$.vip", PathRule::replace(false).unwrap())
        .path("$.pay", PathRule::replace(Value::Null).unwrap());
    let logged =
        fields(&rules.build().unwrap(), || info!(lat = 41.157, age = 37, vip = true, pay = 9));
    assert_eq!(logged, json!({ "lat": 41.2, "age": 0, "vip": false, "pay": null }));
}

#[test]
fn a_value_that_a_rule_leaves_alone_keeps_its_type() {
    for rules in [rule("$.lat", PathRule::round(1)), rule("$.lat", PathRule::public())] {
        assert_eq!(fields(&rules, || info!(lat = 41.5)), json!({ "lat": 41.5 }));
    }
    let rules = rule("$.age", PathRule::replace(0).unwrap());
    assert_eq!(fields(&rules, || info!(age = 0)), json!({ "age": 0 }));
}

#[test]
fn otherwise_hides_what_is_not_public() {
    let rules = Rules::builder().path("$.order.id", PathRule::public()).otherwise(Mask::redact());
    let rules = rules.build().unwrap();
    let logged = fields(&rules, || info!(order.id = 7, city = "Porto", age = 37, "hello"));
    assert_eq!(logged, json!({ "message": "****", "order.id": 7, "city": "****", "age": "****" }));

    bridge_log();
    let logged = line(&rules, || log::info!(target: "old", "hello"));
    assert_eq!((&logged["target"], &logged["fields"]["message"]), (&json!("old"), &json!("****")));
}

#[test]
fn public_is_not_scanned() {
    let rules = Rules::common().extend().path("$.support", PathRule::public()).build().unwrap();
    let logged = fields(&rules, || info!(support = "help@example.com", user = "ana@example.com"));
    assert_eq!(logged, json!({ "support": "help@example.com", "user": "a****@example.com" }));
}

#[test]
fn a_wildcard_does_not_displace_names_in_text() {
    let digits = Mask::pattern(r"\d{4}").unwrap().keep_no_match().unwrap();
    let rules = Rules::builder().path("$..*", digits).path("$..password", Mask::redact());
    let logged = fields(&rules.build().unwrap(), || info!("room 1234 password=x"));
    assert_eq!(logged["message"], "room **** password=****");
}

#[test]
fn a_required_path_fails_no_line() {
    let rules = rule("$..email", PathRule::from(Mask::email()).required());
    let logged = fields(&rules, || info!(id = 7, order = %masked(&json!({ "id": 1 })), "fine"));
    assert_eq!(logged, json!({ "message": "fine", "id": 7, "order": { "id": 1 } }));
    assert_eq!(fields(&rules, || info!(email = "ana@example.com"))["email"], "a****@example.com");
}

#[test]
fn encrypt_and_hash_need_no_key_in_any_view() {
    for action in [PathRule::encrypt(), PathRule::hash()] {
        let rules = rule("$..id", action);
        let log = || info!(id = "ana", a.id = 7, b = %masked(&json!({ "id": 7 })), "id=ana");
        let expected =
            json!({ "message": "id=****", "id": "****", "a.id": "****", "b": { "id": "****" } });
        assert_eq!(fields(&rules, log), expected);
        assert_eq!(Context::revealed().run(|| fields(&rules, log)), expected);
    }
}

#[test]
fn a_hash_is_the_one_that_json_gets() {
    let rules = Rules::builder().name("*id", PathRule::hash()).build().unwrap();
    Context::new().keyring(Keyring::new(Key::generate())).run(|| {
        let hashed = rules.protect_json(br#"{"id":"ana"}"#).unwrap();
        let hash = serde_json::from_slice::<Value>(&hashed).unwrap()["id"].take();
        let hash = hash.as_str().unwrap();
        assert!(hash.starts_with("h1_"));
        let logged = fields(&rules, || info!(id = "ana", user.id = %"ana", b_id = ?"ana", "id=ana"));
        let expected = json!({
            "message": format!("id={hash}"), "id": hash, "user.id": hash, "b_id": format!("{hash:?}")
        });
        assert_eq!(logged, expected);
    });
}

#[test]
fn a_rule_that_panics_hides_the_values() {
    let rules = rule("$.a", PathRule::with(|_, _| panic!("a mistake in a mask")));
    let logged = Setup::TEXT.output(Some(&rules), || {
        info!(a = "one", b = "two");
        info!(b = "three");
    });
    assert_eq!(
        logged,
        " INFO logs::rules: a=\"****\" b=\"****\"\n INFO logs::rules: b=\"three\"\n"
    );
}

#[test]
fn a_fixed_text_stands_for_every_type_of_value() {
    let rules = rule("$.a", PathRule::replace("gone").unwrap());
    let logged = Setup::TEXT.output(Some(&rules), || {
        info!(a = "x", a = "", a = %'x', a = ?"x", a = 1, a = %masked(&[1]));
    });
    let expected = r#"a="gone" a="gone" a=gone a="gone" a="gone" a="gone""#;
    assert_eq!(logged, format!(" INFO logs::rules: {expected}\n"));
}

#[test]
fn a_mask_around_a_fixed_text_runs_for_each_event() {
    static SYMBOL: AtomicU8 = AtomicU8::new(b'a');
    let symbol = PathRule::with(|_, _| char::from(SYMBOL.load(Ordering::Relaxed)).into());
    let rules = Rules::builder().path("$.user", symbol).path("$..pin", Mask::redact());
    let logged = Setup::TEXT.output(Some(&rules.build().unwrap()), || {
        for symbol in [b'a', b'b'] {
            SYMBOL.store(symbol, Ordering::Relaxed);
            info!(user.pin = "1234");
        }
    });
    assert_eq!(logged, " INFO logs::rules: user.pin=\"a\"\n INFO logs::rules: user.pin=\"b\"\n");
}

#[test]
fn a_name_that_depends_on_its_value_is_judged_each_time() {
    let rules = Rules::common().extend().path("$..city", Mask::redact()).build().unwrap();
    let logged = Setup::TEXT.output(Some(&rules), || {
        for key in ["blue", "q8Zr2LmX0vTa7Kp3Wd9Y", "city=Porto"] {
            info!(key, cache.hit.key = key);
        }
        info!(password = true, has_password = true, trace_id = 4_111_111_111_111_111_u64);
        info!(name = "code", key = "password", value = "hunter2");
    });
    let lines: Vec<_> = logged.lines().map(|line| line.split_once(": ").unwrap().1).collect();
    let expected = [
        r#"key="blue" cache.hit.key="blue""#,
        r#"key="****" cache.hit.key="****""#,
        r#"key="city=****" cache.hit.key="city=****""#,
        "password=true has_password=true trace_id=4111111111111111",
        r#"name="code" key="password" value="****""#,
    ];
    assert_eq!(lines, expected);
}
