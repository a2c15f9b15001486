//! `#[sensitive(nested)]` leaves a field to its own `strict` type.

use std::collections::BTreeMap;

use sensitive_core::{Sensitive, Serialize};
use serde_json::json;

#[derive(Serialize, Sensitive)]
#[sensitive(debug, strict)]
struct Phone(#[sensitive(phone)] &'static str);

#[derive(Serialize, Sensitive)]
#[sensitive(debug, strict)]
struct Contact<T> {
    #[sensitive(nested)]
    first: T,
    #[sensitive(nested)]
    others: BTreeMap<String, Vec<Phone>>,
    #[sensitive(nested)]
    next: Option<Box<Self>>,
}

#[test]
fn the_nested_types_rules_apply() {
    let others = [("home".into(), vec![Phone("555-0199")])].into();
    let contact = Contact { first: Phone("555-0123"), others, next: None };
    assert_eq!(
        format!("{contact:?}"),
        r#"Contact { first: Phone("***-0123"), others: {"home": [Phone("***-0199")]}, next: None }"#
    );
    assert_eq!(
        json!(contact),
        json!({ "first": "***-0123", "others": { "home": ["***-0199"] }, "next": null })
    );
    assert!(Contact::<Phone>::protected_fields().is_empty());
}
