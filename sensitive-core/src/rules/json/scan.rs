//! Checks JSON (RFC 8259) token by token, without building anything.

use std::borrow::Cow;

use super::origin::Origin;
use crate::error::{Error, ErrorKind};

/// Each level takes stack.
pub(super) const MAX_DEPTH: usize = 256;

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    pub(super) depth: usize,
    /// `None` where nobody will read an error, which then costs little.
    origin: Option<Origin>,
}

/// A string as written, with its quotes.
#[derive(Clone, Copy)]
pub(super) struct Quoted<'a> {
    pub(super) raw: &'a str,
    pub(super) has_escapes: bool,
}

/// A value that is not an array or object.
pub(super) enum Scalar<'a> {
    Null,
    Bool(bool),
    Number(&'a str),
    String(Quoted<'a>),
}

impl<'a> Quoted<'a> {
    /// The text. An unpaired surrogate, which JSON allows and Rust does not, is replaced.
    #[inline]
    pub(super) fn decode(self) -> Cow<'a, str> {
        if self.has_escapes { self.unescape().into() } else { self.inside().into() }
    }

    /// What is between the quotes, as written.
    #[inline]
    pub(super) fn inside(self) -> &'a str {
        &self.raw[1..self.raw.len() - 1]
    }

    fn unescape(self) -> String {
        struct Lossy;

        impl serde::de::Visitor<'_> for Lossy {
            type Value = String;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str("a string")
            }

            fn visit_bytes<E>(self, bytes: &[u8]) -> Result<String, E> {
                Ok(String::from_utf8_lossy(bytes).into_owned())
            }
        }

        let mut input = serde_json::Deserializer::from_str(self.raw);
        serde::Deserializer::deserialize_bytes(&mut input, Lossy)
            .unwrap_or_else(|_| char::REPLACEMENT_CHARACTER.into())
    }
}

