use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
struct Record {
    #[sensitive(keep_front = 2, keep_front = 3)]
    f0: String,
    #[sensitive] #[sensitive(keep_back = 4)]
    f1: String,
    #[encrypt(label = "a")] #[encrypt(label = "b")]
    f2: String,
}

fn main() {}
