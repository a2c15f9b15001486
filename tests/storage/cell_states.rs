//! What `inspect` tells of a cell, and how it is renewed.

use std::collections::{HashMap, HashSet};

use sensitive_core::{
    ColumnType, Context, Deserialize, ErrorKind, IndexState, Keyring, Sensitive, Serialize,
};
use serde_json::{Value, json};

use crate::common::{assert_lacks, key};

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
#[sensitive(column, index)]
struct Email(#[encrypt(at_rest, accept_plaintext, label = "email")] String);

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
#[sensitive(column)]
struct Bare(#[encrypt(at_rest, label = "email")] String);

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
#[sensitive(column)]
struct Profile {
    #[encrypt(at_rest, accept_plaintext, label = "pin")]
    pin: Option<u16>,
    #[encrypt(deterministic, label = "code")]
    code: String,
    note: String,
}

fn old() -> Keyring {
    Keyring::new(key(1)).with_index_key(key(8))
}

fn rotating() -> Keyring {
    Keyring::new(key(2)).with_old_key(key(1)).with_index_key(key(9)).with_old_index_key(key(8))
}

fn new() -> Keyring {
    Keyring::new(key(2)).with_index_key(key(9))
}

fn under<R>(keyring: Keyring, work: impl FnOnce() -> R) -> R {
    Context::new().keyring(keyring).run(work)
}

fn cell(keyring: Keyring, text: &str) -> String {
    under(keyring, || Email(text.into()).to_cell()).unwrap()
}

#[test]
fn each_state_of_a_token_column_is_told_and_renewed() {
    let (current, one, two) = (cell(new(), "ana"), [key(1).id()], [key(2).id()]);
    for (cell, key_ids, index) in [
        (current.clone(), &two[..], IndexState::Current),
        (cell(old().with_index_key(key(9)), "ana"), &one, IndexState::Current),
        (cell(new().with_index_key(key(8)), "ana"), &two, IndexState::OldKey),
        (cell(new().with_index_key(key(7)), "ana"), &two, IndexState::Stale),
        ([&cell(new(), "bob")[..31], &current[31..]].concat(), &two, IndexState::Stale),
        (current[31..].to_owned(), &two, IndexState::Missing),
        ("ana".to_owned(), &[], IndexState::Missing),
    ] {
        let found = under(rotating(), || Email::inspect(&cell));
        assert_eq!((found.key_ids(), found.index()), (key_ids, index));
        assert_eq!((found.has_plaintext(), found.is_current()), (cell == "ana", cell == current));
        assert_lacks(&format!("{found:?}"), "ana");

        let renewed = under(rotating(), || found.renewed()).unwrap();
        let again = under(new(), || Email::inspect(&renewed));
        assert!(again.is_current());
        assert_eq!(again.value(), Ok(&Email("ana".into())));
    }
}

#[test]
fn an_unreadable_cell_still_tells_its_key_and_is_not_renewed() {
    under(new(), || {
        let found = Bare::inspect(&cell(old(), "ana"));
        assert_eq!((found.key_ids(), found.is_current()), (&[key(1).id()][..], false));
        assert_eq!(found.renewed().unwrap_err().kind(), ErrorKind::UnknownKey);

        // Whoever can write the column must not get a value of theirs encrypted.
        let found = Bare::inspect("ana");
        assert!(found.has_plaintext() && !found.is_current());
        assert_eq!(found.renewed().unwrap_err().kind(), ErrorKind::NotAToken);
    });
}

#[test]
fn a_cell_follows_a_change_of_its_type() {
    #[derive(Serialize, Deserialize, Sensitive)]
    #[sensitive(column)]
    struct Searched(#[encrypt(at_rest, deterministic, label = "email")] String);

    under(new(), || {
        let indexed = Bare::inspect(&cell(new(), "ana"));
        assert_eq!(indexed.index(), IndexState::Stale);
        let bare = indexed.renewed().unwrap();
        assert!(bare.starts_with("enc1_") && Bare::inspect(&bare).is_current());

        let (random, wanted) =
            (Searched::inspect(&bare), Searched("ana".into()).to_cell().unwrap());
        assert_eq!((random.index(), random.renewed()), (IndexState::Stale, Ok(wanted.clone())));
        assert!(Searched::inspect(&wanted).is_current());
    });
}

#[test]
fn a_json_column_counts_only_its_own_tokens_and_keeps_all_else() {
    let foreign = Keyring::new(key(5)).field("pin").encrypt(&1).unwrap();
    let code = |keyring: Keyring| keyring.field("code").deterministic().encrypt("x").unwrap();
    let pin = new().field("pin").encrypt(&4821).unwrap();
    let json = |code| {
        format!(r#"{{"newer": 1.50, "pin": "{pin}", "code": "{code}", "note": "{foreign}"}}"#)
    };

    let found = under(rotating(), || Profile::inspect(&json(code(old()))));
    let mut both = [key(1).id(), key(2).id()];
    both.sort();
    assert_eq!((found.key_ids(), found.is_current()), (&both[..], false));
    assert_eq!(under(rotating(), || found.renewed()), Ok(json(code(new()))));
    assert!(under(new(), || Profile::inspect(&json(code(new())))).is_current());
}

#[test]
fn plaintext_in_a_json_column_is_told_and_null_is_not() {
    under(new(), || {
        let code = new().field("code").deterministic().encrypt("x").unwrap();
        let inspect = |pin: Value| {
            Profile::inspect(&json!({ "pin": pin, "code": code, "note": "" }).to_string())
        };
        assert!(inspect(Value::Null).is_current());
        for found in [inspect(json!(4821)), inspect(json!("4821"))] {
            assert!(found.has_plaintext() && !found.is_current());
            let again = Profile::inspect(&found.renewed().unwrap());
            assert_eq!((again.is_current(), again.value().unwrap().pin), (true, Some(4821)));
        }
        let refused = Profile::inspect(r#"{"pin": null, "code": "x", "note": ""}"#);
        assert!(refused.has_plaintext() && refused.value().is_err());
    });
}

#[test]
fn a_cell_under_an_old_binding_is_bound_anew() {
    fn check<T: ColumnType>(value: &T) {
        let unbound = under(new(), || value.to_cell()).unwrap();
        let renewed = new().scope().bind("acme").with_old_binding("").run_sync(|| {
            let found = T::inspect(&unbound);
            assert!(found.value().is_ok() && !found.is_current());
            found.renewed().unwrap()
        });
        assert!(new().scope().bind("acme").run_sync(|| T::inspect(&renewed)).is_current());
    }
    check(&Email("ana".into()));
    check(&Bare("ana".into()));
    check(&Profile { pin: Some(1), code: "x".into(), note: String::new() });
}

#[test]
fn values_compare_by_content_and_by_the_order_of_lists_alone() {
    #[derive(Serialize, Deserialize, Sensitive, Default)]
    #[sensitive(column)]
    struct Mixed {
        #[sensitive]
        list: Vec<u8>,
        set: HashSet<u8>,
        map: HashMap<u8, u8>,
    }

    let list = |list: &[u8]| Mixed { list: list.into(), ..Mixed::default() };
    assert!(list(&[1, 2]).same_value(&list(&[1, 2])));
    assert!(!list(&[1, 2]).same_value(&list(&[2, 1])) && !list(&[1, 2]).same_value(&list(&[1, 3])));

    let set = |end| Mixed { set: (0..end).collect(), ..Mixed::default() };
    let map = |value| Mixed { map: (0..9).map(|n| (n, value)).collect(), ..Mixed::default() };
    assert!((0..20).all(|end| set(end).same_value(&set(end))) && map(1).same_value(&map(1)));
    assert!(!set(8).same_value(&set(9)) && !map(1).same_value(&map(2)));
}
