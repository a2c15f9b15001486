//! Notes that each tenant keeps under a key of its own. The README says how to run it.

mod openbao;
mod tenants;

use std::env;
use std::process::ExitCode;

use sensitive_core::{Deserialize, Keyring, Sensitive, Serialize};
use sqlx::PgPool;

use crate::tenants::Tenants;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SCHEMA: &str = "
    create table if not exists tenants (name text primary key, wrapped_key text not null);
    create table if not exists notes (id bigserial primary key, tenant text not null, note text not null)";

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(debug, strict, column(sqlx))]
struct Note(#[encrypt(at_rest, label = "note")] String);

fn main() -> ExitCode {
    let Err(error) = data_keys().and_then(run) else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

/// Runs before anything else, so that a sealed or absent server stops the start.
fn data_keys() -> Result<Keyring> {
    let (address, token) = (setting("BAO_ADDR")?, setting("BAO_TOKEN")?);
    Ok(Keyring::new(openbao::unwrap_key(&address, &token, &setting("WRAPPED_DATA_KEY")?)?))
}

#[tokio::main]
async fn run(data_keys: Keyring) -> Result<()> {
    let db = PgPool::connect(&setting("DATABASE_URL")?).await?;
    sqlx::raw_sql(SCHEMA).execute(&db).await?;
    let tenants = Tenants { db: db.clone(), data_keys };

    let arguments: Vec<_> = env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["add", name] => tenants.add(name).await,
        ["erase", name] => tenants.erase(name).await,
        ["write", name, text] => tenants.scope(name).await?.run(|| write(&db, name, text)).await,
        ["read", name] => tenants.scope(name).await?.run(|| read(&db, name)).await,
        _ => {
            Err("the commands are `add NAME`, `write NAME TEXT`, `read NAME` and `erase NAME`"
                .into())
        }
    }
}

async fn write(db: &PgPool, tenant: &str, text: &str) -> Result<()> {
    let insert = sqlx::query("insert into notes (tenant, note) values ($1, $2)");
    insert.bind(tenant).bind(Note(text.into())).execute(db).await?;
    Ok(())
}

async fn read(db: &PgPool, tenant: &str) -> Result<()> {
    let select = sqlx::query_scalar("select note from notes where tenant = $1 order by id");
    for Note(text) in select.bind(tenant).fetch_all(db).await? {
        println!("{text}");
    }
    Ok(())
}

fn setting(name: &str) -> Result<String> {
    Ok(env::var(name).map_err(|_| format!("set {name}"))?)
}
