use sensitive_core::Mask;

use crate::assert_masks;

#[test]
fn credentials_query_values_and_the_fragment_are_hidden() {
    assert_masks(
        &Mask::url(),
        &[
            (
                "postgres://app:hunter2@db.example.com:5432/shop?sslkey=k",
                "postgres://app:****@db.example.com:5432/shop?sslkey=****",
            ),
            ("https://ghp_abc@github.com/a/b", "https://****@github.com/a/b"),
            ("https://sk_live_abc:@api.example.com", "https://****@api.example.com"),
            ("redis://:hunter2@[::1]:6379/0", "redis://:****@[::1]:6379/0"),
            ("amqp://app:p@ss:w@mq", "amqp://app:****@mq"),
            ("mongodb://a:b@one:1,two:2/db", "mongodb://a:****@one:1,two:2/db"),
            (
                "jdbc:mysql://db/shop?user=a&password=b",
                "jdbc:mysql://db/shop?user=****&password=****",
            ),
            ("https://example.com/cb#access_token=abc", "https://example.com/cb#****"),
            (
                "https://example.com/a;jsessionid=1F?b=2",
                "https://example.com/a;jsessionid=****?b=****",
            ),
            (
                "https://example.com?abc123&empty=&c2VjcmV0MQ==",
                "https://example.com?****&empty=&****",
            ),
            ("http://localhost:3000/@ana?to=a@b.c", "http://localhost:3000/@ana?to=****"),
            ("/login?next=/a?b=c&token=abc", "/login?next=****&token=****"),
            ("https://例子.中国/路径?键=值", "https://例子.中国/路径?键=****"),
            ("file:///etc/hosts", "file:///etc/hosts"),
            ("", ""),
        ],
    );
    assert_eq!(Mask::url().mask('#').unwrap().apply("a://b:c@d?e=f"), "a://b:####@d?e=####");
}

#[test]
fn what_is_not_plainly_a_url_is_hidden_whole() {
    for text in [
        "hunter2",
        "app:hunter2@db/shop",
        "//app:hunter2@db",
        "mailto:ana@example.com",
        "Server=db;Password=hunter2",
        "see https://example.com",
        "https://example.com/ pin 1234",
        "https://example.com/a，电话",
        "jdbc:sqlserver://db;password=hunter2",
        "postgres://app:hun/ter2@db/shop",
        "postgres://app:123/ter2@db/shop",
        "postgres://app:123?ter2@db",
        "postgres://app:123#ter2@db",
        "postgres://app:h@un/ter2@db",
        "postgres://app:hunter2",
    ] {
        assert_eq!(Mask::url().apply(text), "****", "{text}");
    }
}
