//! What is particular to PostgreSQL: arrays, fixed widths, constraints and JSON operators.

use sensitive_core::{Deserialize, Sensitive, Serialize};

use crate::columns::open_sqlx;
use crate::common::person::{Email, Person, Profile, SSN, Ssn, maria, profile};
use crate::common::table::Table;
use crate::common::{assert_shows, keyed, shown};

#[tokio::test]
async fn a_vec_of_columns_is_an_array() {
    keyed(async {
        let mut db = open_sqlx("text", "jsonb").await;
        let emails = ["a@example.com", "b@example.com"].map(|email| Email(email.into()));
        let (ssns, profiles) = (vec![maria().ssn; 2], vec![Some(profile()), None]);
        let insert =
            "insert into people (id, ssn, email, profile) select * from unnest($1, $2, $3, $4)";
        let insert = sqlx::query(insert).bind([1_i64, 2]).bind(&ssns).bind(&emails).bind(&profiles);
        insert.execute(&mut db).await.unwrap();
        assert!(db.cell("ssn").await.unwrap().starts_with("ix1_"));

        let select = sqlx::query_scalar("select id from people where email = any($1)");
        let found: Vec<i64> = select.bind(&emails[1..]).fetch_all(&mut db).await.unwrap();
        assert_eq!(found, [2]);

        let select =
            sqlx::query_as("select array_agg(ssn), array_agg(profile order by id) from people");
        let back: (Vec<Ssn>, Vec<Option<Profile>>) = select.fetch_one(&mut db).await.unwrap();
        assert_eq!(back, (ssns, profiles));
    })
    .await;
}

#[tokio::test]
async fn an_array_of_json_comes_back_from_any_column_that_takes_it() {
    keyed(async {
        let (mut db, sent) = (open_sqlx("text", "jsonb").await, vec![profile(); 2]);
        db.execute("create temporary table lists (a text[], b json[], c jsonb[])").await;
        let insert = sqlx::query("insert into lists values ($1, $2, $3)");
        insert.bind(&sent).bind(&sent).bind(&sent).execute(&mut db).await.unwrap();
        let back = sqlx::query_as("select * from lists").fetch_one(&mut db).await.unwrap();
        assert_eq!((sent.clone(), sent.clone(), sent), back);
    })
    .await;
}

#[tokio::test]
async fn members_keep_their_order_in_json_and_text_if_the_type_asks() {
    /// JSONB sorts names by their length first.
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug, Clone)]
    #[sensitive(column(sqlx), keep_order)]
    struct Form {
        name: u8,
        id: u8,
    }

    let (mut db, form) = (open_sqlx("text", "jsonb").await, Form { name: 1, id: 2 });
    db.execute("create temporary table forms (a text, b json, c jsonb, d text[], e json[])").await;
    let list = vec![form.clone()];
    let insert = sqlx::query("insert into forms values ($1, $2, $3, $4, $5)");
    insert
        .bind(&form)
        .bind(&form)
        .bind(&form)
        .bind(&list)
        .bind(&list)
        .execute(&mut db)
        .await
        .unwrap();
    for column in ["a", "b", "d[1]", "e[1]"] {
        let held = db.select(&format!("select {column}::text from forms")).await.unwrap();
        assert_eq!(held, r#"{"name":1,"id":2}"#, "{column}");
    }
    let back = sqlx::query_as("select * from forms").fetch_one(&mut db).await.unwrap();
    assert_eq!((form.clone(), form.clone(), form, list.clone(), list), back);
}

#[tokio::test]
async fn old_columns_read_after_they_are_changed_to_text() {
    #[derive(Serialize, Deserialize, Sensitive)]
    #[sensitive(column(sqlx))]
    struct Notes(#[encrypt(at_rest, accept_plaintext, label = "notes")] serde_json::Value);
    #[derive(Serialize, Deserialize, Sensitive)]
    #[sensitive(column(sqlx))]
    struct Tags(#[encrypt(at_rest, accept_plaintext, label = "tags")] Vec<Option<String>>);

    let mut db = open_sqlx("text", "jsonb").await;
    let select = r#"select '{"a":1}'::jsonb::text, array['a b', null, 'NULL', '"\', '']::text"#;
    let (Notes(notes), Tags(tags)) =
        keyed(sqlx::query_as(select).fetch_one(&mut db)).await.unwrap();
    assert_eq!(notes, serde_json::json!({ "a": 1 }));
    assert_eq!(serde_json::json!(tags), serde_json::json!(["a b", null, "NULL", "\"\\", ""]));
}

#[tokio::test]
async fn a_type_may_have_the_name_of_something_in_sqlx() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    #[sensitive(column(sqlx))]
    enum Transaction {
        Refund { cents: u32 },
        Void,
    }

    let sent = vec![Transaction::Refund { cents: 5 }, Transaction::Void];
    let mut db = open_sqlx("text", "jsonb").await;
    let query = sqlx::query_scalar("select $1").bind(&sent);
    let back: Vec<Transaction> = query.fetch_one(&mut db).await.unwrap();
    assert_eq!(back, sent);
}

#[tokio::test]
async fn a_fixed_width_pads_a_token_or_refuses_it() {
    keyed(async {
        let mut wide = open_sqlx("char(200)", "jsonb").await;
        wide.insert(&maria()).await.unwrap();
        assert_eq!(wide.load(1).await.unwrap(), maria());

        let refusal = open_sqlx("varchar(11)", "jsonb").await.insert(&maria()).await;
        assert_shows(&refusal.unwrap_err(), &["too long"], &[SSN]);
    })
    .await;
}

#[tokio::test]
async fn a_constraint_keeps_bare_text_out_of_a_token_column() {
    let mut db = open_sqlx("text", "jsonb").await;
    db.execute("alter table people add check (substr(ssn, 1, 4) = 'ix1_')").await;
    keyed(db.insert(&maria())).await.unwrap();
    let update = sqlx::query("update people set ssn = $1").bind(maria().ssn.0);
    assert_shows(&shown(update.execute(&mut db).await.unwrap_err()), &["check constraint"], &[]);
}

#[tokio::test]
async fn jsonb_can_be_queried_and_refuses_a_nul_aloud() {
    let mut db = open_sqlx("text", "jsonb").await;
    keyed(db.insert(&maria())).await.unwrap();
    assert_eq!(db.cell("profile ->> 'phone'").await.unwrap(), "555-0123");

    let profile = Some(Profile { extra: "\0".into(), ..profile() });
    let refusal = keyed(db.insert(&Person { id: 2, profile, ..maria() })).await;
    assert_shows(&refusal.unwrap_err(), &["Unicode escape"], &["4821"]);
}

#[tokio::test]
async fn floats_of_every_size_stay_the_same_floats_in_jsonb() {
    // Steps of this size spread over every exponent, and the decades cover the round numbers.
    let spread = (1..5000_u64).map(|n| f64::from_bits(n.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
    let decades = (-323..=308).map(|exponent| format!("1e{exponent}").parse().unwrap());
    let extra = spread.chain(decades).filter(|float| float.is_finite()).collect();
    let person = Person { profile: Some(Profile { extra, ..profile() }), ..maria() };

    let mut db = open_sqlx("text", "jsonb").await;
    keyed(db.insert(&person)).await.unwrap();
    assert!(keyed(db.load(1)).await.unwrap() == person);
}
