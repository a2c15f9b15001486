//! RSA-OAEP-256 key encryption (RFC 7518, section 4.3).

use aws_lc_rs::encoding::AsDer;
use aws_lc_rs::rsa::{
    KeyPair, OAEP_SHA256_MGF1SHA256, OaepPrivateDecryptingKey, PrivateDecryptingKey,
};
use aws_lc_rs::signature::KeyPair as _;
use serde_json::{Value, json};
use zeroize::Zeroizing;

use crate::encryption::base64url;
use crate::encryption::jwe::{Algorithm, ContentKey};

pub(super) struct RsaKey {
    pair: KeyPair,
    oaep: OaepPrivateDecryptingKey,
}

impl RsaKey {
    pub(super) fn new(pair: KeyPair) -> Option<Self> {
        let private = PrivateDecryptingKey::from_pkcs8(pair.as_der().ok()?.as_ref()).ok()?;
        Some(Self { pair, oaep: OaepPrivateDecryptingKey::new(private).ok()? })
    }

    pub(super) fn secret(&self) -> Option<Zeroizing<Vec<u8>>> {
        Some(Zeroizing::new(self.pair.as_der().ok()?.as_ref().to_vec()))
    }

    pub(super) fn public_jwk(&self, id: &str) -> Value {
        let public = self.pair.public_key();
        json!({
            "kty": "RSA", "use": "enc", "alg": Algorithm::RsaOaep256, "kid": id,
            "n": base64url::encode(public.modulus().big_endian_without_leading_zero()),
            "e": base64url::encode(public.exponent().big_endian_without_leading_zero()),
        })
    }

    /// A key that does not unwrap is replaced by a random one, so the message fails at its tag like
    /// any other (RFC 7516, section 11.5).
    pub(super) fn unwrap(&self, encoded_key: &[u8]) -> Option<ContentKey> {
        let encrypted_key = base64url::decode(encoded_key)?;
        let mut decoy = [0; 32];
        aws_lc_rs::rand::fill(&mut decoy).ok()?;
        let mut buffer = Zeroizing::new(vec![0; self.oaep.min_output_size()]);
        match self.oaep.decrypt(&OAEP_SHA256_MGF1SHA256, &encrypted_key, &mut buffer, None) {
            Ok(key) if key.len() == decoy.len() => ContentKey::new(key),
            _ => ContentKey::new(&decoy),
        }
    }
}
