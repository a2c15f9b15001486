//! Stands for the guide's `export SENSITIVE_KEYS=...`. Cargo passes the variable on to the tests.

fn main() {
    println!("cargo::rustc-env=SENSITIVE_KEYS={}", "07".repeat(32));
}
