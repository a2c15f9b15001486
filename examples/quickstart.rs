//! Writes a record with masked, regex-replaced and encrypted fields, then reads it back.

use sensitive_core::{Deserialize, Key, Keyring, Sensitive, Serialize, masked};

#[derive(Serialize, Deserialize, Sensitive)]
struct Customer {
    city: String,
    #[sensitive(mask = "*", keep_front = 2, keep_back = 4)]
    phone: String,
    #[sensitive(pattern = r"^(\w{5})(\w+)(\w{3})$", group = 2)]
    id_no: String,
    #[encrypt]
    balance: u64,
}

fn main() -> Result<(), serde_json::Error> {
    // A throwaway key. A service sets SENSITIVE_KEYS instead.
    Keyring::new(Key::generate()).install();

    let customer = Customer {
        city: "Lisbon".into(),
        phone: "13812345678".into(),
        id_no: "11010519491231002X".into(),
        balance: 2500,
    };
    let json = serde_json::to_string(&customer)?;
    println!("written:   {json}");

    let back: Customer = serde_json::from_str(&json)?;
    println!("read back: balance = {}, phone = {} (a mask is one-way)", back.balance, back.phone);
    println!("in a log:  {}", masked(&customer));
    Ok(())
}
