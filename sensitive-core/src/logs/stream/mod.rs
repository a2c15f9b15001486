//! Streams of any length, of which only a bounded part is held.
//!
//! [`split`] reads the input, and asks [`divide`] what each line starts. Lines and documents go
//! into a [`chunk`], which any thread can rewrite. A [`table`], or JSON that is too large to hold,
//! takes the rest of the input.

mod binary;
mod chunk;
mod divide;
mod documents;
mod labelled;
mod layout;
mod ledger;
mod spanning;
mod split;
mod stop;
mod table;
mod window;

pub use self::chunk::{Carry, Chunk};
pub use self::divide::Reading;
pub(crate) use self::documents::rewrite_documents;
pub use self::layout::Layout;
pub(crate) use self::ledger::Ledger;
pub use self::ledger::listen;
pub use self::split::Splitter;
pub use self::stop::{Place, Stop};
use crate::rules::table::Table;

fn has_paths(table: &Table) -> bool {
    table.entries.iter().any(|entry| entry.path().is_some())
}

/// The offset after the line that `at` is in.
fn end_of_line(text: &[u8], at: usize) -> usize {
    let rest = text.get(at..).unwrap_or_default();
    memchr::memchr(b'\n', rest).map_or(text.len(), |length| at + length + 1)
}

fn newlines(text: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', text).count() as u64
}

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
