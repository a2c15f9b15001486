use aws_lc_rs::agreement::{self, PrivateKey};
use aws_lc_rs::encoding::{
    AsBigEndian, AsDer, EcPrivateKeyBin, EcPrivateKeyRfc5915Der, Pkcs8V1Der,
};
use aws_lc_rs::rsa::{KeyPair, KeySize};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use sensitive_http::{ConfigError, EncryptionLayer, KeySet, ServerKey};
use serde_json::{Value, json};

use crate::client::{Client, b64};
use crate::support::*;

fn pem(label: &str, der: &[u8]) -> String {
    let body = STANDARD.encode(der);
    let lines: Vec<_> =
        body.as_bytes().chunks(64).map(|line| str::from_utf8(line).unwrap()).collect();
    format!("-----BEGIN {label}-----\n{}\n-----END {label}-----\n", lines.join("\n"))
}

fn ec_pem(key: &PrivateKey) -> String {
    pem("PRIVATE KEY", AsDer::<Pkcs8V1Der>::as_der(key).unwrap().as_ref())
}

fn p256() -> PrivateKey {
    PrivateKey::generate(&agreement::ECDH_P256).unwrap()
}

fn ec_jwk(key: &PrivateKey) -> Value {
    let point = key.compute_public_key().unwrap().as_ref().to_vec();
    let d = AsBigEndian::<EcPrivateKeyBin>::as_be_bytes(key).unwrap();
    json!({ "kty": "EC", "kid": "k", "crv": "P-256", "x": b64(&point[1..33]), "y": b64(&point[33..]), "d": b64(d.as_ref()) })
}

fn public(key: Result<ServerKey, ConfigError>) -> String {
    KeySet::new([key.unwrap()]).unwrap().public_jwks()
}

async fn assert_serves(key: ServerKey, client: impl Fn(&KeySet) -> Client) {
    let keys = KeySet::new([key]).unwrap();
    let draft = client(&keys).draft("POST", "/", b"1");
    assert_eq!(
        send(&echo_app(EncryptionLayer::builder(keys)), draft.request()).await.open(&draft).1,
        b"1"
    );
}

/// `text` as editors and shells save it.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        text.into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        format!("\n  {}\t\n\n", text.replace('\n', " \n  ")).into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.into(),
    ]
}

#[tokio::test]
async fn every_kind_of_pem_key_serves_requests() {
    let rsa = KeyPair::generate(KeySize::Rsa2048).unwrap().as_der().unwrap();
    let x25519 =
        [&b"\x30\x2e\x02\x01\x00\x30\x05\x06\x03\x2b\x65\x6e\x04\x22\x04\x20"[..], &[9; 32]]
            .concat();
    // PKCS #8 is a fixed-size wrapper round PKCS #1.
    let mut files = vec![
        pem("PRIVATE KEY", rsa.as_ref()),
        pem("RSA PRIVATE KEY", &rsa.as_ref()[26..]),
        pem("PRIVATE KEY", &x25519),
    ];
    for curve in [&agreement::ECDH_P256, &agreement::ECDH_P384, &agreement::ECDH_P521] {
        let key = PrivateKey::generate(curve).unwrap();
        let sec1 = AsDer::<EcPrivateKeyRfc5915Der>::as_der(&key).unwrap();
        files.extend([
            ec_pem(&key),
            pem("EC PARAMETERS", b"curve") + &pem("EC PRIVATE KEY", sec1.as_ref()),
        ]);
    }
    for file in files {
        assert_serves(ServerKey::from_pem("k", file).unwrap(), |keys| Client::public(keys, "k"))
            .await;
    }
}

