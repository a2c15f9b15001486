//! A client written from docs/reference/http-protocol.md. It shares no code with the crate.

use std::time::{SystemTime, UNIX_EPOCH};

use aws_lc_rs::aead::{AES_256_GCM, Aad, LessSafeKey, Nonce, UnboundKey};
use aws_lc_rs::digest::{SHA256, digest};
use aws_lc_rs::{agreement, rsa};
use axum::body::Body;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use http::Request;
use sensitive_http::KeySet;
use serde_json::{Value, json};

pub const SHARED: [u8; 32] = [7; 32];

pub fn b64(bytes: impl AsRef<[u8]>) -> String {
    URL_SAFE_NO_PAD.encode(bytes)
}

pub fn unb64(text: &str) -> Vec<u8> {
    URL_SAFE_NO_PAD.decode(text).unwrap()
}

pub fn sha256(bytes: &[u8]) -> String {
    b64(digest(&SHA256, bytes))
}

pub fn random<const N: usize>() -> [u8; N] {
    let mut bytes = [0; N];
    aws_lc_rs::rand::fill(&mut bytes).unwrap();
    bytes
}

pub fn now() -> f64 {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs_f64()
}

fn cipher(key: &[u8]) -> LessSafeKey {
    LessSafeKey::new(UnboundKey::new(&AES_256_GCM, key).unwrap())
}

pub fn seal(header: &Value, encrypted_key: &[u8], key: &[u8], plaintext: &[u8]) -> String {
    let (header, iv, mut data) = (b64(header.to_string()), random(), plaintext.to_vec());
    let nonce = Nonce::assume_unique_for_key(iv);
    let tag = cipher(key).seal_in_place_separate_tag(nonce, Aad::from(&header), &mut data).unwrap();
    [header, b64(encrypted_key), b64(iv), b64(data), b64(tag)].join(".")
}

/// The protected header and the plaintext.
pub fn open(key: &[u8], compact: &[u8]) -> (Value, Vec<u8>) {
    let parts: Vec<_> = str::from_utf8(compact).unwrap().split('.').collect();
    let [header, "", iv, ciphertext, tag] = parts[..] else { panic!("not a dir JWE: {parts:?}") };
    let mut data = [unb64(ciphertext), unb64(tag)].concat();
    let nonce = Nonce::try_assume_unique_for_key(&unb64(iv)).unwrap();
    let plaintext =
        cipher(key).open_in_place(nonce, Aad::from(header), &mut data).unwrap().to_vec();
    (serde_json::from_slice(&unb64(header)).unwrap(), plaintext)
}

fn direct(typ: &str) -> Value {
    json!({ "alg": "dir", "enc": "A256GCM", "typ": typ })
}

#[derive(Clone)]
pub enum Client {
    Shared(&'static str, [u8; 32]),
    Public(Value),
}

impl Client {
    pub fn public(keys: &KeySet, kid: &str) -> Self {
        let jwks: Value = serde_json::from_str(&keys.public_jwks()).unwrap();
        Self::Public(
            jwks["keys"].as_array().unwrap().iter().find(|jwk| jwk["kid"] == kid).unwrap().clone(),
        )
    }

    /// A request with its query and body encrypted.
    pub fn draft(&self, method: &str, target: &str, body: &[u8]) -> Draft {
        let mut draft = self.clear_draft(method, target, body);
        draft.claims["encrypted"] = json!(["body", "query"]);
        if let Some((path, query)) = target.split_once('?') {
            draft.target = format!(
                "{path}?jwe={}",
                seal(&direct("sensitive-query"), &[], &draft.key, query.as_bytes())
            );
            draft.claims["target"] = draft.target.clone().into();
        }
        if !body.is_empty() {
            draft.set_body(seal(&direct("sensitive-body"), &[], &draft.key, body).into_bytes());
            draft.headers.push(("content-type", "application/jose".to_owned()));
        }
        draft
    }

