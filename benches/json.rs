//! `protect_json` against parsing to a `Value`, editing it and writing it back.

#[path = "../tests/common/allocator.rs"]
mod allocator;
mod common;

use std::hint::black_box;

use sensitive_core::{Mask, Rules};
use serde_json::{Value, json};

/// About `size` bytes of users with ten keys each, one of which is masked.
fn document(size: usize) -> Vec<u8> {
    let user = |id: usize| {
        json!({
            "id": 1_000_000 + id, "active": true, "name": "Maria Example", "email": format!("maria.{id:06}@example.com"),
            "city": "Lisbon", "plan": "professional", "score": 12.5, "created": "2026-01-02T03:04:05Z",
            "tags": ["a", "b"], "referrer": null,
        })
    };
    let count = size.div_ceil(user(0).to_string().len());
    serde_json::to_vec(&json!({ "users": (0..count).map(user).collect::<Vec<_>>() })).unwrap()
}

/// Goes straight to the keys, which is the least that editing a tree can cost.
fn through_a_tree(json: &[u8]) -> Vec<u8> {
    let mut tree: Value = serde_json::from_slice(json).unwrap();
    for user in tree["users"].as_array_mut().unwrap() {
        let email = &mut user["email"];
        *email = Mask::email().apply(email.as_str().unwrap()).into();
    }
    serde_json::to_vec(&tree).unwrap()
}

fn main() {
    common::heading();
    let rules = |path| Rules::builder().path(path, Mask::email()).build().unwrap();
    for path in ["$.users[*].email", "$..email"] {
        for (name, size) in [("1 KB", 1_000), ("1 MB", 1_000_000)] {
            let (rules, json) = (rules(path), document(size));
            assert_eq!(rules.protect_json(&json).unwrap(), through_a_tree(&json));
            common::compare(
                &format!("protect_json, {path}, {name} / Value"),
                || drop(black_box(rules.protect_json(black_box(&json)))),
                || drop(black_box(through_a_tree(black_box(&json)))),
            );
        }
    }
    if common::is_selected("growth") {
        let rules = rules("$..email");
        for json in [1_000, 10_000, 1_000_000, 10_000_000].map(document) {
            let work = || drop(black_box(rules.protect_json(&json)));
            let (nanoseconds, ((), usage)) =
                (common::time(work), allocator::measure(usize::MAX, work));
            let size = json.len() as f64;
            println!(
                "growth: {size:>8} bytes, {:.2} ns a byte, peak memory {:.2}x in {} allocations",
                nanoseconds / size,
                usage.peak as f64 / size,
                usage.allocations,
            );
        }
    }
}
