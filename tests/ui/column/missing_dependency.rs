use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx))]
struct Ssn(#[encrypt(at_rest, label = "user.ssn")] String);

fn main() {}
