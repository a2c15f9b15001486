//! Which formats write no types, so that their reader takes a masked number for wrong data.
//!
//! A `Serializer` says only whether it is human-readable, which does not tell bincode from
//! MessagePack. `tests/guesses` runs each crate of the list.

const CRATES: [&str; 5] = ["bincode", "postcard", "bitcode", "bcs", "serde_bare"];

/// Whether the serializer `S` is, or wraps, one of an untyped format.
#[must_use]
pub fn is_untyped<S>() -> bool {
    let paths =
        std::any::type_name::<S>().split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
    paths.filter_map(|path| path.split_once("::")).any(|(name, _)| CRATES.contains(&name))
}
