//! Token format 1: `enc1_` + base64url(key id | nonce | ciphertext | tag).

mod short;

use std::sync::LazyLock;

use base64::Engine;
use base64::engine::{self, general_purpose};

pub(crate) use self::short::ShortToken;
use super::aead::{Nonce, Tag};
use super::schedule::{KeyId, Schedule, display_id};
use super::{Keyring, random};
use crate::error::{Error, ErrorKind};

pub(crate) const PREFIX: &str = "enc1_";
pub(crate) const MAX_PLAINTEXT: usize = 64 * 1024 * 1024;

const HEADER: usize = size_of::<KeyId>() + size_of::<Nonce>();
const OVERHEAD: usize = HEADER + size_of::<Tag>();
const MAX_ENCODED: usize = ((MAX_PLAINTEXT + OVERHEAD) * 4).div_ceil(3);

/// What comes before the associated data in the nonce's input: 16 fresh bytes and a length.
const NONCE_PREFIX: usize = 20;

#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")))]
static BASE64: LazyLock<engine::Simd> =
    LazyLock::new(|| engine::Simd::url_safe(general_purpose::NO_PAD));
#[cfg(not(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))))]
static BASE64: LazyLock<engine::GeneralPurpose> =
    LazyLock::new(|| general_purpose::URL_SAFE_NO_PAD);

/// Whether equal values give equal tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Randomized,
    Deterministic,
}

impl Mode {
    #[inline]
    fn fresh(self) -> Result<[u8; 16], Error> {
        match self {
            Self::Randomized => random::fresh(),
            Self::Deterministic => Ok([0; 16]),
        }
    }
}

/// What a token is tied to.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub(crate) label: &'a str,
    pub(crate) binding: &'a [u8],
}

impl Place<'_> {
    /// The lengths of the label and the binding, if they are within their limits.
    #[inline]
    pub(super) fn lengths(self) -> Result<(u16, u32), Error> {
        let label = u16::try_from(self.label.len()).map_err(|_| {
            Error::new(ErrorKind::TooLarge, "the label is over the limit of 65,535 bytes")
        })?;
        match u32::try_from(self.binding.len()) {
            Ok(binding) if self.binding.len() <= MAX_PLAINTEXT => Ok((label, binding)),
            _ => Err(Error::new(ErrorKind::TooLarge, "the binding is over the limit of 64 MiB")),
        }
    }

    /// Gives the associated data, part by part.
    #[inline]
    fn aad(self, id: KeyId, mut append: impl FnMut(&[u8])) -> Result<(), Error> {
        let (label_length, _) = self.lengths()?;
        append(b"enc1");
        append(&id);
        append(&label_length.to_be_bytes());
        append(self.label.as_bytes());
        if !self.binding.is_empty() {
            append(self.binding);
        }
        Ok(())
    }

    /// Gives all of the nonce's input but the plaintext. It ends in the associated data.
    #[inline]
    fn nonce_input(
        self,
        fresh: &[u8; 16],
        id: KeyId,
        mut append: impl FnMut(&[u8]),
    ) -> Result<(), Error> {
        append(fresh);
        append(&u32::try_from(self.aad_length()).map_err(|_| too_large())?.to_be_bytes());
        self.aad(id, append)
    }

    #[inline]
    fn aad_length(self) -> usize {
        10 + self.label.len() + self.binding.len()
    }
}

/// A token's text, which lies behind its bytes in the buffer that they were sealed in.
pub(crate) struct Token {
    buffer: Vec<u8>,
    start: usize,
}

impl Token {
    #[inline]
    fn encode(mut buffer: Vec<u8>) -> Self {
        let start = buffer.len();
        let length = PREFIX.len() + (start * 4).div_ceil(3);
        buffer.reserve_exact(length);
        buffer.extend_from_slice(PREFIX.as_bytes());
        buffer.resize(start + length, 0);
        let (bytes, text) = buffer.split_at_mut(start);
        BASE64.encode_slice(bytes, &mut text[PREFIX.len()..]).expect("the text was sized to fit");
        Self { buffer, start }
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &str {
        simdutf8::basic::from_utf8(&self.buffer[self.start..]).expect("base64 is ASCII")
    }
}

impl From<Token> for String {
    fn from(token: Token) -> Self {
        token.as_str().to_owned()
    }
}

pub(crate) fn too_large() -> Error {
    Error::new(ErrorKind::TooLarge, "the value is over the limit of 64 MiB")
}

pub(crate) fn not_a_token() -> Error {
    Error::new(ErrorKind::NotAToken, "expected an `enc1_` token")
}

/// Whether `text` could be a token, whole or cut short by a narrow column. No key is needed to tell.
pub(crate) fn has_token_shape(text: &str) -> bool {
    text.strip_prefix(PREFIX).is_some_and(|encoded| {
        encoded.len() >= (OVERHEAD * 4).div_ceil(3)
            && encoded.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
    })
}

/// Plaintext behind room for the header, so that it is sealed and opened in place.
#[derive(Clone)]
pub(crate) struct Message(Vec<u8>);

impl Message {
    #[inline]
    pub(crate) fn new() -> Self {
        Self::with_capacity(256)
    }

