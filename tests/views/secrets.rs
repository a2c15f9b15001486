//! `secrecy`'s types under each rule. Only a token, an audience or the revealed view holds one whole.

use secrecy::{ExposeSecret, SecretBox, SecretString};
use sensitive_core::{
    Audience, Context, Deserialize, Sensitive, Serialize, Stored, masked, revealed,
};
use serde_json::json;

use crate::common::{assert_has, assert_lacks, json, read, round_trip, value, write_error};

const ADMIN: Audience = Audience::new("admin");
const SECRET: &str = "sk_live_hunter2";

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(debug)]
struct Masks(
    #[sensitive] SecretString,
    #[sensitive(keep_back = 2, width = 3)] Option<SecretString>,
    #[sensitive(keep_back = 2, width = 3, log_only)] SecretString,
    #[sensitive(reveal = [ADMIN])] Option<SecretBox<u32>>,
    #[sensitive] Option<SecretString>,
);

fn masks() -> Masks {
    let pin = Some(SecretBox::new(Box::new(4821)));
    Masks(SECRET.into(), Some(SECRET.into()), SECRET.into(), pin, None)
}

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(debug)]
struct Tokens {
    #[encrypt]
    always: SecretString,
    #[encrypt(at_rest)]
    password: Option<secrecy::SecretString>,
    #[encrypt(at_rest)]
    codes: SecretBox<Vec<u16>>,
}

fn tokens() -> Tokens {
    let codes = SecretBox::new(Box::new(vec![4821]));
    Tokens { always: SECRET.into(), password: Some(SECRET.into()), codes }
}

#[test]
fn masks_apply_and_log_only_does_not_show_it_to_the_api() {
    assert_eq!(value(masks()), json!(["****", "***r2", "****", "****", null]));
    assert_eq!(value(masked(masks())), json!(["****", "***r2", "***r2", "****", null]));
    assert_eq!(value(Context::new().audience(ADMIN).apply(masks()))[3], 4821);
    assert_eq!(value(revealed(masks())), json!([SECRET, SECRET, SECRET, 4821, null]));
    assert_eq!(
        format!("{:?}", masks()),
        r#"Masks("****", Some("***r2"), "***r2", Some("****"), None)"#
    );
}

#[test]
fn it_is_never_stored_in_the_clear() {
    let error = write_error(Stored(masks()));
    assert_has(&error, "field `0` of `Masks`: a secret is never stored in the clear");
    assert_lacks(&error, SECRET);
}

#[test]
fn it_is_stored_as_a_token_and_comes_back() {
    let text = json(Stored(tokens()));
    assert_eq!(text.matches("\"enc1_").count(), 3);
    let back = round_trip(&Stored(tokens())).0;
    assert_eq!(back.always.expose_secret(), SECRET);
    assert_eq!(back.password.unwrap().expose_secret(), SECRET);
    assert_eq!(back.codes.expose_secret(), &[4821]);
}

#[test]
fn at_rest_takes_it_from_a_client_and_does_not_give_it_back() {
    let mut sent = value(tokens());
    assert_eq!((&sent["password"], &sent["codes"]), (&json!("****"), &json!("****")));
    (sent["password"], sent["codes"]) = (json!("new"), json!([1]));
    assert_eq!(read::<Tokens>(&sent.to_string()).unwrap().password.unwrap().expose_secret(), "new");
    assert_lacks(&format!("{:?} {}", tokens(), masked(tokens())), SECRET);
}

#[test]
fn a_masked_secret_inside_a_token_comes_back() {
    #[derive(Serialize, Deserialize, Sensitive)]
    struct Sealed(
        #[encrypt(at_rest)]
        #[sensitive]
        Masks,
    );

    assert_eq!(round_trip(&Stored(Sealed(masks()))).0.0.0.expose_secret(), SECRET);
}

#[test]
fn a_type_that_only_shares_the_name_is_written_as_any_other() {
    #[derive(Serialize)]
    struct SecretString(&'static str);
    #[derive(Serialize, Sensitive)]
    struct Own(#[sensitive] SecretString);

    assert_eq!(value(Stored(Own(SecretString("a")))), "a");
}
