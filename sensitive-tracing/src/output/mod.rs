//! What stands in for the stock formatters. They see only masked values, and mask nothing.

mod event_format;
mod field_format;
mod nested;
pub(crate) mod thread_exit;

pub(crate) use self::event_format::EventFormat;
pub(crate) use self::field_format::FieldFormat;
