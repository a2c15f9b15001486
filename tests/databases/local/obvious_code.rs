//! The code that a newcomer writes first: what it does, and the cure.

use axum::response::IntoResponse;
use sensitive_core::{Deserialize, Plain, Sensitive, Serialize, Stored, masked, stored};
use serde_json::json;
use sqlx::types::Json;
use sqlx::{Connection, FromRow, SqliteConnection};
use tower_sessions::MemoryStore;

use crate::common::person::{Profile, SSN, Ssn, profile};
use crate::common::sessions::{User, across_requests, user};
use crate::common::{assert_shows, keyed, keys, shown};

/// Gives a value to the database, and takes it back as an `R`.
async fn through_sql<R>(
    value: impl for<'q> sqlx::Encode<'q, sqlx::Sqlite> + sqlx::Type<sqlx::Sqlite>,
) -> sqlx::Result<R>
where
    R: for<'r> FromRow<'r, sqlx::sqlite::SqliteRow> + Send + Unpin,
{
    let mut db = SqliteConnection::connect("sqlite::memory:").await?;
    keys().scope().run(|| sqlx::query_as("select $1 as ssn").bind(value).fetch_one(&mut db)).await
}

/// A rule on a field of the row itself, which a driver never sees.
#[derive(Serialize, Sensitive, FromRow)]
struct BareRow {
    #[encrypt(at_rest, label = "person.ssn")]
    ssn: String,
}

#[tokio::test]
async fn binding_a_field_encrypts_only_if_it_is_a_column() {
    let bare = BareRow { ssn: SSN.into() };
    assert_eq!(through_sql::<(String,)>(&bare.ssn).await.unwrap().0, SSN);

    let (cell,): (String,) = through_sql(&user().ssn).await.unwrap();
    assert_eq!(keys().field("person.ssn").decrypt::<String>(&cell).unwrap(), SSN);
}

#[tokio::test]
async fn a_token_from_a_row_is_never_encrypted_twice() {
    let token = keys().field("person.ssn").encrypt(SSN).unwrap();
    let bare: BareRow = through_sql(&token).await.unwrap();
    let saved = through_sql::<(String,)>(Json(Stored(bare))).await;
    assert_shows(&shown(saved.unwrap_err()), &["`ssn`", "holds a token", "column"], &[&token]);

    assert_eq!(through_sql::<(Ssn,)>(&token).await.unwrap().0.0, SSN);
}

#[tokio::test]
async fn json_saves_the_masks_unless_it_is_stored() {
    let (Json(lossy),): (Json<User>,) = through_sql(Json(user())).await.unwrap();
    assert_eq!((&*lossy.phone, &*lossy.ssn.0), ("***-0123", "***-**-1120"));

    let (Json(Stored(whole)),): (Json<Stored<User>>,) =
        through_sql(Json(Stored(user()))).await.unwrap();
    assert_eq!(whole, user());
}

#[tokio::test]
async fn an_explicit_type_refuses_json_and_sessions_until_it_is_stored() {
    let advice = ["`Profile` is `explicit`", "`Stored`"];
    let saved = through_sql::<(String,)>(Json(profile())).await;
    assert_shows(&shown(saved.unwrap_err()), &advice, &["0123"]);
    let saved = across_requests::<Profile>(MemoryStore::default(), profile()).await;
    assert_shows(&saved.unwrap_err(), &advice, &["0123"]);

    let back = across_requests::<Stored<Profile>>(MemoryStore::default(), Stored(profile())).await;
    assert_eq!(back.unwrap().0.0, profile());
}

#[tokio::test]
async fn a_session_keeps_a_user_whole_only_through_stored() {
    let (lossy, _) = across_requests::<User>(MemoryStore::default(), user()).await.unwrap();
    assert_eq!(lossy.phone, "***-0123");

    let back = across_requests::<Stored<User>>(MemoryStore::default(), Stored(user())).await;
    assert_eq!(back.unwrap().0.0, user());
}

#[tokio::test]
async fn what_was_stored_is_not_read_without_stored() {
    let back = across_requests::<User>(MemoryStore::default(), stored(user())).await;
    assert_shows(&back.unwrap_err(), &["`Ssn`", "`Stored`"], &[SSN]);

    let back = across_requests::<Stored<User>>(MemoryStore::default(), stored(user())).await;
    assert_eq!(back.unwrap().0.id, 23);
}

#[test]
fn the_json_macro_shows_a_log_only_field_unless_the_mask_is_inside() {
    #[derive(Serialize, Sensitive)]
    struct Open(#[sensitive(name, log_only)] &'static str);
    #[derive(Serialize, Sensitive)]
    #[sensitive(explicit)]
    struct Guarded(#[sensitive(name, log_only)] &'static str);

    assert_eq!(masked(json!([Open("Maria")])).to_string(), r#"["Maria"]"#);
    assert!(std::panic::catch_unwind(|| json!([Guarded("Maria")])).is_err());
    assert_eq!(json!([masked(Guarded("Maria"))]).to_string(), r#"["M****"]"#);
    assert_eq!(json!(Plain(Guarded("Maria"))), "Maria");
}

#[tokio::test]
async fn a_value_is_clear_in_a_post_a_token_in_the_row_and_masked_in_the_response() {
    #[derive(Serialize, Deserialize, Debug, FromRow)]
    struct Customer {
        ssn: Ssn,
    }

    let axum::Json(posted) =
        axum::Json::<Customer>::from_bytes(br#"{"ssn":"078-05-1120"}"#).unwrap();
    assert!(through_sql::<(String,)>(&posted.ssn).await.unwrap().0.starts_with("ix1_"));
    let loaded: Customer = through_sql(&posted.ssn).await.unwrap();
    assert_eq!(loaded.ssn.0, SSN);
    assert_eq!(format!("{loaded:?}"), r#"Customer { ssn: Ssn("***-**-1120") }"#);

    let body = axum::Json(loaded).into_response().into_body();
    assert_eq!(keyed(axum::body::to_bytes(body, 99)).await.unwrap(), r#"{"ssn":"***-**-1120"}"#);
}
