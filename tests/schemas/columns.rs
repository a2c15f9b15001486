//! A column type is the same type in a request and in a response, so its schema suits both.

use chrono::{DateTime, NaiveDate, Utc};
use sensitive_core::schema::{JsonSchema, ToSchema};
use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde_json::{Value, json};

use crate::common::value;
use crate::support::{assert_fits, assert_misfits, both, for_reading, openapi};

type Date = NaiveDate;
type Day = NaiveDate;

macro_rules! column {
    ($(#[$attribute:meta])* $name:ident($ty:ty)) => {
        #[derive(Serialize, Deserialize, Sensitive, JsonSchema, ToSchema)]
        #[sensitive(column(rusqlite))]
        $(#[$attribute])*
        struct $name(#[encrypt(at_rest, label = "a")] #[sensitive] $ty);
    };
}

column!(Dob(NaiveDate));
column!(Short(Date));
column!(Seen(DateTime<Utc>));
column!(
    #[schema(value_type = String, format = Date)]
    Stated(Day)
);
column!(Salary(u32));

fn sent_as<T: utoipa::ToSchema>() -> Value {
    openapi::<T>()["anyOf"][0].take()
}

#[test]
fn a_date_keeps_its_format_and_its_mask_fits() {
    let date = json!({ "type": "string", "format": "date" });
    assert_eq!(for_reading::<Dob>()["format"], "date");
    assert_eq!([sent_as::<Dob>(), sent_as::<Stated>()], [date.clone(), date]);
    for schema in both::<Dob>().iter().chain(&both::<Stated>()) {
        assert_fits(schema, &value(Dob(NaiveDate::MIN)));
        assert_misfits(schema, &json!(1));
    }
}

#[test]
fn the_formats_that_are_guessed_from_a_name_are_utoipas_own() {
    #[derive(utoipa::ToSchema)]
    #[expect(dead_code, reason = "only described")]
    struct Theirs {
        dob: NaiveDate,
        short: Date,
        seen: DateTime<Utc>,
    }
    let ours =
        json!({ "dob": sent_as::<Dob>(), "short": sent_as::<Short>(), "seen": sent_as::<Seen>() });
    assert_eq!(ours, openapi::<Theirs>()["properties"]);
}

#[test]
fn a_number_is_sent_as_one_and_comes_back_masked() {
    for written in [json!(90_000), value(Salary(90_000))] {
        assert_fits(&openapi::<Salary>(), &written);
    }
    assert_misfits(&openapi::<Salary>(), &json!(-1));
}
