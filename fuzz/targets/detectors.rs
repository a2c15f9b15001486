//! The detectors and the presets that parse, on any text.
#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use sensitive_core::{Detector, Mask};

const ADDRESS: &str = "ana.lopez@example.com";

static EVERY_DETECTOR: LazyLock<Mask> = LazyLock::new(|| {
    use Detector::*;
    Mask::scan_for([Email, Card, Iban, Phone, Token, Url, PrivateKey, Ip, Ssn, NationalPhone])
        .unwrap()
});

fuzz_target!(|text: &str| {
    // A mask only ever adds its own symbol, so a text that it changed holds one.
    for mask in [&*EVERY_DETECTOR, &Mask::url(), &Mask::email(), &Mask::ip(), &Mask::phone()] {
        let masked = mask.apply(text);
        assert!(masked == text || masked.contains('*'), "{masked:?}");
    }
    let scanned = Mask::scan().apply(&format!("{text} {ADDRESS} "));
    assert!(scanned.matches(ADDRESS).count() <= text.matches(ADDRESS).count());
    let url = Mask::url().apply(&format!("https://u:hunter2@h/{text}"));
    assert!(!url.contains("hunter2") || text.contains("hunter2"));
});
