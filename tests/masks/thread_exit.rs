//! A buffered logger flushes in a thread-local's destructor, where other thread-locals may be gone.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::mpsc::{Sender, channel};
use std::thread;

use sensitive_core::{Context, Deserialize, Rules, Sensitive, Serialize};

use crate::common::{json, keyed, round_trip};

fn length(text: &str, _: &Context) -> String {
    text.len().to_string()
}

macro_rules! every_rule {
    ($($(#[$rule:meta])* $text:literal,)*) => {
        #[derive(Serialize, Sensitive)]
        #[sensitive(debug)]
        struct Every($($(#[$rule])* &'static str),*);

        const EVERY: Every = Every($($text),*);
    };
}

every_rule! {
    #[sensitive] "a",
    #[sensitive(replace = 0)] "a",
    #[sensitive(keep_back = 1)] "abc",
    #[sensitive(pattern = r"\d")] "a1",
    #[sensitive(pattern = r"é+(\d)", group = 1)] "é1",
    #[sensitive(pattern = r"(a)\d", replace = "$1#")] "a1",
    #[sensitive(pattern = r"\d", hash)] "a1",
    #[sensitive(email)] "ana@example.com",
    #[sensitive(name)] "Ana",
    #[sensitive(phone)] "555-0123",
    #[sensitive(card)] "4111111111111111",
    #[sensitive(id_number)] "078-05-1120",
    #[sensitive(ip)] "10.0.0.1",
    #[sensitive(url)] "a://b:c@d",
    #[sensitive(scan)] "to ana@example.com",
    #[sensitive(scan, hash)] "to ana@example.com",
    #[sensitive(round = 1)] "1.25",
    #[sensitive(hash)] "a",
    #[sensitive(with = length)] "abc",
    #[encrypt(deterministic)] "a",
}

#[derive(Serialize, Sensitive)]
struct Named {
    #[sensitive(omit)]
    gone: u8,
    #[sensitive(email, map_keys)]
    keyed: BTreeMap<&'static str, ()>,
    #[obfuscate]
    id: u64,
}

#[derive(Serialize, Deserialize, Sensitive)]
struct Randomized(#[encrypt] String);

fn use_every_rule() -> String {
    let named = Named { gone: 1, keyed: [("ana@example.com", ())].into(), id: 7 };
    let rules = Rules::from_json(br#"{"$.a": {"pattern": "\\d"}}"#).unwrap();
    let by_path = String::from_utf8(rules.protect_json(br#"{"a":"b1"}"#).unwrap()).unwrap();
    let printed = keyed().run(|| format!("{EVERY:?}"));
    [json((EVERY, named)), printed, by_path, round_trip(&Randomized("a".into())).0].concat()
}

struct Flush(Sender<String>);

impl Drop for Flush {
    fn drop(&mut self) {
        self.0.send(use_every_rule()).unwrap();
    }
}

thread_local! {
    static FIRST: RefCell<Option<Flush>> = const { RefCell::new(None) };
    static LAST: RefCell<Option<Flush>> = const { RefCell::new(None) };
}

#[test]
fn every_rule_works_in_a_destructor_whichever_runs_first() {
    for is_used_before in [true, false] {
        let (sender, flushed) = channel();
        let work = move || {
            FIRST.set(Some(Flush(sender.clone())));
            if is_used_before {
                use_every_rule();
            }
            LAST.set(Some(Flush(sender)));
        };
        thread::spawn(work).join().unwrap();
        assert_eq!(flushed.iter().collect::<Vec<_>>(), [use_every_rule(), use_every_rule()]);
    }
}
