//! Private keys in PEM.

use aws_lc_rs::rsa::KeyPair;
use zeroize::Zeroizing;

use super::ecdh::EcdhKey;
use super::material::Material;
use super::rsa::RsaKey;
use super::text;
use crate::shared::config_error::ConfigError;

/// Reads the one private key in `pem`. Certificates, curve parameters and text around it are passed
/// over.
pub(super) fn read(pem: &str) -> Result<Material, ConfigError> {
    let mut keys = pem
        .split("-----BEGIN ")
        .skip(1)
        .filter_map(|block| block.split_once("-----"))
        .filter(|(label, _)| label.ends_with("PRIVATE KEY"));
    let (label, rest) = keys.next().ok_or_else(|| {
        ConfigError::new("the PEM text has no `BEGIN PRIVATE KEY` block; a public key or certificate is not enough")
    })?;
    if keys.next().is_some() {
        return Err(ConfigError::new(
            "the PEM text has several private keys; load each under its own id",
        ));
    }
    let (body, _) = rest
        .split_once("-----END ")
        .ok_or_else(|| ConfigError::new("the PEM key has no END line; it was cut short"))?;
    if label.starts_with("ENCRYPTED") || body.contains("Proc-Type:") {
        return Err(ConfigError::new(
            "the PEM key has a passphrase; remove it with `openssl pkey`",
        ));
    }

    // Environment files often hold a PEM on one line, with its line ends escaped.
    let body = Zeroizing::new(body.replace("\\r", ""));
    let body = Zeroizing::new(body.replace("\\n", ""));
    let der =
        text::base64(&body).ok_or_else(|| ConfigError::new("the PEM key's body is not base64"))?;
    let material = match KeyPair::from_pkcs8(&der).or_else(|_| KeyPair::from_der(&der)) {
        Ok(pair) => RsaKey::new(pair).map(Material::Rsa),
        Err(_) => EcdhKey::from_der(&der).map(Material::Ecdh),
    };
    material.ok_or_else(|| {
        ConfigError::new("the PEM key is damaged, or is not RSA (2048 to 8192 bits), P-256, P-384, P-521 or X25519")
    })
}
