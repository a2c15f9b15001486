//! The table through sqlx 0.8.

use sqlx::{Connection, PgConnection};

use crate::{Email, Profile, Users};

impl Users for PgConnection {
    async fn open(url: &str) -> Self {
        Self::connect(url).await.unwrap()
    }

    async fn insert(
        &mut self,
        id: i64,
        email: Email,
        profile: Option<Profile>,
    ) -> Result<(), String> {
        // The e-mail goes through an array, which has impls of its own.
        let insert = sqlx::query("insert into users (id, email, profile) values ($1, ($2)[1], $3)");
        let done = insert.bind(id).bind([email]).bind(profile).execute(self).await;
        done.map(drop).map_err(|error| error.to_string())
    }

    async fn find(&mut self, index: String) -> Result<(i64, Email, Option<Profile>), String> {
        let select = sqlx::query_as("select id, email, profile from users where email_index = $1");
        select.bind(index).fetch_one(self).await.map_err(|error| error.to_string())
    }
}
