//! One `User` from a POST to a row, a response and a log line. The README says how to run it.

mod failure;
mod rewrite;
mod routes;
mod user;

use std::env;
use std::process::ExitCode;

use sensitive_core::Keyring;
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
    // A missing key stops the start, and not the first request.
    Keyring::from_env()?.install();
    let db = PgPool::connect(&env::var("DATABASE_URL").map_err(|_| "set DATABASE_URL")?).await?;

    match &env::args().skip(1).collect::<Vec<_>>()[..] {
        [command, address] if command == "serve" => {
            sqlx::raw_sql(include_str!("schema.sql")).execute(&db).await?;
            let listener = TcpListener::bind(address).await?;
            tracing::info!("listening on {}", listener.local_addr()?);
            Ok(axum::serve(listener, routes::router(db)).await?)
        }
        [command] if command == "rewrite" => rewrite::all_rows(&db).await,
        _ => Err("the commands are `serve ADDRESS` and `rewrite`".into()),
    }
}
