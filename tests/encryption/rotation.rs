use sensitive_core::{Context, Deserialize, ErrorKind, Keyring, Sensitive, Serialize};

use crate::common::key;

fn three() -> Keyring {
    Keyring::new(key(3)).with_old_key(key(2)).with_old_key(key(1))
}

#[test]
fn the_oldest_of_three_keys_still_reads_with_accept_plaintext_on() {
    #[derive(Serialize, Deserialize, Sensitive)]
    struct Row(#[encrypt(label = "card", accept_plaintext)] String);
    let read =
        |keys, json: &str| Context::new().keyring(keys).run(|| serde_json::from_str::<Row>(json));

    let oldest = serde_json::to_string(
        &Context::new().keyring(Keyring::new(key(1))).apply(Row("4111".into())),
    )
    .unwrap();
    assert_eq!(read(three(), &oldest).unwrap().0, "4111");
    assert_eq!(read(three(), "\"4111\"").unwrap().0, "4111");
    assert!(read(Keyring::new(key(3)), &oldest).is_err(), "a token is never taken for plaintext");
}

#[test]
fn rewrap_moves_to_the_first_key_and_keeps_the_mode_and_binding() {
    let old = Keyring::new(key(1)).field("card").bind("row 1");
    let new = Keyring::new(key(3)).field("card").bind("row 1");
    let both = three().field("card").bind("row 1");
    let same = new.clone().deterministic().encrypt("4111").unwrap();

    assert_eq!(both.rewrap(&old.clone().deterministic().encrypt("4111").unwrap()).unwrap(), same);
    let random = both.deterministic().rewrap(&old.encrypt("4111").unwrap()).unwrap();
    assert_ne!(random, same);
    assert_eq!(new.decrypt::<String>(&random).unwrap(), "4111");
    assert_eq!(
        new.clone().bind("row 2").decrypt::<String>(&random).unwrap_err().kind(),
        ErrorKind::Authentication
    );
    assert_eq!(new.bind("row 2").rewrap(&random).unwrap_err().kind(), ErrorKind::Authentication);
}

#[test]
fn lookup_gives_the_deterministic_token_under_every_key() {
    let under =
        |byte| Keyring::new(key(byte)).field("email").deterministic().encrypt("a@b").unwrap();
    assert_eq!(three().field("email").lookup("a@b").unwrap(), [under(3), under(2), under(1)]);
}