    /// A message that is not moved between taking this much plaintext and being sealed.
    pub(crate) fn with_room(plaintext: usize, place: Place<'_>) -> Self {
        Self::with_capacity(HEADER + plaintext + NONCE_PREFIX + place.aad_length())
    }

    #[inline]
    fn with_capacity(capacity: usize) -> Self {
        let mut bytes = Vec::with_capacity(capacity.min(HEADER + MAX_PLAINTEXT));
        bytes.resize(HEADER, 0);
        Self(bytes)
    }

    pub(crate) fn plaintext(&self) -> &[u8] {
        &self.0[HEADER..]
    }

    /// Overwrites an opened message that held a key.
    pub(crate) fn wipe(mut self) {
        zeroize::Zeroize::zeroize(&mut self.0);
    }

    /// Appends plaintext, unless that would pass the limit.
    #[inline]
    pub(crate) fn push(&mut self, bytes: &[u8]) -> Result<(), Error> {
        if bytes.len() > self.0.capacity() - self.0.len() {
            self.grow(bytes.len())?;
        }
        self.0.extend_from_slice(bytes);
        Ok(())
    }

    /// The capacity never passes the limit, so a push that fits needs no other check.
    #[cold]
    fn grow(&mut self, more: usize) -> Result<(), Error> {
        let (needed, most) = (self.0.len() + more, HEADER + MAX_PLAINTEXT);
        if needed > most {
            return Err(too_large());
        }
        // With slack, the quote that closes one long string does not double the buffer.
        let capacity = (needed + 256).max(self.0.capacity() / 2 * 3).min(most);
        self.0.reserve_exact(capacity - self.0.len());
        Ok(())
    }

    pub(crate) fn seal(self, key: &Schedule, place: Place<'_>, mode: Mode) -> Result<Token, Error> {
        self.seal_with(key, place, &mode.fresh()?)
    }

    fn seal_with(self, key: &Schedule, place: Place<'_>, fresh: &[u8; 16]) -> Result<Token, Error> {
        let mut bytes = self.0;
        let end = bytes.len();
        // Keeping the rest of the nonce's input behind the message saves an allocation.
        bytes.reserve_exact(NONCE_PREFIX + place.aad_length());
        place.nonce_input(fresh, key.id, |part| bytes.extend_from_slice(part))?;
        let (message, input) = bytes.split_at_mut(end);
        let (header, data) = message.split_at_mut(HEADER);

        let nonce = key.nonce.of(&[input, data]);
        let tag = key.cipher.seal(&nonce, &input[NONCE_PREFIX..], data).ok_or_else(too_large)?;
        header[..key.id.len()].copy_from_slice(&key.id);
        header[key.id.len()..].copy_from_slice(&nonce);
        bytes.truncate(end);
        bytes.extend_from_slice(&tag);
        Ok(Token::encode(bytes))
    }

    /// Decrypts a token, and gives the key that opened it.
    pub(crate) fn open<'k>(
        token: &str,
        keyring: &'k Keyring,
        place: Place<'_>,
    ) -> Result<(Self, &'k Schedule), Error> {
        let mut sealed = decode(token, place)?;
        let id = *sealed.first_chunk().ok_or_else(not_a_token)?;
        let mut keys = keyring.all().filter(|key| key.id == id).peekable();
        if keys.peek().is_none() {
            return Err(Error::new(
                ErrorKind::UnknownKey,
                format!(
                    "unknown key id {}; add the key that wrote the token to the keyring",
                    display_id(id)
                ),
            ));
        }
        // Two keys can share an id, which is only four bytes.
        while let Some(key) = keys.next() {
            let attempt =
                if keys.peek().is_some() { sealed.clone() } else { std::mem::take(&mut sealed) };
            if let Some(message) = Self::open_with(attempt, key, place)? {
                return Ok((message, key));
            }
        }
        Err(Error::new(
            ErrorKind::Authentication,
            "the token failed authentication: it is damaged, or belongs to another label or binding",
        ))
    }

