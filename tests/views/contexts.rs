use std::panic::{AssertUnwindSafe, catch_unwind};

use sensitive_core::{Audience, Context, Keyring, Sensitive, Serialize, masked, revealed, stored};

use crate::common::{Failing, json, key, keys, value};

const SUPPORT: Audience = Audience::new("support");

#[derive(Serialize, Sensitive)]
struct Secret(#[sensitive(reveal = [SUPPORT])] &'static str);

#[derive(Serialize, Sensitive)]
struct Sealed(#[encrypt(deterministic)] u8);

struct Precision(usize);

fn truncate(text: &str, context: &Context) -> String {
    text.chars().take(context.get::<Precision>().map_or(0, |precision| precision.0)).collect()
}

#[derive(Serialize, Sensitive)]
struct Position(#[sensitive(with = truncate)] [f64; 2]);

#[test]
fn with_reads_typed_values() {
    let position = Position([38.7223, 41.1579]);
    assert_eq!(json(&position), r#"["",""]"#);
    assert_eq!(
        json(Context::new().with(Precision(9)).with(1_u8).with(Precision(4)).apply(&position)),
        r#"["38.7","41.1"]"#
    );
}

#[test]
fn an_inner_context_has_its_own_view_audiences_and_values() {
    let outer = Context::revealed().audience(SUPPORT).with(Precision(2));
    let inner = (
        masked(Secret("a")),
        Secret("b"),
        Context::new().bind("x").apply(Secret("c")),
        masked(Position([1.5; 2])),
    );
    assert_eq!(json(outer.apply(inner)), r#"["****","b","****",["",""]]"#);
}

#[test]
fn an_inner_context_inherits_keys_and_binding_unless_it_sets_them() {
    let token =
        |keys: Keyring, binding| keys.field("0").bind(binding).deterministic().encrypt(&1).unwrap();
    let outer = Context::masked().keyring(keys()).bind("outer");
    let within = |inner: Context| value(outer.apply(stored(inner.apply(Sealed(1)))));

    assert_eq!(within(Context::new().audience(SUPPORT)), token(keys(), "outer"));
    assert_eq!(within(Context::new().bind("")), token(keys(), ""));
    assert_eq!(
        within(Context::new().keyring(Keyring::new(key(1)))),
        token(Keyring::new(key(1)), "outer")
    );
}

#[test]
fn a_panic_restores_the_outer_context() {
    Context::new().audience(SUPPORT).run(|| {
        let inner = Context::masked().bind("x");
        assert!(catch_unwind(AssertUnwindSafe(|| inner.run(|| panic!("on purpose")))).is_err());
        assert_eq!(serde_json::to_value(Secret("a")).unwrap(), "a");
    });
    assert!(catch_unwind(|| Context::revealed().run(|| panic!("on purpose"))).is_err());
    assert_eq!(serde_json::to_value(Secret("a")).unwrap(), "****");
}

#[test]
fn printing_is_always_the_masked_view() {
    let support = Context::masked().audience(SUPPORT).apply(Secret("a"));
    assert_eq!(
        format!("{support} {support:?} {}", revealed(Secret("a"))),
        r#""****" "****" "****""#
    );
    assert_eq!(format!("{:#?}", masked([Secret("a")])), "[\n  \"****\"\n]");
}

#[test]
fn printing_never_fails() {
    assert_eq!(masked(("a", Failing("hunter2"))).to_string(), "\"<unserializable>\"");
    assert_eq!(
        masked(std::collections::BTreeMap::from([([1], 2)])).to_string(),
        "\"<unserializable>\""
    );
}

#[test]
fn printing_overrides_every_view_inside_the_value() {
    #[derive(Sensitive)]
    #[sensitive(debug)]
    struct Holder<T>(#[sensitive(keep_back = 1)] T);

    let support = Context::new().audience(SUPPORT).apply(Secret("ab"));
    let inner = (&support, stored(revealed(Secret("ab"))), revealed(Sealed(1)));
    assert_eq!(masked(&inner).to_string(), r#"["****","****","****"]"#);
    assert_eq!(format!("{:?}", Holder(&support)), r#"Holder(Secret("****"))"#);
    assert_eq!(json(&inner), r#"["ab","ab",1]"#, "serializing afterwards is not affected");
}
