//! The table through diesel.

use diesel::sql_types::{Nullable, Text};

#[derive(diesel::QueryableByName)]
pub struct Cell {
    #[diesel(sql_type = Nullable<Text>)]
    pub cell: Option<String>,
}

/// Makes a module whose `open` gives a `Table`, with these SQL types for tokens and JSON.
macro_rules! diesel_table {
    ($module:ident, $connection:ty, $token:ident, $json:ident) => {
        mod $module {
            use diesel::prelude::*;
            use $crate::common::diesel_table::Cell;
            use $crate::common::person::{Email, Person, Profile, Salary, Ssn, Visits};
            use $crate::common::shown;
            use $crate::common::table::{Outcome, Table};

            diesel::table! {
                people {
                    id -> BigInt,
                    ssn -> $token,
                    email -> $token,
                    salary -> Nullable<$token>,
                    visits -> Nullable<$token>,
                    profile -> Nullable<$json>,
                }
            }

            #[derive(Insertable, AsChangeset)]
            #[diesel(table_name = people)]
            struct Row {
                id: i64,
                ssn: Ssn,
                email: Email,
                salary: Option<Salary>,
                visits: Option<Visits>,
                profile: Option<Profile>,
            }

            pub struct Connected($connection);

            pub fn open(url: &str, create: &str) -> Connected {
                let mut connection = <$connection>::establish(url).unwrap();
                diesel::sql_query(create).execute(&mut connection).unwrap();
                Connected(connection)
            }

            impl Table for Connected {
                async fn insert(&mut self, person: &Person) -> Outcome<()> {
                    let Person { id, ssn, email, salary, visits, profile } = person.clone();
                    let row = Row { id, ssn, email, salary, visits, profile };
                    let insert = diesel::insert_into(people::table).values(&row);
                    let upsert = insert.on_conflict(people::id).do_update().set(&row);
                    upsert.execute(&mut self.0).map(drop).map_err(shown)
                }

                async fn load(&mut self, id: i64) -> Outcome<Person> {
                    people::table.find(id).first(&mut self.0).map_err(shown)
                }

                async fn ids_with(&mut self, email: &Email) -> Vec<i64> {
                    let found = people::email.eq(email).and(people::email.eq_any([email]));
                    people::table.filter(found).select(people::id).load(&mut self.0).unwrap()
                }

                async fn execute(&mut self, sql: &str) {
                    diesel::sql_query(sql).execute(&mut self.0).unwrap();
                }

                async fn select(&mut self, sql: &str) -> Option<String> {
                    diesel::sql_query(sql).get_result::<Cell>(&mut self.0).unwrap().cell
                }
            }
        }
    };
}

pub(crate) use diesel_table;
