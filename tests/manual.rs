//! Runs the Rust examples of the README and the manual as doc tests.

#![forbid(unsafe_code)]
#![deny(missing_docs)]

#[cfg(doctest)]
macro_rules! pages {
    ($($name:ident $path:literal)*) => {$(
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

#[cfg(doctest)]
pages! {
    readme "../README.md"
    package_readme "../sensitive-core/README.md"
    guide_masks "../docs/guide/masks.md"
    guide_views "../docs/guide/views.md"
    reference_contexts "../docs/reference/contexts.md"
    guide_ids "../docs/guide/ids.md"
    guide_logs "../docs/guide/logs.md"
    guide_http "../docs/guide/http.md"
    guide_encrypted_bodies "../docs/guide/encrypted-bodies.md"
    reference_attributes "../docs/reference/attributes.md"
    reference_masks "../docs/reference/masks.md"
    reference_errors "../docs/reference/errors.md"
    reference_protection "../docs/reference/protection.md"
    reference_from_jackson "../docs/reference/from-jackson.md"
    reference_detectors "../docs/reference/detectors.md"
    reference_rules "../docs/reference/rules.md"
    reference_log_rules "../docs/reference/log-rules.md"
    reference_stored_formats "../docs/reference/stored-formats.md"
    reference_http "../docs/reference/http.md"
}