    fn open_with(
        mut bytes: Vec<u8>,
        key: &Schedule,
        place: Place<'_>,
    ) -> Result<Option<Self>, Error> {
        let end = bytes.len();
        bytes.reserve_exact(place.aad_length());
        place.aad(key.id, |part| bytes.extend_from_slice(part))?;
        let (sealed, aad) = bytes.split_at_mut(end);
        let (nonce, rest) =
            sealed[key.id.len()..].split_first_chunk_mut().ok_or_else(not_a_token)?;
        let (data, tag) = rest.split_last_chunk_mut().ok_or_else(not_a_token)?;
        let opened = key.cipher.open(nonce, aad, data, tag);
        bytes.truncate(end - size_of::<Tag>());
        Ok(opened.then_some(Self(bytes)))
    }

    /// How an opened message was sealed. Only a deterministic token has the nonce of zero bytes.
    pub(crate) fn mode(&self, key: &Schedule, place: Place<'_>) -> Result<Mode, Error> {
        let mut input = Vec::new();
        place.nonce_input(&[0; 16], key.id, |part| input.extend_from_slice(part))?;
        let deterministic = self.0[..HEADER].ends_with(&key.nonce.of(&[&input, self.plaintext()]));
        Ok(if deterministic { Mode::Deterministic } else { Mode::Randomized })
    }
}

/// The decoder refuses padding and stray trailing bits, so a token has one spelling.
fn decode(token: &str, place: Place<'_>) -> Result<Vec<u8>, Error> {
    let encoded = token.strip_prefix(PREFIX).ok_or_else(not_a_token)?;
    if encoded.len() > MAX_ENCODED {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(encoded.len().div_ceil(4) * 3 + place.aad_length());
    if BASE64.decode_vec(encoded, &mut bytes).is_err() || bytes.len() < OVERHEAD {
        return Err(Error::new(
            ErrorKind::NotAToken,
            "not a token: it is cut short, or is not base64url after `enc1_`",
        ));
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::crypto::Key;

    #[test]
    fn repeated_random_bytes_never_repeat_a_nonce_on_different_messages() {
        let keyring = Keyring::new(Key::from_bytes([7; 32]));
        let nonce_of = |label, binding, value: u32| {
            let place = Place { label, binding };
            let mut message = Message::new();
            message.push(value.to_string().as_bytes()).unwrap();
            let token = message.seal_with(keyring.first(), place, &[9; 16]).unwrap();
            decode(token.as_str(), place).unwrap()[4..HEADER].to_vec()
        };
        assert_eq!(
            nonce_of("a", b"", 1),
            nonce_of("a", b"", 1),
            "the random bytes are forced equal"
        );

        // These places and values would run together but for the length prefixes.
        let places: [(&str, &[u8]); 4] = [("a", b""), ("a", b"1"), ("a1", b""), ("", b"a1")];
        let nonces: HashSet<_> = places
            .iter()
            .flat_map(|&(label, binding)| (0..500).map(move |n| nonce_of(label, binding, n)))
            .collect();
        assert_eq!(nonces.len(), 2000);
    }

    #[test]
    fn the_limit_is_exact_and_the_reader_allows_all_that_can_be_written() {
        let mut message = Message::new();
        message.push(&vec![0; MAX_PLAINTEXT - 1]).unwrap();
        message.push(b"1").unwrap();
        assert_eq!(message.push(b"1").unwrap_err().kind(), ErrorKind::TooLarge);
        assert_eq!(
            base64::encoded_len(message.0.len() + size_of::<Tag>(), false),
            Some(MAX_ENCODED)
        );
    }

    #[test]
    fn keys_that_share_an_id_both_read() {
        // A pair with equal ids, found by search.
        let [first, second] = [88_290, 97_768].map(|seed: u32| {
            let mut bytes = [0; 32];
            bytes[..4].copy_from_slice(&seed.to_be_bytes());
            Key::from_bytes(bytes)
        });
        let writer = Keyring::new(second.clone());
        let reader = Keyring::new(first).with_old_key(second);
        assert_eq!(writer.first().id, reader.first().id);

        let place = Place { label: "a", binding: b"" };
        let mut message = Message::new();
        message.push(b"23").unwrap();
        let token = message.seal(writer.first(), place, Mode::Randomized).unwrap();
        assert_eq!(Message::open(token.as_str(), &reader, place).unwrap().0.plaintext(), b"23");
    }
}
