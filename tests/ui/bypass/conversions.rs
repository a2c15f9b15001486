use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Sensitive, Clone)]
#[serde(into = "String")]
struct Written(#[sensitive] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[serde(from = "String")]
struct Read(#[encrypt] String);

#[derive(Serialize, Deserialize, Sensitive)]
#[serde(try_from = "String")]
struct Tried(#[sensitive(reject_masked)] String);

impl From<Written> for String {
    fn from(written: Written) -> Self {
        written.0
    }
}

impl From<String> for Read {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl From<String> for Tried {
    fn from(text: String) -> Self {
        Self(text)
    }
}

fn main() {}
