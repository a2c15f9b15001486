//! Every cell of the views table.

use sensitive_core::{
    Audience, Context, Deserialize, Sensitive, Serialize, masked, revealed, stored,
};
use serde_json::{Value, json};

use crate::common::{assert_has, json, keyed, keys, value};

const SUPPORT: Audience = Audience::new("support");
const BILLING: Audience = Audience::new("billing");

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
struct Row {
    #[sensitive(keep_back = 1, reveal = [BILLING, SUPPORT])]
    masked: String,
    #[sensitive(keep_back = 1, log_only)]
    log_only: String,
    #[encrypt(deterministic)]
    encrypted: u8,
    #[encrypt(deterministic)]
    #[sensitive(keep_back = 1, reveal = [SUPPORT])]
    both: String,
    #[obfuscate]
    id: u32,
}

fn row() -> Row {
    Row { masked: "abc".into(), log_only: "def".into(), encrypted: 7, both: "ghi".into(), id: 23 }
}

fn cells(view: impl Serialize) -> Value {
    let row = value(view);
    ["masked", "log_only", "encrypted", "both", "id"]
        .iter()
        .map(|&field| row[field].clone())
        .collect()
}

fn tokens() -> (String, String) {
    let field = |label| keys().field(label).deterministic();
    (field("encrypted").encrypt(&7).unwrap(), field("both").encrypt("ghi").unwrap())
}

#[test]
fn plain_view() {
    let ((encrypted, both), id) = (tokens(), keys().id("id").obfuscate(23_u32).unwrap());
    assert_ne!(id, 23);
    assert_eq!(cells(row()), json!(["**c", "def", encrypted, both, id]));
    assert_eq!(cells(Context::new().apply(row())), cells(row()));
}

#[test]
fn masked_view() {
    assert_eq!(cells(masked(&row())), json!(["**c", "**f", "****", "**i", "****"]));
}

#[test]
fn stored_view() {
    let (encrypted, both) = tokens();
    assert_eq!(cells(stored(&row())), json!(["abc", "def", encrypted, both, 23]));
}

#[test]
fn revealed_view() {
    assert_eq!(cells(revealed(&row())), json!(["abc", "def", 7, "ghi", 23]));
}

#[test]
fn an_audience_lifts_its_masks_and_never_replaces_a_token() {
    let (encrypted, both) = tokens();
    let plain = cells(Context::new().audience(SUPPORT).apply(row()));
    assert_eq!(
        plain.as_array().unwrap()[..4],
        [json!("abc"), json!("def"), json!(encrypted), json!(both)]
    );
    assert_eq!(
        cells(Context::masked().audience(SUPPORT).apply(row())),
        json!(["abc", "**f", "****", "ghi", "****"])
    );
    assert_eq!(
        cells(Context::masked().audience(BILLING).apply(row())),
        json!(["abc", "**f", "****", "**i", "****"])
    );
    assert_eq!(cells(Context::new().audience(Audience::new("other")).apply(row())), cells(row()));
}

#[test]
fn the_lossless_views_read_what_they_write() {
    for context in [Context::stored(), Context::revealed()] {
        let text = json(context.apply(row()));
        assert_eq!(
            keyed().run(|| context.run(|| serde_json::from_str::<Row>(&text))).unwrap(),
            row()
        );
    }
}

#[test]
fn the_masked_view_reads_as_the_plain_one() {
    let read =
        |text: String| Context::masked().keyring(keys()).run(|| serde_json::from_str::<Row>(&text));
    assert_eq!(read(json(row())).unwrap(), Row { masked: "**c".into(), ..row() });
    assert_has(&read(json(revealed(row()))).unwrap_err().to_string(), "expected an `enc1_` token");
}

#[test]
fn none_stays_null_in_every_view() {
    #[derive(Serialize, Sensitive)]
    struct Nulls(
        #[sensitive] Option<u8>,
        #[encrypt] Option<u8>,
        #[obfuscate] Option<u64>,
        #[sensitive(hash)] Option<u8>,
    );

    for context in [Context::new(), Context::masked(), Context::stored(), Context::revealed()] {
        assert_eq!(json(context.apply(Nulls(None, None, None, None))), "[null,null,null,null]");
    }
}
