use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
struct Record<T> {
    #[obfuscate]
    #[serde(with = "sensitive_core::format::none_as_default")]
    parent: Option<u64>,
    #[sensitive(pattern = "(a)b(c)", replace = "$1$2", reject_masked)]
    text: String,
    #[sensitive(with = Self::hide)]
    generic: T,
}

fn main() {}
