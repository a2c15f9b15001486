use sensitive_core::{Sensitive, Serialize};

#[derive(Serialize, Sensitive)]
#[encrypt]
struct Encrypted(String);

#[derive(Serialize, Sensitive)]
#[sensitive]
struct Bare(String);

#[derive(Serialize, Sensitive)]
#[sensitive(email)]
struct Email(String);

#[derive(Sensitive)]
union Either {
    a: u8,
}

fn main() {}
