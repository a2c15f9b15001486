//! The rates that the manual gives, which must be the measured ones.

use sensitive_core::{Mask, Rules};

use crate::made_up::{HARMLESS, Make, Maker};

const SAMPLES: usize = 10_000;
const MANUAL: &str = include_str!("../../docs/reference/detectors.md");

/// The manual's row for a kind, with the share of made-up values for which `holds(value, sentence)`.
fn row(name: &str, make: Make, holds: impl Fn(&str, &str) -> bool) -> String {
    let mut maker = Maker::new();
    let count = (0..SAMPLES).filter(|_| holds(&make(&mut maker), maker.sentence())).count();
    format!("| {name} | {}% |", 100.0 * count as f64 / SAMPLES as f64)
}

#[track_caller]
fn assert_printed(rows: &[String]) {
    let wrong: Vec<_> = rows.iter().filter(|row| !MANUAL.contains(*row)).collect();
    assert!(wrong.is_empty(), "the manual lacks {wrong:#?}");
}

/// A find counts only if the value is masked exactly as by its preset, and the sentence is intact.
#[test]
fn personal_data_is_found_as_often_as_the_manual_says() {
    let kinds: [(_, Make, _); 5] = [
        ("e-mail addresses, some with letters outside ASCII", Maker::email, Mask::email()),
        ("cards of nine networks, whole or grouped", Maker::card, Mask::card()),
        ("IBANs of 15 countries, whole or grouped", Maker::iban, Mask::id_number()),
        ("national phone numbers in ten layouts", Maker::national_phone, Mask::phone()),
        ("social security numbers", Maker::ssn, Mask::redact()),
    ];
    assert_printed(&kinds.map(|(name, make, preset)| {
        row(name, make, |value, sentence| {
            Mask::scan().apply(&sentence.replace("{}", value))
                == sentence.replace("{}", &preset.apply(value))
        })
    }));
}

#[test]
fn harmless_text_is_changed_as_seldom_as_the_manual_says() {
    assert_printed(&HARMLESS.map(|(name, make)| {
        row(name, make, |value, sentence| {
            let text = sentence.replace("{}", value);
            Mask::scan().apply(&text) != text
        })
    }));
}

#[test]
fn the_name_of_a_json_member_tells_an_id_from_a_card() {
    let rules = Rules::builder().scan(Mask::scan()).build().unwrap();
    let is_changed = |name: &str, value: &str| {
        let json = format!(r#"{{"{name}":"{value}"}}"#).into_bytes();
        rules.protect_json(&json).unwrap() != json
    };
    let name = "the same in a JSON member of that name";
    assert_printed(&[row(name, |maker| maker.id(16), |id, _| is_changed("trace_id", id))]);
    assert!(is_changed("note", "4111111111111111") && is_changed("card_id", "4111111111111111"));
}
