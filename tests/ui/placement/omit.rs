use sensitive_core::{Sensitive, Serialize};

#[derive(Serialize, Sensitive)]
struct Tuple(u8, #[sensitive(omit)] u8);

#[derive(Serialize, Sensitive)]
#[serde(transparent)]
struct Transparent {
    #[sensitive(omit)]
    only: u8,
}

fn main() {}
