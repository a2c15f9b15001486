//! Private and shared keys as JWK (RFC 7517).

use aws_lc_rs::rsa::{KeyPair, KeyPairComponents, PublicKeyComponents};
use serde::Deserialize;
use zeroize::Zeroizing;

use super::ecdh::{Curve, EcdhKey};
use super::material::Material;
use super::rsa::RsaKey;
use super::text;
use crate::encryption::base64url;
use crate::encryption::jwe::Algorithm;
use crate::shared::config_error::ConfigError;

/// The `key_ops` that go with `"use": "enc"` (RFC 7517, section 4.3).
const ENCRYPTION_OPS: [&str; 6] =
    ["encrypt", "decrypt", "wrapKey", "unwrapKey", "deriveKey", "deriveBits"];

type Secret = Option<Zeroizing<String>>;

/// One JWK, or a set if it has `keys`.
#[derive(Deserialize)]
struct Jwk {
    keys: Option<Vec<Jwk>>,
    kty: Option<String>,
    kid: Option<String>,
    alg: Option<String>,
    #[serde(rename = "use")]
    usage: Option<String>,
    key_ops: Option<Vec<String>>,
    crv: Option<String>,
    x: Option<String>,
    y: Option<String>,
    k: Secret,
    n: Secret,
    e: Secret,
    d: Secret,
    p: Secret,
    q: Secret,
    dp: Secret,
    dq: Secret,
    qi: Secret,
}

/// Reads a JWK or a JWK set into ids and keys.
pub(super) fn read(json: &str) -> Result<Vec<(String, Material)>, ConfigError> {
    // serde_json's own message can quote the text, which is key material.
    let mut document: Jwk = serde_json::from_str(json).map_err(|error| {
        let fault = if error.is_data() {
            "a JWK or JWK set"
        } else {
            "plain JSON (no comments or trailing commas)"
        };
        ConfigError::new(format!(
            "the key text is not {fault}: see line {}, column {}",
            error.line(),
            error.column()
        ))
    })?;
    let keys = document.keys.take().unwrap_or_else(|| vec![document]);
    keys.into_iter()
        .map(|jwk| {
            let material = jwk.material()?;
            Ok((
                jwk.kid.ok_or_else(|| ConfigError::new("the JWK has no `kid`; add one"))?,
                material,
            ))
        })
        .collect()
}

fn member(name: &str, value: &Secret) -> Result<Zeroizing<Vec<u8>>, ConfigError> {
    let value = value.as_ref().ok_or_else(|| {
        ConfigError::new(format!("the JWK has no `{name}`; the server needs the whole private key"))
    })?;
    text::base64(value)
        .ok_or_else(|| ConfigError::new(format!("the JWK's `{name}` is not base64url")))
}

impl Jwk {
    fn material(&self) -> Result<Material, ConfigError> {
        if self.usage.as_deref().is_some_and(|usage| usage != "enc") {
            return Err(ConfigError::new(
                "the JWK's `use` is not `enc`; do not decrypt with a signing key",
            ));
        }
        let allows_encryption = |operations: &Vec<String>| {
            operations.is_empty() || operations.iter().any(|name| ENCRYPTION_OPS.contains(&&**name))
        };
        if !self.key_ops.as_ref().is_none_or(allows_encryption) {
            return Err(ConfigError::new(
                "the JWK's `key_ops` allows no encryption; do not decrypt with a signing key",
            ));
        }
        let material = match self.kty.as_deref() {
            Some("oct") => Material::shared(member("k", &self.k)?)?,
            Some("RSA") => Material::Rsa(self.rsa()?),
            Some("EC" | "OKP") => Material::Ecdh(self.ecdh()?),
            _ => return Err(ConfigError::new("the JWK's `kty` must be oct, RSA, EC or OKP")),
        };
        match (material.algorithm(), self.alg.as_deref()) {
            (_, None)
            | (Algorithm::Direct, Some("dir" | "A256GCM"))
            | (Algorithm::RsaOaep256, Some("RSA-OAEP-256"))
            | (Algorithm::EcdhEs, Some("ECDH-ES")) => Ok(material),
            _ => Err(ConfigError::new(
                "the JWK's `alg` must be dir, RSA-OAEP-256 or ECDH-ES, and fit its `kty`",
            )),
        }
    }

    fn rsa(&self) -> Result<RsaKey, ConfigError> {
        // Some exporters keep the sign byte of a big integer.
        let unsigned = |name, value| {
            member(name, value).map(|bytes| {
                bytes.iter().copied().skip_while(|byte| *byte == 0).collect::<Vec<_>>()
            })
        };
        let components = KeyPairComponents {
            public_key: PublicKeyComponents {
                n: unsigned("n", &self.n)?,
                e: unsigned("e", &self.e)?,
            },
            d: member("d", &self.d)?,
            p: member("p", &self.p)?,
            q: member("q", &self.q)?,
            dP: member("dp", &self.dp)?,
            dQ: member("dq", &self.dq)?,
            qInv: member("qi", &self.qi)?,
        };
        KeyPair::from_components(&components)
            .ok()
            .and_then(RsaKey::new)
            .ok_or_else(|| ConfigError::new("the JWK is not a valid RSA key of 2048 to 8192 bits"))
    }

    fn ecdh(&self) -> Result<EcdhKey, ConfigError> {
        let curve = (self.crv.as_deref().and_then(Curve::named)).ok_or_else(|| {
            ConfigError::new("the JWK's `crv` must be P-256, P-384, P-521 or X25519")
        })?;
        let coordinate =
            |value: &Option<String>| text::base64(value.as_deref()?).map(base64url::encode);
        let stated =
            coordinate(&self.x).and_then(|x| curve.point(&x, coordinate(&self.y).as_deref()));
        EcdhKey::from_scalar(curve, &member("d", &self.d)?)
            .filter(|key| stated.as_ref() == Some(&key.point))
            .ok_or_else(|| {
                ConfigError::new("the JWK's `d` is not the private key for its `x` and `y`")
            })
    }
}
