use sensitive_core::{Sensitive, Serialize};

#[derive(Serialize, Sensitive, Debug)]
#[sensitive(strict)]
struct User<T>(#[sensitive] T);

fn main() {}
