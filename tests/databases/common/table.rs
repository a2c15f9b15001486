//! A table of people, as each library reaches it.

use super::person::{Email, Person};

/// The error is all the text that the library's own shows.
pub type Outcome<T> = Result<T, String>;

pub trait Table {
    /// Whether the library carries JSON as a `serde_json::Value`.
    const CARRIES_TREES: bool = false;

    async fn insert(&mut self, person: &Person) -> Outcome<()>;
    async fn load(&mut self, id: i64) -> Outcome<Person>;
    async fn ids_with(&mut self, email: &Email) -> Vec<i64>;
    async fn execute(&mut self, sql: &str);
    /// Runs a query that gives one row with one text column, called `cell`.
    async fn select(&mut self, sql: &str) -> Option<String>;

    /// What the first person's row really holds.
    async fn cell(&mut self, column: &str) -> Option<String> {
        self.select(&format!("select cast({column} as text) as cell from people where id = 1"))
            .await
    }

    async fn overwrite(&mut self, column: &str, text: &str) {
        self.execute(&format!("update people set {column} = '{text}' where id = 1")).await;
    }
}

/// The table is temporary, so each connection has its own.
pub fn create(token: &str, json: &str) -> String {
    format!(
        "create temporary table people (id bigint primary key, ssn {token} not null, \
         email {token} not null, salary {token}, visits {token}, profile {json})"
    )
}
