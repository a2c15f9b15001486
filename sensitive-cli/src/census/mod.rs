//! Counts the tokens in any bytes by key id, and notices where tokens could be out of sight.

mod markers;

use std::collections::BTreeMap;
use std::io::{self, Write};

use self::markers::{Meaning, REACH};
use sensitive_core::KeyId;

/// What is searched at a time. The blocks start at fixed offsets, however the bytes arrive.
const BLOCK: usize = 4096;

/// A block of compressed or encrypted data has all 256 byte values, give or take a few.
const MIN_VALUES_IF_PACKED: usize = 250;

/// Takes the bytes of one input, through [`Write`].
#[derive(Default)]
pub struct Census {
    held: Vec<u8>,
    found: Found,
}

#[derive(Default)]
pub struct Found {
    pub tokens: BTreeMap<KeyId, u64>,
    /// The first thing in the input that may hold tokens which cannot be seen.
    pub closed: Option<&'static str>,
    pub is_binary: bool,
    /// Whether `pg_dump` wrote its first line and not its last.
    pub is_dump_unfinished: bool,
}

impl Census {
    pub fn add(&mut self, bytes: &[u8]) {
        self.held.extend_from_slice(bytes);
        let mut done = 0;
        while let Some(text) = self.held.get(done..done + BLOCK + REACH) {
            self.found.search(text);
            done += BLOCK;
        }
        self.held.drain(..done);
    }

    pub fn finish(mut self) -> Found {
        for start in (0..self.held.len()).step_by(BLOCK) {
            self.found.search(&self.held[start..]);
        }
        self.found
    }
}

impl Write for Census {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.add(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Found {
    /// Notes whatever starts in the first block of `text`.
    fn search(&mut self, text: &[u8]) {
        for (start, meaning) in markers::find(text).take_while(|(start, _)| *start < BLOCK) {
            match meaning {
                Meaning::Token(spelling) => {
                    if let Some(key) = spelling.key_id(&text[start..]) {
                        *self.tokens.entry(key).or_default() += 1;
                    }
                }
                Meaning::Closed(what) => self.closed = self.closed.or(Some(what)),
                Meaning::Archive if markers::is_custom_archive(&text[start..]) => {
                    self.closed = self.closed.or(Some("a dump in pg_dump's custom format"));
                }
                Meaning::Archive => {}
                Meaning::DumpStart => self.is_dump_unfinished = true,
                Meaning::DumpEnd => self.is_dump_unfinished = false,
            }
        }
        let block = &text[..text.len().min(BLOCK)];
        // With no early exit, the compiler tests many bytes at once.
        if block.iter().fold(false, |any, &byte| any | is_never_in_text(byte)) {
            self.is_binary = true;
            if self.closed.is_none() && looks_packed(block) {
                self.closed = Some("data that looks compressed or encrypted");
            }
        }
    }
}

/// The control characters, but for white space and those that terminals and DOS leave in text.
fn is_never_in_text(byte: u8) -> bool {
    matches!(byte, 0..=6 | 0x10..=0x19 | 0x1c..=0x1f)
}

fn looks_packed(block: &[u8]) -> bool {
    let mut is_seen = [false; 256];
    block.iter().for_each(|&byte| is_seen[usize::from(byte)] = true);
    is_seen.iter().filter(|&&is_seen| is_seen).count() >= MIN_VALUES_IF_PACKED
}
