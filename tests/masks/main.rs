//! What each mask writes, and how masked fields are read.

#[path = "../common/mod.rs"]
mod common;

mod binary_formats;
mod detection_rates;
mod detectors;
mod free_text;
mod known_answers;
mod lookalikes;
mod made_up;
mod map_keys;
mod patterns;
mod presets;
mod reading;
mod text;
mod thread_exit;
mod typed_replace;
mod types;
mod urls;
mod vendor_tokens;
mod words;

/// Asserts what a mask makes of each text.
#[track_caller]
fn assert_masks(mask: &sensitive_core::Mask, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(mask.apply(text), *expected, "for {text}");
    }
}

#[track_caller]
fn assert_kept(mask: &sensitive_core::Mask, texts: &[&str]) {
    texts.iter().for_each(|text| assert_eq!(mask.apply(text), *text));
}
