//! A tenant's row is not written under the process's key by oversight. This installs a keyring, so
//! it has a process of its own.

use rusqlite::ToSql;
use sensitive_core::{
    ColumnType, Context, Deserialize, Key, KeyScope, Keyring, Sensitive, Serialize,
};

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(rusqlite))]
struct Pin(#[encrypt(label = "pin")] u16);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(rusqlite))]
struct Order {
    #[encrypt]
    note: Option<String>,
}

#[test]
fn a_request_with_its_own_keys_writes_no_token_outside_a_scope() {
    Keyring::new(Key::generate()).install();
    let request = Context::new().keyring(Keyring::new(Key::generate()));
    // This is how `sensitive-http` serves a request whose context has a keyring.
    let in_request = KeyScope::current().checked_against(&request);
    let write = |value: &dyn ToSql| in_request.run_sync(|| value.to_sql().map(drop));

    for value in [&Pin(4821) as &dyn ToSql, &Order { note: Some("ring twice".into()) }] {
        assert!(value.to_sql().is_ok());
        assert!(write(value).unwrap_err().to_string().contains("`keyring.scope()`"));
        assert!(in_request.run_sync(|| request.run(|| value.to_sql().is_ok())));
    }
    let cell = Order { note: Some("ring twice".into()) }.to_cell().unwrap();
    assert!(Order::from_cell(&cell).is_ok());
    assert!(in_request.run_sync(|| Order::from_cell(&cell)).is_err());
    assert!(write(&Order { note: None }).is_ok());
}
