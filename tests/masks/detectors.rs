use proptest::prelude::*;
use sensitive_core::{Detector, ErrorKind, Mask};

use crate::common::seeded;
use crate::{assert_kept, assert_masks};

const JWT: &str = "eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhbmEifQ.c2lnbmF0dXJl";

pub fn everything() -> Mask {
    use Detector::*;
    Mask::scan_for([Email, Card, Iban, Phone, Token, Url, PrivateKey, Ip, Ssn, NationalPhone])
        .unwrap()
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
            "19:34:50+02:00",
            "19:34:50 +1000 2026",
            "1.0.0+20130313144700",
            "+38.72234567 -9.1",
            "+1234567890123456",
        ],
    );
}

#[test]
fn national_phones() {
    assert_masks(
        &Mask::scan(),
        &[
            ("on (415) 555-0123 today", "on (***) ***-0123 today"),
            ("(415) 555 0123 200", "(***) *** 0123 200"),
            ("415-555-0123,415.555.0199.", "***-***-0123,***.***.0199."),
            ("1-800-555-0123x12", "*-***-***-0123x12"),
            ("415 555-0123 138-1234-5678", "*** ***-0123 ***-****-5678"),
            ("(415-555-0123)", "(***-***-0123)"),
            ("020 7946 0958 or 07700 900123", "*** **** 0958 or ***** **0123"),
            ("au 01 99 00 12 34.", "au ** ** ** 12 34."),
            ("電話は03-1234-5678です", "電話は**-****-5678です"),
            ("(11) 91234-5678", "(**) *****-5678"),
            ("user_id=415-555-0123", "user_id=***-***-0123"),
            ("Call me on 415 555 0123", "Call me on *** *** 0123"),
            ("Tel. 030/1234567", "Tel. ***/***4567"),
            ("+1 415-555-0123", "+* ***-***-0123"),
            ("NL91 ABNA 0417 1643 00", "**** **** **** **43 00"),
        ],
    );
    assert_kept(&Mask::scan_for([Detector::Phone]).unwrap(), &["(415) 555-0123"]);
}

#[test]
fn social_security_numbers() {
    assert_masks(
        &Mask::scan(),
        &[
            ("customer 219-09-9999 verified", "customer **** verified"),
            ("17,219-09-9999,18", "17,****,18"),
            ("tax_id=912-70-1234", "tax_id=****"),
            ("SSN 219 09 9999 200", "SSN **** 200"),
            ("Social Security number: 219099999.", "Social Security number: ****."),
            ("ssn-219-09-9999", "ssn-****"),
        ],
    );
    assert_kept(&Mask::scan(), &["219099999", "219 09 9999"]);
}

#[test]
fn a_masked_find_is_refused_under_reject_masked() {
    #[derive(sensitive_core::Deserialize, sensitive_core::Sensitive)]
    struct Note(#[sensitive(scan, reject_masked)] String);

    let read = |text: &str| serde_json::from_value::<Note>(text.into()).map(|note| note.0).ok();
    for text in ["on (415) 555-0123", "01 99 00 12 34", "phone 612 345 678", "219-09-9999"] {
        assert_eq!(read(text).as_deref(), Some(text));
        assert_eq!(read(&Mask::scan().apply(text)), None, "{text}");
    }
    assert!(read("**bold** and 2 * 3 * 4").is_some());
}

#[test]
fn connection_strings() {
    assert_masks(
        &Mask::scan(),
        &[
            ("dial app:hunter2@tcp(db:3306)/shop", "dial app:****@tcp(db:3306)/shop"),
            ("DB=app:p@ss:1@unix(/run/db.sock)/a", "DB=app:****@unix(/run/db.sock)/a"),
            ("{'dsn':'app:hunter2@/shop'}", "{'dsn':'app:****@/shop'}"),
            ("mysql://app:hunter2@tcp(db:3306)/a", "mysql://app:****@tcp(db:3306)/a"),
            ("app:hunter2@db.example.com:5432/a", "app:****@db.example.com:5432/a"),
            ("app:Hunter2@db:5432 refused", "app:****@db:5432 refused"),
            ("jdbc:oracle:thin:app/hunter2@db:1521/a", "jdbc:oracle:thin:app/****@db:1521/a"),
            ("jdbc:oracle:oci:app/hunter2@//db/a", "jdbc:oracle:oci:app/****@//db/a"),
            (r#"jdbc:oracle:thin:app/"p@ss 1"@db"#, r#"jdbc:oracle:thin:app/"****"@db"#),
        ],
    );
    assert_kept(
        &Mask::scan(),
        &["root@tcp(db:3306)/shop", "jdbc:oracle:thin:@//db:1521/a", "app:1.2@sha256:12ab"],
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
        "a:@/",
        "@tcp(",
        "cle:thin:a/",
        "cle:thin:a/\"",
        "sk-",
        "/AKIA",
        "SG.",
        "whsec_=",
        "-us1",
        "012 ",
        "(415) ",
        "219-09-",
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
            "@tcp(", "cle:thin:", "\"", "415", "09", ")", "id", "ssn", "ghp_", "-us1", "abcdefghijklmnopqrstuvwxyz",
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

#[test]
fn no_part_of_a_uuid_is_an_iban() {
    let scan = sensitive_core::Mask::scan();
    // Each has a run that passes an IBAN's check.
    for id in ["ba51a27f-78eb-490c-657d-cd5430894344", "1f0c9a7e-3b2d-4c1e-be68-539007547034"] {
        assert_eq!(scan.apply(&format!("job-{id} done")), format!("job-{id} done"));
    }
    assert!(!scan.apply("to be68-5390-0754-7034").contains("5390"));
}
