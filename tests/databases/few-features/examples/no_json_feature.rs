use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx))]
struct Phone(#[sensitive(phone)] String);

fn main() {}
