//! The handlers. None of them masks, encrypts or decrypts anything itself.

use axum::extract::{Path, State};
use axum::routing::{get, post};
use axum::{Json, Router};
use sensitive_core::{Deserialize, masked};
use sqlx::PgPool;
use utoipa::{OpenApi, ToSchema};

use crate::failure::Failure;
use crate::user::{EMAIL_INDEX, Email, User};

type Reply<T> = Result<Json<T>, Failure>;

#[derive(OpenApi)]
#[openapi(paths(create, read, replace, search))]
struct Api;

pub fn router(db: PgPool) -> Router {
    Router::new()
        .route("/users", post(create))
        .route("/users/{id}", get(read).put(replace))
        .route("/users/search", post(search))
        .route("/openapi.json", get(Json(Api::openapi())))
        .with_state(db)
}

#[utoipa::path(post, path = "/users", request_body = User, responses((status = OK, body = User)))]
async fn create(State(db): State<PgPool>, Json(user): Json<User>) -> Reply<User> {
    let sql =
        "insert into users (plan, email, ssn, email_index) values ($1, $2, $3, $4) returning *";
    let user: User = sqlx::query_as(sql)
        .bind(&user.plan)
        .bind(&user.email)
        .bind(&user.ssn)
        .bind(EMAIL_INDEX.of(&user.email.0)?)
        .fetch_one(&db)
        .await?;
    tracing::info!(user = %masked(&user), "created");
    Ok(Json(user))
}

#[utoipa::path(get, path = "/users/{id}", params(("id" = i64, Path)),
    responses((status = OK, body = User)))]
async fn read(State(db): State<PgPool>, Path(id): Path<i64>) -> Reply<User> {
    Ok(Json(sqlx::query_as("select * from users where id = $1").bind(id).fetch_one(&db).await?))
}

#[utoipa::path(put, path = "/users/{id}", params(("id" = i64, Path)), request_body = User,
    responses((status = OK, body = User)))]
async fn replace(
    State(db): State<PgPool>,
    Path(id): Path<i64>,
    Json(user): Json<User>,
) -> Reply<User> {
    let sql = "update users set plan = $1, email = $2, ssn = $3, email_index = $4
               where id = $5 returning *";
    let user: User = sqlx::query_as(sql)
        .bind(&user.plan)
        .bind(&user.email)
        .bind(&user.ssn)
        .bind(EMAIL_INDEX.of(&user.email.0)?)
        .bind(id)
        .fetch_one(&db)
        .await?;
    tracing::info!(user = %masked(&user), "replaced");
    Ok(Json(user))
}

/// A body and not a query string, so that the address stays out of access logs.
#[derive(Deserialize, ToSchema)]
struct Search {
    email: Email,
}

#[utoipa::path(post, path = "/users/search", request_body = Search,
    responses((status = OK, body = [User])))]
async fn search(
    State(db): State<PgPool>,
    Json(Search { email }): Json<Search>,
) -> Reply<Vec<User>> {
    // The second test finds rows that are still plaintext. Remove it with `accept_plaintext`,
    // since it sends the address to the database.
    let sql = "select * from users where email_index = any($1)
               or (email_index is null and lower(email) = lower(trim($2))) order by id";
    let query = sqlx::query_as(sql).bind(EMAIL_INDEX.lookup(&email.0)?).bind(&email.0);
    Ok(Json(query.fetch_all(&db).await?))
}
