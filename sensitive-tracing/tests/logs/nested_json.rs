//! `masked(&v)` is a nested value in JSON, and nothing else is.

use sensitive_core::{Mask, Rules, Sensitive, Serialize, masked};
use serde_json::{Value, json};
use tracing::field::{Empty, display};
use tracing::{info, info_span};

use crate::capture::{Format, Setup, fields, line};

#[derive(Serialize, Sensitive)]
struct User {
    id: u32,
    #[sensitive]
    name: &'static str,
    city: &'static str,
}

const USER: User = User { id: 7, name: "Ana", city: "Porto \"N\"\n" };

#[test]
fn in_events_and_spans() {
    let user = json!({ "id": 7, "name": "****", "city": USER.city });
    for setup in Setup::all().filter(|setup| !setup.has_span_events) {
        let log = || {
            let span = info_span!("job", first = %masked(&USER), later = Empty, last = Empty);
            span.record("later", display(masked(&[USER]))).record("last", 1);
            span.in_scope(|| info!(a = %masked(&USER), n = 1, r#ref = ?masked(&USER), "done"));
        };
        let logged = setup.output(Some(&Rules::common()), log);
        let parsed = || serde_json::from_str::<Value>(&logged).unwrap();
        let event = match setup.format {
            Format::Json => parsed()["fields"].take(),
            Format::FlatJson => parsed(),
            _ => {
                assert_eq!(logged, setup.output(None, log));
                continue;
            }
        };
        assert_eq!(event["a"], user);
        assert_eq!(event.get("ref").or(event.get("r#ref")), Some(&user));
        let span = json!({ "name": "job", "first": user, "later": [user], "last": 1 });
        assert_eq!((&parsed()["span"], &parsed()["spans"][0]), (&span, &span));
    }
}

#[test]
fn text_that_looks_the_same_stays_a_string() {
    let text = masked(&USER).to_string();
    let logged = line(&Rules::common(), || {
        let _entered = info_span!("job", real = text, shown = %text).entered();
        info!(
            string = text,
            shown = %text,
            after_nothing = %format_args!("{}{text}", String::new()),
            real = %masked(&USER),
            wrapped = ?Some(masked(&USER)),
            twice = %format_args!("{0}{0}", masked(&USER)),
            pretty = %format_args!("{:#}", masked(&USER)),
            "{}",
            masked(&USER)
        );
    });
    for (name, value) in logged["fields"].as_object().unwrap() {
        assert_eq!(value.is_string(), name != "real", "{name}");
    }
    assert_eq!(logged["span"], json!({ "name": "job", "real": text, "shown": text }));
}

#[test]
fn a_member_like_a_later_field_stays_a_string() {
    let logged =
        fields(&Rules::common(), || info!(a = %masked(&json!({ "b": "[1]" })), b = %masked(&[1])));
    assert_eq!(logged, json!({ "a": { "b": "[1]" }, "b": [1] }));
}

#[test]
fn rules_reach_inside() {
    let rules = Rules::builder().path("$.user.city", Mask::redact()).path("$.all", Mask::redact());
    let logged = fields(&rules.build().unwrap(), || {
        info!(user = %masked(&USER), all = %masked(&USER), n = %masked(&1));
    });
    let user = json!({ "id": 7, "name": "****", "city": "****" });
    assert_eq!(logged, json!({ "user": user, "all": "****", "n": 1 }));
}

#[test]
fn no_depth_breaks_a_span() {
    for depth in [1, 62, 63, 64, 126, 127, 128, 200] {
        let deep = (0..depth).fold(json!({ "password": "hunter2" }), |inner, _| json!([inner]));
        let logged = line(&Rules::common(), || {
            info_span!("job", deep = %masked(&deep)).in_scope(|| info!(deep = %masked(&deep)));
        });
        assert!(logged["span"]["deep"].to_string().contains("****"), "{depth}");
        assert!(!logged.to_string().contains("hunter2"), "{depth}");
    }
}

#[test]
fn escapes_at_any_place_stay_nested() {
    let marks = ["\"", "\\", "\\\"", "\"\\\\", "\n", "é", "\":\"{"];
    for (mark, before, after) in
        marks.iter().flat_map(|mark| (0..100).map(move |n| (mark, n / 10, n % 10)))
    {
        let text = format!("{}{mark}{}", "a".repeat(before), "b".repeat(after));
        for value in [json!(text), json!([text]), json!({ &text: [] })] {
            let logged =
                fields(&Rules::common(), || info!(a = %masked(&value), b = %masked(&value)));
            assert_eq!(logged, json!({ "a": value, "b": value }));
        }
    }
}

#[test]
fn a_string_of_the_same_name_and_length_is_left_alone() {
    let logged = Setup::JSON.output(Some(&Rules::common()), || {
        info!(a = r#"["abcdefghij","x"]"#, a = "[", a = %masked(&["abcdefghij", "y"]));
    });
    let expected = r#"{"a":"[\"abcdefghij\",\"x\"]","a":"[","a":["abcdefghij","y"]}"#;
    assert!(logged.contains(expected), "{logged}");
}

#[test]
fn json_beyond_the_limits_is_hidden() {
    let deep = |depth| (0..depth).fold(json!(1), |inner, _| json!([inner]));
    let long = |length: usize| json!("a".repeat(length - 2));
    for (within, beyond) in [(deep(64), deep(65)), (long(1 << 20), long((1 << 20) + 1))] {
        let logged = fields(&Rules::common(), || info!(a = %masked(&within), b = %masked(&beyond)));
        assert!(logged == json!({ "a": within, "b": "****" }));
    }
}
