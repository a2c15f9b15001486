//! One record, as a customer, support and an administrator each see it.

use sensitive_core::{Audience, Context, Sensitive, Serialize};

const SUPPORT: Audience = Audience::new("support");
const ADMIN: Audience = Audience::new("admin");

#[derive(Serialize, Sensitive)]
struct Account {
    #[sensitive(phone, reveal = [SUPPORT, ADMIN])]
    phone: &'static str,
    #[sensitive(card, reveal = [ADMIN])]
    card: &'static str,
    #[sensitive(omit, reveal = [ADMIN])]
    risk_score: u8,
}

fn main() -> Result<(), serde_json::Error> {
    let account = Account { phone: "+1 415 555 0123", card: "4111111111111111", risk_score: 12 };
    for (role, context) in [
        ("customer", Context::new()),
        ("support", Context::new().audience(SUPPORT)),
        ("admin", Context::new().audience(ADMIN)),
    ] {
        println!("{role:<9}{}", serde_json::to_string(&context.apply(&account))?);
    }
    Ok(())
}
