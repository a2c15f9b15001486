//! `Stored` and `Plain`.

use sensitive_core::{
    Audience, Context, Deserialize, Plain, Sensitive, Serialize, Stored, masked, stored,
};
use serde_json::json;

use crate::common::{json, keyed, keys, read, value};

const SUPPORT: Audience = Audience::new("support");

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug, Clone)]
struct User {
    #[obfuscate]
    id: u32,
    #[sensitive(phone, reveal = [SUPPORT])]
    phone: String,
    #[sensitive(name, log_only)]
    name: String,
    #[encrypt(at_rest, deterministic)]
    pin: u16,
}

fn user() -> User {
    User { id: 23, phone: "555-0123".into(), name: "Maria".into(), pin: 1234 }
}

#[test]
fn they_add_nothing_in_any_format_and_stored_reads_back_whole() {
    macro_rules! formats {
        ($($write:path, $read:path;)*) => {$(keyed().run(|| {
            let written = $write(&Stored(user())).unwrap();
            assert_eq!(written, $write(&stored(user())).unwrap());
            assert_eq!($write(&Plain(user())).unwrap(), $write(&user()).unwrap());
            let back: Stored<User> = $read(&written).unwrap();
            assert_eq!(back.0, user());
        });)*};
    }
    formats! {
        serde_json::to_string, serde_json::from_str;
        serde_yaml_ng::to_string, serde_yaml_ng::from_str;
        toml::to_string, toml::from_str;
        serde_urlencoded::to_string, serde_urlencoded::from_str;
        rmp_serde::to_vec, rmp_serde::from_slice;
        postcard::to_stdvec, postcard::from_bytes;
    }
}

#[test]
fn the_view_holds_only_inside_the_wrapper() {
    let pin = keys().field("pin").deterministic().encrypt(&1234).unwrap();
    let all = value((Stored(user()), user(), Stored((Plain(user()), user()))));
    assert_eq!(all[0], json!({ "id": 23, "phone": "555-0123", "name": "Maria", "pin": pin }));
    assert_eq!((&all[1]["phone"], &all[1]["pin"]), (&json!("***-0123"), &json!(1234)));
    assert_eq!(all[2], json!([all[1], all[0]]));
}

#[test]
fn they_work_where_serde_buffers_the_input() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    #[serde(tag = "kind")]
    enum Event {
        Joined {
            #[serde(flatten)]
            user: Stored<User>,
        },
    }
    let event = Event::Joined { user: Stored(user()) };
    assert_eq!(read::<Event>(&json(&event)).unwrap(), event);
}

#[test]
fn a_value_on_its_way_to_a_log_stays_masked() {
    let expected = value(masked(user()));
    assert_eq!(value(masked((Stored(user()), Plain(user())))), json!([expected, expected]));
    assert_eq!(masked(Plain(user())).to_string(), masked(user()).to_string());
}

#[test]
fn storage_is_whole_whatever_context_the_call_runs_in() {
    for context in [Context::masked(), Context::new().audience(SUPPORT), Context::revealed()] {
        let text = context.keyring(keys()).run(|| serde_json::to_string(&Stored(user()))).unwrap();
        assert_eq!(text, json(stored(user())));
    }
}

#[test]
fn plain_has_no_audience() {
    assert_eq!(value(Context::new().audience(SUPPORT).apply(Plain(user())))["phone"], "***-0123");
}

#[test]
fn a_wrapper_inside_a_token_loses_nothing() {
    #[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
    struct Sealed(#[encrypt] (Plain<User>, Stored<User>));

    let sealed = Sealed((Plain(user()), Stored(user())));
    assert_eq!(read::<Sealed>(&json(&sealed)).unwrap(), sealed);
}