#[test]
fn pem_and_jwk_give_the_same_key_however_they_were_saved() {
    let key = p256();
    let (file, jwk) = (ec_pem(&key), format!("{:#}", ec_jwk(&key)));
    let expected = public(ServerKey::from_pem("k", &file));
    assert!(expected.contains(ec_jwk(&key)["x"].as_str().unwrap()));

    let in_variables = [
        format!("\"{}\"", file.replace('\n', "\\n")),
        file.replace('\n', " "),
        pem("CERTIFICATE", b"x") + &file,
    ];
    for saved in as_saved(&file).into_iter().chain(in_variables.map(String::into_bytes)) {
        assert_eq!(public(ServerKey::from_pem("k", saved)), expected);
    }
    for saved in as_saved(&jwk) {
        assert_eq!(public(ServerKey::from_jwk(saved)), expected);
    }
    assert_eq!(
        KeySet::from_jwks(format!(r#"{{"keys":[{jwk}]}}"#)).unwrap().public_jwks(),
        expected
    );
}

#[tokio::test]
async fn a_shared_key_is_read_in_any_spelling() {
    let key = [0xfb; 32];
    let spellings = [
        "fb".repeat(32),
        "FB".repeat(32),
        STANDARD.encode(key),
        b64(key),
        format!("# ours\n'{}' # 2026\n", b64(key)),
    ];
    for saved in spellings.iter().flat_map(|text| as_saved(text)) {
        assert_serves(ServerKey::shared_from_text("k", saved).unwrap(), |_| {
            Client::Shared("k", key)
        })
        .await;
    }
}

#[test]
fn an_unusable_key_is_refused_by_cause_without_being_quoted() {
    let key = p256();
    let (file, jwk) = (ec_pem(&key), ec_jwk(&key));
    let d = jwk["d"].as_str().unwrap();
    let jwk_with = |name: &str, value: Value| {
        let mut changed = jwk.clone();
        changed[name] = value;
        ServerKey::from_jwk(changed.to_string())
    };
    let cases = [
        (ServerKey::shared_from_text("k", " \n# none\n"), "empty"),
        (ServerKey::shared_from_text("k", "ab".repeat(16)), "32 bytes, not 16"),
        (ServerKey::shared_from_text("k", format!("{d}!")), "hex or base64"),
        (ServerKey::shared_from_text("k", format!("{d}\n{d}")), "several lines"),
        (ServerKey::shared_from_text("", d), "key id"),
        (ServerKey::from_pem("k", "\u{feff}\n"), "empty"),
        (ServerKey::from_jwk(""), "empty"),
        (ServerKey::from_jwk(format!("// ours\n{jwk}")), "no comments"),
        (ServerKey::from_pem("k", [0x30, 0x82, 0xff]), "DER"),
        (ServerKey::from_pem("k", file.replace("PRIVATE", "PUBLIC")), "not enough"),
        (ServerKey::from_pem("k", file.replace("PRIVATE", "ENCRYPTED PRIVATE")), "passphrase"),
        (ServerKey::from_pem("k", file.repeat(2)), "several"),
        (ServerKey::from_pem("k", &file[..100]), "cut short"),
        (ServerKey::from_pem("k", pem("PRIVATE KEY", b"junk")), "damaged"),
        (ServerKey::from_jwk(format!("\"{d}\"")), "line 1"),
        (jwk_with("keys", d.into()), "line 1"),
        (jwk_with("d", Value::Null), "no `d`"),
        (jwk_with("d", ec_jwk(&p256())["d"].clone()), "not the private key"),
        (jwk_with("kid", Value::Null), "`kid`"),
        (jwk_with("use", "sig".into()), "signing key"),
        (jwk_with("key_ops", json!(["sign"])), "`key_ops`"),
        (jwk_with("key_ops", json!(["sign", "verify"])), "signing key"),
        (jwk_with("alg", "ES256".into()), "`alg`"),
        (jwk_with("crv", "Ed25519".into()), "`crv`"),
    ];
    for (result, cause) in cases {
        let error = format!("{:?}", result.unwrap_err());
        assert!(error.contains(cause) && !error.contains(d), "{cause}: {error}");
    }
    assert!(KeySet::from_jwks(r#"{"keys":[]}"#).unwrap_err().to_string().contains("at least one"));
}

#[test]
fn a_jwk_whose_key_ops_allow_encryption_is_read() {
    let mut jwk = ec_jwk(&p256());
    let expected = public(ServerKey::from_jwk(jwk.to_string()));
    for operations in [json!(["deriveBits"]), json!(["deriveKey", "deriveBits"]), json!([])] {
        jwk["key_ops"] = operations;
        assert_eq!(public(ServerKey::from_jwk(jwk.to_string())), expected);
    }
    let shared = |operation: &str| {
        let jwk = json!({ "kty": "oct", "kid": "k", "k": b64([1; 32]), "key_ops": [operation] });
        KeySet::from_jwks(json!({ "keys": [jwk] }).to_string()).is_ok()
    };
    assert_eq!(["decrypt", "sign"].map(shared), [true, false]);
}

#[test]
fn debug_shows_ids_and_no_key() {
    let keys = KeySet::new([ServerKey::shared("ours", &[0xab; 32]).unwrap()]).unwrap();
    assert_eq!(format!("{keys:?}"), r#"KeySet([ServerKey { id: "ours", algorithm: Direct, .. }])"#);
}
