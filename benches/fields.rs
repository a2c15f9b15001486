//! One eight-field record, against serde and against peers that do the same work.

mod common;

use std::fmt::{Debug, Write};
use std::hint::black_box;
use std::sync::LazyLock;
use std::thread;
use std::time::Instant;

use common::compare;
use encrypted_message::EncryptedMessage;
use encrypted_message::config::{Config, Secret};
use expunge::Expunge;
use regex::{Captures, Regex};
use sensitive_core::{Deserialize, Key, Keyring, Sensitive, Serialize};

const ASCII: [&str; 4] =
    ["Maria Example", "maria.example@example.com", "+14155550123", "4111111111111111"];
const OTHER: [&str; 4] = [
    "María Exámple",
    "maría.exámple@example.com",
    "东京都千代田区千代田一丁目",
    "Мария Петровна Пример",
];

/// Declares the record, with `$rule` on its four protected fields and `$plain` on the others.
macro_rules! record {
    ($(#[$outer:meta])* $name:ident { $(#[$rule:meta])? _: $type:ty $(, #[$plain:meta] ..)? }) => {
        $(#[$outer])*
        struct $name {
            $(#[$plain])? id: u64,
            $(#[$plain])? active: bool,
            $(#[$plain])? city: String,
            $(#[$plain])? plan: String,
            $(#[$rule])? name: $type,
            $(#[$rule])? email: $type,
            $(#[$rule])? phone: $type,
            $(#[$rule])? card: $type,
        }

        impl $name {
            fn new<T: Into<$type>>(protected: [T; 4]) -> Self {
                let [name, email, phone, card] = protected.map(Into::into);
                Self { id: 1_234_567, active: true, city: "Lisbon".into(), plan: "professional".into(), name, email, phone, card }
            }
        }
    };
}

record!(#[derive(serde::Serialize, serde::Deserialize)] Plain { _: String });
record!(#[derive(Serialize)] Unannotated { _: String });
record!(#[derive(Serialize, Sensitive)] Kept { #[sensitive(keep_front = 2, keep_back = 4)] _: String });
record!(#[derive(serde::Serialize, Clone, Expunge)] Expunged { #[expunge(with = mask_chars)] _: String, #[expunge(skip)] .. });
record!(#[derive(Serialize, Sensitive)] Patterned { #[sensitive(pattern = PATTERN, group = 2)] _: String });
record!(#[derive(serde::Serialize)] Replaced { #[serde(serialize_with = "replace")] _: String });
record!(#[derive(Sensitive)] #[sensitive(debug)] #[allow(dead_code)] Debugged { #[sensitive(keep_front = 3, keep_back = 3)] _: String });
record!(#[derive(veil::Redact)] Veiled { #[redact(partial)] _: String });
record!(#[derive(Serialize, Deserialize, Sensitive)] Encrypted { #[encrypt] _: String });
record!(#[derive(serde::Serialize, serde::Deserialize)] Messages { _: EncryptedMessage<String, PeerKey> });

fn mask_chars(text: String) -> String {
    let count = text.chars().count();
    text.chars()
        .enumerate()
        .map(|(at, c)| if count > 6 && (at < 2 || at >= count - 4) { c } else { '*' })
        .collect()
}

const PATTERN: &str = r"^(.{2})(.+)(.{4})$";

fn replace<S: serde::Serializer>(text: &str, out: S) -> Result<S::Ok, S::Error> {
    static REGEX: LazyLock<Regex> = LazyLock::new(|| Regex::new(PATTERN).unwrap());
    out.serialize_str(&REGEX.replace(text, |groups: &Captures<'_>| {
        [&groups[1], &"*".repeat(groups[2].chars().count()), &groups[3]].concat()
    }))
}

#[derive(Debug, Default)]
struct PeerKey;

impl Config for PeerKey {
    type Strategy = encrypted_message::strategy::Randomized;

    fn keys(&self) -> Vec<Secret<[u8; 32]>> {
        vec![Secret::new([7; 32])]
    }
}

fn writing<T: Serialize>(record: T) -> impl FnMut() {
    let mut buffer = Vec::new();
    move || {
        buffer.clear();
        serde_json::to_writer(&mut buffer, black_box(&record)).unwrap();
        black_box(&buffer);
    }
}

fn printing<T: Debug>(record: T) -> impl FnMut() {
    let mut buffer = String::new();
    move || {
        buffer.clear();
        write!(buffer, "{:?}", black_box(&record)).unwrap();
        black_box(&buffer);
    }
}

/// Makes its output while it is serialized, from a record that it leaves whole, as ours does.
struct Converted<T, U>(T, fn(&T) -> U);

impl<T, U: Serialize> serde::Serialize for Converted<T, U> {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.1(&self.0).serialize(out)
    }
}

fn compare_equal_output(name: &str, ours: impl Serialize, theirs: impl Serialize) {
    assert_eq!(serde_json::to_string(&ours).unwrap(), serde_json::to_string(&theirs).unwrap());
    compare(name, writing(ours), writing(theirs));
}

fn masks() {
    compare_equal_output(
        "no annotations / serde's derive",
        Unannotated::new(ASCII),
        Plain::new(ASCII),
    );
    for (text, values) in [("", ASCII), (", non-ASCII", OTHER)] {
        let expunged = Converted(Expunged::new(values), |record| record.clone().expunge());
        compare(
            &format!("keep{text} / plain serde"),
            writing(Kept::new(values)),
            writing(Plain::new(values)),
        );
        compare_equal_output(&format!("keep{text} / expunge"), Kept::new(values), expunged);
        compare_equal_output(
            &format!("pattern{text} / Regex::replace"),
            Patterned::new(values),
            Replaced::new(values),
        );
        compare(
            &format!("debug{text} / veil"),
            printing(Debugged::new(values)),
            printing(Veiled::new(values)),
        );
    }
}

/// The peer takes each value by ownership. The untouched fields are only borrowed.
fn peer_encrypt(record: &Plain) -> impl Serialize + use<'_> {
    #[derive(serde::Serialize)]
    struct Borrowed<'a, M> {
        id: u64,
        active: bool,
        city: &'a str,
        plan: &'a str,
        name: M,
        email: M,
        phone: M,
        card: M,
    }
    let [name, email, phone, card] = [&record.name, &record.email, &record.phone, &record.card]
        .map(|text| EncryptedMessage::<String, PeerKey>::encrypt(text.clone()).unwrap());
    Borrowed {
        id: record.id,
        active: record.active,
        city: &record.city,
        plan: &record.plan,
        name,
        email,
        phone,
        card,
    }
}

fn encryption() {
    let (plain, mut buffer) = (Plain::new(ASCII), Vec::new());
    compare("encrypt / encrypted-message", writing(Encrypted::new(ASCII)), || {
        buffer.clear();
        serde_json::to_writer(&mut buffer, &peer_encrypt(black_box(&plain))).unwrap();
    });

    let ours = serde_json::to_string(&Encrypted::new(ASCII)).unwrap();
    let theirs = serde_json::to_string(&Messages::new(
        ASCII.map(|text| EncryptedMessage::encrypt(text.to_owned()).unwrap()),
    ))
    .unwrap();
    compare(
        "decrypt / encrypted-message",
        || assert_eq!(serde_json::from_str::<Encrypted>(black_box(&ours)).unwrap().card, ASCII[3]),
        || {
            let Messages { name, email, phone, card, .. } =
                &serde_json::from_str(black_box(&theirs)).unwrap();
            assert_eq!(
                [name, email, phone, card].map(|message| message.decrypt().unwrap())[3],
                ASCII[3]
            );
        },
    );
}

fn on_two_threads<T: Serialize>(name: &str, records: u32, record: fn() -> T) {
    let per_record = |count: u32| {
        let start = Instant::now();
        thread::scope(|threads| {
            for _ in 0..count {
                threads.spawn(|| {
                    let mut write = writing(record());
                    (0..records).for_each(|_| write());
                });
            }
        });
        start.elapsed().as_secs_f64() * 1e9 / f64::from(records * count)
    };
    if common::is_selected(name) {
        common::report(name, &[(); 41].map(|()| (per_record(2), per_record(1))));
    }
}

fn threads() {
    on_two_threads("encrypt on two threads / on one, per record", 20_000, || Encrypted::new(ASCII));
    // This shares nothing, so it shows how well the machine itself scales.
    on_two_threads("plain serde on two threads / on one, per record", 300_000, || {
        Plain::new(ASCII)
    });
}

fn main() {
    Keyring::new(Key::generate()).install();
    common::heading();
    masks();
    encryption();
    threads();
}
