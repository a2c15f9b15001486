use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
enum Event {
    #[serde(with = "String")]
    Both(#[sensitive] String),
    #[serde(serialize_with = "String::serialize")]
    Written(#[sensitive] String),
    #[serde(deserialize_with = "String::deserialize")]
    Read(#[encrypt] String),
}

fn main() {}
