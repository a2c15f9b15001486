use proptest::prelude::*;
use sensitive_core::{Detector, ErrorKind, Mask};

use crate::assert_masks;
use crate::common::seeded;

const JWT: &str = "eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhbmEifQ.c2lnbmF0dXJl";

pub fn everything() -> Mask {
    use Detector::*;
    Mask::scan_for([Email, Card, Iban, Phone, Token, Url, PrivateKey, Ip]).unwrap()
}

#[track_caller]
fn assert_kept(mask: &Mask, texts: &[&str]) {
    texts.iter().for_each(|text| assert_eq!(mask.apply(text), *text));
}

#[test]
fn emails() {
    assert_masks(
        &Mask::scan(),
        &[
            ("to <ana.lopez+x@mail.example.co.uk>.", "to <a****@mail.example.co.uk>."),
            ("'o'neil@example.com',bob@example.org", "'o****@example.com',b****@example.org"),
            ("请联系ana@example.com谢谢", "请联系a****@example.com谢谢"),
            ("邮箱13812345678@qq.com。", "邮箱1****@qq.com。"),
            ("写信给：张三@例子.中国，谢谢", "写信给：张****@例子.中国，谢谢"),
            ("от иван1990@почта.рф сегодня", "от и****@почта.рф сегодня"),
            ("/reset?email=ana%40example.com&a=1", "/reset?email=a****%40example.com&a=1"),
            ("4111111111111111@example.com", "****"),
        ],
    );
    assert_kept(
        &Mask::scan(),
        &[
            "@ana",
            "root@localhost",
            "logo@2x.png",
            "react@18.2.0-rc.next",
            "git@github.com:a/b.git",
            "a****@example.com",
        ],
    );
}

#[test]
fn cards() {
    assert_masks(
        &Mask::scan(),
        &[
            ("4111111111111111", "************1111"),
            ("in 2024 5555-5555-5555-4444 123", "in 2024 ****-****-****-4444 123"),
            ("amex 3782 822463 10005.", "amex **** ****** *0005."),
            ("4111 1111 1111 1111 5555 5555 5555 4444", "**** **** **** 1111 **** **** **** 4444"),
            ("4111\u{a0}1111\u{a0}1111\u{a0}1111", "****\u{a0}****\u{a0}****\u{a0}1111"),
            ("カード４１１１１１１１１１１１１１１１です", "カード************１１１１です"),
            ("بطاقة ٤١١١ ١١١١ ١١١١ ١١١١", "بطاقة **** **** **** ١١١١"),
            (r"a\n4111111111111111", r"a\n************1111"),
            ("pay%204111111111111111", "pay%20************1111"),
            ("180012345678905", "***********8905"),
            ("Maestro 501812345673", "Maestro ********5673"),
            ("card4111111111111111", "card************1111"),
            ("6205500000000000004", "***************0004"),
            ("card: 4111111111111111110", "card: ***************1110"),
        ],
    );
    assert_kept(
        &Mask::scan(),
        &[
            "order 4111111111111112",
            "1111111111111117",
            "id 4111111111111111110",
            "0.4111111111111111",
            "4111111111111111.5",
            "ab4111111111111111",
            "4111111111111111ab",
            "41111111111111110000",
            "4111-1111 1111-1111",
        ],
    );
}

#[test]
fn ibans() {
    assert_masks(
        &Mask::scan(),
        &[
            ("to DE89370400440532013000.", "to ******************3000."),
            ("GB82 WEST 1234 5698 7654 32 EUR", "**** **** **** **** **54 32 EUR"),
            ("nl91abna0417164300", "**************4300"),
            ("账号NO9386011117947谢谢", "账号***********7947谢谢"),
        ],
    );
    assert_kept(
        &Mask::scan(),
        &["DE89370400440532013001", "DE893704004405320130001", "ZZ89370400440532013000"],
    );
}

#[test]
fn phones() {
    assert_masks(
        &Mask::scan(),
        &[
            ("call +1 (415) 555-0123.", "call +* (***) ***-0123."),
            ("tel:+4915112345678 200", "tel:+*********5678 200"),
            ("电话+86 138 1234 5678，", "电话+** *** **** 5678，"),
            ("+33.1.23.45.67.89", "+**.*.**.**.67.89"),
        ],
    );
    assert_kept(
        &Mask::scan(),
        &[
            "415-555-0123",
            "19:34:50+02:00",
            "19:34:50 +1000 2026",
            "1.0.0+20130313144700",
            "+38.72234567 -9.1",
            "+1234567890123456",
        ],
    );
}

