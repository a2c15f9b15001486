//! `BlindIndex`.

use std::collections::HashSet;

use sensitive_core::{BlindIndex, Context, Deserialize, ErrorKind, Keyring};

use crate::common::{key, keyed};

const EMAIL: BlindIndex = BlindIndex::new("user.email").ignore_case();

#[test]
fn the_frozen_indexes_are_still_computed() {
    #[derive(Deserialize)]
    struct Case {
        label: &'static str,
        binding: String,
        text: String,
        ignore_case: bool,
        digits: bool,
        last: Option<usize>,
        bytes: usize,
        index: String,
    }
    let cases: Vec<Case> =
        serde_json::from_str(include_str!("../fixtures/blind-index-v1.json")).unwrap();
    assert_eq!(cases.len(), 10);
    for case in cases {
        // Chained backwards, since the order must not matter.
        let index = case.last.into_iter().fold(BlindIndex::new(case.label), BlindIndex::last);
        let index = if case.digits { index.digits() } else { index };
        let index = if case.ignore_case { index.ignore_case() } else { index }.bytes(case.bytes);
        assert_eq!(keyed().bind(case.binding).run(|| index.of(&case.text)), Ok(case.index));
    }
}

#[test]
fn a_row_is_found_all_through_a_rotation() {
    let under = |keys| Context::new().keyring(keys);
    let old = under(Keyring::new(key(1))).run(|| EMAIL.of("Ana@example.com")).unwrap();
    let new = under(Keyring::new(key(2))).run(|| EMAIL.of("ANA@example.com")).unwrap();
    let both = under(Keyring::new(key(2)).with_old_key(key(1)));
    assert_ne!(old, new);
    assert_eq!(both.run(|| EMAIL.lookup("ana@example.com")), Ok(vec![new, old]));
}

#[test]
fn the_label_the_binding_and_the_text_never_run_together() {
    let parts =
        [("ab", "", "c"), ("a", "b", "c"), ("a", "", "bc"), ("a", "bc", ""), ("", "", "abc")];
    let indexes = parts.map(|(label, binding, text)| {
        keyed().bind(binding).run(|| BlindIndex::new(label).of(text)).unwrap()
    });
    assert_eq!(HashSet::from(indexes).len(), parts.len());
}

#[test]
fn one_byte_makes_rows_collide() {
    let short = |n: u32| EMAIL.bytes(1).of(&n.to_string()).unwrap();
    assert_eq!(keyed().run(|| (0..5000).map(short).collect::<HashSet<_>>()).len(), 256);
}

#[test]
fn mistakes_are_errors_that_name_the_label() {
    let error = EMAIL.of("ana@example.com").unwrap_err();
    assert_eq!((error.kind(), error.field()), (ErrorKind::NoKey, Some("user.email")));
    for index in [EMAIL.bytes(0), EMAIL.bytes(33), EMAIL.last(0)] {
        assert_eq!(keyed().run(|| index.lookup("a")).unwrap_err().kind(), ErrorKind::BadRule);
    }
}

#[test]
fn junk_finds_nothing_and_its_stored_index_is_as_it_was() {
    const PHONE: BlindIndex = BlindIndex::new("user.phone").digits();
    keyed().run(|| {
        let blank = PHONE.of("").unwrap();
        assert_eq!(PHONE.of("n/a").unwrap(), blank);
        assert_eq!(PHONE.lookup("").unwrap(), [&*blank]);
        for junk in ["n/a", " ", "-"] {
            let found = PHONE.lookup(junk).unwrap();
            assert!(found.len() == 1 && found[0] != blank);
        }
        assert_eq!(EMAIL.lookup(" ").unwrap(), [EMAIL.of(" ").unwrap()]);
    });
}

#[test]
fn a_sigma_is_lowered_alike_by_every_compiler_and_found_as_any_wrote_it() {
    let exact = |text| BlindIndex::new("user.email").of(text).unwrap();
    keyed().run(|| {
        for (text, since_17, before_17) in [("ʕΣ", "ʕσ", "ʕς"), ("ΑΣʕ", "αςʕ", "ασʕ")]
        {
            assert_eq!(EMAIL.of(text).unwrap(), exact(since_17));
            assert_eq!(EMAIL.lookup(text).unwrap(), [exact(since_17), exact(before_17)]);
        }
        assert_eq!(EMAIL.lookup("ʕA").unwrap(), [exact("ʕa")]);
    });
}

#[test]
fn ascii_is_lowered_as_any_other_text_is() {
    // The Kelvin sign composes to `K`, and so takes the same text the long way.
    keyed().run(|| {
        for c in (0..128).map(char::from) {
            assert_eq!(EMAIL.of(&format!("{c}K{c}")), EMAIL.of(&format!("{c}\u{212a}{c}")));
        }
    });
}
