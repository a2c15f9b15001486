use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
struct Record {
    #[sensitive(keep_frnt = 2)]
    f0: String,
    #[encrypt(determinstic)]
    f1: String,
    #[obfuscate(deterministic)]
    f2: String,
}

fn main() {}
