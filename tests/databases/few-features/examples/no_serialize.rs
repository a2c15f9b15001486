use sensitive_core::{Deserialize, Sensitive};

#[derive(Deserialize, Sensitive)]
#[sensitive(debug, column(sqlx, diesel))]
struct Ssn(#[encrypt(at_rest, label = "user.ssn")] String);

fn main() {}
