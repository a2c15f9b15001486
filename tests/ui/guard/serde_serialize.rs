use sensitive_core::Sensitive;

#[derive(serde::Serialize, Sensitive)]
struct Customer<T> {
    #[sensitive(phone)]
    phone: T,
}

fn main() {}
