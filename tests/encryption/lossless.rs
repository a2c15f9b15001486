use std::collections::{BTreeMap, HashMap};

use sensitive_core::{Audience, Context, Deserialize, ErrorKind, Sensitive, Serialize};
use serde_json::{Value, json};

use crate::common::{assert_has, json, keys, read, round_trip, write_error};

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
struct Sealed<T>(#[encrypt] T);

#[test]
fn nested_rules_lose_nothing() {
    const NOBODY: Audience = Audience::new("nobody");
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Inner {
        #[sensitive(card, reject_masked)]
        card: String,
        #[sensitive(omit, reveal = [NOBODY])]
        omitted: u8,
        #[encrypt]
        pin: u16,
        #[obfuscate]
        id: u64,
    }

    let sealed = Sealed(Inner { card: "****".into(), omitted: 1, pin: 2, id: 3 });
    assert_eq!(round_trip(&sealed), sealed);
    let token: String = read(&json(&sealed)).unwrap();
    let inside: Value = keys().field("0").decrypt(&token).unwrap();
    assert_eq!(inside, json!({"card": "****", "omitted": 1, "pin": 2, "id": 3}));
    let bytes = crate::common::keyed().run(|| postcard::to_stdvec(&sealed)).unwrap();
    assert_eq!(Context::new().keyring(keys()).run(|| postcard::from_bytes(&bytes)), Ok(sealed));
}

#[test]
fn what_json_cannot_carry_back_is_refused() {
    #[derive(Serialize)]
    struct Unit;

    assert_has(&write_error(Sealed(f64::NAN)), "NaN");
    assert_has(&write_error(Sealed([Some(f32::INFINITY)])), "NaN or an infinity");
    assert_has(&write_error(Sealed(Some(None::<u8>))), "would come back as `None`");
    assert_has(&write_error(Sealed([Some(())])), "would come back as `None`");
    assert_has(&write_error(Sealed(Some(Sealed(Unit)))), "would come back as `None`");
    assert_has(&write_error(Sealed(Some(Value::Null))), "would come back as `None`");
    assert_has(&write_error(Sealed(BTreeMap::from([((1, 2), 3)]))), "a map key is not");
}

#[test]
fn null_comes_back_as_each_type_that_writes_it() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    #[serde(untagged)]
    enum Either {
        Maybe(Option<u8>),
    }

    assert_eq!(round_trip(&Sealed(Value::Null)), Sealed(Value::Null));
    assert_eq!(round_trip(&Sealed(())), Sealed(()));
    for maybe in [None, Some(1)] {
        assert_eq!(round_trip(&Sealed(Either::Maybe(maybe))), Sealed(Either::Maybe(maybe)));
    }
    let token = keys().field("0").encrypt(&None::<u8>).unwrap();
    assert_eq!(read(&json(token)), Ok(Sealed(None::<u8>)));
}

#[test]
fn nesting_is_refused_exactly_where_the_reader_would_fail() {
    let nested = |depth| (0..depth).fold(json!(1), |inner, _| json!([inner]));
    assert_eq!(round_trip(&Sealed(nested(127))), Sealed(nested(127)));
    assert!(serde_json::from_str::<Value>(&nested(128).to_string()).is_err());
    assert_eq!(keys().field("a").encrypt(&nested(128)).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn extreme_numbers_come_back_exact() {
    let numbers =
        Sealed((u128::MAX, i128::MIN, f64::MIN_POSITIVE, 5e-324, 7.038_531e-26_f32, 0.1 + 0.2));
    assert_eq!(round_trip(&numbers), numbers);
    assert!(round_trip(&Sealed(-0.0_f64)).0.is_sign_negative());
}

#[test]
fn only_deterministic_tokens_repeat_and_they_refuse_maps() {
    #[derive(Serialize, Sensitive)]
    struct Same<T>(#[encrypt(deterministic)] T);

    assert_ne!(json(Sealed(1)), json(Sealed(1)));
    assert_eq!(json(Same(1)), json(Same(1)));
    assert_has(&write_error(Same([HashMap::from([(1, 2)])])), "`deterministic` refuses maps");
}

#[test]
fn the_default_label_is_the_serialized_name_and_reading_tries_the_others() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Renamed {
        #[encrypt]
        #[serde(rename(serialize = "out", deserialize = "in"), alias = "old")]
        field: u8,
    }
    #[derive(Deserialize, Sensitive, PartialEq, Debug)]
    struct Labelled {
        #[encrypt(label = "fixed")]
        #[serde(alias = "old")]
        r#in: u8,
    }
    let under = |label| json!({"in": keys().field(label).encrypt(&1).unwrap()}).to_string();

    let written = crate::common::value(Renamed { field: 1 });
    assert_eq!(keys().field("out").decrypt(written["out"].as_str().unwrap()), Ok(1));
    for label in ["out", "in", "old"] {
        assert_eq!(read(&under(label)), Ok(Renamed { field: 1 }));
        assert_has(&read::<Labelled>(&under(label)).unwrap_err(), "failed authentication");
    }
    assert_has(&read::<Renamed>(&under("field")).unwrap_err(), "failed authentication");
    assert_eq!(read(&under("fixed")), Ok(Labelled { r#in: 1 }));
}

#[test]
fn a_key_that_serde_json_reserves_is_refused_at_any_depth() {
    for key in ["$serde_json::private::RawValue", "$serde_json::private::Number"] {
        for value in
            [serde_json::json!({ key: "1" }), serde_json::json!([{ "a": { "z": 0, key: 1 } }])]
        {
            let error = crate::common::keys().field("a").encrypt(&value).unwrap_err();
            assert_eq!(error.kind(), sensitive_core::ErrorKind::Unwritable);
            crate::common::assert_has(&error.to_string(), "a key that `serde_json` reserves");
        }
    }
}
