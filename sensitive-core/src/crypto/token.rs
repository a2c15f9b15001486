//! Token format 1: `enc1_` + base64url(key id | nonce | ciphertext | tag).

use std::sync::LazyLock;

use base64::Engine;
use base64::engine::{self, general_purpose};

use super::aead::{Nonce, Tag};
use super::schedule::Schedule;
use super::{KeyId, Keyring, random};
use crate::error::{Error, ErrorKind};

pub(crate) const PREFIX: &str = "enc1_";
pub(crate) const MAX_PLAINTEXT: usize = 64 * 1024 * 1024;

const HEADER: usize = size_of::<KeyId>() + size_of::<Nonce>();
const OVERHEAD: usize = HEADER + size_of::<Tag>();
const MAX_ENCODED: usize = encoded_length(MAX_PLAINTEXT + OVERHEAD);

/// Most values and labels are short, so that a buffer of this size never has to grow.
const USUAL_SIZE: usize = 256;

// The vector engine is for long values, where base64 costs more than the cipher.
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

/// What a deterministic token has in place of random bytes.
const NOT_RANDOM: [u8; 16] = [0; 16];

/// What a token is tied to.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub(crate) label: &'a str,
    pub(crate) binding: &'a [u8],
}

impl Place<'_> {
    /// The lengths of the label and the binding, if they are within their limits.
    pub(super) fn lengths(self) -> Result<(u16, u32), Error> {
        let label = u16::try_from(self.label.len()).map_err(|_| {
            Error::new(ErrorKind::TooLarge, "the label is over the limit of 65,535 bytes")
        })?;
        match u32::try_from(self.binding.len()) {
            Ok(binding) if self.binding.len() <= MAX_PLAINTEXT => Ok((label, binding)),
            _ => Err(Error::new(ErrorKind::TooLarge, "the binding is over the limit of 64 MiB")),
        }
    }

    fn associated_data(self, id: KeyId) -> Result<Vec<u8>, Error> {
        let (label_length, _) = self.lengths()?;
        let mut aad = Vec::with_capacity(USUAL_SIZE);
        aad.extend_from_slice(b"enc1");
        aad.extend_from_slice(&id.0);
        aad.extend_from_slice(&label_length.to_be_bytes());
        aad.extend_from_slice(self.label.as_bytes());
        aad.extend_from_slice(self.binding);
        Ok(aad)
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
        encoded.len() >= encoded_length(OVERHEAD)
            && encoded.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
    })
}

/// Plaintext behind room for the header, so that it is sealed and opened in place.
#[derive(Clone)]
pub(crate) struct Message(Vec<u8>);

impl Message {
    pub(crate) fn new() -> Self {
        let mut bytes = Vec::with_capacity(USUAL_SIZE);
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
        if self.plaintext().len() + bytes.len() > MAX_PLAINTEXT {
            return Err(too_large());
        }
        if bytes.len() > self.0.capacity() - self.0.len() {
            // With room to spare, the quote that closes one long string does not double the buffer.
            self.0.reserve_exact((bytes.len() + USUAL_SIZE).max(self.0.len() / 2));
        }
        self.0.extend_from_slice(bytes);
        Ok(())
    }

    pub(crate) fn seal(
        self,
        key: &Schedule,
        place: Place<'_>,
        mode: Mode,
    ) -> Result<String, Error> {
        match mode {
            Mode::Randomized => self.seal_with(key, place, &random::fresh()?),
            Mode::Deterministic => self.seal_with(key, place, &NOT_RANDOM),
        }
    }

    fn seal_with(
        self,
        key: &Schedule,
        place: Place<'_>,
        fresh: &[u8; 16],
    ) -> Result<String, Error> {
        let aad = place.associated_data(key.key_id())?;
        let nonce = key.nonce.of(fresh, &aad, self.plaintext());

        let mut bytes = self.0;
        let (id, rest) = bytes.split_at_mut(size_of::<KeyId>());
        let (room_for_nonce, data) = rest.split_at_mut(size_of::<Nonce>());
        id.copy_from_slice(&key.key_id().0);
        room_for_nonce.copy_from_slice(&nonce);
        let tag = key.cipher.seal(&nonce, &aad, data).ok_or_else(too_large)?;
        bytes.extend_from_slice(&tag);

        Ok(encode(&bytes))
    }

