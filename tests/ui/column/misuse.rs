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
#[sensitive(column())]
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

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx = "0.7"))]
struct OldVersion(u8);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(index)]
struct NoColumn(#[encrypt(at_rest, label = "a")] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column, index)]
struct NoToken(#[sensitive(phone)] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column, index(last = 0))]
struct NothingLeft(#[encrypt(at_rest, label = "a")] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column, index(ignorecase))]
struct UnknownOption(#[encrypt(at_rest, label = "a")] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sqlx), keep_order)]
struct OrderedToken(#[encrypt(at_rest, label = "a")] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[sensitive(column(sea_orm), keep_order)]
struct OrderedTree(u8);

fn main() {}
