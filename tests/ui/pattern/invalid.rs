use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
struct Record {
    #[sensitive(pattern = "(a")]
    f0: String,
    #[sensitive(pattern = r"(?<=.{4}).")]
    f1: String,
    #[sensitive(pattern = r"(\w{100}){100}")]
    f2: String,
}

fn main() {}