    /// A request with only an envelope.
    pub fn clear_draft(&self, method: &str, target: &str, body: &[u8]) -> Draft {
        let mut claims = json!({
            "iat": now(), "jti": b64(random::<16>()), "method": method, "target": target, "digest": sha256(body),
        });
        if !body.is_empty() {
            claims["cty"] = "application/json".into();
        }
        let mut header = direct("sensitive-envelope");
        let (key, (encrypted_key, envelope_key)) = match self {
            Self::Shared(kid, key) => {
                header["kid"] = (*kid).into();
                (*key, (Vec::new(), *key))
            }
            Self::Public(jwk) => {
                let key = random();
                claims["key"] = b64(key).into();
                (header["kid"], header["alg"]) = (jwk["kid"].clone(), jwk["alg"].clone());
                (key, if jwk["kty"] == "RSA" { wrap(jwk) } else { agree(jwk, &mut header) })
            }
        };
        let (method, target, body) = (method.to_owned(), target.to_owned(), body.to_vec());
        Draft {
            method,
            target,
            body,
            headers: Vec::new(),
            header,
            claims,
            key,
            encrypted_key,
            envelope_key,
        }
    }
}

fn member(jwk: &Value, name: &str) -> Vec<u8> {
    unb64(jwk[name].as_str().unwrap())
}

fn wrap(jwk: &Value) -> (Vec<u8>, [u8; 32]) {
    let components = rsa::PublicKeyComponents { n: member(jwk, "n"), e: member(jwk, "e") };
    let public = rsa::OaepPublicEncryptingKey::new(components.try_into().unwrap()).unwrap();
    let (key, mut wrapped) = (random(), vec![0; public.ciphertext_size()]);
    public.encrypt(&rsa::OAEP_SHA256_MGF1SHA256, &key, &mut wrapped, None).unwrap();
    (wrapped, key)
}

fn agree(jwk: &Value, header: &mut Value) -> (Vec<u8>, [u8; 32]) {
    let curve = match jwk["crv"].as_str().unwrap() {
        "P-256" => &agreement::ECDH_P256,
        "P-384" => &agreement::ECDH_P384,
        "P-521" => &agreement::ECDH_P521,
        _ => &agreement::X25519,
    };
    let ours = agreement::PrivateKey::generate(curve).unwrap();
    let point = ours.compute_public_key().unwrap().as_ref().to_vec();
    let theirs = if jwk["kty"] == "OKP" {
        header["epk"] = json!({ "kty": "OKP", "crv": "X25519", "x": b64(&point) });
        member(jwk, "x")
    } else {
        let (x, y) = point[1..].split_at(point.len() / 2);
        header["epk"] = json!({ "kty": "EC", "crv": jwk["crv"], "x": b64(x), "y": b64(y) });
        [vec![4], member(jwk, "x"), member(jwk, "y")].concat()
    };
    let derive = |secret: &[u8]| {
        let input = [b"\0\0\0\x01", secret, b"\0\0\0\x07A256GCM", &[0; 8], b"\0\0\x01\0"].concat();
        Ok(digest(&SHA256, &input).as_ref().try_into().unwrap())
    };
    (
        Vec::new(),
        agreement::agree(&ours, agreement::UnparsedPublicKey::new(curve, theirs), (), derive)
            .unwrap(),
    )
}

/// A request before its envelope is sealed, so that a test can spoil any part of it.
#[derive(Clone)]
pub struct Draft {
    pub method: String,
    pub target: String,
    pub body: Vec<u8>,
    pub headers: Vec<(&'static str, String)>,
    pub header: Value,
    pub claims: Value,
    pub key: [u8; 32],
    pub encrypted_key: Vec<u8>,
    pub envelope_key: [u8; 32],
}

impl Draft {
    pub fn set_body(&mut self, as_sent: Vec<u8>) {
        self.claims["digest"] = sha256(&as_sent).into();
        self.body = as_sent;
    }

    pub fn with(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.headers.push((name, value.into()));
        self
    }

    pub fn envelope(&self) -> String {
        seal(
            &self.header,
            &self.encrypted_key,
            &self.envelope_key,
            self.claims.to_string().as_bytes(),
        )
    }

    pub fn request(&self) -> Request<Body> {
        self.request_with(&self.envelope())
    }

    pub fn request_with(&self, envelope: &str) -> Request<Body> {
        let mut request = Request::builder()
            .method(&*self.method)
            .uri(&self.target)
            .header("sensitive-envelope", envelope);
        for (name, value) in &self.headers {
            request = request.header(*name, value);
        }
        request.header("content-length", self.body.len()).body(self.body.clone().into()).unwrap()
    }
}
