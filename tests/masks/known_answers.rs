use sensitive_core::{Deserialize, Sensitive, Serialize};

use crate::common::{read, value};

#[derive(Deserialize)]
struct Case {
    rule: String,
    input: String,
    expected: String,
}

/// A rule as the audit list spells it, the text it writes, and whether it reads a text.
type Derived = (&'static str, fn(&str) -> serde_json::Value, fn(&str) -> bool);

macro_rules! derived {
    ($([$($rule:tt)*])*) => {[$({
        #[derive(Serialize, Sensitive)]
        struct Written<'a>(#[sensitive($($rule)*)] &'a str);
        #[derive(Deserialize, Sensitive)]
        struct Read(#[sensitive($($rule)*, reject_masked)] String);
        let derived: Derived = (
            Written::protected_fields()[0].rules(),
            |text| value(Written(text)),
            |text| read::<Read>(&value(text).to_string()).is_ok_and(|read| read.0 == text),
        );
        derived
    }),*]};
}

fn cases() -> Vec<(Case, Derived)> {
    let rules = derived! {
        [mask = "*", keep_front = 2, keep_back = 4]
        [keep_front = 2, keep_back = 2]
        [keep_front = 1, keep_back = 4]
        [mask = "*"]
        [keep_front = 4, keep_back = 4]
        [keep_front = 2]
        [mask = "•", keep_front = 2]
        [keep_front = 2, keep_back = 4]
        [keep_front = 1]
        [keep_front = 2, keep_back = 1]
        [keep_back = 4, width = 4]
        [pattern = r"^(\w{5})(\w+)(\w{3})$", group = 2]
        [pattern = r"^(\d{3})\d{4}(\d{4})$", replace = "$1****$2"]
        [pattern = r"\d*"]
        [pattern = r"\d{7}", no_match = "keep"]
        [email]
        [name]
        [phone]
        [phone, keep_front = 3]
        [card]
        [card, keep_front = 6]
        [id_number]
        [id_number, keep_front = 6]
        [ip]
    };
    let cases: Vec<Case> = serde_json::from_str(include_str!("../cases/masking.json")).unwrap();
    assert_eq!(cases.len(), 38);
    let with_rule = |case: Case| {
        let rule = rules.iter().find(|rule| rule.0 == format!("sensitive({})", case.rule));
        (case, *rule.unwrap())
    };
    cases.into_iter().map(with_rule).collect()
}

#[test]
fn every_case_gives_its_answer() {
    for (case, (_, write, _)) in cases() {
        assert_eq!(write(&case.input), case.expected, "{} on {}", case.rule, case.input);
    }
}

#[test]
fn reject_masked_takes_every_input_and_refuses_every_masked_answer() {
    for (case, (_, _, reads)) in cases() {
        assert!(reads(&case.input), "{} on {}", case.rule, case.input);
        assert_eq!(
            reads(&case.expected),
            case.expected == case.input,
            "{} on {}",
            case.rule,
            case.expected
        );
    }
}
