//! Time and peak memory as one value grows from 1 KB to 10 MB.

#[path = "../tests/common/allocator.rs"]
mod allocator;
mod common;

use std::hint::black_box;

use sensitive_core::{Deserialize, Key, Keyring, Sensitive, Serialize};

const SIZES: [usize; 4] = [1_000, 64_000, 1_000_000, 10_000_000];

#[derive(Serialize, Sensitive)]
struct Kept<'a>(#[sensitive(keep_front = 2, keep_back = 4)] &'a str);

#[derive(Serialize, Sensitive)]
struct Patterned<'a>(#[sensitive(pattern = r"\d{4}", no_match = "keep")] &'a str);

#[derive(Serialize, Sensitive)]
struct Scanned<'a>(
    #[sensitive(scan(email, card, iban, phone, token, url, private_key, ip))] &'a str,
);

#[derive(Serialize, Deserialize, Sensitive)]
struct Encrypted<T>(#[encrypt] T);

/// `prepare` takes the value, and gives the work to measure.
fn row<W: FnMut()>(name: &str, unit: &str, prepare: impl Fn(String) -> W) {
    if !common::is_selected(name) {
        return;
    }
    print!("{name:<18}");
    let mut allocations = 0;
    for size in SIZES {
        let mut work = prepare(unit.repeat(size / unit.len()));
        let nanoseconds = common::time(&mut work);
        let ((), usage) = allocator::measure(usize::MAX, &mut work);
        print!("{:>12.2} {:>4.1}x", nanoseconds / size as f64, usage.peak as f64 / size as f64);
        allocations = usage.allocations;
    }
    println!("{allocations:>14}");
}

/// Into a reused buffer, which is the caller's memory and is not counted.
fn write(buffer: &mut Vec<u8>, value: &impl Serialize) {
    buffer.clear();
    serde_json::to_writer(black_box(buffer), value).unwrap();
}

fn main() {
    Keyring::new(Key::generate()).install();
    println!("nanoseconds a byte, and peak memory over the value's size");
    println!(
        "{:<18}{}{:>14}",
        "",
        SIZES.map(|size| format!("{size:>16} B")).concat(),
        "allocations"
    );
    for (suffix, unit) in [("", "call 555-0123 today."), (", non-ASCII", "ligue já 0123 東京")] {
        row(&format!("keep{suffix}"), unit, |text| {
            let mut buffer = Vec::new();
            move || write(&mut buffer, &Kept(&text))
        });
        row(&format!("pattern{suffix}"), unit, |text| {
            let mut buffer = Vec::new();
            move || write(&mut buffer, &Patterned(&text))
        });
    }
    // After the first two, each wakes a detector as often as it can, to show that time stays linear.
    for (kind, unit) in [
        ("no find", "GET /orders took 12 ms at 19:34. "),
        ("finds", "ana@example.com paid 4111111111111111. "),
        ("digits", "4111 "),
        ("at signs", "a.b@"),
        ("plus signs", "+1 "),
        ("countries", "RU33"),
        ("URLs", "://a:b/"),
        ("colons", "a:"),
    ] {
        row(&format!("scan, {kind}"), unit, |text| {
            let mut buffer = Vec::new();
            move || write(&mut buffer, &Scanned(&text))
        });
    }
    row("encrypt", "call 555-0123 today.", |text| {
        let mut buffer = Vec::new();
        move || write(&mut buffer, &Encrypted(&text))
    });
    row("decrypt", "call 555-0123 today.", |text| {
        let json = serde_json::to_string(&Encrypted(text)).unwrap();
        move || drop(black_box(serde_json::from_str::<Encrypted<String>>(&json).unwrap()))
    });
}
