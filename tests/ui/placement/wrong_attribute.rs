use sensitive_core::{Sensitive, Serialize};

#[derive(Serialize, Sensitive)]
struct Customer {
    #[sensitive(emial)]
    email: String,
    #[sensitive(encrypt)]
    card: String,
    #[sensitive(id_number, at_rest)]
    ssn: String,
    #[sensitive(debug)]
    name: String,
    #[sensitive(redact)]
    note: String,
    #[sensitive(colour)]
    other: String,
}

fn main() {}
