//! What a column does, whatever the library and the database.

use sensitive_core::{Indexed, Keyring};
use serde_json::{Value, json};

use super::person::{Email, Person, Profile, SSN, Salary, Ssn, maria, profile};
use super::table::Table;
use super::{assert_shows, key, keys};

/// Makes a module with every test below, each on a new table and under the test keys.
macro_rules! column_tests {
    ($module:ident, $open:expr) => {
        mod $module {
            use super::*;

            $crate::common::behaviour::column_tests! { @each $open;
                values_come_back_whole
                the_row_holds_the_stored_view
                none_is_null
                a_deterministic_column_can_be_searched
                an_indexed_column_can_be_searched
                old_plaintext_reads_only_where_it_is_accepted
                a_damaged_or_moved_token_is_an_error
                bad_json_is_an_error_that_quotes_nothing
                a_value_that_would_not_come_back_is_not_written
                numbers_in_json_come_back_or_are_refused
                tenants_cannot_read_each_other
            }

            #[tokio::test]
            async fn a_missing_key_writes_and_reads_nothing() {
                $crate::common::behaviour::a_missing_key_writes_and_reads_nothing($open).await;
            }
        }
    };
    (@each $open:expr; $($test:ident)*) => {$(
        #[tokio::test]
        async fn $test() {
            $crate::common::keyed($crate::common::behaviour::$test($open)).await;
        }
    )*};
}

pub(crate) use column_tests;

const VALUES: &[&str] = &[SSN, "maria", "91250", "4821", "555-0123"];

pub async fn values_come_back_whole(mut table: impl Table) {
    let texts = ["", " padded ", "null", "\"quoted\"", "[1]", "enc1_", "nul\0", "名前 🙂"];
    let others = texts.into_iter().zip(2..).map(|(text, id)| Person {
        id,
        ssn: Ssn(text.into()),
        email: Email(text.into()),
        ..maria()
    });
    for person in others.chain([maria()]) {
        table.insert(&person).await.unwrap();
        assert!(table.load(person.id).await.unwrap() == person, "person {}", person.id);
    }
}

pub async fn the_row_holds_the_stored_view(mut table: impl Table) {
    table.insert(&maria()).await.unwrap();
    let (ssn, salary) = (table.cell("ssn").await.unwrap(), table.cell("salary").await.unwrap());
    assert_eq!(keys().field("person.ssn").decrypt::<String>(&ssn).unwrap(), SSN);
    assert_eq!(keys().field("person.salary").decrypt::<f64>(&salary).unwrap(), 91_250.75);

    let profile: Value = serde_json::from_str(&table.cell("profile").await.unwrap()).unwrap();
    assert_eq!((&profile["id"], &profile["phone"]), (&json!(23), &json!("555-0123")));
    let pin = keys().field("profile.pin").decrypt::<u16>(profile["pin"].as_str().unwrap());
    assert_eq!(pin.unwrap(), 4821);

    table.overwrite("ssn", &keys().field("person.ssn").encrypt("by hand").unwrap()).await;
    assert_eq!(table.load(1).await.unwrap().ssn.0, "by hand");
}

pub async fn none_is_null(mut table: impl Table) {
    let person = Person { salary: None, visits: None, profile: None, ..maria() };
    table.insert(&person).await.unwrap();
    assert_eq!((table.cell("salary").await, table.cell("profile").await), (None, None));
    assert_eq!(table.load(1).await.unwrap(), person);
}

pub async fn a_deterministic_column_can_be_searched(mut table: impl Table) {
    let ana = Email("ana@example.com".into());
    table.insert(&maria()).await.unwrap();
    table.insert(&Person { id: 2, email: ana.clone(), ..maria() }).await.unwrap();
    assert_eq!(table.ids_with(&maria().email).await, [1]);
    assert_eq!(table.ids_with(&ana).await, [2]);
    assert!(table.ids_with(&Email("nobody@example.com".into())).await.is_empty());
}

pub async fn an_indexed_column_can_be_searched(mut table: impl Table) {
    table.insert(&maria()).await.unwrap();
    table.insert(&Person { id: 2, ssn: Ssn("219-09-9999".into()), ..maria() }).await.unwrap();
    for (typed, wanted) in [("078 05 1120", "1"), ("219099999", "2"), ("n/a", "0")] {
        let index = Ssn(typed.into()).index().unwrap();
        let id = "cast(coalesce(sum(id), 0) as text)";
        let sql = format!("select {id} as cell from people where substr(ssn, 1, 30) = '{index}'");
        assert_eq!(table.select(&sql).await.unwrap(), wanted);
    }
}

