//! Column types with `index`, and the index key.

use sensitive_core::{
    BlindIndex, ColumnType, Context, Deserialize, ErrorKind, Indexed, Key, KeyId, Keyring,
    Sensitive, Serialize, Stored,
};
use serde_json::{Value, json};

use crate::common::{assert_has, assert_lacks, key, keys};

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
#[sensitive(column, index(ignore_case))]
struct Email(#[encrypt(at_rest, label = "user.email")] String);

/// The same column, in the release before the one that indexes it.
#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
#[sensitive(column)]
struct Unindexed(#[encrypt(at_rest, accept_plaintext, label = "user.email")] String);

fn maria() -> Email {
    Email("Maria@example.com".into())
}

fn under(keyring: Keyring) -> Context {
    Context::new().keyring(keyring)
}

fn indexing() -> Context {
    under(keys().with_index_key(key(9)))
}

#[test]
fn the_frozen_cells_still_open_and_have_the_same_index() {
    #[derive(Serialize, Deserialize, Sensitive)]
    #[sensitive(column, index)]
    struct Exact(#[encrypt(at_rest, label = "user.field")] Value);
    #[derive(Serialize, Deserialize, Sensitive)]
    #[sensitive(column, index(ignore_case))]
    struct Lowered(#[encrypt(at_rest, label = "user.field")] Value);
    #[derive(Serialize, Deserialize, Sensitive)]
    #[sensitive(column, index(last = 4, digits))]
    struct LastFour(#[encrypt(at_rest, label = "user.field")] Value);

    #[derive(Deserialize)]
    struct Case {
        options: String,
        binding: String,
        value: Value,
        cell: String,
    }

    fn check<T: Indexed>(case: &Case) {
        let value = T::from_cell(&case.cell).unwrap();
        assert_eq!(Context::revealed().run(|| json!(value)), case.value);
        assert_eq!(value.index().unwrap(), case.cell[..30], "{}", case.value);
        let written = value.to_cell().unwrap();
        assert_eq!((&written[..31], written.len()), (&case.cell[..31], case.cell.len()));
        assert_eq!(T::cell_width(case.value.to_string().len()), Some(written.len()));
    }

    let cases: Vec<Case> = serde_json::from_str(include_str!("../fixtures/cells-v1.json")).unwrap();
    assert_eq!(cases.len(), 22);
    let index_key = Key::from_bytes(std::array::from_fn(|at| 32 + u8::try_from(at).unwrap()));
    for case in &cases {
        under(keys().with_index_key(index_key.clone())).bind(&case.binding).run(|| {
            match &*case.options {
                "" => check::<Exact>(case),
                "ignore_case" => check::<Lowered>(case),
                _ => check::<LastFour>(case),
            }
        });
    }
}

#[test]
fn the_index_stays_through_a_rotation_and_is_found_while_its_own_key_is_replaced() {
    let before =
        under(Keyring::new(key(1)).with_index_key(key(9))).run(|| maria().to_cell()).unwrap();
    let rotated = Keyring::new(key(2)).with_old_key(key(1)).with_index_key(key(9));
    let after = under(rotated.clone()).run(|| maria().to_cell()).unwrap();
    assert_eq!(before[..30], after[..30]);
    assert_eq!(
        [&before, &after].map(|cell| KeyId::of(cell)),
        [Some(key(1).id()), Some(key(2).id())]
    );

    under(rotated.with_index_key(key(8)).with_old_index_key(key(9))).run(|| {
        let new = maria().index().unwrap();
        assert_ne!(new, before[..30]);
        assert_eq!(maria().lookup().unwrap(), [&new, &before[..30]]);
    });
}

#[test]
fn writing_needs_an_index_key_and_reading_does_not() {
    let cell = indexing().run(|| maria().to_cell()).unwrap();
    for keyring in [keys(), keys().with_old_index_key(key(9))] {
        under(keyring).run(|| {
            assert_eq!(Email::from_cell(&cell), Ok(maria()));
            let errors =
                [maria().to_cell().err(), maria().lookup().err(), Email::first_key_id().err()];
            for error in errors.map(Option::unwrap) {
                assert_eq!(error.kind(), ErrorKind::NoKey);
                assert_has(&error.to_string(), "`Keyring::with_index_key`");
            }
            assert_eq!(Unindexed::first_key_id(), Ok(keys().first_key_id()));
        });
    }
}

#[test]
fn a_cell_opens_wherever_its_token_does() {
    #[derive(Deserialize, Sensitive)]
    struct Request(#[encrypt(accept_plaintext, label = "user.email")] String);

    let (cell, text) = (indexing().run(|| maria().to_cell()).unwrap(), maria().0);
    indexing().run(|| {
        assert_eq!(Unindexed::from_cell(&cell).unwrap().0, text);
        assert_eq!(Email::from_cell(&cell[31..]), Ok(maria()));
        assert_eq!(Email::from_cell(&format!("{cell}   ")), Ok(maria()));
        assert_eq!(serde_json::from_value::<Stored<Email>>(json!(cell)).unwrap().0, maria());
        assert_eq!(serde_json::from_value::<Request>(json!(cell)).unwrap().0, text);
        assert!(json!(Stored(maria())).as_str().unwrap().starts_with("enc1_"));
    });
    assert_eq!(keys().field("user.email").decrypt(&cell), Ok(text.clone()));

    let old = crate::common::KEY.parse().unwrap();
    let rewrapped =
        Keyring::new(key(2)).with_old_key(old).field("user.email").rewrap(&cell).unwrap();
    assert_eq!(rewrapped[..31], cell[..31]);
    assert_eq!(Keyring::new(key(2)).field("user.email").decrypt(&rewrapped), Ok(text));
}

#[test]
fn a_cell_is_never_taken_for_a_value() {
    indexing().run(|| {
        let cell = maria().to_cell().unwrap();
        let posted = serde_json::from_value::<Email>(json!(cell)).unwrap_err();
        assert_has(&posted.to_string(), "found a token");
        let held = Email(cell.clone());
        for error in [held.to_cell().err(), held.index().err(), Email::from_plain_text(&cell).err()]
        {
            let error = error.unwrap();
            assert_eq!(error.kind(), ErrorKind::WrongView);
            assert_lacks(&error.to_string(), "ix1_");
        }
    });
}

#[test]
fn a_cell_that_was_cut_short_is_never_plaintext() {
    #[derive(Serialize, Deserialize, Sensitive, Debug)]
    #[sensitive(column, index)]
    struct Migrating(#[encrypt(at_rest, accept_plaintext, label = "user.email")] String);

    indexing().run(|| {
        let cell = maria().to_cell().unwrap();
        for end in "ix1_".len()..cell.len() {
            let found = Migrating::inspect(&cell[..end]);
            assert!(found.value().is_err() && !found.has_plaintext(), "{end}");
        }
        assert_eq!(Migrating::from_cell("ix1_@example.com").unwrap().0, "ix1_@example.com");
        assert_eq!(Unindexed::from_cell("ix1_abc").unwrap().0, "ix1_abc");
    });
}

#[test]
fn a_value_with_no_one_spelling_has_no_index() {
    #[derive(Serialize, Deserialize, Sensitive)]
    #[sensitive(column, index)]
    struct Tags(#[encrypt(at_rest, label = "user.tags")] std::collections::HashSet<String>);

    let error = indexing().run(|| Tags(["a".into()].into()).to_cell()).unwrap_err();
    assert_eq!((error.kind(), error.field()), (ErrorKind::Unwritable, Some("Tags")));
}

#[test]
fn a_blind_index_uses_the_index_key_only_if_it_says_so() {
    const EMAIL: BlindIndex = BlindIndex::new("user.email");
    let of = |index: BlindIndex, keyring| under(keyring).run(|| index.of("ana@example.com"));
    let both = Keyring::new(key(1)).with_index_key(key(9));
    assert_eq!(of(EMAIL, both.clone()), of(EMAIL, Keyring::new(key(1))));
    // So a retired data key can become the index key, and no stored index changes.
    assert_eq!(of(EMAIL.with_index_key(), both), of(EMAIL, Keyring::new(key(9))));
    assert_eq!(of(EMAIL.with_index_key(), keys()).unwrap_err().kind(), ErrorKind::NoKey);
}

#[test]
fn a_key_id_is_read_from_a_token_and_from_nothing_else() {
    let token = keys().field("a").encrypt(&"long ".repeat(20)).unwrap();
    for text in [&token, &token[..48]] {
        assert_eq!(json!(KeyId::of(text)), "911878b9");
    }
    for text in ["", "enc1_", &token[..47], &token[1..], &format!("{token} ")] {
        assert_eq!(KeyId::of(text), None);
    }
}
