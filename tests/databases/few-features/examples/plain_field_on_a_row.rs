#![deny(deprecated)]

use sensitive_core::{Sensitive, Serialize};

diesel::table!(users { id -> BigInt, ssn -> Text });

#[derive(Serialize, Sensitive, diesel::Insertable)]
#[diesel(table_name = users)]
struct User {
    #[encrypt(at_rest)]
    ssn: String,
}

fn main() {}
