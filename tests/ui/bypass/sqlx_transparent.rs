use sensitive_core::{Sensitive, Serialize};

// With `derive(sqlx::Type)`, which declares the attribute, ours is the only error.
#[derive(Serialize, Sensitive)]
#[sqlx(transparent)]
struct Ssn(#[encrypt(at_rest, label = "user.ssn")] String);

fn main() {}
