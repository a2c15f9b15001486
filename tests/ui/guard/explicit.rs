#[derive(serde::Serialize, sensitive_core::Sensitive)]
#[sensitive(explicit)]
struct SerdesOwn(u8);

#[derive(sensitive_core::Serialize)]
#[sensitive(explicit)]
struct Forgot(u8);

fn main() {}
