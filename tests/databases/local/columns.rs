//! Each library's columns on SQLite.

use sensitive_core::{ColumnType, Deserialize, ErrorKind, Sensitive, Serialize};
use sqlx::{Connection, SqliteConnection};

use crate::common::behaviour::column_tests;
use crate::common::diesel_table::diesel_table;
use crate::common::person::{Email, Person, SSN, Salary, maria};
use crate::common::sqlx_table::sqlx_table;
use crate::common::table::{Outcome, Table, create};
use crate::common::{assert_shows, keyed, sea_orm_table, shown};

sqlx_table!(SqliteConnection);
diesel_table!(text_schema, SqliteConnection, Text, Text);
diesel_table!(json_schema, SqliteConnection, Text, Json);

column_tests!(with_sqlx, open_sqlx().await);
column_tests!(with_diesel_text, text_schema::open(":memory:", &create("text", "text")));
column_tests!(with_diesel_json, json_schema::open(":memory:", &create("text", "json")));
column_tests!(with_sea_orm, sea_orm_table::open("sqlite::memory:", &create("text", "text")).await);
column_tests!(with_rusqlite, open_rusqlite());

pub async fn open_sqlx() -> SqliteConnection {
    let mut db = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    db.execute(&create("text", "text")).await;
    db
}

fn open_rusqlite() -> rusqlite::Connection {
    let db = rusqlite::Connection::open_in_memory().unwrap();
    db.execute_batch(&create("text", "text")).unwrap();
    db
}

impl Table for rusqlite::Connection {
    async fn insert(&mut self, person: &Person) -> Outcome<()> {
        let Person { id, ssn, email, salary, visits, profile } = person;
        let row = (id, ssn, email, salary, visits, profile);
        Self::execute(self, "insert into people values (?, ?, ?, ?, ?, ?)", row)
            .map(drop)
            .map_err(shown)
    }

    async fn load(&mut self, id: i64) -> Outcome<Person> {
        let row = self.query_row("select * from people where id = ?", [id], |row| row.try_into());
        let (id, ssn, email, salary, visits, profile) = row.map_err(shown)?;
        Ok(Person { id, ssn, email, salary, visits, profile })
    }

    async fn ids_with(&mut self, email: &Email) -> Vec<i64> {
        let mut query = self.prepare("select id from people where email = ?").unwrap();
        query.query_map([email], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
    }

    async fn execute(&mut self, sql: &str) {
        self.execute_batch(sql).unwrap();
    }

    async fn select(&mut self, sql: &str) -> Option<String> {
        self.query_row(sql, [], |row| row.get(0)).unwrap()
    }
}

#[tokio::test]
async fn text_that_is_not_json_is_an_error_that_says_so() {
    let mut db = open_sqlx().await;
    keyed(db.insert(&maria())).await.unwrap();
    db.overwrite("profile", "call 555-0123").await;
    let error = keyed(db.load(1)).await.unwrap_err();
    assert_shows(&error, &["`Profile`", "does not hold JSON"], &["555-0123"]);
}

#[test]
fn rusqlite_reads_old_numbers_and_bools_beside_tokens() {
    #[derive(Serialize, Deserialize, Sensitive)]
    #[sensitive(column(rusqlite))]
    struct Smoker(#[encrypt(at_rest, accept_plaintext, label = "smoker")] bool);

    let old = open_rusqlite().query_row("select 1, '0', 0.1", [], |row| row.try_into());
    let (Smoker(number), Smoker(text), Salary(real)) = old.unwrap();
    assert_eq!((number, text, real), (true, false, 0.1));
}

#[tokio::test]
async fn json_that_keeps_its_order_is_plain_text_on_sqlite() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    #[sensitive(column(sqlx), keep_order)]
    struct Form {
        name: u8,
        id: u8,
    }

    let select = sqlx::query_as("select $1, $1").bind(Form { name: 1, id: 2 });
    let back: (String, Form) = select.fetch_one(&mut open_sqlx().await).await.unwrap();
    assert_eq!(back, (r#"{"name":1,"id":2}"#.into(), Form { name: 1, id: 2 }));
}

/// sqlx unwraps the error itself, so the manual has a builder bind the cell.
#[test]
fn push_bind_panics_with_the_cause_where_to_cell_returns_it() {
    let panic = std::panic::catch_unwind(|| {
        sqlx::QueryBuilder::<sqlx::Sqlite>::new("select ").push_bind(maria().ssn);
    });
    let message = panic.unwrap_err().downcast::<String>().unwrap();
    assert_shows(&message, &["`Ssn`", "SENSITIVE_KEYS"], &[SSN]);
    assert_eq!(maria().ssn.to_cell().unwrap_err().kind(), ErrorKind::NoKey);
}
