//! A mask that changes a value's type, in a format that writes no types.

use std::net::Ipv4Addr;

use sensitive_core::{Deserialize, Sensitive, Serialize, masked, stored};

use crate::common::{assert_has, assert_lacks};

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
struct Pay {
    #[sensitive]
    salary: u64,
    bonus: u32,
}

#[derive(Serialize, Deserialize, Sensitive)]
struct Fixed<T>(#[sensitive] T);

#[derive(Serialize, Deserialize, Sensitive)]
struct Partial<T>(#[sensitive(keep_back = 1)] T);

#[derive(Serialize, Deserialize, Sensitive)]
struct Rounded<T>(#[sensitive(round = 1)] T);

#[derive(Serialize, Deserialize, Sensitive)]
struct Zero<T>(#[sensitive(replace = 0)] T);

const PAY: Pay = Pay { salary: 90_000, bonus: 500 };

fn is_written(value: impl Serialize) -> bool {
    postcard::to_stdvec(&value).is_ok()
}

#[test]
fn a_masked_number_is_refused_where_it_would_read_back_as_another() {
    assert!(!is_written(PAY));
    let error = bincode::serialize(&PAY).unwrap_err().to_string();
    assert_has(&error, "field `salary` of `Pay`: the mask changes the value's type");
    assert_lacks(&error, "90000");
}

#[test]
fn every_change_of_type_is_refused_and_nothing_else() {
    let changed = [
        is_written(Fixed(Some(1))),
        is_written(Fixed(vec!["a"])),
        is_written(Partial(("a", true))),
        is_written(Partial(Ipv4Addr::LOCALHOST)),
        is_written(Rounded(true)),
        is_written(Zero("a")),
        is_written(Zero([1])),
    ];
    assert_eq!(changed, [false; 7]);
    let kept = [
        is_written(Fixed(Some("a"))),
        is_written(Fixed(None::<u8>)),
        is_written(Partial(vec![("a", Some("b"))])),
        is_written(Rounded((1.25, 7, "1.25"))),
        is_written(Zero(7_u8)),
    ];
    assert_eq!(kept, [true; 5]);
}

#[test]
fn the_cures_work() {
    assert_eq!(postcard::from_bytes(&postcard::to_stdvec(&stored(&PAY)).unwrap()), Ok(PAY));
    assert!(is_written(masked(&PAY)));

    #[derive(Serialize, Sensitive)]
    struct OnlyWritten(#[sensitive] u64);
    assert_eq!(postcard::from_bytes(&postcard::to_stdvec(&OnlyWritten(1)).unwrap()), Ok("****"));
}

#[test]
fn a_format_with_types_writes_the_text_and_refuses_it_as_a_number() {
    let bytes = rmp_serde::to_vec(&PAY).unwrap();
    assert_eq!(rmp_serde::from_slice::<(String, u32)>(&bytes).unwrap(), ("****".to_owned(), 500));
    assert!(rmp_serde::from_slice::<Pay>(&bytes).is_err());
}
