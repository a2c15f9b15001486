//! `scan` and `no_match = "keep"` on fields, alone and with `hash`.

use sensitive_core::{Deserialize, Sensitive, Serialize};
use serde_json::json;
use serde_json::value::RawValue;

use crate::common::{assert_has, json, read, value};

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(debug)]
struct Scanned<T>(#[sensitive(scan, reject_masked)] T);

#[derive(Serialize, Sensitive)]
struct Kept<T>(#[sensitive(pattern = r"\d{7}", no_match = "keep")] T);

#[derive(Serialize, Sensitive)]
struct Hashed(#[sensitive(hash)] &'static str);

fn pseudonym(text: &'static str) -> String {
    value(Hashed(text)).as_str().unwrap().to_owned()
}

#[test]
fn a_list_chooses_the_detectors() {
    #[derive(Serialize, Sensitive)]
    struct Note(#[sensitive(scan(card, ip), mask = "#")] &'static str);

    let note = "ana@example.com 4111111111111111 10.0.0.1";
    assert_eq!(value(Note(note)), "ana@example.com ############1111 10.0.#.#");
    assert_eq!(value(Scanned(note)), "a****@example.com ************1111 10.0.0.1");
    assert_eq!(
        format!("{:?}", Scanned(("ana@example.com", 1))),
        r#"Scanned(("a****@example.com", 1))"#
    );
}

#[test]
fn a_number_or_a_bool_with_no_find_keeps_its_type() {
    let body = json!({"ok": true, "phone": 5_550_123, "ratio": 0.5, "status": 200});
    let expected = r#"{"ok":true,"phone":"*******","ratio":0.5,"status":200}"#;
    assert_eq!(json(Kept(&body)), expected);
    assert_eq!(json(Kept(RawValue::from_string(body.to_string()).unwrap())), expected);
    assert_eq!(serde_yaml_ng::to_string(&Kept((200, true))).unwrap(), "- 200\n- true\n");
    assert_eq!(
        json(Scanned((200, 4_111_111_111_111_111_u64, f64::NAN))),
        r#"[200,"************1111",null]"#
    );
}

#[test]
fn in_a_binary_format_the_type_does_not_depend_on_the_value() {
    let bytes = postcard::to_stdvec(&Kept([200, 5_550_123])).unwrap();
    assert_eq!(postcard::from_bytes::<[String; 2]>(&bytes).unwrap(), ["200", "*******"]);
}

#[test]
fn each_find_becomes_the_pseudonym_that_a_whole_field_would() {
    #[derive(Serialize, Sensitive)]
    struct Line {
        #[sensitive(hash, scan)]
        scanned: &'static str,
        #[sensitive(pattern = r"user=(\w+)", group = 1, hash)]
        strict: [&'static str; 3],
        #[sensitive(pattern = r"\d+", no_match = "keep", hash)]
        lenient: [&'static str; 2],
    }

    let line = Line {
        scanned: "from ana@example.com to bob@example.com",
        strict: ["user=ana ok", "ana", ""],
        lenient: ["order 17", "no order"],
    };
    let expected = json!({
        "scanned": format!("from {} to {}", pseudonym("ana@example.com"), pseudonym("bob@example.com")),
        "strict": [format!("user={} ok", pseudonym("ana")), "****", ""],
        "lenient": [format!("order {}", pseudonym("17")), "no order"],
    });
    assert_eq!(value(&line), expected);

    assert_has(&serde_json::to_string(&line).unwrap_err().to_string(), "field `scanned` of `Line`");
    assert_has(&sensitive_core::masked(&line).to_string(), r#""scanned":"from **** to ****""#);
}

#[test]
fn reject_masked_refuses_a_text_with_a_masked_find() {
    #[derive(Deserialize, Sensitive)]
    struct Pseudonymous(#[sensitive(scan, hash, reject_masked)] String);

    for text in ["mail ana@example.com", "call +33 1 23 45 67 89", "2 * 3 ** 4"] {
        assert_eq!(read::<Scanned<String>>(&json(text)).unwrap().0, text);
        assert_eq!(read::<Pseudonymous>(&json(text)).unwrap().0, text);
        assert_eq!(read::<Scanned<String>>(&json(Scanned(text))).is_ok(), text.starts_with('2'));
    }
    assert!(read::<Pseudonymous>(&json(format!("mail {}.", pseudonym("ana")))).is_err());
}