    /// Decrypts a token, and gives the key that opened it.
    pub(crate) fn open<'k>(
        token: &str,
        keyring: &'k Keyring,
        place: Place<'_>,
    ) -> Result<(Self, &'k Schedule), Error> {
        let mut sealed = decode(token)?;
        let id = KeyId(*sealed.first_chunk().ok_or_else(not_a_token)?);
        let mut keys = keyring.all().filter(|key| key.key_id() == id).peekable();
        if keys.peek().is_none() {
            return Err(Error::new(
                ErrorKind::UnknownKey,
                format!("unknown key id {id}; add the key that wrote the token to the keyring"),
            ));
        }
        let aad = place.associated_data(id)?;
        // Two keys can share an id, which is only four bytes.
        while let Some(key) = keys.next() {
            let attempt =
                if keys.peek().is_some() { sealed.clone() } else { std::mem::take(&mut sealed) };
            if let Some(message) = Self::open_with(attempt, key, &aad) {
                return Ok((message, key));
            }
        }
        Err(Error::new(
            ErrorKind::Authentication,
            "the token failed authentication: it is damaged, or belongs to another label or binding",
        ))
    }

    fn open_with(mut bytes: Vec<u8>, key: &Schedule, aad: &[u8]) -> Option<Self> {
        let (nonce, rest) = bytes[size_of::<KeyId>()..].split_first_chunk_mut()?;
        let (data, tag) = rest.split_last_chunk_mut()?;
        let is_authentic = key.cipher.open(nonce, aad, data, tag);
        bytes.truncate(bytes.len() - size_of::<Tag>());
        is_authentic.then_some(Self(bytes))
    }

    /// How an opened message was sealed, which only its nonce shows.
    pub(crate) fn mode(&self, key: &Schedule, place: Place<'_>) -> Result<Mode, Error> {
        let nonce =
            key.nonce.of(&NOT_RANDOM, &place.associated_data(key.key_id())?, self.plaintext());
        Ok(if self.0[..HEADER].ends_with(&nonce) { Mode::Deterministic } else { Mode::Randomized })
    }
}

/// The characters of the token of this many bytes of JSON.
pub(crate) const fn length(plaintext: usize) -> usize {
    PREFIX.len() + encoded_length(plaintext.saturating_add(OVERHEAD))
}

const fn encoded_length(bytes: usize) -> usize {
    bytes.saturating_mul(4).div_ceil(3)
}

fn encode(sealed: &[u8]) -> String {
    let length = PREFIX.len() + encoded_length(sealed.len());
    let mut token = Vec::with_capacity(length);
    token.extend_from_slice(PREFIX.as_bytes());
    token.resize(length, 0);
    BASE64.encode_slice(sealed, &mut token[PREFIX.len()..]).expect("the token was sized to fit");
    String::from_utf8(token).expect("base64 is ASCII")
}

/// The decoder refuses padding and stray trailing bits, so a token has one spelling.
fn decode(token: &str) -> Result<Vec<u8>, Error> {
    let encoded = token.strip_prefix(PREFIX).ok_or_else(not_a_token)?;
    if encoded.len() > MAX_ENCODED {
        return Err(too_large());
    }
    BASE64.decode(encoded).ok().filter(|bytes| bytes.len() >= OVERHEAD).ok_or_else(|| {
        Error::new(
            ErrorKind::NotAToken,
            "not a token: it is cut short, or is not base64url after `enc1_`",
        )
    })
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
            decode(&token).unwrap()[4..HEADER].to_vec()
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
        assert_eq!(writer.first().key_id(), reader.first().key_id());

        let place = Place { label: "a", binding: b"" };
        let mut message = Message::new();
        message.push(b"23").unwrap();
        let token = message.seal(writer.first(), place, Mode::Randomized).unwrap();
        assert_eq!(Message::open(&token, &reader, place).unwrap().0.plaintext(), b"23");
    }
}
