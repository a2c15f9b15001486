//! Encrypted columns in a SQLite file: migrating plaintext rows, finding a row by its deterministic
//! token, and rotating the key. The same `User` serves the database, the API, support and the log.

use std::error::Error;

use rusqlite::{Connection, Row};
use sensitive_core::{Audience, Context, Deserialize, Key, Keyring, Sensitive, Serialize, masked};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const SUPPORT: Audience = Audience::new("support");

// Remove `accept_plaintext` from both columns in the release after the migration.
#[derive(Serialize, Deserialize, Sensitive, PartialEq)]
#[sensitive(debug, strict, column(rusqlite))]
struct Email(
    #[encrypt(at_rest, deterministic, accept_plaintext, label = "user.email")]
    #[sensitive(email, reveal = [SUPPORT])]
    String,
);

#[derive(Serialize, Deserialize, Sensitive, PartialEq)]
#[sensitive(debug, strict, column(rusqlite))]
struct Note(#[encrypt(at_rest, accept_plaintext, label = "user.note")] String);

#[derive(Serialize, Sensitive, PartialEq)]
#[sensitive(debug, strict)]
struct User {
    #[obfuscate(label = "user.id", bits = 53)]
    id: i64,
    #[sensitive(phone, reveal = [SUPPORT])]
    phone: String,
    #[sensitive(nested)]
    email: Email,
    #[sensitive(nested)]
    note: Note,
}

fn user(row: &Row<'_>) -> rusqlite::Result<User> {
    let (id, phone, email, note) = row.try_into()?;
    Ok(User { id, phone, email, note })
}

/// Reading and writing a row encrypts what was plaintext, and moves what was not to the first key.
fn rewrite(db: &mut Connection) -> Result<()> {
    let work = db.transaction()?;
    let users: rusqlite::Result<Vec<_>> =
        work.prepare("SELECT * FROM users")?.query_map([], user)?.collect();
    for User { id, email, note, .. } in users? {
        work.execute("UPDATE users SET email = ?, note = ? WHERE id = ?", (email, note, id))?;
    }
    work.commit()?;
    // Until it is rebuilt, the file keeps old values in its free pages.
    Ok(db.execute_batch("VACUUM")?)
}

/// During a rotation a row can be under either key, so each key's token is tried.
fn find(db: &Connection, keys: &Keyring, email: &str) -> Result<User> {
    let tokens = serde_json::to_string(&keys.field("user.email").lookup(email)?)?;
    let query = "SELECT * FROM users WHERE email IN (SELECT value FROM json_each(?))";
    Ok(db.query_row(query, [tokens], user)?)
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("users.db");
    let mut db = Connection::open(&file)?;
    db.execute_batch(
        "CREATE TABLE users (id INTEGER PRIMARY KEY, phone TEXT, email TEXT UNIQUE, note TEXT);
         INSERT INTO users VALUES (1, '555-0123', 'maria@example.com', 'allergic to nuts');
         INSERT INTO users VALUES (2, '555-0199', 'ana@example.com', '');",
    )?;
    let (old, new, id_key) = (Key::generate(), Key::generate(), Key::generate());
    let keys = Keyring::new(old.clone()).with_id_key(id_key.clone());
    keys.install();

    let first = "SELECT * FROM users WHERE id = 1";
    let original = db.query_row(first, [], user)?;
    rewrite(&mut db)?;
    let cells: (i64, String, String, String) = db.query_row(first, [], |row| row.try_into())?;
    println!("migrated: {cells:?}");
    let in_file = String::from_utf8_lossy(&std::fs::read(&file)?).contains("example.com");
    println!("an address is still in the file: {in_file}");

    let maria = find(&db, &keys, "maria@example.com")?;
    let for_support = Context::masked().audience(SUPPORT);
    println!("api:      {}", serde_json::to_string(&maria)?);
    println!("support:  {}", serde_json::to_string(&for_support.apply(&maria))?);
    println!("log:      {}", masked(&maria));

    let keys = Keyring::new(new.clone()).with_old_key(old).with_id_key(id_key.clone());
    keys.install();
    println!("found during the rotation: {}", find(&db, &keys, "maria@example.com")? == original);
    rewrite(&mut db)?;

    let keys = Keyring::new(new).with_id_key(id_key);
    keys.install();
    let whole = find(&db, &keys, "maria@example.com")? == original;
    println!("whole with the old key removed: {whole}");
    Ok(())
}
