//! A tenant's row is not written under the process's key by oversight. This installs a keyring, so
//! it has a process of its own.

use rusqlite::ToSql;
use sensitive_core::__private::require_scope;
use sensitive_core::{Context, Deserialize, Key, Keyring, Sensitive, Serialize};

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
    let write = |value: &dyn ToSql| require_scope(&request, || value.to_sql().map(drop));

    for value in [&Pin(4821) as &dyn ToSql, &Order { note: Some("ring twice".into()) }] {
        assert!(value.to_sql().is_ok());
        assert!(write(value).unwrap_err().to_string().contains("`keyring.scope()`"));
        assert!(request.run(|| write(value)).is_ok());
    }
    assert!(write(&Order { note: None }).is_ok());
}
