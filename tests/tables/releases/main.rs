//! `examples/service` as it was before each step of the migration. The argument is the step that
//! deploys the release: 0 for the one that knows only plaintext, 2 or 4.

#[path = "../../../examples/service/src/failure.rs"]
mod failure;
#[allow(dead_code, reason = "the test uses the rest")]
#[path = "../page.rs"]
mod page;
#[allow(dead_code, reason = "the example runs the jobs")]
#[path = "../../../examples/service/src/protected.rs"]
mod protected;

use std::env;

use axum::extract::{Path, State};
use axum::routing::{patch, post};
use axum::{Json, Router};
use sensitive_core::{Indexed, Keyring};
use serde::Deserialize;
use serde_json::{Value, json};
use sqlx::PgPool;

use failure::Failure;
use protected::{Dob, Email, Ssn};

type Reply = Result<Json<Value>, Failure>;

#[derive(Clone, Copy, PartialEq)]
enum Release {
    Plaintext,
    WritesBoth,
    ReadsNew,
}

#[derive(Deserialize)]
struct Fields {
    plan: Option<String>,
    email: Option<String>,
    ssn: Option<String>,
    dob: Option<String>,
}

/// A column type, as a request's body would give it.
fn typed<T: serde::de::DeserializeOwned>(text: &Option<String>) -> serde_json::Result<Option<T>> {
    serde_json::from_value(json!(text))
}

async fn sign_up(State((db, release)): State<(PgPool, Release)>, Json(new): Json<Fields>) -> Reply {
    let sql = match release {
        Release::Plaintext => {
            "insert into users (plan, email, ssn, dob) values ($1, $2, $3, $4::date) returning id"
        }
        _ => {
            "insert into users (plan, email, ssn, dob, email_enc, ssn_enc, dob_enc)
            values ($1, $2, $3, $4::date, $5, $6, $7) returning id"
        }
    };
    let mut insert =
        sqlx::query_scalar(sql).bind(&new.plan).bind(&new.email).bind(&new.ssn).bind(&new.dob);
    if release != Release::Plaintext {
        insert = insert
            .bind(typed::<Email>(&new.email)?)
            .bind(typed::<Ssn>(&new.ssn)?)
            .bind(typed::<Dob>(&new.dob)?);
    }
    let id: i64 = insert.fetch_one(&db).await?;
    Ok(Json(json!({ "id": id })))
}

/// Several statements in one transaction, as an ORM would send.
async fn change(
    State((db, release)): State<(PgPool, Release)>,
    Path(id): Path<i64>,
    Json(new): Json<Fields>,
) -> Reply {
    let mut work = db.begin().await?;
    let old = "update users set plan = coalesce($2, plan), ssn = coalesce($3, ssn), dob = coalesce($4::date, dob) where id = $1";
    sqlx::query(old)
        .bind(id)
        .bind(&new.plan)
        .bind(&new.ssn)
        .bind(&new.dob)
        .execute(&mut *work)
        .await?;
    if release != Release::Plaintext {
        let sql = "update users set ssn_enc = coalesce($2, ssn_enc), dob_enc = coalesce($3, dob_enc) where id = $1";
        let update =
            sqlx::query(sql).bind(id).bind(typed::<Ssn>(&new.ssn)?).bind(typed::<Dob>(&new.dob)?);
        update.execute(&mut *work).await?;
    }
    if let Some(email) = &new.email {
        let update = match release {
            Release::Plaintext => {
                sqlx::query("update users set email = $2 where id = $1").bind(id).bind(email)
            }
            _ => sqlx::query(page::sql(page::MIGRATE, "2.")[0]).bind(id).bind(email).bind(typed::<
                Email,
            >(
                &new.email,
            )?),
        };
        update.execute(&mut *work).await?;
    }
    work.commit().await?;
    Ok(Json(json!({ "id": id })))
}

async fn login(State((db, release)): State<(PgPool, Release)>, Json(who): Json<Fields>) -> Reply {
    if release == Release::ReadsNew {
        let index = typed::<Email>(&who.email)?.ok_or(Failure::NotFound)?.index()?;
        let select = sqlx::query_as(page::sql(page::MIGRATE, "4.")[0]).bind(index);
        let (id, plan, email, ssn, dob): (i64, String, Email, Option<Ssn>, Dob) =
            select.fetch_one(&db).await?;
        return Ok(Json(json!({ "id": id, "plan": plan, "email": email, "ssn": ssn, "dob": dob })));
    }
    let sql = "select id, plan, email, ssn, dob::text from users where lower(email) = lower($1)";
    let select = sqlx::query_as(sql).bind(&who.email);
    let (id, plan, email, ssn, dob): (i64, String, String, Option<String>, String) =
        select.fetch_one(&db).await?;
    Ok(Json(
        json!({ "id": id, "plan": plan, "email": email, "ssn": typed::<Ssn>(&ssn)?, "dob": dob }),
    ))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let release = match env::args().nth(1).as_deref() {
        Some("0") => Release::Plaintext,
        Some("2") => Release::WritesBoth,
        Some("4") => Release::ReadsNew,
        _ => return Err("the releases are 0, 2 and 4".into()),
    };
    Keyring::from_env()?.install();
    let db = PgPool::connect(&env::var("DATABASE_URL")?).await?;
    if release == Release::ReadsNew {
        protected::users_from_plaintext().check(&db).await?;
    }
    let routes = Router::new()
        .route("/users", post(sign_up))
        .route("/users/{id}", patch(change))
        .route("/login", post(login));
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
    println!(" INFO listening on {}", listener.local_addr()?);
    Ok(axum::serve(listener, routes.with_state((db, release))).await?)
}
