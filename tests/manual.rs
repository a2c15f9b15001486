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
    attributes "../docs/attributes.md"
    from_jackson "../docs/from-jackson.md"
    ids "../docs/ids.md"
    keys "../docs/keys.md"
    logs "../docs/logs.md"
    masks "../docs/masks.md"
    path_rules "../docs/path-rules.md"
    protection "../docs/protection.md"
    schemas "../docs/schemas.md"
    token_format "../docs/token-format.md"
    views "../docs/views.md"
}
