//! Allocations, peak memory, and each stated limit under a memory cap.

#[path = "common/allocator.rs"]
mod allocator;
mod common;

use std::io;

use allocator::measure;
use common::{keyed, keys};
use sensitive_core::{Error, ErrorKind, Keyring, Rules, Sensitive, Serialize, masked};

const MIB: usize = 1 << 20;

#[derive(Serialize, Sensitive)]
#[sensitive(debug)]
struct Masked<'a> {
    #[sensitive]
    fixed: &'a str,
    #[sensitive(keep_front = 2, keep_back = 4)]
    kept: Option<&'a str>,
    #[sensitive(mask = "😀")]
    wide: [&'a str; 2],
    #[sensitive(pattern = r"^(\w{2})(.+)(\w)$", group = 2)]
    group: &'a str,
    #[sensitive(pattern = r"(\d)\d+", replace = "$1#")]
    template: &'a str,
    #[sensitive(email)]
    email: &'a str,
    #[sensitive(name)]
    name: &'a str,
    #[sensitive(phone)]
    phone: &'a str,
    #[sensitive(card)]
    card: &'a str,
    #[sensitive(id_number)]
    id_number: &'a str,
    #[sensitive(ip)]
    ip: &'a str,
    #[sensitive(url)]
    url: &'a str,
    #[sensitive(hash)]
    hash: &'a str,
    #[sensitive(round = 2)]
    round: f64,
    #[sensitive(keep_back = 2)]
    others: (u128, f64, chrono::NaiveDate),
}

#[test]
fn masking_up_to_128_bytes_allocates_nothing() {
    let (context, mut buffer) = (keyed(), Vec::with_capacity(1 << 16));
    let long = [
        "1".repeat(128),
        "é".repeat(64),
        "e\u{301} ".repeat(32),
        format!("{}@example.com", "a".repeat(116)),
    ];
    for text in
        long.iter().map(String::as_str).chain(["", "4111 1111 1111 1111", "2001:db8::1", "a\r\nb"])
    {
        let record = Masked {
            fixed: text,
            kept: Some(text),
            wide: [text; 2],
            group: text,
            template: text,
            email: text,
            name: text,
            phone: text,
            card: text,
            id_number: text,
            ip: text,
            url: text,
            hash: text,
            round: 1.005,
            others: (u128::MAX, 1.5, chrono::NaiveDate::MIN),
        };
        let mut work = || {
            buffer.clear();
            serde_json::to_writer(&mut buffer, &context.apply(&record)).unwrap();
            context.run(|| serde_json::to_writer(&mut buffer, &masked(&record))).unwrap();
            context.run(|| io::Write::write_fmt(&mut buffer, format_args!("{record:?}"))).unwrap();
        };
        // A pattern compiles, and its engine warms up, at first use.
        work();
        assert_eq!(measure(usize::MAX, work).1.allocations, 0, "{text}");
    }
    assert_eq!(measure(usize::MAX, || Box::new(1)).1.allocations, 1, "the counter counts");
}

#[test]
fn a_scan_with_at_most_one_find_allocates_nothing() {
    #[derive(Serialize, Sensitive)]
    struct Line(#[sensitive(scan)] &'static str);

    let harmless = "Basic plan 4111111111111112 for @ana at https://example.com, +0200 DE89";
    for text in [harmless, "mail to ana@example.com", "paid with 4111 1111 1111 1111"] {
        let write = || serde_json::to_writer(io::sink(), &Line(text)).unwrap();
        assert_eq!(measure(usize::MAX, write).1.allocations, 0, "{text}");
    }
}

#[test]
fn a_dropped_pattern_gives_back_its_scratch_space() {
    let reload = || assert_eq!(sensitive_core::Mask::pattern("[a-z]+1").unwrap().apply("a1"), "**");
    let once = measure(usize::MAX, reload).1.peak;
    assert!(measure(usize::MAX, || (0..200).for_each(|_| reload())).1.peak < 2 * once);
}

#[test]
fn a_large_value_takes_at_most_four_times_its_size() {
    #[derive(Serialize, sensitive_core::Deserialize, Sensitive)]
    struct Large<T>(#[encrypt] T, #[sensitive(keep_back = 4)] T);

    let text = "a".repeat(MIB);
    let mut json = Vec::with_capacity(4 * MIB);
    let ((), writing) = measure(4 * MIB, || {
        serde_json::to_writer(&mut json, &keyed().apply(Large(&text, &text))).unwrap()
    });
    let (back, reading) = measure(4 * MIB, || {
        keyed().run(|| serde_json::from_slice::<Large<String>>(&json)).unwrap()
    });
    assert_eq!(back.0, text);
    assert!(writing.peak > MIB && reading.peak > MIB, "the work was measured");
}

#[track_caller]
fn refused<T>(cap: usize, work: impl FnOnce() -> Result<T, Error>) -> ErrorKind {
    measure(cap, work).0.err().unwrap().kind()
}

#[test]
fn a_value_with_no_end_is_refused_at_64_mib() {
    struct Endless(Box<serde_json::value::RawValue>);
    impl Serialize for Endless {
        fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            out.collect_seq(std::iter::from_fn(|| Some(&self.0)))
        }
    }

    let endless = Endless(serde_json::value::to_raw_value(&"a".repeat(MIB)).unwrap());
    let field = keys().field("a");
    assert_eq!(refused(65 * MIB, || field.encrypt(&endless)), ErrorKind::TooLarge);
}

#[test]
fn an_oversized_token_or_label_is_refused_before_any_work() {
    let (token, field) = (format!("enc1_{}", "A".repeat(86 * MIB)), keys().field("a"));
    assert_eq!(refused(4096, || field.decrypt::<u8>(&token)), ErrorKind::TooLarge);
    assert_eq!(refused(4096, || field.rewrap(&token)), ErrorKind::TooLarge);

    let (fits, over) = (keys().field(&"a".repeat(65_535)), keys().field(&"a".repeat(65_536)));
    assert_eq!(fits.decrypt(&fits.encrypt(&1).unwrap()), Ok(1));
    assert_eq!(refused(MIB, || over.encrypt(&1)), ErrorKind::TooLarge);
}

#[test]
fn a_value_nested_without_end_is_refused() {
    struct Bottomless;
    impl Serialize for Bottomless {
        fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
            [Self].serialize(out)
        }
    }

    let field = keys().field("a");
    assert_eq!(refused(4096, || field.encrypt(&Bottomless)), ErrorKind::TooLarge);
}

#[test]
fn json_limits_hold() {
    let rules = Rules::from_json(br#"{"$..a": "redact"}"#).unwrap();
    let deep = "[".repeat(MIB);
    assert_eq!(refused(2 * MIB, || rules.protect_json(deep.as_bytes())), ErrorKind::TooLarge);
    assert_eq!(
        refused(33 * MIB, || rules.protect_json_lines(io::repeat(b' '), io::sink())),
        ErrorKind::TooLarge
    );

    let log = "{\"a\": 1}\n".repeat(20_000);
    assert_eq!(
        measure(16 * 1024, || rules.protect_json_lines(log.as_bytes(), io::sink())).0,
        Ok(())
    );
}

#[test]
fn a_huge_key_file_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(100 << 20).unwrap();
    assert_eq!(refused(128 * 1024, || Keyring::from_file(&file)), ErrorKind::BadKey);
}