/// The index of the first quote, backslash or control character from `at` on, or else the length.
#[inline]
pub(super) fn string_stop(bytes: &[u8], mut at: usize) -> usize {
    const ONES: u64 = u64::MAX / 0xff;
    // Eight bytes at a time. Subtracting borrows into a byte's top bit if the byte was below the
    // amount, and the lowest such byte is always a true hit.
    while let Some(chunk) = bytes[at..].first_chunk() {
        let word = u64::from_le_bytes(*chunk);
        let below = |word: u64, amount: u64| word.wrapping_sub(ONES * amount) & !word;
        let stops =
            (below(word, 0x20) | below(word ^ (ONES * 0x22), 1) | below(word ^ (ONES * 0x5c), 1))
                & (ONES << 7);
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at + bytes[at..]
        .iter()
        .take_while(|&&byte| byte >= 0x20 && byte != b'"' && byte != b'\\')
        .count()
}

impl<'a> Scanner<'a> {
    #[inline]
    pub(super) fn new(text: &'a str, origin: Option<Origin>) -> Self {
        let bom = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        Self { text, at: bom, depth: 0, origin }
    }

    #[cold]
    pub(super) fn location(&self, offset: usize) -> Option<Origin> {
        self.origin.map(|origin| origin.after(&self.text.as_bytes()[..offset]))
    }

    #[cold]
    fn expected(&self, what: &str) -> Error {
        let Some(location) = self.location(self.at) else {
            return Error::new(ErrorKind::InvalidJson, "invalid JSON");
        };
        let found = if self.at == self.text.len() { ", but the input ends" } else { "" };
        Error::new(
            ErrorKind::InvalidJson,
            format!("invalid JSON at {location}: expected {what}{found}"),
        )
    }

    #[cold]
    fn too_deep(&self) -> Error {
        let place = self.location(self.at).map(|at| format!(" at {at}")).unwrap_or_default();
        Error::new(
            ErrorKind::TooLarge,
            format!("JSON{place} is nested over the limit of {MAX_DEPTH} levels"),
        )
    }

    /// Whether more text could have turned the last failure into a success, or a number into another.
    pub(super) fn is_near_end(&self) -> bool {
        let rest = &self.text[self.at..];
        ["null", "true", "false"].iter().any(|word| word.starts_with(rest))
    }

    #[inline]
    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Skips white space, and gives the byte after it.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        while let Some(b' ' | b'\t' | b'\n' | b'\r') = self.byte() {
            self.at += 1;
        }
        self.byte()
    }

    #[inline]
    fn eat(&mut self, wanted: impl Fn(u8) -> bool) -> bool {
        let found = self.byte().is_some_and(wanted);
        self.at += usize::from(found);
        found
    }

    pub(super) fn end(&mut self) -> Result<(), Error> {
        self.peek().map_or(Ok(()), |_| Err(self.expected("the end of the document")))
    }

    pub(super) fn is_one_value(mut self) -> bool {
        self.skip().and_then(|()| self.end()).is_ok()
    }

    /// Enters the array or object that starts here. Gives whether it holds anything.
    #[inline]
    pub(super) fn open(&mut self, close: u8) -> Result<bool, Error> {
        if self.depth >= MAX_DEPTH {
            return Err(self.too_deep());
        }
        self.at += 1;
        let is_empty = self.peek() == Some(close);
        self.at += usize::from(is_empty);
        self.depth += usize::from(!is_empty);
        Ok(!is_empty)
    }

    /// Moves past what follows an element or member. Gives whether another comes.
    #[inline]
    pub(super) fn more(&mut self, close: u8) -> Result<bool, Error> {
        let more = match self.peek() {
            Some(b',') => true,
            Some(byte) if byte == close => false,
            _ => {
                return Err(self.expected(if close == b']' { "`,` or `]`" } else { "`,` or `}`" }));
            }
        };
        self.at += 1;
        self.depth -= usize::from(!more);
        Ok(more)
    }

    /// A member's name, and the colon after it.
    #[inline]
    pub(super) fn name(&mut self) -> Result<Quoted<'a>, Error> {
        if self.peek() != Some(b'"') {
            return Err(self.expected("a name in double quotes"));
        }
        let name = self.string()?;
        if self.peek() != Some(b':') {
            return Err(self.expected("`:`"));
        }
        self.at += 1;
        Ok(name)
    }

    #[inline]
    pub(super) fn string(&mut self) -> Result<Quoted<'a>, Error> {
        let (start, mut has_escapes) = (self.at, false);
        self.at += 1;
        loop {
            self.at = string_stop(self.text.as_bytes(), self.at);
            if self.eat(|byte| byte == b'"') {
                return Ok(Quoted { raw: &self.text[start..self.at], has_escapes });
            }
            self.escape()?;
            has_escapes = true;
        }
    }

    fn escape(&mut self) -> Result<(), Error> {
        if !self.eat(|byte| byte == b'\\') {
            return Err(self.expected("a closing quote (control characters must be escaped)"));
        }
        let valid = if self.eat(|byte| byte == b'u') {
            (0..4).all(|_| self.eat(|byte| byte.is_ascii_hexdigit()))
        } else {
            self.eat(|byte| b"\"\\/bfnrt".contains(&byte))
        };
        if valid { Ok(()) } else { Err(self.expected("a valid escape")) }
    }

    #[inline]
    fn digits(&mut self) -> Result<(), Error> {
        let count =
            self.text.as_bytes()[self.at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.at += count;
        if count > 0 { Ok(()) } else { Err(self.expected("a digit")) }
    }

    #[inline]
    fn number(&mut self) -> Result<&'a str, Error> {
        let start = self.at;
        self.eat(|byte| byte == b'-');
        if !self.eat(|byte| byte == b'0') {
            self.digits()?;
        }
        if self.eat(|byte| byte == b'.') {
            self.digits()?;
        }
        if self.eat(|byte| byte == b'e' || byte == b'E') {
            self.eat(|byte| byte == b'+' || byte == b'-');
            self.digits()?;
        }
        Ok(&self.text[start..self.at])
    }

    #[inline]
    fn word(&mut self, word: &str) -> bool {
        let found = self.text.as_bytes()[self.at..].starts_with(word.as_bytes());
        self.at += if found { word.len() } else { 0 };
        found
    }

    #[inline]
    pub(super) fn scalar(&mut self) -> Result<Scalar<'a>, Error> {
        match self.peek() {
            Some(b'"') => self.string().map(Scalar::String),
            Some(b'-' | b'0'..=b'9') => self.number().map(Scalar::Number),
            _ if self.word("null") => Ok(Scalar::Null),
            _ if self.word("true") => Ok(Scalar::Bool(true)),
            _ if self.word("false") => Ok(Scalar::Bool(false)),
            _ => Err(self.expected("a value")),
        }
    }

    /// Checks one value and moves past it.
    pub(super) fn skip(&mut self) -> Result<(), Error> {
        let close = match self.peek() {
            Some(b'{') => b'}',
            Some(b'[') => b']',
            _ => return self.scalar().map(drop),
        };
        let mut more = self.open(close)?;
        while more {
            if close == b'}' {
                self.name()?;
            }
            self.skip()?;
            more = self.more(close)?;
        }
        Ok(())
    }
}
