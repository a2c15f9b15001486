use sensitive_core::{Sensitive, Serialize};

#[derive(Serialize, Sensitive)]
enum Payment {
    #[sensitive(card)]
    Card(String),
}

fn main() {}
