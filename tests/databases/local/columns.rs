//! Each library's columns on SQLite.

use sqlx::{Connection, SqliteConnection};

use crate::common::behaviour::column_tests;
use crate::common::diesel_table::diesel_table;
use crate::common::person::{Email, Person, maria};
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
