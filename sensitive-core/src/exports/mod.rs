//! The names at the crate's root, by topic.

pub(crate) mod columns;
pub(crate) mod contexts;
pub(crate) mod events;
pub(crate) mod masks;
pub(crate) mod rules;
pub(crate) mod streams;
