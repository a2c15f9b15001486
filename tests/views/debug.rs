// The compiler does not count `Debug` as reading a field.
#![allow(dead_code)]

use std::collections::BTreeMap;
use std::time::Duration;

use sensitive_core::{Audience, Context, Sensitive, Serialize};

use crate::common::Failing;

const SUPPORT: Audience = Audience::new("support");

/// It has neither `Debug` nor `Serialize`.
struct Opaque;

#[derive(Sensitive)]
#[sensitive(debug, strict)]
struct User {
    #[sensitive(public)]
    idle: Duration,
    #[sensitive(phone, log_only, reveal = [SUPPORT])]
    phone: Option<&'static str>,
    #[sensitive]
    password: Option<Opaque>,
    #[encrypt]
    balance: u64,
    #[obfuscate]
    id: u64,
    #[sensitive(omit)]
    notes: Opaque,
}

fn user() -> User {
    User {
        idle: Duration::from_secs(2),
        phone: Some("555-0123"),
        password: Some(Opaque),
        balance: 1,
        id: 2,
        notes: Opaque,
    }
}

#[test]
fn a_struct_prints_its_masked_view_in_any_context() {
    let expected = r#"User { idle: 2s, phone: Some("***-0123"), password: Some("****"), balance: "****", id: "****" }"#;
    for context in [Context::new(), Context::revealed(), Context::masked().audience(SUPPORT)] {
        assert_eq!(context.run(|| format!("{:?}", user())), expected);
    }
}

#[test]
fn enums_and_pretty_output_match_the_standard_derive() {
    mod standard {
        #[derive(Debug)]
        pub enum Event<T> {
            Unit,
            Tuple(u8, Vec<(&'static str, Option<&'static str>)>),
            Named { r#type: T, map: std::collections::BTreeMap<u8, &'static str> },
        }
    }
    #[derive(Sensitive)]
    #[sensitive(debug)]
    enum Event<T> {
        Unit,
        Tuple(u8, #[sensitive(keep_back = 1)] Vec<(T, Option<u8>)>),
        Named {
            r#type: T,
            #[sensitive(keep_back = 1)]
            map: BTreeMap<u8, T>,
        },
    }

    let ours = [
        Event::Unit,
        Event::Tuple(1, vec![(23, None)]),
        Event::Named { r#type: 45, map: [(6, 78)].into() },
    ];
    let theirs = [
        standard::Event::Unit,
        standard::Event::Tuple(1, vec![("*3", None)]),
        standard::Event::Named { r#type: 45, map: [(6, "*8")].into() },
    ];
    assert_eq!(format!("{ours:?}"), format!("{theirs:?}"));
    assert_eq!(format!("{ours:#?}"), format!("{theirs:#?}"));
}

#[test]
fn nested_rules_are_masked_too() {
    #[derive(Serialize, Sensitive)]
    struct Inner(#[encrypt] u32, #[sensitive(log_only)] u32);
    #[derive(Sensitive)]
    #[sensitive(debug)]
    struct Outer(#[sensitive(keep_back = 2)] Inner);

    assert_eq!(
        Context::revealed().run(|| format!("{:?}", Outer(Inner(1234, 5678)))),
        r#"Outer(Inner("****", "****"))"#
    );
}

#[test]
fn a_failing_value_does_not_fail_the_line() {
    #[derive(Sensitive)]
    #[sensitive(debug)]
    struct Broken(#[sensitive(name)] Vec<Failing>, u8);

    assert_eq!(
        format!("{:?}", Broken(vec![Failing("hunter2")], 1)),
        "Broken([<unserializable>], 1)"
    );
}

#[test]
fn strict_alone_needs_no_debug() {
    #[derive(Serialize, Sensitive)]
    #[sensitive(strict)]
    struct Strict(#[sensitive(public)] u8, #[sensitive] u8);

    assert_eq!(crate::common::json(Strict(1, 2)), r#"[1,"****"]"#);
}

#[test]
fn nested_associated_types_get_their_bounds() {
    #[derive(Sensitive)]
    #[sensitive(debug)]
    struct Items<I: Iterator>(Option<I::Item>, #[sensitive(keep_back = 1)] Vec<I::Item>);

    assert_eq!(
        format!("{:?}", Items::<std::ops::Range<u8>>(Some(1), vec![23])),
        r#"Items(Some(1), ["*3"])"#
    );
}
