//! ECDH-ES direct key agreement (RFC 7518, section 4.6; RFC 8037 for X25519).

use aws_lc_rs::agreement::{self, PrivateKey, UnparsedPublicKey};
use aws_lc_rs::encoding::{AsBigEndian, Curve25519SeedBin, EcPrivateKeyBin};
use aws_lc_rs::kdf::{SskdfDigestAlgorithmId, get_sskdf_digest_algorithm, sskdf_digest};
use serde_json::{Value, json};
use zeroize::Zeroizing;

use crate::encryption::base64url;
use crate::encryption::jwe::{Algorithm, ContentKey, Header};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Curve {
    P256,
    P384,
    P521,
    X25519,
}

impl Curve {
    const ALL: [Self; 4] = [Self::P256, Self::P384, Self::P521, Self::X25519];

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|curve| curve.name() == name)
    }

    fn name(self) -> &'static str {
        match self {
            Self::P256 => "P-256",
            Self::P384 => "P-384",
            Self::P521 => "P-521",
            Self::X25519 => "X25519",
        }
    }

    fn algorithm(self) -> &'static agreement::Algorithm {
        match self {
            Self::P256 => &agreement::ECDH_P256,
            Self::P384 => &agreement::ECDH_P384,
            Self::P521 => &agreement::ECDH_P521,
            Self::X25519 => &agreement::X25519,
        }
    }

    /// The public key with these JWK coordinates, in the form aws-lc reads and writes.
    pub(super) fn point(self, x: &str, y: Option<&str>) -> Option<Vec<u8>> {
        const UNCOMPRESSED: u8 = 4;
        let x = base64url::decode(x)?;
        if self == Self::X25519 {
            return (x.len() == 32).then_some(x);
        }
        let y = base64url::decode(y?)?;
        (x.len() == y.len()).then(|| [&[UNCOMPRESSED][..], &x, &y].concat())
    }
}

pub(super) struct EcdhKey {
    curve: Curve,
    private: PrivateKey,
    pub point: Vec<u8>,
}

impl EcdhKey {
    fn new(curve: Curve, private: PrivateKey) -> Option<Self> {
        let point = private.compute_public_key().ok()?.as_ref().to_vec();
        Some(Self { curve, private, point })
    }

    pub(super) fn generate(curve: Curve) -> Option<Self> {
        Self::new(curve, PrivateKey::generate(curve.algorithm()).ok()?)
    }

    pub(super) fn from_scalar(curve: Curve, scalar: &[u8]) -> Option<Self> {
        Self::new(curve, PrivateKey::from_private_key(curve.algorithm(), scalar).ok()?)
    }

    /// Reads PKCS #8 or SEC 1.
    pub(super) fn from_der(der: &[u8]) -> Option<Self> {
        // aws-lc-rs reads no DER for X25519, whose PKCS #8 form is this prefix and the scalar (RFC
        // 8410).
        const X25519_PKCS8: &[u8] =
            b"\x30\x2e\x02\x01\x00\x30\x05\x06\x03\x2b\x65\x6e\x04\x22\x04\x20";
        if let Some(scalar) = der.strip_prefix(X25519_PKCS8) {
            return Self::from_scalar(Curve::X25519, scalar);
        }
        Curve::ALL.into_iter().find_map(|curve| {
            Self::new(curve, PrivateKey::from_private_key_der(curve.algorithm(), der).ok()?)
        })
    }

    pub(super) fn secret(&self) -> Option<Zeroizing<Vec<u8>>> {
        Some(Zeroizing::new(if self.curve == Curve::X25519 {
            AsBigEndian::<Curve25519SeedBin>::as_be_bytes(&self.private).ok()?.as_ref().to_vec()
        } else {
            AsBigEndian::<EcPrivateKeyBin>::as_be_bytes(&self.private).ok()?.as_ref().to_vec()
        }))
    }

    pub(super) fn public_jwk(&self, id: &str) -> Value {
        let mut jwk =
            json!({ "use": "enc", "alg": Algorithm::EcdhEs, "kid": id, "crv": self.curve.name() });
        if self.curve == Curve::X25519 {
            jwk["kty"] = "OKP".into();
            jwk["x"] = base64url::encode(&self.point).into();
        } else {
            let (x, y) = self.point[1..].split_at(self.point.len() / 2);
            jwk["kty"] = "EC".into();
            jwk["x"] = base64url::encode(x).into();
            jwk["y"] = base64url::encode(y).into();
        }
        jwk
    }

    /// The key agreed with the header's `epk`. aws-lc refuses a point that is off the curve or of
    /// low order.
    pub(super) fn agree(&self, header: &Header) -> Option<ContentKey> {
        let epk = header.epk.as_ref().filter(|epk| epk.crv == self.curve.name())?;
        let peer = UnparsedPublicKey::new(
            self.curve.algorithm(),
            self.curve.point(&epk.x, epk.y.as_deref())?,
        );

        let party = |info: &Option<String>| base64url::decode(info.as_deref().unwrap_or_default());
        let mut info = Vec::new();
        for field in [&b"A256GCM"[..], &party(&header.apu)?, &party(&header.apv)?] {
            info.extend(u32::try_from(field.len()).ok()?.to_be_bytes());
            info.extend(field);
        }
        info.extend(256_u32.to_be_bytes());

        // JOSE's Concat KDF is NIST's single-step KDF over a digest.
        let sha256 = get_sskdf_digest_algorithm(SskdfDigestAlgorithmId::Sha256)?;
        let mut key = Zeroizing::new([0; 32]);
        agreement::agree(&self.private, peer, (), |secret| {
            sskdf_digest(sha256, secret, &info, &mut *key).map_err(drop)
        })
        .ok()?;
        ContentKey::new(&*key)
    }
}
