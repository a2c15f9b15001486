//! What a client is told when it posts a bad value to a protected field.

use chrono::NaiveDate;
use rust_decimal::Decimal;
use sensitive_core::{Deserialize, Sensitive, Serialize};

use crate::common::read;

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column)]
struct Dob(#[encrypt(at_rest, label = "user.dob")] NaiveDate);

#[derive(Deserialize, Sensitive)]
#[expect(dead_code, reason = "only the errors are looked at")]
struct Salary(#[sensitive] Decimal);

#[derive(Deserialize, Sensitive)]
#[expect(dead_code, reason = "only the errors are looked at")]
struct SignUp {
    dob: Option<Dob>,
    salary: Option<Salary>,
    #[encrypt(at_rest)]
    hired: Option<NaiveDate>,
    #[sensitive(reject_masked)]
    pin: Option<u16>,
}

#[test]
fn the_error_names_the_field_and_what_was_expected() {
    for (json, field, expected) in [
        (r#"{"dob":"1990-13-45"}"#, "`user.dob` of `Dob`", "a formatted date string"),
        (r#"{"dob":19901345}"#, "`user.dob` of `Dob`", "a formatted date string"),
        (r#"{"hired":"1990-13-45"}"#, "`hired` of `SignUp`", "a formatted date string"),
        (r#"{"salary":"a lot"}"#, "`Salary`", "a `Decimal`"),
        (r#"{"pin":70000}"#, "`pin` of `SignUp`", "u16"),
    ] {
        let error = read::<SignUp>(json).err().unwrap();
        let (message, _) = error.split_once(" at line").unwrap();
        assert_eq!(message, format!("field {field}: the value is not valid; expected {expected}"));
    }
}
