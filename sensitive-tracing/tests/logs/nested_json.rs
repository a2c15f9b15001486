//! `masked(&v)` is a nested value in JSON, and nothing else is.

use std::fmt::Debug;

use sensitive_core::{Mask, Rules, Sensitive, Serialize, masked};
use sensitive_tracing::MaskWith;
use serde_json::{Value, json};
use tracing::field::{Empty, Field, display};
use tracing::{Event, Subscriber, info, info_span};
use tracing_subscriber::fmt::format::Writer;
use tracing_subscriber::fmt::{FmtContext, FormatEvent, FormatFields};
use tracing_subscriber::registry::LookupSpan;

use crate::capture::{Format, Memory, Setup, fields, line};

#[derive(Serialize, Sensitive)]
struct User {
    id: u32,
    #[sensitive]
    name: &'static str,
    city: &'static str,
}

const USER: User = User { id: 7, name: "Ana", city: "Porto \"N\"\n" };

/// A user's own formatter, which writes the fields once as text and then as the stock one does.
struct Twice;

impl<S, N> FormatEvent<S, N> for Twice
where
    S: Subscriber + for<'a> LookupSpan<'a>,
    N: for<'w> FormatFields<'w> + 'static,
{
    fn format_event(
        &self,
        context: &FmtContext<'_, S, N>,
        mut writer: Writer<'_>,
        event: &Event<'_>,
    ) -> std::fmt::Result {
        event.record(&mut |_: &Field, value: &dyn Debug| write!(writer, "{value:?} ").unwrap());
        writeln!(writer)?;
        tracing_subscriber::fmt::format().json().format_event(context, writer, event)
    }
}

fn twice(log: impl FnOnce()) -> (String, String) {
    let memory = Memory::default();
    let builder = tracing_subscriber::fmt().json().event_format(Twice).with_writer(memory.clone());
    tracing::subscriber::with_default(builder.mask_with(Rules::common()), log);
    memory.text().split_once('\n').map(|(text, json)| (text.into(), json.into())).unwrap()
}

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
            let log = || info!(a = %masked(&value), b = %masked(&value));
            let (expected, (text, json)) = (json!({ "a": value, "b": value }), twice(log));
            assert_eq!(fields(&Rules::common(), log), expected);
            assert_eq!(serde_json::from_str::<Value>(&json).unwrap()["fields"], expected);
            assert_eq!(text, format!("{value} {value} "));
        }
    }
}

#[test]
fn a_string_of_the_same_name_and_length_is_left_alone() {
    let log = || info!(a = r#"["abc","x"]"#, a = "[", a = %masked(&["abc", "y"]));
    for logged in [Setup::JSON.output(Some(&Rules::common()), log), twice(log).1] {
        assert!(logged.contains(r#"{"a":"[\"abc\",\"x\"]","a":"[","a":["abc","y"]}"#), "{logged}");
    }
}

#[test]
fn no_string_can_take_the_place_of_a_value() {
    for byte in 0..0x80 {
        let text = char::from(byte).to_string();
        let forged = format!(r#"","b":"{text}"#);
        let logged =
            fields(&Rules::common(), || info!(a = text, ab = text, c = forged, b = %masked(&[1])));
        assert_eq!(logged, json!({ "a": text, "ab": text, "c": forged, "b": [1] }));
    }
}

#[test]
fn a_name_that_needs_escapes() {
    let logged = fields(&Rules::common(), || info!("a\"b" = %masked(&[1]), c = %masked(&[2])));
    assert_eq!(logged, json!({ "a\"b": [1], "c": [2] }));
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
