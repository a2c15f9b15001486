use sensitive_core::{Sensitive, Serialize};

#[derive(Serialize, Sensitive)]
struct Record {
    #[sensitive(scan(emial))]
    f0: String,
    #[sensitive(scan())]
    f1: String,
    #[sensitive(scan = "email")]
    f2: String,
    #[sensitive(replace = 'x')]
    f3: String,
    #[sensitive(scan, pattern = "a")]
    f4: String,
    #[sensitive(scan, hash, mask = "#")]
    f5: String,
    #[sensitive(email, hash)]
    f6: String,
    #[sensitive(pattern = "a", replace = 0)]
    f7: String,
    #[sensitive(replace = 0, reject_masked)]
    f8: String,
    #[sensitive(round = 1, map_keys)]
    f9: String,
}

fn main() {}
