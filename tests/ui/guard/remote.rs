use sensitive_core::{Sensitive, Serialize};

#[derive(serde::Serialize, Sensitive)]
#[serde(remote = "std::ops::Range")]
struct Written<T> {
    #[sensitive]
    start: T,
    end: T,
}

#[derive(Serialize, serde::Deserialize, Sensitive)]
#[serde(remote = "std::ops::RangeTo")]
struct Read<T> {
    #[encrypt]
    end: T,
}

fn main() {}
