//! The handlers. None of them masks, encrypts or decrypts anything itself.

use axum::extract::{Path, State};
use axum::routing::{get, patch, post};
use axum::{Json, Router};
use sensitive_core::Indexed;
use sqlx::PgPool;
use utoipa::OpenApi;

use crate::failure::Failure;
use crate::protected::Email;
use crate::user::{Changes, Login, User};

type Reply = Result<Json<User>, Failure>;

#[derive(OpenApi)]
#[openapi(paths(sign_up, change, login))]
struct Api;

pub fn router(db: PgPool) -> Router {
    Router::new()
        .route("/users", post(sign_up))
        .route("/users/{id}", patch(change))
        .route("/login", post(login))
        .route("/openapi.json", get(Json(Api::openapi())))
        .with_state(db)
}

#[utoipa::path(post, path = "/users", request_body = User, responses((status = OK, body = User)))]
async fn sign_up(State(db): State<PgPool>, Json(user): Json<User>) -> Reply {
    refuse_if_taken(&db, &user.email, None).await?;
    let sql = "insert into users (plan, email_enc, ssn_enc, dob_enc) values ($1, $2, $3, $4)
               returning id, plan, email_enc, ssn_enc, dob_enc";
    let insert = sqlx::query_as(sql).bind(user.plan).bind(user.email).bind(user.ssn).bind(user.dob);
    let user: User = insert.fetch_one(&db).await?;
    tracing::info!(?user, "signed up");
    Ok(Json(user))
}

#[utoipa::path(patch, path = "/users/{id}", params(("id" = i64, Path)), request_body = Changes,
    responses((status = OK, body = User)))]
async fn change(State(db): State<PgPool>, Path(id): Path<i64>, Json(new): Json<Changes>) -> Reply {
    if let Some(email) = &new.email {
        refuse_if_taken(&db, email, Some(id)).await?;
    }
    let sql = "update users set plan = coalesce($2, plan), email_enc = coalesce($3, email_enc),
                   ssn_enc = coalesce($4, ssn_enc), dob_enc = coalesce($5, dob_enc)
               where id = $1 returning id, plan, email_enc, ssn_enc, dob_enc";
    let update = sqlx::query_as(sql).bind(id).bind(new.plan).bind(new.email);
    Ok(Json(update.bind(new.ssn).bind(new.dob).fetch_one(&db).await?))
}

#[utoipa::path(post, path = "/login", request_body = Login, responses((status = OK, body = User)))]
async fn login(State(db): State<PgPool>, Json(Login { email }): Json<Login>) -> Reply {
    find(&db, &email).await?.map(Json).ok_or(Failure::NotFound)
}

async fn find(db: &PgPool, email: &Email) -> Result<Option<User>, Failure> {
    let sql = "select id, plan, email_enc, ssn_enc, dob_enc from users
               where substr(email_enc, 1, 30) = any($1)";
    Ok(sqlx::query_as(sql).bind(email.lookup()?).fetch_optional(db).await?)
}

/// The unique index does this too, except while the index key is being rotated.
async fn refuse_if_taken(db: &PgPool, email: &Email, by: Option<i64>) -> Result<(), Failure> {
    match find(db, email).await? {
        Some(holder) if Some(holder.id) != by => Err(Failure::Taken),
        _ => Ok(()),
    }
}
