use crate::common::keyed;
use crate::{protect, rules};

#[test]
fn map_keys_masks_keys_and_loses_no_entry() {
    assert_eq!(
        protect(
            r#"{"$.by": {"email": true, "map_keys": true}}"#,
            r#"{"by":[{"al@example.com":null,"ana@example.com":null},{"ana@example.com":null}]}"#
        ),
        r#"{"by":[{"a****@example.com":null,"a****@example.com#2":null},{"a****@example.com":null}]}"#
    );
}

#[test]
fn an_allow_list_can_hide_every_key_that_it_does_not_name() {
    let config = r#"{"otherwise": {"redact": true, "map_keys": true}, "$.by.total": "public", "$.meta": "public", "$.ids.*": {"replace": 0}}"#;
    assert_eq!(
        protect(
            config,
            r#"{"by":{"ana@example.com":1,"bo@example.com":2,"total":3},"ids":{"ana":1},"meta":{"a":1},"new":4}"#
        ),
        r#"{"by":{"****":"****","****#2":"****","total":3},"ids":{"****":0},"meta":{"a":1},"****":"****"}"#
    );
}

#[test]
fn the_scan_searches_keys() {
    assert_eq!(
        protect(
            r#"{"scan": true}"#,
            r#"{"a****@example.com":0,"al@example.com":1,"ana@example.com":2,"k8s":3}"#
        ),
        r#"{"a****@example.com":0,"a****@example.com#2":1,"a****@example.com#3":2,"k8s":3}"#
    );
}

#[test]
fn a_token_under_a_masked_key_still_opens() {
    let rules = rules(r#"{"scan": true, "$.*": "encrypt"}"#);
    let restored =
        keyed().run(|| rules.restore_json(&rules.protect_json(br#"{"ana@example.com":1}"#)?));
    assert_eq!(restored.unwrap(), br#"{"a****@example.com":1}"#);
}
