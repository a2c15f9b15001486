use sensitive_core::{Sensitive, Serialize};

#[derive(Serialize, Sensitive)]
#[sensitive(strict, debug)]
struct User {
    #[sensitive(public)]
    id: u64,
    added_later: String,
}

#[allow(dead_code)]
fn print(user: &User) {
    println!("{user:?}");
}

fn main() {}
