//! Reads every row and writes it again, which encrypts plaintext and moves tokens to the first key.
//! It runs beside the service, holds one batch in memory, and can be stopped at any moment.

use sensitive_core::BlindIndex;
use sqlx::{FromRow, PgPool, Row};

use crate::Result;
use crate::user::{EMAIL_INDEX, User};

const BATCH: i64 = 500;

pub async fn all_rows(db: &PgPool) -> Result<()> {
    // Progress is kept under a name that only this key gives, so a job for another key starts over.
    let key_name = BlindIndex::new("rewrite").of("")?;
    let progress = sqlx::query_scalar("select last_id from rewrites where key_name = $1");
    let mut last_id = progress.bind(&key_name).fetch_optional(db).await?.unwrap_or(i64::MIN);

    let mut rows = 0;
    while let ids @ [.., last] = &batch(db, &key_name, last_id).await?[..] {
        (last_id, rows) = (*last, rows + ids.len());
    }
    sqlx::query("delete from rewrites").execute(db).await?;
    tracing::info!(rows, "rewritten");
    Ok(())
}

/// Rewrites the next rows and notes the progress, in one transaction. Gives their ids.
async fn batch(db: &PgPool, key_name: &str, after: i64) -> Result<Vec<i64>> {
    let mut work = db.begin().await?;
    // Without `for update`, a request's change between this read and the write would be lost.
    let select = sqlx::query("select * from users where id > $1 order by id limit $2 for update");
    let (mut ids, mut emails, mut ssns, mut indexes) = (vec![], vec![], vec![], vec![]);
    for row in select.bind(after).bind(BATCH).fetch_all(&mut *work).await? {
        let id: i64 = row.try_get("id")?;
        let user = User::from_row(&row).map_err(|error| format!("user {id}: {error}"))?;
        indexes.push(EMAIL_INDEX.of(&user.email.0)?);
        ids.push(id);
        emails.push(user.email);
        ssns.push(user.ssn);
    }

    let update = "update users set email = new.email, ssn = new.ssn, email_index = new.email_index
                  from unnest($1, $2, $3, $4) as new (id, email, ssn, email_index)
                  where users.id = new.id";
    sqlx::query(update)
        .bind(&ids)
        .bind(emails)
        .bind(ssns)
        .bind(indexes)
        .execute(&mut *work)
        .await?;

    let note =
        "insert into rewrites values ($1, $2) on conflict (key_name) do update set last_id = $2";
    sqlx::query(note).bind(key_name).bind(ids.last().unwrap_or(&after)).execute(&mut *work).await?;
    work.commit().await?;
    Ok(ids)
}
