//! ts-rs is told on each field what is written.

use sensitive_core::{Sensitive, Serialize};
use ts_rs::TS;

use crate::common::value;

#[test]
fn the_declaration_describes_the_output() {
    #[derive(Serialize, Sensitive, TS)]
    struct Account {
        #[obfuscate(bits = 53)]
        #[ts(type = "number")]
        id: u64,
        #[encrypt]
        #[ts(as = "String")]
        balance: i32,
        #[sensitive(keep_back = 2)]
        #[ts(as = "Vec<String>")]
        pins: Vec<u16>,
        #[sensitive(omit)]
        #[ts(as = "Option<u8>", optional)]
        risk: u8,
    }
    assert_eq!(
        Account::decl(&ts_rs::Config::default()),
        "type Account = { id: number, balance: string, pins: Array<string>, risk?: number, };"
    );
    let json = value(Account { id: 1, balance: 250, pins: vec![1234], risk: 3 });
    assert!(json["id"].is_number() && json["balance"].is_string() && json["pins"][0].is_string());
    assert!(json.get("risk").is_none());
}
