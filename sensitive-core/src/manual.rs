//! The manual. If you are new, begin with [Getting started](getting_started).
//!
//! These are the pages of the repository's `docs` folder, and this module exists only in rustdoc.

macro_rules! pages {
    ($($module:ident $file:literal)*) => {$(
        #[doc = sensitive_derive::manual_page!($file)]
        pub mod $module {}
    )*};
}

pages! {
    architecture "architecture.md"
    attributes "attributes.md"
    benchmarks "benchmarks.md"
    cli "cli.md"
    databases "databases.md"
    from_jackson "from-jackson.md"
    getting_started "getting-started.md"
    http "http.md"
    http_protocol "http-protocol.md"
    ids "ids.md"
    keys "keys.md"
    logs "logs.md"
    masks "masks.md"
    other_stacks "other-stacks.md"
    path_rules "path-rules.md"
    protection "protection.md"
    schemas "schemas.md"
    token_format "token-format.md"
    tracing "tracing.md"
    views "views.md"
}
