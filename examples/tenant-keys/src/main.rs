//! Notes that each tenant keeps under a key of its own. The README says how to run it.

mod openbao;
mod tenants;

use std::env;
use std::process::ExitCode;

use sensitive_core::{Deserialize, Sensitive, Serialize};
use sqlx::PgPool;

use crate::openbao::OpenBao;
use crate::tenants::Tenants;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

// Notes belong to an id, so a later tenant of the same name never meets them.
const SCHEMA: &str = "
    create table if not exists data_key (wrapped text not null);
    create table if not exists tenants (id bigserial primary key, name text not null unique, wrapped_key text not null);
    create table if not exists notes (
        id bigserial primary key, tenant bigint not null references tenants on delete cascade, note text not null)";

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(debug, strict, column(sqlx))]
struct Note(#[encrypt(at_rest, label = "note")] String);

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

#[tokio::main]
async fn run() -> Result<()> {
    let bao = OpenBao { address: setting("BAO_ADDR")?, token: setting("BAO_TOKEN")? };
    let db = PgPool::connect(&setting("DATABASE_URL")?).await?;
    sqlx::raw_sql(SCHEMA).execute(&db).await?;
    let tenants = Tenants { db: db.clone(), bao };

    let arguments: Vec<_> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["add", name] => tenants.add(name).await,
        ["erase", name] => tenants.erase(name).await,
        ["write", name, text] => {
            let (id, scope) = tenants.find(name).await?;
            scope.run(|| write(&db, id, text)).await
        }
        ["read", name] => {
            let (id, scope) = tenants.find(name).await?;
            scope.run(|| read(&db, id)).await
        }
        _ => {
            Err("the commands are `add NAME`, `write NAME TEXT`, `read NAME` and `erase NAME`"
                .into())
        }
    }
}

async fn write(db: &PgPool, tenant: i64, text: &str) -> Result<()> {
    let insert = sqlx::query("insert into notes (tenant, note) values ($1, $2)");
    insert.bind(tenant).bind(Note(text.into())).execute(db).await?;
    Ok(())
}

async fn read(db: &PgPool, tenant: i64) -> Result<()> {
    let select = sqlx::query_scalar("select note from notes where tenant = $1 order by id");
    for Note(text) in select.bind(tenant).fetch_all(db).await? {
        println!("{text}");
    }
    Ok(())
}

fn setting(name: &str) -> Result<String> {
    Ok(env::var(name).map_err(|_| format!("set {name}"))?)
}
