//! Harmless text that is shaped like a find.

use sensitive_core::Mask;

use crate::{assert_kept, assert_masks};

#[test]
fn names_with_an_at_sign_are_not_all_addresses() {
    assert_kept(
        &Mask::scan(),
        &[
            "cipher chacha20-poly1305@openssh.com,aes256-gcm@openssh.com compression zlib@openssh.com",
            "kex curve25519-sha256@libssh.org, rijndael-cbc@lysator.liu.se",
            "Started backup@daily.timer, user@1000.service and ifup@eth0.100.service.",
            "Reached blockdev@dev-sda1.target",
            "org-4242@github.com:shop/site.git",
            "ssh://git@git.example.com:2222/shop/site.git",
            "org-4242@github.com:shop/site",
            "ticket for host/web1.example.com@EXAMPLE.COM",
            "[LeaseRenewer:ana@host-41:9000]",
            "stack:render@/app/main.js:4:1",
            "ssh -T git@github.com",
            "scp a deploy@web1.example.com:/srv/app",
            "root@ip-10-0-0-1.ec2.internal",
            "abfss://logs@shop.dfs.core.windows.net/a",
            "spark://Scheduler@10.10.34.11:48069",
            "read values@prod.yaml",
        ],
    );
    assert_masks(
        &Mask::scan(),
        &[
            ("ana@openssh.com", "a****@openssh.com"),
            ("git@example.dev wrote", "g****@example.dev wrote"),
            ("ana@example.services", "a****@example.services"),
            ("ana@example.com.txt", "a****@example.com.txt"),
            ("ana@example.com.service", "a****@example.com.service"),
            ("ana@example.com:hunter2", "a****@example.com:hunter2"),
            ("ana@corp.local", "a****@corp.local"),
            ("ssh://ana@example.com/a", "ssh://****@example.com/a"),
            ("ssh://git:hunter2@example.com/a", "ssh://git:****@example.com/a"),
        ],
    );
}

#[test]
fn a_number_that_is_named_as_an_id_is_no_card() {
    for label in [
        "trace_id=",
        "traceid=",
        "X-Request-ID: ",
        r#"{"spanId": ""#,
        r#"{\"user_ids\":[\""#,
        "<orderId>",
        "card declined, order id ",
        "id=",
        "offset ",
        "blk_",
        "blk_-",
        "GET /orders/",
    ] {
        assert_kept(&Mask::scan(), &[&format!("{label}4511002003004009")]);
        let grouped = Mask::scan().apply(&format!("{label}4111 1111 1111 1111"));
        assert_eq!(grouped, format!("{label}**** **** **** 1111"));
    }
    for label in [
        "card_id=",
        "card id: ",
        "ccId=",
        "card_hash=",
        "paid ",
        "invalid: ",
        "please block ",
        "please trace ",
        "msg=",
        "receipt_",
        "id=17 ",
        "id\n",
    ] {
        let masked = Mask::scan().apply(&format!("{label}4111111111111111"));
        assert_eq!(masked, format!("{label}************1111"));
    }
}

#[test]
fn other_numbers_in_groups_are_no_phones_or_social_security_numbers() {
    assert_kept(
        &Mask::scan(),
        &[
            "2026-01-05 10:00:01.123456",
            "03-17-2026 10:15:00",
            "05.01.2026 10.15.00",
            "2026-01-05-10-20-30",
            "/logs/2026/01/05/10/20/30",
            "081109 203615 148 INFO",
            "10.251.126.255:50010 and 192.168.100.1000",
            "version 310.555.1234",
            "200 512 1024",
            "data 01 02 03 04 05 06 07",
            "ISBN 978-0-306-40615-7",
            "Boston, MA 02134-1234",
            "INV-415-555-0123",
            "415-555-0123-77",
            "order_id=415-555-0123",
            "sku: 219-09-9999",
            "000-12-3456 and 219-00-9999",
            "className=219099999",
            "syscall 200 512 1024",
            "4155550123",
        ],
    );
}
