//! The table through sea-orm 1.1.

use sea_orm::entity::prelude::*;
use sea_orm::{Database, NotSet, Set};

use crate::{Email, Profile, Users};

#[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
#[sea_orm(table_name = "users")]
pub struct Model {
    #[sea_orm(primary_key, auto_increment = false)]
    pub id: i64,
    pub email: Email,
    pub email_index: String,
    pub profile: Option<Profile>,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}

impl Users for DatabaseConnection {
    async fn open(url: &str) -> Self {
        Database::connect(url).await.unwrap()
    }

    async fn insert(
        &mut self,
        id: i64,
        email: Email,
        profile: Option<Profile>,
    ) -> Result<(), String> {
        let row = ActiveModel {
            id: Set(id),
            email: Set(email),
            email_index: NotSet,
            profile: Set(profile),
        };
        row.insert(&*self).await.map(drop).map_err(|error| error.to_string())
    }

    async fn find(&mut self, index: String) -> Result<(i64, Email, Option<Profile>), String> {
        let found = Entity::find().filter(Column::EmailIndex.eq(index)).one(&*self).await;
        let Model { id, email, profile, .. } = found.map_err(|error| error.to_string())?.unwrap();
        Ok((id, email, profile))
    }
}
