use sensitive_core::{Sensitive, Serialize};

#[derive(Serialize, serde::Deserialize, Sensitive)]
struct Encrypted(#[encrypt] String);

#[derive(Serialize, serde::Deserialize, Sensitive)]
struct Obfuscated(#[obfuscate] u64);

#[derive(Serialize, serde::Deserialize, Sensitive)]
struct Rejecting(#[sensitive(reject_masked)] String);

fn main() {}
