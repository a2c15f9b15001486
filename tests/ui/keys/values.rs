use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
struct Record {
    #[sensitive(mask = "**")]
    f0: String,
    #[sensitive(keep_front = "2")]
    f1: String,
    #[sensitive(keep_front = -1)]
    f2: String,
    #[sensitive(keep_back)]
    f3: String,
    #[sensitive(email = true)]
    f4: String,
    #[sensitive(width = 0)]
    f5: String,
    #[sensitive(card, keep_front = 9)]
    f6: String,
    #[sensitive(card, keep_back = 5)]
    f7: String,
    #[sensitive(pattern = "a", no_match = "skip")]
    f8: String,
    #[sensitive(reveal = [])]
    f9: String,
    #[sensitive = "email"]
    f10: String,
    #[encrypt(label = 1)]
    f11: String,
}

fn main() {}
