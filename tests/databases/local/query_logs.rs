//! What the libraries print of a statement holds no protected value.

use diesel::prelude::*;
use sea_orm::{DbBackend, EntityTrait, QueryTrait, Set};

use crate::common::person::{SSN, maria};
use crate::common::{assert_shows, keyed, sea_orm_table};

diesel::table! {
    people {
        id -> BigInt,
        ssn -> Text,
    }
}

#[test]
fn diesel_prints_the_mask() {
    let insert = diesel::insert_into(people::table).values(people::ssn.eq(maria().ssn));
    let printed = diesel::debug_query::<diesel::sqlite::Sqlite, _>(&insert).to_string();
    assert_shows(&printed, &["***-**-1120"], &[SSN]);
}

#[tokio::test]
async fn sea_orm_prints_the_token() {
    let row = sea_orm_table::ActiveModel { ssn: Set(maria().ssn), ..Default::default() };
    let statement =
        keyed(async { sea_orm_table::Entity::insert(row).build(DbBackend::Postgres) }).await;
    assert_shows(&format!("{statement} {statement:?}"), &["enc1_"], &[SSN]);
}
