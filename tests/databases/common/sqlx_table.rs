//! The table through sqlx.

/// Makes a connection type a `Table`.
macro_rules! sqlx_table {
    ($connection:ty) => {
        const _: () = {
            use sqlx::AssertSqlSafe;
            use $crate::common::person::{Email, Person};
            use $crate::common::shown;
            use $crate::common::table::{Outcome, Table};

            impl Table for $connection {
                async fn insert(&mut self, person: &Person) -> Outcome<()> {
                    let query = sqlx::query("insert into people values ($1, $2, $3, $4, $5, $6)")
                        .bind(person.id)
                        .bind(&person.ssn)
                        .bind(&person.email)
                        .bind(&person.salary)
                        .bind(&person.visits)
                        .bind(&person.profile);
                    query.execute(self).await.map(drop).map_err(shown)
                }

                async fn load(&mut self, id: i64) -> Outcome<Person> {
                    let query = sqlx::query_as("select * from people where id = $1").bind(id);
                    query.fetch_one(self).await.map_err(shown)
                }

                async fn ids_with(&mut self, email: &Email) -> Vec<i64> {
                    let query = sqlx::query_scalar("select id from people where email = $1");
                    query.bind(email).fetch_all(self).await.unwrap()
                }

                async fn execute(&mut self, sql: &str) {
                    sqlx::query(AssertSqlSafe(sql)).execute(self).await.unwrap();
                }

                async fn select(&mut self, sql: &str) -> Option<String> {
                    sqlx::query_scalar(AssertSqlSafe(sql)).fetch_one(self).await.unwrap()
                }
            }
        };
    };
}

pub(crate) use sqlx_table;
