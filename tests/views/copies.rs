use sensitive_core::{Context, Deserialize, ErrorKind, Sensitive, Serialize, masked_copy};

use crate::common::{all_text, assert_has, assert_lacks};

#[test]
fn a_copy_holds_the_masked_values() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct User {
        ratio: f64,
        #[sensitive(phone, log_only, reject_masked)]
        phone: String,
        #[encrypt]
        note: Option<String>,
        #[sensitive(round = 1)]
        latitude: f64,
        #[sensitive(omit)]
        score: Option<u8>,
    }

    let user = User {
        ratio: 0.1 + 0.2,
        phone: "555-0123".into(),
        note: Some("a".into()),
        latitude: 38.72,
        score: Some(1),
    };
    let expected = User {
        ratio: 0.1 + 0.2,
        phone: "***-0123".into(),
        note: Some("****".into()),
        latitude: 38.7,
        score: None,
    };
    assert_eq!(Context::revealed().run(|| masked_copy(&user)).unwrap(), expected);
}

#[test]
fn a_masked_value_that_does_not_fit_is_a_clear_error() {
    #[derive(Serialize, Deserialize, Sensitive, Debug)]
    struct Number {
        #[encrypt]
        balance: u64,
    }
    #[derive(Serialize, Deserialize, Sensitive, Debug)]
    struct Omitted {
        #[sensitive(omit)]
        score: u64,
    }

    let error = masked_copy(&vec![Number { balance: 98765 }]).unwrap_err();
    assert_eq!((error.kind(), error.field()), (ErrorKind::WrongType, Some("balance")));
    assert_has(&error.to_string(), "the masked value does not fit");
    assert_lacks(&all_text(&error), "98765");
    assert_has(
        &masked_copy(&Omitted { score: 1 }).unwrap_err().to_string(),
        "field `score`: the masked view leaves it out",
    );
}