#[test]
fn tokens() {
    assert_masks(
        &Mask::scan(),
        &[
            (&format!("got {JWT}."), "got ****."),
            (&format!("jwt={}", &JWT[..30]), "jwt=****"),
            (&format!("Bearer {JWT}"), "Bearer ****"),
            ("Authorization: Bearer abc123, ok", "Authorization: Bearer ****, ok"),
            ("\"authorization\":\"bearer secret\"", "\"authorization\":\"bearer ****\""),
            ("sent Basic YW5hOmh1bnRlcjI= twice", "sent Basic **** twice"),
        ],
    );
    assert_kept(
        &Mask::scan(),
        &[
            "Bearer token is missing",
            "the bearer pays",
            "Basic Information",
            "WWW-Authenticate: Bearer realm=\"a\"",
            "eyJ.a.b",
            "Bearer ****",
        ],
    );
}

#[test]
fn url_credentials() {
    assert_masks(
        &Mask::scan(),
        &[
            (
                "at postgres://app:hunter2@db.example.com/a?b=c.",
                "at postgres://app:****@db.example.com/a?b=c.",
            ),
            ("https://ghp_abc@github.com/a", "https://****@github.com/a"),
            ("amqp://app:h@un/ter#2@mq.example.com/", "amqp://app:****@mq.example.com/"),
            ("a://b:4111111111111111@c.de", "a://b:****@c.de"),
            (
                "https://example.com:8443/to/ana@example.com",
                "https://example.com:8443/to/a****@example.com",
            ),
        ],
    );
    assert_kept(&Mask::scan(), &["https://example.com:8443/@ana", "a // b@c"]);
}

#[test]
fn private_keys() {
    let pem = |label| format!("-----BEGIN {label}-----\nMIIB\n-----END {label}-----");
    for label in ["PRIVATE KEY", "RSA PRIVATE KEY", "OPENSSH PRIVATE KEY", "PGP PRIVATE KEY BLOCK"]
    {
        assert_eq!(Mask::scan().apply(&format!("key {} loaded", pem(label))), "key **** loaded");
    }
    assert_eq!(Mask::scan().apply("key -----BEGIN PRIVATE KEY-----\nMIIB"), "key ****");
    assert_kept(&Mask::scan(), &[&pem("PUBLIC KEY"), &pem("CERTIFICATE")]);
}

#[test]
fn addresses_are_found_only_on_request() {
    assert_kept(&Mask::scan(), &["from 203.0.113.7"]);
    let mask = Mask::scan_for([Detector::Ip]).unwrap();
    assert_masks(
        &mask,
        &[
            ("from 203.0.113.7:51234.", "from 203.0.*.*:51234."),
            ("src:10.0.0.1,10.0.0.2.", "src:10.0.*.*,10.0.*.*."),
            ("http://[2001:db8::1]:80", "http://[2001:db8:*:*:*:*:*:*]:80"),
            ("src:2001:db8::1: refused", "src:2001:db8:*:*:*:*:*:*: refused"),
            ("peer ::ffff:203.0.113.7.", "peer ::ffff:203.0.*.*."),
        ],
    );
    assert_kept(
        &mask,
        &[
            "v1.2.3.4",
            "1.2.3.4.5",
            "256.1.1.1",
            "Chrome/120.0.0.0",
            "19:34:50",
            "std::fmt",
            "Face::add",
            "00:1a:2b:3c:4d:5e",
            "ana@example.com",
        ],
    );
}

#[test]
fn a_scan_for_nothing_is_refused() {
    assert_eq!(Mask::scan_for([]).unwrap_err().kind(), ErrorKind::BadRule);
}

/// A detector that read on from each of these cues would take hours.
#[test]
fn a_find_after_a_long_run_of_near_misses_is_still_made() {
    for unit in [
        "4",
        "4111 ",
        "a@",
        "a.",
        "a%40",
        "@a.1",
        "+1",
        "+1 ",
        "DE89",
        "eyJ",
        "bearer a ",
        "Basic ",
        "://",
        "a://b/",
        "://a:b/",
        "--B",
        "-----BEGIN A",
        "1.",
        "a:",
        "::",
        "f",
        "٤",
    ] {
        let text = format!("{}\nsee ana@example.com", unit.repeat(300_000 / unit.len()));
        assert!(everything().apply(&text).ends_with("\nsee a****@example.com"), "{unit}");
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_mix_of_fragments_is_searched_to_its_end(
        fragments in prop::collection::vec(prop::sample::select(&[
            "@", "%40", "a", "f", "é", "中", ".", ":", "::", "/", "://", "?", "#", "=", ";", ",", "[", "]", " ", "\u{a0}", "-", "+", "(",
            "1", "4111", "٤", "４", "1.2.3.4", "com", "DE89", "de89", "eyJ", JWT, "Bearer ", "basic ", "-----BEGIN ", "x",
        ][..]), 0..16),
    ) {
        let text = fragments.concat();
        let masked = everything().apply(&format!("{text}\n4111111111111111 ana@example.com"));
        prop_assert!(masked.ends_with("\n************1111 a****@example.com"), "{masked}");
        for mask in [Mask::url(), Mask::email(), Mask::ip(), Mask::phone()] {
            prop_assert_eq!(mask.apply(&text).is_empty(), text.is_empty());
        }
    }
}
