//! Writes one record as a response, a log line and a row, then reads the row back.

use sensitive_core::{Deserialize, Key, Keyring, Sensitive, Serialize, Stored, masked};

#[derive(Serialize, Deserialize, Sensitive)]
struct Customer {
    city: String,
    #[sensitive(mask = "*", keep_front = 2, keep_back = 4)]
    phone: String,
    #[sensitive(pattern = r"^(\w{5})(\w+)(\w{3})$", group = 2)]
    #[encrypt(at_rest)]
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
    let row = serde_json::to_string(&Stored(&customer))?;
    println!("response: {}", serde_json::to_string(&customer)?);
    println!("log line: {}", masked(&customer));
    println!("row:      {row}");

    let Stored(back): Stored<Customer> = serde_json::from_str(&row)?;
    println!("read back: id_no = {}, balance = {}", back.id_no, back.balance);
    Ok(())
}
