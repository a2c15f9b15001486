//! The rates that the manual gives. Run with `--nocapture` to see them.

use sensitive_core::Mask;

use crate::made_up::{HARMLESS, Make, Maker};

const SAMPLES: usize = 10_000;

/// The percentage of made-up values, each in a sentence, for which `holds(value, sentence)`.
fn rate(name: &str, make: Make, holds: impl Fn(&str, &str) -> bool) -> f64 {
    let mut maker = Maker::new();
    let count = (0..SAMPLES).filter(|_| holds(&make(&mut maker), maker.sentence())).count();
    println!("{name}: {count} of {SAMPLES}");
    100.0 * count as f64 / SAMPLES as f64
}

/// A find counts only if the value is masked exactly as by its preset, and the sentence is intact.
#[test]
fn at_least_99_percent_of_emails_cards_and_ibans_are_found() {
    let kinds: [(_, Make, _); 3] = [
        ("e-mails found", Maker::email, Mask::email()),
        ("cards found", Maker::card, Mask::card()),
        ("IBANs found", Maker::iban, Mask::id_number()),
    ];
    for (name, make, preset) in kinds {
        let found = rate(name, make, |value, sentence| {
            Mask::scan().apply(&sentence.replace("{}", value))
                == sentence.replace("{}", &preset.apply(value))
        });
        assert!(found >= 99.0, "{name}: {found}%");
    }
}

#[test]
fn at_most_half_a_percent_of_each_harmless_kind_is_changed() {
    for (name, make) in HARMLESS {
        let changed = rate(&format!("{name} changed"), make, |value, sentence| {
            let text = sentence.replace("{}", value);
            Mask::scan().apply(&text) != text
        });
        assert!(changed <= 0.5, "{name}: {changed}%");
    }
}
