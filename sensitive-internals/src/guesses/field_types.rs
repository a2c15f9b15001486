//! What a field's type is, by the last name in its path.
//!
//! A derive sees how a type is spelled, and not what it is. `tests/derive/traps.rs` has the types
//! that may be missing, `tests/views/secrets.rs` those of `secrecy`, and `tests/ui/types` the ids.

/// The pointers through which serde still reads a missing `Option` as `None`.
pub const POINTERS: [&str; 3] = ["Box", "Rc", "Arc"];

/// The types of `secrecy`, which serde alone cannot write.
pub const SECRETS: [&str; 3] = ["SecretString", "SecretBox", "SecretSlice"];

/// The types that JSON gives back as they were, so that a token of one needs no check.
#[rustfmt::skip]
pub const PRIMITIVES: [&str; 18] = [
    "String", "SecretString", "bool", "char", "f32", "f64",
    "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize",
];

/// The integers that `#[obfuscate]` maps, with the bits of their non-negative range.
pub const IDS: [(&str, u32); 6] =
    [("i32", 31), ("u32", 32), ("i64", 63), ("u64", 64), ("i128", 127), ("u128", 128)];
