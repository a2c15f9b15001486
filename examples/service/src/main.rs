//! One `User` from a POST to a row, a response and a log line. The README says how to run it.

mod failure;
mod protected;
mod routes;
mod user;

use std::env;
use std::process::ExitCode;

use sqlx::PgPool;
use tokio::net::TcpListener;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[tokio::main]
async fn main() -> ExitCode {
    tracing_subscriber::fmt().without_time().with_ansi(false).with_target(false).init();
    let Err(error) = run().await else { return ExitCode::SUCCESS };
    tracing::error!(%error, "stopped");
    ExitCode::FAILURE
}

async fn run() -> Result<()> {
    sensitive_core::Keyring::from_env()?.install();
    let db = PgPool::connect(&env::var("DATABASE_URL").map_err(|_| "set DATABASE_URL")?).await?;

    let arguments: Vec<_> = env::args().skip(1).collect();
    let status = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["serve", address] => return serve(db, address).await,
        ["status"] => protected::users().status(&db).await?,
        ["rewrite"] => protected::users().rewrite(&db).await?,
        ["resync"] => protected::users_from_plaintext().resync(&db).await?,
        _ => {
            return Err("the commands are `serve ADDRESS`, `status`, `rewrite` and `resync`".into());
        }
    };
    println!("{status}");
    if status.is_done() { Ok(()) } else { Err("the table is not done".into()) }
}

async fn serve(db: PgPool, address: &str) -> Result<()> {
    // A wrong key stops the start, and not the first request.
    protected::users().check(&db).await?;
    let listener = TcpListener::bind(address).await?;
    tracing::info!("listening on {}", listener.local_addr()?);
    Ok(axum::serve(listener, routes::router(db)).await?)
}
