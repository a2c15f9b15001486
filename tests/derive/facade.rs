//! `#[sensitive(crate = "...")]`. That no other path is left is checked by `.ci/consumer`, where the
//! dependency is renamed.

use self::company::privacy::{Deserialize, Sensitive, Serialize, Stored};
use crate::common::{json, round_trip};

mod company {
    pub use sensitive_core as privacy;
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
#[sensitive(crate = "company::privacy")]
struct Page(u8);

#[derive(Serialize, Deserialize, Sensitive, PartialEq)]
#[sensitive(crate = "company::privacy", debug, explicit)]
struct User<T> {
    #[sensitive(replace = "::sensitive_core")]
    name: String,
    #[encrypt(at_rest)]
    page: T,
}

#[test]
fn the_derives_work_through_a_facade() {
    let user = User { name: "Maria".into(), page: Page(1) };
    assert_eq!(json(&user), r#"{"name":"::sensitive_core","page":1}"#);
    assert_eq!(round_trip(&Stored(user)).name, "Maria");
}