pub async fn old_plaintext_reads_only_where_it_is_accepted(mut table: impl Table) {
    table.insert(&maria()).await.unwrap();
    table.overwrite("salary", "1200.5").await;
    table.overwrite("visits", r#"[["Oslo", 2]]"#).await;
    for text in ["old@example.com", "", "007", "null", "\"quoted\"", "[1]"] {
        table.overwrite("email", text).await;
        assert_eq!(table.load(1).await.unwrap().email.0, text);
    }
    let person = table.load(1).await.unwrap();
    assert_eq!(person.salary.unwrap().0, 1200.5);
    assert_eq!(person.visits.unwrap().0, [("Oslo".to_owned(), 2)]);

    table.overwrite("salary", "about 91250").await;
    assert_shows(&table.load(1).await.unwrap_err(), &["`Salary`"], VALUES);
    table.overwrite("ssn", SSN).await;
    assert_shows(
        &table.load(1).await.unwrap_err(),
        &["`Ssn`", "expected an `enc1_` token"],
        VALUES,
    );
}

pub async fn a_damaged_or_moved_token_is_an_error(mut table: impl Table) {
    table.insert(&maria()).await.unwrap();
    // This column accepts plaintext, and still must not take a bad token for it.
    let token = table.cell("email").await.unwrap();
    let mut flipped = token.clone();
    flipped.replace_range(30..31, if &token[30..31] == "A" { "B" } else { "A" });
    let moved = table.cell("ssn").await.unwrap();
    for (bad, cause) in
        [(&*flipped, "authentication"), (&moved, "authentication"), (&token[..20], "token")]
    {
        table.overwrite("email", bad).await;
        assert_shows(&table.load(1).await.unwrap_err(), &["`Email`", cause], VALUES);
    }

    // Nor does a bad token in an optional column read as NULL.
    table.overwrite("email", &token).await;
    table.overwrite("salary", &moved).await;
    assert_shows(&table.load(1).await.unwrap_err(), &["`Salary`", "authentication"], VALUES);
}

pub async fn bad_json_is_an_error_that_quotes_nothing(mut table: impl Table) {
    table.insert(&maria()).await.unwrap();
    for (json, wanted) in [
        (r#"{"serial": "555-0123"}"#, ["`Profile`", "does not fit"]),
        (r#"{"pin": 4821}"#, ["`pin`", "token"]),
        (r#"{"phone": "555-0123"}"#, ["`id`", "missing"]),
    ] {
        table.overwrite("profile", json).await;
        assert_shows(&table.load(1).await.unwrap_err(), &wanted, VALUES);
    }
}

pub async fn a_value_that_would_not_come_back_is_not_written(mut table: impl Table) {
    let token = keys().field("person.ssn").encrypt(SSN).unwrap();
    let heavy = Profile { weight: f32::INFINITY, ..profile() };
    for (person, wanted) in [
        (Person { salary: Some(Salary(f64::NAN)), ..maria() }, ["`Salary`", "NaN"]),
        (Person { profile: Some(heavy), ..maria() }, ["`Profile`", "infinity"]),
        (Person { ssn: Ssn(token), ..maria() }, ["`Ssn`", "holds a token"]),
    ] {
        assert_shows(&table.insert(&person).await.unwrap_err(), &wanted, VALUES);
    }
    assert_eq!(count(&mut table).await, "0");
}

pub async fn numbers_in_json_come_back_or_are_refused<T: Table>(mut table: T) {
    let extra = |extra| Profile { extra, ..profile() };
    let everywhere = [
        extra(json!([1.0, 0.1, -1e-7, 5e-324, f64::MAX, f64::MIN, 1e15, 1e22, u64::MAX, i64::MIN])),
        extra(json!({ "1e16": "\\", "\"1e16": " 1e16" })),
        Profile { weight: 1e16, serial: u64::MAX.into(), ..profile() },
        Profile { weight: f32::MAX, ..profile() },
        Profile { weight: -0.0, ..profile() },
    ];
    let not_in_trees = [
        Profile { serial: u128::MAX - 1, ..profile() },
        extra(json!([1e16, -1e18, 1.234_567_890_123_456_8e16])),
    ];
    let cases = everywhere.map(|it| (it, true)).into_iter();
    let cases = cases.chain(not_in_trees.map(|it| (it, !T::CARRIES_TREES)));
    for ((profile, fits), id) in cases.zip(1..) {
        let person = Person { id, profile: Some(profile), ..maria() };
        let written = table.insert(&person).await;
        if fits {
            written.unwrap();
            assert_eq!(table.load(id).await.unwrap(), person);
        } else {
            assert_shows(&written.unwrap_err(), &["`Profile`", "would come back changed"], VALUES);
        }
    }
}

pub async fn tenants_cannot_read_each_other(mut table: impl Table) {
    let (theirs, person) = (Keyring::new(key(7)).with_index_key(key(8)), maria());
    let tenant = theirs.scope().bind("tenant-7");
    tenant.run(|| table.insert(&person)).await.unwrap();
    assert_eq!(tenant.run(|| table.load(1)).await.unwrap(), person);

    assert_shows(&table.load(1).await.unwrap_err(), &["`Ssn`", "unknown key"], VALUES);
    let other = theirs.scope().bind("tenant-8").run(|| table.load(1)).await;
    assert_shows(&other.unwrap_err(), &["`Ssn`", "authentication"], VALUES);
}

pub async fn a_missing_key_writes_and_reads_nothing(mut table: impl Table) {
    let wanted = ["`Ssn`", "SENSITIVE_KEYS"];
    assert_shows(&table.insert(&maria()).await.unwrap_err(), &wanted, VALUES);
    assert_eq!(count(&mut table).await, "0");

    super::keyed(table.insert(&maria())).await.unwrap();
    assert_shows(&table.load(1).await.unwrap_err(), &wanted, VALUES);
}

async fn count(table: &mut impl Table) -> String {
    table.select("select cast(count(*) as text) as cell from people").await.unwrap()
}
