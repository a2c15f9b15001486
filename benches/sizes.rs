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
    row("encrypt", "call 555-0123 today.", |text| {
        let mut buffer = Vec::new();
        move || write(&mut buffer, &Encrypted(&text))
    });
    row("decrypt", "call 555-0123 today.", |text| {
        let json = serde_json::to_string(&Encrypted(text)).unwrap();
        move || drop(black_box(serde_json::from_str::<Encrypted<String>>(&json).unwrap()))
    });
}
