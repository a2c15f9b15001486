//! One key under another.

use sensitive_core::{ErrorKind, Keyring};

use crate::common::{assert_lacks, key, keys};

#[test]
fn a_wrapped_key_follows_a_rotation_and_opens_only_for_its_tenant() {
    let cipher = |keys: Keyring, tenant| keys.field("tenant.key").bind(tenant);
    let token = cipher(Keyring::new(key(1)), "a").wrap_key(&key(9)).unwrap();
    assert_lacks(&token, "0909");
    let token = cipher(Keyring::new(key(2)).with_old_key(key(1)), "a").rewrap(&token).unwrap();

    let unwrap = |tenant| cipher(Keyring::new(key(2)), tenant).unwrap_key(&token);
    assert_eq!(unwrap("a").unwrap().expose_hex(), key(9).expose_hex());
    assert_eq!(unwrap("b").unwrap_err().kind(), ErrorKind::Authentication);
}

#[test]
fn a_token_that_holds_no_key_is_refused() {
    let cipher = keys().field("tenant.key");
    let error = cipher.unwrap_key(&cipher.encrypt("hunter2").unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WrongType);
    assert_lacks(&error.to_string(), "hunter2");
}
