//! What encrypted columns cost in PostgreSQL, and the memory of a rotation. Start it with `run`.

mod rates;
mod rotation_memory;

use std::env;

use sensitive_core::{Key, Keyring};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let url = env::var("POSTGRES_URL").map_err(|_| "start this with `run`")? + "/postgres";
    let rounds = env::args().nth(1).as_deref().unwrap_or("5").parse()?;
    Keyring::new(Key::generate()).install();
    rates::report(&url, rounds).await?;
    rotation_memory::report(&url).await
}
