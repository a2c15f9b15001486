use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
struct Record {
    #[obfuscate]
    text: String,
    #[obfuscate]
    narrow: Vec<u16>,
    #[obfuscate(bits = 16)]
    few: u64,
    #[obfuscate(bits = 64)]
    many: Option<i64>,
}

fn main() {}
