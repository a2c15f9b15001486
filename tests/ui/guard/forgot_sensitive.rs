use sensitive_core::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
struct Customer {
    #[sensitive(phone)]
    phone: String,
}

fn main() {}
