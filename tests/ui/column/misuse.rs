use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx))]
struct NoLabel(#[encrypt(at_rest)] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx))]
struct Nullable(#[encrypt(label = "a")] Option<String>);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx))]
struct Generic<T>(T);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column)]
struct NoLibrary(u8);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(seaorm))]
struct UnknownLibrary(u8);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx, sqlx))]
struct Twice(u8);

#[derive(Serialize, Deserialize, Sensitive, Debug)]
#[sensitive(column(diesel))]
struct PrintsItself(#[sensitive(phone)] String);

fn main() {}
