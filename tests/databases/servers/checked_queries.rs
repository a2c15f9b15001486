//! `query!` and `query_as!`, which are checked at compile time against what `.sqlx` holds.
//!
//! After a change to a query, make the table in a database and build once with `DATABASE_URL` set to
//! it, `SQLX_OFFLINE=false`, and `SQLX_OFFLINE_DIR` set to that folder.

use sensitive_core::{Deserialize, Sensitive, Serialize};

use crate::columns::open_sqlx;
use crate::common::person::{Email, Person, Profile, SSN, Salary, Ssn, Visits, maria};
use crate::common::table::Table;
use crate::common::{assert_shows, keyed, shown};

#[tokio::test]
async fn overrides_give_the_column_types() {
    keyed(async {
        let mut db = open_sqlx("text", "jsonb").await;
        let Person { id, ssn, email, salary, visits, profile } = maria();
        let insert = sqlx::query!(
            "insert into people values ($1, $2, $3, $4, $5, $6)",
            id,
            &ssn as &Ssn,
            email as Email,
            salary as Option<Salary>,
            visits as Option<Visits>,
            profile as Option<Profile>,
        );
        insert.execute(&mut db).await.unwrap();
        assert!(db.cell("ssn").await.unwrap().starts_with("ix1_"));

        let select = sqlx::query_as!(
            Person,
            r#"select id, ssn as "ssn: _", email as "email: Email", salary as "salary: _",
               visits as "visits: _", profile as "profile: _" from people where email = $1"#,
            maria().email as _,
        );
        assert_eq!(select.fetch_one(&mut db).await.unwrap(), maria());
    })
    .await;
}

/// With no override the macro reads a `String` and calls `into`, which skips the decryption.
#[tokio::test]
async fn a_token_that_came_in_through_from_string_is_not_encrypted_twice() {
    #[derive(Serialize, Deserialize, Sensitive)]
    #[sensitive(column(sqlx))]
    struct Convertible(#[encrypt(at_rest, label = "person.ssn")] String);
    impl From<String> for Convertible {
        fn from(text: String) -> Self {
            Self(text)
        }
    }
    struct Row {
        ssn: Convertible,
    }

    keyed(async {
        let mut db = open_sqlx("text", "jsonb").await;
        db.insert(&maria()).await.unwrap();
        let row = sqlx::query_as!(Row, "select ssn from people").fetch_one(&mut db).await.unwrap();
        let saved = sqlx::query("update people set ssn = $1").bind(row.ssn).execute(&mut db).await;
        assert_shows(&shown(saved.unwrap_err()), &["`Convertible`", "holds a token"], &[SSN]);
    })
    .await;
}
