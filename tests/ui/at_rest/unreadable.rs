use sensitive_core::{Sensitive, Serialize};

#[derive(Serialize)]
struct Address;

#[derive(Serialize, Sensitive)]
struct User {
    #[encrypt(at_rest)]
    address: Address,
}

fn main() {}
