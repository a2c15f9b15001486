//! Any value that encrypts comes back equal, and only what JSON cannot carry is refused.

use std::collections::BTreeMap;

use proptest::prelude::*;
use sensitive_core::{Deserialize, Sensitive, Serialize, Stored};

use crate::common::{keyed, keys, seeded};

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug, Clone)]
enum Tree {
    Unit,
    Numbers(i128, u128, f32, f64),
    Text(#[sensitive(email, reject_masked)] String, char),
    Maybe(Option<Option<bool>>),
    Sealed(#[encrypt] Box<Tree>),
    List(Vec<Option<Tree>>),
    Map { entries: BTreeMap<i16, Tree> },
}

impl Tree {
    fn fits_json(&self) -> bool {
        match self {
            Self::Unit | Self::Text(..) => true,
            Self::Numbers(_, _, narrow, wide) => narrow.is_finite() && wide.is_finite(),
            Self::Maybe(maybe) => *maybe != Some(None),
            Self::Sealed(inner) => inner.fits_json(),
            Self::List(items) => items.iter().flatten().all(Self::fits_json),
            Self::Map { entries } => entries.values().all(Self::fits_json),
        }
    }
}

fn any_tree() -> impl Strategy<Value = Tree> {
    let leaf =
        prop_oneof![
            Just(Tree::Unit),
            (any::<(i128, u128, u32)>(), prop::num::f64::ANY)
                .prop_map(|((a, b, c), d)| Tree::Numbers(a, b, f32::from_bits(c), d)),
            ("(?s).{0,20}|\\*{4}", any::<char>()).prop_map(|(text, c)| Tree::Text(text, c)),
            any::<Option<Option<bool>>>().prop_map(Tree::Maybe),
        ];
    leaf.prop_recursive(4, 16, 3, |inner| {
        prop_oneof![
            inner.clone().prop_map(|tree| Tree::Sealed(Box::new(tree))),
            prop::collection::vec(prop::option::of(inner.clone()), 0..3).prop_map(Tree::List),
            prop::collection::btree_map(any::<i16>(), inner, 0..3)
                .prop_map(|entries| Tree::Map { entries }),
        ]
    })
}

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
struct Record(#[encrypt] Option<Tree>, #[encrypt(accept_plaintext)] Tree);

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
#[sensitive(explicit)]
struct AtRest(
    #[encrypt(at_rest)]
    #[sensitive(name)]
    Option<Tree>,
    #[sensitive(name)] String,
);

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_tree_comes_back_or_is_refused(tree in any_tree()) {
        let record = Record(Some(tree.clone()), tree.clone());
        let field = keys().field("a");
        let back = keyed().run(|| [
            serde_json::to_vec(&record).ok().map(|bytes| serde_json::from_slice::<Record>(&bytes).unwrap()),
            postcard::to_stdvec(&record).ok().map(|bytes| postcard::from_bytes(&bytes).unwrap()),
            rmp_serde::to_vec(&record).ok().map(|bytes| rmp_serde::from_slice(&bytes).unwrap()),
            field.encrypt(&record).ok().map(|token| field.decrypt(&field.rewrap(&token).unwrap()).unwrap()),
        ]);
        for back in back {
            prop_assert_eq!(back.as_ref(), tree.fits_json().then_some(&record));
        }
    }

    #[test]
    fn any_stored_tree_comes_back_or_is_refused(tree in any_tree(), name in ".{0,9}") {
        let record = Stored(AtRest(Some(tree.clone()), name));
        let back = keyed().run(|| [
            serde_json::to_vec(&record).ok().map(|bytes| serde_json::from_slice::<Stored<AtRest>>(&bytes).unwrap()),
            postcard::to_stdvec(&record).ok().map(|bytes| postcard::from_bytes(&bytes).unwrap()),
            rmp_serde::to_vec(&record).ok().map(|bytes| rmp_serde::from_slice(&bytes).unwrap()),
        ]);
        for back in back {
            prop_assert_eq!(back.as_ref(), tree.fits_json().then_some(&record));
        }
    }

    #[test]
    fn any_id_comes_back(id in any::<u128>(), bits in 32_u32..=128) {
        let (cipher, id) = (keys().id("a").bits(bits), id >> (128 - bits));
        let public = cipher.obfuscate(id).unwrap();
        prop_assert!(128 - public.leading_zeros() <= bits);
        prop_assert_eq!(cipher.deobfuscate(public), Ok(id));
    }
}

#[derive(Serialize, Sensitive)]
struct Strings<'a>(
    #[encrypt(deterministic, label = "a")] String,
    #[encrypt(deterministic, label = "a")] Option<&'a str>,
);

proptest! {
    #![proptest_config(seeded(600))]

    /// Short strings take a path of their own, so the lengths lie on both sides of its limits.
    #[test]
    fn a_string_field_has_the_token_of_any_other_value(
        text in "[a-zé😀\x7f]{0,8}[a-z]{0,100}|(?s).{0,6}|[\"\\\\\x1f ]",
        binding in "[a-z]{0,2}|[a-z]{90,96}",
    ) {
        let token = keys().field("a").bind(&binding).deterministic().encrypt(&text).unwrap();
        let written = postcard::to_stdvec(&keyed().bind(&binding).apply(Strings(text.clone(), Some(&text))));
        prop_assert_eq!(written, postcard::to_stdvec(&(&token, Some(&token))));
    }
}
