use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx))]
struct Ssn(#[encrypt(at_rest, label = "user.ssn")] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(debug, column(diesel))]
struct Phone(#[sensitive(phone)] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sea_orm))]
struct Name(#[sensitive(name)] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(rusqlite))]
struct Pin(#[encrypt(label = "user.pin")] u16);

fn main() {}
