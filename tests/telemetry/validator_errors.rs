//! The errors of `validator` quote the input that they reject.

use sensitive_core::Rules;
use tracing::{error, warn};
use validator::Validate;

use crate::capture::{Setup, fields};

#[derive(Validate)]
struct SignUp {
    #[validate(email)]
    contact: String,
    #[validate(length(min = 30), must_match(other = "again"))]
    password: String,
    again: String,
    #[validate(range(max = 9))]
    value: u32,
    #[validate(length(max = 1))]
    answers: Vec<String>,
    #[validate(nested)]
    homes: Vec<Home>,
}

#[derive(Validate)]
struct Home {
    #[validate(length(max = 2))]
    street: String,
}

#[test]
fn no_rejected_input_is_logged() {
    let form = SignUp {
        contact: "maria.example.com".into(),
        password: "hunter2\"), }] tail1\\".into(),
        again: "hunter3".into(),
        value: 987_654,
        answers: vec!["Rex".into(), "Lisbon".into()],
        homes: vec![Home { street: "Rua Nova".into() }],
    };
    let errors = form.validate().unwrap_err();
    let log = || {
        warn!(%errors, "refused");
        warn!(?errors, "refused: {errors:#?}");
        warn!(wrapped = ?Some(errors.to_string()), twice = ?format!("{:?}", errors.to_string()));
        error!(error = &errors as &dyn std::error::Error);
    };
    for setup in Setup::all() {
        let (stock, ours) = (setup.output(None, log), setup.output(Some(&Rules::common()), log));
        for input in ["maria", "hunter2", "tail1", "hunter3", "987654", "Rex", "Lisbon", "Nova"] {
            assert!(stock.contains(input) && !ours.contains(input), "{input} in {ours}");
        }
    }
}

#[test]
fn the_rest_of_the_error_stays() {
    let errors = Home { street: "Rua Nova".into() }.validate().unwrap_err();
    let logged = fields(&Rules::common(), || warn!(shown = %errors, debug = ?errors));
    let hide = |text: String| text.replace(r#"String("Rua Nova")"#, "****");
    assert_eq!(logged["shown"], hide(errors.to_string()));
    assert_eq!(logged["debug"], hide(format!("{errors:?}")));
}
