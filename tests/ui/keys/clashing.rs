use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
struct Record {
    #[sensitive(email, phone)]
    f0: String,
    #[sensitive(email, keep_front = 2)]
    f1: String,
    #[sensitive(card, width = 4)]
    f2: String,
    #[sensitive(replace = "x", mask = "*")]
    f3: String,
    #[sensitive(pattern = "(a)", replace = "x", group = 1)]
    f4: String,
    #[sensitive(group = 1)]
    f5: String,
    #[sensitive(keep_back = 1, no_match = "keep")]
    f6: String,
    #[sensitive(round = 1, reject_masked)]
    f7: String,
    #[sensitive(public, log_only)]
    f8: String,
    #[sensitive(public)] #[encrypt]
    f9: String,
    #[encrypt] #[obfuscate]
    f10: String,
}

fn main() {}
