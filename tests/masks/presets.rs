use std::net::SocketAddr;

use sensitive_core::{Deserialize, Mask, Sensitive, Serialize};

use crate::assert_masks;
use crate::common::{json, read};

#[test]
fn email_shows_nothing_after_the_domain() {
    for text in [
        "ana@example.com:hunter2",
        "ana@example.com，电话13812345678",
        "ana@example.com电话",
        "ana@example.com.13812345678",
        "ana@example.com.secret",
        "ana@example.com-secret",
        "ana@example.com_secret.txt",
        "ana@example.com@secret",
        "ana@example.com,bob@example.org",
        "ana@example.com[secret]",
        "ana@[secret]",
        "ana@例子.中国\u{e0073}\u{e0065}",
        "p@ssw0rd",
    ] {
        assert_eq!(Mask::email().apply(text), "****", "{text}");
    }
}

#[test]
fn email_keeps_every_kind_of_domain() {
    for domain in [
        "mail.example.co.uk",
        "example.com.br",
        "163.com",
        "example.com.",
        "localhost",
        "münchen.de",
        "mu\u{308}nchen.de",
        "例子.中国",
        "почта.рф",
        "डाटामेल्स.भारत",
        "ไทยน้ำ.ไทย",
        "مثال.مصر",
        "xn--80a1acny.xn--p1ai",
        "192.0.2.1",
        "[192.0.2.1]",
        "[IPv6:2001:db8::1]",
    ] {
        assert_eq!(Mask::email().apply(&format!("ana@{domain}")), format!("a****@{domain}"));
    }
}

#[test]
fn ip_masks_each_address_and_hides_the_port() {
    assert_masks(
        &Mask::ip(),
        &[
            ("::ffff:203.0.113.7", "::ffff:203.0.*.*"),
            ("::ffff:cb00:7107", "::ffff:203.0.*.*"),
            ("203.0.113.7:51234", "203.0.*.*:*"),
            ("[2001:db8::1]:443", "[2001:db8:*:*:*:*:*:*]:*"),
            ("[::ffff:203.0.113.7]:80", "[::ffff:203.0.*.*]:*"),
            ("fe80::1%eth0", "fe80:0:*:*:*:*:*:*%*"),
            ("203.0.113.7, 2001:db8::1,10.0.0.1:80", "203.0.*.*, 2001:db8:*:*:*:*:*:*,10.0.*.*:*"),
            ("203.0.113.7, hunter2", "****"),
            ("203.0.113.7:99999", "****"),
            ("203.0.113.7,", "****"),
        ],
    );

    #[derive(Serialize, Sensitive)]
    struct Peer(#[sensitive(ip)] SocketAddr);
    assert_eq!(json(Peer("203.0.113.7:51234".parse().unwrap())), r#""203.0.*.*:*""#);
    assert_eq!(json(Peer("[fe80::1%3]:22".parse().unwrap())), r#""[fe80:0:*:*:*:*:*:*%*]:*""#);
}

#[test]
fn digits_of_any_script_are_counted() {
    assert_masks(
        &Mask::phone(),
        &[
            ("٠٥٠ ١٢٣ ٤٥٦٧", "*** *** ٤٥٦٧"),
            ("０９０－１２３４－５６７８", "***－****－５６７８"),
            ("\u{202a}+972 50 123 4567\u{202c}", "\u{202a}+*** ** *** 4567\u{202c}"),
            ("①②③④⑤⑥⑦", "****"),
        ],
    );
    assert_eq!(
        Mask::card().apply("４１１１　１１１１　１１１１　１１１１"),
        "****　****　****　１１１１"
    );
    assert_eq!(Mask::id_number().apply("२३४५ ६७८९ ०१२३"), "**** **** ०१२३");
    assert_eq!(Mask::id_number().apply("１２３１００２Ｘ"), "****００２Ｘ");
}

#[test]
fn the_digits_are_those_of_unicode() {
    let is_digit = regex::Regex::new(r"\d").unwrap();
    for c in ('\0'..=char::MAX).filter(|c| c.is_numeric()) {
        let text = c.to_string().repeat(7);
        assert_eq!(Mask::phone().apply(&text) != "****", is_digit.is_match(&text), "{c:?}");
    }
}

#[test]
fn a_phones_extension_is_hidden() {
    assert_masks(
        &Mask::phone(),
        &[
            ("415-555-0123 x12", "***-***-0123 x**"),
            ("415-555-0123x12345", "***-***-0123x*****"),
            ("(415) 555-0123, Ext. 4", "(***) ***-0123, Ext. *"),
            ("+14155550123;ext=12", "+*******0123;ext=**"),
            ("415-555-0123 #9", "***-***-0123 #*"),
            ("911 x12345", "****"),
            ("415-555-0123 x12 pin 99", "****"),
        ],
    );
}

#[test]
fn a_security_code_after_a_card_is_not_taken_for_its_last_digits() {
    assert_masks(
        &Mask::card(),
        &[
            ("4111 1111 1111 1111 123", "****"),
            ("4111111111111111/123", "****"),
            ("3782 822463 10005 1234", "****"),
            ("6205 5000 0000 0000 004", "**** **** **** ***0 004"),
        ],
    );
}

#[test]
fn reject_masked_knows_the_new_forms() {
    #[derive(Deserialize, Sensitive)]
    struct Form(
        #[sensitive(ip, reject_masked)] String,
        #[sensitive(phone, reject_masked)] String,
        #[sensitive(url, reject_masked)] String,
    );

    let real = ["[::ffff:10.0.0.1]:80, ::1", "415-555-0123 x12", "https://example.com/?a=b"];
    let Form(ip, phone, url) = read(&json(real)).unwrap();
    assert_eq!([ip, phone, url], real);
    for (place, mask) in [Mask::ip(), Mask::phone(), Mask::url()].iter().enumerate() {
        let mut sent = real.map(str::to_owned);
        sent[place] = mask.apply(real[place]);
        assert!(read::<Form>(&json(&sent)).is_err_and(|error| error.contains("looks masked")));
    }
}
