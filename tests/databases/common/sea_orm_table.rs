//! The table through sea-orm.

use std::panic::{AssertUnwindSafe, catch_unwind};

use sea_orm::entity::prelude::*;
use sea_orm::{ConnectOptions, Database, IntoActiveModel, Statement};

use super::person::{Email, Person, Profile, Salary, Ssn, Visits};
use super::shown;
use super::table::{Outcome, Table};

#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "people")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: i64,
    pub ssn: Ssn,
    pub email: Email,
    pub salary: Option<Salary>,
    pub visits: Option<Visits>,
    pub profile: Option<Profile>,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}

pub async fn open(url: &str, create: &str) -> DatabaseConnection {
    let mut options = ConnectOptions::new(url);
    options.max_connections(1);
    let db = Database::connect(options).await.unwrap();
    db.execute_unprepared(create).await.unwrap();
    db
}

impl Table for DatabaseConnection {
    const CARRIES_TREES: bool = true;

    async fn insert(&mut self, person: &Person) -> Outcome<()> {
        let Person { id, ssn, email, salary, visits, profile } = person.clone();
        let row = Model { id, ssn, email, salary, visits, profile }.into_active_model();
        // The values are converted here, where a refusal can only be a panic.
        let insert = catch_unwind(AssertUnwindSafe(|| Entity::insert(row)));
        let insert = insert.map_err(|panic| *panic.downcast::<String>().unwrap())?;
        insert.exec(&*self).await.map(drop).map_err(shown)
    }

    async fn load(&mut self, id: i64) -> Outcome<Person> {
        let found = Entity::find_by_id(id).one(&*self).await.map_err(shown)?;
        let Model { id, ssn, email, salary, visits, profile } = found.unwrap();
        Ok(Person { id, ssn, email, salary, visits, profile })
    }

    async fn ids_with(&mut self, email: &Email) -> Vec<i64> {
        let found = Entity::find().filter(Column::Email.eq(email)).all(&*self).await.unwrap();
        found.iter().map(|person| person.id).collect()
    }

    async fn execute(&mut self, sql: &str) {
        self.execute_unprepared(sql).await.unwrap();
    }

    async fn select(&mut self, sql: &str) -> Option<String> {
        let row = self.query_one_raw(Statement::from_string(self.get_database_backend(), sql));
        row.await.unwrap().unwrap().try_get("", "cell").unwrap()
    }
}
