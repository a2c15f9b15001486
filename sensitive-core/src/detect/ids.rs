//! Tells from the name before a number that it is an id. By its digits alone, about one
//! 16-digit id in 25 is a card.

use super::surroundings::{is_one_of, mentions, near, trailing, words};

/// Last words of a name that make it an id's, as in `user_id`.
const ID_WORDS: &[&str] = &["id", "uid", "uuid", "guid"];

/// Names whose value is a number that a machine made up, as in `offset=`.
#[rustfmt::skip]
const COUNTERS: &[&str] = &[
    "blk", "build", "checksum", "cursor", "hash", "inode", "nonce", "offset", "seq", "sequence",
    "serial", "sku", "span", "timestamp", "trace", "version",
];

/// What is no person and has an id. These may also name free text, as in `msg=`, so they count only
/// before `id` or when joined to the number, as in `job_17`.
#[rustfmt::skip]
const THINGS: &[&str] = &[
    "block", "correlation", "event", "invoice", "job", "message", "msg", "order", "parent", "part",
    "product", "req", "request", "run", "session", "task", "transaction", "tx", "txn",
];

/// What may stand between a name and its value.
const SIGNS: &[u8] = b" \t=:\"'\\[(#>";
const JOINERS: &[u8] = b"_-/";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Id {
    /// As in `trace_id`.
    OfThing,
    /// As in `id` or `member_id`, where a person's own number may be in use.
    OfAnything,
}

/// What kind of id the number after `before` is said to be. With nothing before it, `field` names it.
pub(super) fn named(before: &str, field: Option<&str>) -> Option<Id> {
    let (name, gap) = match field {
        Some(field) if before.is_empty() => (near(field), "="),
        _ => {
            let gap = trailing(near(before), |b| SIGNS.contains(&b) || JOINERS.contains(&b));
            (near(&before[..before.len() - gap.len()]), gap)
        }
    };
    if !name.ends_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    let mut words = words(name.strip_suffix('s').unwrap_or(name));
    let word = words.next()?;
    let is_joined = !gap.is_empty() && gap.bytes().all(|byte| JOINERS.contains(&byte));
    let is_verb = gap == " " && is_one_of(word, &["trace"]);
    let owner = match word.split_at(word.len().saturating_sub("id".len())) {
        _ if is_one_of(word, ID_WORDS) => words.next().unwrap_or_default(),
        // As in `traceid`.
        (owner, "id" | "ID") if is_thing(owner) => owner,
        _ if is_one_of(word, COUNTERS) && !is_verb => word,
        _ if is_one_of(word, THINGS) && is_joined => word,
        _ => return None,
    };
    let whole_name = trailing(name, |byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte));
    if mentions(whole_name, &["card"]) || is_one_of(owner, &["card", "cc", "pan"]) {
        return None;
    }
    Some(if is_thing(owner) { Id::OfThing } else { Id::OfAnything })
}

fn is_thing(word: &str) -> bool {
    is_one_of(word, THINGS) || is_one_of(word, COUNTERS)
}
