//! The ways in which sea-orm moves a column's value, other than to and from a row.

use sea_orm::entity::prelude::*;
use sea_orm::{ActiveValue::NotSet, DbBackend, IntoActiveModel, Schema, Set, sea_query};
use sensitive_core::{Deserialize, Serialize};
use serde_json::json;

use crate::common::person::{Email, SSN, Ssn, maria};
use crate::common::{assert_shows, keyed, keys, sea_orm_table};

#[derive(Clone, Debug, PartialEq, DeriveEntityModel, Serialize, Deserialize)]
#[sea_orm(table_name = "users")]
pub struct Model {
    #[sea_orm(primary_key)]
    id: i64,
    ssn: Option<Ssn>,
    #[serde(default = "no_email")]
    email: Email,
}

#[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
pub enum Relation {}

impl ActiveModelBehavior for ActiveModel {}

fn no_email() -> Email {
    Email(String::new())
}

/// A table that sea-orm defines itself, with one user.
async fn saved() -> (DatabaseConnection, Model) {
    let create = Schema::new(DbBackend::Sqlite).create_table_from_entity(Entity);
    let create = create.to_string(sea_query::SqliteQueryBuilder);
    let db = sea_orm_table::open("sqlite::memory:", &create).await;
    let user = ActiveModel { id: NotSet, ssn: Set(Some(maria().ssn)), email: Set(maria().email) };
    let user = user.insert(&db).await.unwrap();
    (db, user)
}

#[tokio::test]
async fn set_and_update_keep_the_value() {
    keyed(async {
        let (db, user) = saved().await;
        let mut changes = user.into_active_model();
        changes.ssn = Set(Some(Ssn("219-09-9999".into())));
        assert_shows(&format!("{changes:?}"), &["***-**-9999"], &["219", "maria"]);
        let updated = changes.update(&db).await.unwrap();
        assert_eq!((&*updated.ssn.unwrap().0, updated.email), ("219-09-9999", maria().email));
    })
    .await;
}

#[tokio::test]
async fn untyped_access_sees_tokens() {
    keyed(async {
        let (db, mut user) = saved().await;
        let value = user.get(Column::Ssn);
        let token = value.clone().unwrap::<String>();
        assert_eq!(keys().field("person.ssn").decrypt::<String>(&token).unwrap(), SSN);
        user.set(Column::Ssn, value);
        assert_eq!(user.ssn, Some(maria().ssn));

        let refusal = user.try_set(Column::Ssn, "219-09-9999".into()).unwrap_err();
        assert_shows(&format!("{refusal:?}"), &[], &["219"]);
        let row = Entity::find().into_json().one(&db).await.unwrap().unwrap();
        assert_shows(&row.to_string(), &["enc1_"], &[SSN, "maria"]);
    })
    .await;
}

#[tokio::test]
async fn from_json_reads_a_request_and_leaves_absent_fields_unset() {
    keyed(async {
        let posted = ActiveModel::from_json(json!({ "ssn": SSN })).unwrap();
        assert_eq!(posted, ActiveModel { id: NotSet, ssn: Set(Some(maria().ssn)), email: NotSet });
        let posted = ActiveModel::from_json(json!({ "email": "maria@example.com" })).unwrap();
        assert_eq!(posted, ActiveModel { id: NotSet, ssn: NotSet, email: Set(maria().email) });

        let token = keys().field("person.ssn").encrypt(SSN).unwrap();
        let refusal = ActiveModel::from_json(json!({ "ssn": token })).unwrap_err();
        assert_shows(&refusal.to_string(), &["`Ssn`", "`Stored`"], &[&token]);
    })
    .await;
}

#[tokio::test]
async fn a_filter_matches_the_column_type_or_its_tokens_and_never_bare_text() {
    keyed(async {
        let (db, _) = saved().await;
        let count = async |filter| Entity::find().filter(filter).all(&db).await.unwrap().len();
        let tokens = keys().field("person.email").lookup("maria@example.com").unwrap();
        assert_eq!(count(Column::Email.eq(maria().email)).await, 1);
        assert_eq!(count(Column::Email.is_in(tokens)).await, 1);
        assert_eq!(count(Column::Email.eq("maria@example.com")).await, 0);
    })
    .await;
}
