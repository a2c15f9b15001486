//! `examples/sqlite`.

use super::programs::{assert_as_expected, example, succeed};

#[test]
fn prints_what_is_expected() {
    let printed = succeed(&mut example("sqlite"));
    let (before, after) = printed.split_once(r#"{"id":"#).unwrap();
    let (id, after) = after.split_once(',').unwrap();
    assert_ne!(id.parse::<u64>().unwrap(), 1);
    assert_as_expected("sqlite", &format!(r#"{before}{{"id":...,{after}"#));
}
