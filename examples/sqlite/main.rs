//! Encryption at rest in a SQLite file: migrating plaintext rows, finding a row by its
//! deterministic token, and rotating the key. The same `User` serves the API, support and the log.

use std::error::Error;

use rusqlite::{Connection, params};
use sensitive_core::{Audience, Context, Deserialize, Key, Keyring, Sensitive, Serialize, masked};
use serde_json::json;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SUPPORT: Audience = Audience::new("support");

#[derive(Serialize, Deserialize, Sensitive, PartialEq)]
#[sensitive(debug, strict)]
struct User {
    #[obfuscate(label = "user.id", bits = 53)]
    id: i64,
    #[sensitive(phone, reveal = [SUPPORT])]
    phone: String,
    // Remove `accept_plaintext` in the release after the migration.
    #[encrypt(deterministic, accept_plaintext)]
    #[sensitive(email, reveal = [SUPPORT])]
    email: String,
    #[encrypt(accept_plaintext)]
    note: String,
}

fn save(db: &Connection, user: &User) -> Result<()> {
    let row = serde_json::to_value(Context::stored().apply(user))?;
    let columns = params![
        row["id"].as_i64(),
        row["phone"].as_str(),
        row["email"].as_str(),
        row["note"].as_str()
    ];
    db.execute("REPLACE INTO users VALUES (?, ?, ?, ?)", columns)?;
    Ok(())
}

/// The rows as the file holds them.
fn rows(db: &Connection) -> Result<Vec<(i64, String, String, String)>> {
    Ok(db
        .prepare("SELECT * FROM users")?
        .query_map([], |row| row.try_into())?
        .collect::<rusqlite::Result<_>>()?)
}

fn load(db: &Connection, id: i64) -> Result<User> {
    let (id, phone, email, note): (i64, String, String, String) =
        db.query_row("SELECT * FROM users WHERE id = ?", [id], |row| row.try_into())?;
    let row = json!({ "id": id, "phone": phone, "email": email, "note": note });
    Ok(Context::stored().run(|| serde_json::from_value(row))?)
}

/// During a rotation a row can be under either key, so each key's token is tried.
fn find(db: &Connection, keys: &Keyring, email: &str) -> Result<User> {
    let tokens = json!(keys.field("email").lookup(email)?).to_string();
    let query = "SELECT id FROM users WHERE email IN (SELECT value FROM json_each(?))";
    load(db, db.query_row(query, [tokens], |row| row.get(0))?)
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("users.db");
    let db = Connection::open(&file)?;
    db.execute_batch(
        "CREATE TABLE users (id INTEGER PRIMARY KEY, phone TEXT, email TEXT UNIQUE, note TEXT);
         INSERT INTO users VALUES (1, '555-0123', 'maria@example.com', 'allergic to nuts');
         INSERT INTO users VALUES (2, '555-0199', 'ana@example.com', '');",
    )?;
    let (old, new, id_key) = (Key::generate(), Key::generate(), Key::generate());
    let keys = Keyring::new(old.clone()).with_id_key(id_key.clone());
    keys.install();

    let original = load(&db, 1)?;
    for (id, ..) in rows(&db)? {
        save(&db, &load(&db, id)?)?;
    }
    // Until it is rebuilt, the file keeps old values in its free pages.
    db.execute_batch("VACUUM")?;
    println!("migrated: {:?}", rows(&db)?[0]);
    let in_file = String::from_utf8_lossy(&std::fs::read(&file)?).contains("example.com");
    println!("an address is still in the file: {in_file}");

    let user = find(&db, &keys, "maria@example.com")?;
    println!("api:      {}", serde_json::to_string(&user)?);
    println!(
        "support:  {}",
        serde_json::to_string(&Context::masked().audience(SUPPORT).apply(&user))?
    );
    println!("log:      {}", masked(&user));

    let keys = Keyring::new(new.clone()).with_old_key(old).with_id_key(id_key.clone());
    keys.install();
    println!("found during the rotation: {}", find(&db, &keys, "maria@example.com")? == original);
    for (id, _, email, note) in rows(&db)? {
        let (email, note) =
            (keys.field("email").rewrap(&email)?, keys.field("note").rewrap(&note)?);
        db.execute("UPDATE users SET email = ?, note = ? WHERE id = ?", params![email, note, id])?;
    }

    let keys = Keyring::new(new).with_id_key(id_key);
    keys.install();
    println!(
        "whole with the old key removed: {}",
        find(&db, &keys, "maria@example.com")? == original
    );
    Ok(())
}
