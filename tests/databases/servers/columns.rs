//! Each library's columns on PostgreSQL, in each type that can hold them.

use sqlx::{Connection, PgConnection};

use crate::common::behaviour::column_tests;
use crate::common::diesel_table::diesel_table;
use crate::common::sea_orm_table;
use crate::common::sqlx_table::sqlx_table;
use crate::common::table::{Table, create};
use crate::shared_database;

sqlx_table!(PgConnection);
diesel_table!(text_schema, PgConnection, Text, Text);
diesel_table!(json_schema, PgConnection, Varchar, Json);
diesel_table!(jsonb_schema, PgConnection, Text, Jsonb);

const VARCHAR: &str = "varchar(255)";

column_tests!(sqlx_text, open_sqlx("text", "text").await);
column_tests!(sqlx_varchar_json, open_sqlx(VARCHAR, "json").await);
column_tests!(sqlx_text_jsonb, open_sqlx("text", "jsonb").await);
column_tests!(diesel_text, text_schema::open(&shared_database(), &create("text", "text")));
column_tests!(diesel_varchar_json, json_schema::open(&shared_database(), &create(VARCHAR, "json")));
column_tests!(diesel_text_jsonb, jsonb_schema::open(&shared_database(), &create("text", "jsonb")));
column_tests!(sea_orm_text, open_sea_orm("text", "text").await);
column_tests!(sea_orm_varchar_json, open_sea_orm(VARCHAR, "json").await);
column_tests!(sea_orm_text_jsonb, open_sea_orm("text", "jsonb").await);

pub async fn open_sqlx(token: &str, json: &str) -> PgConnection {
    let mut db = PgConnection::connect(&shared_database()).await.unwrap();
    db.execute(&create(token, json)).await;
    db
}

async fn open_sea_orm(token: &str, json: &str) -> impl Table {
    sea_orm_table::open(&shared_database(), &create(token, json)).await
}
