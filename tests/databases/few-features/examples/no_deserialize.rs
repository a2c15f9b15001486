use sensitive_core::{Sensitive, Serialize};

#[derive(Serialize, Sensitive)]
#[sensitive(debug, column(sqlx, diesel))]
struct Ssn(#[encrypt(at_rest, label = "user.ssn")] String);

fn main() {}
