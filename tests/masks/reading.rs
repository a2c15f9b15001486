use std::collections::BTreeMap;

use sensitive_core::{Context, Deserialize, Sensitive};

use crate::common::{all_text, assert_has, assert_lacks, keys, read};

#[derive(Deserialize, Sensitive, PartialEq, Debug)]
enum Tier {
    Gold,
    Custom { note: String },
}

#[derive(Deserialize, Sensitive, PartialEq, Debug, Default)]
#[serde(default)]
struct Form {
    #[sensitive(card)]
    card: String,
    #[sensitive]
    pin: u8,
    #[sensitive]
    tier: Option<Tier>,
    #[sensitive(keep_back = 2, reject_masked)]
    nested: BTreeMap<String, Vec<Option<Tier>>>,
    #[sensitive(reject_masked)]
    password: String,
    #[sensitive(phone, reject_masked)]
    #[encrypt(accept_plaintext)]
    phone: String,
    #[sensitive(hash, reject_masked)]
    user: String,
}

#[test]
fn a_masked_field_is_read_as_sent() {
    assert_eq!(read::<Form>(r#"{"card":"****1111"}"#).unwrap().card, "****1111");
}

#[test]
fn a_type_error_names_the_field_and_quotes_nothing() {
    for (json, field, secret) in [
        (r#"{"card":[4111111111111111]}"#, "card", "4111"),
        (r#"{"pin":"hunter2"}"#, "pin", "hunter2"),
        (r#"{"pin":98765}"#, "pin", "98765"),
        (r#"{"tier":"hunter2"}"#, "tier", "hunter2"),
        (r#"{"nested":{"a":[98765]}}"#, "nested", "98765"),
        (r#"{"phone":[98765]}"#, "phone", "98765"),
    ] {
        let from_json = all_text(&serde_json::from_str::<Form>(json).unwrap_err());
        let from_yaml = all_text(&serde_yaml_ng::from_str::<Form>(json).unwrap_err());
        for error in [from_json, from_yaml] {
            assert_has(&error, &format!("field `{field}` of `Form`"));
            assert_lacks(&error, secret);
        }
    }
}

#[test]
fn the_end_of_input_is_still_reported_as_such() {
    assert!(serde_json::from_str::<Form>(r#"{"card":"41"#).unwrap_err().is_eof());
}

#[test]
fn reject_masked_looks_at_every_leaf_and_no_key() {
    for (json, field) in [
        (r#"{"nested":{"a":[null,{"Custom":{"note":"***te"}}]}}"#, "nested"),
        (r#"{"password":"****"}"#, "password"),
        (r#"{"phone":"***-0123"}"#, "phone"),
        (r#"{"user":"h1_kRh4uT15qsv6N8xXATGMYygI5wM"}"#, "user"),
    ] {
        assert_has(
            &read::<Form>(json).unwrap_err(),
            &format!("field `{field}` of `Form`: the value looks masked"),
        );
    }
    let form =
        read::<Form>(r#"{"nested":{"***te":["Gold"]},"password":"a****","phone":"555-0123"}"#)
            .unwrap();
    assert_eq!((form.password.as_str(), form.phone.as_str()), ("a****", "555-0123"));
}

#[test]
fn stored_data_comes_back_even_if_it_looks_masked() {
    let form: Form =
        Context::stored().run(|| serde_json::from_str(r#"{"password":"****"}"#)).unwrap();
    assert_eq!(form.password, "****");
}

#[test]
fn a_token_comes_back_even_if_its_value_looks_masked() {
    let token = keys().field("phone").encrypt("***-0123").unwrap();
    assert_eq!(read::<Form>(&format!(r#"{{"phone":"{token}"}}"#)).unwrap().phone, "***-0123");
}

#[test]
fn only_free_text_may_hold_a_stray_mask() {
    #[derive(Deserialize, Sensitive, PartialEq, Debug)]
    struct Texts(
        #[sensitive(pattern = r"^.(.{2,})$", group = 1, reject_masked)] String,
        #[sensitive(pattern = r"\d{4}", no_match = "keep", reject_masked)] String,
    );

    assert_eq!(read(r#"["Zoe", "5 * 3"]"#), Ok(Texts("Zoe".into(), "5 * 3".into())));
    // An `e` and its accent are two characters to the pattern, and one mask.
    assert_has(&read::<Texts>(r#"["Z*", ""]"#).unwrap_err(), "looks masked");
    assert_has(&read::<Texts>(r#"["Zoe", "pin ****"]"#).unwrap_err(), "looks masked");
}
