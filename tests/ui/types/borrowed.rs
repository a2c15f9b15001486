use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
struct Record<'a> {
    #[encrypt]
    text: &'a str,
}

fn main() {}
