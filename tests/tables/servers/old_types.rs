//! `.from` reads each SQL type exactly, or reports the row.

use chrono::{DateTime, NaiveDate, NaiveDateTime, Utc};
use rust_decimal::Decimal;
use sensitive_core::{Deserialize, Sensitive, Serialize};
use sensitive_sql::{Problem, Table};
use serde_json::{Value, json};
use uuid::Uuid;

use crate::shared::{Db, Engine, Profile, bad_rows, on_each};

/// Copies one value from a column of a SQL type, and gives `None` if the row is reported.
macro_rules! copied {
    ($db:expr, $type:ty, $sql_type:expr, $literal:expr) => {{
        #[derive(Serialize, Deserialize, Sensitive)]
        #[sensitive(column(sqlx))]
        struct New(#[encrypt(at_rest, label = "new")] $type);
        copy::<New>(&$db, $sql_type, $literal).await.map(|new| new.0)
    }};
}

async fn copy<T: sensitive_core::ColumnType>(db: &Db, sql_type: &str, literal: &str) -> Option<T> {
    db.run(&format!("create table users (id integer primary key, was {sql_type}, cell text)"))
        .await;
    db.run(&format!("insert into users values (1, {literal}, null)")).await;
    let status =
        Table::new("users", "id").column::<T>("cell").from("was").rewrite(db).await.unwrap();
    let value = db.values("cell").await.remove(0);
    let reported = value.is_none().then_some(("1", "cell", Problem::OldValueDoesNotFit));
    assert_eq!(bad_rows(&status), reported.as_slice());
    db.run("drop table users").await;
    value
}

#[tokio::test]
async fn text_numbers_and_booleans() {
    on_each(async |db| {
        for text in ["007", " é 😀 ", "", "null", "[1]"] {
            assert_eq!(copied!(db, String, "text", &format!("'{text}'")).unwrap(), text);
        }
        assert_eq!(copied!(db, i64, "bigint", "9007199254740993"), Some(9_007_199_254_740_993));
        assert_eq!(copied!(db, String, "integer", "-42").unwrap(), "-42");
        assert_eq!(copied!(db, u8, "integer", "256"), None);
        assert_eq!(copied!(db, f64, "double precision", "0.30000000000000004"), Some(0.1 + 0.2));
        assert_eq!(
            copied!(db, f32, db.pick("real", "float", "real"), "1234.5677"),
            Some(1234.5677)
        );
        assert_eq!(copied!(db, i64, "double precision", "1.5"), None);
        assert_eq!(copied!(db, bool, "boolean", "true"), Some(true));
        assert_eq!(
            copied!(db, bool, db.pick("boolean", "bit(1)", "integer"), "false"),
            Some(false)
        );

        let (exact, money) =
            (db.pick("numeric(30, 2)", "decimal(30, 2)", "text"), "'12345678901234567890.10'");
        assert_eq!(
            copied!(db, Decimal, exact, money).unwrap().to_string(),
            "12345678901234567890.10"
        );
        assert_eq!(copied!(db, f64, exact, money), None);
    })
    .await;
}

#[tokio::test]
async fn dates_and_times() {
    on_each(async |db| {
        let day = NaiveDate::from_ymd_opt(1990, 1, 2).unwrap();
        let time = day.and_hms_micro_opt(3, 4, 5, 678_901).unwrap();
        let (naive, literal) =
            (db.pick("timestamp", "datetime(6)", "text"), "'1990-01-02 03:04:05.678901'");
        assert_eq!(copied!(db, NaiveDate, "date", "'1990-01-02'"), Some(day));
        assert_eq!(copied!(db, NaiveDateTime, naive, literal), Some(time));
        assert_eq!(copied!(db, NaiveDate, naive, literal), None);

        let zoned = db.pick(
            "'1990-01-02 05:04:05.678901+02'",
            literal,
            "'1990-01-02T05:04:05.678901+02:00'",
        );
        let sql_type = db.pick("timestamptz", "timestamp(6) null", "text");
        assert_eq!(copied!(db, DateTime<Utc>, sql_type, zoned), Some(time.and_utc()));
        assert_eq!(
            copied!(db, NaiveDate, "date", db.pick("'infinity'", "'0000-00-00'", "'soon'")),
            None
        );
    })
    .await;
}

#[tokio::test]
async fn uuids_and_bytes() {
    on_each(async |db| {
        let uuid = Uuid::from_u128(0x67e55044_10b1_426f_9247_bb680e5fe0c8);
        assert_eq!(
            copied!(db, Uuid, db.pick("uuid", "uuid", "text"), &format!("'{uuid}'")),
            Some(uuid)
        );

        let binary = db.pick("bytea", "varbinary(16)", "blob");
        let bytes =
            |hex: &str| db.pick(format!(r"'\x{hex}'"), format!("x'{hex}'"), format!("x'{hex}'"));
        assert_eq!(copied!(db, Uuid, binary, &bytes(&uuid.simple().to_string())), Some(uuid));
        assert_eq!(copied!(db, Vec<u8>, binary, &bytes("00ff41")), Some(vec![0, 255, 65]));
        assert_eq!(copied!(db, String, binary, &bytes("6869")).unwrap(), "hi");
        assert_eq!(copied!(db, String, binary, &bytes("68ff")), None);
    })
    .await;
}

#[tokio::test]
async fn arrays_and_json() {
    on_each(async |db| {
        let json = db.pick("jsonb", "json", "text");
        let tree = json!({ "a": [1, "2", null], "b": 1.5 });
        assert_eq!(copied!(db, Value, json, &format!("'{tree}'")), Some(tree));
        assert_eq!(copied!(db, Vec<String>, json, r#"'["a", "7"]'"#).unwrap(), ["a", "7"]);

        let profile = copy(&db, json, r#"'{"city": "Oslo", "phone": "555"}'"#).await;
        assert_eq!(profile, Some(Profile { city: "Oslo".into(), phone: "555".into() }));
        let with_more = r#"'{"city": "Oslo", "phone": "555", "floor": 2}'"#;
        assert_eq!(copy::<Profile>(&db, json, with_more).await, None);

        if db.engine == Engine::Postgres {
            let texts =
                copied!(db, Vec<Option<String>>, "text[]", r#"array['a,"b', 'NULL', null, '7']"#);
            assert_eq!(json!(texts), json!(["a,\"b", "NULL", null, "7"]));
            assert_eq!(
                copied!(db, Vec<Vec<i32>>, "int[]", "'{{1,2},{3,4}}'").unwrap(),
                [[1, 2], [3, 4]]
            );
            assert_eq!(copied!(db, Value, "jsonb", r#"'"42"'"#), Some(json!("42")));
        }
    })
    .await;
}
