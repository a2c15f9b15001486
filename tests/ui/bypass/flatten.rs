use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
struct Record {
    #[serde(flatten)] #[encrypt]
    f0: String,
    #[serde(flatten)] #[sensitive]
    f1: String,
    #[serde(flatten)] #[sensitive(replace = "x")]
    f2: String,
}

fn main() {}
