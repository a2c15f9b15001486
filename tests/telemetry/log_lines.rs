//! Each kind of line in `tests/cases`, on every way through `tracing`.

use std::sync::OnceLock;

use sensitive_core::{Rules, masked};
use serde_json::Value;
use tracing::callsite::{Callsite, Identifier};
use tracing::field::{self, FieldSet, display};
use tracing::metadata::Kind;
use tracing::subscriber::Interest;
use tracing::{Event, Level, Metadata, error, info, info_span};

use crate::capture::{Failure, Setup, line};
use crate::cases::{cases, check};

/// The line without its level and target.
fn as_text(log: impl FnOnce()) -> String {
    let line = Setup::TEXT.output(Some(&Rules::common()), log);
    line.split_once(": ").unwrap().1.trim_end().to_owned()
}

fn as_json(pointer: &str, log: impl FnOnce()) -> Option<String> {
    Some(line(&Rules::common(), log).pointer(pointer).unwrap().as_str().unwrap().to_owned())
}

#[test]
fn as_a_message() {
    check(|text| as_json("/fields/message", || info!("{text}")));
    check(|text| {
        // The stock formatter escapes the control characters in a message.
        let logged = as_text(|| info!("{text}"));
        Some(if text.contains('\x1b') { logged.replace("\\x1b", "\x1b") } else { logged })
    });
}

#[test]
fn as_a_field() {
    check(|text| as_json("/fields/note", || info!(note = text)));
    check(|text| as_json("/span/note", || info_span!("job", note = %text).in_scope(|| info!(""))));
    check(|text| as_json("/fields/error", || error!(error = &*Failure::chain(&[text]))));
    check(|text| Some(as_text(|| info!(note = %text))["note=".len()..].to_owned()));
}

#[test]
fn as_what_debug_makes_of_a_string() {
    let mut wrong = Vec::new();
    for case in cases() {
        let alone = as_text(|| info!(note = ?case.text)).split_off("note=".len());
        let inside = as_text(|| info!(note = ?Some(&case.text))).split_off("note=Some".len());
        wrong.extend([alone, inside].into_iter().filter(|logged| {
            let is_shown = |part: &String| {
                let quoted = format!("{part:?}");
                logged.contains(&quoted[1..quoted.len() - 1])
            };
            case.hidden.iter().any(is_shown) || !case.kept.iter().all(is_shown)
        }));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// A place in the code with fields that are known only now.
struct Site(OnceLock<Metadata<'static>>);

impl Callsite for Site {
    fn set_interest(&self, _: Interest) {}

    fn metadata(&self) -> &Metadata<'_> {
        self.0.get().unwrap()
    }
}

/// Logs each member as a field of its own name and type.
fn log_members(members: &[(String, Value)]) {
    let site: &'static Site = Box::leak(Box::new(Site(OnceLock::new())));
    let names = members.iter().map(|(name, _)| &*name.clone().leak()).collect::<Vec<_>>().leak();
    let set = FieldSet::new(names, Identifier(site));
    let made = Metadata::new("event", "cases", Level::INFO, None, None, None, set, Kind::EVENT);
    let metadata = site.0.get_or_init(|| made);
    let values = members.iter().map(|(_, value)| -> Box<dyn field::Value> {
        match value {
            Value::Bool(value) => Box::new(*value),
            Value::Number(number) if number.is_u64() => Box::new(number.as_u64()),
            Value::Number(number) if number.is_i64() => Box::new(number.as_i64()),
            Value::Number(number) => Box::new(number.as_f64()),
            Value::String(text) => Box::new(text.clone()),
            nested => Box::new(display(masked(nested.clone()))),
        }
    });
    let values: Vec<_> = values.collect();
    let values: Vec<_> = values.iter().map(|value| Some(&**value)).collect();
    Event::dispatch(metadata, &metadata.fields().value_set_all(&values));
}

#[test]
fn the_members_of_an_object_as_fields() {
    let objects = cases().filter_map(|case| {
        let object: serde_json::Map<_, _> = serde_json::from_str(&case.text).ok()?;
        Some((case, Vec::from_iter(object)))
    });
    let objects: Vec<_> = objects.collect();
    assert!(objects.len() > 40);
    for (case, members) in objects {
        let expected = Rules::common().protect_json(case.text.as_bytes()).unwrap();
        let logged = line(&Rules::common(), || log_members(&members))["fields"].take();
        assert_eq!(logged, serde_json::from_slice::<Value>(&expected).unwrap());

        let logged = as_text(|| log_members(&members));
        assert!(!case.hidden.iter().any(|part| logged.contains(part)), "{logged}");
    }
}

#[test]
fn a_name_and_its_secret_as_a_field() {
    let is_name = |name: &str| name.chars().all(|c| c.is_alphanumeric() || "._- ".contains(c));
    let fields = cases().filter_map(|case| {
        let (name, value) = case.text.split_once('=').or(case.text.split_once(": "))?;
        let is_all_of_it = is_name(name) && case.hidden.join(" ") == value;
        is_all_of_it.then(|| [(name.trim().to_owned(), Value::from(value))])
    });
    let fields: Vec<_> = fields.collect();
    assert!(fields.len() > 8);
    for field in fields {
        let [(name, _)] = &field;
        assert_eq!(
            line(&Rules::common(), || log_members(&field))["fields"][name],
            "****",
            "{name}"
        );
        assert_eq!(as_text(|| log_members(&field)), format!("{name}=\"****\""));
    }
}
