use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde::de::DeserializeOwned;

use crate::common::{assert_has, assert_lacks, keyed};

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug, Clone)]
struct Address {
    #[sensitive(keep_front = 1)]
    street: String,
    id: uuid::Uuid,
}

#[derive(Serialize, Deserialize, PartialEq, Debug, Clone)]
struct Wrapped(Option<u8>);

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug, Clone)]
struct Record {
    city: String,
    #[sensitive(phone)]
    phone: String,
    #[sensitive]
    password: Option<String>,
    #[encrypt]
    balance: u64,
    #[encrypt]
    address: Address,
    #[encrypt]
    empty: Option<String>,
    #[encrypt]
    none: Option<String>,
    #[encrypt]
    wrapped: Wrapped,
    #[encrypt(accept_plaintext)]
    migrating: Option<u32>,
    #[obfuscate(bits = 53)]
    id: u64,
    last: u8,
}

fn check(write: fn(&Record) -> Vec<u8>, read: fn(&[u8]) -> Record) {
    let record = Record {
        city: "Lisbon".into(),
        phone: "555-0123".into(),
        password: Some("hunter2".into()),
        balance: 987_654_321,
        address: Address { street: "Rua Augusta".into(), id: uuid::Uuid::from_u128(7) },
        empty: Some(String::new()),
        none: None,
        wrapped: Wrapped(None),
        migrating: Some(5),
        id: 23,
        last: 9,
    };
    let bytes = keyed().run(|| write(&record));
    let text = String::from_utf8_lossy(&bytes);
    assert_has(&text, "Lisbon");
    assert_eq!(text.matches("enc1_").count(), 5);
    for secret in ["555-0", "hunter2", "987654321", "Augusta"] {
        assert_lacks(&text, secret);
    }
    let expected = Record { phone: "***-0123".into(), password: Some("****".into()), ..record };
    assert_eq!(keyed().run(|| read(&bytes)), expected);
}

#[test]
fn json() {
    check(|r| serde_json::to_vec(r).unwrap(), |b| serde_json::from_slice(b).unwrap());
    check(|r| serde_json::to_vec(r).unwrap(), |b| serde_json::from_reader(b).unwrap());
    check(
        |r| serde_json::to_value(r).unwrap().to_string().into(),
        |b| serde_json::from_value(serde_json::from_slice(b).unwrap()).unwrap(),
    );
}

#[test]
fn yaml() {
    check(
        |r| serde_yaml_ng::to_string(r).unwrap().into(),
        |b| serde_yaml_ng::from_slice(b).unwrap(),
    );
}

#[test]
fn toml() {
    check(|r| toml::to_string(r).unwrap().into(), |b| toml::from_slice(b).unwrap());
}

pub fn from_csv<T: DeserializeOwned>(bytes: &[u8]) -> T {
    csv::Reader::from_reader(bytes).deserialize().next().unwrap().unwrap()
}

#[test]
fn csv() {
    let write = |record: &Record| {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.serialize(record).unwrap();
        writer.into_inner().unwrap()
    };
    check(write, from_csv);
}

#[test]
fn message_pack() {
    check(|r| rmp_serde::to_vec(r).unwrap(), |b| rmp_serde::from_slice(b).unwrap());
    check(|r| rmp_serde::to_vec_named(r).unwrap(), |b| rmp_serde::from_slice(b).unwrap());
}

#[test]
fn postcard() {
    check(|r| postcard::to_stdvec(r).unwrap(), |b| postcard::from_bytes(b).unwrap());
}

#[test]
fn url_encoded() {
    check(
        |r| serde_urlencoded::to_string(r).unwrap().into(),
        |b| serde_urlencoded::from_bytes(b).unwrap(),
    );
}
