use sensitive_core::{Context, Deserialize, Keyring, Sensitive, Serialize};
use serde_json::Value;

use crate::common::{keys, value};

#[test]
fn tokens() {
    #[derive(Deserialize)]
    struct Case {
        key: String,
        label: String,
        binding: String,
        deterministic: bool,
        value: Value,
        token: String,
    }

    let cases: Vec<Case> = serde_json::from_str(include_str!("../cases/tokens.json")).unwrap();
    assert_eq!(cases.len(), 5);
    for case in cases {
        let field = case.key.parse::<Keyring>().unwrap().field(&case.label).bind(&case.binding);
        assert_eq!(field.decrypt::<Value>(&case.token).unwrap(), case.value);
        assert_eq!(field.rewrap(&case.token).unwrap() == case.token, case.deterministic);
        if case.deterministic {
            assert_eq!(field.deterministic().encrypt(&case.value).unwrap(), case.token);
        }
    }
}

#[test]
fn the_derive_writes_the_known_token() {
    #[derive(Serialize, Sensitive)]
    struct Id(#[encrypt(label = "account.id", deterministic)] u64);

    assert_eq!(value(Id(23)), "enc1_kRh4ufa824QIK3XlAIq9aeohsJwQTEkPXu2c3IRvFj3dUA");
}

#[test]
fn hashes() {
    #[derive(Deserialize)]
    struct Case {
        key: String,
        text: String,
        hash: String,
    }
    #[derive(Serialize, Sensitive)]
    struct Hashed<T>(#[sensitive(hash)] T);

    let cases: Vec<Case> = serde_json::from_str(include_str!("../cases/hashes.json")).unwrap();
    for case in &cases {
        let context = Context::new().keyring(case.key.parse().unwrap());
        assert_eq!(value(context.apply(Hashed(&case.text))), case.hash);
    }
    assert_eq!(value(Hashed(23)), cases[1].hash, "a number joins with its text");
}

#[test]
fn the_frozen_record_opens() {
    #[derive(Deserialize, Sensitive, PartialEq, Debug)]
    #[serde(rename_all = "camelCase")]
    struct Frozen {
        #[encrypt]
        card_number: String,
        #[encrypt(label = "account.id", deterministic)]
        id: u64,
        #[encrypt]
        ratio: f64,
        #[encrypt]
        tags: Vec<String>,
        #[encrypt]
        note: Option<String>,
        #[encrypt]
        nothing: Option<String>,
        #[encrypt]
        contact: Contact,
        pair: Pair,
    }
    #[derive(Deserialize, Sensitive, PartialEq, Debug)]
    struct Contact {
        #[sensitive(phone)]
        phone: String,
        #[encrypt]
        pin: u16,
    }
    #[derive(Deserialize, Sensitive, PartialEq, Debug)]
    struct Pair(u8, #[encrypt] bool);

    let tenant = Context::stored().keyring(keys()).bind("tenant-7");
    let frozen: Frozen =
        tenant.run(|| serde_json::from_str(include_str!("../fixtures/record-v1.json"))).unwrap();
    let expected = Frozen {
        card_number: "4111111111111111".into(),
        id: 23,
        ratio: 0.1 + 0.2,
        tags: vec!["a\"b".into(), "José 张".into()],
        note: Some(String::new()),
        nothing: None,
        contact: Contact { phone: "555-0123".into(), pin: 1234 },
        pair: Pair(1, true),
    };
    assert_eq!(frozen, expected);
}
