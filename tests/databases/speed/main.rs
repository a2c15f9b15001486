//! What encrypted columns cost in PostgreSQL, and how fast a table is rewritten. Start it with `run`.

mod rates;
mod tables;

use std::env;

use sensitive_core::{Key, Keyring};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let url = env::var("POSTGRES_URL").map_err(|_| "start this with `run`")? + "/postgres";
    let size = env::args().nth(2);
    Keyring::new(Key::generate()).install();
    match env::args().nth(1).as_deref() {
        Some("columns") => rates::report(&url, size.as_deref().unwrap_or("5").parse()?).await,
        Some("tables") => tables::report(&url, size.as_deref().unwrap_or("1000000").parse()?).await,
        _ => Err("say `columns [ROUNDS]` or `tables [ROWS]`".into()),
    }
}
