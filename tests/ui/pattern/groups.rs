use sensitive_core::{Deserialize, Sensitive, Serialize};

#[derive(Serialize, Deserialize, Sensitive)]
struct Record {
    #[sensitive(pattern = "(a)", group = 2)]
    f0: String,
    #[sensitive(pattern = "(?<code>a)", group = "cod")]
    f1: String,
    #[sensitive(pattern = "(a)", replace = "$2")]
    f2: String,
    #[sensitive(pattern = "(a)", replace = "$1x")]
    f3: String,
}

fn main() {}
