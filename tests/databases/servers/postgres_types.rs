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
        assert!(db.cell("ssn").await.unwrap().starts_with("enc1_"));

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
    db.execute("alter table people add check (substr(ssn, 1, 5) = 'enc1_')").await;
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
