//! The bytes that start a token, or something that a token could hide in.

use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, MatchKind};
use data_encoding::{BASE64, HEXLOWER_PERMISSIVE};

use self::Meaning::{Archive, Closed, DumpEnd, DumpStart, Token};
use sensitive_core::KeyId;

/// Every token has this many characters, which tells it from a name such as `enc1_settings`.
const HEAD: usize = 48;

/// The most bytes from the start of a marker that are needed to understand it.
pub(super) const REACH: usize = 2 * HEAD;

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Token(Spelling),
    Closed(&'static str),
    /// The header of any of `pg_dump`'s archives.
    Archive,
    DumpStart,
    DumpEnd,
}

/// A dump writes a binary column, such as a session in MessagePack, in hex or base64.
#[derive(Clone, Copy)]
pub(super) enum Spelling {
    Plain,
    Utf16,
    Hex,
    /// With the start of the token that lies before the first whole group of four characters.
    Base64(&'static str),
}

const MARKERS: &[(&[u8], Meaning)] = &[
    (b"enc1_", Token(Spelling::Plain)),
    (b"e\0n\0c\x001\0_", Token(Spelling::Utf16)),
    (b"656e63315f", Token(Spelling::Hex)),
    (b"656E63315F", Token(Spelling::Hex)),
    (b"ZW5jMV", Token(Spelling::Base64(""))),
    (b"bmMxX", Token(Spelling::Base64("e"))),
    (b"YzFf", Token(Spelling::Base64("en"))),
    (b"-- PostgreSQL database dump\n", DumpStart),
    (b"-- PostgreSQL database dump complete", DumpEnd),
    (b"PGDMP\x01", Archive),
    (b"\x1f\x8b\x08", Closed("gzip data inside other data")),
    (b"\\x1f8b08", Closed("gzip data in hex")),
    (b"H4sIAAAAA", Closed("gzip data in base64")),
    (b"\x28\xb5\x2f\xfd", Closed("zstd data")),
    (b"\x04\x22\x4d\x18", Closed("LZ4 data")),
    (b"\xfd7zXZ\0", Closed("xz data")),
    (b"1AY&SY", Closed("bzip2 data")),
    (b"\0sNaPpY", Closed("Snappy data")),
    (b"PK\x03\x04", Closed("a zip archive")),
    (b"7z\xbc\xaf\x27\x1c", Closed("a 7z archive")),
    (b"PAR1\x15", Closed("a Parquet file")),
    (b"REDIS00", Closed("a Redis snapshot, whose values are compressed")),
    (b"-----BEGIN PGP MESSAGE", Closed("a PGP message")),
    (b"-----BEGIN AGE ENCRYPTED", Closed("a file encrypted with age")),
    // `Salted__` in base64.
    (b"U2FsdGVkX1", Closed("data encrypted with OpenSSL")),
];

/// Where each marker starts, in order.
pub(super) fn find(text: &[u8]) -> impl Iterator<Item = (usize, Meaning)> {
    static FINDER: LazyLock<AhoCorasick> = LazyLock::new(|| {
        let patterns = MARKERS.iter().map(|(bytes, _)| bytes);
        let finder = AhoCorasick::builder().match_kind(MatchKind::LeftmostFirst).build(patterns);
        finder.expect("the markers are few")
    });
    FINDER.find_iter(text).map(|found| (found.start(), MARKERS[found.pattern().as_usize()].1))
}

/// The custom format compresses its rows or cuts them in pieces. The others keep them in files.
pub(super) fn is_custom_archive(header: &[u8]) -> bool {
    const FORMAT_OFFSET: usize = 10;
    const CUSTOM: u8 = 1;
    header.get(FORMAT_OFFSET) == Some(&CUSTOM)
}

impl Spelling {
    /// The key of the token at the start of `text`, if that is one.
    pub(super) fn key_id(self, text: &[u8]) -> Option<KeyId> {
        let of = |token: &[u8]| KeyId::of(str::from_utf8(token.get(..HEAD)?).ok()?);
        match self {
            Self::Plain => of(text),
            Self::Utf16 => of(&text.iter().copied().step_by(2).take(HEAD).collect::<Vec<_>>()),
            Self::Hex => of(&HEXLOWER_PERMISSIVE.decode(text.get(..2 * HEAD)?).ok()?),
            Self::Base64(start) => {
                let rest = BASE64.decode(text.get(..BASE64.encode_len(HEAD))?).ok()?;
                of(&[start.as_bytes(), &rest].concat())
            }
        }
    }
}
