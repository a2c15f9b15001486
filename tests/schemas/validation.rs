//! Our `Validate` takes `explicit` types, and its errors hold no input.

use std::borrow::Cow;

use sensitive_core::schema::Validate;
use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde_json::json;
use validator::{Validate as _, ValidateArgs, ValidateEmail, ValidationError};

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Eq)]
#[sensitive(explicit)]
struct Email(#[encrypt(at_rest)] String);

impl ValidateEmail for Email {
    fn as_email_string(&self) -> Option<Cow<'_, str>> {
        Some(self.0.as_str().into())
    }
}

fn email(text: &str) -> Email {
    Email(text.into())
}

fn refuse<T>(_: &T) -> Result<(), ValidationError> {
    Err(ValidationError::new("taken"))
}

#[derive(validator::Validate)]
struct Home {
    #[validate(email)]
    owner: Email,
    #[validate(length(max = 2))]
    street: String,
}

#[derive(Deserialize, Sensitive, Validate)]
#[serde(rename_all = "camelCase")]
struct SignUp {
    #[validate(email, must_match(other = "again"))]
    email: Email,
    #[validate(custom(function = refuse))]
    again: Email,
    #[validate(length(max = 0))]
    others: Vec<Email>,
    #[sensitive]
    #[validate(length(min = 12))]
    password: String,
    #[serde(skip)]
    #[validate(nested)]
    homes: Vec<Home>,
}

#[test]
fn invalid_input_is_an_error_that_does_not_hold_it() {
    let form = SignUp {
        email: email("hunter2"),
        again: email("hunter3"),
        others: vec![email("hunter4")],
        password: "hunter5".into(),
        homes: vec![Home { owner: email("hunter6"), street: "hunter7".into() }],
    };
    let errors = json!(form.validate().unwrap_err());
    assert!(!errors.to_string().contains("hunter"), "{errors}");
    let codes = ["/email/0", "/email/1", "/again/0", "/others/0", "/homes/0/owner/0"]
        .map(|error| errors.pointer(error).unwrap()["code"].clone());
    assert_eq!(codes, ["email", "must_match", "taken", "length", "email"]);
    assert_eq!(errors["password"][0]["params"], json!({ "min": 12 }));

    let stored = serde_json::to_value(&form.email);
    assert!(stored.unwrap_err().to_string().contains("`Email` is `explicit`"));
}

#[test]
fn generics_lifetimes_and_a_context() {
    fn is_free(email: &Email, taken: &mut Taken) -> Result<(), ValidationError> {
        if taken.0.contains(email) { refuse(email) } else { Ok(()) }
    }
    struct Taken(Vec<Email>);
    #[derive(Validate)]
    #[validate(context = Taken, mutable)]
    struct Change {
        #[validate(custom(function = is_free, use_context))]
        email: Email,
    }
    let mut taken = Taken(vec![email("a@example.com")]);
    assert!(Change { email: email("b@example.com") }.validate_with_args(&mut taken).is_ok());
    assert!(Change { email: email("a@example.com") }.validate_with_args(&mut taken).is_err());

    #[derive(Validate)]
    struct Page<'a, T: validator::Validate = Home> {
        #[validate(length(min = 1))]
        title: &'a str,
        #[validate(nested)]
        item: T,
    }
    let page = |owner| Page { title: "a", item: Home { owner: email(owner), street: "".into() } };
    assert!(page("a@example.com").validate().is_ok());
    assert!(page("junk").validate().is_err());
}

/// If this fails, their derive no longer needs ours.
#[test]
#[should_panic(expected = "`sensitive_core::schema::Validate`")]
fn their_derive_alone_is_told_the_cure() {
    _ = Home { owner: email("junk"), street: String::new() }.validate();
}
