//! The table through diesel and diesel-async.

use diesel::{ExpressionMethods, Insertable, QueryDsl};

use crate::{Email, Profile, Users};

diesel::table! {
    users {
        id -> BigInt,
        email -> Text,
        email_index -> Text,
        profile -> Nullable<Jsonb>,
    }
}

#[derive(Insertable)]
#[diesel(table_name = users)]
struct NewUser {
    id: i64,
    email: Email,
    profile: Option<Profile>,
}

/// The two differ in their traits, and in `.await`.
macro_rules! users {
    ($connection:ty, $connect:path, $run:path $(, $wait:tt)?) => {
        impl Users for $connection {
            async fn open(url: &str) -> Self {
                <Self as $connect>::establish(url)$(.$wait)?.unwrap()
            }

            async fn insert(&mut self, id: i64, email: Email, profile: Option<Profile>) -> Result<(), String> {
                use $run;
                let insert = diesel::insert_into(users::table).values(NewUser { id, email, profile });
                insert.execute(self)$(.$wait)?.map(drop).map_err(|error| format!("{error:?}"))
            }

            async fn find(&mut self, index: String) -> Result<(i64, Email, Option<Profile>), String> {
                use $run;
                let found = users::table.filter(users::email_index.eq(index));
                let found = found.select((users::id, users::email, users::profile));
                found.first(self)$(.$wait)?.map_err(|error| format!("{error:?}"))
            }
        }
    };
}

users!(diesel::PgConnection, diesel::Connection, diesel::RunQueryDsl);
users!(
    diesel_async::AsyncPgConnection,
    diesel_async::AsyncConnection,
    diesel_async::RunQueryDsl,
    await
);
