use sensitive_core::{Deserialize, ErrorKind, Sensitive, Serialize};
use serde_json::json;
use serde_with::{DisplayFromStr, serde_as};

use crate::common::{assert_has, assert_lacks, keys, read, round_trip, value, write_error};

#[test]
fn the_frozen_ids_map_both_ways() {
    #[derive(Deserialize)]
    struct Case {
        r#type: String,
        bits: Option<u32>,
        label: String,
        id: String,
        public: String,
    }
    macro_rules! check {
        ($case:ident as $($type:ty),*) => {
            match $case.r#type.as_str() {
                $(stringify!($type) => {
                    let cipher = $case.bits.into_iter().fold(keys().id(&$case.label), |cipher, bits| cipher.bits(bits));
                    let (id, public): ($type, $type) = ($case.id.parse().unwrap(), $case.public.parse().unwrap());
                    assert_eq!((cipher.obfuscate(id), cipher.deobfuscate(public)), (Ok(public), Ok(id)));
                })*
                other => panic!("no type {other}"),
            }
        };
    }

    let cases: Vec<Case> = serde_json::from_str(include_str!("../fixtures/ids-v1.json")).unwrap();
    assert_eq!(cases.len(), 21);
    for case in cases {
        check!(case as u32, i32, u64, i64, u128, i128);
    }
}

#[test]
fn options_lists_and_a_fields_own_format() {
    #[serde_as]
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Team<T> {
        #[obfuscate(label = "user")]
        lead: Option<T>,
        #[obfuscate(label = "user")]
        members: Vec<Option<u64>>,
        #[obfuscate(label = "user")]
        #[serde_as(as = "DisplayFromStr")]
        text: u64,
    }
    let public = |id: u64| keys().id("user").obfuscate(id).unwrap();

    let team = Team { lead: Some(1_u64), members: vec![Some(2), None], text: 3 };
    assert_eq!(
        value(&team),
        json!({"lead": public(1), "members": [public(2), null], "text": public(3).to_string()})
    );
    assert_eq!(round_trip(&team), team);
}

#[test]
fn an_id_outside_the_range_is_an_error() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Id {
        #[obfuscate(bits = 53)]
        id: i64,
    }

    assert_eq!(round_trip(&Id { id: (1 << 53) - 1 }).id, (1 << 53) - 1);
    for id in [-98765, 1 << 53] {
        for error in
            [write_error(Id { id }), read::<Id>(&json!({"id": id}).to_string()).unwrap_err()]
        {
            assert_has(&error, "field `id` of `Id`: the id is outside the range 0 to 2^53 - 1");
            assert_lacks(&error, &id.to_string());
        }
    }
    for bits in [0, 31, 64, 200] {
        assert_eq!(
            keys().id("a").bits(bits).obfuscate(1_i64).unwrap_err().kind(),
            ErrorKind::BadRule
        );
    }
}
